"""An analysis's figures as (name, text) rows for the report. A figure that the analysis did not find is left out."""

from girderlab.base.units import Kind, Units
from girderlab.fem.results import Result
from girderlab.sectional.sheet import ShearResult
from girderlab.stm.checks import Check
from girderlab.stm.ends.end_report import EndChecks
from girderlab.views import wording
from girderlab.views.sheets.text import is_exceeded, ratio_text

Rows = list[tuple[str, str]]


def findings(result: Result) -> Rows:
    """The place of failure, then the loads at which things first happened."""
    units, rows = result.girder.unit_system, []
    if result.status == "not-converged" and result.steps and not result.failed_stage:
        rows.append(("Highest converged load (not a capacity)", units.show(max(s.load for s in result.steps), "force")))
    if result.failure:
        x, y = (units.show(value, "length", 3) for value in result.failure.location)
        rows.append(("Place of failure", f"x = {x}, y = {y}"))
    rows += _found(units, ("Shear at the peak", result.peak_shear, "force"))
    return rows + [(name, text) for name, text in wording.firsts(result) if text] + wording.cambers(result)


def release(result: Result) -> Rows:
    if not (found := result.release) or not result.girder.strands:
        return []
    return _found(
        result.girder.unit_system,
        ("Camber", found.camber, "length"),
        ("Strand stress at midspan", found.strand_stress, "stress"),
        ("Highest stirrup stress", found.max_stirrup_stress, "stress"),
        ("Widest crack", found.max_crack_width, "length"),
        ("Transfer length", found.transfer_length, "length"),
        ("End slip", found.end_slip, "length"),
    )


def effort(result: Result) -> Rows:
    return [
        ("Elements", f"{len(result.mesh.cells):,}"),
        ("Converged steps", f"{len(result.steps):,}"),
        ("Iterations; factorisations", f"{result.effort.iterations:,}; {result.effort.factorisations:,}"),
        ("Solver's CPU time", f"{result.effort.seconds:.2f} s"),
    ]


def _found(units: Units, *rows: tuple[str, float | None, Kind]) -> Rows:
    return [(name, units.show(value, kind, 3)) for name, value, kind in rows if value is not None]


def confidence(result: Result) -> Rows:
    """The range of the capacity, and the design resistance if it was asked for."""
    extras, units = result.extras, result.girder.unit_system

    def force(value: float) -> str:
        return units.show(value * units.size("force"), "force", 3)

    rows = []
    if result.peak_load is not None and (band := extras.get("capacity_range")):
        name = (
            f"Likely capacity ({100 * band['probability']:.0f} % range{', extrapolated' * band.get('extrapolated', 0)})"
        )
        rows.append(
            (name, f"{force(band['low'])} to {force(band['high'])}, from {band['tests']} tests ({band['kind']})")
        )
    if design := extras.get("design_resistance"):
        source = f"model factor {design['model_factor']:g}; {design['source']}" + "; unverified" * (
            not design["verified"]
        )
        text = f"None: {design['reason']}" if design["load"] is None else f"{force(design['load'])} ({source})"
        rows.append(("Design resistance", text))
    return rows


def governing_checks(checks: EndChecks | None, sectional: ShearResult | None) -> Rows:
    """What the code calculations say of the same girder, without factors."""
    rows = []
    if checks:
        show = checks.girder.unit_system.show
        at_release = [check for check in checks.checks if check.load_at_capacity is None and check.ratio is not None]
        if worst := max(at_release, key=lambda check: check.ratio or 0.0, default=None):
            verdict = f"ratio {ratio_text(worst.ratio)}, {'NOT MET' if is_exceeded(worst.ratio) else 'met'}"
            rows.append(("Release and detailing", f"{_check_name(worst)}: {verdict}"))
        reached = [(check.load_at_capacity, check) for check in checks.checks if check.load_at_capacity is not None]
        if reached:
            load, first = min(reached, key=lambda pair: pair[0])
            rows.append(("First end check under load", f"{_check_name(first)}: reached at {show(load, 'force', 3)}"))
        if omitted := sorted({each.id for each in checks.not_checked}):
            rows.append(("Not checked", f"{', '.join(omitted)}; the reasons are under End checks"))
    if sectional and (method := sectional.methods[sectional.basis.code]).predicted_load is not None:
        load_text = sectional.girder.unit_system.show(method.predicted_load, "force", 3)
        rows.append(
            (
                "Sectional method",
                f"{method.title}: {load_text}, in {method.mode}{' (unverified)' * bool(method.unverified)}",
            )
        )
    return rows


def sectional_methods(sectional: ShearResult | None) -> list[tuple[str, str, str]]:
    """For each method: its name, the load at which it predicts a shear failure, and a note."""
    if sectional is None:
        return []
    show, rows = sectional.girder.unit_system.show, []
    for method in sectional.methods.values():
        if method.failure_load is None:
            rows.append((method.title, "none", method.reason or ""))
            continue
        notes = [f"At x = {show(method.location or 0.0, 'length', 3)}."]
        notes += [f"Flexure comes first, at {show(method.flexural_load or 0.0, 'force', 3)}."] * (
            method.mode == "flexure"
        )
        notes += [f"Unverified: {method.unverified}."] * bool(method.unverified)
        rows.append((method.title, show(method.failure_load, "force", 3), " ".join(notes)))
    return rows


def _check_name(check: Check) -> str:
    return check.title + (" (unverified)" if check.unverified else "")
