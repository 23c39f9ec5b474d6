"""The lightest stirrups and end bars for one end.

Every layout of the catalogue is tried, with every stirrup and every set of end bars. All the checks but sliding are
linear in the number of bars within some stretch, so they are applied to all layouts at once. Sliding gets an upper
bound in the same way, and the layouts that are left go through the check itself, the lightest first.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.aashto import ends as aashto_ends
from girderlab.codes.aashto.ends import FRICTION_YIELD
from girderlab.designing import needs as asking
from girderlab.designing.catalogue import Bar, Catalogue, least_pitch, legs_that_fit
from girderlab.designing.layouts import Layouts, all_layouts
from girderlab.designing.needs import Need, Way
from girderlab.designing.span_needs import Brief
from girderlab.model.reinforcement import SteelLine, stirrup_cover
from girderlab.stm.ends.deck_joint import DeckJoint
from girderlab.stm.ends.end_region import DoesNotHold, End
from girderlab.stm.ends.sliding import Junction, Region
from girderlab.stm.ends.uprights import NEAR, Uprights, uprights_of

MOST_TRIALS = 10_000  # of the sliding check itself, which takes a fraction of a millisecond
SLIDING = "Sliding of the web on the bottom flange"


class Impossible(Exception):
    """No steel of the catalogue will do. The message says why."""


class Placed(NamedTuple):
    """Like bars: the first at `first` from the end face, then runs of (how many gaps, their spacing)."""

    role: str
    bar: Bar
    first: float
    runs: tuple[tuple[int, float], ...]

    @property
    def places(self) -> Floats:
        return np.cumsum([self.first, *(gap for count, gap in self.runs for _ in range(count))])


class Choice(NamedTuple):
    """A stirrup, with end bars bundled to the first `sets` of them."""

    stirrup: Bar
    end_bar: Bar
    sets: int


@dataclass(frozen=True)
class EndSteel:
    """The new steel of one end, and the stirrups that it replaces."""

    placed: tuple[Placed, ...]
    removed: tuple[SteelLine, ...]
    stop: float = 0.0  # where the zone ends
    complete: bool = True  # false if the search ran out of trials, so that something lighter may exist


def is_replaceable(line: SteelLine) -> bool:
    """Ordinary upright stirrups. Inclined, stressed and later ones stay."""
    return line.path[0][0] == line.path[1][0] and not line.part and not line.initial_stress


def is_hoop(end: End, line: SteelLine) -> bool:
    return max(y for _, y in line.path) <= (end.girder.outline.junction or 0.0) + NEAR


def bars_that_fit(end: End, catalogue: Catalogue) -> tuple[list[Bar], list[Bar]]:
    """The stirrups, which reach into the deck, and the end bars, which do not.

    Where there is no flange to take hoops, the stirrups must be thick enough to confine the strands.
    """
    girder, cover = end.girder, stirrup_cover(end.girder)
    stirrups, end_bars = (
        [
            Bar(size, legs, catalogue.fy, cover, top - cover)
            for size in sizes
            if (legs := legs_that_fit(girder, size, wanted))
        ]
        for sizes, top, wanted in (
            (catalogue.stirrups, girder.depth, catalogue.legs),
            (catalogue.end_bars, girder.outline.height, 2),
        )
    )
    if end.strands and girder.outline.junction is None and not girder.girder.voids:
        stirrups = [bar for bar in stirrups if bar.diameter >= 0.99 * aashto_ends.CONFINEMENT_DIAMETER]
    if not stirrups:
        raise Impossible("the web is too thin to cover the smallest stirrup")
    return stirrups, end_bars


def fullest(end: End, catalogue: Catalogue) -> End:
    """The end with more stirrups than any design would have."""
    return asking.filled(end, max(bars_that_fit(end, catalogue)[0], key=lambda bar: bar.area), catalogue.spacings[0])


def design_web(briefs: list[Brief], catalogue: Catalogue, joint: str, limit: float) -> EndSteel:
    """Search the zone that the checks cover or find lacking; if sliding needs more, go as far as it does."""
    search = Search(briefs, catalogue, joint, limit)
    try:
        return search.lightest()
    except Impossible:
        reach = max((float(junction.points[-1]) for junction, _ in search.junctions), default=0.0)
        if reach <= search.stop:
            raise
        return Search(briefs, catalogue, joint, limit, reach).lightest()


class Search:
    """The zone runs to the first of the file's stirrups beyond all that the checks cover, but not past `limit`.

    `briefs` are the situations of one end, all of which the steel must meet.
    """

    def __init__(
        self, briefs: list[Brief], catalogue: Catalogue, joint: str, limit: float, least_reach: float = 0.0
    ) -> None:
        end, code_only, spacings = briefs[0].end, briefs[0].code_only, np.array(catalogue.spacings)
        self.end, self.catalogue = end, catalogue
        self.stirrups, self.end_bars = bars_that_fit(end, catalogue)
        largest = max(self.stirrups, key=lambda bar: bar.area)
        trussed = [brief for brief in briefs if not code_only or brief.span.needs_truss(brief.end, brief.load)]
        models = {brief: asking.hopeful_models(fullest(brief.end, catalogue), brief.loading) for brief in trussed}
        reaches = [need.stop for need in asking.release_needs(end, code_only)]
        reaches += [model.reach for each in models.values() for model in each]
        reaches += [brief.lacking(largest, spacings[0], limit) for brief in briefs]
        reaches += [
            limit
            for brief in briefs
            if end.girder.deck and not all(k.met for k in DeckJoint(brief.end, joint)(brief.loading))
        ]
        reach = max(least_reach, 1.5 * end.girder.outline.height, *reaches)
        self.stop = self._zone_end(min(reach, limit), limit)
        self.ends_at_stirrup = any(abs(line.path[0][0] - self.stop) <= NEAR for line in self._own_stirrups())
        self.removed = [line for line in self._own_stirrups() if line.path[0][0] < self.stop - NEAR]
        gone = set(self.removed)
        self.kept = uprights_of([*end.bars, *(line for line in end.stirrups if line not in gone)])
        self.needs = asking.release_needs(end.with_uprights(self.kept), code_only)
        ways = [
            [asking.way_of(k, self.kept, self.stirrups, catalogue, brief.loading) for k in each]
            for brief, each in models.items()
        ]
        first, *others = [each for each in ways if each] or [[Way(())]]
        fy = asking.counted_fy(end, largest)
        self.ways = [[asking.keeping_strength(way, end, self.removed, self.stop, fy) for way in first], *others]
        self.gaps = {}
        for bar in self.stirrups:
            stations, _ = (
                limits := [asking.widest_gaps(k.end, bar, k.loading, joint, self.stop, spacings) for k in briefs]
            )[0]
            by_sections = [brief.widest(bar, largest, spacings, stations) for brief in briefs]
            self.gaps[bar] = stations, np.min([*(widest for _, widest in limits), *by_sections], axis=0)
        self.layouts = all_layouts(catalogue, self.stop - catalogue.spacings[0])
        self.junctions, self.trials = list[tuple[Junction, list[float]]](), 0
        for brief in [] if code_only else briefs:
            with suppress(DoesNotHold):
                junction = Junction(brief.end)
                self.junctions.append((junction, [k / end.rules.phi("shear") for k in junction.demands(brief.loading)]))
        self._bounds = [bound for each in self.junctions for bound in self._sliding_bounds(*each)]
        self._obstacles: list[str] = []

    def _own_stirrups(self) -> list[SteelLine]:
        return [line for line in self.end.stirrups if is_replaceable(line) and not is_hoop(self.end, line)]

    def _zone_end(self, reach: float, limit: float) -> float:
        beyond = [s for line in self._own_stirrups() if reach - NEAR <= (s := line.path[0][0]) <= limit + NEAR]
        near = [s for s in beyond if s <= reach + self.catalogue.spacings[-1]]
        at_limit = limit <= reach + self.catalogue.spacings[-1]
        return min(near, default=limit if at_limit else reach + self.catalogue.spacings[0])

    def choices(self, stirrup: Bar) -> Iterator[Choice]:
        yield Choice(stirrup, stirrup, 0)
        for count in range(1, self.catalogue.most_end_bars + 1):
            yield from (Choice(stirrup, bar, count) for bar in self.end_bars)

    def lightest(self) -> EndSteel:
        best: tuple[Choice, Layouts] | None = None
        least = math.inf
        for stirrup in self.stirrups:
            spaced = self._sift(self.layouts, self.well_spaced(self.layouts, stirrup), "The limits on spacing")
            tied = self._sift(spaced, self._tied(spaced, stirrup), "Stirrup tie")
            for choice in self.choices(stirrup):
                extra = choice.sets * choice.end_bar.volume
                lighter = tied[: int(np.searchsorted(tied.bars * stirrup.volume + extra, least * (1 - 1e-9)))]
                if found := self._first_that_holds(lighter, choice):
                    best, least = (choice, found), float(found.bars[0]) * stirrup.volume + extra
        if best is None:
            raise Impossible(self._reason())
        return EndSteel(placed(*best), tuple(self.removed), self.stop, self.trials < MOST_TRIALS)

    def _sift(self, layouts: Layouts, passes: Bools, title: str) -> Layouts:
        """Keep those that pass, and remember what removed the last of them."""
        if len(layouts) and not passes.any():
            self._obstacles.append(title)
        return layouts[passes]

    def _reason(self) -> str:
        """The obstacle that stopped the layouts that got furthest."""
        order = ["The limits on spacing", "Stirrup tie", *(need.title for need in self.needs), SLIDING]
        title = max((each for each in self._obstacles if each in order), key=order.index, default=order[0])
        largest = f"{self.stirrups[-1].size} stirrups" + (
            f" and {self.end_bars[-1].size} end bars" * bool(self.end_bars)
        )
        if title == order[0]:
            title = "The limits on spacing, which include the strength in shear and sliding under any deck"
        return f"no layout meets “{title}”, even with {largest} as close as they can be placed"

    def well_spaced(self, layouts: Layouts, stirrup: Bar) -> Bools:
        """Whether no gap is too narrow or too wide. A zone that does not end at a stirrup has half its last gap."""
        stations, widest = self.gaps[stirrup]
        starts = np.column_stack([layouts.starts, layouts.ends[:, -1]])
        gaps = np.column_stack(
            [
                layouts.spacings * (layouts.gaps > 0),
                (self.stop - layouts.ends[:, -1]) * (1 if self.ends_at_stirrup else 2),
            ]
        )
        narrow = layouts.spacings[:, 0] < least_pitch(self.end.girder, stirrup.diameter) - NEAR
        return np.asarray((gaps <= widest[np.searchsorted(stations, starts, "right") - 1] + NEAR).all(axis=1) & ~narrow)

    def has_room(self, layouts: Layouts, choice: Choice) -> Bools:
        """Whether the end bars can be bundled with the stirrups."""
        pitch = least_pitch(self.end.girder, choice.stirrup.diameter, choice.end_bar.diameter) if choice.sets else 0.0
        return np.asarray((layouts.spacings[:, 0] >= pitch - NEAR) & (layouts.bars >= choice.sets))

    def _tied(self, layouts: Layouts, stirrup: Bar) -> Bools:
        """Whether each layout makes the stirrup ties of at least one model, in every situation."""

        def makes(way: Way) -> Bools:
            in_model = (layouts.starts < way.reach) * layouts.spacings * (layouts.gaps > 0)
            passes = in_model.max(axis=1, initial=0.0) <= (way.widest[stirrup.size] if way.widest else np.inf) + NEAR
            for need in way.needs:
                passes &= _meets(layouts, Choice(stirrup, stirrup, 0), need)
            return np.asarray(passes)

        return np.asarray(np.all([np.any(list(map(makes, ways)), axis=0) for ways in self.ways], axis=0))

    def _first_that_holds(self, layouts: Layouts, choice: Choice) -> Layouts | None:
        layouts = layouts[self.has_room(layouts, choice)]
        for need in sorted(self.needs, key=lambda need: need.stop):
            layouts = self._sift(layouts, _meets(layouts, choice, need), need.title)
        for demand, regions in self._bounds:
            layouts = self._sift(layouts, _most_friction(layouts, choice, regions) >= demand, SLIDING)
        for row in range(min(len(layouts), MOST_TRIALS - self.trials)):
            self.trials += 1
            if self.resists_sliding(self.kept + steel_of(placed(choice, layouts[row : row + 1]))):
                return layouts[row : row + 1]
            self._obstacles.append(SLIDING)
        return None

    def resists_sliding(self, uprights: Uprights) -> bool:
        return all(
            demand <= sum(region.capacity for region in junction.regions(steel, point))
            for junction, demands in self.junctions
            for steel in [uprights.spanning(*junction.levels)]
            for point, demand in zip(junction.points[::-1].tolist(), demands[::-1], strict=True)
        )

    def _sliding_bounds(self, junction: Junction, demands: list[float]) -> Iterator[tuple[float, list[Region]]]:
        """For each point, its demand, and the regions that any layout has, with the steel that stays.

        A layout can only divide these further, and dividing a region never adds to its capacity.
        """
        steel = self.kept.spanning(*junction.levels)
        for point, demand in zip(junction.points[::-1].tolist(), demands[::-1], strict=True):
            beyond = [region.end for region in junction.regions(steel, point) if region.end > self.stop + 1.0]
            bounds = sorted({*junction.fixed_bounds(point), *beyond})
            regions = [
                junction.region(a, b, steel.within(a, b).yield_force(FRICTION_YIELD)) for a, b in pairwise(bounds)
            ]
            yield (
                demand,
                [region if region.end <= junction.transfer else region._replace(Pps=0.0) for region in regions],
            )


def _areas(layouts: Layouts, choice: Choice, start: float, stop: float, end_bars: bool = True) -> Floats:
    """The new steel after `start` and up to `stop`."""
    before, upto = layouts.up_to(start) if start > 0 else np.zeros(len(layouts)), layouts.up_to(stop)
    bundled = np.minimum(upto, choice.sets) - np.minimum(before, choice.sets)
    return (upto - before) * choice.stirrup.area + bundled * choice.end_bar.area * end_bars


def _meets(layouts: Layouts, choice: Choice, need: Need) -> Bools:
    stress = need.stress / (choice.stirrup.legs if need.one_leg else 1)
    return np.asarray(_areas(layouts, choice, need.start, need.stop, need.end_bars) * stress >= need.force - 1e-6)


def _most_friction(layouts: Layouts, choice: Choice, regions: list[Region]) -> Floats:
    total = np.zeros(len(layouts))
    for region in regions:
        surface = region.surface
        added = _areas(layouts, choice, region.start, region.end) * min(choice.stirrup.fy, FRICTION_YIELD)
        clamping = np.maximum(region.Avf_fy + added - aashto_ends.splitting_force(Pi=region.Pps), 0.0)
        limit = aashto_ends.friction_limit(surface=surface, Acv=region.Acv, fc=region.fc)
        total += np.minimum(surface.c * region.Acv + surface.mu * clamping, limit)
    return total * (1 + 1e-9)


def placed(choice: Choice, layout: Layouts) -> tuple[Placed, ...]:
    """The stirrups of the first layout, and the end bars that go with them."""
    stirrups = Placed("stirrups", choice.stirrup, layout.first, layout.runs(0))
    runs, left = [], choice.sets - 1
    for count, gap in stirrups.runs:
        if left > 0:
            runs.append((min(count, left), gap))
        left -= count
    return (stirrups, Placed("end bars", choice.end_bar, layout.first, tuple(runs)))[: 1 + bool(choice.sets)]


def steel_of(groups: tuple[Placed, ...]) -> Uprights:
    return Uprights(np.vstack([group.bar.at(group.places).rows for group in groups]))
