"""The load cases that the sectional methods see, and the sections at which they look."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.model.girder import Girder
from girderlab.model.loading import CastStage, Load, LoadStage, MovingStage, UnloadStage
from girderlab.model.reinforcement import bar_lines, strand_lines
from girderlab.model.statics import Diagram, Patch, Statics, diagram, statics

BESIDE = 0.02  # mm: how near to a load, or to a change of section, the sections on either side of it lie
EVEN_SECTIONS = 61


@dataclass(frozen=True, eq=False)
class LoadCase:
    """One pattern that grows to failure, and what the girder carries before it. A moving load has one per position."""

    frame: Statics
    pattern: Diagram  # for a total of 1 N
    dead: Diagram  # held loads included
    on_precast: Diagram  # what the precast girder carried when the rest was cast
    held: float
    hung: bool  # whether part of the pattern acts below mid-depth

    @property
    def points(self) -> Floats:
        """The x of each concentrated load of the pattern."""
        start, end, _ = self.pattern.patches.T
        return np.asarray((start + end)[end - start < BESIDE] / 2)

    @property
    def breaks(self) -> Floats:
        """The ends of the shear spans: supports and concentrated loads."""
        return np.unique([*(support.x for support in self.frame.supports), *self.points])

    def total(self, added: float) -> float:
        """The applied load, held loads included. A girder that cannot take what it holds is given zero."""
        return float(self.held + added) if added > 0 else 0.0

    def bending(self, x: Floats) -> Floats:
        """1 where the pattern sags the girder and -1 where it hogs it; where it does neither, as the dead load does."""
        live = self.pattern.moment(x)
        return np.where(np.where(np.abs(live) > BESIDE / 10, live, self.dead.moment(x)) < 0, -1.0, 1.0)

    def shearing(self, x: Floats) -> Floats:
        """The sign of the shear, likewise."""
        live = self.pattern.shear(x)
        return np.where(np.where(np.abs(live) > 1e-6, live, self.dead.shear(x)) < 0, -1.0, 1.0)


def load_cases(girder: Girder) -> list[LoadCase]:
    """The cases of the last stage. A file without loads is given a uniform one."""
    frame = statics(girder)
    loading = [stage for stage in girder.stages if isinstance(stage, LoadStage | MovingStage)]
    held, at_casting = _held(girder, frame, loading[-1] if loading else None)
    if loading and isinstance(loading[-1], MovingStage):
        patterns = [[_point(x, 1.0)] for x in dict.fromkeys(loading[-1].positions)]
    else:
        patterns = [_patches(girder, frame.loads, 1.0) or [(frame.supports[0].x, frame.supports[-1].x, 1.0)]]
    return [
        LoadCase(
            frame=frame,
            pattern=diagram(pattern, frame.supports),
            dead=frame.dead + diagram(held, frame.supports),
            on_precast=frame.on_girder + diagram(at_casting, frame.supports),
            held=sum(force for _, _, force in held),
            hung=any(load.y is not None and load.y < girder.depth / 2 for load in frame.loads),
        )
        for pattern in patterns
    ]


def _held(girder: Girder, frame: Statics, last: object) -> tuple[list[Patch], list[Patch]]:
    """The loads that stay on while the last pattern grows, and those that were on at the last casting."""
    held: list[Patch] = []
    growing: list[Patch] = []  # earlier steps of the last pattern itself
    at_casting: list[Patch] = []
    for stage in girder.stages:
        if isinstance(stage, LoadStage) and stage is not last:
            loads = stage.loads or girder.loads
            (growing if loads == frame.loads else held).extend(_patches(girder, loads, stage.load or 0.0))
        elif isinstance(stage, UnloadStage):
            held, growing = [], []
        elif isinstance(stage, CastStage):
            held, growing = held + growing, []
            at_casting = list(held)
    return held, at_casting


def _point(x: float, force: float) -> Patch:
    return x - BESIDE / 4, x + BESIDE / 4, force


def _patches(girder: Girder, loads: tuple[Load, ...], total: float) -> list[Patch]:
    """A plate no longer than the girder is deep is a concentrated load, as in the methods' own sources."""
    forces = [total * load.share / sum(load.share for load in loads) for load in loads]
    return [
        _point(load.x, force) if load.is_point_on(girder.depth) else (*load.extent, force)
        for load, force in zip(loads, forces, strict=True)
    ]


def stations(girder: Girder, case: LoadCase, changes: Iterable[float] = (), exact: Iterable[float] = ()) -> Floats:
    """Evenly spread sections, the middle of each shear span, those in `exact`, and both sides of every change."""
    edges = [*changes, *case.pattern.patches[:, :2].mean(axis=1), *(x for zone in girder.zones for x in zone.x or ())]
    edges += [x for line in strand_lines(girder) + bar_lines(girder) for x, _ in line.path]
    edges += [x for hole in girder.openings for x in hole.x or (hole.centre or ())[:1]]
    edges += [x for dap in girder.daps for x in (dap.length, girder.length - dap.length)]
    faces = [x for support in case.frame.supports for x in (support.x, *support.extent)]
    even = np.linspace(*case.frame.extent, EVEN_SECTIONS)
    x = np.concatenate([even, faces, (case.breaks[1:] + case.breaks[:-1]) / 2, list(exact)])
    clear = np.abs(x[:, None] - np.array(edges)).min(axis=1) > BESIDE
    x = np.unique(np.concatenate([x[clear], np.add.outer(edges, [-BESIDE, BESIDE]).ravel()]).round(4))
    return x[(x > case.frame.extent[0]) & (x < case.frame.extent[1])]


def short_span(case: LoadCase, reach: float) -> float | None:
    """The shear span of concentrated loads that lie within `reach` of a support and give most of its reaction."""
    patches = case.pattern.patches
    concentrated = patches[:, 1] - patches[:, 0] < BESIDE
    for index, support in enumerate(case.frame.supports):
        distance = np.abs(patches[:, :2].mean(axis=1) - support.x)
        near = concentrated & (distance < reach)
        share = diagram(patches[near], case.frame.supports).reactions[index]
        if near.any() and share > 0.5 * abs(case.pattern.reactions[index]) + 1e-9:
            return float(distance[near].min())
    return None
