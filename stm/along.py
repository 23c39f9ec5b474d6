"""The sectional checks as a part of the whole verdict: each end answers for its half of the girder."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.sectional import results
from girderlab.sectional.checking import Look, Trial
from girderlab.sectional.methods.catalogue import METHODS
from girderlab.sectional.rules import STIRRUP_RULES
from girderlab.sectional.section.loading import BESIDE, deep_spans
from girderlab.stm.checks import Check
from girderlab.stm.ends.end_region import End

Stretch = tuple[float, float]
_NEEDS_TRUSS = next(rule for rule in STIRRUP_RULES if rule.id == "most-without-truss")


def as_check(found: results.Check, end: str) -> Check:
    """The code's own shear strength goes by the id `shear`."""
    return Check(
        "shear" if found.id in METHODS else found.id,
        found.title,
        found.source,
        found.demand,
        found.capacity,
        found.kind,
        unverified=found.unverified,
        end=end,
        basis="code" if found.basis == "code" else "research",
        assumed=found.assumed,
        x=found.x,
        situation=found.situation,
        lines=found.lines,
    )


def half_of(end: End, x: Floats) -> Bools:
    """Which sections are nearer to this end than to any other. Those of a joint belong to the ends on both sides."""
    gaps = [abs(end.s(gap)) for gap in end.frame.bearings.gaps if -end.girder.depth < end.s(gap) <= 0]
    s = end.sign * (x - end.origin)
    return (s >= -(min(gaps) + BESIDE if gaps else math.inf if end.name in ("left", "right") else 0.0)) & (
        s <= end.length / 2 + 2 * BESIDE
    )


def within(stretches: Sequence[Stretch], x: Floats) -> Bools:
    return np.any([(start <= x) & (x <= stop) for start, stop in [(1.0, 0.0), *stretches]], axis=0)


class Span:
    """The sections of one situation. Those in `disturbed` stretches are left to a found truss."""

    def __init__(self, look: Look, disturbed: Sequence[Stretch]) -> None:
        self.look, self.x = look, look.site.place.x
        self.plane = ~within(disturbed, self.x)
        self.trials = [Trial(look, rule) for rule in look.rules()]
        place, case = look.site.place, look.situation.case
        self._reach = 2 * float(look.site.deepest[place.M_unit.argmax()])
        self._deep = deep_spans(case, self._reach)

    def deep_stretch(self, end: End) -> Stretch | None:
        """From the end's bearing to the furthest applied load that is too near it for sections."""
        near = [x for support, x in self._deep if support == end.support and end.s(x) > end.bearing]
        return (min(end.support.x, *near), max(end.support.x, *near)) if near else None

    def other_deep_spans(self, ends: Sequence[End]) -> list[Stretch]:
        """Those beside an inner support, or on an overhang, which no end's truss reaches."""
        return [
            (min(support.x, x), max(support.x, x))
            for support, x in self._deep
            if not any(support == end.support and end.s(x) > end.bearing for end in ends)
            and self.plane[np.abs(self.x - x).argmin()]
        ]

    def needs_truss(self, end: End, load: float | None) -> bool:
        """Whether the code asks for one: for a concentrated load within 2·d, or by AASHTO for a high web stress."""
        standing = [
            force for k, force in end.case.standing_points if end.bearing_face < end.s(k.x) < end.bearing + self._reach
        ]
        deep = self.deep_stretch(end)
        if deep and self.plane[within([deep], self.x)].any():
            return True
        if not self.plane[np.abs(self.x - end.x(end.bearing_face + 1.0)).argmin()]:
            return False
        near = half_of(end, self.x) & self.look.site.place.end_span & (self.look.site.place.clear <= end.girder.depth)
        stressed = Trial(self.look, _NEEDS_TRUSS).worst(load or 0.0, near) if end.rules.name == "aashto" else None
        return sum(standing) > 0.5 * end.dead.reactions[end.outer] > 0 or bool(stressed and not stressed.met)

    def checks(self, end: End, load: float | None, among: Bools, trussed: Sequence[Stretch]) -> Iterator[Check]:
        """Each rule at the worst of an end's sections. With no `load`, it is worked at the load that reaches it."""
        look, own = self.look, half_of(end, self.x) & among & self.plane
        for trial in self.trials:
            everywhere = trial.rule.detailing or trial.rule.id == "flexure"
            sections = own if everywhere else own & ~within(trussed, self.x)
            reached = trial.loads[sections].min(initial=math.inf) if look.situation.load is None else math.inf
            lowest = float(reached) if math.isfinite(reached) else None
            if found := trial.worst((lowest or 0.0) if load is None else load, sections):
                check = replace(as_check(found, end.name), load_at_capacity=lowest)
                yield replace(check, demand=None) if load is None else check

    def out_of_range(self, end: End, load: float | None, trussed: Sequence[Stretch]) -> str | None:
        """Why the code's sectional method cannot judge an end's half."""
        among = half_of(end, self.x) & self.plane & ~within(trussed, self.x)
        return self.look.out_of_range(METHODS[end.rules.name], load or 0.0, among)
