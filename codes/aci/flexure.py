"""Flexure and stresses at transfer by ACI 318-19, 21.2 and 24.5.3. N, mm and MPa."""

import numpy as np

from girderlab.base.units import KSI
from girderlab.codes.customary import Numbers, root_psi

DESIGN_FY = 100 * KSI  # Table 20.2.2.4(a)


def resistance_factor(*, strain: Numbers, yield_strain: Numbers, developed: Numbers = 1.0) -> Numbers:
    """φ of Table 21.2.2, and at most that of 21.2.3, where `developed` goes from 0 at lt to 1 at ld."""
    return np.minimum(0.65 + 0.25 * np.clip((strain - yield_strain) / 0.003, 0, 1), 0.75 + 0.15 * developed)


def release_compression(*, fci: Numbers, at_end: Numbers) -> Numbers:
    """Table 24.5.3.1."""
    return np.where(at_end, 0.7, 0.6) * fci


def release_tension(*, fci: Numbers, lam: Numbers, at_end: Numbers) -> Numbers:
    """Table 24.5.3.2, here with λ. It may be passed where bonded bars hold the whole force of the tension zone."""
    return np.where(at_end, 6.0, 3.0) * lam * root_psi(fci)


def release_bar_stress(*, fy: Numbers) -> Numbers:
    """The stress at which those bars count, R24.5.3.2."""
    return np.minimum(0.6 * fy, 30 * KSI)
