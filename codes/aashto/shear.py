"""Sectional shear by AASHTO LRFD, 8th edition onward, 5.7.2 and 5.7.3. N, mm and MPa."""

import numpy as np

from girderlab.base.units import INCH, KSI
from girderlab.codes.customary import Numbers, root_ksi

PHI = 0.9
PHI_DEBONDED = 0.85
DESIGN_FY = 75 * KSI
STRAIN_RANGE = (-0.0004, 0.006)


def shear_depth(*, lever_arm: Numbers, de: Numbers, h: Numbers) -> Numbers:
    """dv of 5.7.2.8. `de` is to the steel on the tension side alone."""
    return np.maximum(lever_arm, np.maximum(0.9 * de, 0.72 * h))


def chord_force(
    *, Mu: Numbers, Vu: Numbers, Vp: Numbers, dv: Numbers, Aps_fpo: Numbers, pull: Numbers = 1.0
) -> Numbers:
    """The numerator of Eq. 5.7.3.4.2-4. Before 2008, `pull` was 0.5·cot θ."""
    net = np.abs(Vu - Vp)
    return np.maximum(np.abs(Mu) / dv, net) + pull * net - Aps_fpo


def strain(*, force: Numbers, EA: Numbers, Ec_Act: Numbers) -> Numbers:
    """εs of Eq. 5.7.3.4.2-4, with EA = Es·As + Ep·Aps. The concrete shares a compression."""
    return np.clip(force / np.where(force < 0, EA + Ec_Act, EA), *STRAIN_RANGE)


def theta(*, strain: Numbers) -> Numbers:
    """Eq. 5.7.3.4.2-3, in degrees."""
    return 29 + 3500 * strain


def beta(*, strain: Numbers, sxe: Numbers = 12 * INCH) -> Numbers:
    """Eqs. 5.7.3.4.2-1 and -2. With minimum stirrups, leave `sxe` at 12 in."""
    return 4.8 / (1 + 750 * strain) * 51 / (39 + sxe / INCH)


def crack_spacing(*, sx: Numbers, ag: Numbers) -> Numbers:
    """sxe of Eq. 5.7.3.4.2-7, at most 80 in. Current editions also keep it above 12 in."""
    return np.minimum(1.38 * sx / (ag / INCH + 0.63), 80 * INCH)


def concrete_shear(*, beta: Numbers, fc: Numbers, bv: Numbers, dv: Numbers, lam: Numbers = 1.0) -> Numbers:
    """Eq. 5.7.3.3-3."""
    return 0.0316 * beta * lam * root_ksi(fc) * bv * dv


def crushing_shear(*, fc: Numbers, bv: Numbers, dv: Numbers, Vp: Numbers, share: float = 0.25) -> Numbers:
    """Eq. 5.7.3.3-2. `share` is 0.18 for an end not designed by strut-and-tie, and 0.16 as proposed for Tx girders."""
    return share * fc * bv * dv + Vp


def nominal_shear(*, Vc: Numbers, Vs: Numbers, Vp: Numbers, fc: Numbers, bv: Numbers, dv: Numbers) -> Numbers:
    """The lesser of Eqs. 5.7.3.3-1 and -2."""
    return np.minimum(Vc + Vs + Vp, crushing_shear(fc=fc, bv=bv, dv=dv, Vp=Vp))


def least_stirrups(*, fc: Numbers, bv: Numbers, lam: Numbers = 1.0) -> Numbers:
    """Av·fy/s of Eq. 5.7.2.5-1."""
    return 0.0316 * lam * root_ksi(fc) * bv


def shear_stress(*, Vu: Numbers, Vp: Numbers, bv: Numbers, dv: Numbers, phi: float = 1.0) -> Numbers:
    """vu of Eq. 5.7.2.8-1."""
    return np.abs(Vu - phi * Vp) / (phi * bv * dv)


def widest_spacing(*, vu: Numbers, fc: Numbers, dv: Numbers) -> Numbers:
    """5.7.2.6."""
    return np.minimum(0.8 * dv, 24 * INCH) / np.where(vu < 0.125 * fc, 1, 2)


def tie_force(
    *, Mu: Numbers, Vu: Numbers, Vs: Numbers, Vp: Numbers, dv: Numbers, cot_theta: Numbers, phi_v: float, phi_f: Numbers
) -> Numbers:
    """What the longitudinal steel must hold, Eq. 5.7.3.5-1. At the inner edge of an end bearing, Mu is zero."""
    return np.abs(Mu) / (dv * phi_f) + (np.abs(Vu / phi_v - Vp) - 0.5 * np.minimum(Vs, Vu / phi_v)) * cot_theta
