"""The method of Inomata (1969), Ultimate Shear Tests of Prestressed Concrete I-Beams. N, mm and MPa."""

import numpy as np

from girderlab.base.units import KGF
from girderlab.codes.customary import Numbers

KGF_CM2 = KGF / 100
CHARACTERISTIC = 0.918  # fck over the mean cylinder strength
MOST_FY = 4000 * KGF_CM2
CRACKING_STRAIN = 2.5  # times ft/Ec, with a uniform ft over the whole tension zone


def tensile_strength(*, fck: Numbers) -> Numbers:
    """Eq. 4."""
    return 7 * KGF_CM2 + 0.06 * fck


def cracking_stress(*, fck: Numbers, ft: Numbers, sigma_x: Numbers) -> Numbers:
    """τcw of Eq. 3 without vertical stress: the shear stress at which σ1/ft + σ2/fc = 1."""
    return np.sqrt(fck * ft * np.maximum(fck - sigma_x, 0.0) * (ft + sigma_x)) / (fck + ft)


def web_shear(*, Ib_Q: Numbers, tau: Numbers, a: Numbers, h: Numbers) -> Numbers:
    """Vcw of Eqs. 6 and 7: shear spans under 2·h gain in proportion."""
    return Ib_Q * tau / np.minimum(a / (2 * h), 1.0)


def inclined_cracking_moment(*, Mcr: Numbers, ft: Numbers, b0: Numbers, h: Numbers, v: Numbers) -> Numbers:
    """Mci of Eq. 9, where v is the depth of the tension zone at Mcr."""
    return Mcr + ft * b0 * (h - 0.6 * v) ** 2
