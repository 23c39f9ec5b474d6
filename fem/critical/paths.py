"""The inclined cracks that are tried: straight lines from a foot at the soffit to a head at the top."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from girderlab.base.arrays import Floats

PITCH = 0.125  # depths between heads
SHORTEST, LONGEST, RUNS = 0.25, 4.0, 16  # depths that a crack runs along the girder, and how many such runs are tried

Extent = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Paths:
    """The x of each crack's foot and head, in a girder of this depth."""

    foot: Floats
    head: Floats
    depth: float

    @property
    def run(self) -> Floats:
        return np.abs(self.head - self.foot)

    @property
    def sense(self) -> Floats:
        """The sign of the shear that opens each: positive where the head lies to the right."""
        return np.sign(self.head - self.foot)

    def x_at(self, shares: Floats) -> Floats:
        """(cracks, shares): where each crack is at these shares of the depth."""
        return self.foot[:, None] + (self.head - self.foot)[:, None] * shares


def candidate_paths(ends: Extent, depth: float, supports: Sequence[Extent], loads: Sequence[Extent]) -> Paths:
    """Cracks that lean either way. None passes a bearing, and none has its head under a point load.

    They are set out from the plates' edges, so that they move with a plate and do not depend on the mesh.
    """
    parts = []
    for sense in (1, -1):
        low, high = sorted(sense * x for x in ends)
        bearings, plates = (np.sort(sense * np.reshape(group, (-1, 2))) for group in (supports, loads))
        parts.append([sense * x for x in _leaning_right(low, high, depth, bearings, plates)])
    foot, head = np.concatenate(parts, axis=1)
    return Paths(foot, head, depth)


def _leaning_right(low: float, high: float, depth: float, bearings: Floats, plates: Floats) -> tuple[Floats, Floats]:
    taken = np.concatenate([bearings, plates])
    starts, stops = np.append(taken[:, 1], low), np.append(taken[:, 0], high)
    gaps = [(starts[starts <= stop].max(initial=low), stop) for stop in np.unique(stops)]
    heads = np.concatenate([np.arange(stop, start, -PITCH * depth) for start, stop in gaps])
    heads = heads[~((heads[:, None] > taken[:, 0]) & (heads[:, None] < taken[:, 1])).any(axis=1)]
    behind = np.append(bearings[:, 1], low)
    room = heads - np.where(behind < heads[:, None], behind, low).max(axis=1)
    heads, longest = heads[room > SHORTEST * depth], np.minimum(room, LONGEST * depth)[room > SHORTEST * depth]
    runs = np.geomspace(longest, SHORTEST * depth, RUNS, axis=1)
    return (heads[:, None] - runs).ravel(), np.repeat(heads, RUNS)
