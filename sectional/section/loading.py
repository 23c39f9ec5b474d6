"""The load cases that the sectional methods see, and the sections at which they look."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.codes.load_factors import LoadFactors
from girderlab.model import layout
from girderlab.model.girder import Girder
from girderlab.model.loading import CastStage, Load, LoadStage, MovingStage, Support, UnloadStage
from girderlab.model.reinforcement import bar_lines, strand_lines
from girderlab.model.statics import Diagram, Patch, Statics, clipped, statics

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
    hung: bool  # whether a load acts below mid-depth
    standing: tuple[tuple[Load, float], ...] = ()  # each held or permanent load, with its force

    @property
    def standing_points(self) -> list[tuple[Load, float]]:
        """Those that are concentrated."""
        return [(load, force) for load, force in self.standing if force and load.is_point_on(self.frame.bearings.depth)]

    @property
    def points(self) -> Floats:
        """The x of each concentrated load of the pattern."""
        start, end, _ = self.pattern.patches.T
        return np.asarray((start + end)[end - start < BESIDE] / 2)

    @property
    def breaks(self) -> Floats:
        """The ends of the shear spans: supports and concentrated loads."""
        return np.unique([*(support.x for support in self.frame.supports), *self.points])

    def weighted(self, factors: LoadFactors) -> "LoadCase":
        """The same with DW raised, so that the one factor on the dead load gives DW its own."""
        extra = (factors.wearing or factors.dead) / factors.dead - 1
        return replace(self, dead=self.dead + self.frame.wearing * extra) if extra else self

    def total(self, added: float) -> float:
        """The applied load, held loads included. A girder that cannot take what it holds is given zero."""
        return float(self.held + added) if added > 0 else 0.0

    def bending(self, x: Floats) -> Floats:
        """1 where the pattern sags the girder and -1 where it hogs it; where it does neither, as the dead load does."""
        live = self.pattern.moment(x)
        return np.where(np.where(np.abs(live) > BESIDE / 10, live, self.dead.moment(x)) < -1e-3, -1.0, 1.0)

    def shearing(self, x: Floats) -> Floats:
        """The sign of the shear, likewise."""
        live = self.pattern.shear(x)
        return np.where(np.where(np.abs(live) > 1e-6, live, self.dead.shear(x)) < 0, -1.0, 1.0)


class Held(NamedTuple):
    """The load of a stage that is still on."""

    stage: LoadStage
    loads: tuple[Load, ...]
    joined: bool  # whether the spans were continuous when it was put on
    before_casting: bool


def last_loading(girder: Girder) -> LoadStage | MovingStage | None:
    """The stage whose load is asked about."""
    return next((stage for stage in reversed(girder.stages) if isinstance(stage, LoadStage | MovingStage)), None)


def held_loads(girder: Girder, last: LoadStage | MovingStage | None) -> tuple[list[Held], list[Held]]:
    """The loads that stay on while the `last` pattern grows, and the earlier steps of that pattern itself."""
    held: list[Held] = []
    growing: list[Held] = []
    pattern = (last.loads or girder.loads) if isinstance(last, LoadStage) else None
    open_joints, reached = {zone.part for zone in layout.joints(girder)}, False
    for stage in girder.stages:
        reached |= stage is last
        if isinstance(stage, LoadStage) and stage is not last:
            loads = stage.loads or girder.loads
            (growing if loads == pattern else held).append(Held(stage, loads, not open_joints, False))
        elif isinstance(stage, UnloadStage) and not reached:
            held, growing = [], []
        elif isinstance(stage, CastStage):
            held, growing = [each._replace(before_casting=True) for each in held + growing], []
            open_joints.discard(stage.part)
    return held, growing


def load_cases(girder: Girder) -> list[LoadCase]:
    """The cases of the last stage that loads the girder. A file without loads is given a uniform one."""
    frame, last = statics(girder), last_loading(girder)
    patterns = [frame.loads]
    if isinstance(last, MovingStage):
        patterns = [
            (Load.model_construct(x=x, length=last.length, width=last.width),) for x in dict.fromkeys(last.positions)
        ]
    standing, uniform = standing_case(girder, last), [(frame.supports[0].x, frame.supports[-1].x, 1.0)]
    return [
        replace(
            standing,
            frame=replace(frame, loads=loads, pattern=frame.carry((*k.extent, f) for k, f in _shares(loads, 1.0))),
            pattern=frame.carry(_patches(girder, loads, 1.0) or uniform),
            hung=standing.hung or _hung(girder, loads),
        )
        for loads in patterns
    ]


def standing_case(girder: Girder, last: LoadStage | MovingStage | None = None) -> LoadCase:
    """The dead and held loads alone, before the `last` pattern is applied."""
    frame, (held, _) = statics(girder), held_loads(girder, last)
    dead, on_precast, total = frame.dead, frame.on_girder, 0.0
    standing = [(Load.model_construct(x=k.x, length=k.length, width=k.width), k.total) for k in girder.permanent_loads]
    for stage, loads, joined, before_casting in held:
        carried = frame.bearings.carry(clipped(_patches(girder, loads, stage.load or 0.0), *frame.extent), joined)
        dead, total = dead + carried, total + carried.total
        on_precast += carried * float(before_casting)
        standing += _shares(loads, stage.load or 0.0)
    kept = tuple(each for each in standing if frame.extent[0] < each[0].x < frame.extent[1])
    idle = replace(frame, loads=(), pattern=frame.carry([]))
    return LoadCase(idle, idle.pattern, dead, on_precast, total, _hung(girder, [load for load, _ in kept]), kept)


def _hung(girder: Girder, loads: Iterable[Load]) -> bool:
    return any(load.y is not None and load.y < girder.depth / 2 for load in loads)


def _shares(loads: tuple[Load, ...], total: float) -> list[tuple[Load, float]]:
    return [(load, total * load.share / sum(load.share for load in loads)) for load in loads]


def _point(x: float, force: float) -> Patch:
    return x - BESIDE / 4, x + BESIDE / 4, force


def _patches(girder: Girder, loads: tuple[Load, ...], total: float) -> list[Patch]:
    """A plate no longer than the girder is deep is a concentrated load, as in the methods' own sources."""
    return [
        _point(load.x, force) if load.is_point_on(girder.depth) else (*load.extent, force)
        for load, force in _shares(loads, total)
    ]


def stations(girder: Girder, case: LoadCase, changes: Iterable[float] = (), exact: Iterable[float] = ()) -> Floats:
    """Evenly spread sections, the middle of each shear span, those in `exact`, and both sides of every change."""
    edges = [*changes, *case.pattern.patches[:, :2].mean(axis=1), *(x for zone in girder.zones for x in zone.x or ())]
    edges += [load.x for load, _ in case.standing_points]
    edges += [x for line in strand_lines(girder) + bar_lines(girder) for x, _ in line.path]
    edges += [x for hole in girder.openings for x in hole.x or (hole.centre or ())[:1]]
    edges += [x for dap in girder.daps for x in (dap.length, girder.length - dap.length)]
    faces = [x for support in case.frame.supports for x in (support.x, *support.extent)]
    even = np.linspace(*case.frame.extent, EVEN_SECTIONS)
    x = np.concatenate([even, faces, (case.breaks[1:] + case.breaks[:-1]) / 2, list(exact)])
    clear = np.abs(x[:, None] - np.array(edges)).min(axis=1, initial=np.inf) > BESIDE
    x = np.unique(np.concatenate([x[clear], np.add.outer(edges, [-BESIDE, BESIDE]).ravel()]).round(4))
    return x[(x > case.frame.extent[0]) & (x < case.frame.extent[1])]


def deep_spans(case: LoadCase, reach: float) -> list[tuple[Support, float]]:
    """Each support that takes most of its reaction from concentrated loads within `reach`, with each such load's x.

    A load that stands over the bearing has no shear span.
    """
    patches, found = case.pattern.patches, []
    concentrated, x = patches[:, 1] - patches[:, 0] < BESIDE, patches[:, :2].mean(axis=1)
    for index, support in enumerate(case.frame.supports):
        distance = np.abs(x - support.x)
        near = concentrated & (distance < reach) & (distance > support.length / 2)
        if (
            near.any()
            and case.frame.carry(patches[near]).reactions[index] > 0.5 * abs(case.pattern.reactions[index]) + 1e-9
        ):
            found += [(support, at) for at in x[near].tolist()]
    return found


def short_span(case: LoadCase, reach: float) -> float | None:
    """The shortest of those shear spans."""
    return min((abs(x - support.x) for support, x in deep_spans(case, reach)), default=None)
