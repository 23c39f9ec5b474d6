"""A specimen by strut-and-tie, by the end checks and by every sectional method, all without factors."""

from dataclasses import dataclass, field

from girderlab.model.girder import Girder

STRUT_AND_TIE = "strut-and-tie"
UNVERIFIED = " (partly unverified)"
CHORDS = ("tie", "top-chord")


@dataclass(frozen=True)
class Estimate:
    """One method's failure load in N, and mode. Outside its range it has neither."""

    title: str
    load: float | None = None
    mode: str | None = None
    mid_span_load: float | None = None  # at which the middle of the failing shear span fails in shear


@dataclass(frozen=True)
class EndCheck:
    """A check of the left end: the load that reaches it, or for a check that no load affects, demand over capacity."""

    title: str
    load: float | None
    ratio: float | None


@dataclass(frozen=True)
class HandMethods:
    estimates: dict[str, Estimate] = field(default_factory=dict)
    checks: dict[str, EndCheck] = field(default_factory=dict)
    error: str = ""  # why there are none


def hand_methods(girder: Girder) -> HandMethods:
    """Every estimate is the lesser of the method's own load and the flexural capacity."""
    from girderlab.sectional.span import shear
    from girderlab.stm.checking import check_girder

    sectional, ends = shear(girder, nominal=True), check_girder(girder, nominal=True, ends_only=True)
    trusses = [(end.truss_capacity, end.truss_governs) for end in ends.ends.values() if end.truss_capacity is not None]
    estimates = {STRUT_AND_TIE: _strut_and_tie(trusses, sectional.flexure.load)}
    for name, method in sectional.methods.items():
        title = method.title + UNVERIFIED * bool(method.unverified)
        estimates[name] = Estimate(title, method.predicted_load, method.mode, method.mid_span_load)
    checks = {
        check.id: EndCheck(check.title + UNVERIFIED * bool(check.unverified), check.load_at_capacity, check.ratio)
        for check in ends.checks
        if check.end == "left" and (check.x is None or check.id == "deck-shear")
    }
    return HandMethods(estimates, checks)


def _strut_and_tie(trusses: list[tuple[float, str | None]], flexure: float | None) -> Estimate:
    title = "Strut-and-tie, AASHTO LRFD"
    load, governs = min(trusses, key=lambda truss: truss[0], default=(0.0, None))
    if not load:
        return Estimate(title)
    if flexure and flexure < load:
        return Estimate(title, flexure, "flexure")
    return Estimate(title, load, "flexure" if governs in CHORDS else "shear")
