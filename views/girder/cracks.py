"""Cracks as strokes along their true direction, and the marks of the failure."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Bools, Floats, Ints
from girderlab.base.units import INCH
from girderlab.fem.files.export import directions
from girderlab.views import style
from girderlab.views.girder.layers import Layer, joined, strokes, strongest_in_squares
from girderlab.views.girder.state import State, saved_steps

CLOSEST = 3.6  # points between strokes, below which they would run together
SAME_CRACK = np.radians(30)  # a crack that has turned further since release counts as a new one
SLIDING_SHARE = 0.2  # of the largest shear strain on the plane, down to which it is marked as sliding
KEY_WIDTHS = {"us": (0.002 * INCH, 0.01 * INCH, 0.04 * INCH, 0.1 * INCH), "si": (0.05, 0.25, 1.0, 2.5)}


@dataclass(frozen=True, eq=False)
class Cracks:
    """One straight stroke across each element that has an open crack."""

    elements: Ints
    ends: Floats  # (k, 2, 2)
    width: Floats
    from_release: Bools


def find_cracks(state: State, spacing: float = 0.0) -> Cracks:
    """The open cracks. Where elements are smaller than `spacing`, only the widest in each square of that side."""
    mesh, fields = state.result.mesh, state.fields
    cracked = np.flatnonzero(fields.present & (fields.crack_width > 0))
    along = directions(fields.crack_angle[cracked].astype(float))
    extent = np.ptp(mesh.corners[cracked], axis=1)
    if spacing > state.element_size:
        widest = strongest_in_squares(mesh.centres[cracked], fields.crack_width[cracked], spacing)
        cracked, along, extent = cracked[widest], along[widest], np.maximum(extent[widest], spacing)
    chord = 1 / np.max(np.abs(along) / extent, axis=1)
    ends = strokes(mesh.centres[cracked], along * chord[:, None])
    return Cracks(cracked, ends, fields.crack_width[cracked], _from_release(state)[cracked])


def stroke_weight(width: ArrayLike) -> Floats:
    """Points of ink for a crack width in mm: growing as its square root, and the same in every picture."""
    return np.asarray(np.minimum(0.3 + 1.5 * np.sqrt(width), 0.3 + 1.5 * np.sqrt(2.5)))


def crack_layers(state: State, point: float) -> list[Layer]:
    cracks = find_cracks(state, CLOSEST * point)
    every = Layer(cracks.ends, weight=stroke_weight(cracks.width))
    loaded, released = every.select(~cracks.from_release), every.select(cracks.from_release)
    return [
        Layer(loaded.shapes, style.INK, loaded.weight, "Cracked under load"),
        Layer(released.shapes, style.BLUE, released.weight, "Cracked at release"),
    ]


def crushed(state: State) -> Layer:
    """The concrete that is past its peak compressive stress."""
    softening = state.fields.present & (state.fields.crushing > 1)
    return Layer(state.result.mesh.corners[softening], "#f7d58c", label="Crushing")


def sliding_extent(state: State) -> tuple[float, float] | None:
    """From and to x of the band of high shear strain that a horizontal-shear failure has left by the last step."""
    failure = state.result.failure
    if failure is None or not state.has_failed or failure.mode != "horizontal-shear":
        return None
    size, (x, y) = state.element_size, failure.location
    stations = np.arange(size / 4, state.result.girder.length, size / 2)
    rows = [np.column_stack([stations, np.full_like(stations, y + rise)]) for rise in (-0.6 * size, 0, 0.6 * size)]
    strain = State.at(state.result, "end").fields.strain
    shear = np.max([np.abs(strain[state.nearest_element(row), 2]) for row in rows], axis=0)
    start = int(np.argmax(shear * (np.abs(stations - x) < state.result.girder.depth)))
    still = np.flatnonzero(shear < SLIDING_SHARE * shear[start])
    first, last = still[still < start].max(initial=-1) + 1, still[still > start].min(initial=len(stations)) - 1
    return float(stations[first] - size / 4), float(stations[last] + size / 4)


def sliding_plane(state: State) -> list[Layer]:
    """A stroke along the plane on which the web slides."""
    extent, failure = sliding_extent(state), state.result.failure
    if extent is None or failure is None:
        return []
    x = np.linspace(*extent, 40)
    shapes = joined(np.column_stack([x, np.full_like(x, failure.location[1])]))
    return [Layer(shapes, style.VERMILION, 2.0, "Sliding plane")]


def critical_crack(state: State) -> list[Layer]:
    """A dashed line along the crack whose limit ended the analysis."""
    crack = state.result.extras.get("critical_crack")
    if not crack or not state.has_failed:
        return []
    points = np.linspace(crack["foot"], crack["head"], 30) * state.result.girder.unit_system.size("length")
    return [Layer(joined(points)[::2], style.VERMILION, 1.6, "Critical crack")]


def failure_ring(state: State, point: float) -> list[Layer]:
    """A ring around the place of failure, on a white one so that it shows among the cracks."""
    if state.result.failure is None or not state.has_failed:
        return []
    radius = np.clip(0.16 * state.result.girder.depth, 7 * point, 15 * point)
    ring = joined(state.result.failure.location + radius * directions(np.linspace(0, 2 * np.pi, 49)))
    return [Layer(ring, "#ffffff", 3.6), Layer(ring, style.VERMILION, 1.8, "Failure")]


def _from_release(state: State) -> Bools:
    release = state.result.release
    if release is None or release.step not in saved_steps(state.result) or (state.index or 0) <= release.step:
        in_release = state.index is not None and state.result.steps[state.index].stage == "release"
        return np.full(len(state.result.mesh.cells), in_release)
    then = State(state.result, release.step).fields
    return (then.crack_width > 0) & (np.abs(np.cos(state.fields.crack_angle - then.crack_angle)) > np.cos(SAME_CRACK))
