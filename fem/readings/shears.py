"""Shear and moment by statics, from the forces on the nodes and the reactions."""

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.fem.solver.state import State


def _moment(places: Floats, upward: Floats, x: Floats) -> Floats:
    """About each x, of the forces to its left."""
    order = np.argsort(places)
    force, moment = (np.concatenate([[0.0], np.cumsum(one[order])]) for one in (upward, upward * places))
    left = np.searchsorted(places[order], x)
    return np.asarray(force[left] * x - moment[left])


def _on_nodes(state: State, forces: Floats) -> tuple[Floats, Floats]:
    return state.structure.body.mesh.nodes[:, 0], forces[state.structure.numbering.node + 1]


def moment_at(state: State, forces: Floats, reactions: ArrayLike, x: Floats) -> Floats:
    """The sagging moment at each x."""
    supports = np.array([support.x for support in state.supports])
    return _moment(*_on_nodes(state, forces), x) + _moment(supports, np.asarray(reactions), x)


def shear_at(state: State, forces: Floats, reactions: ArrayLike, x: ArrayLike) -> Floats:
    """The upward force to the left of each x. A node's force is spread over an element's length, as it came."""
    size, x = state.structure.body.mesh.typical_size, np.asarray(x, float)
    behind, ahead = _moment(*_on_nodes(state, forces), np.array([x - size / 2, x + size / 2]))
    passed = x[..., None] > np.array([support.x for support in state.supports])
    return np.asarray((ahead - behind) / size + passed @ np.asarray(reactions))
