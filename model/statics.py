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

    @property
    def dead(self) -> Diagram:
        """Self-weight, deck and permanent loads."""
        return self.on_girder + self.on_composite

    def under(self, load: float, dead_factor: float = 1.0) -> Diagram:
        """The dead load and the pattern together, where `load` is the pattern's sum."""
        return self.dead * dead_factor + self.pattern * load


def statics(girder: Girder) -> Statics:
    """The load cases of a girder, on the supports and with the pattern of its last stage."""
    extent, supports, loads = (0.0, girder.length), girder.supports, girder.loads
    shored = {layout.DECK: bool(girder.deck and girder.deck.shored)}
    for stage in girder.stages:
        if isinstance(stage, SupportsStage):
            supports, keep = stage.supports, stage.keep or extent
            extent = max(extent[0], keep[0]), min(extent[1], keep[1])
        elif isinstance(stage, LoadStage):
            loads = stage.loads or girder.loads
        elif isinstance(stage, CastStage) and stage.shored is not None:
            shored[stage.part] = stage.shored
    ordered = tuple(sorted(supports, key=lambda support: support.x))
    weights = weight_patches(girder)
    bare = [patch for part, patches in weights.items() if not shored.get(part) for patch in patches]
    late = [patch for part, patches in weights.items() if shored.get(part) for patch in patches]
    for permanent in girder.permanent_loads:
        (bare if permanent.on == "girder" else late).append((*permanent.extent, permanent.total))
    shares = sum(load.share for load in loads)
    return Statics(
        extent=extent,
        supports=ordered,
        loads=loads,
        self_weight=diagram(clipped(weights[layout.PRECAST], *extent), ordered),
        on_girder=diagram(clipped(bare, *extent), ordered),
        on_composite=diagram(clipped(late, *extent), ordered),
        pattern=diagram([(*load.extent, load.share / shares) for load in loads], ordered),
    )


def release_moment(girder: Girder, x: ArrayLike) -> Floats:
    """The moment from the precast girder's own weight once it has cambered and rests on its end faces."""
    patches = np.array(weight_patches(girder)[layout.PRECAST]).reshape(-1, 3)
    left = _integral(patches, girder.length, 2) / girder.length
    return np.asarray(left * np.asarray(x, float) - _integral(patches, x, 2))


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
