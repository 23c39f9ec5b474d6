"""One check: a demand, a capacity and the working between them."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from girderlab.base.calculation import Block, Line
from girderlab.base.units import Kind, Units

RATIO_OF_NOTHING = 999.0  # stands for a demand on no capacity at all, and caps every ratio
ROUNDING = 1e-9
LARGEST_LOAD = 1e11  # N; a check that no smaller load reaches is never reached

Basis = Literal["code", "research"]


class Amount(NamedTuple):
    """A value in N, mm and MPa, with what it measures."""

    value: float
    kind: Kind


def length(value: float) -> Amount:
    return Amount(value, "length")


def area(value: float) -> Amount:
    return Amount(value, "area")


def force(value: float) -> Amount:
    return Amount(value, "force")


def stress(value: float) -> Amount:
    return Amount(value, "stress")


def number(value: float) -> Amount:
    return Amount(value, "none")


class Step(NamedTuple):
    """One line of working. Each `{name}` in `formula` is printed once as that name and once as its value."""

    symbol: str
    formula: str
    result: Amount
    terms: dict[str, Amount | float]

    def line(self, units: Units) -> Line:
        def value(match: re.Match[str]) -> str:
            term = self.terms[match[1]]
            return units.show(*term) if isinstance(term, Amount) else f"{term:.4g}"

        if not self.terms:
            return Line(self.symbol, self.formula, "", *self.result)
        numbers = re.sub(r"\{(\w+)\}", value, self.formula.replace("·", " × "))
        return Line(self.symbol, re.sub(r"[{}]", "", self.formula), numbers, *self.result)


def step(symbol: str, formula: str, result: Amount, /, **terms: Amount | float) -> Step:
    """A line of working."""
    return Step(symbol, formula, result, terms)


@dataclass(frozen=True)
class Check:
    """A demand against its capacity, in N, mm and MPa. A check that needs a load has no demand without one."""

    id: str
    title: str
    source: str
    demand: float | None
    capacity: float
    kind: Kind = "force"
    steps: tuple[Step, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    unverified: bool = False
    at: str | None = None  # the node or member
    end: str | None = None
    zone: tuple[float, float] | None = None  # from the end face: where the steel lies that a release check counts
    load_at_capacity: float | None = None
    basis: Basis = "code"  # "research" for all that the chosen code does not ask of this girder
    assumed: tuple[str, ...] = ()  # what it takes for granted, which the file does not say
    x: float | None = None  # of the worst section, for a check along the girder
    situation: str = ""  # the stage or position, unless it is the last stage under the whole load
    lines: tuple[Line, ...] = field(default=(), repr=False)  # working that comes before `steps`

    @property
    def ratio(self) -> float | None:
        """Demand over capacity."""
        return None if self.demand is None else self.usage

    @property
    def usage(self) -> float:
        """The ratio, or zero where there is no demand."""
        if self.demand is None or self.demand <= 0:
            return 0.0
        return min(float(self.demand / self.capacity), RATIO_OF_NOTHING) if self.capacity > 0 else RATIO_OF_NOTHING

    @property
    def met(self) -> bool:
        return self.usage <= 1 + ROUNDING

    def flagged(self, title: str) -> str:
        """A title for a summary, which says if the check's formula is unverified."""
        return f"{title} (unverified)" if self.unverified else title

    def block(self, units: Units, title: str) -> Block:
        lines = (*self.lines, *(each.line(units) for each in self.steps))
        where = [f"x = {units.show(self.x, 'length')}"] if self.x is not None else []
        where += [self.situation] * bool(self.situation)
        notes = (
            *[f"Worst at: {'; '.join(where)}."] * bool(where),
            *self.notes,
            *(f"Assumed: {k}." for k in self.assumed),
        )
        return Block(title, self.source, lines, self.ratio, notes, self.unverified)

    def to_dict(self, units: Units) -> dict[str, Any]:
        return {
            "id": self.id,
            "end": self.end,
            "at": self.at,
            "title": self.title,
            "demand": printed(self.demand, self.kind, units),
            "capacity": printed(self.capacity, self.kind, units),
            "unit": units.label(self.kind),
            "ratio": printed(self.ratio, "none", units),
            "met": None if self.demand is None else self.met,
            "load_at_capacity": printed(self.load_at_capacity, "force", units),
            "source": f"{self.source} (unverified)" if self.unverified else self.source,
            "unverified": self.unverified,
            "notes": list(self.notes),
            "basis": self.basis,
            "assumed": list(self.assumed),
            "x": printed(self.x, "length", units),
            "situation": self.situation or None,
        }


@dataclass(frozen=True)
class NotChecked:
    """A check that was not made, and why. One that `applies` leaves the verdict incomplete."""

    id: str
    title: str
    reason: str
    end: str | None = None
    applies: bool = False
    basis: Basis = "code"


def printed(value: float | None, kind: Kind, units: Units) -> float | None:
    """A value for JSON, in the file's units."""
    return None if value is None else float(f"{units.out(value, kind):.8g}") + 0.0


def worst(checks: Iterable[Check]) -> Check:
    """The check with the highest ratio."""
    return max(checks, key=lambda check: check.usage)


def load_at_capacity(usage: Callable[[float], float], guess: float, rough: bool = False) -> float | None:
    """The load at which a ratio reaches 1: zero if it starts above 1, None if it never gets there.

    Most ratios are linear in the load, so the first secant step usually lands on the answer. A `rough` ratio
    comes from rounded numbers, and is not followed so closely.
    """
    close = 1e-4 if rough else 1e-10
    low, below = 0.0, usage(0.0)
    if below > 1 + ROUNDING:
        return 0.0
    high, above = guess, usage(guess)
    while above < 1 - close:
        reach = low + (high - low) * (1 - below) / (above - below) if above > below + 1e-12 else math.inf
        low, below, high = high, above, min(reach, 100 * high)
        if high > LARGEST_LOAD:
            return None
        above = usage(high)
    for count in range(200):
        if above <= 1 + close:
            return high
        if below >= 1 - close or high - low < 10 * close * guess:
            break
        middle = (low + high) / 2 if count % 3 == 2 else low + (high - low) * (1 - below) / (above - below)
        if (found := usage(middle)) >= 1:
            high, above = middle, found
        else:
            low, below = middle, found
    return low
