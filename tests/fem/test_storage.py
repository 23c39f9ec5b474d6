import csv
import dataclasses
import json
import subprocess
import sys
from pathlib import Path

import meshio
import numpy as np
import pytest
from helpers.known_results import BEAM, known_result, stopped

import girderlab
from girderlab.base.errors import InputError
from girderlab.fem.files import storage
from girderlab.fem.files.storage import load_result, save_result
from girderlab.meshes.mesh import Mesh
from girderlab.model.reinforcement import steel_lines


@pytest.fixture(scope="module")
def result():
    return known_result()


def contents(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def rewrite_header(folder, **changes):
    with np.load(folder / "analysis.npz") as archive:
        arrays = dict(archive)
    header = json.loads(arrays["header"].tobytes()) | changes
    np.savez(folder / "analysis.npz", **arrays | {"header": np.frombuffer(json.dumps(header).encode(), np.uint8)})


def test_a_saved_result_loads_whole(result, tmp_path):
    result = dataclasses.replace(result, warnings=("Mind.",), extras={"capacity_range": [350.0, 450.0]})
    save_result(result, tmp_path)
    loaded = load_result(tmp_path)
    assert loaded.to_dict() == result.to_dict() == json.loads((tmp_path / "result.json").read_text())
    assert loaded.girder.to_dict() == BEAM
    assert (loaded.release, loaded.failure, loaded.effort) == (result.release, result.failure, result.effort)
    np.testing.assert_array_equal(loaded.mesh.corners, result.mesh.corners)
    np.testing.assert_array_equal(loaded.segments.end, result.segments.end)
    for before, after in zip(result.steps, loaded.steps, strict=True):
        assert vars(after) | {"fields": None} == vars(before) | {"fields": None}
        for name, values in vars(before.fields).items():
            np.testing.assert_allclose(getattr(after.fields, name), values, rtol=1e-6, atol=1e-12)


@pytest.mark.parametrize(("steps", "status"), [(0, "not-converged"), (1, "not-converged"), (3, "load-reached")])
def test_a_result_with_no_peak_is_saved_with_no_capacity(result, tmp_path, steps, status):
    save_result(stopped(result, steps, status), tmp_path)
    loaded = load_result(tmp_path / "result.json")
    assert (loaded.status, loaded.peak_load, len(loaded.steps)) == (status, None, steps)


def test_the_users_mesh_file_is_not_needed(result, tmp_path):
    save_result(result, tmp_path)
    rewrite_header(tmp_path, input=BEAM | {"girder": BEAM["girder"] | {"mesh": "gone.msh"}})
    assert load_result(tmp_path).girder.girder.mesh == "gone.msh"


def test_a_later_format_is_refused_and_another_version_is_named(result, tmp_path):
    save_result(result, tmp_path)
    rewrite_header(tmp_path, version="0.0.1")
    assert "Analysed by girderlab 0.0.1" in load_result(tmp_path).warnings[-1]
    rewrite_header(tmp_path, format=storage.FORMAT + 1, version="9.0")
    with pytest.raises(InputError, match=r"from girderlab 9\.0: upgrade"):
        load_result(tmp_path)


@pytest.mark.parametrize("kept", [0, 10, 5000])
def test_a_damaged_archive_is_refused(result, tmp_path, kept):
    save_result(result, tmp_path)
    archive = tmp_path / "analysis.npz"
    archive.write_bytes(archive.read_bytes()[:kept])
    with pytest.raises(InputError, match="damaged"):
        load_result(tmp_path)


def test_a_folder_without_results_and_a_pickle_are_refused(tmp_path):
    with pytest.raises(InputError, match="holds no saved result"):
        load_result(tmp_path)
    np.savez(tmp_path / "analysis.npz", header=np.array([{"format": 1}], object))
    with pytest.raises(InputError, match="not a saved result"):
        load_result(tmp_path)


def test_the_curve_is_in_the_files_units_and_a_gauge_name_stays_text(tmp_path):
    save_result(known_result(gauges=[{"name": "=1+1", "kind": "deflection", "x": 1500}]), tmp_path)
    heading, *rows = csv.reader((tmp_path / "curve.csv").read_text().splitlines())
    assert heading[:2] == ["deflection (mm)", "load (kN)"]
    assert heading[-1] == "'=1+1 (mm)"
    assert [[float(cell) for cell in row[:2]] for row in rows] == [[0, 0], [2, 200], [6, 400], [9, 300]]


def test_the_series_opens_in_vtk_with_the_known_values(result, tmp_path):
    import pyvista as pv

    save_result(result, tmp_path)
    reader = pv.get_reader(tmp_path / "fields.pvd")
    assert reader.time_values == [0, 1, 2, 3, 4]
    assert reader.read()[0].cell_centers().bounds[3] == 475  # no deck at release
    reader.set_active_time_value(3)
    concrete, steel = reader.read()
    assert concrete.bounds[3] == 600
    np.testing.assert_allclose(concrete["stress_2"], -24, rtol=1e-6)
    np.testing.assert_allclose(concrete["compression_direction"][0], [np.sqrt(3) / 2, 0.5, 0], atol=1e-6)
    assert concrete["crack_width"].max() == 0.5
    np.testing.assert_allclose(steel["displacement"][:, 1], -6 * np.sin(np.pi * steel.points[:, 0] / 3000), atol=0.01)


def test_triangles_are_written_as_triangles(result, tmp_path):
    cells = result.mesh.cells.copy()
    cells[0, 3] = cells[0, 2]
    save_result(dataclasses.replace(result, mesh=Mesh(result.mesh.nodes, cells)), tmp_path)
    written = meshio.vtu.read(tmp_path / "fields/concrete-0004.vtu")
    assert {block.type: len(block) for block in written.cells} == {"quad": len(cells) - 1, "triangle": 1}


def test_a_new_result_replaces_the_old_one_and_leaves_the_users_files(result, tmp_path):
    (tmp_path / "fields").mkdir()
    theirs = {"notes.txt": b"mine", "fields/photo.vtu": b"mine too", "curve.csv": b"measured"}
    for name, text in theirs.items():
        (tmp_path / name).write_bytes(text)
    assert "curve.csv" in save_result(result, tmp_path)[0]
    assert save_result(stopped(result, 3, "load-reached"), tmp_path) == []
    now = contents(tmp_path)
    assert (now["notes.txt"], now["fields/photo.vtu"], now["earlier-1/curve.csv"]) == tuple(theirs.values())
    assert "fields/concrete-0002.vtu" in now
    assert "fields/concrete-0004.vtu" not in now


def test_failed_analyses_never_destroy_an_answer(result, tmp_path):
    save_result(result, tmp_path)
    before = contents(tmp_path)
    assert "earlier-1" in save_result(stopped(result, 2), tmp_path)[0]
    save_result(stopped(result, 1), tmp_path)
    assert contents(tmp_path / "earlier-1") == before
    assert len(load_result(tmp_path).steps) == 1


@pytest.mark.parametrize("moves", [0, 3, 17, 22])
def test_an_interruption_while_files_are_moved_changes_nothing(result, tmp_path, monkeypatch, moves):
    save_result(result, tmp_path)
    before, replace, left = contents(tmp_path), Path.replace, iter(range(moves, -99, -1))

    def interrupted(source, target):
        if next(left) == 0:
            raise KeyboardInterrupt
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        save_result(stopped(result, 3, "load-reached"), tmp_path)
    assert contents(tmp_path) == before


def test_a_full_disk_changes_nothing(result, tmp_path, monkeypatch):
    def full(*_):
        raise OSError("No space left on device")

    save_result(result, tmp_path)
    before = contents(tmp_path)
    monkeypatch.setattr(storage, "write_series", full)
    with pytest.raises(OSError, match="No space"):
        save_result(stopped(result, 3, "load-reached"), tmp_path)
    assert contents(tmp_path) == before


def test_saving_imports_no_drawing_library(result, tmp_path):
    save_result(result, tmp_path)
    script = (
        "import sys; from girderlab.fem.files.storage import *; save_result(load_result(sys.argv[1]), sys.argv[1]);"
        "print({'vtkmodules', 'pyvista', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True).strip() == "set()"


@pytest.mark.parametrize("number", range(1, storage.FORMAT + 1))
def test_a_result_saved_in_each_released_format_still_opens(number):
    """These folders are never made again: a new format gets a new one."""
    folder = Path(__file__).with_name("saved") / f"format-{number}"
    loaded, printed = load_result(folder), json.loads((folder / "result.json").read_text(encoding="utf-8"))
    now = loaded.to_dict()
    for key in ("status", "peak_load", "failure_mode", "failure_location", "curve", "gauges", "elements"):
        assert now[key] == printed[key]
    # The saved segments refer to the input's steel by its order.
    upright = loaded.segments.start[:, 0] == loaded.segments.end[:, 0]
    roles = np.array([line.role for line in steel_lines(loaded.girder)])[loaded.segments.line]
    np.testing.assert_array_equal(roles == "stirrup", upright)
    assert girderlab.plot(loaded).axes[0].collections
