"""The unstructured patches around round openings, which Gmsh meshes."""

import json
import math
from functools import lru_cache

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.meshes.gmsh_process import Surface, ask_gmsh
from girderlab.meshes.grid import Grid

LEAST_TURN = math.radians(15)  # of a quadrilateral's outline at each corner


def mesh_patches(grid: Grid) -> Floats:
    """The corners (m, 4, 2) of the elements in the blocks that are `near_circle`."""
    # Unstructured meshing depends on the direction of the axes, so a girder is always meshed the same way round.
    flip = _signature(grid.mirrored()) < _signature(grid)
    turned = (grid.mirrored() if flip else grid).rounded()
    x, y = turned.x.edges, turned.y.edges
    request = {
        "rectangles": [(x[i], y[j], x[i + 1] - x[i], y[j + 1] - y[j]) for i, j in np.argwhere(turned.near_circle)],
        "circles": turned.circles,
        "ticks": [turned.x.ticks.tolist(), turned.y.ticks.tolist()],
        "size": grid.size,
    }
    surface = _meshed(json.dumps(request))
    corners, triangle = surface.points[surface.cells, :2], surface.cells[:, 2] == surface.cells[:, 3]
    corners = np.concatenate([_split_flat(corners[~triangle]), corners[triangle]])
    if flip:
        corners[..., 0] = grid.x.edges[-1] - corners[..., 0]
    for axis, ticks in enumerate((grid.x.ticks, grid.y.ticks)):
        corners[..., axis] = _snap(corners[..., axis], ticks, 1e-5 * grid.size)
    return corners


@lru_cache(maxsize=8)
def _meshed(request: str) -> Surface:
    """Most cases of a sweep have the same patches."""
    return ask_gmsh(json.loads(request))


def _signature(grid: Grid) -> list[float]:
    return np.concatenate([np.ravel(sorted(grid.circles)), grid.x.edges]).round(3).tolist()


def _snap(values: Floats, ticks: Floats, tolerance: float) -> Floats:
    """Remove Gmsh's round-off from the coordinates that lie on a grid line."""
    nearest = np.take(ticks, np.digitize(values, (ticks[:-1] + ticks[1:]) / 2))
    return np.where(np.abs(values - nearest) < tolerance, nearest, values)


def _split_flat(corners: Floats) -> Floats:
    """Recombination can leave a quadrilateral with a nearly straight corner. Two triangles serve better there."""
    sides = (np.roll(corners, -1, axis=1) - corners) @ np.array([1, 1j])
    turns = np.abs(np.angle(sides / np.roll(sides, 1, axis=1)))
    flat = turns.min(axis=1) < LEAST_TURN
    order = (turns[flat].argmin(axis=1)[:, None] + np.arange(4)) % 4
    turned = np.take_along_axis(corners[flat], order[..., None], axis=1)
    return np.concatenate([corners[~flat], turned[:, [0, 1, 2, 2]], turned[:, [3, 0, 2, 2]]])
