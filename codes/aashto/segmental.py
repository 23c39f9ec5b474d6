"""Shear by the AASHTO Guide Specifications for segmental bridges, 2003 interim. N, mm and MPa.

Equation numbers are those of Avendaño and Bayrak (2008). `root` is √f'c from `customary.root_psi`.
"""

import numpy as np

from girderlab.base.units import PSI
from girderlab.codes.customary import Numbers

PHI = 0.75
ROOT_CAP = 100 * PSI
LEAST_STIRRUPS = 50 * PSI  # Av·fy/(bw·s)
CRACKED = 6.0  # times √f'c: the tension at the face beyond which K is 1


def stress_factor(*, root: Numbers, fpc: Numbers) -> Numbers:
    """K of Eq. 2-27."""
    return np.minimum(np.sqrt(1 + fpc / (2 * root)), 2.0)


def concrete_shear(*, K: Numbers, root: Numbers, bw: Numbers, d: Numbers) -> Numbers:
    """Eq. 2-26."""
    return 2 * K * root * bw * d


def nominal_shear(*, Vc: Numbers, Vs: Numbers, root: Numbers, bw: Numbers, d: Numbers) -> Numbers:
    """Eq. 2-25."""
    return np.minimum(Vc + Vs, 12 * root * bw * d)
