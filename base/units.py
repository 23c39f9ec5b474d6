"""The two unit systems. Everything inside the program is in N, mm and MPa."""

from dataclasses import dataclass
from typing import Literal

INCH = 25.4
FOOT = 12 * INCH
POUND = 4.4482216152605
KIP = 1000 * POUND
PSI = POUND / INCH**2
KSI = 1000 * PSI
KGF = 9.80665

Kind = Literal["length", "area", "force", "stress", "moment", "line_load", "unit_weight", "none"]


@dataclass(frozen=True)
class Units:
    """What a bare number means in a file, and how results are printed."""

    name: str
    table: dict[Kind, tuple[str, float]]

    def label(self, kind: Kind) -> str:
        """The unit's name, such as "kip"."""
        return self.table[kind][0]

    def size(self, kind: Kind) -> float:
        """The unit's size in N and mm."""
        return self.table[kind][1]

    def out(self, value: float, kind: Kind) -> float:
        """An internal value in this system."""
        return float(value) / self.size(kind)

    def show(self, value: float, kind: Kind, digits: int = 4) -> str:
        """An internal value as text with its unit, such as "529.0 kip"."""
        number = self.out(value, kind)
        text = f"{number:,.0f}" if abs(number) >= 10 ** (digits - 1) else f"{number:.{digits}g}"
        return f"{text} {self.label(kind)}".strip()


US = Units(
    "us",
    {
        "length": ("in", INCH),
        "area": ("in²", INCH**2),
        "force": ("kip", KIP),
        "stress": ("ksi", KSI),
        "moment": ("kip·in", KIP * INCH),
        "line_load": ("kip/in", KIP / INCH),
        "unit_weight": ("lb/ft³", POUND / FOOT**3),
        "none": ("", 1.0),
    },
)
SI = Units(
    "si",
    {
        "length": ("mm", 1.0),
        "area": ("mm²", 1.0),
        "force": ("kN", 1e3),
        "stress": ("MPa", 1.0),
        "moment": ("kN·m", 1e6),
        "line_load": ("kN/m", 1.0),
        "unit_weight": ("kN/m³", 1e-6),
        "none": ("", 1.0),
    },
)
SYSTEMS = {"us": US, "si": SI}
