"""`shear`: the strength along the span and the failure load, by every sectional method."""

from collections.abc import Iterable
from dataclasses import replace

from girderlab.base.errors import InputError, suggestion
from girderlab.base.quantities import quantity
from girderlab.base.units import Kind
from girderlab.codes.load_factors import LOAD_FACTORS
from girderlab.model.files.doubts import doubts
from girderlab.model.girder import Girder
from girderlab.model.loading import MovingStage
from girderlab.model.reinforcement import stirrup_lines
from girderlab.model.statics import statics
from girderlab.sectional.checking import Checker
from girderlab.sectional.methods.catalogue import METHODS
from girderlab.sectional.methods.method import Method
from girderlab.sectional.prediction import predict, too_short
from girderlab.sectional.results import Basis, Check
from girderlab.sectional.rules import PROPOSED_PHI, STIRRUP_RULES, TIES
from girderlab.sectional.section.flexure import Flexure, weakest
from girderlab.sectional.section.loading import load_cases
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
) -> ShearResult:
    """Predict the failure load by each sectional method, and check a given load by one code.

    `load` is the unfactored sum of the file's loads and `at` a single section to look at; both are in the file's units,
    or text with a unit. `nominal` checks the load without factors. `methods` names the methods wanted besides the
    `code`'s own. `long_term` takes the loss over the girder's life off an `initial_stress`; a factored check always
    does. Without `dead_load_in_fpc`, the moment on the precast girder adds nothing to fpc.
    """
    _refuse_unknown("code", code := code.strip().lower(), LOAD_FACTORS)
    basis = Basis(code, _load(girder, load), nominal, _section(girder, at), long_term, dead_load_in_fpc)
    wanted = _methods(code, methods)
    surveys = _surveys(girder, basis, design=False)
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
    return _with_checks(result, wanted, surveys)


def _surveys(girder: Girder, basis: Basis, *, design: bool) -> list[Survey]:
    stresses = strand_stresses(girder, basis.long_term or design)
    return [
        survey(girder, case, stresses, at=basis.at, design=design, dead_load_in_fpc=basis.dead_load_in_fpc)
        for case in load_cases(girder)
    ]


def _with_checks(result: ShearResult, wanted: list[Method], surveys: list[Survey]) -> ShearResult:
    girder, basis = result.girder, result.basis
    load = result.methods[basis.code].predicted_load if basis.load is None else basis.load
    if load is None:
        return result
    plain = Checker(girder, basis, surveys, load)
    checker = replace(plain, surveys=_surveys(girder, basis, design=True)) if basis.design else plain
    strengths = {} if basis.load is None else {method.id: checker.strength(method) for method in wanted}
    checks = [check for check in strengths.values() if isinstance(check, Check)]
    not_checked = {name: reason for name, reason in strengths.items() if isinstance(reason, str)}
    if basis.code not in not_checked:
        ties = [(checker.rule(rule), plain.load_at_capacity(rule)) for rule in TIES]
        checks += [replace(check, load_at_capacity=reached) for check, reached in ties if check]
        checks += filter(None, map(checker.rule, [*STIRRUP_RULES, *([PROPOSED_PHI] if basis.design else [])]))
    checks.sort(key=lambda check: -check.ratio if check.binding else 1.0)
    return replace(result, checks=tuple(checks), checked_load=load, not_checked=not_checked)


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
    load, held = _measure(girder, "load", value, "force"), load_cases(girder)[0].held
    if load < held:
        least = f"the {girder.show(held, 'force')} that earlier stages hold" if held else "zero"
        raise InputError.at("load", f"{girder.show(load, 'force')} is less than {least}")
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
    if not case.frame.loads and not any(isinstance(stage, MovingStage) for stage in girder.stages):
        yield "The file has no loads, so a uniform load between the outer supports is used."
    if len(case.frame.supports) > 2:
        yield "The girder is continuous: its forces are elastic, without the secondary moments of prestress."
    if 0 < (near := sum(bool(too_short(girder, METHODS[basis.code], each)) for each in surveys)) < len(surveys):
        yield f"{near} of the load's {len(surveys)} positions lie within 2·d of a support, and are passed over."
    if short := sorted({line.key for line in stirrup_lines(girder) if not ties_the_chords(girder, line)}):
        yield f"Too short to tie the chords together, and not counted: {', '.join(short)}."
    if case.hung:
        yield "A load acts in the lower half of the depth. The steel that hangs it up is not checked."
    if flexure.load == 0:
        yield "The girder cannot carry in bending what is on it before the load is applied."
