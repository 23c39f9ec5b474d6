"""`shear`: the strength along the span and the failure load, by every sectional method."""

import math
from collections.abc import Iterable
from dataclasses import replace

from girderlab.base.errors import InputError, suggestion
from girderlab.base.quantities import quantity
from girderlab.base.units import Kind
from girderlab.codes.load_factors import LOAD_FACTORS
from girderlab.model.files.doubts import doubts
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import stirrup_lines
from girderlab.model.statics import statics
from girderlab.sectional.checking import Look, Trial, strength_rule
from girderlab.sectional.chords import chord_rules
from girderlab.sectional.methods.catalogue import METHODS
from girderlab.sectional.methods.method import Method
from girderlab.sectional.prediction import chosen, not_a_beam, predict, too_short
from girderlab.sectional.results import Basis, Check
from girderlab.sectional.rule import Rule
from girderlab.sectional.rules import PROPOSED_PHI, STIRRUP_RULES
from girderlab.sectional.section.actions import CONTINUOUS, HUNG, UNRATED, Actions, actions
from girderlab.sectional.section.flexure import Flexure, weakest
from girderlab.sectional.section.prestress import strand_stresses
from girderlab.sectional.section.stirrups import ties_the_chords
from girderlab.sectional.section.survey import Survey, survey
from girderlab.sectional.sheet import ShearResult


def shear(
    girder: Girder,
    *,
    load: float | str | None = None,
    code: str = "aashto",
    nominal: bool = False,
    methods: Iterable[str] | None = None,
    at: float | str | None = None,
    long_term: bool = False,
    dead_load_in_fpc: bool = True,
    code_only: bool = False,
) -> ShearResult:
    """Predict the failure load by each sectional method, and check a given load by one code.

    `load` is the unfactored sum of the last stage's loads, on top of any that are held, and `at` a single section to
    look at; both are in the file's units, or text with a unit. With `code_only`, no other code's rule binds.
    `nominal` checks the load without factors. `methods` names the methods wanted besides the
    `code`'s own. `long_term` takes the loss over the girder's life off an `initial_stress`; a factored check always
    does. Without `dead_load_in_fpc`, the moment on the precast girder adds nothing to fpc.
    """
    _refuse_unknown("code", code := code.strip().lower(), LOAD_FACTORS)
    basis = Basis(code, _load(girder, load), nominal, _section(girder, at), long_term, dead_load_in_fpc, code_only)
    wanted = _methods(code, methods)
    acting = actions(girder)
    surveys = _surveys(girder, basis, acting)
    flexure = weakest([each.flexure for each in surveys])
    predictions = {method.id: predict(girder, method, surveys, basis.at) for method in wanted}
    result = ShearResult(
        girder=girder,
        basis=basis,
        case=predictions[code][1].case,
        methods={name: replace(found, flexural_load=flexure.load) for name, (found, _) in predictions.items()},
        flexure=flexure,
        prestress=strand_stresses(girder, long_term),
        warnings=tuple(_warnings(girder, basis, surveys, flexure)),
    )
    return _with_checks(result, wanted, acting, surveys)


def _surveys(girder: Girder, basis: Basis, acting: Actions) -> list[Survey]:
    stresses = strand_stresses(girder, basis.long_term)
    return [
        survey(girder, each.case, stresses, at=basis.at, dead_load_in_fpc=basis.dead_load_in_fpc)
        for each in acting.last
    ]


def _with_checks(result: ShearResult, wanted: list[Method], acting: Actions, surveys: list[Survey]) -> ShearResult:
    """Without a load, the rules are shown for the last stage at the code's predicted load."""
    basis, predicted = result.basis, result.methods[result.basis.code].predicted_load
    if basis.load is None and predicted is None:
        return result
    plain = [Look(each, replace(basis, nominal=True), cut) for each, cut in zip(acting.last, surveys, strict=True)]
    if basis.load is None:
        load, looks = max((predicted or 0.0) - result.case.held, 0.0), _slender(plain, wanted[0])
    else:
        load = basis.load
        looks = [Look.at(each, basis, every_method=each.load is None and len(wanted) > 1) for each in acting.situations]
    reasons = {method.id: _obstacle(looks, method, load) for method in wanted if basis.load is not None}
    not_checked = {name: reason for name, reason in reasons.items() if reason}
    found: list[Check | None] = []
    for look in looks:
        rules, own = {rule.id: rule for rule in look.rules()}, look.situation.load
        if own is None:
            advice = [*map(strength_rule, wanted), *STIRRUP_RULES, *[PROPOSED_PHI] * basis.design]
            rules = {rule.id: rule for rule in advice} | rules
        for name, rule in rules.items():
            usable = (
                reasons.get(name, "") is None if name in METHODS else name == "flexure" or basis.code not in not_checked
            )
            if usable:
                found.append(Trial(look, rule).worst(load if own is None else own))
    worst = {
        check.id: check
        for check in sorted(
            filter(None, found), key=lambda check: round(check.ratio, 9) - 1e-10 * bool(check.situation)
        )
    }
    checks = [worst[name] for name in dict.fromkeys(check.id for check in found if check)]
    reached = {rule.id: _reached(_slender(plain, wanted[0]), rule) for rule in chord_rules(basis.code)}
    checks = [replace(check, load_at_capacity=reached.get(check.id)) for check in checks]
    checks.sort(key=lambda check: -check.ratio if check.binding else 1.0)
    hung = [HUNG] * any(look.situation.case.hung for look in looks)
    incomplete = (*filter(None, [not_checked.get(basis.code)]), *acting.gaps, *hung) if basis.load is not None else ()
    checked = predicted if basis.load is None else load
    return replace(result, checks=tuple(checks), checked_load=checked, not_checked=not_checked, incomplete=incomplete)


def _slender(looks: list[Look], method: Method) -> list[Look]:
    return [look for look in looks if not too_short(look.situation.girder, method, look.survey)]


def _obstacle(looks: list[Look], method: Method, load: float) -> str | None:
    """Why a method cannot check the girder. The code's own must be able to in every situation."""
    for look in looks:
        situation, own = look.situation, method.id == look.basis.code
        if own or situation.load is None:
            among = chosen(look.site, method.first_section, look.basis.at)
            reason = too_short(situation.girder, method, look.survey)
            reason = reason or (not_a_beam(look.survey, among, look.basis.at) if situation.load is None else None)
            reason = reason or look.out_of_range(method, load if situation.load is None else situation.load, among)
            if reason:
                return f"{reason} ({situation.title})" if situation.title else reason
    return None


def _reached(looks: list[Look], rule: Rule) -> float | None:
    """The applied load, without factors, at which a rule is just met."""
    loads = [look.survey.case.total(Trial(look, rule).loads.min()) for look in looks]
    return min(filter(math.isfinite, loads), default=None)


def _refuse_unknown(key: str, name: str, known: Iterable[str]) -> None:
    if name not in (names := list(known)):
        raise InputError.at(key, f"{name!r} is not one of {', '.join(names)}. {suggestion(name, names)}".strip())


def _methods(code: str, names: Iterable[str] | None) -> list[Method]:
    """The code's own method first."""
    listed = list(METHODS) if names is None else [names] if isinstance(names, str) else list(names)
    for name in listed:
        _refuse_unknown("method", name, METHODS)
    return [METHODS[name] for name in dict.fromkeys([code, *listed])]


def _measure(girder: Girder, key: str, value: float | str, kind: Kind) -> float:
    try:
        return quantity(value, kind, girder.unit_system)
    except ValueError as error:
        raise InputError.at(key, str(error)) from None


def _load(girder: Girder, value: float | str | None) -> float | None:
    if value is None:
        return None
    if (load := _measure(girder, "load", value, "force")) < 0:
        raise InputError.at("load", f"{girder.show(load, 'force')} is less than zero")
    return load


def _section(girder: Girder, value: float | str | None) -> float | None:
    if value is None:
        return None
    at, frame = _measure(girder, "at", value, "length"), statics(girder)
    left, right = frame.extent
    if any(abs(at - support.x) < support.length / 2 - 1e-6 for support in frame.supports):
        raise InputError.at("at", f"{girder.show(at)} is over a bearing, where no sectional method applies")
    if not left < at < right:
        raise InputError.at("at", f"{girder.show(at)} is not between {girder.show(left)} and {girder.show(right)}")
    return at


def _warnings(girder: Girder, basis: Basis, surveys: list[Survey], flexure: Flexure) -> Iterable[str]:
    case = surveys[0].case
    yield from map(str, doubts(girder))
    if girder.live_load:
        yield UNRATED
    if not case.frame.loads:
        yield "The file has no loads, so a uniform load between the outer supports is used."
    if len(case.frame.supports) > 2:
        yield CONTINUOUS
    if 0 < (near := sum(bool(too_short(girder, METHODS[basis.code], each)) for each in surveys)) < len(surveys):
        yield f"{near} of the load's {len(surveys)} positions lie within 2·d of a support, and get no prediction."
    if short := sorted({line.key for line in stirrup_lines(girder) if not ties_the_chords(girder, line)}):
        yield f"Too short to tie the chords together, and not counted: {', '.join(short)}."
    if case.hung:
        yield "A load acts in the lower half of the depth. The steel that hangs it up is not checked."
    if flexure.load == 0:
        yield "The girder cannot carry in bending what is on it before the load is applied."
