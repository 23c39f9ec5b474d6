"""What a program can see of girderlab: names, arguments, flags and JSON keys.

`python tests/helpers/surface.py FOLDER` writes FOLDER/surface.json. That is done once, by the release itself.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import pydantic
import typer

import girderlab
from girderlab import cli

DOCUMENTED = ("fem.law.ConcreteLaw", "fem.analysis.solve", "views.report.write_truss_picture")
RUNS = (
    "analyze small.toml --design-resistance",
    "check small.toml --load 60",
    "check examples/bridge.toml --load 72",
    "check examples/tx28.toml --load 200 --code aci318-19",
    "check examples/si.toml --load 200 --code ec2",
    "shear examples/bridge.toml --load 72",
    "shear small.toml --load 60 --code aci318-19",
    "shear small.toml --load 60 --code ec2",
    "truss examples/deep-beam.truss.toml",
    "design examples/tx28.toml --load 200",
    "find-truss small.toml",
    "sweep small.sweep.toml --workers 0 --no-plots --out {scratch}",
    "validate illinois --specimen B.14.34 --workers 0",
)


def documented(name):
    module, _, attribute = name.rpartition(".")
    return getattr(import_module(f"girderlab.{module}".rstrip(".")), attribute)


def arguments(function):
    """Each argument's name, kind and default."""
    return [
        [one.name, one.kind.name, None if one.default is one.empty else _plain(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def _plain(default):
    return repr(default) if isinstance(default, str | int | float | tuple | None) else "an object"


def functions():
    found = {name: documented(name) for name in (*girderlab.__all__, *DOCUMENTED)}
    return {name: arguments(one) for name, one in found.items() if inspect.isfunction(one)}


def members(value, path, depth=3):
    """Every public attribute, by its path from a returned object: a method's arguments, or None."""
    if isinstance(value, dict | list | tuple):
        items = list(value.values() if isinstance(value, dict) else value)
        return {key: one for item in items[:40] for key, one in members(item, f"{path}[]", depth).items()}
    if not depth or not type(value).__module__.startswith("girderlab"):
        return {}
    names = {*dir(value)} - {*dir(pydantic.BaseModel), *dir(Exception)}
    names |= {field.name for field in dataclasses.fields(value)} if dataclasses.is_dataclass(value) else set()
    found = {}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(value, name)
        found[f"{path}.{name}"] = arguments(member) if inspect.ismethod(member) else None
        if not isinstance(member, girderlab.Girder):
            found |= members(member, f"{path}.{name}", depth - 1)
    return found


def returned(folder):
    small, tx28 = (girderlab.load_girder(folder / name) for name in ("small.toml", "examples/tx28.toml"))
    result, truss = girderlab.analyze(small), girderlab.load_truss(folder / "examples/deep-beam.truss.toml")
    objects = {
        "load_girder": girderlab.load_girder(folder / "examples/bridge.toml"),
        "analyze": result,
        "check": girderlab.check(tx28, load=200),
        "shear": girderlab.shear(tx28, load=200),
        "design": girderlab.design(tx28, load=200),
        "load_truss": truss,
        "solve_truss": girderlab.solve_truss(truss),
        "find_truss": girderlab.find_truss(small, result=result),
        "InputError": girderlab.InputError.at("key", "cause"),
    }
    objects["check.sheet"] = objects["check"].sheet()
    return {path: one for name, value in objects.items() for path, one in members(value, name, 2).items()}


def flags():
    commands = typer.main.get_command(cli.build()).commands
    return {
        name: sorted(flag for one in command.params for flag in (*one.opts, *one.secondary_opts))
        for name, command in commands.items()
    }


def keys(value, path=""):
    """The path of every key in a JSON object, and the value of every `id`."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, f"{path}[]")}
    if not isinstance(value, dict):
        return {f"{path}={value}"} if path.endswith(".id") else set()
    # The names of a found truss's members are results, not keys.
    named = {} if path.endswith((".forces", ".nodes")) else value
    return {key for name, item in named.items() for key in (f"{path}.{name}", *keys(item, f"{path}.{name}"))}


def printed(folder, line):
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(folder):
        words = [word.format(scratch=scratch) for word in line.split()]
        with contextlib.redirect_stdout(io.StringIO()) as text:
            cli.build()([*words, "--json"], standalone_mode=False)
    return sorted(keys(json.loads(text.getvalue())))


if __name__ == "__main__":
    home = Path(sys.argv[1]).resolve()
    surface = {
        "names": girderlab.__all__,
        "functions": functions(),
        "returned": returned(home),
        "flags": flags(),
        "printed": {line: printed(home, line) for line in RUNS},
    }
    sections = (
        f"{json.dumps(title)}: "
        + (
            "{\n" + ",\n".join(f" {json.dumps(key)}: {json.dumps(one)}" for key, one in part.items()) + "\n}"
            if isinstance(part, dict)
            else json.dumps(part)
        )
        for title, part in surface.items()
    )
    (home / "surface.json").write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")
