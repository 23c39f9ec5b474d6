"""Programs and files that were written against a release keep working. A release's folder is never made again."""

import csv
import inspect
import json
import runpy
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from helpers import surface
from helpers.beams import bar, beam

import girderlab
from girderlab.cli import build

HOMES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
WITHOUT = (
    *("compression-softening", "averaging", "interlock", "critical-crack", "confinement"),
    *("tension-stiffening", "strand-slip", "bar-slip", "bond-splitting"),
)

pytestmark = [
    pytest.mark.parametrize("home", HOMES, ids=lambda home: home.name),
    pytest.mark.filterwarnings("ignore:.*fewer than 4 rows"),  # the small beam is coarse, to keep its result small
]


@cache
def frozen(home):
    return json.loads((home / "surface.json").read_text(encoding="utf-8"))


def still_takes(then, now):
    """Whether every call that fitted the old arguments fits the new ones, and means the same."""
    positional = [one for one in then if one[1] != "KEYWORD_ONLY"]
    defaults = {name: default for name, _, default in now}
    added = [one for one in now if one[0] not in {name for name, *_ in then}]
    return (
        [one[:2] for one in now[: len(positional)]] == [one[:2] for one in positional]
        and all(name in defaults and default in (None, defaults[name]) for name, _, default in then)
        and all(default is not None or kind.startswith("VAR") for _, kind, default in added)
    )


def test_public_names_and_their_arguments(home):
    assert set(frozen(home)["names"]) <= set(girderlab.__all__)
    now = surface.functions()
    assert [name for name, then in frozen(home)["functions"].items() if not still_takes(then, now[name])] == []
    assert all(inspect.isclass(getattr(girderlab, name)) for name in ("Girder", "Result", "InputError"))


def test_attributes_and_methods_of_what_is_returned(home):
    now, then = surface.returned(home), frozen(home)["returned"]
    assert then.keys() - now.keys() == set()
    assert [path for path, arguments in then.items() if arguments and not still_takes(arguments, now[path])] == []


def test_commands_and_flags(home):
    now = surface.flags()
    assert {name: lost for name, then in frozen(home)["flags"].items() if (lost := {*then} - {*now[name]})} == {}


@pytest.mark.parametrize("line", surface.RUNS)
def test_json_keys_and_ids(home, line):
    assert set(frozen(home)["printed"][line]) - set(surface.printed(home, line)) == set()


def test_a_law_of_the_user_s_own(home):
    assert runpy.run_path(str(home / "own_law.py"))["deflection"] == pytest.approx(0.1518, rel=0.01)


@pytest.mark.parametrize("name", WITHOUT)
def test_without_names(home, name):
    data = beam(bars=bar(), stages=[{"kind": "load", "load": 5}], analysis={"without": [name], "element_size": 200})
    assert girderlab.analyze(girderlab.girder_from_dict(data)).status == "load-reached"


@pytest.mark.parametrize(
    ("module", "argument", "word"), [("", "--version", "girderlab"), (".validation.population", "1", "peak_passed: 1")]
)
def test_modules_that_run(home, module, argument, word):
    assert word in subprocess.check_output([sys.executable, "-m", f"girderlab{module}", argument], text=True)


def test_input_files_open_whole(home, tmp_path):
    girders = [path for path in home.rglob("*.toml") if path.suffixes == [".toml"]]
    assert len(girders) >= 6
    for path in girders:
        girder = girderlab.load_girder(path)
        girderlab.save_girder(girder, tmp_path / f"{path.parent.name}-{path.name}")
        assert girderlab.load_girder(tmp_path / f"{path.parent.name}-{path.name}") == girder
    assert girderlab.solve_truss(girderlab.load_truss(home / "examples/deep-beam.truss.toml")).forces


def test_a_saved_result_opens_whole(home):
    then = json.loads((home / "result/result.json").read_text(encoding="utf-8"))
    result = girderlab.load_result(home / "result")
    now = result.to_dict()
    assert {key: now[key] for key in then if key != "format"} == {key: then[key] for key in then if key != "format"}
    assert result.steps[result.peak_step].fields.crack_width.max() > 0
    assert girderlab.plot(result).axes[0].collections


def test_a_sweep_goes_on_in_its_folder(home, tmp_path):
    copy = shutil.copytree(home, tmp_path / "copy")
    journal = (copy / "sweep/sweep-cases.jsonl").read_text(encoding="utf-8")
    line = ["sweep", str(copy / "small.sweep.toml"), "--out", str(copy / "sweep"), "--workers", "0", "--no-plots"]
    build()(line, standalone_mode=False)
    then, now = (
        [*csv.DictReader((one / "sweep/sweep.csv").read_text("utf-8-sig").splitlines())] for one in (home, copy)
    )
    assert len(now) == len(then) and then[0].keys() <= now[0].keys()
    assert (copy / "sweep/sweep-cases.jsonl").read_text(encoding="utf-8").startswith(journal)
