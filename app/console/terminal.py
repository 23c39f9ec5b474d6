"""What all commands share: exit statuses, consoles and the `--json` option."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

from girderlab.base.folder import try_folder

NOT_MET, BAD_INPUT, NO_PEAK = 1, 2, 3

# Markup is off so that users' text is printed as typed.
output = Console(markup=False, highlight=False, emoji=False)
errors = Console(markup=False, highlight=False, emoji=False, stderr=True, soft_wrap=True)

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def tried_folder(option: typer.CallbackParam, folder: Path | None) -> Path | None:
    """The callback of an option that names a folder to write into: a bad one is refused before any work."""
    if folder:
        try_folder(folder, option.opts[0])
    return folder


def print_json(data: dict[str, Any]) -> None:
    """Print one object to standard output."""
    print(json.dumps(data, allow_nan=False))


def warn(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    for warning in warnings:
        errors.print(f"Warning: {warning}", style="yellow")
