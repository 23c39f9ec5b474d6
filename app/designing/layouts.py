"""Every way to space stirrups along an end zone in up to three runs, each wider than the last."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from girderlab.base.arrays import Bools, Floats, Ints
from girderlab.designing.catalogue import Catalogue
from girderlab.stm.ends.uprights import NEAR

RUNS = 3


@dataclass(frozen=True, eq=False)
class Layouts:
    """One layout in each row, those with the fewest bars first, and among them those with the fewest runs."""

    first: float
    spacings: Floats  # (k, 3)
    gaps: Ints  # (k, 3): how many of each spacing; zero for a run that is not used

    def __getitem__(self, chosen: Bools | Ints | slice) -> "Layouts":
        return Layouts(self.first, self.spacings[chosen], self.gaps[chosen])

    def __len__(self) -> int:
        return len(self.gaps)

    @cached_property
    def bars(self) -> Ints:
        return np.asarray(self.gaps.sum(axis=1) + 1)

    @cached_property
    def ends(self) -> Floats:
        """(k, 3): the last bar of each run."""
        return self.first + np.cumsum(self.spacings * self.gaps, axis=1)

    @cached_property
    def starts(self) -> Floats:
        return self.ends - self.spacings * self.gaps

    def up_to(self, s: float) -> Floats:
        """How many bars each layout has up to and including a section."""
        passed = np.clip(np.floor((s + NEAR - self.starts) / self.spacings), 0, self.gaps)
        return np.asarray(passed.sum(axis=1) + (s + NEAR >= self.first))

    def runs(self, row: int) -> tuple[tuple[int, float], ...]:
        """(how many gaps, their spacing), after the first bar."""
        return tuple((int(n), float(s)) for n, s in zip(self.gaps[row], self.spacings[row], strict=True) if n)

    def places(self, row: int) -> Floats:
        return self.first + np.cumsum([0.0, *np.repeat(self.spacings[row], self.gaps[row])])


def all_layouts(catalogue: Catalogue, last: float) -> Layouts:
    """In each layout, the widest run goes on for as long as its bars lie at or before `last`."""
    spacings, gaps = [], []
    for count in range(1, RUNS + 1):
        chosen = (
            np.indices(catalogue.most_gaps[: count - 1] or (1,)).reshape(max(count - 1, 1), -1).T[:, : count - 1] + 1
        )
        for widths in combinations(catalogue.spacings, count):
            rest = np.floor((last + NEAR - catalogue.first - chosen @ widths[:-1]) / widths[-1]).astype(int)
            fits = rest >= 1
            gaps.append(np.column_stack([chosen[fits], rest[fits], np.zeros((fits.sum(), RUNS - count), int)]))
            spacings.append(np.tile([*widths, *widths[-1:] * (RUNS - count)], (fits.sum(), 1)))
    found = Layouts(catalogue.first, np.vstack(spacings).astype(float), np.vstack(gaps))
    return found[np.argsort(found.bars, kind="stable")]
