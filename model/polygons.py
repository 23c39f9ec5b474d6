"""A cross-section drawn as a polygon with voids, reduced to its width at each height."""

import math
from collections.abc import Sequence

import numpy as np

from girderlab.base.arrays import Bools, Floats

Points = tuple[tuple[float, float], ...]
CIRCLE_SIDES = 32


def circle(centre: tuple[float, float], diameter: float) -> Points:
    """A regular polygon with the area of this circle."""
    step = math.tau / CIRCLE_SIDES
    radius = diameter / 2 * math.sqrt(step / math.sin(step))
    angles = step * np.arange(CIRCLE_SIDES)
    across, up = (radius * np.cos(angles)).round(9) + centre[0], (radius * np.sin(angles)).round(9) + centre[1]
    return tuple(zip(across.tolist(), up.tolist(), strict=True))


def polygon_widths(polygon: Points, voids: Sequence[Points] = ()) -> Points:
    """(y, total width of concrete) at every corner's height. Raises ValueError if the rings do not make a section."""
    rings = [_ring(points) for points in (polygon, *voids)]
    _check_rings(rings)
    edges = np.concatenate([_edges(ring[::-1] if i else ring) for i, ring in enumerate(rings)])
    edges = edges[edges[:, 0, 1] != edges[:, 1, 1]]
    (z0, y0), (z1, y1) = edges[:, 0].T, edges[:, 1].T
    levels = np.unique(edges[..., 1])[:, None]
    # Going round with the concrete on the left, a rising edge is a right-hand face and a falling one a left-hand face.
    faces = np.sign(y1 - y0) * (z0 + (z1 - z0) * (levels - y0) / (y1 - y0))
    low, high = np.minimum(y0, y1), np.maximum(y0, y1)
    below = np.sum(faces * ((low < levels) & (levels <= high)), axis=1)
    above = np.sum(faces * ((low <= levels) & (levels < high)), axis=1)
    points = []
    for index, y in enumerate(levels.ravel().tolist()):
        widths = [below[index]] * (index > 0) + [above[index]] * (index < len(levels) - 1)
        points += [(y, float(width)) for width in (widths[:1] if np.ptp(widths) < 1e-6 else widths)]
    return tuple(points)


def is_symmetric(polygon: Points, voids: Sequence[Points] = ()) -> bool:
    """Whether the product of inertia is negligible, so that the section bends in its own plane."""
    totals = np.zeros(6)
    for index, points in enumerate((polygon, *voids)):
        (z0, y0), (z1, y1) = _edges(_ring(points)).transpose(1, 2, 0)
        terms = [
            np.full(len(z0), 1 / 2),
            (z0 + z1) / 6,
            (y0 + y1) / 6,
            (z0**2 + z0 * z1 + z1**2) / 12,
            (y0**2 + y0 * y1 + y1**2) / 12,
            (z0 * y1 + 2 * z0 * y0 + 2 * z1 * y1 + z1 * y0) / 24,
        ]
        totals += (-1 if index else 1) * np.array(terms) @ (z0 * y1 - z1 * y0)
    area, z, y, zz, yy, zy = totals
    return bool(abs(zy - z * y / area) <= 0.05 * math.sqrt((zz - z * z / area) * (yy - y * y / area)))


def _ring(points: Points) -> Floats:
    """Anticlockwise, with no point repeated. Heights that differ by round-off are made equal."""
    ring = np.array(points).round(6)
    ring = ring[(ring != np.roll(ring, 1, axis=0)).any(axis=1)]
    if len(ring) < 3 or np.linalg.matrix_rank(ring - ring[0]) < 2:
        raise ValueError("a polygon needs three corners that are not in line")
    return ring if _cross(ring, np.roll(ring, -1, axis=0)).sum() > 0 else ring[::-1]


def _edges(ring: Floats) -> Floats:
    return np.stack([ring, np.roll(ring, -1, axis=0)], axis=1)


def _cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _meet(first: Floats, second: Floats) -> Bools:
    """For each edge of one ring and each of another, whether they cross or touch."""
    a, b = _edges(first)[:, None], _edges(second)[None]

    def straddles(edge: Floats, other: Floats) -> Bools:
        sides = _cross(edge[..., 1:, :] - edge[..., :1, :], other - edge[..., :1, :])
        return np.sign(sides).prod(axis=-1) <= 0

    boxes = (a.min(axis=2) <= b.max(axis=2)) & (b.min(axis=2) <= a.max(axis=2))
    return straddles(a, b) & straddles(b, a) & boxes.all(axis=-1)


def _encloses(ring: Floats, point: Floats) -> bool:
    start, end = ring - point, np.roll(ring, -1, axis=0) - point
    return bool(abs(np.arctan2(_cross(start, end), (start * end).sum(axis=1)).sum()) > math.pi)


def _check_rings(rings: list[Floats]) -> None:
    for index, ring in enumerate(rings):
        name = f"void {index}" if index else "`polygon`"
        apart = np.abs(np.subtract.outer(np.arange(len(ring)), np.arange(len(ring))))
        if (_meet(ring, ring) & (apart > 1) & (apart < len(ring) - 1)).any():
            raise ValueError(f"{name} crosses itself. List its corners in order around it")
        if index and (_meet(ring, rings[0]).any() or not _encloses(rings[0], ring[0])):
            raise ValueError(f"{name} is not wholly inside `polygon`")
        for number, other in enumerate(rings[1:index], 1):
            if _meet(ring, other).any() or _encloses(other, ring[0]) or _encloses(ring, other[0]):
                raise ValueError(f"{name} overlaps void {number}")
