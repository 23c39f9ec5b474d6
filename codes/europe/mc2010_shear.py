"""Shear by fib Model Code 2010, 7.3.3: level II without stirrups, level III with them. N, mm and MPa."""

import numpy as np

from girderlab.codes.customary import Numbers

STRONGEST = 120.0  # fck of the highest class


def strain(*, M: Numbers, V: Numbers, z: Numbers, prestress: Numbers, EA: Numbers) -> Numbers:
    """εx at mid-depth, Eq. 7.3-16, from 0 to 0.003. `prestress` is its force in the tension chord."""
    return np.clip((np.abs(M) / z + np.abs(V) - prestress) / (2 * EA), 0.0, 0.003)


def aggregate_factor(*, dg: Numbers, fck: Numbers) -> Numbers:
    """kdg of Eq. 7.3-20. Above 70 MPa cracks pass through the aggregate, and dg is taken as zero."""
    return np.maximum(32 / (16 + np.where(fck > 70, 0.0, dg)), 0.75)


def kv_without_stirrups(*, strain: Numbers, kdg: Numbers, z: Numbers) -> Numbers:
    """Eq. 7.3-21."""
    return 0.4 / (1 + 1500 * strain) * 1300 / (1000 + kdg * z)


def kv_with_stirrups(*, strain: Numbers, V: Numbers, Vmax: Numbers) -> Numbers:
    """Eq. 7.3-43."""
    return 0.4 / (1 + 1500 * strain) * np.maximum(1 - np.abs(V) / Vmax, 0.0)


def concrete_shear(*, kv: Numbers, fck: Numbers, z: Numbers, bw: Numbers, gamma_c: float) -> Numbers:
    """VRd,c of Eq. 7.3-17."""
    return kv * np.minimum(np.sqrt(fck), 8.0) / gamma_c * z * bw


def flattest_angle(*, strain: Numbers) -> Numbers:
    """θmin of Eq. 7.3-39, in degrees."""
    return 20 + 10_000 * strain


def softening(*, strain: Numbers, cot_theta: Numbers) -> Numbers:
    """kε of Eqs. 7.3-40 and -41."""
    return np.minimum(1 / (1.2 + 55 * (strain + (strain + 0.002) * cot_theta**2)), 0.65)


def brittleness(*, fck: Numbers) -> Numbers:
    """ηfc of Eq. 7.3-28."""
    return np.minimum(np.cbrt(30 / fck), 1.0)
