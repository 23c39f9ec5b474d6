"""What the sectional checks ask of an end's stirrups. Each is tried with every stirrup at every spacing."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.designing.catalogue import Bar
from girderlab.sectional.checking import Trial
from girderlab.sectional.rules import SIDE_COVER
from girderlab.sectional.section.stirrups import Stirrups
from girderlab.stm.along import Span, within
from girderlab.stm.ends.end_region import End, Loading


@dataclass(frozen=True, eq=False)
class Brief:
    """One end in one situation, with the load before factors that it is designed for."""

    end: End
    load: float
    span: Span
    code_only: bool = False

    @property
    def loading(self) -> Loading:
        return self.end.factored(self.load)

    @cached_property
    def s(self) -> Floats:
        return self.end.sign * (self.span.x - self.end.origin)

    @cached_property
    def _trials(self) -> list[Trial]:
        code = self.end.rules.name
        return [k for k in self.span.trials if k.rule.id != "flexure" and (code in k.rule.codes or not self.code_only)]

    def _failing(self, bar: Bar | None = None, spacing: float = 0.0) -> Bools:
        """For each rule, the sections that break it: with the file's stirrups, or with one at one spacing."""
        look, deep = self.span.look, self.span.deep_stretch(self.end)
        if bar:
            ones = np.ones((len(self.s), 1))
            columns = (ones * each for each in (bar.area / spacing, bar.fy, 0.0, 0.0))
            stirrups = Stirrups(*columns, *(ones[:, 0] * each for each in (spacing, bar.low, bar.legs)))
            look = replace(look, survey=replace(look.survey, site=replace(look.site, stirrups=stirrups)))
        slender = ~within([deep] if deep else [], self.span.x)
        return np.array(
            [
                Trial(look, k.rule).failing(self.load) & self.span.plane & (slender | k.rule.detailing)
                for k in self._trials
            ]
        )

    def legs(self) -> int:
        """How many a stirrup needs to be close enough across the web."""
        checks = (k.worst(self.load) for k in self._trials if k.rule.id.startswith("legs-"))
        found = [check for check in checks if check]
        return max((math.ceil((self._web(k.x) - 2 * SIDE_COVER) / k.capacity - 1e-9) + 1 for k in found), default=1)

    def _web(self, x: float) -> float:
        return float(self.span.look.site.section.shape.bw[np.abs(self.span.x - x).argmin()])

    def lacking(self, fullest: Bar, closest: float, limit: float) -> float:
        """How far from the end, up to `limit`, the file's stirrups break a rule that others would meet."""
        mendable = (self._failing() & ~self._failing(fullest, closest)).any(axis=0)
        return float(self.s[mendable & (self.s <= limit)].max(initial=0.0))

    def widest(self, bar: Bar, fullest: Bar, spacings: Floats, stations: Floats) -> Floats:
        """The widest gap that may lie between each station and the next. What no stirrups can mend is passed over."""
        hopeless, allowed = self._failing(fullest, spacings[0]), np.zeros(len(self.s))
        for spacing in spacings.tolist():
            allowed[~(self._failing(bar, spacing) & ~hopeless).any(axis=0)] = spacing
        allowed[allowed == spacings[-1]] = np.inf
        beyond = (self.s >= stations[:, None]) & (self.s <= stations[-1] + self.end.girder.depth / 2)
        return np.where(beyond, allowed, np.inf).min(axis=1)
