"""The method of Olesen, Sozen and Siess (1965), Illinois Structural Research Series 295. N, mm and MPa.

`root` is √f'c from `customary.root_psi`. Vcs, Eqs. 6 to 8, is `truss_analogy.web_cracking_shear` plus Vp. The
cracking moment is that of ACI 318, which took it from this work.
"""

import numpy as np

from girderlab.codes.customary import Numbers

WEB_TENSION = 5.0  # times √f'c, Eq. 2


def flexure_shear(*, Mcr: Numbers, arm: Numbers, root: Numbers, bw: Numbers, d: Numbers, Vd: Numbers) -> Numbers:
    """Vcf of Eqs. 10 and 11, with arm = M/V, and Mcr and d taken d/2 towards the lower moment."""
    return Mcr / np.maximum(arm - d / 2, 1e-3 * d) + Vd + root * bw * d
