"""`check`, `truss`, `design` and `find-truss`, as a user runs them."""

import json
import subprocess
import sys

import pytest
from helpers.ends import EXAMPLES, deep_beam, example, run, small_girder, triangle

from girderlab import save_girder
from girderlab.model.files.saving import toml_text


def test_check_prints_json_and_exits_1_when_a_check_is_not_met():
    status, found, _ = run("check", EXAMPLES / "tx28.toml", "--load", "529 kip", "--nominal", "--json")
    assert (status, found["units"]) == (1, "us")
    assert {"splitting", "bursting", "horizontal-shear", "cct-bearing", "cct-strut", "tie-anchorage"} <= {
        check["id"] for check in found["checks"]
    }
    assert all(
        {"id", "end", "demand", "capacity", "ratio", "load_at_capacity", "source"} <= set(c) for c in found["checks"]
    )


def test_check_writes_its_three_files_and_keeps_a_title_as_text(tmp_path):
    save_girder(small_girder(title="<script>x</script>"), tmp_path / "a girder.toml")
    _, text, _ = run("check", "a girder.toml", "--load", "100", "--out", "out", cwd=tmp_path)
    assert "<script>x</script>" in text
    assert "Pr = fs" in text
    assert json.loads((tmp_path / "out/check.json").read_text())["load"] == 100
    assert all("<script>x" not in (tmp_path / "out" / name).read_text("utf-8") for name in ("check.md", "check.html"))


def test_truss_exits_0_1_and_2(tmp_path):
    (tmp_path / "sound.toml").write_text(toml_text(triangle()))
    (tmp_path / "loose.toml").write_text(toml_text(triangle(members=[["A", "C"], ["B", "C"]])))
    (tmp_path / "weak.toml").write_text(toml_text(example("deep-beam.truss.toml") | {"crack_control": False}))
    status, found, _ = run("truss", "sound.toml", "--json", "--out", "out", cwd=tmp_path)
    assert (status, found["forces"]["A-B"]) == (0, pytest.approx(450 * 15 / 13))
    assert (tmp_path / "out/truss.html").exists()
    assert run("truss", "weak.toml", "--brief", cwd=tmp_path)[0] == 1
    status, text, message = run("truss", "loose.toml", cwd=tmp_path)
    assert (status, text) == (2, "")
    assert message.startswith(
        "loose.toml: members: the truss is a mechanism, and its loads would move these nodes: B, C"
    )


def test_check_and_truss_load_no_heavy_library():
    script = (
        "import sys; from girderlab.cli import build\n"
        "for name, file in (('check', 'tx28.toml'), ('truss', 'deep-beam.truss.toml')):\n"
        "    build(name)([name, file], standalone_mode=False)\n"
        "sys.exit(', '.join({'numba', 'gmsh', 'vtkmodules', 'matplotlib', 'scipy'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", script], cwd=EXAMPLES, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_design_writes_a_file_that_passes_check_and_spares_its_input(tmp_path):
    save_girder(small_girder(), tmp_path / "old.toml")
    typed = (tmp_path / "old.toml").read_bytes()
    status, found, _ = run("design", "old.toml", "--load", "150", "--out", "new.toml", "--json", cwd=tmp_path)
    assert (status, found["met"], found["schedule"][0]["role"]) == (0, True, "stirrups")
    assert run("check", "new.toml", "--load", "150", cwd=tmp_path)[0] == 0
    assert run("design", "old.toml", "--load", "150", "--out", "old.toml", cwd=tmp_path)[0] == 2
    status, text, _ = run("design", "old.toml", "--load", "3000", "--out", "none.toml", cwd=tmp_path)
    assert (status, "no layout meets" in text, (tmp_path / "none.toml").exists()) == (1, True, False)
    assert (tmp_path / "old.toml").read_bytes() == typed


def test_find_truss_writes_a_truss_and_a_picture_and_spares_an_edited_one(tmp_path):
    save_girder(deep_beam(), tmp_path / "beam.toml")
    status, found, _ = run("find-truss", "beam.toml", "--out", "truss.toml", "--json", cwd=tmp_path)
    assert status == 0
    assert found["load"] <= found["capacity"] < found["nominal_capacity"]
    assert (tmp_path / "truss.png").stat().st_size > 10_000
    assert run("truss", "truss.toml", "--json", cwd=tmp_path)[1]["forces"] == found["forces"]
    assert run("find-truss", "beam.toml", "--out", "truss.toml", cwd=tmp_path)[0] == 2
