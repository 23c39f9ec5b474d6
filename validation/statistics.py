"""Test over predicted, summed up; and the error model that gives a capacity its range."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from girderlab.fem.confidence.ranges import PROBABILITY, ModelError
from girderlab.fem.confidence.traits import KINDS, TRAITS
from girderlab.validation.replay import Replay

CLOSE = 0.15
FEWEST_TESTS = 8  # of one kind, for an error model
UNDECIDED_MODES = ("transition", "")


@dataclass(frozen=True)
class Scatter:
    """Of a set of ratios. Each is None where there are too few."""

    count: int
    mean: float | None = None
    cov: float | None = None
    lowest: float | None = None
    highest: float | None = None


@dataclass(frozen=True)
class Share:
    count: int
    of: int

    def __str__(self) -> str:
        return f"{self.count}/{self.of} ({100 * self.count / self.of:.0f}\N{NO-BREAK SPACE}%)" if self.of else ""


@dataclass(frozen=True)
class Accuracy:
    """One method on a set of scored tests. A test with no prediction counts against both shares."""

    tests: int
    ratios: Scatter
    close: Share  # within `CLOSE` of the test
    mode_right: Share  # shear told from flexure, where the source says which it was


def scatter(ratios: Iterable[float | None]) -> Scatter:
    values = np.array([ratio for ratio in ratios if ratio is not None])
    if not len(values):
        return Scatter(0)
    cov = float(values.std(ddof=1) / values.mean()) if len(values) > 1 else None
    return Scatter(len(values), float(values.mean()), cov, float(values.min()), float(values.max()))


def ratio(test: float | None, predicted: float | None) -> float | None:
    return test / predicted if test and predicted and predicted > 0 else None


def accuracy(replays: Iterable[Replay], method: str | None = None) -> Accuracy:
    """Of the finite elements, or of the hand method with this id."""
    scored = [(replay.specimen, replay.estimate(method)) for replay in replays if replay.specimen.scored]
    ratios = [ratio(specimen.test, estimate.load) for specimen, estimate in scored]
    modes = [
        estimate.mode is not None and (estimate.mode == "flexure") == (specimen.test_mode == "flexure")
        for specimen, estimate in scored
        if specimen.test_mode not in UNDECIDED_MODES
    ]
    close = sum(value is not None and abs(value - 1) <= CLOSE for value in ratios)
    return Accuracy(len(scored), scatter(ratios), Share(close, len(scored)), Share(sum(modes), len(modes)))


def fit_errors(replays: Sequence[Replay]) -> dict[str, ModelError]:
    """An error model for each kind of predicted failure that has enough tests."""
    return {
        kind: _fit(group, [replay for replay in _with_peak(replays) if replay.specimen.kind == kind])
        for kind, group in _by_predicted_kind(replays).items()
    }


def coverage(replays: Sequence[Replay]) -> dict[str, Share]:
    """By kind, how many tests fall in the range that is fitted to all the others."""
    shares = {}
    for kind, group in _by_predicted_kind(replays).items():
        logs = np.array([_log_ratio(replay) for replay in group])
        bounds = [prediction_interval(np.delete(logs, index)) for index in range(len(logs))]
        inside = sum(low <= math.exp(log) <= high for log, (low, high) in zip(logs, bounds, strict=True))
        shares[kind] = Share(inside, len(logs))
    return shares


def prediction_interval(logs: np.ndarray) -> tuple[float, float]:
    """Student's interval for the next of these lognormal ratios, which widens when they are few."""
    from scipy.special import stdtrit

    spread = stdtrit(len(logs) - 1, (1 + PROBABILITY) / 2) * logs.std(ddof=1) * math.sqrt(1 + 1 / len(logs))
    return math.exp(logs.mean() - spread), math.exp(logs.mean() + spread)


def _with_peak(replays: Sequence[Replay]) -> list[Replay]:
    return [replay for replay in replays if replay.specimen.scored and replay.prediction.load]


def _by_predicted_kind(replays: Sequence[Replay]) -> dict[str, list[Replay]]:
    """A user knows how the analysis ended, and not how the girder would."""
    groups = {kind: [replay for replay in _with_peak(replays) if replay.prediction.kind == kind] for kind in KINDS}
    return {kind: group for kind, group in groups.items() if len(group) >= FEWEST_TESTS}


def _log_ratio(replay: Replay) -> float:
    dead = replay.prediction.dead_load
    return math.log((replay.specimen.test + dead) / ((replay.prediction.load or 0.0) + dead))


def _fit(group: list[Replay], alike: list[Replay]) -> ModelError:
    """The tested range takes in the girders that failed in this way in the laboratory, too."""
    logs = np.array([_log_ratio(replay) for replay in group])
    seen = [replay.prediction.traits for replay in group + alike]
    tested = {name: [round(end(row[name] for row in seen if name in row), 3) for end in (min, max)] for name in TRAITS}
    numbers = (logs.mean(), logs.std(ddof=1), *prediction_interval(logs))
    log_mean, log_deviation, low, high = (round(float(number), 4) for number in numbers)
    return ModelError(len(group), log_mean, log_deviation, low, high, tested)
