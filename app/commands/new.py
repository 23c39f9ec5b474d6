"""`girderlab new`: write a working girder file to start from."""

from pathlib import Path
from typing import Annotated

import typer

from girderlab.base.errors import InputError
from girderlab.base.folder import deliver_text, try_file
from girderlab.console.terminal import output, warn


def command(
    file: Annotated[Path, typer.Argument(help="The file to write.")] = Path("girder.toml"),
    section: Annotated[str, typer.Option(help="A standard section, such as Tx46, BT-72 or WF74G.")] = "Tx28",
    span: Annotated[
        str | None, typer.Option(help='Between bearings, such as "60 ft" or "18 m". The default is 20 depths.')
    ] = None,
    units: Annotated[str, typer.Option(help="us (in, kip, ksi) or si (mm, kN, MPa).")] = "us",
    force: Annotated[bool, typer.Option("--force", help="Set the file aside if it exists.")] = False,
) -> None:
    """Write a commented, working girder file for a section and a span."""
    from girderlab.model.files.starter import starter_file

    text = starter_file(section, span, units)
    if file.is_dir():
        raise InputError.at("", "is a folder. Name a file in it, such as girder.toml", str(file))
    if file.exists() and not force:
        raise InputError.at("", "already exists. Choose another name, or add --force to set it aside", str(file))
    try_file(file, "")
    warn(deliver_text(file, text))
    name = f'"{file}"' if " " in str(file) else file
    output.print(f"Wrote {file}. Next: girderlab preview {name}, then girderlab analyze {name}", soft_wrap=True)
