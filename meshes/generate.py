"""The mesh of a girder: a grid with Gmsh's patches around round openings, or the user's own file."""

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.meshes.gmsh_process import CURE, GmshFailed, NoGmsh
from girderlab.meshes.grid import Grid, plan_grid
from girderlab.meshes.mesh import Mesh, tidy
from girderlab.meshes.patches import mesh_patches
from girderlab.meshes.seams import open_seams
from girderlab.model.girder import Girder


def mesh_girder(girder: Girder, element_size_mm: float | None = None) -> Mesh:
    """Quadrilaterals whose edges follow the changes of width, the joints, the zones and the plates."""
    if girder.girder.mesh:
        from girderlab.meshes.importing import import_mesh

        mesh = import_mesh(girder)
        if element_size_mm is None and girder.analysis.element_size is None:
            return mesh
        return Mesh(mesh.nodes, mesh.cells, (*mesh.warnings, "The element size is ignored: the file gives a mesh."))
    grid = plan_grid(girder, girder.element_size if element_size_mm is None else element_size_mm)
    if not grid.circles:
        return _join(_plain_blocks(grid))
    try:
        mesh = _join(np.concatenate([_plain_blocks(grid), mesh_patches(grid)]))
    except NoGmsh as error:
        raise girder.error("openings", f"a round opening needs Gmsh, which cannot load ({error}). {CURE}") from None
    except GmshFailed as error:
        raise girder.error("openings", f"Gmsh could not mesh around them ({error}). Try another element size") from None
    if len(seams := open_seams(mesh)):
        cause = f"Gmsh's elements do not join the grid near x = {girder.show(seams[0, 0])}. Try another element size"
        raise girder.error("openings", cause)
    return mesh


def _plain_blocks(grid: Grid) -> Floats:
    """The corners (m, 4, 2) of the elements of every block that no round opening comes near."""
    i, j = np.nonzero((grid.solid & ~grid.near_circle).repeat(grid.x.counts, axis=0).repeat(grid.y.counts, axis=1))
    across, up = np.column_stack([i, i + 1, i + 1, i]), np.column_stack([j, j, j + 1, j + 1])
    return np.stack([grid.x.ticks.take(across), grid.y.ticks.take(up)], axis=-1)


def _join(corners: Floats) -> Mesh:
    """Merge equal corners into nodes. Nodes and elements run column by column from the left end."""
    corners = corners[np.lexsort(corners.mean(axis=1).round(6).T[::-1])]
    points, cells = np.unique(corners[..., 0] + 1j * corners[..., 1], return_inverse=True)
    nodes = np.column_stack([points.real, points.imag])
    return Mesh(nodes, tidy(nodes, cells.reshape(-1, 4)))
