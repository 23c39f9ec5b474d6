"""Charts of an analysis, in the file's units. Each function returns None where the result has nothing to show."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from girderlab.base.arrays import Floats
from girderlab.fem.results import Result
from girderlab.model.reinforcement import steel_lines
from girderlab.views import style
from girderlab.views.girder.outline import steel_shapes
from girderlab.views.girder.state import State, saved_steps
from girderlab.views.overlay import Overlay

HALF_PAGE = (5.0, 3.9)  # inches
FEW_READINGS = 40  # up to so many, each measured point is marked


def chart(title: str, across: str, up: str, size: tuple[float, float] = HALF_PAGE, key: int = 3) -> tuple[Figure, Axes]:
    """Axes with room below for `key` rows of legend. The margins are fixed, which draws faster than fitting them."""
    figure, (width, height), below = Figure(size), size, 0.56 + 0.19 * key
    axes = figure.add_axes((0.75 / width, below / height, 1 - 0.95 / width, 1 - (below + 0.34) / height))
    axes.set(title=title, xlabel=across, ylabel=up, axisbelow=True)
    axes.grid()
    return figure, axes


def legend_below(axes: Axes, columns: int = 2) -> None:
    """Under the axes, where it can cover no line."""
    if axes.get_legend_handles_labels()[0] and (figure := axes.figure):
        below = -0.44 * figure.dpi / axes.bbox.height
        axes.legend(
            loc="upper center",
            bbox_to_anchor=(0.45, below),
            ncols=columns,
            columnspacing=1,
            borderaxespad=0.2,
            labelspacing=0.35,
            handletextpad=0.4,
        )


@style.house_style()
def load_curve(result: Result, measured: Overlay | None = None) -> Figure | None:
    """Load against deflection."""
    steps, units = [result.steps[index] for index in result.curve_steps], result.girder.unit_system
    if not steps:
        return None
    scale = np.array([units.size("length"), units.size("force")])
    points = np.array([(step.deflection, step.load) for step in steps]) / scale
    # A test measures deflection where its gauge stood, which need not be under the loads.
    gauges = [gauge.name for gauge in result.girder.gauges if measured and gauge.kind == "deflection"][:2]
    across, up = f"Deflection ({units.label('length')})", f"Load ({units.label('force')})"
    figure, axes = chart("Load against deflection", across, up, key=4 if gauges else 3)
    axes.plot(
        *points.T,
        color=style.BLUE,
        lw=1.6 if len(points) < 200 else 0.6,
        label="Analysis" + ", under the loads" * bool(gauges) if measured is not None else "",
    )
    for name, dashes in zip(gauges, ("-", ":"), strict=False):
        readings = np.array([step.gauges.get(name, np.nan) for step in steps]) / scale[0]
        axes.plot(readings, points[:, 1], color=style.SKY, lw=1.3, ls=dashes, label=f"Analysis, {name[:20]}")
    if measured is not None:
        dot = "o" if len(measured.points) <= FEW_READINGS else ""
        axes.plot(
            *(measured.points / scale).T, color=style.INK, lw=1.1, ls="--", marker=dot, ms=3.5, label=measured.label
        )
    events = [
        ("Diagonal cracking", result.diagonal_cracking_load, "D", style.ORANGE),
        ("Flexural cracking", result.flexural_cracking_load, "s", style.GREEN),
        ("First yield", result.yield_load, "^", style.PURPLE),
    ]
    marks = [
        (name, first_reaching(points, load / scale[1]), marker, colour)
        for name, load, marker, colour in events
        if load is not None
    ]
    marks.sort(key=lambda mark: mark[1][1])
    if result.peak_step is not None:
        peak = result.steps[result.peak_step]
        marks.append(("Peak", np.array([peak.deflection, peak.load]) / scale, "o", style.VERMILION))
    elif result.status == "not-converged":
        marks.append(("Fails" if result.failed_stage else "Solver gave up", points[-1], "X", style.INK))
    for name, point, marker, colour in marks:
        label = f"{name}, {units.show(point[1] * scale[1], 'force')}"
        axes.plot(
            *point,
            ls="",
            marker=marker,
            ms=6 if marker == "s" else 7.5,
            color=colour,
            mec="white",
            mew=0.6,
            label=label,
            clip_on=False,
        )
    axes.set_xlim(left=min(0, axes.dataLim.x0))
    axes.set_ylim(min(0, axes.dataLim.y0), 1.08 * axes.dataLim.y1 if axes.dataLim.y1 > 0 else 1)
    legend_below(axes)
    return figure


def first_reaching(points: Floats, load: float) -> Floats:
    """The point at which a curve of (deflection, load) first reaches a load."""
    after = int(np.argmax(points[:, 1] >= min(load, points[:, 1].max())))
    pair = points[max(after - 1, 0) : after + 1]
    return np.array([np.interp(load, pair[:, 1], pair[:, 0]), load])


@style.house_style()
def release_stirrups(result: Result) -> Figure | None:
    """The highest stress in each stirrup near the ends, just after release."""
    girder, units = result.girder, result.girder.unit_system
    if not (result.release and result.release.step in saved_steps(result) and girder.strands):
        return None
    stress, lines = State.at(result, "release").fields.steel_stress, steel_lines(girder)
    rows = {number: result.segments.line == number for number, line in enumerate(lines) if line.role == "stirrup"}
    found = [
        (np.mean(lines[n].path, axis=0)[0], stress[own].max(), np.ptp(lines[n].path, axis=0)[1])
        for n, own in rows.items()
        if own.any() and not lines[n].part
    ]
    transfer = result.release.transfer_length or max(
        line.nominal_transfer_length for line in lines if line.role == "strand"
    )
    reach = min(max(2 * girder.outline.height, 1.5 * transfer), girder.length / 2)
    if not any(min(x, girder.length - x) <= reach for x, *_ in found):
        return None
    length = units.size("length")
    across, up = f"Distance from the end face ({units.label('length')})", f"Highest stress ({units.label('stress')})"
    figure, axes = chart("Stirrups at release", across, up)
    x, highest, height = np.array(found).T
    tall, from_end = height > height.max() / 2, np.minimum(x, girder.length - x)
    if (short := ~tall & (from_end <= reach)).any():  # on the same line as the others, they would make it zigzag
        axes.plot(from_end[short] / length, highest[short] / units.size("stress"), ".", c=style.GREY, label="Hoops")
    x, highest = x[tall], highest[tall]
    for name, distance, look in (
        ("Left end", x, {"marker": "o", "color": style.BLUE, "ms": 5}),
        ("Right end", girder.length - x, {"marker": "s", "color": style.VERMILION, "ms": 8, "mfc": "none", "ls": ":"}),
    ):
        places = np.unique(distance[distance <= reach])
        peaks = [highest[distance == place].max() / units.size("stress") for place in places]
        axes.plot(places / length, peaks, lw=1, label=name, **look)  # type: ignore[arg-type]
    axes.axvspan(0, girder.outline.height / 4 / length, color="#ececec", zorder=0, label="Within h/4")
    axes.axvline(transfer / length, color=style.GREY, ls="--", lw=1, label="Transfer length")
    axes.set_xlim(0, reach / length)
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    legend_below(axes)
    return figure


@style.house_style()
def strand_stresses(result: Result) -> Figure | None:
    """The stress along every row of strands, at release and under the highest load."""
    girder, units, saved = result.girder, result.girder.unit_system, saved_steps(result)
    if not (girder.strands and saved):
        return None
    figure, axes = chart(
        "Stress in each row of strands", f"x ({units.label('length')})", f"Stress ({units.label('stress')})"
    )
    first = result.release.step if result.release and result.release.step in saved else saved[0]
    shown = {first: (style.BLUE, "--"), State.most_loaded(result).index: (style.VERMILION, "-")}
    for index, (colour, dashes) in shown.items():
        state = State(result, index)
        middles = steel_shapes(state).mean(axis=1)
        there, label = state.steel_present, state.caption.split(", which")[0]
        for number in (n for n, line in enumerate(steel_lines(girder)) if line.role == "strand"):
            own = there & (result.segments.line == number)
            x, stress = middles[own, 0] / units.size("length"), state.fields.steel_stress[own] / units.size("stress")
            axes.plot(x, stress, color=colour, ls=dashes, lw=0.9, label=label)
            label = ""
    axes.set_xlim(0, girder.length / units.size("length"))
    axes.set_ylim(min(0, axes.dataLim.y0), 1.08 * max(axes.dataLim.y1, 1))
    legend_below(axes)
    return figure


@style.house_style()
def convergence(result: Result) -> Figure | None:
    """The iterations that each converged step took, and the out-of-balance force that it was left with."""
    if not result.steps:
        return None
    figure, numbers = Figure((style.WIDTH, 2.6)), np.arange(len(result.steps))
    effort, balance = (figure.add_axes((left, 0.2, 0.41, 0.66)) for left in (0.075, 0.575))
    effort.stairs(
        [step.iterations for step in result.steps], np.arange(len(numbers) + 1) - 0.5, fill=True, color=style.BLUE
    )
    effort.set(title="Iterations", ylabel="Number")
    balance.plot(numbers, [100 * step.imbalance for step in result.steps], ".", color=style.BLUE, clip_on=False)
    balance.axhline(100 * result.girder.analysis.tolerance, color=style.INK, ls="--", lw=1, label="Tolerance")
    balance.set(title="Out-of-balance force", ylabel="% of reference force", ylim=(0, 1.3 * balance.get_ylim()[1]))
    for axes in (effort, balance):
        axes.set_xlabel("Step")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        if result.peak_step is not None:
            axes.axvline(result.peak_step, color=style.VERMILION, lw=1, label="Peak")
    balance.legend(loc="upper left", ncols=2)
    return figure
