"""The default concrete: the modified compression field theory, with crack bands. docs/theory.md gives the sources."""

from functools import partial

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.fem.algebra.threads import Pair
from girderlab.fem.elements.body import Body
from girderlab.fem.kernels import concrete as kernels
from girderlab.fem.kernels import weakening
from girderlab.fem.kernels.concrete_curves import CONSTANTS, MATERIAL
from girderlab.fem.law import ConcreteLaw
from girderlab.fem.materials.mechanisms import OTHER_NAMES
from girderlab.fem.materials.smearing import neighbourhoods, steel_families
from girderlab.model.concrete import STRONGEST_IN_TENSION, Concrete

THREADED_ELEMENTS = 8000


def fracture_energy(fc: Floats, aggregate: Floats) -> Floats:
    """N/mm, by Model Code 1990, 2.1.3.3.2."""
    base = np.interp(aggregate, [8, 16, 32], [0.025, 0.030, 0.058])
    return np.asarray(base * (np.minimum(fc, STRONGEST_IN_TENSION) / 10) ** 0.7)


def interlocking(concrete: Concrete) -> float:
    """The size of the stones that stand out of a crack. Strong concrete cracks through them (EN 1992-1-1:2023)."""
    return concrete.aggregate * min(60 / concrete.fc, 1.0) ** 2


class CrackedConcrete(ConcreteLaw):
    """Smeared cracks that rotate with the principal strains."""

    def __init__(self, body: Body) -> None:
        super().__init__(body)
        count, self._without = len(body.part), body.girder.analysis.without
        self.critical_crack = all(OTHER_NAMES.get(name, name) != "critical-crack" for name in self._without)
        self.materials = materials = np.zeros(count, MATERIAL)
        self.points = np.zeros(count, kernels.POINTS)
        self._damaged, self._nonlinear = np.zeros(count, bool), np.zeros(count, bool)
        self._stress, self._moduli = np.zeros((4 * count, 3)), np.zeros((4 * count, 3, 3))
        self._factors, self._pair = np.ones(count), Pair(THREADED_ELEMENTS)

        for name in CONSTANTS:
            materials[name] = getattr(body.girder.constants, name)
        radius = 0.01 if "averaging" in self._without else body.girder.constants.averaging_radius
        self._neighbours = neighbourhoods(body.mesh, radius)
        self._cells = np.zeros(count, weakening.CELL)
        self._cells["volume"] = volume = body.mesh.areas * body.thickness.mean(axis=1)
        self._cells["share"] = 1 / self._sums(np.repeat(volume[:, None], 3, axis=1))[:, 0]

        materials["aggregate"] = body.of_concrete(lambda one, _: interlocking(one))
        materials["size_x"], materials["size_y"] = body.mesh.sides.T
        materials["along"], materials["across"] = steel_families(body)
        self._set_strengths(at_release=True)

    def _set_strengths(self, at_release: bool) -> None:
        materials, body, constants = self.materials, self.body, self.body.girder.constants
        fc = body.of_concrete(lambda concrete, young: concrete.strength(young), at_release)
        materials["ft"] = body.of_concrete(lambda concrete, young: concrete.tensile_strength(young), at_release)
        self.points["ft"] = np.where(self.points["stretched"] > 0, self.points["ft"], materials["ft"][:, None])
        popovics = 0.8 + fc / 17
        peak = np.clip(popovics / np.maximum(popovics - 1, 1e-3), 1.1, 1.7)  # strain at peak over fc/Ec
        materials["modulus"], materials["fc"] = self.modulus, fc
        materials["peak_strain"], materials["linear_stress"] = peak * fc / self.modulus, (2 - peak) * fc
        materials["fracture_energy"] = constants.fracture_energy * fracture_energy(fc, materials["aggregate"])
        materials["crushing_energy"] = constants.crushing_energy * np.sqrt(fc)
        materials["plane"], materials["interlock"] = self.modulus / (1 - self.poisson**2), constants.interlock * fc**0.5
        materials["cracking_slope"] = constants.cracking_loss * materials["ft"] / fc
        brittleness = np.maximum(fc / constants.brittle_strength, 1.0)
        materials["brittleness"] = 0.0 if "compression-softening" in self._without else brittleness

    def _sums(self, amounts: Floats) -> Floats:
        sums = np.zeros_like(amounts)
        weakening.spread(self._neighbours, self.body.mesh.centres, amounts, sums)
        return sums

    def _average(self, strain: Floats) -> None:
        amounts = np.empty((len(self._cells), 3))
        weakening.openings(self._cells, self.poisson, strain, self.free_strain, self.present, amounts)
        weakening.average(self._cells, self._sums(amounts))

    def anticipate(self, strain: Floats, afresh: bool) -> None:
        self._average(strain)
        weakening.weaken(self.materials, self._cells, "confinement" not in self._without, afresh, self._factors)

    def stress(self, strain: Floats) -> Floats:
        state = self.materials, self._factors, self.present, self.points, self._damaged, self._nonlinear
        arrays = *state, strain, self.free_strain, self._stress
        if self._pair.pays(len(self.needed)):
            self._pair.run(*(partial(kernels.stresses, half, *arrays) for half in np.array_split(self.needed, 2)))
        else:
            kernels.stresses(self.needed, *arrays)
        return self._stress

    def moduli_change(self) -> tuple[Floats, Bools]:
        kernels.losses(self.needed, self.materials, self.points, self._nonlinear, self._moduli)
        return self._moduli, self._nonlinear

    def accept(self, strain: Floats) -> None:
        self._average(strain)
        weakening.accept(self._cells, self._factors)
        kernels.accept(self.materials, self.points, self._nonlinear, self._damaged)

    def retain(self, share: float) -> None:
        self.materials["retain"] = share

    def history(self) -> list[np.ndarray]:
        return [self.points, self._damaged, self._cells, self._factors]

    def mature(self, strain: Floats) -> None:
        super().mature(strain)
        # Strain beyond the straight part of the young concrete's curve stays as a permanent set.
        whole = (self.points["stretched"] == 0) & self.present[:, None]
        self.free_strain[whole.ravel()] = (strain - self.elastic_strain(self._stress))[whole.ravel()]
        self.points["squeezed"][whole] = 0.0
        self._damaged &= ~whole.all(axis=1)
        self._set_strengths(at_release=False)

    def damage(self) -> tuple[Floats, Floats]:
        width, crushing = np.zeros((2, len(self.materials)))
        kernels.damage(self.materials, self.points, self._nonlinear, self._cells, width, crushing)
        return width, crushing
