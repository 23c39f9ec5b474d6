"""Everything that calls Gmsh. Importing this module loads its library, and raises OSError where that fails."""

import ctypes
import math
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import gmsh
import numpy as np

from girderlab.base.arrays import Floats
from girderlab.meshes.grid import Grid

TRIANGLE, QUADRANGLE = 2, 3  # Gmsh's element types
CIRCLE_SIDES = 16  # the fewest element edges around a round opening
LEAST_TURN = math.radians(15)  # of a quadrilateral's outline at each corner
OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "Mesh.Algorithm": 5,  # Delaunay: in patches this small, its worst elements are better than the frontal ones
    "Mesh.RecombinationAlgorithm": 1,  # Blossom, which keeps the number of nodes on each curve
    "Mesh.RecombineAll": 1,
    "Mesh.ElementOrder": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMin": 0,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.Smoothing": 5,
}
_lock = threading.Lock()  # Gmsh's state is global


def mesh_blocks(grid: Grid) -> Floats:
    """The corners (m, 4, 2) of the elements: transfinite in plain blocks, recombined around round openings."""
    with _lock, gmsh_session(OPTIONS | {"Mesh.MeshSizeMax": 2 * grid.size}):
        parts = []
        for build, wanted in ((_add_plain_blocks, grid.solid & ~grid.near_circle), (_add_patches, grid.near_circle)):
            if wanted.any():
                with _model():
                    build(grid, np.argwhere(wanted).tolist())
                    parts.append(_generate())
        return np.concatenate(parts)


@contextmanager
def gmsh_session(options: dict[str, float]) -> Iterator[None]:
    """Gmsh with these options. A session that the caller's own script has open is left as it was found."""
    own = not gmsh.isInitialized()
    if own:
        with _signals_kept():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
    before, model = {name: gmsh.option.getNumber(name) for name in options}, gmsh.model.getCurrent()
    try:
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        yield
    finally:
        if own:
            with _signals_kept():
                gmsh.finalize()
        else:
            gmsh.model.setCurrent(model)
            for name, value in before.items():
                gmsh.option.setNumber(name, value)


@contextmanager
def _signals_kept() -> Iterator[None]:
    """Gmsh resets signal handlers, after which a broken pipe or socket would end the process without a word.

    The `signal` module cannot see that, nor set a handler off the main thread; Python's C API does both.
    """
    read = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    write = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(("PyOS_setsig", ctypes.pythonapi))
    before = {number: read(number) for number in signal.valid_signals()}
    try:
        yield
    finally:
        for number, handler in before.items():
            if read(number) != handler:
                write(number, handler)


@contextmanager
def _model() -> Iterator[None]:
    gmsh.model.add("girderlab")
    try:
        yield
    finally:
        gmsh.model.remove()


def _add_plain_blocks(grid: Grid, blocks: list[list[int]]) -> None:
    geo = gmsh.model.geo

    @cache
    def point(i: int, j: int) -> int:
        return geo.addPoint(grid.x.edges[i], grid.y.edges[j], 0)

    @cache
    def side(i: int, j: int, level: bool) -> int:
        line = geo.addLine(point(i, j), point(i + 1, j) if level else point(i, j + 1))
        geo.mesh.setTransfiniteCurve(line, int(grid.x.counts[i] if level else grid.y.counts[j]) + 1)
        return line

    for i, j in blocks:
        loop = geo.addCurveLoop([side(i, j, True), side(i + 1, j, False), -side(i, j + 1, True), -side(i, j, False)])
        geo.mesh.setTransfiniteSurface(geo.addPlaneSurface([loop]))
    geo.synchronize()


def _add_patches(grid: Grid, blocks: list[list[int]]) -> None:
    occ, x, y = gmsh.model.occ, grid.x.edges, grid.y.edges
    plates = [(2, occ.addRectangle(x[i], y[j], 0, x[i + 1] - x[i], y[j + 1] - y[j])) for i, j in blocks]
    pierced, _ = occ.cut(plates, [(2, occ.addDisk(cx, cy, 0, radius, radius)) for cx, cy, radius in grid.circles])
    if len(pierced) > 1:
        occ.fragment(pierced[:1], pierced[1:])
    occ.synchronize()
    for _, curve in gmsh.model.getEntities(1):
        gmsh.model.mesh.setTransfiniteCurve(curve, _edges_along(grid, curve) + 1)


def _edges_along(grid: Grid, curve: int) -> int:
    """A block's whole side has as many edges as the grid has there, so that the patch fits its neighbours."""
    length = gmsh.model.occ.getMass(1, curve)
    (start,), (end,) = gmsh.model.getParametrizationBounds(1, curve)
    if gmsh.model.getType(1, curve) != "Line":
        return max(round(length / grid.size), math.ceil(CIRCLE_SIDES * (end - start) / math.tau - 1e-6), 1)
    ends = np.reshape(gmsh.model.getValue(1, curve, [start, end]), (2, 3))
    axis = int(np.abs(ends[1] - ends[0]).argmax())
    ticks = (grid.x, grid.y)[axis].ticks
    first, last = np.interp(ends[:, axis], ticks, np.arange(len(ticks)))
    return max(1, round(abs(last - first)))


def _generate() -> Floats:
    gmsh.model.mesh.generate(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 2))
    points[tags] = coordinates.reshape(-1, 3)[:, :2]
    quadrangles = np.reshape(gmsh.model.mesh.getElementsByType(QUADRANGLE)[1], (-1, 4))
    triangles = np.reshape(gmsh.model.mesh.getElementsByType(TRIANGLE)[1], (-1, 3))
    return np.concatenate(
        [_split_flat(points[quadrangles.astype(int)]), points[triangles[:, [0, 1, 2, 2]].astype(int)]]
    )


def _split_flat(corners: Floats) -> Floats:
    """Recombination can leave a quadrilateral with a nearly straight corner. Two triangles serve better there."""
    sides = (np.roll(corners, -1, axis=1) - corners) @ np.array([1, 1j])
    turns = np.abs(np.angle(sides / np.roll(sides, 1, axis=1)))
    flat = turns.min(axis=1) < LEAST_TURN
    order = (turns[flat].argmin(axis=1)[:, None] + np.arange(4)) % 4
    turned = np.take_along_axis(corners[flat], order[..., None], axis=1)
    return np.concatenate([corners[~flat], turned[:, [0, 1, 2, 2]], turned[:, [3, 0, 2, 2]]])
