"""`girderlab truss`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from girderlab.console.sheet_output import BriefOption, OutOption, save, show
from girderlab.console.terminal import NOT_MET, JsonOption


def command(
    file: Annotated[Path, typer.Argument(help="The truss file.")],
    code: Annotated[str | None, typer.Option(help="aashto, aci318-19 or ec2, in place of the file's.")] = None,
    nominal: Annotated[bool, typer.Option("--nominal", help="Drop the resistance factors.")] = False,
    brief: BriefOption = False,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Solve a plane strut-and-tie model, check its nodes and struts, and size its ties."""
    from girderlab.stm.trusses.rules import chosen_rules
    from girderlab.stm.trusses.solution import solve_truss
    from girderlab.stm.trusses.truss_file import load_truss

    truss = load_truss(file)
    solution = solve_truss(replace(truss, code=chosen_rules(code).name) if code else truss, nominal=nominal)
    if out:
        from girderlab.views.report import write_truss_report

        save(solution, out, "truss", lambda path: write_truss_report(path, solution))
    show(solution, as_json, brief)
    if not solution.met:
        raise typer.Exit(NOT_MET)
