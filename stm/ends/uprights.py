"""The steel that stands across a girder's end: stirrups, hoops, end bars and the steep parts of bent bars."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.model.reinforcement import SteelLine

STEEP = math.tan(math.radians(19.9))  # the flattest stirrup that a girder file allows is at 20°
NEAR = 0.01  # mm within which a bar counts as on a boundary, or bundled with another


class Upright(NamedTuple):
    """One straight piece of steel. `area` is that of all its legs."""

    foot_s: float
    foot_y: float
    head_s: float
    head_y: float
    area: float
    fy: float
    diameter: float
    legs: float
    cast_later: float = 0.0  # 1 if it is not there at release


class Crossing(NamedTuple):
    """Steel where it crosses a level, in order from the end face. `area` is resolved to the vertical."""

    s: Floats
    area: Floats
    fy: Floats
    diameter: Floats
    legs: Floats

    def within(self, start: float, end: float) -> "Crossing":
        """Those after `start`, up to and including `end`."""
        first, last = np.searchsorted(self.s, [start + NEAR if start > 0 else -1.0, end + NEAR])
        return Crossing(*(column[first:last] for column in self))

    def yield_force(self, most_fy: float = math.inf) -> float:
        return float(self.area @ np.minimum(self.fy, most_fy))

    def bundles(self, most_fy: float = math.inf) -> tuple[Floats, Floats]:
        """Each place that has steel, and the yield force there."""
        firsts = np.flatnonzero(np.diff(self.s, prepend=-np.inf) > NEAR)
        forces = self.area * np.minimum(self.fy, most_fy)
        return self.s[firsts], np.add.reduceat(forces, firsts) if len(firsts) else forces

    def widest_gap(self, start: float, end: float) -> float:
        """The longest stretch between two sections that has no steel."""
        return float(np.diff([start, *self.within(start, end).s, end]).max())


@dataclass(frozen=True, eq=False)
class Uprights:
    """A table with one `Upright` in each row."""

    rows: Floats

    @classmethod
    def of(cls, pieces: Iterable[Upright]) -> "Uprights":
        return cls(np.array(list(pieces), float).reshape(-1, len(Upright._fields)))

    def __add__(self, other: "Uprights") -> "Uprights":
        return Uprights(np.vstack([self.rows, other.rows]))

    def spanning(self, low: float, high: float, at_release: bool = False, below: float = math.inf) -> Crossing:
        """The steel that runs at least from `low` to `high`, and not above `below`, where it is midway between them."""
        _, foot_y, _, head_y, *_, cast_later = self.rows.T
        chosen = (foot_y <= low + NEAR) & (head_y >= high - NEAR) & (head_y <= below + NEAR)
        foot_s, foot_y, head_s, head_y, area, fy, diameter, legs, _ = self.rows[
            chosen & (cast_later * at_release == 0)
        ].T
        run, rise = head_s - foot_s, head_y - foot_y
        s = foot_s + run * ((low + high) / 2 - foot_y) / rise
        order = np.argsort(s, kind="stable")
        return Crossing(*(column[order] for column in (s, area * rise / np.hypot(run, rise), fy, diameter, legs)))


def uprights_of(lines: Iterable[SteelLine]) -> Uprights:
    """The steep pieces of mild steel."""
    return Uprights.of(
        Upright(*foot, *head, line.area, line.fy, line.diameter, line.count, float(bool(line.part)))
        for line in lines
        for foot, head in (sorted(pair, key=lambda point: point[1]) for pair in pairwise(line.path))
        if line.role != "strand" and head[1] - foot[1] > STEEP * abs(head[0] - foot[0])
    )
