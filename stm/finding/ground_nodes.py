"""The points that a found truss may use: columns at the bearings, loads and openings, and rows at the steel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.model import layout
from girderlab.model.loading import Plate
from girderlab.stm.ends.end_region import HAIR, End, Loading
from girderlab.stm.ends.tie_steel import held_at

# As shares of the depth:
ROW_GAP = 0.08  # level steel closer together than this makes one tie
SNAP = 0.05  # points closer than this are one
BESIDE_HOLE = 0.15  # from an opening or a dap to the middle of its hanger, if the stirrups do not show it
LUMP = 1.5  # the longest piece of a distributed load that is put on one node


class Row(NamedTuple):
    """Level steel from `low` to `high`, with its centre of force at `y`."""

    low: float
    high: float
    y: float


class PointLoad(NamedTuple):
    """`share` of the applied load, at `y` or else on the top face."""

    x: float
    y: float | None
    share: float
    plate: Plate | None


@dataclass
class Site:
    """A point that may become a node."""

    x: float
    y: float
    column: int
    load: float = 0.0  # downward
    plate: Plate | None = None
    supported: bool = False  # by a bearing
    fix: str = ""
    push: float = 0.0  # to the right

    @property
    def is_bound(self) -> bool:
        """Whether a force from outside the truss acts on it."""
        return bool(self.load or self.push or self.fix)


@dataclass
class Grid:
    """The sites of a girder, column by column. Each column's tie may use the stirrups within `half_bands` of it."""

    end: End
    top: float
    rows: list[Row]
    columns: list[float]
    half_bands: list[float]
    sites: list[Site] = field(default_factory=list)
    carriers: list[float] = field(default_factory=list)  # the columns of a region that take its loads

    def steel_height(self, y: float) -> float:
        """Where steel at a height is taken to act."""
        return next((row.y for row in self.rows if row.low - 1 <= y <= row.high + 1), y)

    def in_column(self, column: int) -> list[int]:
        return sorted((i for i, site in enumerate(self.sites) if site.column == column), key=lambda i: self.sites[i].y)

    def nearest(self, column: int, y: float) -> int | None:
        """The site at a height, give or take a little."""
        near = [i for i in self.in_column(column) if abs(self.sites[i].y - y) <= SNAP * self.end.girder.depth]
        return min(near, key=lambda i: abs(self.sites[i].y - y), default=None)

    def add(self, column: int, y: float) -> int | None:
        """The site at a height, made if there is none and there is concrete for it."""
        if self.nearest(column, y) is None and clearance(self.end, self.columns[column], y) > HAIR:
            self.sites.append(Site(self.columns[column], y, column))
        return self.nearest(column, y)


class NoTruss(Exception):
    """The girder's steel and concrete make no truss. The message says why."""


def clearance(end: End, x: Floats | float, y: Floats | float) -> Floats:
    """From each point to the nearest opening or dap; zero inside one."""
    girder, x, y = end.girder, np.asarray(x, float), np.asarray(y, float)
    boxes = [hole.box for hole in girder.openings if not hole.centre]
    boxes += [(-math.inf, dap.length, -math.inf, dap.height) for dap in girder.daps if dap.end != "right"]
    boxes += [(girder.length - dap.length, math.inf, -math.inf, dap.height) for dap in girder.daps if dap.end != "left"]
    least = np.full(np.broadcast(x, y).shape, np.inf)
    for left, right, low, high in boxes:
        least = np.minimum(least, np.hypot(x - np.clip(x, left, right), y - np.clip(y, low, high)))
    for hole in girder.openings:
        if hole.centre and hole.diameter:
            least = np.minimum(least, np.hypot(x - hole.centre[0], y - hole.centre[1]) - hole.diameter / 2)
    return np.asarray(np.maximum(least, 0.0))


def steel_rows(end: End) -> list[Row]:
    """Level steel, gathered into ties. None gathers steel from both sides of a dap's or an opening's edge."""
    girder = end.girder
    levels = sorted(
        (start[1], line.area * line.fy)
        for line in end.strands + end.bars
        for start, stop in pairwise(line.path)
        if abs(start[1] - stop[1]) < HAIR
    )
    edges = [dap.height for dap in girder.daps] + [y for hole in girder.openings for y in hole.box[2:]]
    groups: list[list[tuple[float, float]]] = []
    for y, strength in levels:
        below = groups[-1][-1][0] if groups else -math.inf
        if y - below > ROW_GAP * girder.depth or any(below < edge <= y for edge in edges):
            groups.append([])
        groups[-1].append((y, strength))
    return [
        Row(group[0][0], group[-1][0], float(np.average(np.array(group)[:, 0], weights=np.array(group)[:, 1])))
        for group in groups
    ]


def point_loads(end: End) -> list[PointLoad]:
    """A long load is cut into pieces, which have no plate."""
    total, found = sum(load.share for load in end.frame.loads), list[PointLoad]()
    first, last = end.frame.supports[0].x, end.frame.supports[-1].x
    for load in end.frame.loads:
        if load.is_point_on(end.girder.depth):
            found.append(PointLoad(load.x, load.y, load.share / total, load))
            continue
        edges = np.linspace(*load.extent, max(math.ceil(load.length / (LUMP * end.girder.depth)), 2) + 1)
        middles = np.clip((edges[1:] + edges[:-1]) / 2, first, last)
        found += [PointLoad(float(x), load.y, load.share / total / len(middles), None) for x in middles]
    return found


def build_grid(end: End, top: float, panel: float, loading: Loading) -> Grid:
    """`end` is the left one, so that its distances are the girder's x. Columns lie at most `panel` apart."""
    girder, loads = end.girder, point_loads(end)
    fixed = sorted({round(x, 6) for x in [*(each.x for each in end.frame.supports), *(load.x for load in loads)]})
    for x in hangers(end):
        if min(abs(x - other) for other in fixed) > 2 * SNAP * girder.depth:
            fixed = sorted([*fixed, x])
    grid = grid_on(end, top, spread(fixed, panel))
    place_supports(grid, end.frame.supports)
    _place_loads(grid, loads, loading)
    return grid


def spread(fixed: list[float], panel: float) -> list[float]:
    """The `fixed` columns, and enough between them that none are more than `panel` apart."""
    columns = fixed[:1]
    for start, stop in pairwise(fixed):
        columns += np.linspace(start, stop, math.ceil((stop - start) / panel - 1e-9) + 1)[1:].tolist()
    return columns


def grid_on(end: End, top: float, columns: list[float]) -> Grid:
    """The sites of some columns, with no loads or supports as yet."""
    girder = end.girder
    gaps = np.diff([-columns[0], *columns, 2 * girder.length - columns[-1]])
    halves = [min(before, after) / 2 for before, after in pairwise(gaps.tolist())]
    grid = Grid(end, top, steel_rows(end), columns, halves)
    around = [
        y + side * ROW_GAP * girder.depth
        for hole in girder.openings
        for y, side in zip(hole.box[2:], (-1, 1), strict=True)
    ]
    for column, x in enumerate(columns):
        steel = [grid.steel_height(row.y) for line in end.strands + end.bars for row in held_at(end, line, x)]
        near_hole = [y for y in around if 0 < y < top and clearance(end, x, y) < girder.depth]
        for y in (top, *(row.y for row in grid.rows if row.y < top), *(y for y in steel if y < top), *near_hole):
            grid.add(column, y)
    return grid


def hangers(end: End) -> list[float]:
    """Beside each opening and dap: the centre of the stirrups there."""
    girder, reach = end.girder, 2 * BESIDE_HOLE * end.girder.depth
    edges = [(x, side) for hole in girder.openings for x, side in zip(hole.box[:2], (-1, 1), strict=True)]
    edges += [(dap.length, 1) for dap in girder.daps if dap.end != "right"]
    edges += [(girder.length - dap.length, -1) for dap in girder.daps if dap.end != "left"]
    steel, found = end.uprights.spanning(0.3 * girder.depth, 0.7 * girder.depth), []
    for x, side in edges:
        near = steel.within(*sorted((x, x + side * reach)))
        found.append(float(np.average(near.s, weights=near.area)) if len(near.s) else x + side * reach / 2)
    return [x for x in found if 0 < x < girder.length]


def column_at(grid: Grid, x: float) -> int:
    return int(np.argmin(np.abs(np.subtract(grid.columns, x))))


def place_supports(grid: Grid, supports: Sequence[Plate]) -> None:
    """The first is held both ways."""
    for support in supports:
        column, soffit = column_at(grid, support.x), layout.soffit_at(grid.end.girder, support.x)
        site = grid.sites[grid.in_column(column)[0]]
        if site.y - soffit > (grid.top - soffit) * 0.6:
            raise NoTruss("no steel runs over a bearing to make a tie")
        site.supported, site.plate, site.fix = True, support, "xy" if support is supports[0] else "y"


def _place_loads(grid: Grid, loads: list[PointLoad], loading: Loading) -> None:
    """The dead load goes to the loaded and supported nodes by the lever rule, which keeps their moments."""
    carriers = {site.x: site for site in grid.sites if site.supported}
    for x, y, share, plate in loads:
        index = grid.add(column_at(grid, x), grid.top if y is None else min(y, grid.top))
        if index is None:
            raise NoTruss("a load stands over an opening with too little concrete between them")
        site = carriers[grid.sites[index].x] = grid.sites[index]
        site.load, site.plate = site.load + share * loading.live, site.plate or plate
    xs = sorted(carriers)
    start, stop, weight = grid.end.dead.patches.T
    places = start[:, None] + (stop - start)[:, None] * (np.arange(200) + 0.5) / 200
    for x, unit in zip(xs, np.eye(len(xs)), strict=True):
        carriers[x].load += loading.dead * float(np.interp(places, xs, unit).mean(axis=1) @ weight)
