"""The charts of `shear`."""

import numpy as np
from matplotlib.figure import Figure

from girderlab.sectional.sheet import ShearResult
from girderlab.views import style
from girderlab.views.plots.charts import chart, legend_below

COLUMNS = 3


@style.house_style()
def strength_panels(result: ShearResult) -> Figure | None:
    """A panel for each method that applies: its strength along the span, over the shear under its failure load."""
    methods = [method for method in result.methods.values() if np.isfinite(method.strength).any()]
    if not methods:
        return None
    girder, units, columns = result.girder, result.girder.unit_system, min(COLUMNS, len(methods))
    length, force, rows = units.size("length"), units.size("force"), -(-len(methods) // columns)
    figure = Figure((style.WIDTH, 1.7 * rows + 1.1), layout="constrained")
    panels = figure.subplots(rows, columns, sharey=True, squeeze=False).ravel()
    top = 2.2 * max(method.demand.max() for method in methods) / force
    for axes, method in zip(panels, methods, strict=False):
        axes.fill_between(method.x / length, method.demand / force, color=style.FAINT, lw=0)
        axes.plot(method.x / length, method.strength / force, color=style.BLUE, lw=1.3)
        title = method.title + (" (unverified)" if method.unverified else "")
        if method.failure_load is not None and method.location is not None and method.shear is not None:
            axes.plot(method.location / length, method.shear / force, "o", color=style.VERMILION, ms=5)
            title += f": {units.show(method.failure_load, 'force')}"
        axes.set(xlim=(0, girder.length / length), ylim=(0, top))
        axes.set_title(title, fontsize=9.5)
    for axes in panels[len(methods) :]:
        axes.remove()
    figure.suptitle("Nominal strength (line) and the shear under the failure load (shaded)", x=0.01, ha="left")
    figure.supxlabel(f"x ({units.label('length')})", fontsize=10)
    figure.supylabel(f"Shear ({units.label('force')})", fontsize=10)
    return figure


@style.house_style()
def moment_curvature(result: ShearResult) -> Figure:
    """The section that governs in flexure."""
    flexure, units = result.flexure, result.girder.unit_system
    title = f"Moment and curvature at x = {units.show(flexure.location, 'length')}"
    across, up = f"Curvature (10⁻⁶/{units.label('length')})", f"Moment ({units.label('moment')})"
    figure, axes = chart(title, across, up, (style.WIDTH, 3.6), key=2)
    axes.plot(flexure.curvature * units.size("length") * 1e6, flexure.moment / units.size("moment"), color=style.BLUE)
    levels = {"Cracking": flexure.cracking_moment, "Yield": flexure.yield_moment, "Nominal": flexure.ultimate_moment}
    for (name, moment), colour in zip(levels.items(), style.SERIES[1:], strict=False):
        if moment is not None:
            label = f"{name}, {units.show(moment, 'moment')}"
            axes.axhline(units.out(moment, "moment"), color=colour, lw=1, ls="--", label=label)
    axes.set_ylim(bottom=0)
    legend_below(axes)
    return figure
