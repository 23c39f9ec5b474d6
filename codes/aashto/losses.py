"""Loss of prestress by AASHTO LRFD, 8th edition onward, 5.9.3. N, mm and MPa."""

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.base.units import KSI

RELAXATION = 2.4 * KSI  # of low-relaxation strand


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


def long_term_loss(*, Pi: float, Ag: float, fci: float, H: float) -> float:
    """Eq. 5.9.3.3-1: creep, shrinkage and relaxation over the girder's life. Pi = fpi·Aps, before transfer."""
    return (10 * Pi / Ag + 12 * KSI) * humidity_factor(H=H) * strength_factor(fci=fci) + RELAXATION
