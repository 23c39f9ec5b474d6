"""Every strand row, stirrup and bar as a line in the elevation, with all defaults filled in."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from girderlab.base.limits import TOLERANCE
from girderlab.base.quantities import bar_size
from girderlab.base.units import INCH
from girderlab.model.girder import Girder
from girderlab.model.layout import piece_at, soffit_at
from girderlab.model.steel import Bars, MildSteel, Stirrups, Strands, at_both_ends

STRAND_FILL = 0.775  # steel area of a seven-wire strand over that of its nominal circle (ASTM A416 sizes)
STRAND_RUPTURE = 0.035  # least elongation in ASTM A416
FLUSH = 2 * INCH  # a strand whose path stops this near a face is not debonded

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class SteelLine:
    """Steel along one path. `area` is that of all `count` bars or legs; a strand's path leaves out its sleeves."""

    role: Literal["strand", "stirrup", "bar"]
    group: int  # index of its table among those of its role
    path: Points
    count: float
    area: float
    diameter: float
    surface: Literal["strand", "wire", "deformed", "plain", "unbonded"]
    fy: float
    fu: float
    modulus: float
    rupture_strain: float
    initial_stress: float | None = 0.0
    effective_stress: float | None = None
    transfer_length: float | None = None  # only if the file gives one
    sleeves: tuple[float, float] = (0.0, 0.0)  # at its left end and its right
    part: str | None = None
    anchored: bool = False

    @property
    def debond(self) -> float:
        """The longer sleeve."""
        return max(self.sleeves)

    @property
    def key(self) -> str:
        """The table that it comes from, for messages."""
        return f"{self.role}s[{self.group + 1}]"

    @property
    def nominal_transfer_length(self) -> float:
        """As given, or 60 diameters for strand (AASHTO LRFD 5.9.4.3.1) and 100 for wire (ACI 318)."""
        return self.transfer_length or (100 if self.surface == "wire" else 60) * self.diameter

    def y_at(self, x: float) -> float:
        """The height of a line that runs along the girder."""
        xs, ys = zip(*sorted(self.path), strict=True)
        return float(np.interp(x, xs, ys))


def strand_lines(girder: Girder) -> list[SteelLine]:
    """One line for each row or path of strands."""
    return [line for group, table in enumerate(girder.strands) for line in _strands(girder, group, table)]


def as_released(girder: Girder) -> Girder:
    """The girder while its temporary strands still act."""
    if not girder.temporary_strands:
        return girder
    return girder.model_copy(update={"strands": girder.strands + girder.temporary_strands, "temporary_strands": ()})


def stirrup_lines(girder: Girder) -> list[SteelLine]:
    """One line for each stirrup, from its foot to its head."""
    lines = []
    for group, table in enumerate(girder.stirrups):
        alike = _mild("stirrup", group, table, (), table.legs, table.prestress)
        lines += [replace(alike, path=path) for path in _stirrup_paths(girder, table)]
    return lines


def bar_lines(girder: Girder) -> list[SteelLine]:
    """One line for each table of bars."""
    return [
        _mild("bar", group, table, table.path or _level(girder, table.y or 0.0), _bar_count(table))
        for group, table in enumerate(girder.bars)
    ]


def steel_lines(girder: Girder) -> list[SteelLine]:
    """Strands, then stirrups, then bars."""
    return strand_lines(girder) + stirrup_lines(girder) + bar_lines(girder)


def unbonded_ends(girder: Girder, strand: SteelLine) -> tuple[float, float]:
    """How far a strand's bond starts from the left and the right face of its concrete, by a sleeve or a short path."""
    (start, first), (end, last) = strand.path[0], strand.path[-1]
    left, right = piece_at(girder, (start + end) / 2)
    short = start - max(left, _level(girder, first)[0][0]), min(right, _level(girder, last)[1][0]) - end
    left, right = (max(own, gap * (gap > FLUSH)) for own, gap in zip(strand.sleeves, short, strict=True))
    return left, right


def stirrup_cover(girder: Girder) -> float:
    """From the top and bottom faces to the ends of a stirrup that has no `y`."""
    return min(2 * INCH, girder.depth / 15)


def _level(girder: Girder, y: float) -> Points:
    """A level line over the full length, stopping at a dap that is in its way."""
    left, right = (
        max((dap.length for dap in girder.daps if dap.end in (end, "both") and y < dap.height), default=0.0)
        for end in ("left", "right")
    )
    return (left, y), (girder.length - right, y)


def _bonded(path: Points, sleeves: tuple[float, float]) -> Points:
    """What is left of a path once the sleeves at both ends are taken off."""
    xs, ys = zip(*sorted(path), strict=True)
    start, end = xs[0] + sleeves[0], xs[-1] - sleeves[1]
    return tuple((x, float(np.interp(x, xs, ys))) for x in [start, *(x for x in xs if start < x < end), end])


def _strands(girder: Girder, group: int, table: Strands) -> list[SteelLine]:
    area = table.area or math.pi / 4 * table.diameter**2 * (STRAND_FILL if table.kind == "strand" else 1.0)
    return [
        SteelLine(
            role="strand",
            group=group,
            path=_bonded(path, sleeves),
            count=count,
            area=count * area,
            diameter=table.diameter,
            surface=table.kind,
            fy=table.fpy or 0.9 * table.fpu,
            fu=table.fpu,
            modulus=table.modulus,
            rupture_strain=STRAND_RUPTURE,
            initial_stress=table.initial_stress,
            effective_stress=table.effective_stress,
            transfer_length=table.transfer_length,
            sleeves=sleeves,
        )
        for path, count, sleeves in _strand_rows(girder, table)
    ]


def _strand_rows(girder: Girder, table: Strands) -> Iterator[tuple[Points, int, tuple[float, float]]]:
    """The path, the count and the sleeves of each set of strands that are alike in those."""
    sleeves = at_both_ends(table.debond)
    if table.fan:
        left, right = at_both_ends(table.harp or 0.0)
        for high, low, count in table.fan:
            points = (0.0, high), (left, low), (max(girder.length - right, left), low), (girder.length, high)
            yield tuple(dict.fromkeys(points)), count, sleeves
    elif table.debonded:
        yield from ((_level(girder, y), count, sleeves) for y, count in bonded_counts(table).items() if count > 0)
        yield from ((_level(girder, y), count, at_both_ends(own)) for y, count, own in table.debonded)
    else:
        for y, count in table.rows or ((table.y or 0.0, table.count or 1),):
            yield table.path or _level(girder, y), count, sleeves


def bonded_counts(table: Strands) -> dict[float, int]:
    """How many strands each height has once the `debonded` ones are taken away; negative if it has too few."""
    counts: dict[float, int] = {}
    for y, count in [*(table.rows or ()), *((y, -count) for y, count, _ in table.debonded)]:
        level = next((known for known in counts if abs(known - y) < TOLERANCE), y)
        counts[level] = counts.get(level, 0) + count
    return counts


def _stirrup_paths(girder: Girder, table: Stirrups) -> list[Points]:
    slope = 0.0 if table.angle == 90 else -1 / math.tan(math.radians(table.angle))
    places = [(x, slope) for x in table.positions]
    if table.mirror:
        # An upright stirrup whose image falls on one of the table's own is not doubled.
        taken = np.array(table.positions)
        images = [girder.length - x for x in table.positions]
        places += [(x, -slope) for x in images if slope or np.abs(taken - x).min() > 0.5]
    cover, depth = stirrup_cover(girder), girder.depth
    paths: list[Points] = []
    for x, lean in places:
        low, high = table.y or (soffit_at(girder, x) + cover, depth - cover)
        paths.append(((x - lean * (high - low) / 2, low), (x + lean * (high - low) / 2, high)))
    return paths


def _bar_count(table: Bars) -> float:
    """As given; else what `area` and `diameter` imply; else bars of at most one inch, and at least two."""
    if table.count or not table.area:
        return table.count or 1
    return table.area / (math.pi / 4 * table.diameter**2) if table.diameter else max(2, table.area / 506.7)


def _mild(
    role: Literal["stirrup", "bar"], group: int, table: MildSteel, path: Points, count: float, prestress: float = 0.0
) -> SteelLine:
    area = table.area or count * bar_size(table.bar or "")[1]
    diameter = table.diameter or (bar_size(table.bar)[0] if table.bar else math.sqrt(4 * area / (math.pi * count)))
    return SteelLine(
        role=role,
        group=group,
        path=path,
        count=count,
        area=area,
        diameter=diameter,
        surface=table.surface,
        fy=table.fy,
        fu=table.fu or 1.25 * table.fy,
        modulus=table.modulus,
        rupture_strain=table.rupture_strain,
        initial_stress=prestress,
        part=table.part,
        anchored=isinstance(table, Bars) and table.anchored,
    )
