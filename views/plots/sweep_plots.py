"""The plots of a sweep."""

from dataclasses import dataclass
from itertools import cycle
from textwrap import shorten
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from girderlab.views import style

COLUMNS = 4


@dataclass(frozen=True)
class Sample:
    """The cases that have a result: its value, the failure mode, and each input."""

    label: str
    values: list[float]
    modes: list[str]
    inputs: dict[str, list[float | str]]

    @property
    def colours(self) -> dict[str, str]:
        """For each mode, the commonest first."""
        return dict(zip(sorted(sorted(set(self.modes)), key=lambda mode: -self.modes.count(mode)), cycle(style.SERIES)))


@style.house_style()
def against_inputs(sample: Sample) -> Figure:
    """The result against each input, coloured by failure mode."""
    count = max(len(sample.inputs), 1)
    rows = -(-count // COLUMNS)
    figure = Figure((style.WIDTH, 2.5 * rows + 0.8), layout="constrained")
    panels = figure.subplots(rows, -(-count // rows), sharey=True, squeeze=False).ravel()
    values, modes = np.array(sample.values), np.array(sample.modes)
    for axes, (name, cells) in zip(panels, sample.inputs.items(), strict=False):
        x = _positions(axes, cells)
        for (mode, colour), marker in zip(sample.colours.items(), cycle("os^Dv")):
            chosen, size = modes == mode, 22 if len(values) < 200 else 6
            axes.scatter(x[chosen], values[chosen], s=size, color=colour, marker=marker, alpha=0.8, lw=0, label=mode)
        axes.set(xlabel=name, axisbelow=True)
        axes.grid()
    for axes in panels[count:]:
        axes.remove()
    figure.supylabel(sample.label, fontsize=10)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper left", ncols=5)
    return figure


def _positions(axes: Axes, cells: list[float | str]) -> np.ndarray:
    """Numbers as they are; choices at whole numbers, with their labels."""
    if not isinstance(cells[0], str):
        return np.array(cells, float)
    levels = sorted(set(map(str, cells)))
    labels = [level if len(level) <= 18 else f"{level[:17]}…" for level in levels]
    axes.set_xticks(range(len(levels)), labels, rotation=25, ha="right", rotation_mode="anchor")
    axes.set_xlim(-0.5, len(levels) - 0.5)
    return np.array([levels.index(str(cell)) for cell in cells], float)


@style.house_style()
def overview(sample: Sample, summary: dict[str, Any]) -> Figure:
    """The spread of the result, which inputs matter most, and how often each mode occurs."""
    figure = Figure((style.WIDTH, max(3.0, 0.28 * len(sample.inputs) + 1.2)), layout="constrained")
    spread, influence, modes = figure.subplots(1, 3)
    values, names = np.array(sample.values), np.array(sample.modes)
    bins = min(30, max(5, round(len(values) ** 0.5 * 1.5)))
    spread.hist(
        [values[names == mode] for mode in sample.colours], bins, stacked=True, color=[*sample.colours.values()], ec="w"
    )
    spread.set(title=f"Spread of {len(values)} cases", xlabel=sample.label, ylabel="Cases")
    spread.yaxis.set_major_locator(MaxNLocator(integer=True))
    _influence(influence, summary["influence"])
    _modes(modes, summary["modes"], sample.colours)
    return figure


def _bars(axes: Axes, names: list[str], shares: list[float], colours: list[str]) -> None:
    axes.barh(range(len(names)), shares, 0.6, color=colours)
    axes.set_yticks(range(len(names)), [shorten(name, 40, placeholder="…") if " " in name else name for name in names])
    axes.set(xlim=(0, 1), ylim=(max(len(names), 3) - 0.5, -0.5))
    axes.xaxis.set_major_formatter(PercentFormatter(1))


def _influence(axes: Axes, influence: dict[str, Any] | None) -> None:
    axes.set_title("Which inputs matter most")
    if influence is None:
        axes.set_axis_off()
        axes.text(0, 0.5, "These cases cannot tell\nthe inputs apart.", color=style.GREY)
        return
    names = [entry["input"] for entry in influence["inputs"]]
    shares = [entry["share"] for entry in influence["inputs"]]
    _bars(axes, [*names, "unexplained"], [*shares, influence["unexplained"]], [style.INK] * len(names) + [style.FAINT])
    axes.set_xlabel("Share of the variance")


def _modes(axes: Axes, modes: list[dict[str, Any]], colours: dict[str, str]) -> None:
    names = [entry["mode"] for entry in modes]
    _bars(axes, names, [entry["share"] for entry in modes], [colours.get(name, style.FAINT) for name in names])
    for row, entry in enumerate(modes):
        if entry["interval"]:
            axes.plot(entry["interval"], [row, row], color=style.INK, lw=1.2, marker="|")
    axes.set(title="Failure modes", xlabel="Share of cases" + (", 95 % interval" if modes[0]["interval"] else ""))
