"""The steel that runs along an end, and the force that bond lets it hold at each section."""

import math
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from girderlab.codes.aashto import shear as aashto_shear
from girderlab.codes.aashto import strand as aashto_strand
from girderlab.model.reinforcement import SteelLine, stirrup_cover
from girderlab.sectional.section import bond
from girderlab.stm.ends.end_region import HAIR, End
from girderlab.stm.ends.uprights import STEEP
from girderlab.stm.trusses.truss import WebSteel

LEAST_LEVEL_SHARE = 1 / 3  # of the steel's strength: with less of it level, the tie follows the draped strands


class Held(NamedTuple):
    """One row of steel where it passes a section. Of the `stress` that it can hold there, `prestress` is locked in."""

    line: SteelLine
    y: float
    slope: float
    bonded: float
    stress: float
    prestress: float
    full_stress: float

    @property
    def force(self) -> float:
        return self.line.area * self.stress


def held_at(end: End, line: SteelLine, s: float) -> list[Held]:
    """Each flat pass of a line through a section."""
    found = []
    distances = [0.0, *accumulate(math.dist(*pair) for pair in pairwise(line.path))]
    for (start, stop), before in zip(pairwise(line.path), distances, strict=False):
        run, rise = stop[0] - start[0], stop[1] - start[1]
        if min(start[0], stop[0]) <= s < max(start[0], stop[0]) and (
            line.role == "strand" or abs(rise) <= STEEP * abs(run)
        ):
            share = (s - start[0]) / run
            along = before + share * math.hypot(run, rise)
            found.append(held(end, line, distances, along, (s, start[1] + share * rise), rise / run))
    return found


def held(
    end: End, line: SteelLine, distances: list[float], along: float, at: tuple[float, float], slope: float
) -> Held:
    """The steel at `along` its path, whose corners lie at `distances`. A face, cast or sawn, ends its bond."""
    (s, y), concrete = at, end.girder.girder.concrete
    bonded = min(along, distances[-1] - along)
    straight = len(line.path) == 2 and abs(slope) <= STEEP
    if line.role == "strand" or straight:
        cover = 0.0 if line.role == "strand" else stirrup_cover(end.girder)
        bonded = max(min(bonded, s - cover, end.length - s - cover), 0.0)
    if line.role == "strand":
        fpe = end.prestress[line.group].effective
        lt, ld, fps = end.rules.bond(line, end.prestress[line.group], concrete, end.girder.depth)
        stress = aashto_strand.available_stress(lpx=bonded, lt=max(lt, HAIR), ld=ld, fpe=fpe, fps=fps)
        # With little or no prestress the code's first slope is nearly flat, yet the strand bonds from its end.
        stress = max(stress, fps * min(bonded / ld, 1.0))
        return Held(line, y, slope, bonded, stress, min(stress, fpe), fps)
    terms = float(end.fc(s, y)), end.rules.light, not end.rules.nominal
    ways = [(line.path, bonded)] if straight else [(line.path, along), (line.path[::-1], distances[-1] - along)]
    share = min(bond.developed(end.rules.name, line, path, passed, *terms) for path, passed in ways)
    return Held(line, y, slope, bonded, share * line.fy, 0.0, line.fy)


class Chord:
    """The bottom tie between the bearing and a section. Strands that are not part of it are `external` forces.

    It takes in the bars up to the height `highest`, or else those of the lower half.
    """

    def __init__(self, end: End, until: float, highest: float | None = None) -> None:
        self.end, half = end, end.girder.depth / 2
        self._highest, self._rows = highest or half, dict[float, list[Held]]()
        low = [line for line in end.strands if line.y_at(until) <= half]
        level = [line for line in low if abs(line.y_at(end.bearing) - line.y_at(until)) < 1.0]
        bars = [row for line in end.bars for row in held_at(end, line, until) if row.y <= self._highest]
        strength = sum(row.line.area * row.full_stress for row in bars) + sum(line.area * line.fy for line in level)
        draped = sum(line.area * line.fy for line in low if line not in level)
        self.strands = level if strength >= LEAST_LEVEL_SHARE * (strength + draped) else low
        self.external = [line for line in end.strands if line not in self.strands]
        self._until = until

    def rows(self, s: float) -> list[Held]:
        """The tie's steel at a section."""
        if s not in self._rows:
            bars = [row for line in self.end.bars for row in held_at(self.end, line, s) if row.y <= self._highest]
            self._rows[s] = [row for line in self.strands for row in held_at(self.end, line, s)] + bars
        return self._rows[s]

    def strength(self, s: float) -> float:
        """If all the steel at a section were fully anchored."""
        return sum(row.line.area * row.full_stress for row in self.rows(s))

    def height(self, s: float) -> float | None:
        """The centre of that force. Where the tie has no steel, it is that further along."""
        rows = self.rows(s) or self.rows(self._until)
        weights = [row.line.area * row.full_stress for row in rows]
        return sum(weight * row.y for weight, row in zip(weights, rows, strict=True)) / sum(weights) if rows else None


def effective_depth(end: End, s: float) -> float:
    """To the steel in the lower half of a section; 0.8 of the depth if there is none."""
    height = Chord(end, s).height(s)
    return 0.8 * end.girder.depth if height is None else end.girder.depth - height


def shear_depth(end: End, s: float) -> float:
    """dv at its lower limit."""
    return float(aashto_shear.shear_depth(lever_arm=0.0, de=effective_depth(end, s), h=end.girder.depth))


def prestress_shear(end: End, s: float) -> float:
    """Vp: the upward pull of the inclined strands."""
    rows = [row for line in end.strands for row in held_at(end, line, s)]
    return sum(-row.line.area * row.prestress * math.sin(math.atan(row.slope)) for row in rows)


def web_steel(
    end: End, stretch: tuple[float, float], chords: tuple[float, float], levels: tuple[float, float]
) -> WebSteel:
    """The least steel each way in a stretch of web between two chords. Stirrups count if they span `levels`."""
    (start, stop), (_, foot, head) = stretch, end.girder.outline.web
    low, high = max(foot, chords[0]), min(head, chords[1])
    thickness = float(end.width(np.linspace(start, stop, 9), (low + high) / 2).max())
    steel = end.uprights.spanning(*levels)
    gap = steel.widest_gap(start, stop)
    vertical = float(min(steel.within(start - gap, stop).area, default=0.0)) / (thickness * gap)
    rows = [row for line in end.bars for row in held_at(end, line, (start + stop) / 2) if low + 1 < row.y < high]
    pitch = float(np.diff([low, *sorted(row.y for row in rows), high]).max())
    horizontal = min((row.line.area / (thickness * pitch) for row in rows), default=0.0)
    return WebSteel(vertical, horizontal, gap, pitch, end.girder.depth - chords[0])
