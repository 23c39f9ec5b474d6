"""The factor of the stiffness matrix, kept so that a change in one stretch of the girder costs only that stretch.

Elimination runs from both ends and meets inside the stretch. What lies beyond it on either side is then reused as it
is, and forces inside the stretch move it in a way that can be worked out without visiting the rest.
"""

from functools import partial

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.fem.algebra.envelope import EnvelopeMatrix, aligned_zeros, row_starts
from girderlab.fem.algebra.threads import Pair
from girderlab.fem.kernels import cholesky, substitution
from girderlab.fem.kernels.cholesky import Side, Source
from girderlab.fem.kernels.transfers import WIDTH

THREADED_ENTRIES = 2_000_000  # from here on, the two sides are worked on at once


def _side(first: Ints, last: Ints, origin: int, step: int) -> Side:
    row, entries = row_starts(first)
    return Side(aligned_zeros(entries), aligned_zeros(entries, np.float32), row, first, last, origin, step)


class Factor:
    """L, where L Lᵀ is the matrix with its diagonal multiplied by `boost`. Spans are of unknowns, in whole tiles."""

    def __init__(self, matrix: EnvelopeMatrix) -> None:
        self.whole, self.boost = slice(0, matrix.size), np.ones(matrix.size)
        self._count = count = len(matrix.first)
        self._source = Source(matrix.values, matrix.row, self.boost)
        self._left = _side(matrix.first, matrix.last, 0, WIDTH)
        self._right = _side(count - 1 - matrix.last[::-1], count - 1 - matrix.first[::-1], matrix.size - WIDTH, -WIDTH)
        self._joint, self._twist = 0, count
        self._work = cholesky.workspace(), cholesky.workspace()
        self._pair, self._width = Pair(THREADED_ENTRIES), len(matrix.values) / matrix.size

    def renew(self, changed: slice) -> slice | None:
        """Follow a change of the matrix in a span. The rows of L that are new, or None if it is not positive definite.

        The span must be wider than the envelope. After a failure, the next one must be the whole.
        """
        count, begin, end = self._count, changed.start // WIDTH, changed.stop // WIDTH
        twist = min(int(self._left.last[(begin + end) // 2]), end)
        joint = int(self._left.first[twist]) if twist < count else count
        begin, end = min(begin, joint, self._joint), max(end, self._twist)
        self._joint, self._twist = joint, twist
        left = partial(cholesky.factorise, self._left, self._source, begin, joint, self._work[0])
        right = partial(cholesky.factorise, self._right, self._source, count - end, count - twist, self._work[1])
        done = all(self._pair.run(left, right)) if self._is_large(changed) else left() and right()
        done = done and cholesky.join(self._left, self._right, self._source, joint, twist, self._work[0])
        return slice(WIDTH * begin, WIDTH * end) if done else None

    def forward(self, x: Floats, span: slice) -> None:
        """Replace x by L⁻¹ x in a span that holds the last one renewed. Outside it, x must hold the answer already."""
        count, joint, twist, x = self._count, self._joint, self._twist, x.reshape(-1, self.whole.stop)
        begin = span.start // WIDTH
        right = partial(substitution.forward, self._right, count - span.stop // WIDTH, count - joint, count - twist, x)
        if self._is_large(span):
            self._pair.run(partial(substitution.forward, self._left, begin, joint, twist, x), right)
            begin = joint
        else:
            right()
        substitution.forward(self._left, begin, twist, twist, x)

    def backward(self, x: Floats, span: slice) -> None:
        """Replace x by L⁻ᵀ x in such a span. The rest of x does not come into it."""
        count, joint, twist, begin = self._count, self._joint, self._twist, span.start // WIDTH
        right = partial(substitution.backward, self._right, count - span.stop // WIDTH, count - twist, count, x)
        if self._is_large(span):
            substitution.backward(self._left, joint, twist, twist, x)
            self._pair.run(partial(substitution.backward, self._left, begin, joint, twist, x), right)
        else:
            substitution.backward(self._left, begin, twist, twist, x)
            right()

    def solve(self, x: Floats) -> Floats:
        """Overwrite a right-hand side with the solution, and return it."""
        self.forward(x, self.whole)
        self.backward(x, self.whole)
        return x

    def _is_large(self, span: slice) -> bool:
        return self._pair.pays(round((span.stop - span.start) * self._width))
