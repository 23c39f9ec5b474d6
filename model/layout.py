"""Where the concrete is: its width, its kind and its part at any point of the elevation."""

import math

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Bools, Floats, Ints
from girderlab.base.limits import TOLERANCE
from girderlab.model.concrete import Concrete
from girderlab.model.girder import Girder
from girderlab.model.shape import Zone

DECK = "deck"
PRECAST = ""

Point = tuple[float, float]


def _grid(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    across, up = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    return across, up


def _in_zone(girder: Girder, zone: Zone, x: Floats, y: Floats) -> Bools:
    (left, right), (low, high) = zone.x or (0.0, girder.length), zone.y or (0.0, girder.outline.height)
    return (x >= left) & (x <= right) & (y >= low) & (y <= min(high, girder.outline.height))


def width_at(girder: Girder, x: ArrayLike, y: ArrayLike) -> Floats:
    """The thickness of concrete, with zones and deck. Openings and daps are not taken out: see `is_concrete`."""
    x, y = _grid(x, y)
    outline = girder.outline
    width = outline.width(y)
    for zone in girder.zones:
        if zone.width:
            width = np.where(_in_zone(girder, zone, x, y), zone.width, width)
    if deck := girder.deck:
        above = np.where(y > outline.height + deck.haunch, deck.width, min(deck.width, outline.points[-1][1]))
        width = np.where((y > outline.height) & (y <= girder.depth), above, width)
    return width


def in_notch(girder: Girder, x: ArrayLike, y: ArrayLike) -> Bools:
    """Whether each point is in a rectangular opening or a dap."""
    x, y = _grid(x, y)
    inside = np.zeros(x.shape, bool)
    for hole in girder.openings:
        if hole.x and hole.y:
            inside |= (x > hole.x[0]) & (x < hole.x[1]) & (y > hole.y[0]) & (y < hole.y[1])
    for dap in girder.daps:
        reach = {"left": x, "right": girder.length - x, "both": np.minimum(x, girder.length - x)}[dap.end]
        inside |= (reach < dap.length) & (y < dap.height)
    return inside


def is_concrete(girder: Girder, x: ArrayLike, y: ArrayLike) -> Bools:
    """Whether each point is in the girder or its deck, faces included, and outside openings and daps."""
    x, y = _grid(x, y)
    inside = (x >= 0) & (x <= girder.length) & (y >= 0) & (y <= girder.depth) & ~in_notch(girder, x, y)
    for hole in girder.openings:
        if hole.centre and hole.diameter:
            inside &= np.hypot(x - hole.centre[0], y - hole.centre[1]) >= hole.diameter / 2
    return inside


def soffit_at(girder: Girder, x: float) -> float:
    """The height of the bottom face: above zero under a dap."""
    reach = {"left": x, "right": girder.length - x, "both": min(x, girder.length - x)}
    return max((dap.height for dap in girder.daps if reach[dap.end] < dap.length), default=0.0)


def distance_outside(girder: Girder, start: Point, end: Point) -> float:
    """How much of a straight line is not in concrete; zero if none of it is more than 0.1 mm away."""
    return _outside(girder, start, end, 0.0) if _outside(girder, start, end, TOLERANCE) > 1e-9 else 0.0


def _outside(girder: Girder, start: Point, end: Point, margin: float) -> float:
    """The length of a line outside the concrete, once every face has moved outwards by `margin`."""
    first, last = _within_box(start, end, (0, girder.length, 0, girder.depth), -margin)
    boxes = [(-math.inf, dap.length, -math.inf, dap.height) for dap in girder.daps if dap.end != "right"]
    boxes += [(girder.length - dap.length, math.inf, -math.inf, dap.height) for dap in girder.daps if dap.end != "left"]
    gaps = [_within_box(start, end, box, margin) for box in boxes] + [
        _within_circle(start, end, hole.centre, (hole.diameter or 0) / 2 - margin)
        if hole.centre
        else _within_box(start, end, hole.box, margin)
        for hole in girder.openings
    ]
    outside, reached = 0.0, 0.0
    for low, high in sorted([(0.0, first), (last, 1.0), *gaps]):
        if high > low:
            outside, reached = outside + max(0.0, high - max(low, reached)), max(reached, high)
    return outside * math.dist(start, end)


def _within_box(start: Point, end: Point, box: tuple[float, ...], inset: float) -> tuple[float, float]:
    """The shares of a line's length at which it enters and leaves a box; (1, 1) if it misses."""
    first, last = 0.0, 1.0
    for a, b, low, high in zip(start, end, box[::2], box[1::2], strict=True):
        if a != b:
            enters, leaves = sorted([(low + inset - a) / (b - a), (high - inset - a) / (b - a)])
            first, last = max(first, enters), min(last, leaves)
        elif not low + inset <= a <= high - inset:
            return 1.0, 1.0
    return (first, last) if first < last else (1.0, 1.0)


def _within_circle(start: Point, end: Point, centre: Point, radius: float) -> tuple[float, float]:
    line = complex(*end) - complex(*start)
    if abs(line) < 1e-9:
        return 1.0, 1.0
    local = (complex(*centre) - complex(*start)) / line
    half = math.sqrt(max(0.0, (radius / abs(line)) ** 2 - local.imag**2))
    return max(0.0, local.real - half), min(1.0, local.real + half)


def concretes(girder: Girder) -> list[Concrete]:
    """The girder's concrete, then each zone's own, then the deck's."""
    return [concrete for _, concrete in girder.keyed_concretes()]


def concrete_at(girder: Girder, x: ArrayLike, y: ArrayLike) -> Ints:
    """For each point, its index into `concretes`."""
    x, y = _grid(x, y)
    index = np.zeros(x.shape, int)
    for number, zone in enumerate((zone for zone in girder.zones if zone.concrete), 1):
        index = np.where(_in_zone(girder, zone, x, y), number, index)
    return np.where(y > girder.outline.height, len(concretes(girder)) - 1, index) if girder.deck else index


def parts(girder: Girder) -> list[str]:
    """The names of the parts: the precast girder first, then those that are added later."""
    named = [table.part for tables in (girder.zones, girder.stirrups, girder.bars) for table in tables if table.part]
    return list(dict.fromkeys([PRECAST, *named, *([DECK] if girder.deck else [])]))


def part_at(girder: Girder, x: ArrayLike, y: ArrayLike) -> Ints:
    """For each point, its index into `parts`."""
    x, y = _grid(x, y)
    names = parts(girder)
    index = np.zeros(x.shape, int)
    for zone in girder.zones:
        if zone.part:
            index = np.where(_in_zone(girder, zone, x, y), names.index(zone.part), index)
    return np.where(y > girder.outline.height, names.index(DECK), index) if girder.deck else index


def joints(girder: Girder) -> list[Zone]:
    """The zones, from left to right, that are cast later over the whole height, as diaphragms are."""
    height = girder.outline.height
    whole = [zone for zone in girder.zones if zone.part and zone.x and (zone.y or (0.0, height))[0] <= TOLERANCE]
    return sorted(
        (zone for zone in whole if (zone.y or (0.0, height))[1] >= height - TOLERANCE), key=lambda z: z.x or ()
    )


def pieces(girder: Girder) -> list[tuple[float, float]]:
    """From where to where each precast piece runs. There is one, unless joints part the girder."""
    found, start = [], 0.0
    for left, right in [*(zone.x for zone in joints(girder) if zone.x), (girder.length, girder.length)]:
        if left > start + TOLERANCE:
            found.append((start, left))
        start = max(start, right)
    return found or [(0.0, girder.length)]


def piece_at(girder: Girder, x: float) -> tuple[float, float]:
    """The piece that holds a section, or the nearest."""
    return min(pieces(girder), key=lambda piece: max(piece[0] - x, x - piece[1]))
