"""The strain-based strength of a strut in AASHTO LRFD before its 2016 revisions, 5.6.3.3.3. MPa and radians."""

import math


def principal_strain(*, eps_s: float, alpha: float) -> float:
    """ε1 across a strut that a tie with strain `eps_s` crosses at the angle `alpha`."""
    return eps_s + (eps_s + 0.002) / math.tan(alpha) ** 2


def strut_strength(*, fc: float, eps_1: float) -> float:
    """fcu."""
    return min(fc / (0.8 + 170 * eps_1), 0.85 * fc)
