"""The concrete tables of a girder file: the girder itself, zones, deck, openings and daps."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from girderlab.base import limits
from girderlab.model.concrete import Concrete
from girderlab.model.fields import Distance, GirderLength, Length, PartName, Point, Range, Table, Text, one_of
from girderlab.model.polygons import Points, circle, polygon_widths
from girderlab.model.sections import Outline, section_name

Polygon = Annotated[tuple[Point, ...], Field(min_length=3, max_length=limits.PATH_POINTS)]
Widths = Annotated[tuple[tuple[Distance, Length], ...], Field(min_length=2, max_length=limits.PATH_POINTS)]


class Void(Table):
    """A hollow that runs the length of a `polygon` section: a polygon itself, or a circle."""

    polygon: Polygon | None = None
    centre: Point | None = None
    diameter: Length | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.model_fields_set not in ({"polygon"}, {"centre", "diameter"}):
            raise ValueError("give `polygon`, or `centre` and `diameter`")
        return self

    @property
    def ring(self) -> Points:
        return self.polygon or circle(self.centre or (0, 0), self.diameter or 0)


class Precast(Table):
    """The `[girder]` table. `age` is the age at release, in days."""

    length: GirderLength
    section: Text | None = None
    widths: Widths | None = None
    polygon: Polygon | None = None
    voids: Annotated[tuple[Void, ...], Field(max_length=limits.VOIDS)] = ()
    concrete: Concrete
    mesh: Text | None = None
    age: Annotated[float, Field(gt=0, le=100_000)] = 1.0

    @field_validator("section")
    @classmethod
    def _in_library(cls, name: str) -> str:
        return section_name(name)

    @field_validator("widths")
    @classmethod
    def _rising(cls, widths: Points) -> Points:
        heights = [y for y, _ in widths]
        if heights[0] != 0 or heights[-1] == 0 or any(low > high + 1e-6 for low, high in pairwise(heights)):
            raise ValueError("must start at y = 0 and rise from there. Each point is [y, width]")
        # One height typed in two units may differ by round-off; a step on the top or bottom face has no thickness.
        levels = [heights[0]] + [low if high - low < 1e-6 else high for low, high in pairwise(heights)]
        points = tuple(zip(levels, (width for _, width in widths), strict=True))
        while len(points) > 2 and points[1][0] == 0:
            points = points[1:]
        while len(points) > 2 and points[-2][0] == points[-1][0]:
            points = points[:-1]
        return points

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "section", "widths", "polygon")
        if self.voids and not self.polygon:
            raise ValueError("`voids` need `polygon`. With `widths`, give the width of concrete alone")
        if self.outline.points[0][0] != 0:
            raise ValueError("the lowest corner of `polygon` must be at y = 0. Each corner is [across, y]")
        if min(self.outline.height, *(width for _, width in self.outline.points)) < limits.LEAST_CONCRETE:
            raise ValueError("the section must be at least 1 mm wide at every height, and as deep. Check its units")
        return self

    @property
    def void_rings(self) -> list[Points]:
        return [void.ring for void in self.voids]

    @cached_property
    def outline(self) -> Outline:
        if self.section:
            return Outline.standard(self.section)
        return Outline(self.widths or polygon_widths(self.polygon or (), self.void_rings))


class Zone(Table):
    """A rectangle of the elevation with its own width or concrete. With `part`, a `cast` stage adds it later."""

    x: Range | None = None
    y: Range | None = None
    width: Length | None = None
    concrete: Concrete | None = None
    part: PartName | None = None


class Deck(Table):
    """A slab cast after release. The haunch is as wide as the girder's top face."""

    width: Length
    thickness: Length
    concrete: Concrete
    haunch: Distance = 0.0
    shored: bool = False


class Opening(Table):
    """A hole through the web: a rectangle (`x`, `y`) or a circle (`centre`, `diameter`)."""

    x: Range | None = None
    y: Range | None = None
    centre: Point | None = None
    diameter: Length | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.model_fields_set not in ({"x", "y"}, {"centre", "diameter"}):
            raise ValueError("give `x` and `y` for a rectangle, or `centre` and `diameter` for a circle")
        return self

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, right, bottom and top."""
        if self.x and self.y:
            return (*self.x, *self.y)
        (x, y), radius = self.centre or (0, 0), (self.diameter or 0) / 2
        return x - radius, x + radius, y - radius, y + radius


class Dap(Table):
    """A notch cut from the bottom corner of an end."""

    end: Literal["left", "right", "both"] = "both"
    length: Length
    height: Length
