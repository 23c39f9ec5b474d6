"""A strut-and-tie model to scale: alone, on its girder, or over the computed compression."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, TransformedBbox

from girderlab.base.arrays import Floats
from girderlab.base.units import Units
from girderlab.model.girder import Girder
from girderlab.model.polygons import circle
from girderlab.model.reinforcement import strand_lines
from girderlab.stm.ends.end_report import EndChecks
from girderlab.stm.trusses.members import MemberResult
from girderlab.stm.trusses.nodes import NodeResult
from girderlab.stm.trusses.solution import TrussSolution
from girderlab.views import style
from girderlab.views.drawings.labels import Label, half_size, place_labels
from girderlab.views.girder import outline
from girderlab.views.girder.elevation import View, girder_layers
from girderlab.views.girder.figures import ROOM, page
from girderlab.views.girder.layers import Box, Layer, joined, rectangle
from girderlab.views.girder.panels import Panel
from girderlab.views.girder.state import State
from girderlab.views.sheets.text import is_exceeded, ratio_text

GREYS = ("#ffffff", "#d0d0d0", "#808080")
MARGIN = 52.0  # points around the model, for arrows and labels
ARROW = 24.0
TALLEST = 5.0  # inches
ROOMY_MEMBERS, SLENDEREST, MOST_ROWS = 12, 4.5, 4
KEY = "Members: force in {}, tension positive. Nodes: name and class. In brackets: demand over capacity."


@style.house_style()
def truss_figure(solution: TrussSolution, heading: str, behind: Girder | State | None = None) -> Figure:
    """The struts at their widths, the ties, nodes and plates, with forces and ratios."""
    units, at = solution.truss.unit_system, {node.name: np.array([node.x, node.y]) for node in solution.nodes}
    girder = behind.result.girder if isinstance(behind, State) else behind
    boxes, point = _frames(np.array(list(at.values())), girder, crowded=len(solution.members) > ROOMY_MEMBERS)
    layers = _computed(behind, point) if isinstance(behind, State) else _bare_girder(behind) if behind else []
    plates = np.array([_plate(node, point) for node in solution.nodes if node.plate]).reshape(-1, 4, 2)
    layers += [*_centre_lines(solution.members, at, point), Layer(plates, style.PLATE)]
    titles = [
        f"Over the computed compression. {behind.caption}" if isinstance(behind, State) else "",
        *[""] * MOST_ROWS,
    ]
    rows = [
        [Panel(title, units, box, point, [layer.within(box) for layer in layers])]
        for title, box in zip(titles, boxes, strict=False)
    ]
    figure = page(heading, rows, pyvista=False)
    figure.text(0.068, 0.06 / figure.get_figheight(), KEY.format(units.label("force")), size=8.5, color=style.GREY)
    unit = units.size("length")
    for axes, box in zip(figure.axes, boxes, strict=False):
        _draw_bands(axes, [strut_band(member, at) / unit for member in solution.members if member.widths], girder, unit)
        _annotate(axes, solution, at, box, point)
    return figure


def end_truss_figure(checks: EndChecks, side: str, behind: State | None = None) -> Figure | None:
    """The model of the "left" or "right" end, if it has one."""
    end, girder = checks.ends[side], checks.girder
    if end.truss is None:
        return None
    at = "its own capacity" if checks.reaction is None else "the given reaction"
    at = at if checks.load is None else f"a load of {girder.unit_system.show(checks.load, 'force')}"
    heading = f"Strut-and-tie model of the {side} end, at {at}{'' if checks.rules.nominal else ' before factors'}"
    return truss_figure(end.truss, heading, behind or girder)


def _frames(nodes: Floats, girder: Girder | None, crowded: bool) -> tuple[list[Box], float]:
    """The box of each row, and their scale. A crowded and slender model goes on in further rows, which overlap."""
    (left, bottom), (right, top) = nodes.min(axis=0), nodes.max(axis=0)
    if girder:
        left = 0.0 if left < girder.depth else left
        right = girder.length if right > girder.length - girder.depth else right
        bottom, top = min(bottom, 0.0), max(top, girder.depth)
    rows = min(math.ceil((right - left) / max(top - bottom, 1.0) / SLENDEREST), MOST_ROWS) if crowded else 1
    cuts = np.linspace(left, right, max(rows, 1) + 1)
    across, up = (inches * style.POINTS - 2 * MARGIN for inches in (ROOM, TALLEST))
    point = max((cuts[1] - cuts[0]) / across, (top - bottom) / up)
    room = MARGIN * point
    return [Box(start - room, end + room, bottom - room, top + room) for start, end in pairwise(cuts)], point


def _annotate(axes: Axes, solution: TrussSolution, at: dict[str, Floats], box: Box, point: float) -> None:
    """The nodes, arrows and labels of one row."""
    units, dots = solution.truss.unit_system, np.array(list(at.values()))
    axes.plot(*dots.T / units.size("length"), "o", ms=6, mfc="white", mec=style.INK, mew=1.3, zorder=4)
    nodes = [node for node in solution.nodes if box.left + ARROW * point < node.x < box.right - ARROW * point]
    labels, largest = [], max(map(abs, solution.forces.values()))
    for node in (node for node in nodes if np.hypot(*node.force) > 1e-6 * largest):
        near, far = _draw_force(axes, solution, node, at, point)
        text = units.show(float(np.hypot(*node.force)), "force", 3)
        labels.append(Label(text, _around(far, text, point, (far - near) / (ARROW * point)), style.INK))
        dots = np.vstack([dots, np.linspace(near, far - (far - near) / 5, 4)])
    strongest = sorted((member for member in solution.members if member.force), key=lambda member: -abs(member.force))
    labels += [_member_label(member, at, units, point) for member in strongest]
    labels += [_node_label(node, point) for node in nodes]
    place_labels(axes, labels, dots, point, units.size("length"))


def _computed(state: State, point: float) -> list[Layer]:
    """The principal compression in greys, which leave the colours to the model."""
    layers = girder_layers(state, View("compression"), point)
    return [replace(one, scale=replace(one.scale, colours=GREYS)) if one.scale else one for one in layers]


def _bare_girder(girder: Girder) -> list[Layer]:
    corners = np.array(rectangle(Box(0, girder.length, 0, girder.depth)))
    levels = np.array([[(0, y), (girder.length, y)] for y in outline.flange_levels(girder)]).reshape(-1, 2, 2)
    strands = [joined(np.array(line.path)) for line in strand_lines(girder)]
    holes = [
        np.array(circle(k.centre, k.diameter or 0.0) if k.centre else rectangle(Box(*k.box))) for k in girder.openings
    ]
    holes += [np.array(rectangle(Box(0, k.length, 0, k.height))) for k in girder.daps if k.end != "right"]
    holes += [
        np.array(rectangle(Box(girder.length - k.length, girder.length, 0, k.height)))
        for k in girder.daps
        if k.end != "left"
    ]
    return [
        Layer(corners[None], style.CONCRETE),
        Layer(levels, style.FAINT, 0.6),
        Layer(np.concatenate([np.zeros((0, 2, 2)), *strands]), style.STRAND, 0.65, "Strands"),
        Layer(joined(corners[[0, 1, 2, 3, 0]]), style.INK, 0.8),
        *(Layer(hole[None], "#ffffff") for hole in holes),
        *(Layer(joined(np.vstack([hole, hole[:1]])), style.INK, 0.8) for hole in holes),
    ]


def strut_band(member: MemberResult, at: dict[str, Floats]) -> Floats:
    """The four corners of a strut that has widths."""
    start, end = at[member.start], at[member.end]
    side = (end - start)[::-1] * [-1, 1] / np.linalg.norm(end - start) / 2
    first, last = member.widths or (0.0, 0.0)
    return np.array([start - side * first, end - side * last, end + side * last, start + side * first])


def _centre_lines(members: Sequence[MemberResult], at: dict[str, Floats], point: float) -> list[Layer]:
    def lines(kind: str) -> Floats:
        return np.array([(at[one.start], at[one.end]) for one in members if one.kind == kind]).reshape(-1, 2, 2)

    return [
        Layer(_dashed(lines("idle"), 3 * point), style.GREY, 0.8, "No force"),
        Layer(_dashed(lines("strut"), 6 * point), style.BLUE, 1.7, "Strut"),
        Layer(lines("tie"), style.VERMILION, 2.2, "Tie"),
    ]


def _draw_bands(axes: Axes, bands: list[Floats], girder: Girder | None, unit: float) -> None:
    """A strut that fans out is cut off at the girder's faces."""
    drawn = PolyCollection(
        bands, facecolors=to_rgba(style.SKY, 0.22), edgecolors=style.BLUE, linewidths=0.7, zorder=1.5
    )
    axes.add_collection(drawn, autolim=False)
    if girder:
        (left, right), length = axes.get_xlim(), girder.length / unit
        corners = [[max(left, 0), 0], [min(right, length), girder.depth / unit]]
        drawn.set_clip_box(TransformedBbox(Bbox(corners), axes.transData))


def _draw_force(axes: Axes, solution: TrussSolution, node: NodeResult, at: dict[str, Floats], point: float) -> Floats:
    """An arrow that pushes on the node or, if it would lie on a member, pulls. Returns its near and far ends."""
    here, along = at[node.name], np.array(node.force) / np.hypot(*node.force)
    others = [{one.start, one.end} - {node.name} for one in solution.members if node.name in (one.start, one.end)]
    arms = np.array([at[name] - here for (name,) in others])
    pulls = bool((arms @ -along > 0.95 * np.linalg.norm(arms, axis=1)).any())
    gap = _plate_offset(node, point) + 3 * point if node.plate and not pulls else 4 * point
    ends = here + np.outer([gap, gap + ARROW * point], along if pulls else -along)
    tip, tail = (ends[::-1] if pulls else ends) / solution.truss.unit_system.size("length")
    arrow = {"arrowstyle": "-|>", "color": style.INK, "lw": 1.4, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tuple(tip), tuple(tail), arrowprops=arrow, annotation_clip=False)
    return np.asarray(ends)


def _dashed(lines: Floats, dash: float) -> Floats:
    pieces = [joined(np.linspace(a, b, 2 + 2 * int(np.linalg.norm(b - a) / dash / 2)))[::2] for a, b in lines]
    return np.concatenate([np.zeros((0, 2, 2)), *pieces])


def _plate(node: NodeResult, point: float) -> list[tuple[float, float]]:
    """At its true length, on the side that the force comes from and half the back face away."""
    half = (node.plate or 0.0) / 2
    side = -np.sign(node.force[0 if node.upright else 1]) or -1.0
    near, far = sorted(side * (_plate_offset(node, point) + np.array([0, 3 * point])))
    if node.upright:
        return rectangle(Box(node.x + near, node.x + far, node.y - half, node.y + half))
    return rectangle(Box(node.x - half, node.x + half, node.y + near, node.y + far))


def _plate_offset(node: NodeResult, point: float) -> float:
    return max((node.height or 0.0) / 2, 3 * point)


def _rated(text: str, ratio: float | None) -> str:
    return text if ratio is None else f"{text} ({ratio_text(ratio)})"


def _around(centre: Floats, text: str, point: float, towards: Floats) -> Floats:
    """Places for a label beside a spot, on three rings, with those in the direction `towards` first."""
    compass = np.array([(x, y) for x in (1, -1, 0) for y in (1, -1, 0) if x or y])
    compass = compass[np.argsort(-compass @ towards / np.linalg.norm(compass, axis=1), kind="stable")]
    rings = [compass * (half_size(text) + gap) * point for gap in (2, 6, 15)]
    return np.asarray(centre + np.concatenate(rings))


def _node_label(node: NodeResult, point: float) -> Label:
    text = _rated(f"{node.name[:16]} {node.kind}", node.ratio)
    towards = np.array([0.6, 1.0 if node.force[1] < 0 or node.kind == "CCC" else -1.0])
    return Label(
        text, _around(np.array([node.x, node.y]), text, point, towards)[8:], style.INK, is_exceeded(node.ratio)
    )


def _member_label(member: MemberResult, at: dict[str, Floats], units: Units, point: float) -> Label:
    start, end = at[member.start], at[member.end]
    number = units.show(member.force, "force", 3).split()[0].replace("-", "−")
    text = _rated(number, member.ratio)
    along = start + np.outer([0.5, 0.38, 0.62, 0.27, 0.73], end - start)
    # Off the member, a label stays right beside its middle, so that it is never taken for another's.
    across = np.array([0, 1] if abs(end - start)[0] > abs(end - start)[1] else [1, 0]) * (half_size(text) + 4.5) * point
    places = np.vstack([along, along[0] - across, along[0] + across])
    return Label(text, places, "#a34700" if member.force > 0 else "#005a8e", is_exceeded(member.ratio))
