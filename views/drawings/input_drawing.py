"""A drawing of what a girder file describes, made without analysing it."""

import textwrap
from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike

from girderlab.base.units import INCH
from girderlab.base.writing import replacing
from girderlab.meshes.mesh import Mesh
from girderlab.model.girder import Girder
from girderlab.model.layout import soffit_at, width_at
from girderlab.model.loading import Load, LoadStage, Plate
from girderlab.model.polygons import circle
from girderlab.model.reinforcement import SteelLine, as_released, steel_lines
from girderlab.views import style

STEEL = {"strand": (style.GREEN, "Strands"), "stirrup": (style.BLUE, "Stirrups"), "bar": (style.PURPLE, "Bars")}
ZONE = "#ddd6c3"
END_VIEW = 2.6  # depths of girder shown at each end
MARGIN = 0.3  # depths above and below the girder, for loads and supports


@style.house_style()
def input_figure(girder: Girder, mesh: Mesh | None = None) -> Figure:
    """The elevation, both ends and the section at midspan, to scale; with `mesh`, its elements too."""
    reach = min(END_VIEW * girder.depth, girder.length / 2)
    tall = (1 + 2 * MARGIN) * girder.depth
    widest = max(max(width for _, width in girder.outline.points), girder.deck.width if girder.deck else 0)
    widths = [1.1 * max(widest, girder.depth), 1.04 * reach, 1.04 * reach]
    heights = [min(4.0, 9.3 * tall / girder.length), min(3.0, 8.3 * tall / sum(widths))]
    figure = Figure(figsize=(style.WIDTH, sum(heights) + 2.1), layout="constrained")
    rows = figure.add_gridspec(2, 1, height_ratios=heights)
    views = rows[1].subgridspec(1, 3, width_ratios=widths)
    section, left, right = (figure.add_subplot(views[i]) for i in range(3))
    lines, spare = steel_lines(as_released(girder)), 0.04 * reach
    for axes, title, stretch in (
        (figure.add_subplot(rows[0]), "Elevation", (-spare, girder.length + spare)),
        (left, "Left end", (-spare, reach)),
        (right, "Right end", (girder.length - reach, girder.length + spare)),
    ):
        _frame(axes, girder, title, stretch)
        _elevation(axes, girder, lines, mesh, pen=0.6 if title == "Elevation" else 1.0)
    _frame(section, girder, "At midspan", (-widths[0] / 2, widths[0] / 2))
    _section(section, girder, lines)
    figure.suptitle(textwrap.shorten(girder.title or "Girder", 110), x=0.01, ha="left", fontweight="bold")
    key = _key(girder, lines, mesh)
    figure.legend(handles=key, loc="outside lower center", ncols=max(1, len(key)), columnspacing=1.2)
    return figure


@style.house_style()
def write_input_picture(path: Path, girder: Girder, mesh: Mesh | None = None) -> None:
    """Save `input_figure` in the format that the suffix names."""
    with replacing(path) as draft:
        input_figure(girder, mesh).savefig(draft)


def describe(girder: Girder, mesh: Mesh) -> list[tuple[str, str]]:
    """A few totals, by which a reader can tell that the file was read as meant."""
    show, outline = girder.show, girder.outline
    area, centroid = show(outline.area, "area"), show(outline.centroid)
    rows = [
        ("Girder", f"{girder.girder.section or 'own section'}, {show(girder.length)} long, {show(girder.depth)} deep"),
        ("Section", f"precast: area {area}, centroid {centroid} above the soffit, web {show(outline.web[0])}"),
        ("Supports", ", ".join(f"x = {show(support.x)}" for support in girder.supports)),
    ]
    lines = steel_lines(girder)
    if strands := [line for line in lines if line.role == "strand"]:
        total = sum(line.area for line in strands)
        height = sum(line.area * line.y_at(girder.length / 2) for line in strands) / total
        count = sum(line.count for line in strands)
        rows.append(("Strands", f"{count:g}, {show(total, 'area')} in all, centred {show(height)} up at midspan"))
    for group in range(len(girder.stirrups)):
        own = [line for line in lines if line.role == "stirrup" and line.group == group]
        x = [(line.path[0][0] + line.path[1][0]) / 2 for line in own]
        extent = f"from x = {show(min(x))} to {show(max(x))}"
        rows.append((f"Stirrups {group + 1}", f"{len(own)} of {show(own[0].area, 'area')}, {extent}"))
    return [*rows, ("Mesh", f"{len(mesh.cells):,} elements, {len(mesh.nodes):,} nodes")]


def _round_numbers(unit: float, count: int, stretch: tuple[float, float]) -> list[float]:
    """Ticks in mm, at round numbers of the file's unit."""
    ticks = MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(stretch[0] / unit, stretch[1] / unit)
    return [tick * unit for tick in ticks if stretch[0] <= tick * unit <= stretch[1]]


def _frame(axes: Axes, girder: Girder, title: str, stretch: tuple[float, float]) -> None:
    unit, whole = girder.unit_system.size("length"), title == "Elevation"
    axes.set(title=title, aspect="equal", xlim=stretch, ylim=(-MARGIN * girder.depth, (1 + MARGIN) * girder.depth))
    axes.set_xlabel(girder.unit_system.label("length"), labelpad=1)
    axes.set_xticks(_round_numbers(unit, 12 if whole else 5, stretch))
    axes.set_yticks([0, girder.depth])
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value / unit:.6g}"))


def _fill(axes: Axes, rings: list[ArrayLike], colour: str, edge: str = style.INK, order: float = 1) -> None:
    axes.add_collection(PolyCollection(rings, facecolors=colour, edgecolors=edge, linewidths=0.7, zorder=order))


def _box(left: float, right: float, low: float, high: float) -> ArrayLike:
    return [(left, low), (right, low), (right, high), (left, high)]


def _elevation(axes: Axes, girder: Girder, lines: list[SteelLine], mesh: Mesh | None, pen: float) -> None:
    _concrete(axes, girder, mesh)
    if mesh:
        edges = mesh.nodes[mesh.edges[0]]
        axes.add_collection(LineCollection(list(edges), colors=style.FAINT, linewidths=0.35 * pen, zorder=2))
    for role, (colour, _) in STEEL.items():
        paths = [line.path for line in lines if line.role == role]
        axes.add_collection(LineCollection(paths, colors=colour, linewidths=0.9 * pen, zorder=4))
    sleeves = [sleeve for line in lines if line.debond for sleeve in _sleeves(line)]
    axes.add_collection(LineCollection(sleeves, colors=style.ORANGE, linewidths=1.6 * pen, linestyles=":", zorder=5))
    for support in girder.supports:
        _plate(axes, girder, support, soffit_at(girder, support.x), -1, style.PLATE)
    for permanent in girder.permanent_loads:
        _plate(axes, girder, permanent, girder.depth, 0.5, style.GREY)
    for load in _loads(girder):
        _plate(axes, girder, load, girder.depth if load.y is None else load.y, 1, style.VERMILION)
    for gauge in girder.gauges:
        axes.plot(gauge.x, gauge.y, "D", color=style.INK, markersize=3.5 * pen, zorder=7)


def _concrete(axes: Axes, girder: Girder, mesh: Mesh | None) -> None:
    length, height = girder.length, girder.outline.height
    if mesh and girder.girder.mesh:  # the user's mesh may have holes of its own
        _fill(axes, list(mesh.corners), style.CONCRETE, "none")
        boundary = mesh.nodes[mesh.edges[0][mesh.edges[1] == 1]]
        axes.add_collection(LineCollection(list(boundary), colors=style.INK, linewidths=0.7, zorder=3))
    else:
        steps = sorted({0.0, length, *(x for dap in girder.daps for x in (dap.length, length - dap.length))})
        soffit = [(x, soffit_at(girder, sum(pair) / 2)) for pair in pairwise(steps) for x in pair]
        face = [*soffit, (length, height), (0, height)]
        _fill(axes, [face], style.CONCRETE, "none")
        _fill(axes, [face], "none", order=3)
    if girder.deck:
        _fill(axes, [_box(0, length, height, girder.depth)], style.LATER_CONCRETE)
    zones = [_box(*(zone.x or (0, length)), *np.minimum(zone.y or (0, height), height)) for zone in girder.zones]
    _fill(axes, zones, ZONE, style.GREY, 1.1)
    daps = [_box(0, dap.length, 0, dap.height) for dap in girder.daps if dap.end != "right"]
    daps += [_box(length - dap.length, length, 0, dap.height) for dap in girder.daps if dap.end != "left"]
    _fill(axes, daps, "white", "white", 1.2)
    holes = [circle(h.centre, h.diameter) if h.centre and h.diameter else _box(*h.box) for h in girder.openings]
    _fill(axes, holes, "white", order=3)


def _sleeves(line: SteelLine) -> list[ArrayLike]:
    """The debonded lengths, drawn in line with the ends of the bonded path."""
    points = np.array(line.path)
    ends = ((points[0], points[1]), (points[-1], points[-2]))
    sleeved = [(*end, length) for end, length in zip(ends, line.sleeves, strict=True) if length]
    return [[end, end + (end - inner) * length / abs(end[0] - inner[0])] for end, inner, length in sleeved]


def _loads(girder: Girder) -> list[Load]:
    staged = (load for stage in girder.stages if isinstance(stage, LoadStage) for load in stage.loads or ())
    return list(dict.fromkeys([*girder.loads, *staged]))


def _plate(axes: Axes, girder: Girder, plate: Plate, face: float, side: float, colour: str) -> None:
    """A plate with a triangle under it (`side` below zero), or with arrows above it."""
    thickness, far = 0.035 * girder.depth * np.sign(side), face + 0.85 * MARGIN * girder.depth * side
    shapes = [_box(*plate.extent, face, face + thickness)]
    half = 0.3 * abs(far - face)
    if side < 0:
        shapes.append([(plate.x, face + thickness), (plate.x - 2 * half, far), (plate.x + 2 * half, far)])
    else:
        count = int(np.clip(plate.length / girder.depth, 1, 60))
        neck = (face + thickness + far) / 2
        for x in plate.extent[0] + plate.length * (np.arange(count) + 0.5) / count:
            shapes += [[(x, face + thickness), (x - half, neck), (x + half, neck)]]
            shapes += [_box(x - half / 4, x + half / 4, neck, far)]
    _fill(axes, shapes, colour, "none", 6)


def _section(axes: Axes, girder: Girder, lines: list[SteelLine]) -> None:
    """The file gives no positions across the section, so the steel at each height is spread evenly."""
    precast, outline, middle = girder.girder, girder.outline, girder.length / 2
    if precast.polygon:
        across = [z for z, _ in precast.polygon]
        shift = np.array([(min(across) + max(across)) / 2, 0])
        _fill(axes, [precast.polygon - shift], style.CONCRETE)
        _fill(axes, [ring - shift for ring in precast.void_rings], "white")
    else:
        half = [(width / 2, y) for y, width in outline.points]
        _fill(axes, [half + [(-z, y) for z, y in reversed(half)]], style.CONCRETE)
    if deck := girder.deck:
        top, seat = outline.height + deck.haunch, min(deck.width, outline.points[-1][1]) / 2
        slab = _box(-deck.width / 2, deck.width / 2, top, girder.depth)
        _fill(axes, [_box(-seat, seat, outline.height, top), slab], style.LATER_CONCRETE)
    rows: dict[float, list[str]] = {}
    for line in lines:
        if line.role != "stirrup" and min(line.path)[0] <= middle <= max(line.path)[0]:
            rows.setdefault(round(line.y_at(middle), 3), []).extend([line.role] * min(100, max(1, round(line.count))))
    for y, roles in rows.items():
        room = 0.85 * float(width_at(girder, middle, y)) / len(roles)
        pitch = min(room, 2 * INCH) if "strand" in roles else room
        across = list(pitch * (np.arange(len(roles)) - (len(roles) - 1) / 2))
        axes.scatter(across, [y] * len(roles), s=3, c=[STEEL[role][0] for role in roles], linewidths=0, zorder=4)


def _key(girder: Girder, lines: list[SteelLine], mesh: Mesh | None) -> list[Artist]:
    roles = {line.role for line in lines}
    entries: list[tuple[object, Artist]] = [
        *((role in roles, Line2D([], [], color=colour, label=name)) for role, (colour, name) in STEEL.items()),
        (any(line.debond for line in lines), Line2D([], [], color=style.ORANGE, linestyle=":", label="Debonded")),
        (girder.zones, Patch(color=ZONE, label="Zones")),
        (_loads(girder), Patch(color=style.VERMILION, label="Loads")),
        (girder.permanent_loads, Patch(color=style.GREY, label="Permanent loads")),
        (girder.gauges, Line2D([], [], color=style.INK, marker="D", markersize=4, linestyle="", label="Gauges")),
        (mesh, Line2D([], [], color=style.FAINT, label=f"{len(mesh.cells) if mesh else 0:,} elements")),
    ]
    return [handle for present, handle in entries if present]
