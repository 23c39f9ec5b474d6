"""What a rule along the span is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from girderlab.base.arrays import Floats
from girderlab.base.units import Kind
from girderlab.sectional.methods.working import Working
from girderlab.sectional.section.survey import Demand

Sides = tuple[Floats, Floats]  # what is asked, and what there is


@dataclass(frozen=True)
class Rule:
    """One inequality. It is part of the `codes` named, binds also in those it is `borrowed_by`, and is else advice."""

    id: str
    title: str
    source: str
    sides: Callable[[Demand, Working], Sides]
    kind: Kind
    where: Literal["span", "bearings", "stirrups needed", "bent"] = "span"
    codes: tuple[str, ...] = ()
    borrowed_by: tuple[str, ...] = ()
    prestressed_only: bool = False
    detailing: bool = False  # it holds in a deep span too, and only for the finished girder
    in_shear: bool = True  # it is for sections whose shear has the sense that the load gives it
    unverified: bool = False
    assumed: str = ""  # what it takes for granted, which the file does not say

    def binds(self, code: str) -> bool:
        return code in self.codes or code in self.borrowed_by
