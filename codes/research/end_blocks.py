"""Tension at a girder's end at release: Gergely and Sozen (1967), Marshall and Mattock (1962). N and mm."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.model.sections import Outline

Forces = Sequence[tuple[float, float]]  # (height, prestress force)


def far_face_stress(*, section: Outline, forces: Forces) -> tuple[float, float]:
    """The compression at the soffit, and its change for each mm of height, by beam theory."""
    slope = sum(force * (y - section.centroid) for y, force in forces) / section.inertia
    return sum(force for _, force in forces) / section.area - slope * section.centroid, slope


def gergely_sozen_moments(*, section: Outline, forces: Forces, stress: tuple[float, float], y: ArrayLike) -> Floats:
    """The moment on a level cut through the end block at each `y`: positive bursts, negative spalls."""
    soffit, slope = stress
    return np.array(
        [
            -(soffit + slope * cut) * section.moment(1, cut, high=cut)
            - slope * section.moment(2, cut, high=cut)
            - sum(force * max(cut - level, 0.0) for level, force in forces)
            for cut in np.atleast_1d(np.asarray(y, float))
        ]
    )


def gergely_sozen_force(*, M: float, h: float, z: float) -> float:
    """The tie that holds `M`, where `z` is from the end face to the stirrups' centre."""
    return abs(M) / (h - z)


def marshall_mattock_steel(*, Pi: float, h: float, lt: float, fs: float) -> float:
    """The steel to be spread over h/5, at a peak stress `fs`. Its total force is half of As·fs."""
    return 0.021 * Pi / fs * h / lt
