"""Load and resistance factor rating, by the AASHTO Manual for Bridge Evaluation, section 6A. N, mm and MPa."""

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.units import FOOT, KIP, KSI

INVENTORY, OPERATING = 1.75, 1.35  # Table 6A.4.2.2-1
SERVICE_III = 0.8
TON = 2 * KIP
LONG_SPAN = 200 * FOOT  # beyond it, legal traffic is also 0.75 of a Type 3-3 with a lane load, 6A.4.4.2.1a
LONG_SPAN_SHARE, LONG_SPAN_LANE = 0.75, 0.2 * KIP / FOOT
BUSIEST = 5000.0  # trucks a day, which is taken where the traffic is unknown


def legal_factor(*, adtt: float) -> float:
    """Table 6A.4.4.2.3a-1."""
    return float(np.interp(adtt, (1000, BUSIEST), (1.30, 1.45)))


def permit_factor(*, adtt: float, weight: float, length: float) -> float:
    """Table 6A.4.5.4.2a-1, for a routine permit. `length` lies between the first axle and the last."""
    band = sum(weight >= each * KIP / FOOT * length for each in (2, 3))
    factors = (1.30, 1.35, 1.40), (1.20, 1.25, 1.35), (1.15, 1.20, 1.30)
    return float(np.interp(adtt, (100, 1000, BUSIEST), factors[band]))


def service_tension(*, fc: Floats, lam: Floats) -> Floats:
    """LRFD Table 5.9.2.3.2b-1, for bonded strands in no worse than moderate corrosion."""
    return np.minimum(0.19 * lam * np.sqrt(fc / KSI), 0.6) * KSI


def cracking_stress(*, fc: Floats, lam: Floats, fcpe: Floats) -> Floats:
    """γ1·fr + γ2·fcpe of LRFD Eq. 5.6.3.3-1."""
    return np.asarray(1.6 * 0.24 * lam * np.sqrt(fc / KSI) * KSI + 1.1 * fcpe)


def brittleness_factor(*, Mr: Floats, Mcr: Floats, Mu: Floats) -> Floats:
    """K of Eq. 6A.5.6-1, which lowers the strength of a section with less than the least flexural steel."""
    return np.minimum(Mr / np.maximum(np.minimum(Mcr, 1.33 * Mu), 1e-9), 1.0)
