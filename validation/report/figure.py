"""Test against predicted, as a picture."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from girderlab.base.writing import replacing
from girderlab.validation.replay import Replay
from girderlab.validation.report.accuracy import kind_groups, programme_groups
from girderlab.validation.statistics import CLOSE
from girderlab.views import style

MARKERS = "Ds^voPX*"
KILONEWTON = 1e3


@style.house_style()
def write_figure(replays: Sequence[Replay], path: Path) -> None:
    """The scored specimens that have a peak; the title counts those that have none."""
    scored = [replay for replay in replays if replay.specimen.scored]
    shown = [replay for replay in scored if replay.prediction.load]
    figure = Figure(figsize=(style.WIDTH, 4.6), layout="constrained")
    loads, ratios = figure.subplots(1, 2)
    kinds = kind_groups(shown)
    places = {
        id(replay): place + 0.7 * ((index + 0.5) / len(group) - 0.5)
        for place, group in enumerate(kinds.values())
        for index, replay in enumerate(group)
    }
    for index, (title, group) in enumerate(programme_groups(shown).items()):
        look = {"color": style.SERIES[index % len(style.SERIES)], "marker": MARKERS[index % len(MARKERS)]}
        tests = [replay.specimen.test / KILONEWTON for replay in group]
        predicted = [(replay.prediction.load or 0.0) / KILONEWTON for replay in group]
        quotients = [test / load for test, load in zip(tests, predicted, strict=True)]
        for axes, x, y in ((loads, predicted, tests), (ratios, [places[id(replay)] for replay in group], quotients)):
            axes.plot(x, y, linestyle="", markersize=4, alpha=0.8, markeredgewidth=0, label=title, **look)
    missing = f"; {len(scored) - len(shown)} more with no peak" * (len(scored) > len(shown))
    loads.set_title(f"Failure loads of {len(shown)} tests{missing}")
    if shown:
        _finish_loads(loads)
    _finish_ratios(ratios, list(kinds))
    with replacing(path) as draft:
        figure.savefig(draft, dpi=130)


def _finish_loads(axes: Axes) -> None:
    axes.set(xscale="log", yscale="log", xlabel="Predicted, kN", ylabel="Test, kN")
    low, high = min(axes.get_xlim()[0], axes.get_ylim()[0]) / 1.2, max(axes.get_xlim()[1], axes.get_ylim()[1]) * 1.2
    under, over = [[share * low, share * high] for share in (1 - CLOSE, 1 + CLOSE)]
    axes.fill_between([low, high], under, over, color=style.CONCRETE, zorder=0, label=f"within {100 * CLOSE:.0f} %")
    axes.plot([low, high], [low, high], color=style.GREY, linewidth=0.8, zorder=1)
    axes.set(xlim=(low, high), ylim=(low, high))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(StrMethodFormatter("{x:g}" if high < 10 * low else ""))
    axes.legend(loc="upper left", markerscale=1.5)


def _finish_ratios(axes: Axes, kinds: list[str]) -> None:
    axes.axhspan(1 - CLOSE, 1 + CLOSE, color=style.CONCRETE, zorder=0)
    axes.axhline(1, color=style.GREY, linewidth=0.8, zorder=1)
    axes.set_xticks(range(len(kinds)), [textwrap.fill(kind, 12) for kind in kinds], fontsize=7)
    axes.set(ylabel="Test/predicted", title="By how the test failed; below 1 is unsafe")
