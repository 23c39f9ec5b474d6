"""Inclined cracks, measured as a laboratory would: by how much the girder grows in depth.

Once such a crack has formed in a slender span with no stirrups, the model can still find a tied arch above it.
Tested beams reach that arch only now and then, so it is not counted on: the crack's opening ends the analysis.
"""

import math

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.fem.elements.body import Body
from girderlab.fem.readings.shears import shear_at
from girderlab.fem.solver.state import State
from girderlab.meshes.embed import locate
from girderlab.model.concrete import STRONGEST_IN_TENSION

CRITICAL_OPENING = 0.1  # mm; docs/theory.md says how it was set
SLENDER = 2.5  # clear shear span over effective depth, beyond which no direct strut is relied on
CLEAR = 0.75  # depths: a crack this near a load or a stirrup is not critical
GAUGE = 0.1, 0.8  # of the depth: the heights between which growth is measured


def _effective_depth(body: Body, x: float) -> float:
    depth = body.girder.depth
    chords = [(line.y_at(x), line.area) for line in body.lines if line.role != "stirrup"]
    low = [(y, area) for y, area in chords if y < depth / 2] or [(0.0, 1.0)]
    return depth - sum(y * area for y, area in low) / sum(area for _, area in low)


def _least_shear(body: Body, effective_depth: float) -> float:
    """What a web carries however wide its flexural cracks: level I of Model Code 2010, 7.3.3.2."""
    lever, fc = 0.9 * effective_depth, min(body.girder.girder.concrete.fc, STRONGEST_IN_TENSION)
    return 180 / (1000 + 1.25 * lever) * math.sqrt(fc) * lever * body.girder.outline.web[0]


def _shear_spans(state: State, x: Floats, shear: Floats, moment: float, effective: float) -> tuple[Bools, Bools]:
    """Whether each section lies in a shear span, and whether that is slender, for a pattern's greatest moment."""
    depth, points = state.structure.body.girder.depth, state.point_loads
    plates = (max((load.length for load in points), default=0.0) + max(one.length for one in state.supports)) / 2
    to_load, to_support = (
        np.abs(x[:, None] - [plate.x for plate in group]).min(axis=1, initial=np.inf)
        for group in (points, state.supports)
    )
    clear = np.minimum(to_load, to_support) >= np.minimum(0.5 * depth, (to_load + to_support) / 3)
    slender = (moment > (SLENDER * effective + plates) * np.abs(shear)) & (to_load >= CLEAR * depth)
    return clear & (np.abs(shear) > 0.25 * np.abs(shear).max()), slender


def _without_stirrups(state: State, x: Floats) -> Bools:
    body, depth = state.structure.body, state.structure.body.girder.depth
    start, end, middle = body.segments.start, body.segments.end, depth * sum(GAUGE) / 2
    crossing = state.structure.steel.segments["present"] & ((start[:, 1] - middle) * (end[:, 1] - middle) <= 0)
    crossing &= np.abs(end[:, 1] - start[:, 1]) > 0.35 * np.abs(end[:, 0] - start[:, 0])
    return np.abs(x[:, None] - body.segment_middles[crossing, 0]).min(axis=1, initial=np.inf) > CLEAR * depth


class InclinedCracks:
    """Gauges across the web, all along the shear spans of the state's load pattern."""

    def __init__(self, state: State) -> None:
        structure = state.structure
        girder, mesh, present = structure.body.girder, structure.body.mesh, structure.concrete.present
        x = np.linspace(0, girder.length, 2 * round(8 * girder.length / girder.depth) + 1)[1:-1]
        reactions, fine = state.solver.unit_reactions(), np.linspace(0, girder.length, 4001)[1:]
        moment = np.abs(np.cumsum(shear_at(state, state.pattern, reactions, fine))) * fine[0]
        effective, shear = (
            _effective_depth(structure.body, fine[moment.argmax()]),
            shear_at(state, state.pattern, reactions, x),
        )
        sheared, slender = _shear_spans(state, x, shear, moment.max(), effective)
        top = mesh.corners[present, :, 1].max()
        hosts, weights = locate(mesh, np.concatenate([np.column_stack([x, 0 * x + share * top]) for share in GAUGE]))
        used = sheared & ((hosts >= 0) & present[hosts]).reshape(2, -1).all(axis=0)
        for hole in girder.openings:  # the chords beside a hole bend apart without any crack
            left, right = hole.x or np.array([-0.5, 0.5]) * (hole.diameter or 0) + (hole.centre or (0, 0))[0]
            used &= (x < left) | (x > right)
        self._x, self._least_shear = x[used], _least_shear(structure.body, effective)
        self._unit_shear = shear[used]
        self._fixed_shear = (
            shear_at(state, state.dead + state.held, state.reactions, self._x) - state.load * shear[used]
        )
        self._limited = (slender & _without_stirrups(state, x))[used] & (
            "critical-crack" not in girder.analysis.without
        )
        self._dofs = (structure.numbering.node[mesh.cells[hosts]] + 1).reshape(2, -1, 4)[:, used]
        self._weights = weights.reshape(2, -1, 4)[:, used] * np.array([-1.0, 1.0])[:, None, None]
        self._datum = state.u if state.datum is None else state.datum

    def openings(self, u: Floats) -> Floats:
        """The growth at each gauge since load was first applied."""
        return np.asarray(((u[self._dofs] - self._datum[self._dofs]) * self._weights).sum(axis=(0, 2)))

    def critical(self, u: Floats, load: float) -> float | None:
        """The x at which a crack that no stirrup crosses has passed the limit, if one has."""
        sheared = np.abs(self._fixed_shear + load * self._unit_shear) > self._least_shear
        opening = self.openings(u) * self._limited * sheared
        return float(self._x[opening.argmax()]) if opening.max(initial=0.0) > CRITICAL_OPENING else None
