"""The lanes that one I-girder under a concrete deck carries, by AASHTO LRFD 4.6.2.2, section type k. N, mm and MPa."""

import math

from girderlab.base.units import FOOT, INCH

ONE_LANE = 1.2  # the multiple presence factor, Table 3.6.1.1.2-1
WHEELS = 2 * FOOT, 8 * FOOT  # from the face of the curb, 3.6.1.3.1

# Table 4.6.2.2.2b-1, with 4.6.2.2.2d-1 for the curb and 4.6.2.2.3c-1 for the skew.
RANGES = {
    "spacing": (3.5 * FOOT, 16 * FOOT),
    "deck thickness": (4.5 * INCH, 12 * INCH),
    "span": (20 * FOOT, 240 * FOOT),
    "curb": (-1 * FOOT, 5.5 * FOOT),
}
STIFFNESSES = 1e4 * INCH**4, 7e6 * INCH**4
FEWEST_GIRDERS = 4
MOST_SKEW = 60.0


def stiffness(*, n: float, Ig: float, Ag: float, eg: float) -> float:
    """Kg of Eq. 4.6.2.2.1-1. `n` is the girder's modulus over the deck's, and `eg` lies between their centroids."""
    return n * (Ig + Ag * eg**2)


def interior_moment(*, S: float, L: float, k: float) -> tuple[float, float]:
    """Table 4.6.2.2.2b-1, for one lane and for more. k = Kg/(L·ts³)."""
    one = 0.06 + (S / (14 * FOOT)) ** 0.4 * (S / L) ** 0.3 * k**0.1
    return one, 0.075 + (S / (9.5 * FOOT)) ** 0.6 * (S / L) ** 0.2 * k**0.1


def interior_shear(*, S: float) -> tuple[float, float]:
    """Table 4.6.2.2.3a-1, for one lane and for more."""
    return 0.36 + S / (25 * FOOT), 0.2 + S / (12 * FOOT) - (S / (35 * FOOT)) ** 2


def lever_rule(*, S: float, de: float) -> float:
    """One lane on an exterior girder, with the deck hinged over the next."""
    return ONE_LANE * sum(max(S + de - wheel, 0.0) for wheel in WHEELS) / (2 * S)


def exterior_ratios(*, de: float) -> tuple[float, float]:
    """e for moment and for shear, Tables 4.6.2.2.2d-1 and 4.6.2.2.3b-1."""
    return 0.77 + de / (9.1 * FOOT), 0.6 + de / (10 * FOOT)


def skew_factors(*, skew: float, S: float, L: float, k: float) -> tuple[float, float]:
    """For moment and for shear, Tables 4.6.2.2.2e-1 and 4.6.2.2.3c-1. `skew` is in degrees."""
    c1 = 0.25 * k**0.25 * math.sqrt(S / L) * (skew >= 30)
    return 1 - c1 * math.tan(math.radians(min(skew, MOST_SKEW))) ** 1.5, 1 + 0.2 / k**0.3 * math.tan(math.radians(skew))
