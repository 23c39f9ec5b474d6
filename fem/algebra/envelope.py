"""The stiffness matrix. A girder is a long strip, so a narrow envelope holds the matrix and its factor."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from girderlab.base.arrays import Ints
from girderlab.fem.kernels.cholesky import TILE
from girderlab.fem.kernels.transfers import WIDTH

CACHE_LINE = 64  # bytes


def aligned_zeros(size: int, kind: DTypeLike = float) -> Any:
    """Zeros that start on a cache line, so that no vector load straddles two."""
    raw = np.zeros(size + CACHE_LINE, kind)
    skip = -raw.ctypes.data % CACHE_LINE // raw.itemsize
    return raw[skip : skip + size]


def reach(size: int, couplings: Iterable[Ints]) -> Ints:
    """For each unknown, the lowest one that it is coupled to. Each row of each array is a set of coupled unknowns."""
    lowest = np.arange(size)
    for sets in couplings:
        np.minimum.at(lowest, sets.max(axis=1), sets.min(axis=1).astype(int))
    return lowest


def row_starts(first: Ints) -> tuple[Ints, int]:
    """Where column 0 of each tile row would be kept, and the number of entries in all."""
    lengths = np.arange(len(first)) - first + 1
    return TILE * (np.cumsum(lengths) - lengths - first), TILE * int(lengths.sum())


class EnvelopeMatrix:
    """A symmetric matrix. Kernels add to `values`, at `cholesky.entry(row, i, j)`.

    `first` and `last` give the range of tiles that each tile is coupled to. Neither ever falls from one to the next.
    """

    def __init__(self, lowest: Ints) -> None:
        self.size = len(lowest)
        self.first = np.minimum.accumulate(lowest[::-1])[::-1][::WIDTH] // WIDTH
        self.last = np.searchsorted(self.first, np.arange(len(self.first)), side="right") - 1
        self.row, entries = row_starts(self.first)
        self.values = aligned_zeros(entries)

    def index(self, i: Ints, j: Ints) -> Ints:
        """Where entries (i, j), with i ≥ j, are in `values`."""
        return self.row[i // WIDTH] + WIDTH * j + i % WIDTH

    def widened(self, span: slice) -> slice:
        """A span of whole tiles, with all the unknowns that it is coupled to."""
        return slice(WIDTH * int(self.first[span.start // WIDTH]), WIDTH * int(self.last[span.stop // WIDTH - 1] + 1))
