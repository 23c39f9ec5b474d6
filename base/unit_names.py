"""The units that a value may name, and their usual spellings."""

import re

from girderlab.base.errors import shown
from girderlab.base.units import FOOT, INCH, KGF, KIP, KSI, POUND, PSI, Kind

_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": INCH, "ft": FOOT}
_FORCES = {"n": 1.0, "kn": 1e3, "mn": 1e6, "lb": POUND, "kip": KIP, "kgf": KGF, "tf": 1000 * KGF}


def _per(power: int) -> dict[str, float]:
    suffix = str(power) if power > 1 else ""
    return {f"{f}/{n}{suffix}": a / b**power for f, a in _FORCES.items() for n, b in _LENGTHS.items()}


_PASCALS = {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3}
SIZES: dict[Kind, dict[str, float]] = {
    "length": _LENGTHS,
    "area": {f"{name}2": size**2 for name, size in _LENGTHS.items()},
    "force": _FORCES,
    "stress": _PASCALS | {"psi": PSI, "ksi": KSI, "psf": POUND / FOOT**2, "ksf": KIP / FOOT**2} | _per(2),
    "moment": {f"{f}{n}": a * b for f, a in _FORCES.items() for n, b in _LENGTHS.items()},
    "line_load": {"klf": KIP / FOOT, "plf": POUND / FOOT} | _per(1),
    "unit_weight": {"pcf": POUND / FOOT**3, "kcf": KIP / FOOT**3} | _per(3),
    "none": {},
}
_USUAL: dict[Kind, str] = {
    "length": "mm, cm, m, in or ft",
    "area": "mm2, cm2 or in2",
    "force": "N, kN, kgf, tf, lb or kip",
    "stress": "MPa, GPa, kgf/cm2, psi or ksi",
    "moment": "kN·m or kip·ft",
    "line_load": "kN/m, kip/ft or lb/ft",
    "unit_weight": "kN/m3, kg/m3 or pcf",
    "none": "a bare number",
}
_SPELLINGS = {
    "in": 'inch(?:es)?|ins|"',
    "ft": "feet|foot|'",
    "mm": "millimet(?:er|re)s?",
    "cm": "centimet(?:er|re)s?",
    "m": "met(?:er|re)s?",
    "n": "newtons?",
    "kn": "kilonewtons?",
    "lb": "lbs|lbf|pounds?",
    "kip": "kips|kipf|k",
    "kgf": "kg|kp",
    "tf": "t|tonnes?",
    "/": "per",
}


def unit_name(text: str) -> str:
    """The one spelling of a unit given in plain text: "sq. in." becomes "in2"."""
    for name, spellings in _SPELLINGS.items():
        text = re.sub(rf"(?<![a-z])(?:{spellings})(?![a-z])", name, text)
    text = re.sub(r"[ .^*·-]", "", text)
    return re.sub(r"(sq(?:uare)?|cu(?:bic)?)([a-z]+)$", lambda m: m[2] + ("2" if m[1][0] == "s" else "3"), text)


def unit_size(text: str, kind: Kind) -> float:
    """The size of a unit in N and mm. Raises ValueError with the cause."""
    name = unit_name(text)
    if name in SIZES[kind]:
        return SIZES[kind][name]
    if name.startswith("ton"):
        raise ValueError(f"{shown(text)} may be a short, long or metric ton. Use {_USUAL[kind]}")
    other = next((f"a unit of {other}, not" for other in SIZES if name in SIZES[other]), "not a unit")
    raise ValueError(f"{shown(text)} is {other} of {kind}. Use {_USUAL[kind]}".replace("_", " "))


def is_unit(text: str) -> bool:
    """Whether plain text names a unit of any kind."""
    name = unit_name(text)
    return any(name in sizes for sizes in SIZES.values())
