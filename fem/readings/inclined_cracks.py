"""Inclined cracks, measured as a laboratory would: by how much the girder grows in depth."""

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.fem.readings.shears import shear_at
from girderlab.fem.solver.state import State
from girderlab.meshes.embed import locate

GAUGE = 0.1, 0.8  # of the depth: the heights between which growth is measured


def _in_shear_span(state: State, x: Floats) -> Bools:
    """Whether each section carries a good part of the pattern's shear, clear of the plates."""
    shear = np.abs(shear_at(state, state.pattern, state.solver.unit_reactions(), x))
    to_load, to_support = (
        np.abs(x[:, None] - [plate.x for plate in group]).min(axis=1, initial=np.inf)
        for group in (state.point_loads, state.supports)
    )
    clear = np.minimum(0.5 * state.structure.body.girder.depth, (to_load + to_support) / 3)
    return (np.minimum(to_load, to_support) >= clear) & (shear > 0.25 * shear.max())


class InclinedCracks:
    """Gauges across the web, all along the shear spans of the state's load pattern."""

    def __init__(self, state: State) -> None:
        structure = state.structure
        girder, mesh, present = structure.body.girder, structure.body.mesh, structure.concrete.present
        x = np.linspace(0, girder.length, 2 * round(8 * girder.length / girder.depth) + 1)[1:-1]
        top = mesh.corners[present, :, 1].max()
        hosts, weights = locate(mesh, np.concatenate([np.column_stack([x, 0 * x + share * top]) for share in GAUGE]))
        used = _in_shear_span(state, x) & ((hosts >= 0) & present[hosts]).reshape(2, -1).all(axis=0)
        for hole in girder.openings:  # the chords beside a hole bend apart without any crack
            left, right = hole.x or np.array([-0.5, 0.5]) * (hole.diameter or 0) + (hole.centre or (0, 0))[0]
            used &= (x < left) | (x > right)
        self._dofs = (structure.numbering.node[mesh.cells[hosts]] + 1).reshape(2, -1, 4)[:, used]
        self._weights = weights.reshape(2, -1, 4)[:, used] * np.array([-1.0, 1.0])[:, None, None]
        self._datum = state.u if state.datum is None else state.datum

    def openings(self, u: Floats) -> Floats:
        """The growth at each gauge since load was first applied."""
        return np.asarray(((u[self._dofs] - self._datum[self._dofs]) * self._weights).sum(axis=(0, 2)))
