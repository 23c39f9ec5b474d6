"""Seeded, realistic girders across the section library, to find out how often the solver reaches an answer.

Run `python -m girderlab.validation.population 200`.
"""

import argparse
import random
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.units import FOOT, INCH, KSI, SI, US, Units
from girderlab.base.workers import run_cases
from girderlab.model.files.reading import girder_from_dict
from girderlab.model.files.saving import save_girder
from girderlab.model.girder import Girder
from girderlab.model.layout import concrete_at, concretes, width_at
from girderlab.model.proportions import Brief, proportion
from girderlab.model.reinforcement import bar_lines, strand_lines
from girderlab.model.sections import TABULATED, Outline
from girderlab.model.statics import statics

STRAND_SIZES = ((0.5 * INCH, 0.153 * INCH**2), (0.6 * INCH, 0.217 * INCH**2))
STATIONS, LAYERS = 101, 400


@dataclass(frozen=True)
class Trial:
    """How one girder ended. `status` is the analysis's own, "failed-early" in a stage with no load, or "crashed".

    The ratios are the greatest, along the girder, of the moment at the peak over the rigid-plastic moment:
    with the steel at yield, and at its tensile strength. The second should not pass 1.
    """

    number: int
    title: str
    status: str
    message: str
    mode: str | None = None
    over_plastic: float | None = None
    over_hardened: float | None = None
    seconds: float = 0.0


def realistic_girder(number: int, seed: int = 1) -> Girder:
    """Girder `number` of the population, which takes the library's sections in turn. It depends on nothing else."""
    draw = random.Random(f"{seed}/{number}")
    section = list(TABULATED)[number % len(TABULATED)]
    depth, fc = Outline.standard(section).height, draw.uniform(6, 12) * KSI
    diameter, area = draw.choice(STRAND_SIZES)
    brief = Brief(
        section=section,
        span=draw.uniform(8, 26) * depth,
        fc=fc,
        fci=draw.uniform(0.65, 0.85) * fc,
        deck_width=draw.choice([6, 7, 8, 9, 10]) * FOOT,
        deck_thickness=draw.choice([7, 8, 8.5, 9]) * INCH,
        strand_diameter=diameter,
        strand_area=area,
        harped=draw.random() < 0.6,
        stirrup_spacing=draw.choice([4, 6, 8, 12, 18]) * INCH,
    )
    units = draw.choice([US, US, SI])
    data = proportion(brief, units)
    pattern, data["loads"] = _loads(draw, data, units.out(depth, "length"))
    _vary_details(draw, data, units)
    span = f"{brief.span / depth:.0f} depths"
    return girder_from_dict(data | {"title": f"{section}, {span}, {pattern}, {'deck' if 'deck' in data else 'bare'}"})


def _loads(draw: random.Random, data: dict[str, Any], depth: float) -> tuple[str, list[dict[str, Any]]]:
    left, right = (support["x"] for support in data["supports"])
    plate, shear_span = data["loads"][0]["length"], round(draw.uniform(2, 3.6) * depth)
    patterns = {
        "load at midspan": data["loads"],
        "load near the left end": [{"x": left + shear_span, "length": plate}],
        "load near the right end": [{"x": right - shear_span, "length": plate}],
        "two loads": [{"x": x, "length": plate} for x in (left + shear_span, right - shear_span)],
        "spread load": [{"x": [left, right]}],
    }
    return draw.choice(list(patterns.items()))


def _vary_details(draw: random.Random, data: dict[str, Any], units: Units) -> None:
    if draw.random() < 0.25:
        del data["deck"], data["bars"][-1]
    elif draw.random() < 0.5:
        data["deck"]["haunch"] = round(units.out(draw.choice([1, 2, 3]) * INCH, "length"))
    if draw.random() < 0.3:
        data["permanent_loads"] = [{"x": [0, data["girder"]["length"]], "intensity": "0.25 kip/ft"}]
    left_out = draw.choice(["initial_stress", "effective_stress", None])
    for strands in data["strands"]:
        strands.pop(left_out, None)


def plastic_moment(girder: Girder, x: float, hardened: bool = False) -> float:
    """The sagging moment of a rigid-plastic section: concrete at fc with no tension, and all steel at fy or fu."""
    y = (np.arange(LAYERS) + 0.5) * girder.depth / LAYERS
    strengths = np.array([concrete.fc for concrete in concretes(girder)])
    crushing = strengths[concrete_at(girder, x, y)] * width_at(girder, x, y) * girder.depth / LAYERS
    # By the upper-bound theorem, the moment is the least work done in a unit rotation about any height.
    work = np.maximum(y - y[:, None], 0) @ crushing
    for line in strand_lines(girder) + bar_lines(girder):
        if min(line.path)[0] <= x <= max(line.path)[0]:
            work += line.area * (line.fu if hardened else line.fy) * np.abs(line.y_at(x) - y)
    return float(work.min())


def _over_plastic(girder: Girder, load: float, hardened: bool) -> float:
    x: Floats = np.append(np.linspace(0, girder.length, STATIONS)[1:-1], [plate.x for plate in girder.loads])
    moments = statics(girder).under(load).moment(x)
    return float(np.max(moments / [plastic_moment(girder, at, hardened) for at in x]))


def try_girder(case: tuple[int, int]) -> Trial:
    """Analyse girder (number, seed) with default settings."""
    from girderlab.fem.analysis import solve

    girder = realistic_girder(*case)
    result = solve(girder)
    load = result.peak_load
    return Trial(
        number=case[0],
        title=girder.title,
        status="failed-early" if result.failed_stage else result.status,
        message=result.message,
        mode=result.failure.mode if result.failure else None,
        over_plastic=None if load is None else _over_plastic(girder, load, hardened=False),
        over_hardened=None if load is None else _over_plastic(girder, load, hardened=True),
        seconds=result.effort.seconds,
    )


def run_population(
    count: int, seed: int = 1, workers: int | None = None, progress: Callable[[Trial], None] | None = None
) -> list[Trial]:
    """The trials of the first `count` girders, in order."""
    trials = []
    for outcome in run_cases(try_girder, [(number, seed) for number in range(count)], workers=workers):
        title = realistic_girder(outcome.index, seed).title
        trials.append(outcome.value or Trial(outcome.index, title, "crashed", outcome.error or ""))
        if progress:
            progress(trials[-1])
    return sorted(trials, key=lambda trial: trial.number)


def summary(trials: list[Trial]) -> dict[str, Any]:
    """How many passed their peak, which did not, and how near the strongest came to the plastic limit."""
    passed = [trial for trial in trials if trial.status == "peak-passed"]
    return {
        "girders": len(trials),
        "peak_passed": len(passed),
        "without_peak": [trial.number for trial in trials if trial.status not in ("peak-passed", "crashed")],
        "failed_early": [trial.number for trial in trials if trial.status == "failed-early"],
        "crashed": [trial.number for trial in trials if trial.status == "crashed"],
        "modes": dict(Counter(trial.mode for trial in passed)),
        "greatest_over_plastic": max((trial.over_plastic or 0.0 for trial in passed), default=None),
        "greatest_over_hardened": max((trial.over_hardened or 0.0 for trial in passed), default=None),
        "beyond_hardening": [trial.number for trial in passed if (trial.over_hardened or 0.0) > 1],
        "longest_seconds": max((trial.seconds for trial in trials), default=0.0),
    }


def _print_trial(trial: Trial) -> None:
    outcome = f"{trial.status}: {trial.message}"
    if trial.over_plastic is not None:
        outcome = f"{trial.mode}, M/Mp {trial.over_plastic:.3f} at fy and {trial.over_hardened:.3f} at fu"
    print(f"{trial.number:4} {trial.title:<54} {trial.seconds:5.1f} s  {outcome}", flush=True)


def main() -> None:
    """Print each trial as it ends, then the summary."""
    parser = argparse.ArgumentParser(description="Analyse seeded, realistic girders with default settings.")
    parser.add_argument("count", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--keep", type=Path, help="A folder for the girder files of those that found no peak.")
    options = parser.parse_args()
    found = summary(run_population(options.count, options.seed, options.workers, _print_trial))
    for name, value in found.items():
        print(f"{name}: {value:.3f}" if isinstance(value, float) else f"{name}: {value}")
    for number in found["without_peak"] + found["crashed"] if options.keep else []:
        save_girder(realistic_girder(number, options.seed), options.keep / f"girder-{options.seed}-{number}.toml")


if __name__ == "__main__":
    main()
