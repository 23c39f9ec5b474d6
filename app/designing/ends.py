"""Designing both ends of a girder."""

from contextlib import suppress
from dataclasses import replace

from girderlab.base.errors import InputError
from girderlab.base.quantities import quantity
from girderlab.base.units import KSI
from girderlab.designing.catalogue import CATALOGUES, SIDE_COVER, Catalogue
from girderlab.designing.hoops import design_hoops
from girderlab.designing.remedies import remedies
from girderlab.designing.result import Design, Sectional
from girderlab.designing.rewriting import edit_of, edited
from girderlab.designing.search import EndSteel, Impossible, design_web
from girderlab.model.girder import Girder
from girderlab.model.loading import SupportsStage
from girderlab.sectional.span import shear
from girderlab.stm.ends.checking import check_girder
from girderlab.stm.ends.end_region import SIDES, DoesNotHold, End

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
) -> Design:
    """The lightest stirrups, end bars and flange hoops that meet the checks of both ends.

    `load`, `code`, `nominal` and `smooth_joint` are as for `check`. `fy` is that of the new steel: 60 ksi or 500 MPa
    unless given. `confirm` adds a nonlinear analysis of the new girder.
    """
    for number, stage in enumerate(girder.stages, 1):
        if isinstance(stage, SupportsStage):
            raise girder.error(f"stages[{number}]", "a design is for a girder that stays on its supports")
    if load is None:
        raise InputError.at("load", "give the load to design for")
    catalogue = _catalogue(girder, fy)
    before = check_girder(girder, load=load, code=code, nominal=nominal, smooth_joint=smooth_joint)
    applied, joint = before.load or 0.0, "smooth" if smooth_joint else "rough"
    steel: dict[str, EndSteel] = {}
    reasons = []
    for side in SIDES:
        end = End(girder, side, before.rules)
        try:
            steel[side] = _design_end(end, applied, catalogue, joint, _room(end, steel))
        except (Impossible, DoesNotHold) as obstacle:
            reasons.append(f"{side.capitalize()} end: {obstacle}.")
    found = Design(girder, before, steel, tuple(reasons), (), tuple(_notes(girder, catalogue, steel)))
    if not reasons:
        edit = edit_of(girder, steel)
        current = edited(girder, edit)
        after = check_girder(current, load=load, code=code, nominal=nominal, smooth_joint=smooth_joint)
        old, new = (shear(each, load=load, code=code, nominal=nominal, methods=[]).met for each in (girder, current))
        found = replace(found, edit=edit, girder=current, after=after, sectional=Sectional(old, new))
    if not found.met:
        cures = [remedy for side in SIDES for remedy in remedies(End(girder, side, before.rules), applied, catalogue)]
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


def _design_end(end: End, load: float, catalogue: Catalogue, joint: str, room: float) -> EndSteel:
    end.require_whole(1.5 * end.girder.outline.height)
    loading = end.factored(load)
    web, hoops = design_web(end, loading, catalogue, joint, room), design_hoops(end, loading, catalogue)
    return replace(web, placed=web.placed + hoops.placed, removed=web.removed + hoops.removed)


def _room(end: End, designed: dict[str, EndSteel]) -> float:
    """How far an end's zone may run: to any opening, and to the other end's zone or else to the loads."""
    edges = [min(end.s(x) for x in hole.box[:2]) for hole in end.girder.openings]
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
