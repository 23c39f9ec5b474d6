"""Designing both ends of a girder."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from girderlab.base.errors import InputError
from girderlab.base.quantities import quantity
from girderlab.base.units import KSI
from girderlab.designing.catalogue import CATALOGUES, Catalogue
from girderlab.designing.hoops import design_hoops
from girderlab.designing.remedies import remedies
from girderlab.designing.result import Design, Sectional
from girderlab.designing.rewriting import edit_of, edited
from girderlab.designing.search import EndSteel, Impossible, design_web
from girderlab.designing.span_needs import Brief
from girderlab.designing.top_bars import design_top_bars
from girderlab.model.girder import Girder
from girderlab.model.loading import SupportsStage
from girderlab.sectional.checking import Look
from girderlab.sectional.results import Basis
from girderlab.sectional.rules import SIDE_COVER
from girderlab.sectional.section.actions import Actions, actions
from girderlab.sectional.span import shear
from girderlab.stm.along import Span
from girderlab.stm.checking import check_girder
from girderlab.stm.ends.end_region import SIDES, DoesNotHold, End
from girderlab.stm.ends.end_report import EndChecks

YIELD_RANGE = (30 * KSI, 100 * KSI)


def design(
    girder: Girder,
    *,
    load: float | str,
    code: str = "aashto",
    nominal: bool = False,
    fy: float | str | None = None,
    smooth_joint: bool = False,
    confirm: bool = False,
    code_only: bool = False,
) -> Design:
    """The lightest stirrups, end bars, flange hoops and top bars with which the girder passes `check`.

    `load`, `code`, `nominal`, `smooth_joint` and `code_only` are as for `check`. `fy` is that of the new steel: 60 ksi
    or 500 MPa unless given. `confirm` adds a nonlinear analysis of the new girder.
    """
    for number, stage in enumerate(girder.stages, 1):
        if isinstance(stage, SupportsStage) and stage.keep:
            raise girder.error(f"stages[{number}]", "a design is for a girder that is not cut")
    if load is None:
        raise InputError.at("load", "give the load to design for")
    asked: dict[str, Any] = {"load": load, "code": code, "nominal": nominal, "code_only": code_only}
    catalogue, acting = _catalogue(girder, fy), actions(girder)
    before = check_girder(girder, smooth_joint=smooth_joint, **asked)
    briefs, joint = _briefs(acting, before), "smooth" if smooth_joint else "rough"
    catalogue = replace(
        catalogue, legs=max(catalogue.legs, *(brief.legs() for each in briefs.values() for brief in each))
    )
    steel: dict[str, EndSteel] = {}
    reasons = []
    for side in SIDES:
        try:
            steel[side] = _design_end(briefs[side], catalogue, joint, steel)
        except (Impossible, DoesNotHold) as obstacle:
            reasons.append(f"{side.capitalize()} end: {obstacle}.")
    found = Design(girder, before, steel, tuple(reasons), (), tuple(_notes(girder, catalogue, steel)))
    if not reasons:
        top = design_top_bars(girder, before.rules.name, acting.resting, catalogue)
        current = edited(girder, edit := edit_of(girder, steel, top))
        after = check_girder(current, smooth_joint=smooth_joint, **asked)
        asked["code"] = before.rules.name
        old, new = (shear(each, methods=[], **asked).met for each in (girder, current))
        found = replace(found, edit=edit, girder=current, after=after, sectional=Sectional(old, new), top_bars=top)
        found = replace(found, reasons=tuple(after.obstacles()))
    if not found.met:
        worst = [max(each, key=lambda brief: brief.end.reaction(brief.loading)) for each in briefs.values()]
        cures = [remedy for brief in worst for remedy in remedies(brief.end, brief.load, catalogue)]
        if code_only:
            binding = {(check.id, check.end) for check in (found.after or before).checks if check.basis == "code"}
            cures = [remedy for remedy in cures if (remedy.check.id, remedy.check.end) in binding]
        found = replace(found, remedies=tuple(cures))
    if confirm and found.girder:
        from girderlab.analysis import analyze

        found = replace(found, analysis=analyze(found.girder))
    return found


def _catalogue(girder: Girder, fy: float | str | None) -> Catalogue:
    catalogue = CATALOGUES[girder.units]
    try:
        strength = catalogue.fy if fy is None else quantity(fy, "stress", girder.unit_system)
    except ValueError as error:
        raise InputError.at("fy", str(error)) from None
    if not YIELD_RANGE[0] <= strength <= YIELD_RANGE[1]:
        raise InputError.at(
            "fy", f"must be between {' and '.join(girder.show(each, 'stress') for each in YIELD_RANGE)}"
        )
    return replace(catalogue, fy=strength)


def _briefs(acting: Actions, before: EndChecks) -> dict[str, list[Brief]]:
    """Each end in every situation in which the finished girder carries a load."""
    rules, briefs = before.rules, dict[str, list[Brief]]()
    for each in acting.situations:
        if not each.dead_only and each.girder.depth == before.girder.depth:
            span = Span(Look.at(each, Basis(rules.name, 0.0, rules.nominal)), [k.stretch for k in before.regions])
            load = (before.load or 0.0) if each.load is None else each.load
            for side in SIDES:
                briefs.setdefault(side, []).append(
                    Brief(End(each.girder, side, rules, each.case), load, span, before.code_only)
                )
    return briefs


def _design_end(briefs: list[Brief], catalogue: Catalogue, joint: str, designed: dict[str, EndSteel]) -> EndSteel:
    end = briefs[0].end
    if end.face or end.has_opening(1.5 * end.girder.outline.height):
        raise Impossible(
            "it is dapped or has an opening, whose steel is not designed. `check` shows what its truss needs"
        )
    web = design_web(briefs, catalogue, joint, _room(end, designed, len(briefs) > 1))
    heaviest = max(briefs, key=lambda brief: brief.end.reaction(brief.loading))
    hoops = design_hoops(heaviest.end, heaviest.loading, catalogue, heaviest.code_only)
    return replace(web, placed=web.placed + hoops.placed, removed=web.removed + hoops.removed)


def _room(end: End, designed: dict[str, EndSteel], moving: bool) -> float:
    """How far an end's zone may run: to any opening, and to the other end's zone or else to the loads."""
    edges = [min(end.s(x) for x in hole.box[:2]) for hole in end.girder.openings]
    if moving or end.length < end.girder.length:
        return min([end.length / 2, *edges])
    if other := next(iter(designed.values()), None):
        return min([end.length - other.stop, *edges])
    divide = end.length / 2
    with suppress(DoesNotHold):
        turn = end.s(end.point_loads[-1].x) if end.point_loads and not end.has_spread_load else end.turn
        least = min(2 * end.girder.depth, divide)
        divide = min(max(turn, least), end.length - least)
    return min([divide, *edges])


def _notes(girder: Girder, catalogue: Catalogue, steel: dict[str, EndSteel]) -> list[str]:
    notes = [
        f"Detailing (unverified against the codes' text): first bar at {girder.show(catalogue.first)}, side cover "
        f"{girder.show(SIDE_COVER)}, and a clear gap of at least the bar, 1 in and 1.33 times the aggregate."
    ]
    if len({end.placed for end in steel.values()}) > 1:
        notes.append("The two ends differ: mark the girder, so that it is placed the right way round.")
    if not all(end.complete for end in steel.values()):
        notes.append("The search reached its limit of trials, so a lighter layout may exist.")
    return notes
