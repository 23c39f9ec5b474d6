"""Stirrups, which stand at points, spread along the girder as the sectional methods take them."""

from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import SteelLine, stirrup_lines

LOWEST_HEAD, HIGHEST_FOOT = 0.7, 0.3  # of the depth: shorter bars do not tie the chords together


class Reach(NamedTuple):
    """A length of girder over which one kind of stirrup stands at one spacing."""

    start: float
    end: float
    spacing: float
    stirrup: SteelLine


@dataclass(frozen=True, eq=False)
class Stirrups:
    """The stirrups at each section, with a column for each `Reach` of the girder."""

    rate: Floats  # Av·sin α/s
    fy: Floats
    prestress: Floats
    cot_alpha: Floats  # positive where the head leans against the crack
    spacing: Floats  # the closest of the kinds present; the girder's depth where there are none
    foot: Floats  # the height of the lowest foot
    legs: Floats  # the most that any kind has

    @property
    def area_rate(self) -> Floats:
        return self.rate.sum(axis=1)

    def mean(self, values: Floats) -> Floats:
        """The mean of one of the other fields, weighted by area."""
        return (self.rate * values).sum(axis=1) / np.maximum(self.area_rate, 1e-12)


def ties_the_chords(girder: Girder, stirrup: SteelLine) -> bool:
    """Whether a stirrup is long enough to count."""
    heights = [y for _, y in stirrup.path]
    return min(heights) <= HIGHEST_FOOT * girder.depth and max(heights) >= LOWEST_HEAD * girder.depth


def reaches(girder: Girder) -> list[Reach]:
    """Where stirrups count. A crack can pass between two that are further apart than the girder is deep.

    Within a table each gap has its own spacing. The last stirrup of a run serves as far as the first of the next run,
    if that is near enough, and otherwise for half a spacing more.
    """
    runs = _runs(girder)
    found = [Reach(_x(a), _x(b), _x(b) - _x(a), a) for run in runs for a, b in pairwise(run) if _x(b) > _x(a)]
    unjoined = list(runs)
    for run in sorted(runs, key=lambda run: -_x(run[-1])):
        end = _x(run[-1])
        ahead = [other for other in unjoined if other is not run and 0 <= _x(other[0]) - end <= girder.depth]
        if following := min(ahead, key=lambda other: _x(other[0]), default=None):
            unjoined.remove(following)
            weaker = min(run[-1], following[0], key=lambda stirrup: stirrup.area * stirrup.fy)
            found.append(Reach(end, _x(following[0]), _x(following[0]) - end, weaker))
        elif len(run) > 1:
            found.append(Reach(end, end + (gap := end - _x(run[-2])) / 2, gap, run[-1]))
    for run in (run for run in unjoined if len(run) > 1):
        found.append(Reach(_x(run[0]) - (gap := _x(run[1]) - _x(run[0])) / 2, _x(run[0]), gap, run[0]))
    return _merged([reach for reach in found if reach.spacing > 1e-3])


def _x(stirrup: SteelLine) -> float:
    return (stirrup.path[0][0] + stirrup.path[-1][0]) / 2


def _lean(stirrup: SteelLine) -> float:
    (x0, y0), (x1, y1) = stirrup.path[0], stirrup.path[-1]
    return round((x1 - x0) / (y1 - y0), 6)


def _kind(stirrup: SteelLine) -> tuple[int, float]:
    return stirrup.group, _lean(stirrup)


def _runs(girder: Girder) -> list[list[SteelLine]]:
    """Like stirrups in order, parted at each gap that is wider than the girder is deep."""
    counted = sorted((line for line in stirrup_lines(girder) if ties_the_chords(girder, line)), key=_x)
    runs: list[list[SteelLine]] = []
    for _, kind in groupby(sorted(counted, key=_kind), _kind):
        last = -np.inf
        for stirrup in kind:
            if _x(stirrup) - last > girder.depth + 1e-6:
                runs.append([])
            runs[-1].append(stirrup)
            last = _x(stirrup)
    return runs


def _merged(found: list[Reach]) -> list[Reach]:
    merged: list[Reach] = []
    for reach in sorted(found, key=lambda reach: (_kind(reach.stirrup), reach.start)):
        last = merged[-1] if merged else None
        alike = last and _kind(last.stirrup) == _kind(reach.stirrup) and abs(last.spacing - reach.spacing) < 1e-3
        if last and alike and abs(last.end - reach.start) < 1e-3:
            merged[-1] = last._replace(end=reach.end)
        else:
            merged.append(reach)
    return merged


def stirrups_at(girder: Girder, found: list[Reach], x: Floats, shearing: Floats) -> Stirrups:
    """The stirrups at `x`, where the shear has the sign of `shearing`."""
    rows = [
        (*reach[:3], _lean(bar := reach.stirrup), bar.area, bar.fy, bar.initial_stress, bar.path[0][1], bar.count)
        for reach in found
    ]
    start, end, spacing, lean, area, fy, prestress, foot, legs = np.array(rows, float).reshape(-1, 9).T
    present = (x[:, None] >= start) & (x[:, None] < end)
    return Stirrups(
        rate=present * area / np.hypot(1, lean) / spacing,
        fy=present * fy,
        prestress=present * prestress,
        cot_alpha=-shearing[:, None] * lean,
        spacing=np.where(present, spacing, np.inf).min(axis=1, initial=girder.depth),
        foot=np.where(present, foot, np.inf).min(axis=1, initial=girder.outline.height),
        legs=(present * legs).max(axis=1, initial=0.0),
    )
