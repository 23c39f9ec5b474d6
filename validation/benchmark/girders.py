"""The girder files that are timed."""

from pathlib import Path

import numpy as np

from girderlab.meshes.mesh import Mesh
from girderlab.model.files.reading import read_toml
from girderlab.model.girder import Girder
from girderlab.validation.programmes.specimen import Tables
from girderlab.validation.specimens import specimens


def tx28(element_size: float = 2) -> Tables:
    """The first Tx28 test, on elements of this size in inches."""
    return specimens("tx28")[0].data | {"analysis": {"element_size": element_size}}


def lengthened(times: int) -> Tables:
    """The Tx28 with its far support moved away. It is weightless, or a long one would fall down by itself."""
    data = tx28()
    length = times * data["girder"]["length"]
    for table in (data["girder"], data["deck"]):
        table["concrete"] |= {"unit_weight": 0}
    data["girder"]["length"] = length
    data["supports"][1]["x"] = length - data["supports"][0]["x"]
    data["stirrups"][0]["spacing"] = f"2.5, 12@4, {int((length / 2 - 56.5) / 12)}@12"
    return data


def with_load_at(x: float) -> Tables:
    data = tx28()
    data["loads"][0]["x"] = x
    return data


def tx70() -> Tables:
    return read_toml(Path(__file__).with_name("tx70.toml"))


def irregular_mesh(girder: Girder) -> Mesh:
    """The grid as it might be imported: no two elements alike, no straight columns, and numbered at random."""
    from girderlab.meshes.generate import mesh_girder

    grid, random = mesh_girder(girder), np.random.default_rng(0)
    nodes, x = grid.nodes.copy(), grid.nodes[:, 0]
    room = 0.3 * np.diff(np.unique(x.round(3))).min() * ((x > x.min()) & (x < x.max()))
    nodes[:, 0] += room * random.uniform(-1, 1, len(x))
    order = random.permutation(len(x))
    return Mesh(nodes[order], random.permutation(np.argsort(order)[grid.cells]))
