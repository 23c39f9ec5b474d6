"""Asking Gmsh for a mesh, in another process.

Gmsh keeps one global session, and on starting it changes the locale, the environment and the signal handlers. Apart
from the caller's process it can neither touch those nor be touched by a session of the caller's own.
"""

import json
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.meshes import gmsh_script

CURE = (
    "Run `pip install gmsh`; on Debian or Ubuntu also "
    "`apt install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1`. "
    "Where pip has none, as for Linux on ARM, use conda-forge's `python-gmsh` or Debian's `python3-gmsh`"
)


class NoGmsh(Exception):
    """Why Gmsh cannot load."""


class GmshFailed(Exception):
    """What Gmsh said of a request that it could not meet."""


class Surface(NamedTuple):
    """The surface elements of a mesh, by their corners. `numbers` are those that a message names them by."""

    points: Floats  # (n, 3)
    cells: Ints  # (m, 4)
    numbers: Ints
    higher_order: int
    has_solids: bool


def ask_gmsh(request: dict[str, Any], mesh_file: bytes = b"") -> Surface:
    """The mesh of the patches in `request`, or with an empty one, that in `mesh_file`."""
    if not find_spec("gmsh"):
        raise NoGmsh("it is not installed")
    with TemporaryDirectory() as name:
        folder, path = Path(name), [str(Path(entry).absolute()) for entry in sys.path]
        (folder / "request.json").write_text(json.dumps(request | {"path": path}), encoding="utf-8")
        (folder / "mesh.msh").write_bytes(mesh_file)
        environment = os.environ | {"HOME": name, "OPENBLAS_NUM_THREADS": "1"}  # Gmsh leaves files in its home
        line = [sys.executable, "-P", gmsh_script.__file__]
        status = subprocess.run(line, cwd=folder, env=environment, input=b"", capture_output=True).returncode
        if status:
            said = folder / "error.txt"
            cause = said.read_text(encoding="utf-8") if said.exists() else f"it ended with status {status}"
            raise (NoGmsh if status == gmsh_script.CANNOT_LOAD else GmshFailed)(cause)
        with np.load(folder / "answer.npz") as answer:
            rows = answer["elements"]
            return Surface(
                answer["points"], rows[:, 2:], rows[:, 0], int((rows[:, 1] > 1).sum()), bool(answer["solid"])
            )
