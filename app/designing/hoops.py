"""The lightest hoops in the bottom flange that confine the strands and tie the flange across."""

import math
from collections.abc import Iterator
from contextlib import suppress

from girderlab.codes.aashto.ends import CONFINEMENT_SPACING
from girderlab.designing.catalogue import Bar, Catalogue, least_pitch
from girderlab.designing.search import EndSteel, Impossible, Placed, is_hoop, is_replaceable, steel_of
from girderlab.model.reinforcement import stirrup_cover
from girderlab.stm.ends import detailing, release
from girderlab.stm.ends.end_region import DoesNotHold, End, Loading
from girderlab.stm.ends.uprights import NEAR, uprights_of


def design_hoops(end: End, loading: Loading, catalogue: Catalogue, code_only: bool = False) -> EndSteel:
    """Close hoops over the bearing, then the widest allowed. None where there is no flange with strands in it."""
    junction, lowest = end.girder.outline.junction, min((line.y_at(0.0) for line in end.strands), default=math.inf)
    if junction is None or end.girder.girder.voids or lowest >= junction:
        return EndSteel((), ())
    try:
        release.stressed_strands(end)
        end.require_whole(reach := max(detailing.confined_length(end), detailing.flange_tie_reach(end)))
    except DoesNotHold:
        return EndSteel((), ())
    removed = [
        line for line in end.stirrups if is_replaceable(line) and is_hoop(end, line) and line.path[0][0] <= reach
    ]
    kept = uprights_of(line for line in end.stirrups + end.bars if line not in removed)
    levels = min(stirrup_cover(end.girder), 0.7 * lowest), (lowest + junction) / 2
    for group in sorted(_options(end, catalogue, levels, reach), key=lambda each: len(each.places) * each.bar.area):
        trial = end.with_uprights(kept + steel_of((group,)))
        checks = [detailing.confinement(trial)]
        with suppress(DoesNotHold):
            checks += [] if code_only else detailing.flange_tie(trial, loading)(loading)
        if all(check.met for check in checks):
            return EndSteel((group,), tuple(removed))
    raise Impossible(
        f"no hoops tie the bottom flange across, even {catalogue.hoops[-1]} as close as they can be placed"
    )


def _options(end: End, catalogue: Catalogue, levels: tuple[float, float], reach: float) -> Iterator[Placed]:
    spacings = [gap for gap in catalogue.spacings if gap <= CONFINEMENT_SPACING + NEAR]
    tied = detailing.flange_tie_reach(end) - catalogue.first
    for size in catalogue.hoops:
        bar = Bar(size, 2, catalogue.fy, *levels)
        for close in reversed([gap for gap in spacings if gap >= least_pitch(end.girder, bar.diameter) - NEAR]):
            for count in range(1, int((tied + NEAR) / close) + 1) if close < spacings[-1] else [0]:
                rest = int((reach - NEAR - catalogue.first - count * close) / spacings[-1])
                runs = tuple(run for run in ((count, close), (rest, spacings[-1])) if run[0] > 0)
                yield Placed("flange hoops", bar, catalogue.first, runs)
