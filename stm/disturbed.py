"""Daps and openings in the whole verdict, each by a truss that is found for it."""

from dataclasses import replace

from girderlab.sectional.section.actions import Situation
from girderlab.stm.checks import Check, NotChecked, worst
from girderlab.stm.ends.end_region import DoesNotHold, End, Loading
from girderlab.stm.ends.end_report import Region
from girderlab.stm.ends.review import Review
from girderlab.stm.finding.ground_nodes import NoTruss
from girderlab.stm.finding.region_grid import Disturbance, disturbances
from girderlab.stm.finding.region_truss import Model, best_models

KINDS = {"tie": "found-tie", "strut": "found-strut"}


def check_regions(reviews: list[Review], situation: Situation) -> tuple[Region, ...]:
    """Give the review of the nearest end each region's checks, or the reason that it has none."""
    left, regions = reviews[0].end, []
    for hole in disturbances(situation.girder):
        review = min(reviews, key=lambda each: round(abs(each.end.s((hole.start + hole.stop) / 2)), 3))
        region = Region(
            hole.name, (hole.start - left.girder.depth / 2, hole.stop + left.girder.depth / 2), situation.title
        )
        # The finished girder under its dead load alone is a part of the last stage's checks.
        if situation.building or not situation.dead_only:
            try:
                region = _checked(review, left, hole, region)
            except (NoTruss, DoesNotHold) as reason:
                title, why = f"The {hole.name}", f"no truss was found: {reason}"
                review.not_checked.append(NotChecked("found-truss", title, why, review.end.name, applies=True))
        regions.append(region)
    return tuple(regions)


def _checked(review: Review, left: End, hole: Disturbance, region: Region) -> Region:
    model = best_models(left, hole).simple
    rated = review.rate(lambda loading: _checks(model, loading), rough=True)
    capacity = min((check.load_at_capacity for check in rated if check.load_at_capacity is not None), default=None)
    found = model.under(review.loading() or left.factored(capacity or 0.0))
    return replace(region, stretch=model.stretch, truss=found.solution if found else None, capacity=capacity)


def _checks(model: Model, loading: Loading) -> list[Check]:
    """The worst tie, strut and node."""
    groups: dict[str, list[Check]] = {}
    for check in model.checks(loading):
        groups.setdefault(KINDS.get(check.id, "found-node"), []).append(check)
    name = model.hole.name
    return [
        replace(k := worst(group), id=kind, title=f"{k.title}, of the truss at the {name}", at=name)
        for kind, group in groups.items()
    ]
