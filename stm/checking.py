"""The whole verdict on a girder: every check of every end and section, in every situation of its life."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from girderlab.base.errors import InputError
from girderlab.base.quantities import quantity
from girderlab.model import layout
from girderlab.model.girder import Girder
from girderlab.sectional.checking import Look
from girderlab.sectional.handling import stress_limits
from girderlab.sectional.results import Basis
from girderlab.sectional.section.actions import HUNG, Actions, Situation, actions
from girderlab.stm.along import Span, as_check, half_of
from girderlab.stm.checks import Check, NotChecked
from girderlab.stm.ends.deck_joint import DeckJoint
from girderlab.stm.ends.end_region import DoesNotHold, End, end_places
from girderlab.stm.ends.end_report import EndChecks, EndResult, Region
from girderlab.stm.ends.review import Review
from girderlab.stm.trusses.rules import Rules, rules_for

LARGEST_FORCE = 1e10  # N
END_ZONE = 2.0  # depths from a bearing's face, within which a reaction tells the forces


def check_girder(
    girder: Girder,
    *,
    load: float | str | None = None,
    reaction: float | str | None = None,
    code: str = "aashto",
    nominal: bool = False,
    smooth_joint: bool = False,
    pgsuper_splitting: bool = False,
    code_only: bool = False,
    ends_only: bool = False,
) -> EndChecks:
    """Check the girder at release, while it is built, and under load.

    `load` is the unfactored sum of the last stage's loads, and `reaction` a factored reaction for each end; either is
    in the file's units, or text with a unit. With neither, the load is that which the last stage states, or else each
    check gives only the load at which it is reached. `nominal` drops the load and resistance factors. `smooth_joint`
    is for a girder whose top was not roughened under the deck. With `code_only`, what research adds does not bind.
    `ends_only` leaves out the span beyond two depths from each bearing.
    """
    if load is not None and reaction is not None:
        raise InputError.at("load", "give a load or a reaction, not both")
    rules, acting = rules_for(girder, code, nominal), actions(girder)
    applied, given_reaction = given_force(girder, "load", load), given_force(girder, "reaction", reaction)
    if applied is None and given_reaction is None:
        applied = acting.stated
    asked = _Asked(rules, applied, given_reaction, "smooth" if smooth_joint else "rough", ends_only)
    found = [_in_situation(acting.situations[0], asked)]
    found += [_in_situation(situation, asked, found[0].regions) for situation in acting.situations[1:]]
    fixed = _before_loading(found[0].seen, acting, pgsuper_splitting)
    ends = {
        name: _merged(
            fixed[name],
            [(each, part.ends[name]) for each, part in zip(acting.situations, found, strict=True) if name in part.ends],
        )
        for name in fixed
    }
    regions = tuple(region for part in found for region in part.regions)
    return EndChecks(girder, rules, applied, given_reaction, ends, code_only, ends_only, regions)


check = check_girder  # its name in the public API


def given_force(girder: Girder, key: str, typed: float | str | None) -> float | None:
    """A force in the file's units, or with its own, in N."""
    if typed is None:
        return None
    try:
        value = quantity(typed, "force", girder.unit_system)
    except ValueError as error:
        raise InputError.at(key, str(error)) from None
    if not 0 <= value <= LARGEST_FORCE:
        raise InputError.at(key, f"must be between 0 and {girder.show(LARGEST_FORCE, 'force')}; downward is positive")
    return value


@dataclass(frozen=True)
class _Asked:
    rules: Rules
    load: float | None
    reaction: float | None
    joint: str
    ends_only: bool


@dataclass(frozen=True)
class _Found:
    seen: list[End]
    ends: dict[str, EndResult]
    regions: tuple[Region, ...]


def _before_loading(ends: list[End], acting: Actions, as_pgsuper: bool) -> dict[str, EndResult]:
    """What no applied load affects: the ends and the concrete's stresses at release, and what cannot be checked."""
    girder = ends[0].girder
    limits, found = list(stress_limits(girder, ends[0].rules.name, acting.resting)), {}
    later = sorted({zone.part for zone in girder.zones if zone.part and zone not in layout.joints(girder)})
    gaps = [("stages", "Stages of building", reason) for reason in acting.gaps]
    gaps += [
        ("joint", "Sliding between parts", f"the joint with the part “{k}” is not checked. Use `analyze`")
        for k in later
    ]
    gaps += [("hanger", "Hanging steel", HUNG)] * any(each.case.hung for each in acting.situations)
    for end in ends:
        review, name = Review(end, None), end.name
        review.at_release(as_pgsuper)
        stresses = (limit.worst(half_of(end, limit.x)) for limit in limits)
        review.checks += [as_check(each, name) for each in stresses if each]
        review.not_checked += [NotChecked(*gap, name, applies=True) for gap in gaps]
        found[name] = review.result()
    return found


def _in_situation(situation: Situation, asked: _Asked, covered: tuple[Region, ...] = ()) -> _Found:
    """`covered` are the regions whose trusses, in the last stage, were checked under the dead load alone too."""
    girder, rules, is_last = situation.girder, asked.rules, situation.load is None
    load, reaction = (asked.load, asked.reaction) if is_last else (situation.load, None)
    ends = [End(girder, name, rules, situation.case) for name in end_places(girder)]
    reviews = [Review(end, load, reaction) for end in ends]
    regions: tuple[Region, ...] = ()
    if girder.openings or girder.daps:
        from girderlab.stm.disturbed import check_regions

        regions = check_regions(reviews, situation)
    stretches = [each.stretch for each in (*regions, *covered * (situation.dead_only and not situation.building))]
    span = Span(Look.at(situation, Basis(rules.name, 0.0, rules.nominal)), stretches)
    for review in reviews:
        _one_end(review, span, asked, load, near_only=is_last and (asked.ends_only or reaction is not None))
    for start, stop in span.other_deep_spans(ends):
        where = f"from x = {girder.show(start)} to {girder.show(stop)}"
        reason = f"{where} a load is within 2·d of a support, where no end's model reaches. Draw a `truss`"
        review = next((k for k in reviews if 0 <= k.end.s(start) <= k.end.length / 2), reviews[-1])
        review.not_checked.append(NotChecked("deep-span", "A short shear span", reason, review.end.name, applies=True))
    return _Found(ends, {review.end.name: review.result() for review in reviews}, tuple(k for k in regions if k.truss))


def _one_end(review: Review, span: Span, asked: _Asked, load: float | None, near_only: bool) -> None:
    end, situation, trussed = review.end, span.look.situation, []
    reach = end.bearing_face + END_ZONE * end.girder.depth if near_only else math.inf
    try:
        loading = review.loading()
    except DoesNotHold:
        return
    if loading and load is None:
        load = loading.live / end.rules.load_factors.live
    review.bearings()
    if not situation.dead_only:
        review.flange()
        review.deck(asked.joint, reach)
        covered, deep = review.truss(span.needs_truss(end, load)), span.deep_stretch(end)
        trussed = [deep] if deep and covered else []
    near = end.sign * (span.x - end.origin) <= reach
    review.checks += span.checks(end, load, near, trussed)
    if reason := span.out_of_range(end, load, trussed):
        review.not_checked.append(
            NotChecked("shear", "Shear strength", f"the method does not apply: {reason}", end.name, True)
        )
    if near_only and not asked.ends_only:
        beyond = [*span.checks(end, load, ~near, trussed)]
        beyond += DeckJoint(end, asked.joint)(loading) if end.girder.deck and loading else []
        review.not_checked += _untold(end, [check for check in beyond if not check.met])


def _untold(end: End, failed: list[Check]) -> Iterator[NotChecked]:
    """A reaction does not tell how the span is loaded, so a check there that the scaled loads fail is left open."""
    for check in failed:
        reason = (
            "a reaction does not tell the loads in the span, and the file's loads, scaled to give it, are too much "
            "there. Check the span with `--load`, or ask for `--ends-only`"
        )
        yield NotChecked(check.id, f"{check.title} ({check.usage:.2f})", reason, end.name, True, check.basis)


def _merged(fixed: EndResult, results: list[tuple[Situation, EndResult]]) -> EndResult:
    """Each check in its worst situation, with the least load that reaches it at any position of the last stage."""
    last = [result for situation, result in results if situation.load is None]
    groups: dict[tuple[str, str | None], list[tuple[bool, Check]]] = {}
    for check in fixed.checks:
        groups.setdefault((check.id, None), []).append((True, check))
    for situation, result in results:
        for check in result.checks:
            titled = replace(check, situation=check.situation or situation.title)
            groups.setdefault((check.id, check.at if check.id.startswith("found-") else None), []).append(
                (situation.load is None, titled)
            )
    checks = tuple(map(_worst_of, groups.values()))
    modelled = [result for result in last if result.truss_capacity is not None]
    shown = min(modelled, key=lambda result: result.truss_capacity or 0.0, default=last[0])
    planes = [
        (k.load_at_capacity or 0.0, i) for i, one in enumerate(last) for k in one.checks if k.id == "horizontal-shear"
    ]
    made, missing = (
        {check.id for check in checks},
        [*fixed.not_checked, *(k for _, one in results for k in one.not_checked)],
    )
    return replace(
        shown,
        checks=checks,
        not_checked=tuple(dict.fromkeys(each for each in missing if each.applies or each.id not in made)),
        reaction=max((result.reaction for result in last if result.reaction is not None), default=None),
        sliding=last[min(planes)[1]].sliding if planes else None,
    )


def _worst_of(group: list[tuple[bool, Check]]) -> Check:
    """Each check comes with whether it is of the last stage. A failure by the code outranks one by research."""
    loads = [k.load_at_capacity for is_last, k in group if is_last and k.load_at_capacity is not None]
    open_ended = [check for _, check in group if check.demand is None]
    rated = [check for _, check in group if check.demand is not None and (not open_ended or not check.met)]
    if rated:
        check = max(rated, key=lambda k: (not k.met and k.basis == "code", round(k.usage, 9)))
    else:
        check = min(open_ended, key=lambda k: math.inf if k.load_at_capacity is None else k.load_at_capacity)
    return replace(check, load_at_capacity=min(loads, default=None))
