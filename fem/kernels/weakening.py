"""How much of its compressive strength each element has left, from the cracks in and around it.

Directions are given by the cosine and sine of twice the angle from the x axis to a crack's normal.
"""

import math

import numpy as np

from girderlab.base.arrays import Bools, Floats, Ints
from girderlab.fem.kernels import concrete_curves as curves
from girderlab.fem.kernels.compiling import kernel, part
from girderlab.fem.kernels.records import Record, Records

OPEN = 2e-4  # strain below which an element adds nothing to the average
SET = 3e-4  # averaged strain at which a crack's direction is fixed

CELL = np.dtype(
    [
        ("volume", "f8"),
        ("share", "f8"),  # one over the weighted volume nearby
        *((name, "f8") for name in ("major", "minor", "cos2", "sin2")),  # principal strains at the centre
        *((name, "f8") for name in ("sum", "sum_cos2", "sum_sin2")),  # Σ weight · opening · (1, cos2, sin2) nearby
        ("opening", "f8"),  # the lesser of its own major strain and the average nearby in that direction
        ("lost", "f8"),  # accepted state: one less its strength over fc,
        ("crack_cos2", "f8"),  # and the direction of the first crack; both zero if there is none
        ("crack_sin2", "f8"),
    ],
    align=True,
)


@part
def _set_strain(cell: Record, strain: Floats, free: Floats, e: int, weight: float) -> None:
    ex = ey = gxy = 0.0
    for i in range(4 * e, 4 * e + 4):
        ex += weight * (strain[i, 0] - free[i, 0])
        ey += weight * (strain[i, 1] - free[i, 1])
        gxy += weight * (strain[i, 2] - free[i, 2])
    cell.major, cell.minor, cell.cos2, cell.sin2 = curves.principal(ex, ey, gxy)
    cell.sum = cell.sum_cos2 = cell.sum_sin2 = 0.0


@kernel
def average(
    cells: Records, strain: Floats, free: Floats, present: Bools, starts: Ints, near: Ints, weights: Floats
) -> None:
    """Average the opening of cracks, as a tensor, around each element."""
    for e in range(len(cells)):
        _set_strain(cells[e], strain, free, e, 0.25 if present[e] else 0.0)
    for e in range(len(cells)):
        cell = cells[e]
        opening = cell.major + curves.POISSON * min(cell.minor, 0.0)
        if opening > OPEN:
            for k in range(starts[e], starts[e + 1]):
                other, amount = cells[near[k]], weights[k] * cell.volume * opening
                other.sum += amount
                other.sum_cos2 += amount * cell.cos2
                other.sum_sin2 += amount * cell.sin2
    for e in range(len(cells)):
        cell = cells[e]
        nearby = 0.5 * cell.share * (cell.sum + cell.sum_cos2 * cell.cos2 + cell.sum_sin2 * cell.sin2)
        cell.opening = max(min(cell.major, nearby), 0.0)


@part
def _direction(cell: Record) -> tuple[float, float]:
    """Of the averaged opening."""
    size = math.hypot(cell.sum_cos2, cell.sum_sin2) + 1e-30
    return cell.sum_cos2 / size, cell.sum_sin2 / size


@part
def _strut_limit(material: Record, cell: Record) -> float:
    """The greatest stress f in a strut that has turned flatter than the first crack, and so must cross it.

    The crack then carries the shear v = f sinΔ cosΔ under the pressure p = f sin²Δ. Vecchio and Collins (1986)
    allow v ≤ 0.18 most + 1.64 p − 0.82 p²/most, up to v = most.
    """
    cos2, sin2 = _direction(cell)
    if cell.opening < OPEN or cos2 >= cell.crack_cos2 or cell.crack_cos2 == cell.crack_sin2 == 0.0:
        return math.inf
    if sin2 * cell.crack_sin2 < 0.0 and cell.crack_cos2 < 0.5:  # reversed shear closes an inclined crack
        return math.inf
    pressure = 0.5 * (1.0 - cos2 * cell.crack_cos2 - sin2 * cell.crack_sin2)
    shear = 0.5 * abs(sin2 * cell.crack_cos2 - cos2 * cell.crack_sin2)
    most = curves.interlock(material, (1.0 - pressure) * cell.opening * curves.WIDEST_SPACING) / 0.18
    if pressure >= shear:
        return most / max(shear, 1e-9)
    linear = shear - 1.64 * pressure
    return 0.36 * most / (linear + math.sqrt(linear * linear + 4.0 * 0.18 * 0.82 * pressure * pressure) + 1e-12)


@kernel
def weaken(
    materials: Records, cells: Records, interlock: bool, confinement: bool, afresh: bool, factors: Floats
) -> None:
    """Set each element's compressive strength over fc. Unless `afresh`, it may only fall."""
    for e in range(len(cells)):
        material, cell = materials[e], cells[e]
        factor = 1.0 / (1.0 + material.brittleness * max(curves.SOFTENING * cell.opening - 0.2, 0.0))
        if interlock:
            factor = min(factor, _strut_limit(material, cell) / material.fc)
        if confinement and cell.major < 0.0:
            ratio = cell.major / cell.minor
            factor = (1.0 + 3.65 * ratio) / (1.0 + ratio) ** 2  # Kupfer's envelope
        factors[e] = max(factor if afresh else min(factor, factors[e]), material.retain * (1.0 - cell.lost))


@kernel
def accept(cells: Records, factors: Floats) -> None:
    """Remember the strength that is left, and the direction of each crack that has now opened."""
    for e in range(len(cells)):
        cell = cells[e]
        cell.lost = 1.0 - factors[e]
        if cell.opening > SET and cell.crack_cos2 == cell.crack_sin2 == 0.0:
            cell.crack_cos2, cell.crack_sin2 = _direction(cell)
