"""Writing the report or picture of a calculation."""

from pathlib import Path

from girderlab.base.calculation import Sheet
from girderlab.base.writing import write_text
from girderlab.fem.results import Result
from girderlab.model.girder import Girder
from girderlab.rating.sheet import Rating
from girderlab.sectional.sheet import ShearResult
from girderlab.stm.ends.end_report import EndChecks
from girderlab.stm.trusses.solution import TrussSolution
from girderlab.views import wording
from girderlab.views.drawings.truss_drawing import end_truss_figure, truss_figure
from girderlab.views.girder.figures import crack_figure, png, save
from girderlab.views.girder.state import State
from girderlab.views.plots.rating_plots import envelopes, rating_factors
from girderlab.views.plots.shear_plots import moment_curvature, strength_panels
from girderlab.views.reports.pages import describe_input, render


def write_sheet_report(
    path: Path, sheet: Sheet, girder: Girder | None = None, drawings: tuple[bytes, ...] = ()
) -> None:
    """Any calculation sheet; with `girder`, its drawing and defaults too."""
    page = render(
        "sheet",
        title=sheet.title,
        subtitle="Calculation sheet",
        sheet=sheet,
        input=girder and describe_input(girder),
        drawings=drawings,
    )
    write_text(path, page)


def write_check_report(path: Path, girder: Girder, checks: EndChecks) -> None:
    """The checks, with the strut-and-tie model of each end, opening and dap."""
    figures = filter(None, (end_truss_figure(checks, side) for side in checks.ends))
    found = [truss_figure(k.truss, f"Truss at the {k.name}", girder) for k in checks.governing_regions if k.truss]
    write_sheet_report(path, checks.sheet(), girder, tuple(map(png, [*figures, *found])))


def write_shear_report(path: Path, result: ShearResult) -> None:
    """The calculation sheet with both charts."""
    figures = filter(None, [strength_panels(result), moment_curvature(result)])
    write_sheet_report(path, result.sheet(), result.girder, tuple(map(png, figures)))


def write_rating_report(path: Path, rating: Rating) -> None:
    """The sheet with the envelopes, the factors along the girder, and the cracks of any reserve."""
    figures = [*envelopes(rating), rating_factors(rating)]
    if rating.reserve and rating.reserve.governing.result.steps:
        figures.append(crack_figure(rating.reserve.governing.result, pyvista=False))
    write_sheet_report(path, rating.sheet(), rating.girder, tuple(map(png, figures)))


def write_truss_report(path: Path, solution: TrussSolution) -> None:
    write_sheet_report(path, solution.sheet(), drawings=(png(truss_figure(solution, _truss_name(solution))),))


def write_truss_picture(
    path: Path, solution: TrussSolution, result: Result | None = None, step: int | None = None
) -> None:
    """The truss alone, or over the principal compression at one step of a result."""
    heading = solution.truss.title or (wording.name(result.girder) if result else _truss_name(solution))
    save(truss_figure(solution, heading, State.at(result, step) if result else None), path)


def _truss_name(solution: TrussSolution) -> str:
    return solution.truss.title or "Strut-and-tie model"
