"""Everything that calls Gmsh. It is run as a script, in a process of its own, and imports nothing of girderlab.

It reads `request.json` in its working folder, and writes `answer.npz`, or `error.txt`.
"""

import json
import math
import sys
from pathlib import Path
from typing import Any

CIRCLE_SIDES = 16  # the fewest element edges around a round opening
CANNOT_LOAD = 3
OPTIONS = {
    "General.NumThreads": 1,
    "Mesh.Algorithm": 5,  # Delaunay: in patches this small, its worst elements are better than the frontal ones
    "Mesh.RecombinationAlgorithm": 1,  # Blossom, which keeps the number of nodes on each curve
    "Mesh.RecombineAll": 1,
    "Mesh.Smoothing": 5,
}


def _mesh_patches(gmsh: Any, request: dict[str, Any]) -> None:
    """Recombined quadrilaterals in rectangles (x, y, length, height), less circles (x, y, radius)."""
    for name, value in (OPTIONS | {"Mesh.MeshSizeMax": 2 * request["size"]}).items():
        gmsh.option.setNumber(name, value)
    occ = gmsh.model.occ
    plates = [(2, occ.addRectangle(x, y, 0, length, height)) for x, y, length, height in request["rectangles"]]
    pierced, _ = occ.cut(plates, [(2, occ.addDisk(x, y, 0, radius, radius)) for x, y, radius in request["circles"]])
    if len(pierced) > 1:
        occ.fragment(pierced[:1], pierced[1:])
    occ.synchronize()
    for _, curve in gmsh.model.getEntities(1):
        gmsh.model.mesh.setTransfiniteCurve(curve, _edges_along(gmsh, curve, request) + 1)
    gmsh.model.mesh.generate(2)


def _edges_along(gmsh: Any, curve: int, request: dict[str, Any]) -> int:
    """A block's whole side has as many edges as the grid has there, so that the patch fits its neighbours."""
    import numpy as np

    length = gmsh.model.occ.getMass(1, curve)
    (start,), (end,) = gmsh.model.getParametrizationBounds(1, curve)
    if gmsh.model.getType(1, curve) != "Line":
        return max(round(length / request["size"]), math.ceil(CIRCLE_SIDES * (end - start) / math.tau - 1e-6), 1)
    ends = np.reshape(gmsh.model.getValue(1, curve, [start, end]), (2, 3))
    axis = int(np.abs(ends[1] - ends[0]).argmax())
    ticks = request["ticks"][axis]
    first, last = np.interp(ends[:, axis], ticks, np.arange(len(ticks)))
    return max(1, round(abs(last - first)))


def _save(gmsh: Any) -> None:
    """The nodes, and of each surface element its number, order and corners. A triangle repeats its last."""
    import numpy as np

    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    order, rows = np.argsort(tags), [np.zeros((0, 6), int)]
    for kind, numbers, nodes in zip(*gmsh.model.mesh.getElements(2), strict=True):
        name, _, degree, count = gmsh.model.mesh.getElementProperties(kind)[:4]
        corners = np.reshape(nodes, (-1, count))[:, [0, 1, 2, 2 if name.startswith("Triangle") else 3]]
        places = order[np.searchsorted(tags, corners, sorter=order)]
        rows.append(np.column_stack([numbers.astype(int), np.full(len(numbers), degree), places]))
    solid = len(gmsh.model.mesh.getElementTypes(3)) > 0
    np.savez("answer.npz", points=np.reshape(coordinates, (-1, 3)), elements=np.concatenate(rows), solid=solid)


def _fail(error: Exception, status: int) -> None:
    Path("error.txt").write_text(str(error) or type(error).__name__, encoding="utf-8", errors="replace")
    sys.exit(status)


def _main() -> None:
    request = json.loads(Path("request.json").read_text(encoding="utf-8"))
    sys.path[:] = request["path"]
    try:
        import gmsh

        gmsh.initialize(readConfigFiles=False)
    except Exception as error:  # a missing library is an OSError or an AttributeError
        _fail(error, CANNOT_LOAD)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        if "circles" in request:
            _mesh_patches(gmsh, request)
        else:
            gmsh.merge("mesh.msh")
        _save(gmsh)
    except Exception as error:
        _fail(error, 1)


if __name__ == "__main__":
    _main()
