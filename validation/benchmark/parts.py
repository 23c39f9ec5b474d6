"""The measurements. Each part returns plain data, which `--json` prints as it is."""

import statistics
import time
from collections.abc import Callable, Iterable
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from girderlab.base.errors import InputError
from girderlab.base.workers import run_cases
from girderlab.model.files.reading import girder_from_dict
from girderlab.model.files.saving import toml_text
from girderlab.validation.benchmark import girders, waiting
from girderlab.validation.benchmark.processes import in_fresh_process, run_python, time_analysis
from girderlab.validation.programmes.specimen import Tables

REPEATS = 5
SIZES = (4, 2, 1, 0.5)
LENGTHS = (1, 3, 10)
BATCH = 32
HAND_CALCULATIONS = (
    ("check", "bridge.toml", "--load", "72"),
    ("shear", "bridge.toml", "--load", "72"),
    ("rate", "rating.toml"),
)
PEER_KEYS = ("status", "peak_load", "elements", "solve_seconds")


def measure(
    names: Iterable[str], peer: Path | None, announce: Callable[[str], None], beside: Path | None = None
) -> dict[str, Any]:
    """The named parts, or all. The peer runs just before the Tx28, so that both meet the same machine.

    `beside` is the Python of another installation, whose compiling is timed too.
    """
    wanted = set(names) or set(PARTS)
    if unknown := wanted - set(PARTS):
        raise InputError.at("--only", f"{min(unknown)!r} is not one of {', '.join(PARTS)}")
    if peer and not peer.is_file():
        raise InputError.at("--peer", f"there is no file {peer}")
    if beside and not beside.is_file():
        raise InputError.at("--beside", f"there is no file {beside}")
    found: dict[str, Any] = {}
    if peer:
        announce("peer")
        run = run_python([peer.absolute()], str(peer))
        found["peer"] = {key: run.printed.get(key) for key in PEER_KEYS} | {"megabytes": run.megabytes}
    for name, part in PARTS.items():
        if name in wanted or (peer and name == "tx28") or (beside and name == "compiling"):
            announce(name)
            found[name] = part()
    if beside:
        announce("the other installation")
        found["compiling"]["beside"] = waiting.compiling(beside.absolute())
    if peer:
        passed = found["tx28"]["status"] == "peak-passed"
        found["ratio"] = found["peer"]["solve_seconds"] / found["tx28"]["solve_seconds"] if passed else None
    return found


def _tx28() -> dict[str, Any]:
    return asdict(time_analysis(girders.tx28(), REPEATS))


def _command() -> dict[str, Any]:
    """The first run is not counted: it may have to compile the kernels."""
    with TemporaryDirectory() as folder:
        file = Path(folder, "tx28.toml")
        file.write_text(toml_text(girders.tx28()), encoding="utf-8")
        line = ["-m", "girderlab", "analyze", str(file), "--no-pictures", "--json", "--out"]
        runs = [run_python([*line, Path(folder, str(number))], "girderlab analyze") for number in range(4)]
    median = sorted(runs[1:], key=lambda run: run.seconds)[1]
    return {"seconds": median.seconds, "megabytes": median.megabytes}


def _checks() -> dict[str, float]:
    """The median CPU time of each hand calculation's whole command."""
    folder = Path(__file__).parent
    return {
        f"{name} examples/{file} {' '.join(options)}".strip(): statistics.median(
            waiting.cpu_seconds([name, folder / file, *options]) for _ in range(REPEATS)
        )
        for name, file, *options in HAND_CALCULATIONS
    }


def _sizes() -> list[dict[str, Any]]:
    return [{"element_size": size} | asdict(time_analysis(girders.tx28(size), 3 if size > 1 else 1)) for size in SIZES]


def _growth() -> list[dict[str, Any]]:
    return [{"times": times} | asdict(time_analysis(girders.lengthened(times), 3)) for times in LENGTHS]


def _tx70() -> dict[str, Any]:
    one, two = (asdict(time_analysis(girders.tx70(), threaded=threaded)) for threaded in (False, True))
    return one | {"two_threads": two}


def _imported() -> dict[str, Any]:
    return asdict(time_analysis(girders.tx28(), 3, irregular=True))


def _kernel_timings(data: Tables) -> dict[str, Any]:
    from girderlab.validation.benchmark.profile import kernel_timings

    return kernel_timings(girder_from_dict(data))


def _kernels() -> dict[str, Any]:
    return in_fresh_process(_kernel_timings, girders.tx28())


def _curve(data: Tables) -> list[tuple[float, float]]:
    from girderlab.fem.analysis import solve

    return [(step.deflection, step.load) for step in solve(girder_from_dict(data)).steps]


def _workers() -> dict[str, Any]:
    cases = [girders.with_load_at(96 + number) for number in range(BATCH)]
    times, curves = [], []
    for workers in (1, 2) * waiting.RUNS:
        start = time.perf_counter()
        curves.append({outcome.index: outcome.value for outcome in run_cases(_curve, cases, workers=workers)})
        times.append(time.perf_counter() - start)
    seconds = [statistics.median(times[first::2]) for first in (0, 1)]
    same = all(one == curves[0] for one in curves) and all(curves[0].values())
    return {"cases": BATCH, "seconds": seconds, "speed_up": seconds[0] / seconds[1], "same_results": same}


PARTS: dict[str, Callable[[], Any]] = {
    "tx28": _tx28,
    "command": _command,
    "output": waiting.output,
    "compiling": waiting.compiling,
    "checks": _checks,
    "sizes": _sizes,
    "growth": _growth,
    "tx70": _tx70,
    "imported": _imported,
    "kernels": _kernels,
    "workers": _workers,
}
