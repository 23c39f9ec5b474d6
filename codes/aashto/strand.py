"""Transfer and development of strand: AASHTO LRFD, 9th edition, 5.9.4.3. N, mm and MPa."""

from girderlab.base.units import INCH, KSI


def transfer_length(*, db: float) -> float:
    """5.9.4.3.1."""
    return 60 * db


def kappa(*, h: float, debonded: bool) -> float:
    """The multiplier on development length, 5.9.4.3.2 and 5.9.4.3.3. Every debonded strand is given 2.0."""
    if debonded:
        return 2.0
    return 1.6 if h > 24 * INCH + 1e-6 else 1.0


def development_length(*, db: float, fps: float, fpe: float, kappa: float) -> float:
    """Eq. 5.9.4.3.2-1."""
    return kappa * (fps - 2 / 3 * fpe) / KSI * db


def available_stress(*, lpx: float, lt: float, ld: float, fpe: float, fps: float) -> float:
    """Eqs. 5.9.4.3.2-2 and -3: the stress that a bonded length `lpx` can hold. ACI 318 and Eurocode 2 draw it alike."""
    if lpx <= lt:
        return fpe * max(lpx, 0.0) / lt
    return fps if lpx >= ld else fpe + (fps - fpe) * (lpx - lt) / (ld - lt)
