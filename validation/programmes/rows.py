"""Tables of specimens, read so that a bad cell is named by file, line and column."""

import math
import re
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from girderlab.base.errors import InputError, Problem
from girderlab.base.numerals import Mark, number, plain
from girderlab.base.tables import MISSING, read_table
from girderlab.model.files.reading import read_toml

FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Row:
    """One line of a table. Columns are named without their R, D or A tag."""

    cells: dict[str, str]
    file: str
    line: int
    decimal_mark: Mark | None = "."

    def error(self, column: str, cause: str) -> InputError:
        return InputError([Problem(column, cause, self.line)], self.file)

    def text(self, column: str) -> str:
        """The cell as typed; empty if the table has no such column."""
        return self.cells.get(column, "")

    def choice(self, column: str, *allowed: str) -> str:
        if self.text(column) not in allowed:
            raise self.error(column, f"{self.text(column)!r} is not one of {', '.join(allowed)}")
        return self.text(column)

    def optional(self, column: str) -> float | None:
        """A number that is not negative, or None for an empty cell."""
        if (text := plain(self.text(column))) in MISSING:
            return None
        try:
            value = number(text, self.decimal_mark)
        except ValueError:
            value = math.nan
        if not 0 <= value < 1e9:
            raise self.error(column, f"{text!r} is not a number from 0 to 1e9")
        return value

    def number(self, column: str) -> float:
        """A number above zero."""
        if not (value := self.optional(column)):
            raise self.error(column, "needs a number above zero" if column in self.cells else "the column is missing")
        return value

    def scaled(self, column: str, factor: float) -> float | None:
        """`optional`, in another unit."""
        value = self.optional(column)
        return None if value is None else value * factor


def read_rows(path: Path) -> list[Row]:
    """The rows of a CSV file under its heading line."""
    table = read_table(path)
    columns = [re.sub(r"_[RDA]$", "", name) for name in table.columns]
    return [
        Row(dict(zip(columns, cells, strict=True)), table.file, line, table.decimal_mark) for line, cells in table.rows
    ]


@cache
def packaged_rows(name: str) -> list[Row]:
    return read_rows(FOLDER / f"{name}.csv")


def notes(programme: str) -> dict[str, Any]:
    """A programme's title, citation, tagged inputs and whatever its specimens share."""
    return deepcopy(_notes(programme))


@cache
def _notes(programme: str) -> dict[str, Any]:
    return read_toml(FOLDER / f"{programme}.toml")
