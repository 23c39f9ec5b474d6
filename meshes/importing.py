"""Reading the user's own mesh of the elevation, and checking that it is a mesh of this girder."""

import numpy as np

from girderlab.base import limits
from girderlab.base.arrays import Floats, Ints
from girderlab.base.errors import InputError, Problem
from girderlab.base.units import FOOT, INCH, Units
from girderlab.meshes.embed import length_outside
from girderlab.meshes.gmsh_process import Surface
from girderlab.meshes.mesh import Mesh, tidy
from girderlab.meshes.msh_files import MeshFault, read_surface
from girderlab.meshes.seams import open_seams
from girderlab.model.girder import Girder
from girderlab.model.layout import is_concrete
from girderlab.model.reinforcement import steel_lines

KEY = "girder.mesh"
LENGTH_UNITS = {"millimetres": 1.0, "centimetres": 10.0, "metres": 1000.0, "inches": INCH, "feet": FOOT}
SAME_NODE = 1e-3  # mm


def import_mesh(girder: Girder) -> Mesh:
    """The mesh that `girder.mesh` names: Gmsh MSH 2.2 or 4.1, text or binary, in the girder file's length unit."""
    path = girder.mesh_path
    assert path is not None
    warnings: list[str] = []
    try:
        source = read_surface(path)
        _check_kinds(source, warnings)
        nodes, cells = _plane_nodes(source.points, source.cells, girder)
        nodes, cells = _fuse(nodes, cells, warnings)
        _, first = np.unique(np.sort(cells, axis=1), axis=0, return_index=True)  # MSH 2.2 repeats a cell for each group
        cells, numbers = cells[np.sort(first)], source.numbers[np.sort(first)]
        mesh = Mesh(nodes, tidy(nodes, cells))
        _check_shapes(mesh, numbers, girder.unit_system)
        _check_joined(mesh, girder.unit_system)
        _check_fit(mesh, numbers, girder, warnings)
    except MeshFault as fault:
        raise girder.error(KEY, f"{path.name} {fault}") from None
    mesh = Mesh(mesh.nodes, mesh.cells, tuple(f"{path.name}: {warning}" for warning in warnings))
    _check_steel(mesh, girder)
    return mesh


def _check_kinds(source: Surface, warnings: list[str]) -> None:
    if source.has_solids:
        raise MeshFault("has solid elements. Give a 2D mesh of the elevation")
    if not (count := len(source.cells)):
        raise MeshFault("has no surface elements. Mesh it in 2D; if it has physical groups, put the surface in one")
    if count > limits.ELEMENTS:
        raise MeshFault(f"has {count:,} elements; the limit is {limits.ELEMENTS:,}")
    if source.higher_order:
        warnings.append(f"{source.higher_order:,} elements of higher order are reduced to their corner nodes.")


def _plane_nodes(points: Floats, cells: Ints, girder: Girder) -> tuple[Floats, Ints]:
    """The nodes that are used, in mm, once they are seen to span the girder."""
    units = girder.unit_system
    if cells.min() < 0 or cells.max() >= len(points) or not np.isfinite(points).all():
        raise MeshFault("is damaged: an element has a node that is missing. Export it again")
    used, cells = np.unique(cells, return_inverse=True)
    points = points[used]
    extent = np.ptp(points, axis=0)
    if extent[2] > 1e-6 * extent.max():
        raise MeshFault("does not lie in the x-y plane. Draw it with x along the girder and y up")
    nodes = points[:, :2] * units.size("length")
    low, high = nodes.min(axis=0), nodes.max(axis=0)
    if max(np.abs(low).max(), np.abs(high - [girder.length, girder.depth]).max()) > limits.TOLERANCE:
        x0, y0, x1, y1, length, depth = (
            f"{units.out(value, 'length'):g}" for value in (*low, *high, girder.length, girder.depth)
        )
        likely = [name for name, size in LENGTH_UNITS.items() if abs(extent[0] * size / girder.length - 1) < 0.02]
        cure = "Mesh the whole elevation, deck included, with the origin at the left end of the soffit"
        if likely and LENGTH_UNITS[likely[0]] != units.size("length"):
            factor = LENGTH_UNITS[likely[0]] / units.size("length")
            cure = f"It seems to be in {likely[0]}: export it with Mesh.ScalingFactor = {factor:.10g}"
        raise MeshFault(
            f"runs from ({x0}, {y0}) to ({x1}, {y1}), but the girder from (0, 0) to ({length}, {depth}) "
            f"{units.label('length')}. {cure}"
        )
    return nodes, cells.reshape(-1, 4)


def _fuse(nodes: Floats, cells: Ints, warnings: list[str]) -> tuple[Floats, Ints]:
    """Join surfaces that were meshed side by side, each with its own nodes."""
    from scipy.spatial import KDTree

    _, group = _components(KDTree(nodes).query_pairs(SAME_NODE, output_type="ndarray"), len(nodes))
    _, first = np.unique(group, return_index=True)
    if len(first) < len(nodes):
        warnings.append(f"{len(nodes) - len(first):,} nodes that lie on others are merged with them.")
    cells = group[cells]
    # A triangle that was saved as a quadrilateral may repeat any of its nodes.
    repeated = cells == np.roll(cells, -1, axis=1)
    start = np.where(repeated.any(axis=1), repeated.argmax(axis=1) + 2, 0)
    return nodes[first], np.take_along_axis(cells, (start[:, None] + np.arange(4)) % 4, axis=1)


def _components(pairs: Ints, count: int) -> tuple[int, Ints]:
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    return connected_components(coo_matrix((np.ones(len(pairs)), tuple(pairs.T)), (count, count)), directed=False)


def _near(point: Floats, units: Units) -> str:
    return f"near x = {units.show(point[0], 'length')}, y = {units.show(point[1], 'length')}"


def _check_shapes(mesh: Mesh, numbers: Ints, units: Units) -> None:
    sides = np.roll(mesh.corners, -1, axis=1) - mesh.corners
    before = np.roll(sides, 1, axis=1)
    turns = before[..., 0] * sides[..., 1] - before[..., 1] * sides[..., 0]
    least = 1e-9 * (sides**2).sum(axis=(1, 2))
    bad = np.flatnonzero((turns.min(axis=1) < -least) | (mesh.areas <= least))
    if len(bad):
        others = f" ({len(bad) - 1} more are like it)" if len(bad) > 1 else ""
        raise MeshFault(
            f"has a bad element: number {numbers[bad[0]]}, {_near(mesh.centres[bad[0]], units)}, "
            f"is a bow-tie, concave or flat{others}. Correct the order of its nodes, or mesh it again"
        )


def _check_joined(mesh: Mesh, units: Units) -> None:
    """Refuse overlaps, loose pieces, and seams along which the nodes of the two sides do not match."""
    if len(faults := open_seams(mesh)):
        raise MeshFault(
            f"has elements that overlap, or touch without sharing nodes, {_near(faults[0], units)}. "
            "In Gmsh, join the surfaces with Coherence or BooleanFragments before meshing"
        )
    if (pieces := _components(mesh.edges[0], len(mesh.nodes))[0]) > 1:
        raise MeshFault(f"is in {pieces} separate pieces")


def _check_fit(mesh: Mesh, numbers: Ints, girder: Girder, warnings: list[str]) -> None:
    stray = np.flatnonzero(~is_concrete(girder, *mesh.centres.T))
    if len(stray):
        place = _near(mesh.centres[stray[0]], girder.unit_system)
        raise MeshFault(f"fills an opening or dap of the girder file: element {numbers[stray[0]]}, {place}")
    heights, joint = mesh.corners[..., 1], girder.outline.height
    across = (heights.min(axis=1) < joint - limits.TOLERANCE) & (heights.max(axis=1) > joint + limits.TOLERANCE)
    if across.any():
        warnings.append(f"{across.sum():,} elements cross the deck joint; each is taken as all girder or all deck.")
    if triangles := int((mesh.cells[:, 2] == mesh.cells[:, 3]).sum()):
        warnings.append(f"{triangles:,} triangles are analysed as collapsed quadrilaterals, which are stiffer.")


def _check_steel(mesh: Mesh, girder: Girder) -> None:
    """The user's mesh may have holes of which the girder file knows nothing."""
    outside: dict[str, float] = {}
    for line in steel_lines(girder):
        outside[line.key] = max(outside.get(line.key, 0.0), length_outside(mesh, line.path))
    problems = [
        Problem(key, f"{girder.unit_system.show(length, 'length')} of it lies outside the mesh. Move or shorten it")
        for key, length in outside.items()
        if length > limits.TOLERANCE
    ]
    if problems:
        raise InputError(problems, girder.file)
