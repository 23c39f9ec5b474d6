"""Ctrl-C, missing libraries, and the platforms and versions that the package declares."""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import tomllib
from contextlib import contextmanager, suppress

import pytest
from helpers.inputs import ROOT
from helpers.known_results import known_result
from helpers.sweeps import wait_until
from packaging.requirements import Requirement

from girderlab import save_result

posix = pytest.mark.skipif(os.name == "nt", reason="sends Ctrl-C as a terminal on Linux does")
NEEDED = {
    one.name: one
    for one in map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
}


@contextmanager
def in_a_terminal(*arguments, **options):
    """A process that leads a group of its own, to all of which Ctrl-C goes."""
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **options,
    ) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def interrupted(process):
    """Standard error closes only once every process of the group has ended."""
    os.killpg(process.pid, signal.SIGINT)
    said = process.communicate(timeout=120)[1]
    return process.returncode, said


@posix
@pytest.mark.parametrize("moment", ["starting", "running"])
def test_ctrl_c_ends_cases_that_would_never_end(tmp_path, moment):
    script = (
        "import sys; from helpers.cases import never_ends; from girderlab.base.workers import run_cases\n"
        "try: list(run_cases(never_ends, ['running'] * 3, workers=2))\n"
        "except KeyboardInterrupt: sys.exit(130)"
    )
    # Each worker loads this file as it starts.
    pause = "import sys, time\nif '--multiprocessing-fork' in sys.argv: open('starting', 'w'); time.sleep(1)"
    (tmp_path / "sitecustomize.py").write_text(pause)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT / "tests"), str(tmp_path)])}
    with in_a_terminal("-c", script, cwd=tmp_path, env=environment) as process:
        wait_until((tmp_path / moment).exists, "a worker")
        assert interrupted(process) == (130, b"")


@posix
def test_ctrl_c_under_run_py_is_a_clean_stop(tmp_path):
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    python = tmp_path / ".venv/bin/python"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    (tmp_path / ".venv/installed").write_text(hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest())
    os.mkfifo(tmp_path / "girder.toml")
    with (
        in_a_terminal(tmp_path / "run.py", "check", tmp_path / "girder.toml") as process,
        (tmp_path / "girder.toml").open("w"),  # which returns once the command is waiting to read it
    ):
        assert interrupted(process) == (130, b"")


def test_without_pyvista_pictures_still_come_and_a_scene_says_what_is_missing(tmp_path):
    save_result(known_result(), tmp_path)
    script = (
        "import sys; sys.modules['pyvista'] = None; import girderlab.cli\n"
        "try: girderlab.scene\nexcept ImportError as error: print(error)\n"
        "for more in (['--out', 'a.png'], []):\n"
        "    sys.argv[1:] = ['view', '.', *more]\n"
        "    try: girderlab.cli.main()\n"
        "    except SystemExit as stop: print(stop.code)"
    )
    environment = os.environ | {"GIRDERLAB_RENDERER": ""}
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.stdout.splitlines()[1:] == ["Wrote a.png", "0", "2"]
    assert (done.stdout + done.stderr).count("PyVista is not installed") == 3
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("system", "machine", "has_wheel"),
    [("linux", "x86_64", True), ("linux", "aarch64", False), ("darwin", "arm64", True), ("win32", "AMD64", True)],
)
def test_gmsh_is_asked_for_only_where_it_has_a_wheel(system, machine, has_wheel):
    assert NEEDED["gmsh"].marker.evaluate({"sys_platform": system, "platform_machine": machine}) == has_wheel


@pytest.mark.parametrize(("name", "version"), [("typer", "0.17.5"), ("threadpoolctl", "3.4.0")])
def test_versions_that_are_known_to_fail_are_ruled_out(name, version):
    assert version not in NEEDED[name].specifier
