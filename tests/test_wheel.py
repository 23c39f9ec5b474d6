"""The built wheel, installed in a clean environment outside the checkout. Run it with `pytest -m wheel`.

It installs every dependency, so it needs a package index, about 1.5 GB and a few minutes.
"""

import json
import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

pytestmark = pytest.mark.wheel

ROOT = Path(__file__).parents[1]
PACKAGES = ("app", "base", "model", "codes", "meshes", "fem", "sectional", "stm", "views", "validation")


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel") / "Études de poutres"
    folder.mkdir()
    yield folder
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def wheel(home):
    """Built from a copy, by way of the source distribution, so that nothing is left in the checkout."""
    source = home / "source"
    for name in PACKAGES:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for path in [ROOT / "pyproject.toml", ROOT / "README.md", *ROOT.glob("LICENSE*")]:
        shutil.copy(path, source)
    subprocess.run([sys.executable, "-m", "build", "--outdir", home, source], check=True, capture_output=True)
    shutil.rmtree(source)
    return next(home.glob("*.whl"))


@pytest.fixture(scope="module")
def girderlab(home, wheel):
    """Runs the installed command under a code page with no Greek letters. Piped output is UTF-8 all the same."""
    venv.create(home / "env", with_pip=True)
    scripts = home / "env" / ("Scripts" if os.name == "nt" else "bin")
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "NUMBA"))}
    subprocess.run(
        [scripts / "python", "-m", "pip", "install", "--quiet", "--no-compile", wheel], check=True, env=clean
    )

    def run(*arguments, allowed=(0,)):
        environment = clean | {"PYTHONIOENCODING": "cp850"}
        done = subprocess.run([scripts / "girderlab", *arguments], cwd=home, env=environment, capture_output=True)
        assert done.returncode in allowed and b"Traceback" not in done.stderr, done.stderr.decode("utf-8")
        return done.stdout.decode("utf-8")

    return run


@pytest.fixture(scope="module")
def girder_file(girderlab):
    assert "poutre é.toml" in girderlab("new", "poutre é.toml", "--span", "30 ft")
    return "poutre é.toml"


def test_the_wheel_holds_every_file_of_the_packages(wheel):
    expected = {
        f"girderlab/{path.relative_to(ROOT).as_posix().removeprefix('app/')}"
        for name in PACKAGES
        for path in (ROOT / name).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected


def test_preview_and_analyze(girderlab, girder_file, home):
    assert "Tx28" in girderlab("preview", girder_file)
    assert "kip" in girderlab("analyze", girder_file, "--out", "résultats 1")
    assert json.loads((home / "résultats 1" / "result.json").read_text("utf-8"))["status"] == "peak-passed"
    assert all((home / "résultats 1" / name).stat().st_size > 10_000 for name in ("cracks.png", "report.html"))


def test_check(girderlab, girder_file):
    assert "splitting" in girderlab("check", girder_file, "--load", "100", allowed=(0, 1)).lower()
    checks = json.loads(girderlab("check", girder_file, "--json", allowed=(0, 1)))["checks"]
    assert {"splitting", "tie-anchorage"} <= {check["id"] for check in checks}


def test_validate_tx28(girderlab):
    specimens = json.loads(girderlab("validate", "tx28", "--json"))["specimens"]
    assert [0.7 < specimen["test"] / specimen["predicted"] < 1.4 for specimen in specimens] == [True] * 4
