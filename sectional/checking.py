"""One rule tried at every section of one situation, under each load up to that which is checked."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from girderlab.base.arrays import Bools, Floats, Ints
from girderlab.codes.aci import shear as aci
from girderlab.codes.load_factors import LOAD_FACTORS, UNFACTORED, LoadFactors
from girderlab.sectional.chords import chord_rules, is_bent
from girderlab.sectional.methods import by_aashto
from girderlab.sectional.methods.catalogue import METHODS
from girderlab.sectional.methods.method import Method, checked
from girderlab.sectional.methods.working import Working, recording
from girderlab.sectional.prediction import chosen, loads_at_capacity, outside_range
from girderlab.sectional.results import Basis, Check
from girderlab.sectional.rule import Rule, Sides
from girderlab.sectional.rules import STIRRUP_RULES
from girderlab.sectional.section.actions import Situation
from girderlab.sectional.section.prestress import strand_stresses
from girderlab.sectional.section.search import pick
from girderlab.sectional.section.survey import Demand, Site, Survey, survey

# A girder must also carry less than the whole load, and the codes' ties do not always grow with it.
SHARES = np.linspace(1.0, 0.0, 9)


def strength_rule(method: Method) -> Rule:
    """The shear against a method's strength."""

    def sides(demand: Demand, working: Working) -> Sides:
        return np.abs(demand.V), method.strength(demand, working).resistance

    title, doubtful = f"Shear strength, {method.title}", bool(method.unverified)
    return Rule(method.id, title, method.source, sides, "force", codes=(method.id,), unverified=doubtful)


@dataclass(frozen=True, eq=False)
class Look:
    """One situation, cut into sections for the checks of one code."""

    situation: Situation
    basis: Basis
    survey: Survey

    @classmethod
    def at(cls, situation: Situation, basis: Basis, *, every_method: bool = False) -> "Look":
        """A factored check takes the loss over the girder's life."""
        girder, design = situation.girder, basis.design
        stresses = strand_stresses(girder, basis.long_term or design)
        options: dict[str, Any] = {"at": basis.at, "code": basis.code, "dead_load_in_fpc": basis.dead_load_in_fpc}
        case = situation.case.weighted(LOAD_FACTORS[basis.code] if design else UNFACTORED)
        cut = survey(girder, case, stresses, design=design, every_method=every_method, **options)
        return cls(situation, basis, cut)

    @property
    def site(self) -> Site:
        return self.survey.site

    @property
    def factors(self) -> LoadFactors:
        return LOAD_FACTORS[self.basis.code] if self.basis.design else UNFACTORED

    @cached_property
    def dead_factors(self) -> list[float]:
        """The least is tried too where the dead load works against the applied one."""
        if self.situation.dead_only:
            return [self.factors.dead_alone]
        place = self.site.place
        helps = bool(((place.Md < 0) & (place.M_unit > 1e-2)).any() or (place.Vd < 0).any())
        return sorted({self.factors.dead, *[self.factors.least_dead] * helps}, reverse=True)

    def demand(self, load: Floats | float, dead_factor: Floats | float, site: Site | None = None) -> Demand:
        """`load` is before factors."""
        return Demand(site or self.site, self.factors.live * load, dead_factor, self.basis.design)

    def rules(self) -> Iterator[Rule]:
        """Those that bind. The limits on stirrups are for the finished girder."""
        code = self.basis.code
        yield strength_rule(METHODS[code])
        yield from chord_rules(code)
        yield from (rule for rule in STIRRUP_RULES if rule.binds(code) and not self.situation.building)

    def out_of_range(self, method: Method, load: float, among: Bools) -> str | None:
        """Why a method cannot judge some sections under a load, if it cannot."""
        if (
            not self.site.section.chord.As.any()
            and is_bent(self.demand(load, self.dead_factors[0])).any()
            and not self.situation.building
        ):
            return "there is no steel in the tension half of the depth"
        demand, among = (
            self.demand(load, self.dead_factors[0]),
            among & chosen(self.site, method.first_section, self.basis.at),
        )
        return outside_range(method.strength(demand, Working()), demand, among) if among.any() else None


@dataclass(frozen=True, eq=False)
class Trial:
    """One rule in one situation."""

    look: Look
    rule: Rule

    @cached_property
    def sections(self) -> Bools:
        """Where the rule may apply."""
        site, basis, rule = self.look.site, self.look.basis, self.rule
        if rule.where == "bearings":
            return _first_of_each_end(site) & (basis.at is None)
        if rule.where == "bent":
            return (site.place.clear >= 0) | ~site.place.sagging if basis.at is None else chosen(site, "face", basis.at)
        among = chosen(site, METHODS.get(rule.id, METHODS[basis.code]).first_section, basis.at)
        if rule.id not in METHODS:
            among &= _in_bending(site)
        return among & (site.section.chord.prestress_share > 0) if rule.prestressed_only else among

    def _ratios(self, demand: Demand) -> Floats:
        """Demand over capacity; minus infinity where the rule does not apply under this load."""
        need, have = self.rule.sides(demand, Working())
        # What acts against the applied load is greatest under the dead load alone, which is a situation of its own.
        applies = (demand.V if self.rule.in_shear else demand.M) >= -1e-6
        if self.rule.where == "stirrups needed":
            method = METHODS[self.look.basis.code]
            phi = {"aashto": by_aashto.phi(demand), "aci318-19": aci.PHI if demand.design else 1.0}.get(method.id, 1.0)
            applies &= 0.5 * phi * method.strength(demand, Working()).concrete < demand.V
        return np.where(applies, need / np.maximum(have, 1e-9), -np.inf)

    def _tried(self, load: float, index: Ints) -> tuple[Floats, Floats]:
        """Rows of a load and a factor on the dead load, and for each the ratios at some sections."""
        look = self.look
        rows = np.array([(each, factor) for factor in look.dead_factors for each in dict.fromkeys(load * SHARES)])
        return rows, self._ratios(look.demand(rows[:, :1], rows[:, 1:], pick(look.site, index)))

    def failing(self, load: float) -> Bools:
        """The sections that break the rule under a load before factors."""
        failed, index = np.zeros(len(self.sections), bool), np.flatnonzero(self.sections)
        if len(index):
            failed[index] = self._tried(load, index)[1].max(axis=0) > 1 + 1e-9
        return failed

    def worst(self, load: float, among: Bools | bool = True) -> Check | None:
        """The check under a load before factors, at the worst of some sections; None if it applies at none."""
        look, rule, index = self.look, self.rule, np.flatnonzero(self.sections & among)
        if not len(index):
            return None
        rows, ratios = self._tried(load, index)
        if (highest := ratios.max()) == -np.inf:
            return None
        row, column = np.unravel_index((ratios >= highest - 1e-9 * abs(highest)).argmax(), ratios.shape)
        there = look.demand(float(rows[row, 0]), float(rows[row, 1]), pick(look.site, int(index[column])))
        working, code = recording(there, look.situation.girder.unit_system), look.basis.code
        asked, given = (np.asarray(side).item() for side in rule.sides(there, working))
        lesser = f"under {look.situation.girder.show(rows[row, 0], 'force')} of the load" * bool(rows[row, 0] < load)
        light = code == "ec2" and rule.binds(code) and not rule.detailing and bool(there.site.section.shape.light.any())
        return Check(
            rule.id,
            rule.title,
            rule.source,
            look.basis.load is not None and rule.binds(code) and (code in rule.codes or not look.basis.code_only),
            float(there.site.place.x.item()),
            asked,
            given,
            rule.kind,
            tuple(working.lines),
            unverified=rule.unverified or light,
            basis="code" if code in rule.codes else "research",
            assumed=(rule.assumed,) * bool(rule.assumed),
            situation=", ".join(filter(None, [look.situation.title, lesser])),
        )

    @cached_property
    def loads(self) -> Floats:
        """The load before factors at which each section first breaks the rule; infinite if it never does."""
        look = self.look

        def exceeded(demand: Demand) -> Bools:
            ratios = [self._ratios(look.demand(demand.load, factor, demand.site)) for factor in look.dead_factors]
            return np.asarray(np.max(ratios, axis=0) > 1 + 1e-9)

        return (
            loads_at_capacity(look.site, self.sections, exceeded)
            if self.sections.any()
            else np.full(len(self.sections), np.inf)
        )


def _in_bending(site: Site) -> Bools:
    """All but the sections of an overhang that carries only its own weight, and has no flexural steel for it."""
    return (site.section.chord.As > 0) | (site.place.M_unit > 1e-2)


def _first_of_each_end(site: Site) -> Bools:
    """AASHTO's first section inside each end bearing, unless a loaded overhang puts a moment on that bearing."""
    place, first = site.place, np.zeros(len(site.place.x), bool)
    towards = place.shearing * (place.x - place.face) >= 0
    candidates = (
        checked(site, "dv") & place.end_span & place.sagging & towards & (place.clear < 1.1 * site.section.shape.h)
    )
    for face in np.unique(place.face[candidates]):
        first[np.where(candidates & (place.face == face), place.clear, np.inf).argmin()] = True
    return first
