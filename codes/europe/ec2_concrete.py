"""Strengths and stress limits of EN 1992-1-1:2004, 3.1, 3.2, 5.10.2.2 and 11.3. N, mm and MPa."""

import numpy as np

from girderlab.codes.customary import Numbers

DESIGN_FY = 600.0  # the highest fyk that the code covers, 3.2.2(3)
RELEASE_COMPRESSION = 0.6  # of fck(t), Eq. 5.42
LIGHTWEIGHT_SUSTAINED = 0.85  # αlcc, 11.3.5
GRAVITY = 9.80665e-9  # N/mm³ for each kg/m³


def block_factor(*, fck: Numbers) -> Numbers:
    """η of Eqs. 3.21 and 3.22."""
    return 1 - np.clip(fck - 50, 0, 40) / 200


def density_factor(*, unit_weight: Numbers) -> Numbers:
    """η1 of Eq. 11.1, for a lightweight concrete; 1 for a `unit_weight` of zero."""
    return np.where(unit_weight > 0, np.minimum(0.4 + 0.6 * unit_weight / GRAVITY / 2200, 1.0), 1.0)


def strut_factor(*, unit_weight: Numbers) -> Numbers:
    """What lightweight concrete keeps of ν·fcd: 0.5·η1 for 0.6 in Eq. 11.6.6N, times αlcc."""
    return np.where(unit_weight > 0, density_factor(unit_weight=unit_weight) * LIGHTWEIGHT_SUSTAINED / 1.2, 1.0)
