"""Calling each kernel of the linear algebra once, so that it is compiled. Run as a program, it fills the cache."""

import numpy as np

from girderlab.fem.algebra.envelope import EnvelopeMatrix
from girderlab.fem.algebra.factor import Factor
from girderlab.fem.kernels import patches, quasi_newton
from girderlab.fem.kernels.transfers import WIDTH


def rehearse() -> None:
    """On one tile of unknowns, with arrays of the types that the solver passes."""
    every, x, rows = np.arange(WIDTH), np.zeros(WIDTH), np.zeros((WIDTH, WIDTH))
    matrix = EnvelopeMatrix(every)
    matrix.values[matrix.index(every, every)] = 1.0
    factor = Factor(matrix)
    factor.renew(factor.whole)
    factor.solve(x)

    stretch = quasi_newton.Stretch(0, WIDTH, 0, WIDTH, every, rows, rows, rows)
    memory = quasi_newton.Memory(np.zeros((2, 2 * WIDTH)), rows, x, x)
    quasi_newton.aim(stretch, memory, 0, x, x)
    quasi_newton.go(x, 1.0, x, x)
    quasi_newton.slope(stretch, x, x, x, x, x)
    quasi_newton.weigh(stretch, x, x, x)
    quasi_newton.learn(memory, 0, 1.0, x, x, np.zeros(2 * WIDTH))


def rehearse_patches() -> None:
    """These are left to the first process, so that both finish at about the same time."""
    every = np.arange(WIDTH)
    matrix = EnvelopeMatrix(every)
    members, unknowns, marked = every.astype(np.uint32), np.zeros((WIDTH, WIDTH), np.uint32), every < 0
    patches.mark(members, unknowns, marked)
    patches.touching(members, unknowns, marked, members)
    patches.extract(every, every, matrix.tiles, matrix.tiles)


if __name__ == "__main__":
    rehearse()
