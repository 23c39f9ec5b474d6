"""The members that a found truss may use: ties where the steel is, and struts that stay in the concrete."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.codes.aashto import stm as aashto_stm
from girderlab.model import layout
from girderlab.stm.ends.end_region import HAIR
from girderlab.stm.ends.end_truss import STIRRUP_SHORTFALL
from girderlab.stm.ends.tie_steel import Held, held_at
from girderlab.stm.finding.ground_nodes import Grid, Site, clearance
from girderlab.stm.trusses.rules import Strut
from girderlab.stm.trusses.truss import Member, WebSteel

SHARES = np.linspace(0, 1, 41)  # of a strut's length, where its section and its stress are looked at
NARROWEST = 0.02  # of the depth: a strut with less room is left out
STEEPEST_AT_BEARING = math.radians(65)  # gives the shortest anchorage


class Candidate(NamedTuple):
    """A possible member between two sites. `sign` is 1 for a tie and −1 for a strut."""

    first: int
    second: int
    sign: int
    capacity: float
    member: Member


def node_height(grid: Grid, site: Site) -> float:
    """Twice the distance to the nearest face, and no more than to the next row of sites."""
    girder = grid.end.girder
    cover = min(
        site.y - layout.soffit_at(girder, site.x), girder.depth - site.y, float(clearance(grid.end, site.x, site.y))
    )
    others = [abs(other.y - site.y) for other in grid.sites if other.column == site.column and other is not site]
    outermost = site.supported or abs(site.y - grid.top) < HAIR
    return min(2 * cover, grid.top - min(each.y for each in grid.sites) if outermost else min(others, default=math.inf))


def ties(grid: Grid) -> Iterator[Candidate]:
    """Strands and bars from column to column, at what bond lets them hold; and each column's stirrups."""
    end = grid.end
    for column in range(len(grid.columns) - 1):
        between: dict[tuple[int | None, int | None], list[Held]] = defaultdict(list)
        for line in end.strands + end.bars:
            near, far = (held_at(end, line, grid.columns[each]) for each in (column, column + 1))
            for start, stop in zip(near, far, strict=False):
                pair = tuple(grid.nearest(column + i, grid.steel_height(row.y)) for i, row in enumerate((start, stop)))
                anchored = [*held_at(end, line, _anchored(grid, column, 1, start.y))]
                anchored += held_at(end, line, _anchored(grid, column + 1, -1, stop.y))
                between[pair[0], pair[1]].append(min(anchored or [start], key=lambda row: row.stress))
        for (first, second), rows in between.items():
            if first is not None and second is not None and _in_concrete(grid, first, second):
                strand = all(row.line.role == "strand" for row in rows)
                yield _tie(
                    grid, first, second, sum(row.line.area for row in rows), sum(row.force for row in rows), strand
                )
    for column, (x, half) in enumerate(zip(grid.columns, grid.half_bands, strict=True)):
        for first, second in pairwise(grid.in_column(column)):
            low, high = grid.sites[first].y, grid.sites[second].y
            slack = STIRRUP_SHORTFALL * (high - low)
            steel = end.uprights.spanning(low + slack, high - slack).within(x - half, x + half)
            if len(steel.s) and _in_concrete(grid, first, second):
                yield _tie(grid, first, second, float(steel.area.sum()), steel.yield_force(), False)


def _anchored(grid: Grid, column: int, towards: int, y: float) -> float:
    """Where a tie that leaves a column must hold its force: past the bearing's nodal zone, or past the stirrups."""
    x, room = grid.columns[column], abs(grid.columns[column + towards] - grid.columns[column]) / 2
    bearing = next((site.plate for site in grid.sites if site.column == column and site.supported), None)
    reach = grid.half_bands[column]
    if bearing:
        height = y - layout.soffit_at(grid.end.girder, x)
        reach = aashto_stm.anchorage_available(overhang=0.0, lb=bearing.length, y=height, theta=STEEPEST_AT_BEARING)
    return x + towards * min(reach, room)


def _axis(grid: Grid, first: int, second: int) -> tuple[Floats, Floats]:
    start, stop = grid.sites[first], grid.sites[second]
    return start.x + SHARES * (stop.x - start.x), start.y + SHARES * (stop.y - start.y)


def _in_concrete(grid: Grid, first: int, second: int) -> bool:
    start, stop = grid.sites[first], grid.sites[second]
    return layout.distance_outside(grid.end.girder, (start.x, start.y), (stop.x, stop.y)) == 0


def _tie(grid: Grid, first: int, second: int, area: float, strength: float, strand: bool) -> Candidate:
    member = Member("", "", 0.0, 0.0, strength / area, area, prestressed=strand)
    return Candidate(first, second, 1, grid.end.rules.phi("strand" if strand else "bars") * strength, member)


def struts(grid: Grid, web_steel: WebSteel) -> Iterator[Candidate]:
    """Level and upright struts between neighbours, and inclined ones at the angles that could be allowed."""
    least, heights = math.radians(grid.end.rules.least_angle), [node_height(grid, site) for site in grid.sites]
    neighbours = {pair for column in range(len(grid.columns)) for pair in pairwise(grid.in_column(column))}
    lowest = {grid.in_column(column)[0] for column in range(len(grid.columns))}
    for first, second in combinations(range(len(grid.sites)), 2):
        start, stop = grid.sites[first], grid.sites[second]
        apart, theta = abs(stop.column - start.column), math.atan2(abs(stop.y - start.y), abs(stop.x - start.x))
        if apart == 0:
            possible = (first, second) in neighbours or (second, first) in neighbours
        elif theta < least - 1e-9:
            possible = apart == 1 and (theta < 1e-9 or not {first, second} & lowest)
        else:
            possible = True
        if possible and (found := _strut(grid, first, second, theta, (heights[first], heights[second]), web_steel)):
            yield found


def _strut(
    grid: Grid, first: int, second: int, theta: float, heights: tuple[float, float], web_steel: WebSteel
) -> Candidate | None:
    """Its width is what its nodes offer, what keeps it clear of the next strut, and what clears the openings."""
    end, sites, (x, y) = grid.end, (grid.sites[first], grid.sites[second]), _axis(grid, first, second)
    bands = [site.plate.length if site.plate else 2 * grid.half_bands[site.column] for site in sites]
    offered = [
        aashto_stm.strut_face(lb=band, ha=height, theta=theta) for band, height in zip(bands, heights, strict=True)
    ]
    smeared = [width for width, site in zip(offered, sites, strict=True) if not site.plate]
    side_by_side = max(abs(x[-1] - x[0]), min(bands)) * math.sin(theta) if theta > 0.1 else math.inf
    width = min(
        min(smeared, default=max(offered)), max(side_by_side, min(heights)), 2 * float(clearance(end, x, y).min())
    )
    if width < NARROWEST * end.girder.depth or not _in_concrete(grid, first, second):
        return None
    thicknesses, strengths = end.width(x, y), end.fc(x, y)
    if theta < 1e-9:
        thicknesses = np.array([end.mean_width(at, y[0] - width / 2, y[0] + width / 2) for at in x[::10]]).repeat(10)[
            :41
        ]
        strengths = np.minimum(end.fc(x, y - 0.49 * width), end.fc(x, y + 0.49 * width))
    thinnest, thin = float(thicknesses.min()), np.flatnonzero(thicknesses < 2 * thicknesses.min())
    fc = float(strengths[thin].min())
    # One sample more each way covers a change of section that falls between two.
    between = SHARES[[max(thin[0] - 1, 0), min(thin[-1] + 1, len(SHARES) - 1)]]
    outside = np.delete(thicknesses, np.arange(thin[0], thin[-1] + 1))
    narrows = tuple((float(share), thinnest) for share in between) if len(outside) else ()
    member = Member("", "", float(outside.min()) if len(outside) else thinnest, fc, 0.0, width=width, narrows=narrows)
    boundary = theta < 1e-9 and abs(y[0] - grid.top) < HAIR
    limit = end.rules.strut_limit(Strut(fc, math.inf, theta, abs(y[-1] - y[0]), thinnest, boundary, web_steel))
    at_ends = np.minimum(offered, width)
    section = min(float(np.interp(between, [0, 1], at_ends).min()) * thinnest, float(at_ends.min()) * member.thickness)
    return Candidate(first, second, -1, limit.result.value * section, member)


def misalignment(grid: Grid, candidates: list[Candidate], centres: Floats, stress: Floats) -> Floats:
    """For each strut: 0 if it follows the field's principal compression, up to 1 if none acts along it."""
    from scipy.spatial import KDTree

    axes = np.array([_axis(grid, each.first, each.second) for each in candidates]).transpose(0, 2, 1)
    sx, sy, txy = np.moveaxis(stress[KDTree(centres).query(axes[:, 2:-2:3])[1]], -1, 0)
    angle = np.arctan2(*(axes[:, -1] - axes[:, 0]).T[::-1])[:, None]
    along = sx * np.cos(angle) ** 2 + sy * np.sin(angle) ** 2 + txy * np.sin(2 * angle)
    principal = (sx + sy) / 2 - np.hypot((sx - sy) / 2, txy)
    compressed = np.maximum(-principal, 0.0).sum(axis=1)
    share = np.maximum(-along, 0.0).sum(axis=1) / np.maximum(compressed, 1e-12)
    return np.asarray((1 - share) * [each.sign < 0 for each in candidates])
