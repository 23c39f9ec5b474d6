"""The vector work of L-BFGS, in the coordinates z = Lᵀ u in which the factorised matrix is the identity.

A step is its z in a stretch of the girder, followed by the forces that the constraints give up over it. Those forces
say what z is everywhere else.
"""

from typing import NamedTuple

from girderlab.base.arrays import Floats, Ints
from girderlab.fem.kernels.compiling import kernel, part, routine


class Stretch(NamedTuple):
    """The unknowns from `start` to `stop`, those coupled to them, and the arrays of `Constraints`."""

    start: int
    stop: int
    wide_start: int
    wide_stop: int
    touched: Ints
    compact: Floats
    reduced: Floats
    coupling: Floats


class Memory(NamedTuple):
    """Earlier steps, the change of gradient over each, and one over their product. The next row is the step in hand."""

    steps: Floats
    changes: Floats
    scales: Floats
    shares: Floats  # scratch, one for each step


@part
def _dot(short: Floats, other: Floats) -> float:
    total = 0.0
    for i in range(len(short)):
        total += short[i] * other[i]
    return total


@part
def _add(out: Floats, scale: float, vector: Floats) -> None:
    for i in range(len(vector)):
        out[i] += scale * vector[i]


@part
def _set(out: Floats, scale: float, vector: Floats) -> None:
    for i in range(len(vector)):
        out[i] = scale * vector[i]


@part
def _clear(out: Floats) -> None:
    for i in range(len(out)):
        out[i] = 0.0


@routine
def _take(stretch: Stretch, z: Floats, taken: Floats) -> None:
    """The forces that the constraints take from z."""
    _clear(taken)
    for c in range(len(taken)):
        _add(taken, _dot(z, stretch.reduced[c, stretch.start : stretch.stop]), stretch.coupling[c])


@kernel
def aim(stretch: Stretch, memory: Memory, count: int, pull: Floats, move: Floats) -> float:
    """Set the next step from the gradient `pull` by the two-loop recursion, and `move` to its z. Returns the slope."""
    step = memory.steps[count]
    z, given_up = step[: len(pull)], step[len(pull) :]
    _set(z, -1.0, pull)
    for k in range(count - 1, -1, -1):
        memory.shares[k] = memory.scales[k] * _dot(z, memory.steps[k])
        _add(z, -memory.shares[k], memory.changes[k])
    _take(stretch, z, given_up)
    for c in range(len(given_up)):
        _add(z, -given_up[c], stretch.reduced[c, stretch.start : stretch.stop])
    for k in range(count):
        _add(step, memory.shares[k] - memory.scales[k] * _dot(memory.changes[k], z), memory.steps[k])

    _set(move[stretch.start : stretch.stop], 1.0, z)
    for begin, end in ((stretch.wide_start, stretch.start), (stretch.stop, stretch.wide_stop)):
        _clear(move[begin:end])
        for c in range(len(given_up)):
            _add(move[begin:end], -given_up[c], stretch.reduced[c, begin:end])
    return _dot(pull, z)


@kernel
def go(u: Floats, length: float, move: Floats, force: Floats) -> None:
    """Move u on, and clear the forces."""
    _add(u, length, move)
    _clear(force)


@kernel
def slope(stretch: Stretch, multipliers: Floats, force: Floats, external: Floats, move: Floats, left: Floats) -> float:
    """Set the unbalanced forces `left` in the stretch, and return their work along the displacements `move`."""
    span = slice(stretch.start, stretch.stop)
    _set(left[span], 1.0, force[span])
    _add(left[span], -1.0, external[span])
    for k, i in enumerate(stretch.touched):
        if stretch.start <= i < stretch.stop:
            left[i] -= _dot(multipliers, stretch.compact[:, k])
    return _dot(left[span], move[span])


@kernel
def weigh(stretch: Stretch, pull: Floats, left: Floats, taken: Floats) -> float:
    """Set the forces that the constraints can take from `left`, whose z is `pull`.

    Returns the sum of the squares that remain in the stretch, plus the change to that sum elsewhere.
    """
    _take(stretch, pull, taken)
    squares = _dot(left[stretch.start : stretch.stop], left[stretch.start : stretch.stop])
    for k, i in enumerate(stretch.touched):
        share = _dot(taken, stretch.compact[:, k])
        squares += share * (share - 2.0 * left[i])
    return squares


@kernel
def learn(memory: Memory, count: int, length: float, before: Floats, after: Floats, total: Floats) -> float:
    """Add the step in hand, at this length, to the `total`. Returns its product with the change of gradient."""
    step, change = memory.steps[count], memory.changes[count]
    for i in range(len(step)):
        step[i] *= length
        total[i] += step[i]
    for i in range(len(change)):
        change[i] = after[i] - before[i]
    return _dot(change, step)
