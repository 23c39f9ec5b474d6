"""The load at which a method first finds a section's strength reached."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.model.girder import Girder
from girderlab.sectional.methods.method import FirstSection, Method, Strength, checked
from girderlab.sectional.methods.working import Working, recording
from girderlab.sectional.results import MethodResult
from girderlab.sectional.section.loading import BESIDE, short_span
from girderlab.sectional.section.search import first_load, pick
from girderlab.sectional.section.survey import Demand, Site, Survey

MATTERS = 0.5  # a section counts towards a method's range once it carries this share of its strength
NO_SHEAR = "the loads cause no shear where it is checked"


def chosen(site: Site, first: FirstSection, at: float | None) -> Bools:
    """The sections to look at: those that the method checks, or the one asked for (both sides of it, at a load)."""
    return checked(site, first) if at is None else np.abs(site.place.x - at) < 2.1 * BESIDE


def too_short(girder: Girder, method: Method, survey: Survey) -> str | None:
    """Why the loads stand too near a support for this method, if they do."""
    d = float(survey.site.deepest[survey.site.place.M_unit.argmax()])
    span = None if method.short_spans else short_span(survey.case, 2 * d)
    if span is None:
        return None
    return f"a shear span of {girder.show(span)} is under 2·d = {girder.show(2 * d)}; use `check` (strut-and-tie)"


def not_a_beam(survey: Survey, among: Bools, at: float | None) -> str | None:
    """Why no sectional method can judge this girder, if none can."""
    section = survey.site.section
    if not section.shape.solid[among if at is not None else slice(None)].all():
        return "the girder has an opening or a dap, where plane sections do not hold: use `analyze`"
    if not section.chord.As.any():
        return "there is no steel in the tension half of the depth"
    return None if among.any() else "there is no section to check"


def outside_range(strength: Strength, demand: Demand, among: Bools) -> str | None:
    """The first limit of a method that a section which matters lies beyond."""
    use = np.where(among, demand.V / np.maximum(strength.resistance, 1e-9), -np.inf)
    matters = use >= min(MATTERS, use.max())
    return next((reason for reason, beyond in strength.outside if (beyond & matters).any()), None)


def loads_at_capacity(site: Site, among: Bools, exceeded: Callable[[Demand], Bools]) -> Floats:
    """The added load at which each section is first `exceeded`; infinite for those not `among` the chosen."""
    loads, some = np.full(len(among), np.inf), pick(site, np.flatnonzero(among))
    shape = site.section.shape
    scale = float((shape.fc * shape.bw * shape.h).max())
    loads[among] = first_load(lambda load: exceeded(Demand(some, load)), scale, int(among.sum()))
    return loads


def predict(girder: Girder, method: Method, surveys: list[Survey], at: float | None) -> tuple[MethodResult, Survey]:
    """The method's result for the worst position of the load, and that position.

    Positions that are too near a support for the method are passed over; any other fault leaves it without a number.
    """
    usable = [survey for survey in surveys if not too_short(girder, method, survey)] or surveys[:1]
    results = [(_predict(girder, method, survey, at), survey) for survey in usable]

    def order(pair: tuple[MethodResult, Survey]) -> float:
        if pair[0].failure_load is None:
            return np.inf if pair[0].reason == NO_SHEAR else -np.inf
        return pair[0].failure_load

    return min(results, key=order)


def _predict(girder: Girder, method: Method, survey: Survey, at: float | None) -> MethodResult:
    site, case, x = survey.site, survey.case, survey.site.place.x
    nothing = np.full(len(x), np.nan)
    blank = MethodResult(method.id, method.title, method.source, method.unverified, x, nothing, nothing)
    among = chosen(site, method.first_section, at)
    if reason := too_short(girder, method, survey):
        return replace(blank, reason=reason)
    loaded = among & (site.place.V_unit > 1e-4)
    if not loaded.any():
        return replace(blank, reason=NO_SHEAR)
    loads = loads_at_capacity(site, loaded, lambda demand: method.strength(demand, Working()).resistance <= demand.V)
    worst = int((loads <= loads.min() * (1 + 1e-6)).argmax())
    if not np.isfinite(loads[worst]):
        return replace(blank, reason=NO_SHEAR)

    demand = Demand(site, loads[worst])
    strength = method.strength(demand, Working())
    beyond = np.any([np.broadcast_to(sections, x.shape) for _, sections in strength.outside], axis=0)
    shown = np.where(
        checked(site, method.first_section) & site.section.shape.solid & ~beyond, strength.resistance, np.nan
    )
    if reason := not_a_beam(survey, among, at) or outside_range(strength, demand, loaded):
        return replace(blank, reason=reason)

    there = Demand(pick(site, worst), loads[worst])
    working = recording(there, girder.unit_system)
    method.strength(there, working)
    return replace(
        blank,
        strength=shown,
        demand=np.abs(demand.V),
        failure_load=case.total(loads[worst]),
        location=float(x[worst]),
        shear=float(demand.V[worst]),
        mid_span_load=case.total(middle) if np.isfinite(middle := _at_mid_span(survey, loads, worst)) else None,
        lines=tuple(working.lines),
    )


def _at_mid_span(survey: Survey, loads: Floats, worst: int) -> float:
    """The load of the section at the middle of the shear span that holds the `worst`; infinite if it is not checked."""
    x, breaks = survey.site.place.x, survey.case.breaks
    after = int(np.searchsorted(breaks, x[worst]))
    if after in (0, len(breaks)):
        return np.inf
    return float(loads[np.abs(x - breaks[after - 1 : after + 1].mean()) < 2.1 * BESIDE].min(initial=np.inf))
