"""`girderlab schema`: the JSON Schema of the girder file."""

import json
from pathlib import Path
from typing import Annotated

import typer

from girderlab.base.errors import InputError
from girderlab.base.folder import deliver_text, try_file
from girderlab.console.terminal import output, warn


def command(out: Annotated[Path | None, typer.Option(help="Write it to this .json file.")] = None) -> None:
    """Print a JSON Schema of the girder file, which gives editors completion and help."""
    from girderlab.model.files.schema import girder_schema

    text = json.dumps(girder_schema(), indent=2)
    if out is None:
        print(text)
        return
    if out.suffix.lower() != ".json":
        raise InputError.at("--out", "must end in .json")
    try_file(out)
    warn(deliver_text(out, text + "\n", "schema"))
    output.print(f"Wrote {out}. Start a girder file with the line: #:schema {out.as_posix()}", soft_wrap=True)
