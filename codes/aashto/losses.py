"""Loss of prestress by AASHTO LRFD, 8th edition onward, 5.9.3. N, mm and MPa."""

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.base.units import INCH, KSI

RELAXATION = 2.4 * KSI  # of low-relaxation strand
STRESS_RELIEVED = 10 * KSI  # of the older kind, as the editions that covered it had it


def concrete_stress(*, forces: ArrayLike, e: ArrayLike, Ag: float, Ig: float, Mg: float) -> Floats:
    """fcgp of 5.9.3.2.3a: the compression at each group of strands. `e` is positive below the centroid."""
    forces, e = np.atleast_1d(forces), np.atleast_1d(e)
    return np.asarray(forces.sum() / Ag + (forces @ e - Mg) * e / Ig)


def elastic_shortening(
    *, Aps: ArrayLike, fpbt: ArrayLike, e: ArrayLike, Ep: ArrayLike, Eci: float, Ag: float, Ig: float, Mg: float
) -> Floats:
    """Eq. 5.9.3.2.3a-1, Δfp = fcgp·Ep/Eci, solved for all groups at once; fcgp depends on the losses themselves."""
    Aps, fpbt, e, n = np.broadcast_arrays(*np.atleast_1d(Aps, fpbt, e, np.divide(Ep, Eci)))
    relief = n[:, None] * (1 / Ag + np.outer(e, e) / Ig) * Aps
    unrelieved = n * concrete_stress(forces=Aps * fpbt, e=e, Ag=Ag, Ig=Ig, Mg=Mg)
    return np.linalg.solve(np.eye(len(e)) + relief, unrelieved)


def humidity_factor(*, H: float) -> float:
    """γh of Eq. 5.9.3.3-2, for a relative humidity in per cent."""
    return 1.7 - 0.01 * H


def strength_factor(*, fci: float) -> float:
    """γst of Eq. 5.9.3.3-3."""
    return 5 / (1 + fci / KSI)


def long_term_loss(*, Pi: float, Ag: float, fci: float, H: float, relaxed: float = RELAXATION) -> float:
    """Eq. 5.9.3.3-1: creep, shrinkage and relaxation over the girder's life. Pi = fpi·Aps, before transfer."""
    return (10 * Pi / Ag + 12 * KSI) * humidity_factor(H=H) * strength_factor(fci=fci) + relaxed


def _size_and_time(*, fci: float, thickness: float, days: float) -> float:
    """ks·kf·ktd of 5.4.2.3.2. `thickness` is the volume over the surface."""
    ktd = days / (12 * max(100 - 4 * fci / KSI, 1.0) / (fci / KSI + 20) + days)
    return max(1.45 - 0.13 * thickness / INCH, 1.0) * strength_factor(fci=fci) * ktd


def creep_coefficient(*, fci: float, thickness: float, H: float, loaded: float, age: float) -> float:
    """ψ of Eq. 5.4.2.3.2-1, at one `age` in days, for a stress that came at another."""
    return 1.9 * _size_and_time(fci=fci, thickness=thickness, days=age - loaded) * (1.56 - 0.008 * H) * loaded**-0.118


def shrinkage_strain(*, fci: float, thickness: float, H: float, days: float) -> float:
    """Eq. 5.4.2.3.3-1."""
    return _size_and_time(fci=fci, thickness=thickness, days=days) * (2.0 - 0.014 * H) * 0.48e-3


def section_coefficient(*, n: float, Aps: float, A: float, Ig: float, e: float, creep: float) -> float:
    """Kid or Kdf, Eq. 5.9.3.4.2a-2 or 5.9.3.4.3a-2. n = Ep/Eci, and `creep` is that of the whole life."""
    return 1 / (1 + n * Aps / A * (1 + A * e**2 / Ig) * (1 + 0.7 * creep))


def relaxation(*, fpt: float, fpy: float, low: bool) -> float:
    """Eq. 5.9.3.4.2c-1, up to the casting of the deck. As much again follows it."""
    return fpt / (30 if low else 7) * max(fpt / fpy - 0.55, 0.0)
