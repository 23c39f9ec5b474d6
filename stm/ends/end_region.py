"""One end of a girder, as the checks see it. `s` is the distance from its end face, whichever end it is."""

import copy
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats
from girderlab.codes.aashto import stm as aashto_stm
from girderlab.model import layout
from girderlab.model.girder import Girder
from girderlab.model.loading import Load
from girderlab.model.reinforcement import SteelLine, as_released, bar_lines, stirrup_lines, strand_lines, unbonded_ends
from girderlab.model.statics import statics
from girderlab.sectional.section.loading import LoadCase, load_cases
from girderlab.sectional.section.prestress import strand_stresses
from girderlab.stm.checks import Basis, Check
from girderlab.stm.ends.uprights import Uprights, uprights_of
from girderlab.stm.trusses.rules import Rules
from girderlab.stm.trusses.truss import Plate

Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")
FARTHEST_LOAD = 6.0  # depths from the bearing, beyond which a load's shear span is no longer checked as an end
HAIR = 1e-3  # mm, to look on one side of a step in the outline


class Loading(NamedTuple):
    """The factor on the dead load, and the factored sum of the applied loads."""

    dead: float
    live: float


Strength = Callable[[Loading], list[Check]]
"""Checks that depend on the load. Each id appears once."""


class DoesNotHold(Exception):
    """A check does not apply to this end. The message says why."""


class CannotCheck(DoesNotHold):
    """A check applies to this end, and could not be made."""


def end_places(girder: Girder) -> dict[str, tuple[Side, tuple[float, float]]]:
    """Each end by its name, from left to right: which end of its precast piece it is, and where that piece runs."""
    frame = statics(girder)
    spans = layout.pieces(girder) if frame.bearings.stable else [(0.0, girder.length)]
    spans = [(max(a, frame.extent[0]), min(b, frame.extent[1])) for a, b in spans]
    spans = [(a, b) for a, b in spans if a < b]
    outer = {(1, "left"), (len(spans), "right")}
    return {
        side if (number, side) in outer else f"span {number} {side}": (side, span)
        for number, span in enumerate(spans, 1)
        for side in SIDES
    }


class End:
    """The concrete, steel, bearing and loads of one end, in one load case: unless given, the last stage's first."""

    def __init__(self, girder: Girder, name: str, rules: Rules, case: LoadCase | None = None) -> None:
        self.girder, self.name, self.rules = girder, name, rules
        self.case = (case or load_cases(girder)[0]).weighted(rules.load_factors)
        self.frame = self.case.frame
        side, self.piece = end_places(girder)[name]
        self.sign, self.length = 1 if side == "left" else -1, self.piece[1] - self.piece[0]
        self.origin = self.piece[side == "right"]
        own = [support for support in self.frame.supports if 0 <= self.s(support.x) <= self.length]
        self.support = min(own or self.frame.supports, key=lambda support: abs(self.s(support.x)))
        self.outer = self.frame.supports.index(self.support)
        self.span = max((abs(other.x - self.support.x) for other in own), default=self.length)
        self.bearing = self.s(self.support.x)
        self.bearing_face = self.bearing + self.support.length / 2
        self.face = max((dap.length for dap in girder.daps if dap.end in (name, "both") and name in SIDES), default=0.0)
        self.face *= not self.is_cut  # where the full depth begins
        self.pattern = self.frame.pattern if self.frame.loads else self.case.pattern
        self.dead = self.case.dead
        self.prestress = strand_stresses(girder, long_term=not rules.nominal)
        strands = [replace(line, path=tuple(sorted(line.path))) for line in map(self._turned, strand_lines(girder))]
        self.strands = [line for line in strands if line.path[0][0] < self.length and line.path[-1][0] > 0]
        self.bars = [self._turned(line) for line in bar_lines(girder)]

    @property
    def released(self) -> "End":
        """The same end and stirrups while any temporary strands still act."""
        if not self.girder.temporary_strands:
            return self
        return End(as_released(self.girder), self.name, self.rules).with_uprights(self.uprights)

    @cached_property
    def stirrups(self) -> list[SteelLine]:
        return [self._turned(line) for line in stirrup_lines(self.girder)]

    @cached_property
    def uprights(self) -> Uprights:
        return uprights_of(self.stirrups + self.bars)

    def _turned(self, line: SteelLine) -> SteelLine:
        """Steel as this end sees it. A strand keeps only its sleeve here, which may be a path that stops short."""
        sleeve = unbonded_ends(self.girder, line)[self.sign < 0] if line.role == "strand" else 0.0
        return replace(
            self.rules.counted(line), path=tuple((self.s(x), y) for x, y in line.path), sleeves=(sleeve, 0.0)
        )

    def with_uprights(self, uprights: Uprights) -> "End":
        """The same end with other stirrups."""
        other = copy.copy(self)
        other.uprights = uprights
        return other

    def s(self, x: float) -> float:
        return self.sign * (x - self.origin)

    def x(self, s: float) -> float:
        return self.origin + self.sign * s

    def _along(self, s: ArrayLike) -> Floats:
        return self.origin + self.sign * np.asarray(s, float)

    @property
    def is_cut(self) -> bool:
        """Whether a stage has sawn off the end that was cast."""
        return all(abs(self.origin - x) > HAIR for piece in layout.pieces(self.girder) for x in piece)

    def width(self, s: ArrayLike, y: ArrayLike) -> Floats:
        return layout.width_at(self.girder, self._along(s), y)

    def mean_width(self, s: float, low: float, high: float) -> float:
        return float(self.width(s, low + (high - low) * (np.arange(40) + 0.5) / 40).mean())

    def plate(self, s: float, y: float, length: float, width: float | None) -> Plate:
        """A plate on the face at `y`, with the confinement that the concrete round it gives."""
        face = float(self.width(s, y + (HAIR if y < self.girder.depth / 2 else -HAIR)))
        width = min(width or face, face)
        spread = max(min(face / width, 2 * min(s, self.length - s) / length), 1.0)
        return Plate(length, width, aashto_stm.confinement_factor(A1=length * width, A2=length * width * spread**2))

    def fc(self, s: ArrayLike, y: ArrayLike) -> Floats:
        strengths = np.array([concrete.fc for concrete in layout.concretes(self.girder)])
        return strengths[layout.concrete_at(self.girder, self._along(s), y)]

    def part(self, s: ArrayLike, y: ArrayLike) -> Floats:
        return np.asarray(layout.part_at(self.girder, self._along(s), y), float)

    @cached_property
    def levels(self) -> Floats:
        """The heights at which the width or the concrete may change."""
        girder = self.girder
        heights = [y for y, _ in girder.outline.points] + [y for zone in girder.zones for y in zone.y or ()]
        heights += [girder.depth, girder.depth - (girder.deck.thickness if girder.deck else 0.0)]
        return np.unique(np.clip(heights, 0.0, girder.depth))

    @cached_property
    def zone_edges(self) -> list[float]:
        return sorted({self.s(x) for zone in self.girder.zones for x in zone.x or ()})

    def initial_force(self, line: SteelLine) -> float:
        """Of one row of strands, just before release."""
        return line.area * self.prestress[line.group].initial

    def factored(self, load: float) -> Loading:
        factors = self.rules.load_factors
        return Loading(factors.dead, factors.live * load)

    def with_reaction(self, reaction: float) -> Loading:
        """The loading that gives this end a factored reaction. Where the dead load alone gives more, it is scaled."""
        dead, unit = self.reaction(self.factored(0.0)), self.reaction(Loading(0.0, 1.0))
        if unit <= 0:
            raise DoesNotHold("the file's loads put no reaction on this end")
        factor = self.rules.load_factors.dead
        return Loading(factor, (reaction - dead) / unit) if reaction >= dead else Loading(factor * reaction / dead, 0.0)

    def reaction(self, loading: Loading) -> float:
        return float(loading.dead * self.dead.reactions[self.outer] + loading.live * self.pattern.reactions[self.outer])

    def shear(self, s: ArrayLike, loading: Loading) -> Floats:
        """Positive beside the bearing."""
        x = self._along(s)
        return self.sign * (loading.dead * self.dead.shear(x) + loading.live * self.pattern.shear(x))

    def moment(self, s: ArrayLike, loading: Loading) -> Floats:
        x = self._along(s)
        return loading.dead * self.dead.moment(x) + loading.live * self.pattern.moment(x)

    @cached_property
    def turn(self) -> float:
        """Where the shear from the applied loads first falls to zero."""
        corners = [*self.pattern.patches[:, :2].ravel().tolist(), *(x for k in self.frame.supports for x in k.extent)]
        edges = np.unique([*map(self.s, corners), self.length])
        edges = np.array([self.bearing_face, *edges[edges > self.bearing_face + HAIR]])
        shears = self.shear(edges, Loading(0.0, 1.0))
        if shears[0] <= 1e-9:
            raise DoesNotHold("the file's loads put no shear on the span beside this bearing")
        after = int(np.argmax(shears <= 1e-9))
        return float(np.interp(0.0, shears[[after, after - 1]], edges[[after, after - 1]]))

    @cached_property
    def point_loads(self) -> list[Load]:
        """The loads no longer than the girder is deep that bear on this end, the nearest first."""
        short = [
            load for load in self.concentrated if self.bearing < self.s(load.x) < self.turn + load.length / 2 - HAIR
        ]
        return sorted(short, key=lambda load: self.s(load.x))

    @cached_property
    def concentrated(self) -> dict[Load, Loading]:
        """Each load no longer than the girder is deep, with its standing force and its share of the applied load."""
        shares, found = (
            sum(load.share for load in self.frame.loads),
            dict[tuple[float, float | None], tuple[Load, Loading]](),
        )
        applied = [
            (load, Loading(0.0, load.share / shares))
            for load in self.frame.loads
            if load.is_point_on(self.girder.depth)
        ]
        for load, part in [*applied, *((load, Loading(force, 0.0)) for load, force in self.case.standing_points)]:
            first, (dead, live) = found.get((load.x, load.y), (load, Loading(0.0, 0.0)))
            found[load.x, load.y] = first, Loading(dead + part.dead, live + part.live)
        return dict(found.values())

    def force_of(self, load: Load, loading: Loading) -> float:
        """Of one concentrated load."""
        return float(np.dot(self.concentrated[load], loading))

    @property
    def has_spread_load(self) -> bool:
        return not self.frame.loads or not all(load.is_point_on(self.girder.depth) for load in self.frame.loads)

    def require_whole(self, reach: float) -> None:
        """Refuse a check that would run over a dap, or over an opening within `reach` of the end face."""
        if self.face:
            raise DoesNotHold("the end is dapped, where a found truss takes its place")
        if self.has_opening(reach):
            raise DoesNotHold("an opening lies in its way, where a found truss takes its place")

    def has_opening(self, reach: float) -> bool:
        """Whether one lies within `reach` of the end face."""
        edges = (sorted(self.s(x) for x in hole.box[:2]) for hole in self.girder.openings)
        return any(near < reach and far > 0 for near, far in edges)

    def require_loads_on_top(self, reach: float) -> None:
        """Refuse a check that takes the loads to act on the top face, if one within `reach` acts lower down."""
        for load in (*self.frame.loads, *self.concentrated):
            if load.y is not None and load.y < 0.9 * self.girder.depth and self.s(load.x) - load.length / 2 < reach:
                raise CannotCheck("a load acts below the top face. Draw a truss, with a tie to hang it")

    def basis(self, whose: str) -> Basis:
        """Of a check whose rule is that of a code or a paper."""
        return "code" if whose == self.rules.title else "research"

    def borrowed(self, whose: str) -> tuple[str, ...]:
        """A note for a check on which the chosen code has no rule."""
        return (
            () if whose == self.rules.title else (f"{self.rules.title} has no rule for this. That of {whose} is used.",)
        )


def bonded_from(line: SteelLine) -> float:
    """Where a strand's bond starts."""
    return max(line.path[0][0], 0.0)


def longest_transfer(lines: Iterable[SteelLine]) -> float:
    return max((line.nominal_transfer_length for line in lines), default=0.0)
