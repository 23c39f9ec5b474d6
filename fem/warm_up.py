"""Loading or compiling every kernel before the clock starts."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

import numpy as np

from girderlab.fem.algebra import rehearsal, threads
from girderlab.fem.elements.body import Body, lay_out
from girderlab.fem.kernels.compiling import cache_folder, needs_compiling
from girderlab.fem.materials.mcft import CrackedConcrete
from girderlab.fem.solver.structure import Structure
from girderlab.meshes.mesh import Mesh
from girderlab.model.files.reading import girder_from_dict

PATIENCE = 60  # seconds to wait for the other process


@cache
def warm_up() -> None:
    """Call each kernel once."""
    with _algebra_compiled_elsewhere():
        structure = Structure(_two_elements(), CrackedConcrete)
        u = np.zeros(structure.size)
        structure.renew_elastic()
        structure.anticipate(u, afresh=True)
        structure.forces(u)
        structure.assemble(structure.members.all)
        structure.accept(u)
        structure.concrete.damage()
        rehearsal.rehearse_patches()
    rehearsal.rehearse()


@contextmanager
def _algebra_compiled_elsewhere() -> Iterator[None]:
    """On a first run, a second core compiles half of the kernels into the cache. If that fails, only time is lost."""
    other = None
    if cache_folder() and needs_compiling() and threads.second_thread_allowed() and not getattr(sys, "frozen", False):
        line, nowhere = [sys.executable or "python", "-P", "-m", rehearsal.__name__], subprocess.DEVNULL
        with suppress(OSError):
            other = subprocess.Popen(line, stdin=nowhere, stdout=nowhere, stderr=nowhere)
    try:
        yield
        if other:
            with suppress(subprocess.TimeoutExpired):
                other.wait(PATIENCE)
    finally:
        if other:
            other.kill()
            other.wait()


def _two_elements() -> Body:
    girder = girder_from_dict(
        {
            "units": "si",
            "girder": {"length": 1000, "widths": [[0, 200], [400, 200]], "concrete": {"fc": 40}},
            "bars": [{"area": 400, "fy": 500, "y": 50}],
            "supports": [{"x": 100, "length": 100}, {"x": 900, "length": 100}],
        }
    )
    nodes = np.array([[x, y] for x in (0.0, 500.0, 1000.0) for y in (0.0, 400.0)])
    mesh = Mesh(nodes, np.array([[0, 2, 3, 1], [2, 4, 5, 3]]))
    return lay_out(girder, mesh)
