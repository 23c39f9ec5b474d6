"""Creep, shrinkage and relaxation by Eurocode 2 (EN 1992-1-1:2004, 3.1.4, 3.3.2 and Annex B), for class N cement."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.fem.solver.structure import Structure

YOUNGEST = 1.0  # days: concrete is not taken to be loaded before this age


def creep_coefficient(fcm: ArrayLike, size: ArrayLike, humidity: float, loaded: ArrayLike, age: ArrayLike) -> Floats:
    """φ(t, t0), equations B.1 to B.8. `size` is 2 Ac/u in mm; ages are in days."""
    fcm, size, loaded = np.asarray(fcm, float), np.asarray(size, float), np.maximum(loaded, YOUNGEST)
    alpha = np.minimum(35 / fcm, 1.0)
    notional = (1 + (1 - humidity / 100) / (0.1 * np.cbrt(size)) * alpha**0.7) * alpha**0.2
    notional = notional * 16.8 / np.sqrt(fcm) / (0.1 + loaded**0.2)
    half_time = np.minimum(1.5 * (1 + (0.012 * humidity) ** 18) * size + 250 * alpha**0.5, 1500 * alpha**0.5)
    duration = np.maximum(age - loaded, 0.0)
    return np.asarray(notional * (duration / (half_time + duration)) ** 0.3)


def shrinkage(fcm: Floats, size: Floats, humidity: float, age: Floats) -> Floats:
    """Drying and autogenous shortening, equations 3.8 to 3.13 and B.11, with drying from the first day."""
    basic = 0.85e-6 * (220 + 110 * 4) * np.exp(-0.012 * fcm) * 1.55 * (1 - (humidity / 100) ** 3)
    drying = np.maximum(age - YOUNGEST, 0.0)
    by_size = np.interp(size, [100, 200, 300, 500], [1.0, 0.85, 0.75, 0.7])
    autogenous = 2.5e-6 * np.maximum(fcm - 18, 0.0) * (1 - np.exp(-0.2 * np.sqrt(age)))
    return np.asarray(basic * by_size * drying / (drying + 0.04 * size**1.5) + autogenous)


def relaxation(stress_ratio: Floats, days: float) -> Floats:
    """The share of its stress that low-relaxation steel loses, equation 3.29 with ρ1000 = 2.5 %."""
    return np.asarray(0.66e-5 * 2.5 * np.exp(9.1 * stress_ratio) * (0.024 * days) ** (0.75 * (1 - stress_ratio)))


def notional_sizes(structure: Structure) -> Floats:
    """2 Ac/u of each element's part, from the part's own widths and mean height."""
    body = structure.body
    sizes = np.empty(len(body.part))
    for part in np.unique(body.part):
        own = body.part == part
        heights, widths = body.mesh.centres[own, 1], body.thickness[own].mean(axis=1)
        length, height = np.ptp(body.mesh.corners[own], axis=(0, 1))
        rows = np.unique(np.round(heights), return_inverse=True)[1]
        profile = np.bincount(rows, widths) / np.bincount(rows)
        perimeter = 2 * height + np.abs(np.diff(profile, prepend=0, append=0)).sum()
        sizes[own] = 2 * (body.mesh.areas[own] @ widths) / length / perimeter
    return sizes


class Clock:
    """The age of each element, and the changes of stress that go on creeping, added by superposition."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.days = 0.0  # since release
        self.born = np.where(structure.body.part == 0, -structure.body.girder.girder.age, np.inf)
        self._changes: list[tuple[float, Floats]] = []
        self._counted: Floats = np.zeros_like(structure.stress)

    @cached_property
    def _sizes(self) -> Floats:
        return notional_sizes(self.structure)

    def advance(self, days: float, humidity: float) -> None:
        """Add the free strains of this interval, taking the stresses at its start as constant."""
        structure, concrete = self.structure, self.structure.concrete
        elastic = concrete.elastic_strain(structure.stress)
        self._changes.append((self.days, (elastic - self._counted).astype(np.float32)))
        self._counted = elastic
        fcm, size = structure.body.of_concrete(lambda kind, _: kind.fc), self._sizes
        start, end = (np.maximum(now - self.born, 0.0) for now in (self.days, self.days + days))
        for when, change in self._changes:
            before, after = (creep_coefficient(fcm, size, humidity, when - self.born, age) for age in (start, end))
            concrete.free_strain += np.repeat(after - before, 4)[:, None] * change
        shortening = shrinkage(fcm, size, humidity, end) - shrinkage(fcm, size, humidity, start)
        concrete.free_strain[:, :2] -= np.repeat(shortening, 4)[:, None]

        segments = structure.steel.segments
        stress = np.where(segments["knee"] > 0, np.maximum(segments["stress"], 0.0), 0.0)
        ratio = np.minimum(stress / segments["fu"], 0.9)
        lost = relaxation(ratio, self.days + days) - relaxation(ratio, self.days)
        segments["prestrain"] -= lost * stress / segments["modulus"]
        self.days += days
