"""The error model that gives a capacity its range, and how well it covers series that it was not fitted to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from girderlab.fem.confidence.ranges import PROBABILITY, ModelError
from girderlab.fem.confidence.traits import KINDS, TRAITS
from girderlab.validation.replay import Replay
from girderlab.validation.statistics import Share

FEWEST_TESTS = 8  # of one kind, for an error model
SIZE_SERIES = 1.9  # a series whose depths span this factor is one


@dataclass(frozen=True)
class Coverage(Share):
    below: int = 0


def fit_errors(replays: Sequence[Replay]) -> dict[str, ModelError]:
    """An error model for each kind of predicted failure that has enough tests."""
    tests = _with_peak(replays)
    size = _size_drift(tests)
    return {
        kind: _fit(group, [replay for replay in tests if replay.specimen.kind == kind], size)
        for kind, group in _by_predicted_kind(replays).items()
    }


def coverage(replays: Sequence[Replay]) -> dict[str, Coverage]:
    """By kind, how many tests fall in and below the range that is fitted to the other series.

    Where those have too few tests, it is fitted to all the other tests.
    """
    shares = {}
    for kind, group in _by_predicted_kind(replays).items():
        logs, series = np.array([_log_ratio(replay) for replay in group]), np.array([_series(one) for one in group])
        others = [
            series != one if (series != one).sum() >= FEWEST_TESTS else np.arange(len(logs)) != k
            for k, one in enumerate(series)
        ]
        low, high = np.log([prediction_interval(logs[chosen]) for chosen in others]).T
        shares[kind] = Coverage(int(((low <= logs) & (logs <= high)).sum()), len(logs), int((logs < low).sum()))
    return shares


def prediction_interval(logs: np.ndarray) -> tuple[float, float]:
    """Student's interval for the next of these lognormal ratios, which widens when they are few."""
    from scipy.special import stdtrit

    spread = stdtrit(len(logs) - 1, (1 + PROBABILITY) / 2) * logs.std(ddof=1) * math.sqrt(1 + 1 / len(logs))
    return math.exp(logs.mean() - spread), math.exp(logs.mean() + spread)


def _series(replay: Replay) -> str:
    return f"{replay.specimen.programme} {replay.specimen.series}"


def _with_peak(replays: Sequence[Replay]) -> list[Replay]:
    return [replay for replay in replays if replay.specimen.scored and replay.prediction.load]


def _by_predicted_kind(replays: Sequence[Replay]) -> dict[str, list[Replay]]:
    """A user knows how the analysis ended, and not how the girder would."""
    groups = {kind: [replay for replay in _with_peak(replays) if replay.prediction.kind == kind] for kind in KINDS}
    return {kind: group for kind, group in groups.items() if len(group) >= FEWEST_TESTS}


def _log_ratio(replay: Replay) -> float:
    dead = replay.prediction.dead_load
    return math.log((replay.specimen.test + dead) / ((replay.prediction.load or 0.0) + dead))


def _size_drift(tests: list[Replay]) -> tuple[float, float]:
    """The root mean square of the size series' slopes of log ratio against log depth, and their greatest depth."""
    slopes, deepest = [], 0.0
    for name in sorted(set(map(_series, tests))):
        depths, logs = np.array(
            [(one.prediction.traits["depth"], _log_ratio(one)) for one in tests if _series(one) == name]
        ).T
        if depths.max() >= SIZE_SERIES * depths.min():
            slopes.append(np.polyfit(np.log(depths), logs, 1)[0])
            deepest = max(deepest, float(depths.max()))
    return round(float(np.sqrt(np.mean(np.square(slopes)))), 4) if slopes else 0.0, deepest


def _fit(group: list[Replay], alike: list[Replay], size: tuple[float, float]) -> ModelError:
    """The tested range takes in the girders that failed in this way in the laboratory, too."""
    logs = np.array([_log_ratio(replay) for replay in group])
    seen = [replay.prediction.traits for replay in group + alike]
    tested = {name: [round(end(row[name] for row in seen if name in row), 3) for end in (min, max)] for name in TRAITS}
    tested["prestress"][0] = 0.0  # a little prestress lies between tested kinds
    numbers = (logs.mean(), logs.std(ddof=1), *prediction_interval(logs))
    log_mean, log_deviation, low, high = (round(float(number), 4) for number in numbers)
    return ModelError(len(group), log_mean, log_deviation, low, high, tested, *size)
