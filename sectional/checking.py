"""The checks at one load: each method's strength, the ties and the stirrup rules, each at its worst section."""

from dataclasses import dataclass, replace

import numpy as np

from girderlab.base.arrays import Bools
from girderlab.codes.aci import shear as aci
from girderlab.codes.load_factors import LOAD_FACTORS
from girderlab.model.girder import Girder
from girderlab.sectional.methods import by_aashto
from girderlab.sectional.methods.catalogue import METHODS
from girderlab.sectional.methods.method import Method, checked
from girderlab.sectional.methods.working import Working, recording
from girderlab.sectional.prediction import chosen, loads_at_capacity, not_a_beam, outside_range, too_short
from girderlab.sectional.results import Basis, Check
from girderlab.sectional.rules import Rule, Sides
from girderlab.sectional.section.search import pick
from girderlab.sectional.section.survey import Demand, Site, Survey


@dataclass(frozen=True, eq=False)
class Checker:
    """Checks every position of an unfactored applied `load`."""

    girder: Girder
    basis: Basis
    surveys: list[Survey]
    load: float

    def strength(self, method: Method) -> Check | str:
        """The check of a method's strength, or the reason that it gives none."""

        def sides(demand: Demand, working: Working) -> Sides:
            return np.abs(demand.V), method.strength(demand, working).resistance

        rule = Rule(method.id, f"Shear strength, {method.title}", method.source, sides, "force", codes=(method.id,))
        rule, found = replace(rule, unverified=bool(method.unverified)), []
        for survey in self._usable(method):
            demand, among = self._demand(survey), chosen(survey.site, method.first_section, self.basis.at)
            reason = not_a_beam(survey, among, self.basis.at)
            if reason := reason or outside_range(method.strength(demand, Working()), demand, among):
                return reason
            found.append(self._worst(rule, demand, among))
        return max(found, key=_ratio) if found else str(too_short(self.girder, method, self.surveys[0]))

    def rule(self, rule: Rule) -> Check | None:
        """The check of a rule; None if it applies nowhere."""
        found = []
        for survey in self._usable(METHODS[self.basis.code]):
            demand = self._demand(survey)
            if (among := self._sections(rule, demand)).any():
                found.append(self._worst(rule, demand, among))
        return max(found, key=_ratio, default=None)

    def load_at_capacity(self, rule: Rule) -> float | None:
        """The applied load, without factors, at which a rule is just met."""
        loads = []
        for survey in self._usable(METHODS[self.basis.code]):
            if (among := self._sections(rule, Demand(survey.site, 0.0))).any():
                added = loads_at_capacity(survey.site, among, lambda demand: np.greater(*rule.sides(demand, Working())))
                loads.append(survey.case.total(added.min()))
        return min(filter(np.isfinite, loads), default=None)

    def _usable(self, method: Method) -> list[Survey]:
        return [survey for survey in self.surveys if not too_short(self.girder, method, survey)]

    def _demand(self, survey: Survey) -> Demand:
        added = max(self.load - survey.case.held, 0.0)
        if not self.basis.design:
            return Demand(survey.site, added)
        factors = LOAD_FACTORS[self.basis.code]
        return Demand(survey.site, factors.live * added, factors.dead, design=True)

    def _sections(self, rule: Rule, demand: Demand) -> Bools:
        site, method = demand.site, METHODS[self.basis.code]
        if rule.where == "bearings":
            return _first_of_each_end(site) & (self.basis.at is None)
        among = chosen(site, method.first_section, self.basis.at) & _in_bending(site)
        if rule.prestressed_only:
            among &= site.section.chord.prestress_share > 0
        if rule.where == "stirrups needed":
            phi = {"aashto": by_aashto.phi(demand), "aci318-19": aci.PHI if demand.design else 1.0}.get(method.id, 1.0)
            among &= 0.5 * phi * method.strength(demand, Working()).concrete < demand.V
        return among

    def _worst(self, rule: Rule, demand: Demand, among: Bools) -> Check:
        need, have = rule.sides(demand, Working())
        ratio = np.where(among, need / np.maximum(have, 1e-9), -np.inf)
        worst = int((ratio >= ratio.max() - 1e-9 * abs(ratio.max())).argmax())
        there = replace(demand, site=pick(demand.site, worst))
        working = recording(there, self.girder.unit_system)
        asked, given = (np.asarray(side).item() for side in rule.sides(there, working))
        binding = self.basis.load is not None and self.basis.code in rule.codes
        x = float(demand.site.place.x[worst])
        return Check(
            rule.id,
            rule.title,
            rule.source,
            binding,
            x,
            asked,
            given,
            rule.kind,
            tuple(working.lines),
            None,
            rule.unverified,
        )


def _ratio(check: Check) -> float:
    return check.ratio


def _in_bending(site: Site) -> Bools:
    """All but the sections of an overhang that carries only its own weight, and has no flexural steel for it."""
    return (site.section.chord.As > 0) | (site.place.M_unit > 1e-2)


def _first_of_each_end(site: Site) -> Bools:
    """AASHTO's first section inside each end bearing, unless a loaded overhang puts a moment on that bearing."""
    place, first = site.place, np.zeros(len(site.place.x), bool)
    candidates = np.flatnonzero(checked(site, "dv") & place.end_span & place.sagging)
    for end, sign in ((candidates[:1], 1), (candidates[-1:], -1)):
        first[end] |= (place.shearing[end] == sign) & (place.clear[end] < 1.1 * site.section.shape.h[end])
    return first
