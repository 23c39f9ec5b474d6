"""Numbers as people type them: with fractions, thousands separators and decimal commas."""

import math
import re
import unicodedata
from typing import Literal

from girderlab.base.errors import shown

Mark = Literal[".", ","]

_PLAIN = str.maketrans(
    dict.fromkeys("’‘′´`", "'")
    | dict.fromkeys("”“″", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"⁄": "/", "∕": "/", "×": "x", "²": "^2", "³": "^3"}
)
_FRACTION = r"(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)"
_DECIMAL = r"(?:\d{1,3}(?: \d{3})+(?![\d/])|\d+|(?=[.,]\d))(?:[.,]\d+)*\.?(?:e[-+]?\d+)?"
# An unsigned number at the start of plain text. It has no groups of its own.
NUMBER = rf"(?:(?:\d+[ -]+)?\d+ ?/ ?\d+|{_DECIMAL})"


def plain(text: str) -> str:
    """Lower-case text with single spaces, and with ASCII in place of typographic signs."""
    text = re.sub(r"[¼-¾⅐-⅞]", lambda match: f" {unicodedata.normalize('NFKC', match[0])}", text)
    text = re.sub(r"([⁰¹²³⁴-⁹]+)[⁄/]([₀-₉]+)", lambda match: f" {unicodedata.normalize('NFKC', match[0])}", text)
    text = re.sub(r"[⁰¹⁴-⁹₀-₉]", "?", text)  # so that 10⁴ never becomes 104
    text = unicodedata.normalize("NFKC", text.translate(_PLAIN))
    return " ".join(text.lower().replace("''", '"').split())


def could_be_thousands(text: str, mark: Mark) -> bool:
    """Whether the one `mark` of a number may as well separate thousands as decimals, as in 1,250."""
    return bool(re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}}", text))


def number(text: str, decimal_mark: Mark | None = None) -> float:
    """The value of a plain numeral. `decimal_mark` settles "1,250" and "1.250"; without it, the first is refused."""
    digits = text[1:].lstrip() if text.startswith(("+", "-")) else text
    if len(digits) > 100 or not re.fullmatch(NUMBER, digits):
        raise ValueError(f"{shown(text)} is not a number")
    fraction = re.fullmatch(_FRACTION, digits)
    value = _fraction(fraction) if fraction else _decimal(digits.replace(" ", ""), decimal_mark)
    if not math.isfinite(value):
        raise ValueError(f"{shown(text)} is too large")
    return -value if text.startswith("-") else value


def _fraction(match: re.Match[str]) -> float:
    whole, top, bottom = (int(group or 0) for group in match.groups())
    if top >= bottom:
        raise ValueError(f"{shown(match[0])} is not a proper fraction. Put a space after the whole number, as in 1 1/2")
    return whole + top / bottom


def _decimal(text: str, decimal_mark: Mark | None) -> float:
    digits, _, exponent = text.partition("e")
    marks = re.findall(r"[.,]", digits := digits.removesuffix("."))
    if marks == [","] and decimal_mark is None and could_be_thousands(digits, ","):
        thousands, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f"the comma in {shown(digits)} is ambiguous. Write {thousands} or {decimal}")
    grouping = marks and (
        marks.count(marks[-1]) > 1 or (decimal_mark not in (None, marks[0]) and could_be_thousands(digits, marks[0]))
    )
    whole, _, decimals = (digits, "", "") if grouping or not marks else digits.rpartition(marks[-1])
    if not re.fullmatch(r"\d*|[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+)", whole):
        raise ValueError(f"{shown(text)} is not a number")
    return float(f"0{re.sub('[.,]', '', whole)}.{decimals}e{exponent or 0}")
