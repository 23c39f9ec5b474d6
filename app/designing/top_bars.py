"""The lightest bars along the top that let the bare girder take its tension at release and while it is lifted."""

from itertools import product
from typing import NamedTuple

import numpy as np

from girderlab.base.quantities import bar_size
from girderlab.designing.catalogue import Catalogue, least_pitch
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import stirrup_cover
from girderlab.model.steel import Bars
from girderlab.sectional.handling import stress_limits
from girderlab.sectional.rules import SIDE_COVER
from girderlab.sectional.section.actions import Resting

MOST_BARS = 12


class TopBars(NamedTuple):
    """Straight bars over the whole length."""

    size: str
    number: int
    fy: float
    y: float

    @property
    def area(self) -> float:
        return self.number * bar_size(self.size)[1]


def design_top_bars(girder: Girder, code: str, resting: tuple[Resting, ...], catalogue: Catalogue) -> TopBars | None:
    """None if the girder needs none, or if none would do."""

    def holds(*added: TopBars) -> bool:
        tables = (Bars.model_construct(bar=k.size, count=k.number, fy=k.fy, y=k.y) for k in added)
        trial = girder.model_copy(update={"bars": (*girder.bars, *tables)})
        limits = (limit for limit in stress_limits(trial, code, resting) if limit.id.endswith("tension"))
        return all(check.met for limit in limits if (check := limit.worst(np.ones(len(limit.x), bool))))

    if holds():
        return None
    y = girder.outline.height - stirrup_cover(girder)
    room = float(girder.outline.width(y)) - 2 * SIDE_COVER
    sizes = dict.fromkeys(catalogue.hoops + catalogue.end_bars)
    options = [TopBars(size, number, catalogue.fy, y) for size, number in product(sizes, range(2, MOST_BARS + 1))]
    options = sorted(
        (k for k in options if k.number * least_pitch(girder, bar_size(k.size)[0]) <= room), key=lambda k: k.area
    )
    return next(filter(holds, options)) if options and holds(options[-1]) else None
