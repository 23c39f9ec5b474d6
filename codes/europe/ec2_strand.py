"""Transmission and anchorage of pretensioned tendons: EN 1992-1-1:2004, 8.10.2. N, mm and MPa."""

import math

BOND_STRENGTH_CAP = 60.0  # 8.10.2.3(3): the fck above which anchorage bond gains nothing


def design_tensile_strength(*, fck: float, gamma_c: float) -> float:
    """fctd = 0.7·fctm/γc, with fctm from Table 3.1 and αct = 1."""
    fctm = 0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * math.log(1 + (fck + 8) / 10)
    return 0.7 * fctm / gamma_c


def transfer_bond(*, fctd: float, eta_p1: float = 3.2, eta_1: float = 1.0) -> float:
    """Eq. 8.15, with `fctd` at release. ηp1 is 3.2 for strand and 2.7 for indented wire; η1 is 0.7 in poor bond."""
    return eta_p1 * eta_1 * fctd


def transmission_length(
    *, db: float, sigma_pm0: float, fbpt: float, alpha_1: float = 1.25, alpha_2: float = 0.19
) -> float:
    """Eq. 8.16. α1 is 1.25 for sudden release and 1.0 for gradual; α2 is 0.19 for strand and 0.25 for wire.

    Release checks use 0.8 of this (lpt1), and strength checks 1.2 (lpt2).
    """
    return alpha_1 * alpha_2 * db * sigma_pm0 / fbpt


def anchorage_bond(*, fctd: float, eta_p2: float = 1.2, eta_1: float = 1.0) -> float:
    """Eq. 8.20. ηp2 is 1.2 for strand and 1.4 for indented wire."""
    return eta_p2 * eta_1 * fctd


def anchorage_length(
    *, lpt2: float, db: float, sigma_pd: float, sigma_pm: float, fbpd: float, alpha_2: float = 0.19
) -> float:
    """Eq. 8.21."""
    return lpt2 + alpha_2 * db * (sigma_pd - sigma_pm) / fbpd
