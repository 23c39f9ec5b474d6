"""The cracks at every saved step as inline SVG, for the report's slider. Shapes that do not change are written once."""

from dataclasses import dataclass, field

import numpy as np
from matplotlib.figure import Figure

from girderlab.base.arrays import Floats
from girderlab.fem.results import Result
from girderlab.views.girder.elevation import View, close_up
from girderlab.views.girder.figures import strips
from girderlab.views.girder.layers import Layer
from girderlab.views.girder.panels import Panel, fitting_point, flat_panel
from girderlab.views.girder.state import State, saved_steps

MOST_FRAMES = 40
GRAIN = 10  # SVG units to the point: whole numbers are then fine enough
WEIGHT_GRAIN = 0.1  # points; strokes this close in weight share a path
CLOSE_UP_INCHES = 5.4


@dataclass(frozen=True)
class SvgPath:
    """Filled if `width` is zero, otherwise stroked."""

    data: str
    colour: str
    width: float


@dataclass(frozen=True)
class Frame:
    """One step: for each panel the numbers of its layers, and its place on the chart in per cent from the top left."""

    caption: str
    panels: list[list[int]]
    dot: tuple[float, float] | None


@dataclass
class Slider:
    """The panels are the whole girder, in one strip or more, and last a close-up."""

    sizes: list[tuple[int, int]] = field(default_factory=list)
    frames: list[Frame] = field(default_factory=list)
    layers: list[list[SvgPath]] = field(default_factory=list)
    first: int = 0  # the frame that the page opens on
    key: dict[str, str] = field(default_factory=dict)  # label: colour
    _known: dict[tuple[object, ...], int] = field(default_factory=dict)

    def add(self, panel: Panel) -> list[int]:
        """The numbers of the panel's layers, adding those that are new."""
        numbers = []
        for layer in (layer for layer in panel.layers if len(layer.shapes)):
            identity = (panel.box, layer.colour, layer.shapes.tobytes(), layer.weights.tobytes())
            if identity not in self._known:
                self._known[identity] = len(self.layers)
                self.layers.append(_paths(layer, panel))
            numbers.append(self._known[identity])
            self.key |= {layer.label: layer.colour} if layer.label else {}
        return numbers


def build_slider(result: Result, curve: Figure | None) -> Slider | None:
    """`curve` is the load curve that a dot is to follow."""
    slider, girder, view = Slider(), result.girder, View(scaled_to=State.at(result))
    near = close_up((0.0, girder.length), girder.depth, State.at(result).place_of_interest)
    point = fitting_point(near[1] - near[0], girder.depth, CLOSE_UP_INCHES)
    for index in frame_steps(result):
        state = State(result, index)
        panels = [row[0] for row in strips("", state, view)] + [flat_panel("", state, view, near, point)]
        slider.sizes = [(round(GRAIN * p.box.width / p.point), round(GRAIN * p.box.height / p.point)) for p in panels]
        widest = girder.unit_system.show(state.fields.crack_width.max(), "length", 2)
        caption = f"Step {index}. {state.caption}. " + (
            f"Widest crack {widest}." if state.fields.crack_width.any() else "No open crack."
        )
        slider.frames.append(
            Frame(caption, [slider.add(panel) for panel in panels], _dot(result, index, curve) if curve else None)
        )
        if index == State.at(result).index:
            slider.first = len(slider.frames) - 1
    return slider if slider.frames else None


def frame_steps(result: Result) -> list[int]:
    """The saved steps, thinned if there are many, but never without release, peak and end."""
    saved = saved_steps(result)
    if len(saved) <= MOST_FRAMES:
        return saved
    spread = {saved[round(place)] for place in np.linspace(0, len(saved) - 1, MOST_FRAMES - 2)}
    return [index for index in saved if index in spread | {result.peak_step, result.release and result.release.step}]


def _dot(result: Result, index: int, curve: Figure) -> tuple[float, float]:
    step, units = result.steps[max(index, result.curve_steps[0])], result.girder.unit_system
    pixels = curve.axes[0].transData.transform((units.out(step.deflection, "length"), units.out(step.load, "force")))
    across, up = curve.transFigure.inverted().transform(pixels)
    return round(100 * float(across), 2), round(100 * (1 - float(up)), 2)


def _paths(layer: Layer, panel: Panel) -> list[SvgPath]:
    shapes = (layer.shapes - [panel.box.left, panel.box.top]) * [1, -1] * GRAIN / panel.point
    if not layer.is_strokes:
        return [SvgPath(_data(shapes, "z"), layer.colour, 0)]
    classes = np.round(layer.weights / WEIGHT_GRAIN)
    return [
        SvgPath(_data(shapes[classes == one], ""), layer.colour, round(float(one) * WEIGHT_GRAIN * GRAIN, 1))
        for one in np.unique(classes)
    ]


def _data(shapes: Floats, closing: str) -> str:
    """Each shape as a move to its first corner and relative lines to the rest."""
    corners = np.round(shapes).astype(int)
    moves = np.concatenate([corners[:, :1], np.diff(corners, axis=1)], axis=1)
    pattern = "M%d %dl" + " ".join(["%d %d"] * (shapes.shape[1] - 1)) + closing
    return (pattern * len(moves)) % tuple(moves.ravel().tolist())
