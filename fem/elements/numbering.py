"""Numbering the unknowns from one end of the girder to the other, which keeps the envelope narrow."""

from dataclasses import dataclass

import numpy as np

from girderlab.base.arrays import Bools, Ints
from girderlab.fem.elements.body import Body
from girderlab.fem.kernels.transfers import WIDTH


@dataclass(frozen=True, eq=False)
class Numbering:
    """`size` is rounded up to whole tiles; the unknowns from `used` on are idle."""

    node: Ints  # the x unknown of each node; its y unknown is the next
    station: Ints  # the slip unknown of each station, or -1
    used: int
    size: int


def number_unknowns(body: Body, slips: Bools) -> Numbering:
    """Sort nodes and slipping stations together, by x and then by y."""
    nodes = body.mesh.nodes
    x, y = np.concatenate([nodes, body.stations[slips]]).T
    order = np.lexsort((y, np.round(x, 3)))
    counts = np.where(order < len(nodes), 2, 1)
    numbers = np.empty(len(order), int)
    numbers[order] = np.cumsum(counts) - counts
    station = np.full(len(slips), -1)
    station[slips] = numbers[len(nodes) :]
    used = int(counts.sum())
    return Numbering(numbers[: len(nodes)], station, used, -(-used // WIDTH) * WIDTH)
