"""CPU time by phase."""

import time
from collections import defaultdict


class Stopwatch:
    """`with stopwatch("assembly"):` adds the block's CPU time to `seconds["assembly"]`. Blocks do not nest."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)

    def __call__(self, phase: str) -> "Stopwatch":
        self._phase = phase
        return self

    def __enter__(self) -> None:
        self._start = time.process_time()

    def __exit__(self, *_: object) -> None:
        self.seconds[self._phase] += time.process_time() - self._start
