"""Quantities, spacings and bar sizes as people type them. Each function raises ValueError with the cause."""

import math
import re
from numbers import Real

from girderlab.base import limits
from girderlab.base.errors import shown
from girderlab.base.numerals import NUMBER, Mark, could_be_thousands, number, plain
from girderlab.base.unit_names import unit_name, unit_size
from girderlab.base.units import FOOT, INCH, Kind, Units

LARGEST = 1e15  # in N and mm; sums and products of such values stay finite

# With these units "1,250" is 1250: they are either American, or too small to be given to three decimals.
_THOUSANDS = re.compile(r"(in|ft|mm)2?|(lb|kip)(/.*)?|[pk](si|sf|lf|cf)|n(/.*)?|[km]?pa|kgf(/.*)?")
_FEET_AND_INCHES = re.compile(
    r"""([-+]?) ?(\d+) ?(?:'|ft\.?|feet|foot) ?-? ?([\d.][\d ./-]*?) ?(?:"|in\.?|inch|inches)?"""
)
_SPACES_AT = re.compile(r"(\d+) ?(?:(?:eq\.? ?)?(?:sp[a-z]*|gaps?)\.? ?)?(?:@|at|x|\*) ?(.+)")

# (diameter in inches, area in square inches), from ASTM A615; #2 is the old plain quarter-inch bar.
_US_BARS = {2: (0.25, 0.05), 3: (0.375, 0.11), 4: (0.5, 0.2), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.6)}
_US_BARS |= {8: (1.0, 0.79), 9: (1.128, 1.0), 10: (1.27, 1.27), 11: (1.41, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.0)}
_SOFT_METRIC = {13: 4, 16: 5, 19: 6, 22: 7, 25: 8, 29: 9, 32: 10, 36: 11, 43: 14, 57: 18}  # ASTM A615M
_CANADIAN_AREAS = {10: 100, 15: 200, 20: 300, 25: 500, 30: 700, 35: 1000, 45: 1500, 55: 2500}  # mm², CSA G30.18


def quantity(value: object, kind: Kind, units: Units, decimal_mark: Mark | None = None) -> float:
    """A bare number in `units`, or text with its own unit, in N and mm."""
    if isinstance(value, str):
        result = _from_text(value, kind, units, decimal_mark)
    elif isinstance(value, Real) and not isinstance(value, bool):
        result = float(value) * units.size(kind) if abs(value) < 1e300 else math.inf  # type: ignore[operator]
    else:
        what = "a list" if isinstance(value, list | tuple) else "a table" if isinstance(value, dict) else shown(value)
        raise ValueError(f"must be one number, not {what}")
    if not abs(result) < LARGEST:
        raise ValueError("must be a finite number of ordinary size")
    return result


def _from_text(typed: str, kind: Kind, units: Units, decimal_mark: Mark | None) -> float:
    text = plain(typed[:1000])
    if kind == "length" and (match := _FEET_AND_INCHES.fullmatch(text[:100])) and len(text) <= 100:
        inches = number(match[3])
        if inches >= 12:
            raise ValueError(f"{shown(typed)} has 12 or more inches after its feet")
        return (-1 if match[1] == "-" else 1) * (int(match[2]) * FOOT + inches * INCH)
    match = re.fullmatch(rf"([-+]? ?{NUMBER}) ?(\D.*)?", text) if len(text) <= 100 else None
    if not match or (match[2] and not re.match(r"[a-z'\"]", match[2])):
        raise ValueError(f"{shown(typed)} is not a number, or a number and a unit")
    size = unit_size(match[2], kind) if match[2] else units.size(kind)
    if not decimal_mark and _THOUSANDS.fullmatch(unit_name(match[2] or plain(units.label(kind)))):
        decimal_mark = "."
    return number(match[1], decimal_mark) * size


def spacings(text: str, units: Units) -> list[float]:
    """The gaps of a spacing such as "2.5, 12@4" or "3 in + 12 spa. @ 4 in = 4'-0\\"", in mm."""
    if len(text) > limits.TEXT_CHARACTERS:
        raise ValueError(f"is longer than the limit of {limits.TEXT_CHARACTERS:,} characters")
    items = _items(text)
    runs = [_run(item, units) for item in items]
    if (total := sum(count for count, _ in runs)) > limits.STEEL_LINES:
        raise ValueError(f"gives {total:,} stirrups; the limit is {limits.STEEL_LINES:,}")
    if not runs or (len(runs) == 1 and not _SPACES_AT.fullmatch(items[0])):
        raise ValueError('must say how many gaps there are: "20@6" is twenty gaps of 6. For one stirrup, use `x`')
    _refuse_trailing_unit(items, units)
    gaps = [gap for count, gap in runs for _ in range(count)]
    if gaps[0] < 0 or min(gaps[1:], default=1) <= 0:
        raise ValueError("every gap must be greater than zero")
    return gaps


def _items(typed: str) -> list[str]:
    """Split at semicolons, plus signs, new lines, and those commas that cannot be part of a number."""
    text = re.sub(r"(?<!e)\+|,(?!\d)|(?<!\d),", ";", plain(typed.replace("\n", " ; ")))
    text = re.sub(r"(\.\d+),", r"\1;", text)
    text = re.sub(r",(?=(?:0|[1-9]\d*)\.\d|[1-9]\d* ?(?:@|x|\*|at|sp|eq|gap))", ";", text)
    # Someone who separates gaps by semicolons means the remaining commas as parts of numbers.
    if ";" not in typed and (comma := re.search(r"(?<!\d)(\d+),(\d+)", text)):
        cure = "Use a decimal point, or put a space after a comma that separates gaps"
        raise ValueError(f"the comma in {shown(comma[0])} is ambiguous. {cure}")
    return [item.strip() for item in text.split(";") if item.strip()]


def _run(item: str, units: Units) -> tuple[int, float]:
    """The count and gap of one item."""
    if len(item) > 100:
        raise ValueError(f"{shown(item)} is not a gap or a run of gaps")
    run, equals, total = item.partition("=")
    run = re.sub(r" ?(?:o\.? ?c\.?|c/c|c\.c\.|ctrs?\.?)$", "", run.strip())
    match = _SPACES_AT.fullmatch(run)
    if not match and "@" in run:
        raise ValueError(f'{shown(item)} needs a whole number of gaps before the @, as in "12@4"')
    count, gap = (int(match[1]), match[2]) if match else (1, run)
    if could_be_thousands(re.split(r"[^\d,]", gap)[0], ","):
        raise ValueError(f"the comma in {shown(item)} is ambiguous. Use a decimal point, and no thousands separator")
    length = quantity(gap, "length", units)
    if count == 0:
        raise ValueError(f"{shown(item)} has no gaps")
    if equals and abs(count * length - quantity(total, "length", units)) > 1 + 0.001 * count * length:
        raise ValueError(f"{shown(item)} does not add up: the gaps come to {units.show(count * length, 'length')}")
    return count, length


def _refuse_trailing_unit(items: list[str], units: Units) -> None:
    """In "5, 10@20 cm" the unit may be meant for the last gap or for all."""
    last = re.search(r"\d ?([a-z]+)\.?$", items[-1].partition("=")[0].strip())
    bare = len(items) > 1 and all(item[-1].isdigit() for item in items[:-1])
    if bare and last and unit_name(last[1]) in {"mm", "cm", "m", "in", "ft"} - {units.label("length")}:
        raise ValueError(f"only the last gap has the unit {shown(last[1])}. Give each gap its unit")


def bar_name(typed: object, units: Units) -> str:
    """The one spelling of a bar size: "#4", "12 mm", "15M", or "W4" and "D20" for American wire."""
    text = plain(str(typed)[:100]).replace(" ", "")
    if match := re.fullmatch(r"(#|no\.?|nr\.?|n[°o]\.?|no\.?#)?(\d{1,2})(?:bars?)?", text):
        size = int(match[2])
        if units.name == "si" and not match[1]:
            raise ValueError(f'{shown(typed)} is ambiguous. Write "{size} mm" for a diameter or "#{size}" for a number')
        if units.name == "si" and size == 10:
            raise ValueError('#10 is ambiguous in SI. Write "#3" for the 9.5 mm bar or "#32" for the 32 mm bar')
        if size in _US_BARS or (match[1] and size in _SOFT_METRIC):
            return f"#{_SOFT_METRIC.get(size, size)}"
    if (match := re.fullmatch(r"(\d\d)m", text)) and int(match[1]) in _CANADIAN_AREAS:
        return text.upper()
    if (match := re.fullmatch(r"([wd])-?(\d{1,2}(?:\.\d)?)", text)) and float(match[2]) > 0:
        if match[1] == "d" and units.name == "si":
            raise ValueError(f'{shown(typed)} differs between countries. Write "{match[2]} mm", or give `area`')
        return f"{match[1].upper()}{match[2]}"
    match = re.fullmatch(r"([øφϕ⌀∅thynbr]|phi|dia\.?)?(\d{1,2}(?:[.,]\d{1,2})?)(mm)?([øφϕ⌀∅]|dia\.?)?", text)
    if match and (match[1] or match[3] or match[4]) and 2 <= number(match[2]) <= 60:
        return f"{number(match[2]):g} mm"
    raise ValueError(f'{shown(typed)} is not a bar size. Write it as "#4", "12 mm", "15M" or "W4", or give `area`')


def bar_size(name: str) -> tuple[float, float]:
    """Diameter (mm) and area (mm²) of one bar, named as `bar_name` spells it."""
    if name.startswith("#") and name[1:].isdigit() and int(name[1:]) in _US_BARS:
        diameter, area = _US_BARS[int(name[1:])]
        return diameter * INCH, area * INCH**2
    if match := re.fullmatch(r"(\d+(?:\.\d+)?) ?mm", name):
        return float(match[1]), math.pi * float(match[1]) ** 2 / 4
    if name.endswith("M") and name[:-1].isdigit() and int(name[:-1]) in _CANADIAN_AREAS:
        area = _CANADIAN_AREAS[int(name[:-1])]
    elif match := re.fullmatch(r"[WD](\d+(?:\.\d)?)", name):
        area = float(match[1]) / 100 * INCH**2  # ASTM A1064: the number is the area in hundredths of a square inch
    else:
        raise ValueError(f"{shown(name)} is not a bar size")
    return math.sqrt(4 * area / math.pi), area
