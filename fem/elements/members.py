"""Picking the elements, steel segments and bond stations in a stretch of the girder."""

from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Ints


class Selection(NamedTuple):
    elements: Ints
    segments: Ints
    stations: Ints


class Members:
    """Is given, for each kind of member in the order of `Selection`, a row of unknowns for each member."""

    def __init__(self, *unknowns: Ints) -> None:
        self._ends = [(rows.min(axis=1), rows.max(axis=1)) for rows in unknowns]
        self.all = Selection(*(np.arange(len(rows), dtype=np.uint32) for rows in unknowns))

    def within(self, span: slice) -> Selection:
        """Those with no unknown outside the span."""
        return self._pick([(low >= span.start) & (high < span.stop) for low, high in self._ends])

    def touching(self, span: slice) -> Selection:
        """Those that may have an unknown in the span."""
        return self._pick([(high >= span.start) & (low < span.stop) for low, high in self._ends])

    def _pick(self, masks: list[np.ndarray]) -> Selection:
        return Selection(*(every[mask] for every, mask in zip(self.all, masks, strict=True)))
