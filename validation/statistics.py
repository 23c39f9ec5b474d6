"""Test over predicted, summed up."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from girderlab.validation.replay import Replay

CLOSE = 0.15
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
    mode_named: Share  # the very mode, where the source names a kind of shear failure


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
    named = [
        estimate.mode == specimen.test_mode
        for specimen, estimate in scored
        if specimen.test_mode not in (*UNDECIDED_MODES, "shear", "flexure")
    ]
    shares = Share(close, len(scored)), Share(sum(modes), len(modes)), Share(sum(named), len(named))
    return Accuracy(len(scored), scatter(ratios), *shares)
