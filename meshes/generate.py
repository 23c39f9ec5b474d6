"""The mesh of a girder: made by Gmsh from the girder file, or read from the user's own file."""

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.meshes.grid import Grid, plan_grid
from girderlab.meshes.mesh import Mesh, tidy
from girderlab.model.girder import Girder

GMSH_CURE = (
    "Run `pip install gmsh`; on Debian or Ubuntu also "
    "`apt install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1`"
)


def mesh_girder(girder: Girder, element_size_mm: float | None = None) -> Mesh:
    """Quadrilaterals whose edges follow the changes of width, the joints, the zones and the plates."""
    if girder.girder.mesh:
        from girderlab.meshes.importing import import_mesh

        mesh = import_mesh(girder)
        if element_size_mm is None and girder.analysis.element_size is None:
            return mesh
        return Mesh(mesh.nodes, mesh.cells, (*mesh.warnings, "The element size is ignored: the file gives a mesh."))
    grid = plan_grid(girder, girder.element_size if element_size_mm is None else element_size_mm)
    try:
        from girderlab.meshes.gmsh_blocks import mesh_blocks
    except (ImportError, OSError) as error:
        if grid.circles:
            cause = f"a round opening needs Gmsh, which cannot load ({error}). {GMSH_CURE}"
            raise girder.error("openings", cause) from None
        return _join(_plain_grid(grid), (f"Gmsh cannot load ({error}), so the equivalent grid is used. {GMSH_CURE}.",))
    # Unstructured meshing depends on the direction of the axes, so a girder is always meshed the same way round.
    flip = bool(grid.circles) and _signature(grid.mirrored()) < _signature(grid)
    corners = mesh_blocks((grid.mirrored() if flip else grid).rounded())
    if flip:
        corners[..., 0] = girder.length - corners[..., 0]
    corners[..., 0] = _snap(corners[..., 0], grid.x.ticks, 1e-5 * grid.size)
    corners[..., 1] = _snap(corners[..., 1], grid.y.ticks, 1e-5 * grid.size)
    return _join(corners)


def _signature(grid: Grid) -> list[float]:
    return np.concatenate([np.ravel(sorted(grid.circles)), grid.x.edges]).round(3).tolist()


def _plain_grid(grid: Grid) -> Floats:
    """The corners (m, 4, 2) of the elements that Gmsh's transfinite blocks would give."""
    i, j = np.nonzero(grid.solid.repeat(grid.x.counts, axis=0).repeat(grid.y.counts, axis=1))
    across, up = np.column_stack([i, i + 1, i + 1, i]), np.column_stack([j, j, j + 1, j + 1])
    return np.stack([grid.x.ticks.take(across), grid.y.ticks.take(up)], axis=-1)


def _snap(values: Floats, ticks: Floats, tolerance: float) -> Floats:
    """Remove Gmsh's round-off from the coordinates that lie on a grid line."""
    nearest = np.take(ticks, np.digitize(values, (ticks[:-1] + ticks[1:]) / 2))
    return np.where(np.abs(values - nearest) < tolerance, nearest, values)


def _join(corners: Floats, warnings: tuple[str, ...] = ()) -> Mesh:
    """Merge equal corners into nodes. Nodes and elements run column by column from the left end."""
    corners = corners[np.lexsort(corners.mean(axis=1).round(6).T[::-1])]
    points, cells = np.unique(corners[..., 0] + 1j * corners[..., 1], return_inverse=True)
    nodes = np.column_stack([points.real, points.imag])
    return Mesh(nodes, tidy(nodes, cells.reshape(-1, 4)), warnings)
