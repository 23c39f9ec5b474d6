"""The bars and spacings that a design may use, and the rules that make them buildable."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from girderlab.base.quantities import bar_size
from girderlab.base.units import INCH, KSI
from girderlab.model.girder import Girder
from girderlab.sectional.rules import SIDE_COVER
from girderlab.stm.ends.uprights import Upright, Uprights


@dataclass(frozen=True)
class Catalogue:
    """`first` is from the end face to the first bar, which leaves 1.5 in or 38 mm of cover."""

    stirrups: tuple[str, ...]
    end_bars: tuple[str, ...]
    hoops: tuple[str, ...]
    spacings: tuple[float, ...]  # from the closest
    first: float
    fy: float
    legs: int = 2  # of a stirrup, if the web has room
    most_end_bars: int = 8
    most_gaps: tuple[int, int] = (24, 48)  # in the first and the second run; the last runs to the end of the zone


CATALOGUES = {
    "us": Catalogue(
        stirrups=("#3", "#4", "#5"),
        end_bars=("#4", "#5", "#6"),
        hoops=("#3", "#4", "#5"),
        spacings=tuple(gap * INCH for gap in (2, 2.5, 3, 4, 6, 8, 12, 18, 24)),
        first=2 * INCH,
        fy=60 * KSI,
    ),
    "si": Catalogue(
        stirrups=("8 mm", "10 mm", "12 mm", "16 mm"),
        end_bars=("12 mm", "16 mm", "20 mm"),
        hoops=("10 mm", "12 mm", "16 mm"),
        spacings=(50, 60, 75, 100, 150, 200, 300, 450, 600),
        first=50,
        fy=500,
    ),
}


class Bar(NamedTuple):
    """A stirrup, a set of end bars or a hoop, standing from `low` to `high`."""

    size: str
    legs: int
    fy: float
    low: float
    high: float

    @property
    def diameter(self) -> float:
        return bar_size(self.size)[0]

    @property
    def area(self) -> float:
        return self.legs * bar_size(self.size)[1]

    @property
    def volume(self) -> float:
        return self.area * (self.high - self.low)

    def at(self, places: "np.typing.ArrayLike") -> Uprights:
        """One of these at each distance from the end face."""
        one = Upright(0.0, self.low, 0.0, self.high, self.area, self.fy, self.diameter, self.legs)
        return Uprights(np.add(one, np.outer(np.asarray(places, float), [1, 0, 1, 0, 0, 0, 0, 0, 0])))


def least_pitch(girder: Girder, *diameters: float) -> float:
    """Centre to centre, for bars bundled together, which count as one of the same area.

    The clear gap is the largest of the bar, 1 in, 1.33 times the aggregate (AASHTO LRFD 5.10.3.1.2, ACI 318-19
    25.2.1) and the aggregate plus 5 mm (Eurocode 2, 8.2).
    """
    bar, aggregate = math.hypot(*diameters), girder.girder.concrete.aggregate
    return bar + max(bar, INCH, 1.33 * aggregate, aggregate + 5)


def legs_that_fit(girder: Girder, size: str, wanted: int = 2) -> int:
    """The legs wanted, side by side in the web, or else as many as there is room for."""
    diameter, room = bar_size(size)[0], girder.outline.web[0] - 2 * SIDE_COVER
    return min(max(math.floor((room - diameter) / least_pitch(girder, diameter)) + 1, 0), wanted)
