"""The curve that a user lays over the computed one."""

import warnings
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from girderlab.base.arrays import Floats
from girderlab.base.errors import InputWarning
from girderlab.base.folder import ANALYSIS, was_delivered
from girderlab.base.tables import read_curve
from girderlab.base.units import Units


class Overlay(NamedTuple):
    """Rows of deflection and load in mm and N, and what the legend calls them."""

    points: Floats
    label: str = "Measured"


Measured = str | PathLike[str] | Overlay | None


def read_overlay(measured: Measured, units: Units) -> Overlay | None:
    """From a CSV file. A curve that an analysis wrote is never called measured."""
    if measured is None or isinstance(measured, Overlay):
        return measured
    points = read_curve(measured, units)
    if not was_delivered(Path(measured), ANALYSIS):
        return Overlay(points)
    warnings.warn(f"{measured} was written by an analysis, so it is not drawn as measured.", InputWarning, stacklevel=2)
    return Overlay(points, "Earlier analysis")
