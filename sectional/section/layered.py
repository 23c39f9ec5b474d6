"""Plane-section analysis of layered sections, some of whose concrete was cast after the rest was loaded.

Tension is positive. Each section is turned so that its moment stretches the lowest fibre; a plane of strain is
`origin − curvature·y`, counted from the unstressed precast concrete.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes import strand
from girderlab.codes.customary import root_psi
from girderlab.sectional.section.layers import Elastic, Layers, Steel, decompression_strain
from girderlab.sectional.section.search import bisect, pick

CRUSHING_STRAIN = 0.003  # ACI 318-19, 22.2.2.1
RUPTURE_MODULUS = 7.5  # times √f'c in psi: ACI 318-19, 19.2.3.1


@dataclass(frozen=True, eq=False)
class Fibres:
    """Sections ready to be bent. `offset` is what a fibre's own strain exceeds the plane's by."""

    y: Floats
    area: Floats
    fc: Floats
    modulus: Floats
    offset: Floats
    steel: Steel
    steel_offset: Floats
    least_curvature: Floats  # below that at casting, the later parts would bend backwards
    curves: dict[str, Floats]  # each line's constants for the power formula

    @property
    def depth(self) -> Floats:
        return np.ptp(self.y, axis=1)

    @property
    def cracking_strain(self) -> Floats:
        return RUPTURE_MODULUS * root_psi(self.fc) / self.modulus


@dataclass(frozen=True, eq=False)
class State:
    """A plane of strain in each section, and the forces that go with it."""

    origin: Floats
    curvature: Floats
    axial: Floats
    moment: Floats
    steel_stress: Floats


Law = Callable[[Fibres, Floats], Floats]


def cracked(fibres: Fibres, strain: Floats) -> Floats:
    """A parabola that starts at the elastic modulus and stays at fc once it is there; no tension."""
    ratio = np.clip(-strain * fibres.modulus / (2 * fibres.fc), 0.0, 1.0)
    return fibres.fc * ratio * (ratio - 2)


def uncracked(fibres: Fibres, strain: Floats) -> Floats:
    """The same parabola, and elastic tension."""
    return cracked(fibres, strain) + fibres.modulus * np.maximum(strain, 0.0)


def strained(fibres: Fibres, origin: Floats, curvature: Floats, law: Law = cracked) -> State:
    """The forces that a plane of strain causes. Bars are elastic-plastic; no steel passes what bond can hold."""
    steel = fibres.steel
    concrete = fibres.area * law(fibres, origin[:, None] - curvature[:, None] * fibres.y + fibres.offset)
    strain = origin[:, None] - curvature[:, None] * steel.y + fibres.steel_offset
    stress = np.where(steel.is_strand, strand.power_formula(strain, **fibres.curves), strain * steel.each("modulus"))
    stress = np.clip(stress, -steel.available, steel.available)
    forces = steel.area * stress
    moment = -(concrete * fibres.y).sum(axis=1) - (forces * steel.y).sum(axis=1)
    return State(origin, curvature, concrete.sum(axis=1) + forces.sum(axis=1), moment, stress)


def at_curvature(fibres: Fibres, curvature: Floats, law: Law = cracked) -> State:
    """The state without axial force at a given curvature."""
    reach = np.abs(curvature) * fibres.depth + 2 * CRUSHING_STRAIN
    origin = bisect(lambda trial: strained(fibres, trial, curvature, law).axial > 0, -reach, reach, 26)
    return strained(fibres, origin, curvature, law)


def _at_limit(fibres: Fibres, y: Floats, room: Floats, counted: Bools, side: int, law: Law = cracked) -> State:
    """The state without axial force in which the first of the `counted` fibres reaches its limit.

    `room` is each one's limit less its offset, and `side` is 1 for a limit in tension and -1 for one in compression.
    """
    room = np.where(counted, room, side * 10.0)

    def state(logarithm: Floats) -> State:
        curvature = np.exp(logarithm) / fibres.depth
        origin = side * (side * (room + curvature[:, None] * y)).min(axis=1, initial=10.0)
        return strained(fibres, origin, curvature, law)

    low = np.log(np.maximum(fibres.least_curvature * fibres.depth, 1e-6))
    return state(bisect(lambda trial: side * state(trial).axial < 0, low, 0 * low, 24))


def at_tension(fibres: Fibres, strain: Floats, law: Law = uncracked) -> State:
    """When the concrete first reaches a tensile strain."""
    return _at_limit(fibres, fibres.y, strain - fibres.offset, fibres.area > 0, 1, law)


def at_yield(fibres: Fibres) -> State:
    """When the first bar yields in tension, or the first strand reaches 1 %."""
    steel = fibres.steel
    limit = np.where(steel.is_strand, strand.YIELD_STRAIN, steel.each("fy") / steel.each("modulus"))
    return _at_limit(fibres, steel.y, limit - fibres.steel_offset, steel.area > 0, 1)


def at_ultimate(fibres: Fibres) -> tuple[State, Bools]:
    """When the concrete crushes or the steel breaks, and whether it is the steel."""
    steel = fibres.steel
    crushed = _at_limit(fibres, fibres.y, -CRUSHING_STRAIN - fibres.offset, fibres.area > 0, -1)
    broken = _at_limit(fibres, steel.y, steel.each("rupture_strain") - fibres.steel_offset, steel.area > 0, 1)
    first = broken.curvature < crushed.curvature
    origin = np.where(first, broken.origin, crushed.origin)
    return strained(fibres, origin, np.minimum(broken.curvature, crushed.curvature)), first


def whole_fibres(layers: Layers, bending: Floats, self_weight: Floats) -> Fibres:
    """The sections as if cast in one piece. `bending` is -1 where they hog; `self_weight` is a sagging moment."""
    steel = layers.steel
    constants = [strand.power_constants(modulus=line.modulus, fpy=line.fy, fpu=line.fu) for line in steel.lines]
    return Fibres(
        y=bending[:, None] * layers.y,
        area=layers.area * layers.solid,
        fc=layers.fc,
        modulus=layers.modulus,
        offset=np.zeros(layers.y.shape),
        steel=replace(steel, y=bending[:, None] * steel.y),
        steel_offset=decompression_strain(layers, self_weight),
        least_curvature=0 * bending,
        curves={name: np.array([line[name] for line in constants]) for name in ("A", "B", "C", "D", "fpu")},
    )


@dataclass(frozen=True, eq=False)
class Staged:
    """Sections whose later parts were cast, free of stress, on a precast part that was already bent."""

    precast: Fibres
    whole: Fibres
    at_casting: State
    cracked: Bools  # whether the precast part had cracked by then


def staged(fibres: Fibres, layers: Layers, moment: Floats) -> Staged:
    """Bend the precast part by `moment`, and then add the rest."""
    steel = fibres.steel
    beside = np.abs(layers.y[:, None, :] - layers.steel.y[:, :, None]).argmin(axis=2)
    early = np.take_along_axis(layers.precast, beside, axis=1) & np.array([not line.part for line in steel.lines], bool)
    precast = replace(fibres, area=fibres.area * layers.precast, steel=replace(steel, area=steel.area * early))
    origin, curvature = np.multiply(_elastic_plane(precast, moment), layers.precast.any(axis=1))
    strain = origin[:, None] - curvature[:, None] * fibres.y
    split = ((strain > fibres.cracking_strain) & (precast.area > 0)).any(axis=1) & ~layers.precast.all(axis=1)
    if split.any():
        rows = np.flatnonzero(split)
        state = _at_moment(pick(precast, rows), moment[rows])
        origin[rows], curvature[rows] = state.origin, state.curvature
    whole = replace(
        fibres,
        least_curvature=curvature * ~layers.precast.all(axis=1),
        offset=(curvature[:, None] * fibres.y - origin[:, None]) * ~layers.precast,
        steel_offset=fibres.steel_offset + (curvature[:, None] * steel.y - origin[:, None]) * ~early,
    )
    return Staged(precast, whole, strained(precast, origin, curvature), np.asarray(split))


def _elastic_plane(fibres: Fibres, moment: Floats) -> tuple[Floats, Floats]:
    steel = fibres.steel
    stiffness = steel.area * steel.each("modulus")
    section = Elastic.of(np.hstack([fibres.area * fibres.modulus, stiffness]), np.hstack([fibres.y, steel.y]))
    y = np.array([[0.0, 1.0]])
    strain = section.strain(y, moment) + section.prestrain(y, stiffness * fibres.steel_offset, steel.y)
    return strain[:, 0].copy(), strain[:, 0] - strain[:, 1]


def _at_moment(fibres: Fibres, moment: Floats) -> State:
    reach = 10 * CRUSHING_STRAIN / fibres.depth
    return at_curvature(fibres, bisect(lambda trial: at_curvature(fibres, trial).moment > moment, -reach, reach, 16))
