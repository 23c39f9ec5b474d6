"""Labels placed so that none covers another."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from girderlab.base.arrays import Floats
from girderlab.views import style

SIZE = 8.0  # points
LETTER = 0.6 * SIZE  # a generous mean width


class Label(NamedTuple):
    """Text with the places (k, 2) where its centre may go, best first. An `alarm` is framed, and may cover others."""

    text: str
    places: Floats
    colour: str
    alarm: bool = False


def half_size(text: str) -> Floats:
    """Half the width and height of a label, in points."""
    return np.array([LETTER * len(text) / 2 + 2, SIZE / 2 + 2.5])


def place_labels(axes: Axes, labels: list[Label], dots: Floats, point: float, unit: float) -> None:
    """Give each label in turn its first place that is inside the axes and clear of the dots and of earlier labels.

    One with no such place is left out. Places are in mm; `point` and `unit` are a printed point and an axis unit in mm.
    """
    centres, halves = dots.astype(float), np.full(dots.shape, 4 * point)
    low, high = np.array([axes.get_xlim(), axes.get_ylim()]).T * unit
    for label in sorted(labels, key=lambda label: not label.alarm):
        half = half_size(label.text) * point
        clear = (np.abs(label.places[:, None] - centres) >= half + halves).any(axis=2).all(axis=1)
        inside = ((label.places - half >= low) & (label.places + half <= high)).all(axis=1)
        allowed = clear & inside if (clear & inside).any() else inside & label.alarm
        if not allowed.any():
            continue
        place = label.places[np.argmax(allowed)]
        centres, halves = np.vstack([centres, place]), np.vstack([halves, half])
        frame = {
            "boxstyle": "round,pad=0.18",
            "fc": "white",
            "ec": style.VERMILION if label.alarm else "none",
            "alpha": 0.92,
        }
        x, y = place / unit
        axes.text(x, y, label.text, size=SIZE, color=label.colour, ha="center", va="center", bbox=frame, zorder=5)
