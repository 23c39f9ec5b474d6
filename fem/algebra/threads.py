"""A second thread for large meshes. Work is split into parts that share no output, so the results do not change."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numba

Value = TypeVar("Value")


def second_thread_allowed() -> bool:
    """Whether there is a second core, and no setting asks for one thread."""
    settings = (os.environ.get(name, "").strip() for name in ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS"))
    return numba.config.NUMBA_DEFAULT_NUM_THREADS > 1 and "1" not in settings


class Pair:
    """Runs two kernels at once. Its thread starts when first needed, and ends when the pair is dropped."""

    def __init__(self, least: int) -> None:
        self._least = least if second_thread_allowed() else None
        self._helper = ThreadPoolExecutor(1)

    def pays(self, size: int) -> bool:
        """Whether work of this size gains more than it costs to wake the thread."""
        return self._least is not None and size >= self._least

    def run(self, one: Callable[[], Value], other: Callable[[], Value]) -> tuple[Value, Value]:
        future = self._helper.submit(other)
        try:
            first = one()
        finally:
            second = future.result()
        return first, second
