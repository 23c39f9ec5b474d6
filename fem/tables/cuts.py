"""The forces on upright cuts, and what carries their shear.

A cut is a narrow strip. Its forces are the work that the stresses do when all to the left of it is lifted, slid or
turned as a rigid body, and the strip is strained evenly. On a grid that is the plain integral over a column of
elements. On any other mesh it still meets statics, as closely as the step itself converged. Statics is never used.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.base.limits import TOLERANCE
from girderlab.fem.results import Fields, Result
from girderlab.fem.tables.forces import ConcreteForces, SteelForces
from girderlab.meshes.mesh import Mesh

SHARES = ("uncracked", "cracked", "stirrups", "strands", "bars")
FLATTEST = np.radians(10)  # a flatter crack is taken to cross no more stirrups than one at this angle
UNEVEN = 3.0  # element sizes that a strip is wide where the elements stand in no columns


class Resultants(NamedTuple):
    """For each cut. Shear is the upward force on all to its left; sagging and tension are positive."""

    shear: Floats
    moment: Floats  # about the centroid of the concrete
    axial: Floats
    shares: dict[str, Floats]  # of the shear, by the names in SHARES
    strand_force: Floats  # along the girder
    area: Floats  # of the concrete that is there


class _Crossings(NamedTuple):
    """Each element or piece of steel that a cut strains, and how far its nodes move with the left part."""

    cut: Ints
    member: Ints
    moves: Floats  # (k, nodes)
    places: Floats  # (k, nodes, 2)

    @classmethod
    def of(cls, places: Floats, x: Floats, widths: Floats) -> "_Crossings":
        left, right = places[..., 0].min(axis=1), places[..., 0].max(axis=1)
        found = [
            np.flatnonzero((left < at + half) & (right > at - half)) for at, half in zip(x, widths / 2, strict=True)
        ]
        cut, member = np.repeat(np.arange(len(x)), [len(one) for one in found]), np.concatenate(found)
        moves = np.clip(0.5 + (x[cut, None] - places[member, :, 0]) / widths[cut, None], 0, 1)
        strained = np.ptp(moves, axis=1) > 1e-9
        return cls(cut[strained], member[strained], moves[strained], places[member[strained]])

    def resultants(self, forces: Floats, x: Floats) -> Floats:
        """(3, k): the shear, the tension, and the moment about the soffit."""
        along, up = np.moveaxis(forces[self.member] * self.moves[..., None], -1, 0)
        moment = up * (x[self.cut, None] - self.places[..., 0]) + along * self.places[..., 1]
        return np.array([up.sum(axis=1), -along.sum(axis=1), moment.sum(axis=1)])


class Cuts:
    """Upright cuts at `x`, in mm; by default, through each column of elements."""

    def __init__(self, result: Result, x: Floats | None = None) -> None:
        self.result, mesh = result, result.mesh
        self._concrete, self._steel, (middles, widths) = _of_any_cut(result)
        self.x = middles if x is None else np.asarray(x, float)
        room = 2 * np.minimum(self.x - mesh.nodes[:, 0].min(), mesh.nodes[:, 0].max() - self.x)
        widths = np.clip(room, TOLERANCE, np.interp(self.x, middles, widths))
        self._elements = _Crossings.of(self._concrete.places, self.x, widths)
        self._pieces = _Crossings.of(self._steel.places, self.x, widths)
        y = self._elements.places[..., 1]
        # The part of the cut's height that each element stands for.
        self._heights = (self._elements.moves * (np.roll(y, 1, axis=1) - np.roll(y, -1, axis=1))).sum(axis=1) / 2
        self._spread = self._spread_stirrups()

    def at(self, fields: Fields) -> Resultants:
        elements, pieces, steel = self._elements, self._pieces, self._steel
        concrete = elements.resultants(self._concrete.at(fields), self.x)
        bars = pieces.resultants(steel.at(fields), self.x)
        shear, axial, moment = (
            self._sum(elements.cut, one) + self._sum(pieces.cut, other)
            for one, other in zip(concrete, bars, strict=True)
        )
        areas = self._heights * (self.result.thickness * fields.present)[elements.member]
        area = self._sum(elements.cut, areas)
        centroid = self._sum(elements.cut, areas * elements.places[..., 1].mean(axis=1)) / np.maximum(area, 1e-12)
        strands = self._sum(pieces.cut, bars[1] * (steel.role[pieces.member] == "strand"))
        return Resultants(
            shear, moment + axial * centroid, axial, self._shares(fields, concrete[0], bars[0]), strands, area
        )

    def _sum(self, cut: Ints, values: Floats) -> Floats:
        return np.bincount(cut, values, len(self.x)).astype(float)

    def _shares(self, fields: Fields, in_elements: Floats, in_pieces: Floats) -> dict[str, Floats]:
        elements, pieces, cracked = self._elements, self._pieces, fields.crack_width > 0
        # No upright cut crosses upright steel. What it seems to carry on an uneven mesh balances its host's stress.
        upright = np.abs(self._steel.direction[pieces.member, 0]) < 1e-6
        uncracked, web = (
            self._sum(elements.cut, in_elements * kind[elements.member])
            + self._sum(pieces.cut, in_pieces * upright * kind[self._steel.hosts[pieces.member]])
            for kind in (~cracked, cracked)
        )
        strands, stirrups, bars = (
            self._sum(pieces.cut, in_pieces * (~upright & (self._steel.role[pieces.member] == role)))
            for role in ("strand", "stirrup", "bar")
        )
        held = np.sign(web) * np.clip(np.sign(web) * self._across_cracks(fields), 0, np.abs(web))
        return dict(zip(SHARES, (uncracked, web - held, stirrups + held, strands, bars), strict=True))

    def _across_cracks(self, fields: Fields) -> Floats:
        """Σ (Av fs / s) cot θ Δy over the cracked elements: the force in the stirrups that their cracks cross."""
        cut, member = self._elements.cut, self._elements.member
        crossing, piece, weight = self._spread
        lifting = fields.steel_stress * self._steel.area * np.abs(self._steel.direction[:, 1])
        per_length = np.bincount(crossing, weight * lifting[piece], len(member))
        slope = np.tan(fields.crack_angle[member].astype(float))
        run = np.sign(slope) * self._heights / np.maximum(np.abs(slope), np.tan(FLATTEST))
        return self._sum(cut, per_length * run * (fields.crack_width[member] > 0))

    def _spread_stirrups(self) -> tuple[Ints, Ints, Floats]:
        """For each element of each cut, the pieces of stirrup that are spread over it, and one over their spacing."""
        segments, elements = self.result.segments, self._elements
        pieces = np.flatnonzero(self._steel.role == "stirrup")
        behind, ahead = _reaches(self._steel, self.result.girder.depth)[segments.line[pieces]].T
        x = (segments.start[pieces, 0] + segments.end[pieces, 0]) / 2
        feet, heads = np.sort([segments.start[pieces, 1], segments.end[pieces, 1]], axis=0)
        bottoms, tops = elements.places[..., 1].min(axis=1), elements.places[..., 1].max(axis=1)
        starts, found = np.searchsorted(elements.cut, np.arange(len(self.x) + 1)), []
        for at, (first, last) in zip(self.x, pairwise(starts), strict=True):
            # A cut on the border between two stirrups takes half of each.
            inside = np.clip(0.5 + np.minimum(at - x + behind, x + ahead - at) / TOLERANCE, 0, 1)
            near, low, high = np.flatnonzero(inside), bottoms[first:last, None], tops[first:last, None]
            overlap = (np.minimum(high, heads[near]) - np.maximum(low, feet[near])) / (high - low)
            row, column = np.nonzero(overlap > 0)
            weight = overlap[row, column] * (inside / (behind + ahead))[near[column]]
            found.append((first + row, pieces[near[column]], weight))
        crossing, piece, weight = map(np.concatenate, zip(*found, strict=True))
        return crossing, piece, weight


@lru_cache(maxsize=1)
def _of_any_cut(result: Result) -> tuple[ConcreteForces, SteelForces, tuple[Floats, Floats]]:
    return ConcreteForces(result), SteelForces(result), _strips(result.mesh)


def _reaches(steel: SteelForces, depth: float) -> Floats:
    """(lines, 2): how far each stirrup is spread to its left and right, which is halfway to the next of its table.

    Beside a gap wider than the depth, and at the end of its table, it is spread as far as on its other side.
    """
    reaches = np.full((len(steel.lines), 2), depth / 2)
    tables: dict[int, list[int]] = {}
    for number, line in enumerate(steel.lines):
        if line.role == "stirrup":
            tables.setdefault(line.group, []).append(number)
    for numbers in tables.values():
        places, which = np.unique([np.mean(steel.lines[n].path, axis=0)[0] for n in numbers], return_inverse=True)
        gaps = np.diff(places, prepend=-np.inf, append=np.inf)
        sides = np.column_stack([gaps[:-1], gaps[1:]])
        reaches[numbers] = np.where(sides > depth, np.minimum(sides[:, ::-1], depth), sides)[which] / 2
    return reaches


def _strips(mesh: Mesh) -> tuple[Floats, Floats]:
    """The middles and widths of the columns of elements and, where there are none, of evenly spaced strips."""
    left, right = mesh.corners[..., 0].min(axis=1), mesh.corners[..., 0].max(axis=1)
    order = np.argsort(left)
    reached = np.maximum.accumulate(right[order])
    seams = [left.min(), *reached[:-1][left[order][1:] > reached[:-1] - TOLERANCE], right.max()]
    middles, widths = [], []
    for start, end in pairwise(seams):
        own = (left > start - TOLERANCE) & (right < end + TOLERANCE)
        size = float(np.median((right - left)[own]))
        count = max(round((end - start) / size), 1)
        middles += list(start + (end - start) * (np.arange(count) + 0.5) / count)
        widths += [end - start if count == 1 else UNEVEN * size] * count
    return np.array(middles), np.array(widths)
