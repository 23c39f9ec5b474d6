"""Flexure and stress limits by AASHTO LRFD, 9th edition, 5.5.4.2 and 5.9.2.3. N, mm and MPa."""

import numpy as np

from girderlab.base.units import KSI
from girderlab.codes.customary import Numbers, root_ksi

DESIGN_FY = 100 * KSI  # 5.4.3.1
RELEASE_COMPRESSION = 0.65  # of f'ci, 5.9.2.3.1a


def resistance_factor(*, strain: Numbers, prestressed: Numbers, fy: Numbers) -> Numbers:
    """φ of 5.5.4.2, from the net tensile strain. The limits on that strain rise with `fy`, by 5.6.2.1."""
    compressed = np.interp(fy / KSI, [60, 100], [0.002, 0.004])
    stretched = np.interp(fy / KSI, [75, 100], [0.005, 0.008])
    return 0.75 + np.where(prestressed, 0.25, 0.15) * np.clip((strain - compressed) / (stretched - compressed), 0, 1)


def release_tension(*, fci: Numbers, lam: Numbers, reinforced: Numbers) -> Numbers:
    """Table 5.9.2.3.1b-1. A section is `reinforced` if its bonded bars hold the whole force of its tension zone."""
    root = lam * root_ksi(fci)
    return np.where(reinforced, 0.24 * root, np.minimum(0.0948 * root, 0.2 * KSI))


def release_bar_stress(*, fy: Numbers) -> Numbers:
    """The stress at which those bars count."""
    return np.minimum(0.5 * fy, 30 * KSI)
