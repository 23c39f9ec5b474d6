"""The basic strength combination of each code. The dead load takes one factor, and the applied load the other."""

from typing import NamedTuple


class LoadFactors(NamedTuple):
    dead: float
    live: float
    source: str
    least_dead: float = 1.0  # where the dead load helps
    dead_alone: float = 1.0  # with no applied load
    wearing: float | None = None  # on DW, if the code sets it apart


UNFACTORED = LoadFactors(1.0, 1.0, "nominal")
LOAD_FACTORS = {
    "aashto": LoadFactors(1.25, 1.75, "AASHTO LRFD Strength I", 0.9, 1.25, 1.5),
    "aci318-19": LoadFactors(1.2, 1.6, "ACI 318-19 Eq. 5.3.1b", 0.9, 1.4),
    "ec2": LoadFactors(1.35, 1.5, "EN 1990 Eq. 6.10", 1.0, 1.35),
}
