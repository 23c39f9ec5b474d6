"""The ends of pretensioned girders and shear friction: AASHTO LRFD, 9th edition, 5.9.4 and 5.7.4. N, mm and MPa."""

from collections.abc import Sequence
from typing import NamedTuple

from girderlab.base.units import INCH, KSI

SPLITTING_SHARE = 0.04  # of the prestress, 5.9.4.4.1
SPLITTING_STRESS = 20 * KSI
CONFINEMENT_SPACING = 6 * INCH  # 5.9.4.4.2
CONFINEMENT_DIAMETER = 0.375 * INCH
DEBONDED_IN_ROW = 0.45  # 5.9.4.3.3
DEBONDED_LENGTH = 0.2  # of the span
FRICTION_YIELD = 60 * KSI  # the most that steel across an interface may count for, 5.7.4.2


class Surface(NamedTuple):
    """The factors of 5.7.4.4."""

    c: float
    mu: float
    K1: float
    K2: float


SURFACES = {
    "monolithic": Surface(0.40 * KSI, 1.4, 0.25, 1.5 * KSI),
    "rough": Surface(0.28 * KSI, 1.0, 0.30, 1.8 * KSI),
    "smooth": Surface(0.075 * KSI, 0.6, 0.20, 0.8 * KSI),
}
LIGHTWEIGHT_SURFACES = SURFACES | {
    "monolithic": Surface(0.24 * KSI, 1.0, 0.25, 1.0 * KSI),
    "rough": Surface(0.28 * KSI, 1.0, 0.30, 1.3 * KSI),
}


def splitting_force(*, Pi: float) -> float:
    """5.9.4.4.1."""
    return SPLITTING_SHARE * Pi


def splitting_zone(*, h: float) -> float:
    """5.9.4.4.1, for an I-girder or bulb tee."""
    return h / 4


def spread_steel(*, positions: Sequence[float], areas: Sequence[float], zone: float) -> float:
    """The steel within `zone` of the end when each bar is spread over the gap before it, as PGSuper counts it."""
    starts = [0.0, *positions[:-1]]
    return sum(
        area * (1.0 if end <= zone else max(zone - start, 0.0) / (end - start))
        for start, end, area in zip(starts, positions, areas, strict=False)
    )


def confined_length(*, d: float) -> float:
    """5.9.4.4.2."""
    return 1.5 * d


def sleeves_ending_together(*, debonded: int) -> int:
    """How many sleeves may end at one section, 5.9.4.3.3."""
    return 6 if debonded > 10 else 4


def friction_resistance(*, surface: Surface, Acv: float, clamping: float) -> float:
    """Eq. 5.7.4.3-3, where `clamping` is Avf·fy + Pc."""
    return surface.c * Acv + surface.mu * clamping


def friction_limit(*, surface: Surface, Acv: float, fc: float) -> float:
    """Eqs. 5.7.4.3-4 and -5."""
    return min(surface.K1 * fc, surface.K2) * Acv


def least_clamping(*, surface: Surface, vu: float, phi: float) -> float:
    """Avf·fy/Acv of 5.7.4.2: 0.05 ksi, or if less what resists 1.33 times the shear stress `vu`."""
    return min(0.05 * KSI, max(1.33 * vu / phi - surface.c, 0.0) / surface.mu)


def widest_joint_spacing(*, h: float) -> float:
    """Of the bars across the joint on a girder of depth `h`, 5.7.4.5."""
    return min(h, 48 * INCH)


def flange_tie_factor(*, nf: float, Nw: float, xp: float, yp: float, hb: float, bb: float) -> float:
    """The tie across the bottom flange for a unit reaction, 10th edition, 5.9.4.4.3.

    Of `Nw` bonded strands, `nf` lie in one wing, centred `xp` from the web's axis and `yp` above the soffit.
    `hb` is the depth of the flange and `bb` the width of the bearing.
    """
    cb = bb / 2 * (1 - nf / Nw)
    return nf / Nw * (xp / (hb - yp) + (xp - cb) / yp)
