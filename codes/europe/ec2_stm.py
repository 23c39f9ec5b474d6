"""Strut-and-tie models, bar anchorage and joints: EN 1992-1-1:2004, 6.5, 8.4 and 6.2.5. N, mm and MPa."""

import math

GAMMA_C, GAMMA_S = 1.5, 1.15
NODE_FACTORS = {"CCC": 1.0, "CCT": 0.85, "CTT": 0.75}  # k1, k2 and k3 of 6.5.4, as recommended
FLATTEST_STRUT = math.degrees(math.atan(1 / 2.5))  # Eq. 6.7N; 6.5 itself sets no least angle
JOINTS = {"rough": (0.4, 0.7), "smooth": (0.2, 0.6)}  # c and μ of 6.2.5(2)


def strength_reduction(*, fck: float) -> float:
    """ν' of Eq. 6.57N."""
    return 1 - fck / 250


def bar_anchorage_length(*, db: float, fyd: float, fctd: float) -> float:
    """Eqs. 8.2, 8.3 and 8.6, for a straight ribbed bar in good bond."""
    return max(db / 4 * fyd / (2.25 * min(1.0, (132 - db) / 100) * fctd), 10 * db, 100.0)


def joint_shear_stress(*, c: float, mu: float, fctd: float, rho_fyd: float, fck: float, fcd: float) -> float:
    """Eq. 6.25, for steel square to the joint and no stress across it."""
    return min(c * fctd + mu * rho_fyd, 0.5 * 0.6 * strength_reduction(fck=fck) * fcd)
