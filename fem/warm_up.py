"""Loading or compiling every kernel before the clock starts."""

from functools import cache

import numpy as np

from girderlab.fem.elements.body import lay_out
from girderlab.fem.history.stages import History
from girderlab.fem.materials.mcft import CrackedConcrete
from girderlab.fem.solver.structure import Structure
from girderlab.meshes.mesh import Mesh
from girderlab.model.files.reading import girder_from_dict


@cache
def warm_up() -> None:
    """Let a beam of two elements take its own weight. That calls each kernel once."""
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
    History(Structure(lay_out(girder, mesh), CrackedConcrete)).run()
