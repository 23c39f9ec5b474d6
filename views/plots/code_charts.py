"""Charts that set an analysis beside the design codes."""

import numpy as np
from matplotlib.figure import Figure

from girderlab.base.arrays import Floats
from girderlab.fem.results import Result
from girderlab.sectional.sheet import ShearResult
from girderlab.stm.ends.end_report import EndChecks
from girderlab.views import style
from girderlab.views.girder.state import State
from girderlab.views.plots.charts import chart, legend_below

METHODS_IN_A_ROW = 5
_DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)))


def junction_flow(state: State, height: float) -> tuple[Floats, Floats]:
    """x and the size of τxy times the thickness, in the row of elements that stands on this height."""
    mesh = state.result.mesh
    y, just_above = mesh.corners[:, :, 1], height + 1e-3 * state.element_size
    row = np.flatnonzero((y.min(axis=1) < just_above) & (y.max(axis=1) > just_above) & state.fields.present)
    row = row[np.argsort(mesh.centres[row, 0])]
    return mesh.centres[row, 0], np.abs(state.fields.stress[row, 2] * state.result.thickness[row])


@style.house_style()
def shear_flow(result: Result, checks: EndChecks | None) -> Figure | None:
    """The shear flow at the foot of the web, against the nominal shear-friction capacity of each region."""
    girder, units, state = result.girder, result.girder.unit_system, State.most_loaded(result)
    if girder.outline.junction is None or state.index is None:
        return None
    length, force = units.size("length"), units.size("force")
    title = f"Shear flow at the web-to-flange junction. {state.caption}"
    up = f"Shear flow ({units.label('line_load')})"
    figure, axes = chart(title, f"x ({units.label('length')})", up, (style.WIDTH, 3.2), key=1)
    x, flow = junction_flow(state, girder.outline.junction)
    axes.plot(x / length, flow / units.size("line_load"), color=style.BLUE, lw=1.4, label="Analysis")
    axes.fill_between(x / length, flow / units.size("line_load"), color=style.BLUE, alpha=0.1, lw=0)
    regions = [
        region for end in (checks.ends.values() if checks else ()) if end.sliding for region in end.sliding.regions
    ]
    if checks and regions:
        start, stop, capacity = np.array(regions).T
        level = capacity / np.abs(stop - start) / units.size("line_load")
        label = "Shear-friction capacity, nominal, averaged over each region"
        label += " (unverified)" * any(one.unverified for one in checks.checks if one.id == "horizontal-shear")
        axes.hlines(level, start / length, stop / length, color=style.VERMILION, lw=2.2, label=label)
    axes.set(xlim=(0, girder.length / length), ylim=(0, 1.08 * max(axes.dataLim.y1, 1e-3 * force / length)))
    legend_below(axes)
    return figure


@style.house_style()
def shear_strength(result: Result, sectional: ShearResult | None) -> Figure | None:
    """Each method's strength along the span, over the shear at the analysis's peak or else at its highest load."""
    methods = [one for one in sectional.methods.values() if np.isfinite(one.strength).any()] if sectional else []
    if sectional is None or not methods or not result.steps:
        return None
    units, rows = result.girder.unit_system, -(-len(methods) // METHODS_IN_A_ROW)
    length, force = units.size("length"), units.size("force")
    load = max(step.load for step in result.steps) if result.peak_load is None else result.peak_load
    demand, height = sectional.demand_at(load) / force, 1.55 * rows + 0.85
    top = 1.35 * max(demand.max(), *(np.nanmedian(method.strength) / force for method in methods))
    figure = Figure((style.WIDTH, height))
    margins = {"left": 0.075, "right": 0.775, "bottom": 0.5 / height, "top": 1 - 0.36 / height, "hspace": 0.12}
    panels = figure.subplots(rows, sharex=True, squeeze=False, gridspec_kw=margins)[:, 0]
    for row, axes in enumerate(panels):
        axes.fill_between(sectional.x / length, demand, color="#dcdcdc", lw=0)
        for method, colour, dashes in zip(methods[row * METHODS_IN_A_ROW :], style.SERIES, _DASHES, strict=False):
            label = method.title + " *" * bool(method.unverified)
            axes.plot(method.x / length, method.strength / force, color=colour, ls=dashes, lw=1.3, label=label)
        axes.set(xlim=(0, result.girder.length / length), ylim=(0, top), ylabel=f"Shear ({units.label('force')})")
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=2.6, fontsize=8.5)
    which = "highest converged load" if result.peak_load is None else "peak"
    panels[0].set_title(
        f"Nominal strength by each method, over the shear (grey) at the analysis's {which}, {units.show(load, 'force')}"
    )
    if any(method.unverified for method in methods):
        figure.text(0.785, 0.1 / height, "* partly unverified", size=8.5, color=style.GREY)
    panels[-1].set_xlabel(f"x ({units.label('length')})")
    return figure
