"""Root finding at many sections at once. SciPy's takes longer to import than a whole girder takes here."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from girderlab.base.arrays import Bools, Floats, Ints

T = TypeVar("T")

TRIALS = 16  # loads tried at each section in one pass


def bisect(beyond: Callable[[Floats], Bools], low: Floats, high: Floats, halvings: int = 30) -> Floats:
    """For each entry, where `beyond` turns true between `low` and `high`; the nearer bound if it never turns."""
    for _ in range(halvings):
        middle = (low + high) / 2
        passed = beyond(middle)
        low, high = np.where(passed, low, middle), np.where(passed, middle, high)
    return (low + high) / 2


def first_load(exceeded: Callable[[Floats], Bools], scale: float, sections: int) -> Floats:
    """The least load at which each section is `exceeded`, to 1 part in 10⁵; zero or infinite if it always or never is.

    Loads are tried in rising order, as a strength that jumps with the load can be exceeded more than once.
    """
    loads = np.repeat(scale * np.geomspace(1e-6, 1e3, 3 * TRIALS)[:, None], sections, axis=1)
    passed, columns = exceeded(loads), np.arange(sections)
    always, never = passed[0], ~passed.any(axis=0)
    for _ in range(4):
        first = np.maximum(passed.argmax(axis=0), 1)
        loads = np.linspace(loads[first - 1, columns], loads[first, columns], TRIALS + 1)
        passed = exceeded(loads)
    return np.select([always, never], [0.0, np.inf], loads[passed.argmax(axis=0), columns])


def pick(record: T, index: int | Ints) -> T:
    """A dataclass whose arrays have one row for each section, cut down to some sections."""

    rows = np.atleast_1d(index)

    def cut(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return value[rows]
        names = getattr(value, "__dataclass_fields__", None)
        return type(value)(*(cut(getattr(value, name)) for name in names)) if names else value

    picked: T = cut(record)
    return picked
