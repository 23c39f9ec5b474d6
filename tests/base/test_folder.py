"""Files arrive all together or not at all, and nobody else's is lost."""

import json
import os
import subprocess
import sys

import pytest
from helpers.commands import contents
from helpers.inputs import refusal

from girderlab.base.folder import deliver_text, delivering, try_file, try_folder
from girderlab.base.moving import recover

KILLED = """
import os, sys
from pathlib import Path
from girderlab.base.folder import delivering

replace, left = Path.replace, iter(range(int(sys.argv[2]), -99, -1))
Path.replace = lambda *paths: replace(*paths) if next(left) else os._exit(9)
with delivering(Path(sys.argv[1]), "one", "remove") as delivery:
    for name in ("a", "b", "theirs"):
        (delivery.draft / name).write_text("new")
"""


def deliver(folder, owner, earlier="stay", **files):
    with delivering(folder, owner, earlier) as delivery:
        for name, text in files.items():
            (delivery.draft / name).write_text(text)
    return delivery.notes


def test_a_command_replaces_and_removes_only_its_own_unchanged_files(tmp_path):
    deliver(tmp_path, "one", a="1", b="1", edited="1")
    deliver(tmp_path, "other", c="2", d="2")
    (tmp_path / "edited").write_text("by hand")
    notes = deliver(tmp_path, "one", "remove", a="3", c="3", edited="3")
    assert contents(tmp_path) == {
        **{"a": b"3", "c": b"3", "d": b"2", "edited": b"3"},
        **{"earlier-1/c": b"2", "earlier-1/edited": b"by hand"},
    }
    assert notes == [f"c, edited would have been overwritten; now in {tmp_path / 'earlier-1'}."]


def test_a_file_with_no_owner_is_set_aside_unless_it_is_the_same(tmp_path):
    notes = [deliver_text(tmp_path / "a.toml", text) for text in ("é", "é", "2", "3")]
    assert list(map(len, notes)) == [0, 0, 1, 1]
    assert contents(tmp_path, hidden=True) == {
        "a.toml": b"3",
        "earlier-1/a.toml": b"\xc3\xa9",
        "earlier-2/a.toml": b"2",
    }


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_links_folders_and_a_file_in_the_place_of_a_subfolder_are_set_aside(tmp_path):
    out = tmp_path / "out"
    (out / "folder").mkdir(parents=True)
    for file in (tmp_path / "target", out / "folder/inside", out / "fields"):
        file.write_text("mine")
    (out / "link").symlink_to(tmp_path / "target")
    (out / "dangling").symlink_to(tmp_path / "gone")
    with delivering(out, "one") as delivery:
        (delivery.draft / "fields").mkdir()
        for name in ("folder", "link", "dangling", "fields/a"):
            (delivery.draft / name).write_text("new")
    kept = ["out/earlier-1/fields", "out/earlier-1/folder/inside", "out/earlier-1/link", "target"]
    assert sorted(name for name, data in contents(tmp_path).items() if data == b"mine") == kept
    assert (out / "earlier-1/dangling").is_symlink()


@pytest.mark.parametrize("moves", range(7))
def test_what_a_killed_process_had_moved_is_put_back(tmp_path, moves):
    deliver(tmp_path, "one", a="old", b="old")
    (tmp_path / "theirs").write_text("mine")
    before = contents(tmp_path, hidden=True)
    assert subprocess.call([sys.executable, "-c", KILLED, tmp_path, str(moves)]) == 9
    recover(tmp_path)
    assert contents(tmp_path, hidden=True) == before
    assert not (tmp_path / "earlier-1").exists()


def test_a_file_that_was_edited_after_a_kill_is_not_taken_back(tmp_path):
    assert subprocess.call([sys.executable, "-c", KILLED, tmp_path, "2"]) == 9
    (tmp_path / "a").write_text("mine")
    recover(tmp_path)
    assert contents(tmp_path, hidden=True) == {"a": b"mine"}


def test_the_draft_of_a_living_process_is_left_alone(tmp_path):
    with delivering(tmp_path, "one") as slow:
        (slow.draft / "a").write_text("1")
        deliver(tmp_path, "other", b="2")
    assert contents(tmp_path) == {"a": b"1", "b": b"2"}
    assert deliver(tmp_path, "other", b="3") == []


def test_a_plan_that_leads_out_of_the_folder_is_not_followed(tmp_path):
    work = tmp_path / "out/.girderlab-part-x"
    work.mkdir(parents=True)
    (tmp_path / "outside").write_text("mine")
    (work / "held").write_text("1")
    plan = [[f"{work.name}/gone", "../outside", None], [f"{work.name}/held", "held", None]]
    (work / "moves.json").write_text(json.dumps(plan))
    recover(tmp_path / "out")
    assert contents(tmp_path, hidden=True) == {"outside": b"mine"}


def test_trying_a_destination_names_the_fault_and_leaves_no_trace(tmp_path):
    file = tmp_path / "girder.toml"
    file.write_text("mine")
    try_folder(tmp_path / "a/b")
    try_file(tmp_path / "c/d.png", inputs=[file, None])
    assert refusal(try_folder, file) == f"{file}: --out: is a file, and must be a folder"
    assert "which is not a folder" in refusal(try_folder, file / "a/b")
    assert "cannot be written to" in refusal(try_folder, tmp_path / "a" / ("b" * 300))
    assert "is a folder, and must be a file" in refusal(try_file, tmp_path)
    assert "never overwritten" in refusal(try_file, tmp_path / ".." / tmp_path.name / file.name, inputs=[file])
    assert list(tmp_path.iterdir()) == [file]
