"""The specification proposed by Brecht, Hanson and Hulsbos (1965), Fritz Laboratory Report 223.28. N, mm and MPa.

`root` is √f'c from `customary.root_psi`. Vcd is `truss_analogy.web_cracking_shear` with this `web_tension`.
"""

import numpy as np

from girderlab.base.units import KSI
from girderlab.codes.customary import Numbers

MOST_FY = 60 * KSI
LEAST_SHARE = 0.15  # of the shear that stirrups must carry in a single web, Eq. 2; 0.20 in two webs
MOST_STIRRUPS = 7.0  # Av·fy/(b'·s) over √f'c, Eq. 3


def web_tension(*, root: Numbers, x: Numbers, d: Numbers) -> Numbers:
    """The principal tension that cracks the web at a distance x from the support."""
    return np.maximum(6 - 0.6 * x / d, 2.0) * root


def cracking_moment(*, S: Numbers, root: Numbers, fpe: Numbers, fd: Numbers) -> Numbers:
    """The numerator of Eq. 29: the added moment that brings the tension face to 8·√f'c."""
    return S * np.maximum(8 * root + fpe - fd, 0.0)


def flexure_shear(*, Mcr: Numbers, x: Numbers, d: Numbers, Vd: Numbers) -> Numbers:
    """Vcf of Eq. 29, with Mcr taken d nearer the support. Within d of the support it sets no limit."""
    return Mcr / np.maximum(x - d, 1e-3 * d) + Vd
