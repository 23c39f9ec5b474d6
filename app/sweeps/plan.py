"""What a sweep is to do, from a sweep file or from the command line."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from girderlab.base.errors import InputError, Problem, shown, suggestion
from girderlab.model.fields import Table, Text, one_of
from girderlab.model.files.reading import load_girder, located, parse_tables, read_toml
from girderlab.model.girder import Girder
from girderlab.sweeps import keys
from girderlab.sweeps.measures import OPTIONS, Command, check_options
from girderlab.sweeps.scatter import SOURCES

MOST_CASES = 100_000
_MEASURE = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([A-Za-z].*?)?\s*")


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


class Vary(Table):
    """One input. Several keys take the same value."""

    key: Annotated[tuple[Text, ...], BeforeValidator(_listed), Field(min_length=1)]
    name: Text | None = None
    values: Annotated[tuple[Any, ...], Field(min_length=1)] | None = None
    labels: tuple[Text, ...] | None = None
    range: tuple[Any, Any] | None = None
    steps: Annotated[int, Field(ge=2, le=MOST_CASES)] | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "values", "range")
        if self.labels and not len(self.labels) == len(set(self.labels)) == len(self.values or ()):
            raise ValueError("give one label for each value, all different")
        if self.steps and not self.range:
            raise ValueError("`steps` goes with `range`")
        if self.range and self.bounds[0] >= self.bounds[1]:
            raise ValueError("give `range` with the smaller value first")
        return self

    @property
    def title(self) -> str:
        return self.name or self.key[0]

    @property
    def bounds(self) -> tuple[float, float, str]:
        """The ends of the range, and the unit that they share, if any."""
        low, high = (split_unit(end) for end in self.range or ())
        if low is None or high is None or low[1] not in ("", high[1]):
            raise ValueError('`range` takes two numbers, or two texts with the same unit, as ["20 in", "36 in"]')
        return low[0], high[0], high[1]


def split_unit(value: object) -> tuple[float, str] | None:
    """A number and its unit, which is empty for a bare number; None for anything else."""
    match = _MEASURE.fullmatch(str(value))
    return (float(match[1]), match[2] or "") if match and abs(float(match[1])) < 1e300 else None


class SweepFile(Table):
    """A sweep file. `scatter` is true, or a table of the spreads that are to differ from the defaults."""

    format: Literal[1] = 1
    girder: Text
    command: Command = "analyze"
    method: Literal["list", "grid", "latin-hypercube"] | None = None
    samples: Annotated[int, Field(ge=2, le=MOST_CASES)] | None = None
    seed: Annotated[int, Field(ge=0)] = 1
    scatter: bool | dict[str, Annotated[float, Field(ge=0, le=0.5)]] = False
    response: Text | None = None
    options: dict[str, Any] = Field(default_factory=dict)
    vary: tuple[Vary, ...] = ()

    @property
    def design(self) -> str:
        """The method, which by default follows from whether there are `samples`."""
        return self.method or ("latin-hypercube" if self.samples or self.scatter is not False else "grid")


@dataclass(frozen=True)
class Plan:
    """A checked sweep and its girder."""

    sweep: SweepFile
    girder: Girder


def read_plan(path: Path, overrides: dict[str, Any], vary: Sequence[str] = (), options: Sequence[str] = ()) -> Plan:
    """Read a sweep file or a girder file, add what the command line gives, and check every key."""
    data = read_toml(path)
    if not any(key.lower() == "girder" and isinstance(value, str) for key, value in data.items()):
        data = {"girder": path.name}
    written = parse_tables(SweepFile, data, path)
    data.update({name: value for name, value in overrides.items() if value is not None})
    data.update({"scatter": written.scatter} if written.scatter else {})
    if vary:
        data["vary"] = [*(each.model_dump() for each in written.vary), *map(_vary, vary)]
    if options:
        data["options"] = written.options | dict(map(_option, options))
    sweep = parse_tables(SweepFile, data, path)
    girder = load_girder(path.parent / sweep.girder)
    if problems := _design_faults(sweep) + _name_faults(sweep, girder):
        raise located(problems, data, path)
    check_options(sweep.command, girder, sweep.options)
    return Plan(sweep, girder)


def _design_faults(sweep: SweepFile) -> list[Problem]:
    if not sweep.vary and sweep.scatter is False:
        return [Problem("vary", "nothing is varied. Give --vary KEY=VALUES, --scatter, or a sweep file")]
    if sweep.design == "latin-hypercube":
        return [] if sweep.samples else [Problem("samples", "a Latin hypercube needs the number of cases")]
    if sweep.samples or sweep.scatter is not False:
        return [Problem("method", "`samples` and `scatter` go with the Latin hypercube only")]
    unstepped = [f"vary[{number}]" for number, vary in enumerate(sweep.vary, 1) if vary.range and not vary.steps]
    if unstepped:
        return [
            Problem(key, "a range needs `steps` (LOW..HIGH:STEPS), or `samples` to draw from it") for key in unstepped
        ]
    lengths, total = [vary.steps or len(vary.values or ()) for vary in sweep.vary], 1
    if sweep.design == "list":
        return [] if len(set(lengths)) == 1 else [Problem("vary", "a list needs as many values for every input")]
    for length in lengths:
        total *= length
    return [Problem("vary", f"the grid has {total:,} cases; the limit is {MOST_CASES:,}")] * (total > MOST_CASES)


def _name_faults(sweep: SweepFile, girder: Girder) -> list[Problem]:
    problems: list[Problem] = []
    seen: set[str] = set()
    for number, vary in enumerate(sweep.vary, 1):
        probes = vary.values or vary.range or ()
        causes = [keys.fault(girder, key, probe) for key in vary.key for probe in probes]
        names = {*(key.lower() for key in vary.key), vary.title.lower()}
        causes += [f"{shown(name)} is varied twice" for name in sorted(names & seen)]
        problems += [Problem(f"vary[{number}]", cause) for cause in dict.fromkeys(causes) if cause]
        seen |= names
    for table, known in (("scatter", list(SOURCES)), ("options", OPTIONS[sweep.command])):
        given = getattr(sweep, table)
        unknown = [name for name in given if name not in known] if isinstance(given, dict) else []
        problems += [Problem(f"{table}.{name}", f"unknown key. {suggestion(name, known)}") for name in unknown]
    return problems


def _value(text: str) -> Any:
    """A TOML value if it is one, else the text itself, as in `28 ft`."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()


def _split(flag: str, text: str) -> tuple[str, str]:
    name, equals, rest = text.partition("=")
    if not equals or not rest.strip():
        raise InputError.at(flag, f"{shown(text)} must be written as KEY=VALUE")
    return name.strip(), rest


def _option(text: str) -> tuple[str, Any]:
    name, rest = _split("--option", text)
    return name.replace("-", "_"), _value(rest)


def _vary(text: str) -> dict[str, Any]:
    """`KEY=A,B,C`, `KEY=LOW..HIGH` or `KEY=LOW..HIGH:STEPS`."""
    key, rest = _split("--vary", text)
    if match := re.fullmatch(r"([^,]+?)\.\.([^,:]+)(?::\s*(\d+))?", rest):
        return {"key": key, "range": [_value(match[1]), _value(match[2])], "steps": match[3] and int(match[3])}
    values = _value(f"[{rest}]")
    return {"key": key, "values": values if isinstance(values, list) else list(map(_value, rest.split(",")))}
