"""The square roots of American formulas, as stresses, so that the formulas hold in any units."""

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.units import KSI, PSI

Numbers = float | Floats


def root_psi(fc: Numbers) -> Floats:
    """√f'c with f'c in psi, read as a stress in psi; in MPa."""
    return np.asarray(np.sqrt(fc / PSI) * PSI)


def root_ksi(fc: Numbers) -> Floats:
    """√f'c with f'c in ksi, read as a stress in ksi; in MPa."""
    return np.asarray(np.sqrt(fc / KSI) * KSI)
