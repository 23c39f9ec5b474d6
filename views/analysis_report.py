"""Drawing all the pictures of an analysis, and its report."""

from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple

from girderlab.base.errors import InputError
from girderlab.fem.results import Result
from girderlab.model.girder import Girder
from girderlab.sectional.sheet import ShearResult
from girderlab.sectional.span import shear
from girderlab.views import wording
from girderlab.views.catalogue import CHARTS, Request, Subject, draw
from girderlab.views.girder.figures import png
from girderlab.views.girder.state import saved_steps
from girderlab.views.overlay import Measured
from girderlab.views.reports import findings, pages
from girderlab.views.reports.beside import Beside
from girderlab.views.reports.drawn import Drawn
from girderlab.views.reports.slider import Slider, build_slider


class Ahead(NamedTuple):
    """The parts of a report that need only the girder."""

    described: dict[str, Any]
    sectional: ShearResult | None


def prepare(girder: Girder) -> Ahead:
    """Those parts. It also loads what the rest will need."""
    for name in ("fem.tracing.cracks", "fem.tables.sections"):
        import_module(f"girderlab.{name}")
    pages.compile_templates()
    sectional = None
    with suppress(InputError):  # `Subject` then tries again, and notes the cause
        sectional = shear(girder)
    return Ahead(pages.describe_input(girder), sectional)


def draw_all(
    result: Result, measured: Measured, pyvista: bool, ahead: Ahead | None = None, fork: bool = False
) -> Drawn:
    """With `fork`, a second process may draw the girder while this one draws the charts."""
    subject = Subject(result)
    if ahead and ahead.sectional:
        subject.sectional = ahead.sectional
    with Beside(lambda _: _girder_pictures(subject, measured, pyvista), fork) as beside:
        charts = _charts(subject)
        drawn, slider = beside.answer()
    pictures = drawn | charts
    page = pages.render(
        "analysis",
        title=wording.name(result.girder),
        subtitle="Nonlinear analysis from release" + (f" · {result.girder.path.name}" if result.girder.path else ""),
        result=result,
        verdict=wording.verdict(result),
        findings=findings.findings(result),
        statements=findings.confidence(result) + findings.governing_checks(subject.checks, subject.sectional),
        warnings=[*result.warnings, *subject.notes, *result.extras.get("notes", ())],
        pictures=pictures,
        input=ahead.described if ahead else pages.describe_input(result.girder),
        slider=slider,
        release=findings.release(result),
        checks=subject.checks and subject.checks.sheet(),
        methods=findings.sectional_methods(subject.sectional),
        effort=findings.effort(result),
    )
    return Drawn(pictures, page, subject.notes)


def _girder_pictures(subject: Subject, measured: Measured, pyvista: bool) -> tuple[dict[str, bytes], Slider | None]:
    """The pictures of fields, and the slider with the curve that it is tied to."""
    result = subject.result
    requests = {"curve": Request("curve", measured=measured), "cracks": Request("summary")}
    if saved_steps(result):
        near = "failure" if result.failure else subject.nearer_end
        requests |= {"cracks-3d": Request(region=near, solid=True), "compression": Request("compression")}
    figures = {name: figure for name, request in requests.items() if (figure := draw(subject, request, pyvista))}
    return {name: png(figure) for name, figure in figures.items()}, build_slider(result, figures.get("curve"))


def _charts(subject: Subject) -> dict[str, bytes]:
    """All but the curve."""
    figures = ((name, draw(subject, Request(name))) for name in CHARTS if name != "curve")
    return {name: png(figure) for name, figure in figures if figure}
