"""Strut-and-tie models, bar anchorage and composite action: ACI 318-19, chapters 23, 25 and 16. N, mm and MPa."""

import math

from girderlab.base.units import INCH, PSI

LEAST_ANGLE = 25.0  # 23.2.7
NODE_FACTORS = {"CCC": 1.0, "CCT": 0.8, "CTT": 0.6}  # βn, Table 23.9.2
TIE_FY = 80_000 * PSI  # of a tie along the member, Table 20.2.2.4(a); other ties count for 60 ksi
STRAND_GAIN = 60_000 * PSI  # Δfp, 23.7.2.1


def strut_factor(*, boundary: bool, restrained: bool) -> float:
    """βs of Table 23.4.3(a). An interior strut is `restrained` by the steel of 23.5, or if it meets Eq. 23.4.4."""
    if boundary:
        return 1.0
    return 0.75 if restrained else 0.4


def diagonal_tension_limit(*, theta: float, fc: float, bw: float, d: float, lam: float = 1.0) -> float:
    """The right side of Eq. 23.4.4 without φ, with no distributed steel."""
    size = min(math.sqrt(2 / (1 + d / (10 * INCH))), 1.0)
    return 5 * math.tan(theta) * lam * size * math.sqrt(fc * PSI) * bw * d


def has_distributed_steel(*, vertical: float, horizontal: float, theta: float) -> bool:
    """Table 23.5.1, from the ratios of steel spaced at 12 in or less, for a strut at `theta` to the horizontal."""
    one_way = ((vertical, math.pi / 2 - theta), (horizontal, theta))
    return min(vertical, horizontal) >= 0.0025 or any(
        alpha >= math.radians(40) and ratio >= 0.0025 / math.sin(alpha) ** 2 for ratio, alpha in one_way
    )


def bar_development_length(*, db: float, fy: float, fc: float, lightweight: bool = False) -> float:
    """Table 25.4.2.3, for a straight bottom bar with the usual cover and spacing; ψg and λ are of Table 25.4.2.5."""
    root = min(math.sqrt(fc * PSI), 100 * PSI) * (0.75 if lightweight else 1.0)
    grade = 1.0 if fy <= 420.5 else 1.15 if fy <= 80_001 * PSI else 1.3
    return max(grade * fy * db / ((25 if db <= 0.76 * INCH else 20) * root), 12 * INCH)


def least_ties(*, fc: float) -> float:
    """Av·fy/(bv·s) across a composite joint, 16.4.6.1."""
    return max(0.75 * math.sqrt(fc * PSI), 50 * PSI)


def widest_ties(*, thickness: float) -> float:
    """16.4.7.2, under a slab of this thickness."""
    return min(4 * thickness, 24 * INCH)


def horizontal_shear_stress(*, rho_fy: float, fc: float, rough: bool, lam: float = 1.0) -> float:
    """Vnh/(bv·d) of Table 16.4.4.2, where `rho_fy` is Av·fyt/(bv·s). A smooth joint needs the least ties."""
    if rho_fy < least_ties(fc=fc):
        return 80 * PSI if rough else 0.0
    return min(lam * (260 * PSI + 0.6 * rho_fy), 500 * PSI) if rough else 80 * PSI
