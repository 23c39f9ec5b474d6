"""Shear by EN 1992-1-1:2004, 6.2, with the recommended national values. N, mm and MPa."""

import numpy as np

from girderlab.codes.customary import Numbers

GAMMA_C, GAMMA_S = 1.5, 1.15
STRONGEST = 90.0  # fck of the highest class
MEAN_MARGIN = 8.0  # fcm − fck


def size_factor(*, d: Numbers) -> Numbers:
    """k of 6.2.2(1)."""
    return np.minimum(1 + np.sqrt(200 / d), 2.0)


def cracked_shear(
    *, fck: Numbers, bw: Numbers, d: Numbers, Asl: Numbers, sigma_cp: Numbers, gamma_c: float, light: Numbers = 1.0
) -> Numbers:
    """VRd,c of Eq. 6.2, without links. `light` is 0.8·η1 for lightweight concrete, which keeps within Eq. 11.6.2."""
    k, rho = size_factor(d=d), np.minimum(Asl / (bw * d), 0.02)
    plain = np.maximum(0.18 / gamma_c * k * np.cbrt(100 * rho * fck), 0.035 * k**1.5 * np.sqrt(fck))
    return (light * plain + 0.15 * np.minimum(sigma_cp, 0.2 * fck / gamma_c)) * bw * d


def uncracked_shear(*, Ib_S: Numbers, fctd: Numbers, sigma_cp: Numbers) -> Numbers:
    """VRd,c of Eq. 6.4, where the section is uncracked in bending. `Ib_S` is I·bw/S; `sigma_cp` includes αl."""
    return Ib_S * np.sqrt(fctd**2 + sigma_cp * fctd)


def chord_factor(*, sigma_cp: Numbers, fcd: Numbers) -> Numbers:
    """αcw of Eq. 6.11N."""
    return np.interp(sigma_cp / fcd, [0.0, 0.25, 0.5, 1.0], [1.0, 1.25, 1.25, 0.0])


def cracked_efficiency(*, fck: Numbers) -> Numbers:
    """ν of Eq. 6.6N."""
    return 0.6 * (1 - fck / 250)


def best_slope(*, strut: Numbers, q: Numbers) -> Numbers:
    """The cot θ, from 1 to 2.5, at which links yield as the web crushes. strut = αcw·bw·ν·fcd; q = Asw·fywd·sin α/s."""
    return np.sqrt(np.clip(strut / np.maximum(q, 1e-9) - 1, 1.0, 2.5**2))


def crushing_shear(*, strut: Numbers, z: Numbers, cot_theta: Numbers, cot_alpha: Numbers = 0.0) -> Numbers:
    """VRd,max of Eqs. 6.9 and 6.14."""
    return strut * z * (cot_theta + cot_alpha) / (1 + cot_theta**2)


def least_stirrups(*, fck: Numbers, bw: Numbers) -> Numbers:
    """Asw·fyk·sin α/s of Eq. 9.5N. Model Code 2010 has the same."""
    return 0.08 * np.sqrt(fck) * bw


def widest_between_legs(*, d: Numbers) -> Numbers:
    """st,max of Eq. 9.8N."""
    return np.minimum(0.75 * d, 600.0)
