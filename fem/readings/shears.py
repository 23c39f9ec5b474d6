"""Shear by statics, from the forces on the nodes and the reactions."""

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.fem.solver.state import State


def shear_at(state: State, forces: Floats, reactions: ArrayLike, x: ArrayLike) -> Floats:
    """The upward force to the left of each x. A node's force is spread over an element's length, as it came."""
    mesh, x = state.structure.body.mesh, np.asarray(x, float)
    order = np.argsort(mesh.nodes[:, 0])
    places, upward = mesh.nodes[order, 0], forces[state.structure.numbering.node[order] + 1]
    size = float(np.sqrt(np.median(mesh.areas)))
    force, moment = (np.concatenate([[0.0], np.cumsum(one)]) for one in (upward, upward * places))

    def moment_at(section: Floats) -> Floats:
        left = np.searchsorted(places, section)
        return np.asarray(force[left] * section - moment[left])

    passed = x[..., None] > np.array([support.x for support in state.supports])
    return np.asarray((moment_at(x + size / 2) - moment_at(x - size / 2)) / size + passed @ np.asarray(reactions))
