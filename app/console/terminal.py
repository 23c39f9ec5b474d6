"""What all commands share: exit statuses, consoles and the `--json` option."""

import json
from collections.abc import Iterable
from typing import Annotated, Any

import typer
from rich.console import Console

NOT_MET, BAD_INPUT, NO_PEAK = 1, 2, 3

# Markup is off so that users' text is printed as typed.
output = Console(markup=False, highlight=False, emoji=False)
errors = Console(markup=False, highlight=False, emoji=False, stderr=True, soft_wrap=True)

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def print_json(data: dict[str, Any]) -> None:
    """Print one object to standard output."""
    print(json.dumps(data, allow_nan=False))


def warn(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    for warning in warnings:
        errors.print(f"Warning: {warning}", style="yellow")
