"""Finding where the elements of a mesh are not joined as they should be."""

import numpy as np

from girderlab.base import limits
from girderlab.base.arrays import Floats
from girderlab.meshes.embed import locate
from girderlab.meshes.mesh import Mesh


def open_seams(mesh: Mesh) -> Floats:
    """Points (k, 2) at which elements overlap, or touch without sharing nodes."""
    edges, shared = mesh.edges
    start, end = mesh.cells.ravel(), np.roll(mesh.cells, -1, axis=1).ravel()
    free = np.isin(
        np.minimum(start, end) * len(mesh.nodes) + np.maximum(start, end), edges[shared == 1] @ [len(mesh.nodes), 1]
    )
    first, second = mesh.nodes[start[free]], mesh.nodes[end[free]]
    outward = (second - first)[:, ::-1] * [1, -1] / np.hypot(*(second - first).T)[:, None]
    beyond = (first + second) / 2 + 3 * limits.TOLERANCE * outward
    return np.concatenate([beyond[locate(mesh, beyond)[0] >= 0], mesh.nodes[edges[shared > 2]].mean(axis=1)])
