"""Charts of a load rating."""

import numpy as np
from matplotlib.figure import Figure

from girderlab.rating.findings import Findings
from girderlab.views import style
from girderlab.views.plots.charts import chart, legend_below

HIGHEST = 6.0  # of the rating factors shown, unless the least is near it
GAP = 0.1  # of the span: a line is not drawn across more than this


@style.house_style()
def envelopes(rating: Findings) -> list[Figure]:
    """The design vehicle's greatest moments and shears, each with the other that acts with it."""
    found, units, name = rating.to_dict()["envelope"], rating.girder.unit_system, rating.envelope.traffic.vehicle.name
    figures = []
    for unit, word, lines in (
        (units.label("moment"), "Moment", ("moment", "moment_with_positive_shear", "moment_with_negative_shear")),
        (units.label("force"), "Shear", ("shear_with_moment", "positive_shear", "negative_shear")),
    ):
        title, up = f"{word} from {name} on this girder, with impact", f"{word} ({unit})"
        figure, axes = chart(title, f"x ({units.label('length')})", up, (style.WIDTH, 3.2), key=2)
        for key, colour, where in zip(
            lines, style.SERIES, ("moment", "positive shear", "negative shear"), strict=False
        ):
            dashes, width = ("--", 1.0) if "with" in key else ("-", 1.8)
            label = f"With the greatest {where}" if "with" in key else f"Greatest {where}"
            axes.plot(found["x"], found[key], color=colour, label=label, ls=dashes, lw=width)
        axes.axhline(0, color=style.INK, lw=0.6)
        axes.set_xlim(0, units.out(rating.girder.length, "length"))
        legend_below(axes)
        figures.append(figure)
    return figures


@style.house_style()
def rating_factors(rating: Findings) -> Figure:
    """Each limit's inventory factor along the girder, with a dot at its least."""
    units, design = rating.girder.unit_system, rating.vehicles[0]
    title, length = f"Inventory rating factors for {design.traffic.vehicle.name}", units.size("length")
    figure, axes = chart(title, f"x ({units.label('length')})", "Rating factor", (style.WIDTH, 4.2), key=4)
    colours = [*style.SERIES, style.GREY, style.INK]
    for limit, colour in zip(design.limits, colours, strict=False):
        breaks = np.flatnonzero(np.diff(limit.x) > GAP * rating.girder.length) + 1
        x, factors = (np.insert(each, breaks, np.nan) for each in (limit.x / length, limit.reached / limit.gamma))
        axes.plot(x, factors, color=colour, lw=1.2)
        label = f"{limit.title}, {limit.factor:.2f}" + " (research)" * (limit.basis == "research")
        axes.plot(limit.place / length, limit.factor, "o-", color=colour, ms=6, mec="white", label=label)
    axes.axhline(1, color=style.INK, lw=1, ls="--")
    axes.set(xlim=(0, rating.girder.length / length), ylim=(0, max(HIGHEST, 2 * design.governing.factor)))
    legend_below(axes)
    return figure
