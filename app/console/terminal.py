"""What all commands share: exit statuses, consoles and the `--json` option."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any
from warnings import catch_warnings, simplefilter

import typer
from rich.console import Console

from girderlab.base.errors import InputDoubt, InputWarning
from girderlab.base.folder import try_folder

NOT_MET, BAD_INPUT, NO_PEAK, INTERRUPTED = 1, 2, 3, 130

# Markup is off so that users' text is printed as typed.
output = Console(markup=False, highlight=False, emoji=False)
errors = Console(markup=False, highlight=False, emoji=False, stderr=True, soft_wrap=True)

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def tried_folder(option: typer.CallbackParam, folder: Path | None) -> Path | None:
    """The callback of an option that names a folder to write into: a bad one is refused before any work."""
    if folder:
        try_folder(folder, option.opts[0])
    return folder


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Keeps the warnings about reading an input, for a result's own list. That list has the girder's doubts already."""
    held: list[str] = []
    with catch_warnings(record=True) as raised:
        simplefilter("always", InputWarning)
        yield held
    held += [str(one.message) for one in raised if not issubclass(one.category, InputDoubt)]


def print_json(data: dict[str, Any]) -> None:
    """Print one object to standard output."""
    print(json.dumps(data, allow_nan=False))


def warn(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    for warning in warnings:
        errors.print(f"Warning: {warning}", style="yellow")
