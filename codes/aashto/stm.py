"""Strut-and-tie models and bar anchorage: AASHTO LRFD, 9th edition, 5.8.2 and 5.10.8. N, mm and MPa."""

import math
from typing import Literal

from girderlab.base.units import INCH, KSI

NodeKind = Literal["CCC", "CCT", "CTT"]
FaceKind = Literal["bearing", "back", "strut"]

LEAST_ANGLE = 25.0  # degrees between a strut and a tie, 5.8.2.2
STRAND_GAIN = 60 * KSI  # what a strand may add to its prestress in a tie, 5.8.2.4.1


def efficiency(*, node: NodeKind, face: FaceKind, fc: float, crack_control: bool) -> float:
    """ν of Table 5.8.2.5.3a-1."""
    if not crack_control:
        return 0.45
    if face == "strut" or node == "CTT":
        return min(max(0.85 - fc / (20 * KSI), 0.45), 0.65)
    return 0.85 if node == "CCC" else 0.70


def confinement_factor(*, A1: float, A2: float) -> float:
    """m of 5.8.2.5.3a. ACI 318-19 calls it βc."""
    return min(math.sqrt(A2 / A1), 2.0)


def has_crack_control(*, ratio: float, spacing: float, d: float) -> bool:
    """5.8.2.6, for one direction of the web's steel. Both directions must pass."""
    return ratio >= 0.003 - 1e-12 and spacing <= min(d / 4, 12 * INCH) + 1e-6


def strut_face(*, lb: float, ha: float, theta: float) -> float:
    """The width of a strut at a node with bearing length `lb` and back face `ha`, Fig. 5.8.2.2-1. θ in radians."""
    return lb * math.sin(theta) + ha * math.cos(theta)


def anchorage_available(*, overhang: float, lb: float, y: float, theta: float) -> float:
    """From a tie's end, `overhang` behind the bearing's centre, to where it leaves the nodal zone, 5.8.2.4.2."""
    return overhang + lb / 2 + y / math.tan(theta)


def diagonal_cracking_shear(*, a: float, d: float, bw: float, fc: float) -> float:
    """Eq. C5.8.2.2-1, which takes no account of prestress."""
    return min(max(0.2 - 0.1 * a / d, 0.0632), 0.158) * math.sqrt(fc * KSI) * bw * d


def bar_development_length(*, db: float, fy: float, fc: float, lam: float = 1.0) -> float:
    """5.10.8.2.1a, for a straight deformed bar, with no credit for confinement."""
    return max(2.4 * db * fy / (lam * math.sqrt(fc * KSI)), 12 * INCH)


def hook_development_length(*, db: float, fy: float, fc: float, lam: float = 1.0) -> float:
    """5.10.8.2.4a, for a standard hook."""
    return max(38 * db * fy / (60 * lam * math.sqrt(fc * KSI)), 8 * db, 6 * INCH)
