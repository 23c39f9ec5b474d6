"""A panel file: a membrane element under uniform stress."""

from os import PathLike
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from girderlab.base.units import SYSTEMS, Units
from girderlab.model.concrete import Concrete
from girderlab.model.constants import Constants
from girderlab.model.fields import Diameter, Fraction, Length, SteelStrength, Table, Text
from girderlab.model.files.doubts import concrete_doubts
from girderlab.model.files.reading import parse_tables, read_toml

Proportion = Annotated[float, Field(ge=-1e6, le=1e6)]


class Grid(Table):
    """The bars that run in one direction."""

    ratio: Annotated[Fraction, Field(ge=1e-5, le=0.1)]
    fy: SteelStrength
    diameter: Diameter


class Stresses(Table):
    """The proportions in which the stresses grow, tension positive."""

    x: Proportion = 0.0
    y: Proportion = 0.0
    xy: Proportion = 0.0

    @model_validator(mode="after")
    def _sheared(self) -> Self:
        if abs(self.xy) <= 1e-3 * max(abs(self.x), abs(self.y)):
            raise ValueError("`xy` must be at least a thousandth of `x` and `y`: the results are shear stresses")
        return self


class Panel(Table):
    """In N, mm and MPa."""

    format: Literal[1] = 1
    title: Text = ""
    units: Literal["us", "si"]
    size: Length
    thickness: Length
    concrete: Concrete
    x: Grid
    y: Grid | None = None
    stress: Stresses = Stresses(xy=1.0)
    constants: Constants = Field(default_factory=Constants)

    @model_validator(mode="after")
    def _thin(self) -> Self:
        if not 10 <= self.thickness <= self.size <= 10_000:
            raise ValueError("`thickness` must be from 10 mm up to `size`, and `size` at most 10 m. Check `units`")
        return self

    @property
    def unit_system(self) -> Units:
        return SYSTEMS[self.units]

    @property
    def warnings(self) -> list[str]:
        """What is doubtful in the file, or has no effect."""
        found = [str(doubt) for doubt in concrete_doubts("concrete", self.concrete, self.unit_system)]
        unused = sorted({"fci", "modulus_at_release", "unit_weight"} & self.concrete.model_fields_set)
        found += [f"concrete.{key}: is not used in a panel" for key in unused]
        return found + self.constants.warnings


def load_panel(path: str | PathLike[str]) -> Panel:
    return parse_tables(Panel, read_toml(Path(path)), Path(path))
