"""The power formula for prestressing steel, with the constants as PCI writes them. MPa."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.base.units import KSI
from girderlab.codes.customary import Numbers
from girderlab.model.power_formula import PCI_SHARPNESS, YIELD_STRAIN, power_curve

KNEE = 1.04  # the two asymptotes meet at this multiple of fpy


def power_formula(
    strain: ArrayLike,
    *,
    A: Numbers = 887 * KSI,
    B: Numbers = 27_613 * KSI,
    C: Numbers = 112.4,
    D: Numbers = PCI_SHARPNESS,
    fpu: Numbers = 270 * KSI,
) -> Floats:
    """f = ε·[A + B/(1 + (C·ε)^D)^(1/D)] ≤ fpu. The defaults are PCI's, for Grade 270 low-relaxation strand."""
    size = np.abs(np.asarray(strain, float))
    stress, _ = power_curve((A + B) * size, (A + B) / C, A / (A + B), D)
    return np.asarray(np.sign(strain) * np.minimum(stress, fpu))


@cache
def power_constants(*, modulus: float, fpy: float, fpu: float) -> dict[str, float]:
    """Constants of `power_formula` for any strand or wire: PCI's hardening, and D chosen to give fpy at 1 %."""
    A = modulus * 887 / 28_500
    constants = {"A": A, "B": modulus - A, "C": modulus / (KNEE * fpy)}
    sharpness = np.geomspace(2, 40, 400)
    at_yield = power_formula(YIELD_STRAIN, **constants, D=sharpness, fpu=np.inf)
    return constants | {"D": float(np.interp(fpy, at_yield, sharpness)), "fpu": fpu}


def strand_stress(strain: ArrayLike, *, modulus: float, fpy: float, fpu: float) -> Floats:
    """The stress in steel of any grade."""
    return power_formula(strain, **power_constants(modulus=modulus, fpy=fpy, fpu=fpu))
