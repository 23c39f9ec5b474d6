"""Sectional shear by AASHTO LRFD, 4th edition (2007), 5.8.3.4, where it differs from today's. N, mm and MPa.

The two tables are Tables 5.8.3.4.2-1 and -2, as printed by Avendaño and Bayrak (2008), Tables 2-2 and 2-3.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.codes.customary import Numbers


@dataclass(frozen=True, eq=False)
class Table:
    """θ and β against εx and a row key: vu/f'c with minimum stirrups, sxe in inches without."""

    keys: Floats
    strains: Floats
    theta: Floats
    beta: Floats

    def read(self, values: Floats, key: Numbers, strain: Numbers) -> Floats:
        """`theta` or `beta`, interpolated both ways and held at the table's edges."""
        (row, down), (column, across) = _place(self.keys, key), _place(self.strains, strain)
        upper = values[row, column] * (1 - across) + values[row, column + 1] * across
        lower = values[row + 1, column] * (1 - across) + values[row + 1, column + 1] * across
        return np.asarray(upper * (1 - down) + lower * down)


def _place(grid: Floats, value: Numbers) -> tuple[Ints, Floats]:
    position = np.asarray(np.interp(value, grid, np.arange(len(grid))))
    index = np.minimum(position.astype(int), len(grid) - 2)
    return index, position - index


@cache
def table(*, stirrups: bool) -> Table:
    """The table for sections with, or without, the minimum stirrups."""
    name = f"lrfd2007_{'with' if stirrups else 'without'}_stirrups.csv"
    key, strain, theta, beta = np.loadtxt(Path(__file__).with_name(name), delimiter=",", skiprows=1).T
    keys, strains = np.unique(key), np.unique(strain) / 1000
    return Table(keys, strains, theta.reshape(len(keys), -1), beta.reshape(len(keys), -1))


def strain(*, force: Numbers, EA: Numbers, Ec_Act: Numbers, chords: Numbers) -> Numbers:
    """εx of Eqs. 5.8.3.4.2-1 to -3. `chords` is 2 with minimum stirrups and 1 without."""
    return force / np.where(force < 0, 2 * (EA + Ec_Act), chords * EA)


def cracking_moment(*, S: Numbers, root: Numbers, fpe: Numbers, fd: Numbers) -> Numbers:
    """Mcre of Eq. 5.8.3.4.3-2. Here and below `root` is √f'c from `customary.root_psi`."""
    return S * np.maximum(6.32 * root + fpe - fd, 0.0)


def flexure_shear(*, root: Numbers, bv: Numbers, dv: Numbers, Vd: Numbers, Mcre: Numbers, arm: Numbers) -> Numbers:
    """Vci of Eq. 5.8.3.4.3-1, with arm = Mmax/Vi."""
    return np.maximum(0.632 * root * bv * dv + Vd + Mcre / arm, 1.9 * root * bv * dv)


def web_shear(*, root: Numbers, fpc: Numbers, bv: Numbers, dv: Numbers, Vp: Numbers, tension: float = 1.9) -> Numbers:
    """Vcw of Eq. 5.8.3.4.3-3. For cracking in service, NCHRP Report 579 has a `tension` of 3.16."""
    return (tension * root + 0.3 * fpc) * bv * dv + Vp


def crack_slope(*, root: Numbers, fpc: Numbers) -> Numbers:
    """cot θ of Eq. 5.8.3.4.3-4, where Vcw governs. Where Vci does, it is 1."""
    return np.clip(1 + 0.095 * fpc / root, 1.0, 1.8)
