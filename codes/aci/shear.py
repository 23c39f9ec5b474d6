"""One-way shear by ACI 318-08 (chapter 11) and ACI 318-19 (22.5). N, mm and MPa.

`root` is √f'c from `customary.root_psi`, times λ for the concrete; `d` is not less than 0.8·h in a prestressed member.
"""

import numpy as np

from girderlab.base.units import INCH, KSI, PSI
from girderlab.codes.customary import Numbers

PHI = 0.75
ROOT_CAP = 100 * PSI  # on √f'c, where there are fewer than the minimum stirrups
DESIGN_FY = 60 * KSI
WELL_PRESTRESSED = 0.4  # effective prestress over the strength of the flexural steel


def simplified_concrete(*, root: Numbers, bw: Numbers, d: Numbers, Vdp_M: Numbers) -> Numbers:
    """318-08 Eq. 11-9 with its limits. `Vdp_M` is Vu·dp/Mu, with the true dp."""
    return np.clip(0.6 * root + 700 * PSI * np.minimum(Vdp_M, 1.0), 2 * root, 5 * root) * bw * d


def cracking_moment(*, S: Numbers, root: Numbers, fpe: Numbers, fd: Numbers) -> Numbers:
    """Mcre of 318-08 Eq. 11-11, with S = I/yt; zero where the dead load alone cracks the section."""
    return S * np.maximum(6 * root + fpe - fd, 0.0)


def flexure_shear(
    *, root: Numbers, bw: Numbers, d: Numbers, Vd: Numbers, Mcre: Numbers, arm: Numbers, floor: Numbers = 1.7
) -> Numbers:
    """Vci of 318-08 Eq. 11-10, with arm = Mmax/Vi. 318-19 raises `floor` to 2 in a well prestressed member."""
    return np.maximum(0.6 * root * bw * d + Vd + Mcre / arm, floor * root * bw * d)


def web_shear(*, root: Numbers, fpc: Numbers, bw: Numbers, d: Numbers, Vp: Numbers) -> Numbers:
    """Vcw of 318-08 Eq. 11-12 and 318-19 Eq. 22.5.6.3.2."""
    return (3.5 * root + 0.3 * fpc) * bw * d + Vp


def size_factor(*, d: Numbers) -> Numbers:
    """λs of 318-19, 22.5.5.1.3."""
    return np.minimum(np.sqrt(2 / (1 + d / (10 * INCH))), 1.0)


def reinforced_concrete(
    *, root: Numbers, bw: Numbers, d: Numbers, rho: Numbers, size: Numbers, floor: Numbers
) -> Numbers:
    """318-19 Table 22.5.5.1, without prestress. With minimum stirrups `size` is 1 and `floor` 2; else λs and 0."""
    return np.clip(8 * size * np.cbrt(rho), floor, 5.0) * root * bw * d


def most_stirrup_shear(*, root: Numbers, bw: Numbers, d: Numbers) -> Numbers:
    """The largest Vs that may be counted: 318-08, 11.4.7.9."""
    return 8 * root * bw * d


def least_stirrups(*, root: Numbers, bw: Numbers) -> Numbers:
    """Av·fy/s of 318-08 Eq. 11-13."""
    return np.maximum(0.75 * root, 50 * PSI) * bw


def least_stirrups_prestressed(*, Aps_fpu: Numbers, bw: Numbers, d: Numbers, divisor: float = 80) -> Numbers:
    """Av·fy/s of 318-08 Eq. 11-14. Avendaño and Bayrak (2008), Eq. 5-7, propose a `divisor` of 65."""
    return Aps_fpu / (divisor * d) * np.sqrt(d / bw)


def widest_spacing(*, reach: Numbers, heavy: Numbers) -> Numbers:
    """318-19 Table 9.7.6.2.2. `reach` is 0.75·h, or d/2 without prestress; `heavy` is 1 if Vs > 4·√f'c·bw·d, else 0."""
    return np.minimum(reach, 24 * INCH) / (1 + heavy)


def widest_between_legs(*, reach: Numbers, heavy: Numbers) -> Numbers:
    """The same table, across the web, where twice the `reach` is allowed."""
    return widest_spacing(reach=2 * reach, heavy=heavy)
