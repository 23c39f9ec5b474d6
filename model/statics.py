"""Reactions, shear and moment along the girder, by beam theory. A plate spreads its force evenly over its length."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import factorial

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.model import layout
from girderlab.model.girder import Girder
from girderlab.model.loading import CastStage, Load, LoadStage, Support, SupportsStage

STRIPS_IN_CIRCLE = 16

Patch = tuple[float, float, float]  # from x, to x, downward force


def _integral(patches: Floats, x: ArrayLike, order: int) -> Floats:
    """The load on the left of x, integrated `order` times: 1 gives its sum, 2 its moment about x."""
    at = np.asarray(x, float)[..., None]
    start, end, force = patches.T
    reach = np.maximum(at - start, 0.0) ** order - np.maximum(at - end, 0.0) ** order
    return np.asarray(reach @ (force / (end - start))) / factorial(order)


@dataclass(frozen=True, eq=False)
class Diagram:
    """One load case with its reactions. Cases on the same supports can be added, and multiplied by a number."""

    patches: Floats  # (k, 3): from x, to x, downward force
    supports: tuple[Support, ...]
    reactions: Floats  # upward, in the order of `supports`

    @property
    def total(self) -> float:
        return float(self.patches[:, 2].sum())

    def shear(self, x: ArrayLike) -> Floats:
        """The upward force on the left of x: positive beside the left support."""
        return _integral(self._bearings, x, 1) - _integral(self.patches, x, 1)

    def moment(self, x: ArrayLike) -> Floats:
        """Sagging is positive."""
        return _integral(self._bearings, x, 2) - _integral(self.patches, x, 2)

    @property
    def _bearings(self) -> Floats:
        return np.column_stack([[support.extent for support in self.supports], self.reactions])

    def __add__(self, other: "Diagram") -> "Diagram":
        return Diagram(np.vstack([self.patches, other.patches]), self.supports, self.reactions + other.reactions)

    def __mul__(self, factor: float) -> "Diagram":
        return Diagram(self.patches * [1.0, 1.0, factor], self.supports, self.reactions * factor)

    __rmul__ = __mul__


def diagram(patches: Iterable[Patch], supports: Sequence[Support]) -> Diagram:
    """Find the reactions. Beyond two supports, the girder is elastic and of constant stiffness."""
    loads = np.array(list(patches), float).reshape(-1, 3)
    at = np.array([support.x for support in supports])
    origin, scale = at.min(), np.ptp(at)
    xs, scaled = (at - origin) / scale, (loads - [origin, origin, 0.0]) / [scale, scale, 1.0]
    count = len(xs)
    # Unknowns: the reactions, then the deflection and slope of the left end. No support moves; forces balance.
    matrix = np.zeros((count + 2, count + 2))
    matrix[:count, :count] = np.maximum(xs[:, None] - xs, 0.0) ** 3 / 6
    matrix[:count, count:] = np.column_stack([np.ones(count), xs])
    matrix[count:, :count] = [np.ones(count), xs]
    balance = [scaled[:, 2].sum(), scaled[:, 2] @ scaled[:, :2].mean(axis=1)]
    solution = np.linalg.solve(matrix, np.concatenate([_integral(scaled, xs, 4), balance]))
    return Diagram(loads, tuple(supports), solution[:count])


@dataclass(frozen=True)
class Bearings:
    """The supports, from left to right, under pieces that stand apart until their joints are cast."""

    supports: tuple[Support, ...]
    gaps: tuple[float, ...]  # the middle of each joint
    depth: float

    @property
    def groups(self) -> list[list[Support]]:
        """The supports under each piece."""
        edges = pairwise([-np.inf, *self.gaps, np.inf])
        return [[each for each in self.supports if left <= each.x < right] for left, right in edges]

    @property
    def stable(self) -> bool:
        """Whether each piece can stand alone."""
        return all(len(group) > 1 for group in self.groups)

    def carry(self, patches: Iterable[Patch], joined: bool = True) -> Diagram:
        """Once `joined`, two bearings beside one joint act as one, midway between them, and share its reaction."""
        loads = np.array(list(patches), float).reshape(-1, 3)
        if not (self.gaps and self.stable):
            return diagram(loads, self.supports)
        if not joined:
            spans = zip(pairwise([-np.inf, *self.gaps, np.inf]), self.groups, strict=True)
            reactions = [diagram(clipped(loads, *edges), group).reactions for edges, group in spans]
            return Diagram(loads, self.supports, np.concatenate(reactions))
        at = np.array([support.x for support in self.supports])
        for index in np.searchsorted(at, self.gaps):
            if at[index] - at[index - 1] <= 2 * self.depth:
                at[index - 1 : index + 1] = at[index - 1 : index + 1].mean()
        lines, first, shared, counts = np.unique(at, return_index=True, return_inverse=True, return_counts=True)
        merged = [self.supports[i].model_copy(update={"x": x}) for i, x in zip(first, lines.tolist(), strict=True)]
        return Diagram(loads, self.supports, (diagram(loads, merged).reactions / counts)[shared])


@dataclass(frozen=True, eq=False)
class Statics:
    """The girder as it stands at its last stage."""

    extent: tuple[float, float]  # what is left of it
    supports: tuple[Support, ...]  # from left to right
    loads: tuple[Load, ...]  # the pattern in force
    self_weight: Diagram  # of the precast girder
    on_girder: Diagram  # all dead load that the bare girder carries: itself, an unshored deck, `on = "girder"`
    on_composite: Diagram  # the rest of the dead load
    pattern: Diagram  # for a total load of 1 N; all zero if the file has no loads
    bearings: Bearings
    joined: bool  # whether every joint has been cast
    wearing: Diagram  # the part of the dead load that is DW

    def carry(self, patches: Iterable[Patch]) -> Diagram:
        """A load that is put on now."""
        return self.bearings.carry(patches, self.joined)

    @property
    def simple_ends(self) -> dict[Support, int]:
        """The bearings beyond which the girder does not go on: 1 at a left end, and −1 at a right one."""
        groups = [list(self.supports)] if self.joined or not self.bearings.stable else self.bearings.groups
        return {group[index]: sign for group in groups for index, sign in ((0, 1), (-1, -1))}

    @property
    def dead(self) -> Diagram:
        """Self-weight, deck and permanent loads."""
        return self.on_girder + self.on_composite

    def under(self, load: float, dead_factor: float = 1.0) -> Diagram:
        """The dead load and the pattern together, where `load` is the pattern's sum."""
        return self.dead * dead_factor + self.pattern * load


def casting_order(girder: Girder) -> list[str]:
    """The parts that the stages add, in turn. A deck with no stage of its own comes first."""
    staged = [stage.part for stage in girder.stages if isinstance(stage, CastStage)]
    return [layout.PRECAST, *[layout.DECK] * (girder.deck is not None and layout.DECK not in staged), *staged]


def is_shored(girder: Girder, part: str) -> bool:
    """Whether a part helps to carry its own weight."""
    asked = next((stage.shored for stage in girder.stages if isinstance(stage, CastStage) and stage.part == part), None)
    return bool(part == layout.DECK and girder.deck and girder.deck.shored) if asked is None else asked


def statics(girder: Girder) -> Statics:
    """The load cases of a girder, on the supports and with the pattern of its last stage.

    What is put on before the last joint has hardened stays on the simple spans.
    """
    extent, supports, loads = (0.0, girder.length), girder.supports, girder.loads
    for stage in girder.stages:
        if isinstance(stage, SupportsStage):
            supports, keep = stage.supports, stage.keep or extent
            extent = max(extent[0], keep[0]), min(extent[1], keep[1])
        elif isinstance(stage, LoadStage):
            loads = stage.loads or girder.loads
    middles = [(left[1] + right[0]) / 2 for left, right in pairwise(layout.pieces(girder))]
    ordered = tuple(sorted(supports, key=lambda support: support.x))
    bearings = Bearings(ordered, tuple(x for x in middles if extent[0] < x < extent[1]), girder.depth)
    order, closing = casting_order(girder), {zone.part for zone in layout.joints(girder)}

    def carried(patches: Iterable[Patch], placed_with: str, hardened: bool) -> Diagram:
        joined = closing <= {*order[: order.index(placed_with) + hardened]}
        return bearings.carry(clipped(patches, *extent), joined)

    weights = weight_patches(girder)
    own = bare = carried(weights[layout.PRECAST], layout.PRECAST, False)
    late = wearing = bearings.carry([])
    for part in order[1:]:
        if is_shored(girder, part):
            late += carried(weights.get(part, []), part, True)
        else:
            bare += carried(weights.get(part, []), part, False)
    for permanent in girder.permanent_loads:
        patch = [(*permanent.extent, permanent.total)]
        if permanent.on == "girder":
            bare += (load := carried(patch, layout.PRECAST, False))
        else:
            late += (load := carried(patch, layout.DECK if girder.deck else layout.PRECAST, True))
        if permanent.kind == "DW":
            wearing += load
    shares, joined = sum(load.share for load in loads), closing <= {*order}
    pattern = bearings.carry([(*load.extent, load.share / shares) for load in loads], joined)
    return Statics(extent, ordered, loads, own, bare, late, pattern, bearings, joined, wearing)


def release_moment(girder: Girder, x: ArrayLike) -> Floats:
    """The moment from each precast piece's own weight once it has cambered and rests on its end faces."""
    weight, at = weight_patches(girder)[layout.PRECAST], np.asarray(x, float)
    moment = np.zeros(at.shape)
    for start, end in layout.pieces(girder):
        patches = np.array(clipped(weight, start, end)).reshape(-1, 3)
        left = _integral(patches, end, 2) / (end - start)
        moment += (left * (at - start) - _integral(patches, at, 2)) * ((start <= at) & (at <= end))
    return moment


def clipped(patches: Iterable[Patch], left: float, right: float) -> list[Patch]:
    """The share of each patch that lies between two sections."""
    cut = [(max(start, left), min(end, right), force / (end - start)) for start, end, force in patches]
    return [(start, end, intensity * (end - start)) for start, end, intensity in cut if end - start > 1e-6]


def weight_patches(girder: Girder) -> dict[str, list[Patch]]:
    """The weight of each of `layout.parts`, in strips along the girder."""
    xs, ys = _edges(girder)
    x, y = (xs[:-1, None] + xs[1:, None]) / 2, (ys[:-1] + ys[1:]) / 2
    unit_weights = np.array([concrete.unit_weight for concrete in layout.concretes(girder)])
    volume = layout.width_at(girder, x, y) * layout.is_concrete(girder, x, y) * np.outer(np.diff(xs), np.diff(ys))
    weight, part = volume * unit_weights[layout.concrete_at(girder, x, y)], layout.part_at(girder, x, y)
    return {
        name: [
            (float(start), float(end), float(force))
            for (start, end), force in zip(pairwise(xs), (weight * (part == index)).sum(axis=1), strict=True)
        ]
        for index, name in enumerate(layout.parts(girder))
    }


def _edges(girder: Girder) -> tuple[Floats, Floats]:
    """Grid lines between which the width is linear and the concrete is of one kind."""
    xs = [0.0, girder.length]
    ys = [y for y, _ in girder.outline.points] + [girder.depth - (girder.deck.thickness if girder.deck else 0.0)]
    for zone in girder.zones:
        xs += zone.x or ()
        ys += zone.y or ()
    for hole in girder.openings:
        xs += hole.x or ()
        ys += hole.y or ()
        if hole.centre and hole.diameter:
            steps = np.linspace(-0.5, 0.5, STRIPS_IN_CIRCLE + 1) * hole.diameter
            xs += list(hole.centre[0] + steps)
            ys += list(hole.centre[1] + steps)
    for dap in girder.daps:
        xs += [dap.length, girder.length - dap.length]
        ys.append(dap.height)
    return (
        np.unique(np.clip(xs, 0.0, girder.length).round(6)),
        np.unique(np.clip([*ys, girder.depth], 0.0, girder.depth).round(6)),
    )
