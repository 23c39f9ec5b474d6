"""A mesh of the girder's elevation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from girderlab.base.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    """Nodes (n, 2) in mm, and anticlockwise quadrilaterals (m, 4). A triangle repeats its last node."""

    nodes: Floats
    cells: Ints
    warnings: tuple[str, ...] = ()

    @cached_property
    def corners(self) -> Floats:
        """(m, 4, 2)."""
        return self.nodes[self.cells]

    @cached_property
    def centres(self) -> Floats:
        return self.corners.mean(axis=1)

    @cached_property
    def areas(self) -> Floats:
        first, second = self.corners[:, 2] - self.corners[:, 0], self.corners[:, 3] - self.corners[:, 1]
        return np.asarray(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2

    @cached_property
    def sides(self) -> Floats:
        """(m, 2): those of the upright rectangle that has each element's area and proportions."""
        extent = np.ptp(self.corners, axis=1)
        return np.asarray(extent * np.sqrt(self.areas / extent.prod(axis=1))[:, None])

    @cached_property
    def typical_size(self) -> float:
        return float(np.sqrt(np.median(self.areas)))

    @cached_property
    def edges(self) -> tuple[Ints, Ints]:
        """Each edge once, as (e, 2) node numbers, and how many elements share it: one on the boundary."""
        start, end = self.cells.ravel().astype(np.int64), np.roll(self.cells, -1, axis=1).ravel()
        keys = np.minimum(start, end) * len(self.nodes) + np.maximum(start, end)
        unique, counts = np.unique(keys[start != end], return_counts=True)
        return np.column_stack(np.divmod(unique, len(self.nodes))), counts


def tidy(nodes: Floats, cells: Ints) -> Ints:
    """The same cells, anticlockwise, each quadrilateral starting at its lower left corner."""
    triangle = (cells[:, 2] == cells[:, 3])[:, None]
    backwards = np.where(triangle, cells[:, [1, 0, 2, 2]], cells[:, [0, 3, 2, 1]])
    cells = np.where((Mesh(nodes, cells).areas < 0)[:, None], backwards, cells)
    first = np.where(triangle, 0, nodes[cells].sum(axis=2).argmin(axis=1)[:, None])
    return np.take_along_axis(cells, (first + np.arange(4)) % 4, axis=1)
