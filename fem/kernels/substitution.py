"""Forward and backward substitution with one side of a factor, in place. cholesky.py describes the layout.

Its speed is that of reading the factor, which is therefore read in single precision. The sums are in double.
"""

from girderlab.base.arrays import Floats
from girderlab.fem.kernels.cholesky import TILE, Side
from girderlab.fem.kernels.compiling import kernel, part
from girderlab.fem.kernels.lanes import Lanes, pair_sums
from girderlab.fem.kernels.transfers import load, prefetch, spread, store, zeros

# A long girder's factor outgrows the caches, so tiles are asked for this far ahead along the rows, and up the columns.
NEXT, AHEAD = 12, 32


@part
def _row_times(side: Side, i: int, begin: int, end: int, x: Floats) -> Lanes:
    """The tiles from `begin` to `end` of row i, times x."""
    a = b = c = d = zeros()
    factor = side.singles
    for j in range(begin, end):
        at, k = side.row[i] + TILE * j, side.origin + side.step * j
        for line in range(0, TILE, 16):
            prefetch(factor, at + TILE * NEXT + line)
        a, b = a + load(factor, at) * spread(x, k), b + load(factor, at + 8) * spread(x, k + 1)
        c, d = c + load(factor, at + 16) * spread(x, k + 2), d + load(factor, at + 24) * spread(x, k + 3)
        a, b = a + load(factor, at + 32) * spread(x, k + 4), b + load(factor, at + 40) * spread(x, k + 5)
        c, d = c + load(factor, at + 48) * spread(x, k + 6), d + load(factor, at + 56) * spread(x, k + 7)
    return (a + b) + (c + d)


@part
def _column_times(side: Side, j: int, begin: int, end: int, x: Floats) -> Lanes:
    """The transposed tiles from `begin` to `end` of column j, times x. The nearest, just solved for, come last."""
    c0 = c1 = c2 = c3 = c4 = c5 = c6 = c7 = zeros()
    factor, coming = side.singles, side.row[j] + TILE * (j - AHEAD)
    for i in range(end - 1, begin - 1, -1):
        for line in range(TILE - 16, -1, -16):
            prefetch(factor, coming - TILE * (end - i) + line)
        known, at = load(x, side.origin + side.step * i), side.row[i] + TILE * j
        c0, c1 = c0 + load(factor, at) * known, c1 + load(factor, at + 8) * known
        c2, c3 = c2 + load(factor, at + 16) * known, c3 + load(factor, at + 24) * known
        c4, c5 = c4 + load(factor, at + 32) * known, c5 + load(factor, at + 40) * known
        c6, c7 = c6 + load(factor, at + 48) * known, c7 + load(factor, at + 56) * known
    return pair_sums(pair_sums(pair_sums(c0, c1), pair_sums(c2, c3)), pair_sums(pair_sums(c4, c5), pair_sums(c6, c7)))


@kernel
def forward(side: Side, begin: int, end: int, pivots: int, vectors: Floats) -> None:
    """Solve L y = x in rows `begin` to `end`, for each x. Rows from `pivots` on give up the share of those before."""
    for i in range(begin, end):
        at = side.origin + side.step * i
        for k in range(len(vectors)):
            x = vectors[k]
            if i < pivots:
                store(x, at, _row_times(side, i, side.first[i], i, x) - load(x, at))
                store(x, at, _row_times(side, i, i, i + 1, x))
            else:
                store(x, at, load(x, at) - _row_times(side, i, side.first[i], pivots, x))


@kernel
def backward(side: Side, begin: int, end: int, rows: int, x: Floats) -> None:
    """Solve Lᵀ y = x in columns `end` back to `begin`, where L has this many rows."""
    for j in range(end - 1, begin - 1, -1):
        at = side.origin + side.step * j
        store(x, at, _column_times(side, j, j + 1, min(side.last[j] + 1, rows), x) - load(x, at))
        store(x, at, _column_times(side, j, j, j + 1, x))
