"""Reading input files into checked tables."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from girderlab.base import limits
from girderlab.base.errors import InputDoubt, InputError, Problem, shown
from girderlab.base.text import read_text
from girderlab.base.toml_reading import line_of, parse_toml
from girderlab.base.units import SI, SYSTEMS
from girderlab.model.fields import Table
from girderlab.model.files.doubts import doubts
from girderlab.model.files.messages import problems_of
from girderlab.model.files.sense import faults
from girderlab.model.files.spelling import respell
from girderlab.model.girder import Girder

T = TypeVar("T", bound=Table)

FORMAT = 1
# Tables on which no other depends: a girder can be judged without those of them that are faulty.
_SEPARABLE = ("strands", "stirrups", "bars", "gauges", "permanent_loads")


class _Tables(dict[str, Any]):
    """A file's tables, which remember the line of each key."""

    lines: dict[str, int]


def read_toml(path: Path) -> dict[str, Any]:
    """The tables of a TOML file. Errors that `parse_tables` finds in them carry line numbers."""
    document = parse_toml(read_text(path), str(path))
    tables = _Tables(document.data)
    tables.lines = document.lines
    return tables


def parse_tables(kind: type[T], data: Mapping[str, Any], path: Path | None = None) -> T:
    """Check a file's tables against `kind`, converting from the file's `units`."""
    table, _, problems = _parse(kind, data)
    if table is None or problems:
        raise located(problems, data, path)
    return table


def located(problems: list[Problem], data: Mapping[str, Any], path: Path | None) -> InputError:
    """One error for all the problems of tables that `read_toml` gave, in the order of their lines."""
    lines = getattr(data, "lines", {})
    problems = sorted((replace(p, line=line_of(p.key, lines)) for p in problems), key=lambda p: p.line or 0)
    if (more := len(problems) - limits.PROBLEMS_SHOWN) > 0:
        problems = [*problems[: limits.PROBLEMS_SHOWN], Problem("", f"and {more:,} more")]
    return InputError(problems, str(path or ""))


def girder_from_dict(data: Mapping[str, Any], path: str | PathLike[str] | None = None) -> Girder:
    """A girder from a dictionary laid out as the file is. `path` names it in errors and locates its `mesh`."""
    file = Path(path) if path else None
    girder, source, problems = _parse(Girder, data)
    if girder is None:
        raise located(problems + _faults_of_the_rest(source, problems), data, file)
    girder._source, girder._path, girder._lines = source, file, getattr(data, "lines", {})
    if problems := problems + faults(girder):
        raise located(problems, data, file)
    return girder


def load_girder(path: str | PathLike[str]) -> Girder:
    """Read and check a girder file. Raises InputError, and gives an InputWarning for what is doubtful."""
    girder = girder_from_dict(read_toml(Path(path)), path)
    for doubt in doubts(girder):
        warnings.warn(str(girder.error(doubt.key, doubt.cause)), InputDoubt, stacklevel=2)
    return girder


def restore_girder(data: Mapping[str, Any], path: str | PathLike[str] | None = None) -> Girder:
    """The girder of a saved result, from its `to_dict()`. It is not judged again, and no other file is read."""
    file = Path(path) if path else None
    girder, source, problems = _parse(Girder, data, saved=True)
    if girder is None or problems:
        raise located(problems, data, file)
    girder._source, girder._path = source, file
    return girder


def with_element_size(girder: Girder, size: float | str | None) -> Girder:
    """The same girder with another element size, in the file's units or as text with a unit. None changes nothing."""
    if size is None:
        return girder
    data = _Tables(girder.to_dict())
    data.lines = {key: line for key, line in girder._lines.items() if key not in ("analysis", "analysis.element_size")}
    data.setdefault("analysis", {})["element_size"] = size
    return girder_from_dict(data, girder.path)


def _parse(kind: type[T], data: object, saved: bool = False) -> tuple[T | None, dict[str, Any], list[Problem]]:
    """The table if it could be built, the data as respelt, and every problem found."""
    if not isinstance(data, Mapping):
        return None, {}, [Problem("", f"must be a dictionary of tables, not {type(data).__name__}")]
    version = next((value for key, value in data.items() if str(key).lower() == "format"), FORMAT)
    if str(version) not in (str(FORMAT), f"{FORMAT}.0"):
        newer = f"{version} is newer than this girderlab, which reads format {FORMAT}. Upgrade girderlab"
        cause = newer if re.fullmatch(r"[1-9][\d.]{0,9}", str(version)) else f"must be {FORMAT}, not {shown(version)}"
        return None, {}, [Problem("format", cause)]
    problems: list[Problem] = []
    source = respell(kind, data, problems)
    units = SYSTEMS.get(str(source.get("units")))
    try:
        context = {"units": units or SI, "unknown_units": units is None, "saved": saved}
        return kind.model_validate(source, context=context), source, problems
    except ValidationError as error:
        return None, source, problems + problems_of(error, source)


def _faults_of_the_rest(source: dict[str, Any], problems: list[Problem]) -> list[Problem]:
    """The faults of sense that can be seen once the unreadable tables of steel, gauges and permanent loads are out."""
    unread = {problem.key.partition(".")[0] for problem in problems}
    numbers = {
        name: [n for n in range(1, len(source[name]) + 1) if f"{name}[{n}]" not in unread]
        for name in _SEPARABLE
        if isinstance(source.get(name), list)
    }
    girder, _, _ = _parse(
        Girder, source | {name: [source[name][n - 1] for n in kept] for name, kept in numbers.items()}
    )
    found = []
    for fault in faults(girder) if girder else []:
        if (match := re.match(r"(\w+)\[(\d+)\](.*)", fault.key)) and match[1] in numbers:
            fault = replace(fault, key=f"{match[1]}[{numbers[match[1]][int(match[2]) - 1]}]{match[3]}")
        if not fault.key.startswith("stages"):  # which may name a part whose steel was left out
            found.append(fault)
    return found
