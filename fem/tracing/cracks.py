"""The cracks of a result as lines, each with its path, its width along the path and the load at which it formed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.base.errors import InputError
from girderlab.fem.results import Result
from girderlab.fem.tracing.growth import Mark, marks_by_step

NEAR_FAILURE = 0.75  # of the depth: the critical crack has opened most, of those this near to the place of failure
HAIRLINE = 0.1  # mm: a narrower crack is no cause of failure, however near it lies


@dataclass(frozen=True, eq=False)
class TracedCrack:
    """One crack at one step, in N, mm and radians. Its path starts at its lower end."""

    number: int  # from 1, in the order of forming; the same at every step
    path: Floats  # (k, 2)
    width: Floats  # (k,); zero where it has closed again
    steps: Ints  # (k,): the first saved step at which the crack had reached each point
    load: float  # at the first of those steps
    stage: str  # of that step
    smeared: bool  # it stands for a share of a smeared zone, so its place is a matter of the model's spacing
    critical: bool = False  # the girder failed at this crack; never set before the peak

    @property
    def step(self) -> int:
        """The first saved step that shows it."""
        return int(self.steps.min())

    @property
    def length(self) -> float:
        return float(np.hypot(*np.diff(self.path, axis=0).T).sum())

    @property
    def angle(self) -> float:
        """From the x axis to the line between its ends, from −π/2 to π/2."""
        run, rise = self.path[-1] - self.path[0]
        return float(np.arctan2(rise if run >= 0 else -rise, abs(run)))

    @property
    def max_width(self) -> float:
        return float(self.width.max())

    @property
    def x(self) -> float:
        """Of the middle of its path."""
        return float(self.path[len(self.path) // 2, 0])

    @property
    def y(self) -> float:
        return float(self.path[len(self.path) // 2, 1])


def trace_cracks(result: Result, step_index: int) -> list[TracedCrack]:
    """Every crack that has formed by a step that has fields, in the order of forming. Closed cracks stay."""
    if not -len(result.steps) <= step_index < len(result.steps) or not result.steps[step_index].fields:
        saved = ", ".join(str(index) for index, step in enumerate(result.steps) if step.fields)
        raise InputError.at("step", f"this result has no fields at {step_index}; it has them at: {saved or 'none'}")
    return list(_maps(result).at(step_index % len(result.steps)))


class _Maps:
    """The maps of one result, traced only as far as they are asked for."""

    def __init__(self, result: Result) -> None:
        self._result, self._done = result, dict[int, list[TracedCrack]]()
        self._rest = self._each()

    def at(self, index: int) -> list[TracedCrack]:
        try:
            while index not in self._done:
                self._done.update([next(self._rest)])
        except BaseException:
            self._rest = self._each()  # an interrupted generator cannot go on
            raise
        return self._done[index]

    def _each(self) -> Iterator[tuple[int, list[TracedCrack]]]:
        critical, peak = None, self._result.peak_step
        for index, marks in marks_by_step(self._result):
            cracks = [_crack(self._result, mark) for mark in marks]
            if critical is None and peak is not None and index >= peak:  # a brittle crack shows only past the peak
                critical = _critical(self._result, cracks)
            yield index, [replace(one, critical=True) if one.number == critical else one for one in cracks]


@lru_cache(maxsize=2)
def _maps(result: Result) -> _Maps:
    return _Maps(result)


def _crack(result: Result, mark: Mark) -> TracedCrack:
    first, way = result.steps[mark.steps.min()], 1 if mark.path[0, 1] <= mark.path[-1, 1] else -1
    path, width, steps = mark.path[::way].copy(), mark.width[::way].copy(), mark.steps[::way].copy()
    return TracedCrack(mark.number, path, width, steps, first.load, first.stage, mark.smeared)


def _critical(result: Result, cracks: list[TracedCrack]) -> int | None:
    """Its number. A bearing crushes without one, and the limit of the critical crack names a line of its own."""
    failure = result.failure
    if failure is None or failure.mode == "bearing" or result.extras.get("critical_crack"):
        return None
    reach = NEAR_FAILURE * result.girder.depth
    opened = {}
    for crack in cracks:
        distance = np.hypot(*(crack.path - failure.location).T)
        if distance.min() <= reach and crack.max_width > HAIRLINE:
            opened[crack.number] = crack.length * np.mean(crack.width * np.exp(-((distance / reach) ** 2) / 2))
    return max(opened, key=opened.__getitem__, default=None)
