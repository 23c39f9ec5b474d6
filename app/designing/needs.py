"""What the checks of one end ask of its stirrups. Every demand here is taken from the check itself."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.codes.aashto import shear as aashto_shear
from girderlab.codes.aashto.ends import CONFINEMENT_SPACING, FRICTION_YIELD, SPLITTING_STRESS
from girderlab.designing.catalogue import Bar, Catalogue
from girderlab.model.reinforcement import SteelLine
from girderlab.sectional.section.bond import STIRRUP_FY
from girderlab.stm.ends import detailing, release
from girderlab.stm.ends.deck_joint import DeckJoint
from girderlab.stm.ends.end_models import end_models, usage_at
from girderlab.stm.ends.end_region import DoesNotHold, End, Loading
from girderlab.stm.ends.end_truss import EndTruss
from girderlab.stm.ends.sliding import shear_span
from girderlab.stm.ends.tie_steel import shear_depth
from girderlab.stm.ends.uprights import NEAR, Uprights

STATIONS = 30


class Need(NamedTuple):
    """New bars after `start` and up to `stop` must give `force` at `stress`. `end_bars` says if those count."""

    title: str
    start: float
    stop: float
    force: float
    stress: float
    end_bars: bool
    one_leg: bool = False  # only one bar of each stirrup counts


@dataclass(frozen=True)
class Way:
    """One strut-and-tie model to design for, or none. Its struts may need stirrups no wider apart than `widest`."""

    needs: tuple[Need, ...]
    reach: float = 0.0
    widest: dict[str, float] | None = None  # by the size of the stirrup


def release_needs(end: End, code_only: bool = False) -> list[Need]:
    """`end` has only the steel that stays."""
    needs, end = [], end.released
    for _, make in release.CHECKS.values():
        with suppress(DoesNotHold):
            check = make(end)
            assert check.zone and check.demand is not None
            if check.basis == "code" or not code_only:
                short, slab = check.demand - check.capacity, release.is_slab(end)
                needs.append(Need(check.title, *check.zone, short, SPLITTING_STRESS, not slab, slab))
    return needs


def counted_fy(end: End, bar: Bar) -> float:
    return bar.fy if end.rules.nominal else min(bar.fy, STIRRUP_FY[end.rules.name])


def filled(end: End, bar: Bar, spacing: float) -> End:
    """The end with one stirrup at one spacing throughout."""
    return end.with_uprights(bar._replace(fy=counted_fy(end, bar)).at(np.arange(0.0, end.length, spacing)))


def hopeful_models(end: End, loading: Loading) -> list[EndTruss]:
    """The models that need nothing but stirrups, one for each set of ties; failing that, the nearest miss.

    `end` has all the stirrups that can be built.
    """
    try:
        models = end_models(end)
    except DoesNotHold:
        return []
    rated = sorted(((usage_at(model, loading, stirrups=False), model) for model in models), key=lambda pair: pair[0])
    distinct: dict[tuple[tuple[float, float], ...], EndTruss] = {}
    for usage, model in rated:
        if usage <= 1 or not distinct:
            distinct.setdefault(tuple(model.bands.values()), model)
    return list(distinct.values())


def way_of(model: EndTruss, kept: Uprights, stirrups: list[Bar], catalogue: Catalogue, loading: Loading) -> Way:
    """The stirrup ties of a model, and the spacing that its struts need for the strength that they were given."""
    forces, phi = model.solve(loading).forces, model.end.rules.phi("bars")
    (low, high), bar = model.stirrup_levels, stirrups[0]
    stress = phi * counted_fy(model.end, bar) if bar.low <= low + NEAR and bar.high >= high - NEAR else 0.0
    steel = kept.spanning(low, high)
    needs = tuple(
        Need("Stirrup tie", *band, forces[name] - phi * steel.within(*band).yield_force(), stress, False)
        for name, band in model.bands.items()
    )
    allowed = max(usage_at(model, loading, stirrups=False), 1.0) + 1e-9

    def widest(bar: Bar) -> float:
        trials = ((gap, replace(model, end=filled(model.end, bar, gap))) for gap in reversed(catalogue.spacings))
        return next((gap for gap, trial in trials if usage_at(trial, loading, stirrups=False) <= allowed), 0.0)

    return Way(needs, model.reach, {bar.size: widest(bar) for bar in stirrups})


def keeping_strength(way: Way, end: End, removed: list[SteelLine], stop: float, fy: float) -> Way:
    """Beyond its model, each depth of the zone keeps the stirrup strength that it had, which may be for other loads."""
    tall = [line for line in removed if max(y for _, y in line.path) > 0.8 * end.girder.depth]
    reach = way.reach or min(1.5 * end.girder.outline.height, stop)
    count = max(round((stop - reach) / end.girder.depth), 1)
    needs = [
        Need("The shear steel that the file had", start, finish, had, fy, False)
        for start, finish in pairwise(np.linspace(reach, stop, count + 1).tolist())
        if (had := sum(line.area * line.fy for line in tall if start + NEAR < line.path[0][0] <= finish + NEAR))
    ]
    return replace(way, needs=(*way.needs, *needs))


def widest_gaps(
    end: End, bar: Bar, loading: Loading, joint: str, stop: float, spacings: Floats
) -> tuple[Floats, Floats]:
    """Stations along the zone, and the widest gap that may start at each or anywhere before the next.

    The limits are AASHTO's greatest spacing and least stirrups, however small the shear; the joint under the deck;
    and, where there is no flange to take hoops, confinement.
    """
    girder, stations = end.girder, np.linspace(0.0, stop, STATIONS)
    critical = end.bearing_face
    with suppress(DoesNotHold):
        critical = shear_span(end)[0]
    shears = np.abs(end.shear(np.maximum(stations, critical), loading))
    fc, bv, dv = girder.girder.concrete.fc, girder.outline.web[0], shear_depth(end, stop)
    vu = aashto_shear.shear_stress(Vu=shears, Vp=0.0, bv=bv, dv=dv, phi=end.rules.phi("shear"))
    limits = np.asarray(aashto_shear.widest_spacing(vu=vu, fc=fc, dv=dv))
    limits = np.minimum(limits, bar.area * bar.fy / aashto_shear.least_stirrups(fc=fc, bv=bv))
    if end.strands and girder.outline.junction is None:
        limits[stations < detailing.confined_length(end)] = min(limits.min(), CONFINEMENT_SPACING)
    with suppress(DoesNotHold):
        deck = DeckJoint(end, joint)
        clamping = bar.area * min(bar.fy, FRICTION_YIELD) * (bar.high >= deck.levels[1]) / (deck.width * spacings)
        strengths = np.array([end.rules.joint_limit(each, deck.fc, joint).result.value for each in clamping])
        stresses = np.abs(end.shear(np.maximum(stations, deck.start), loading))[:, None] / (deck.width * deck.dv)
        least, widest = (np.array([[rule(vu)] for vu in stresses[:, 0].tolist()]) for rule in (deck.least, deck.widest))
        holds = (strengths >= stresses) & (clamping >= least) & (spacings <= widest)
        limits = np.minimum(limits, np.where(holds[:, -1], widest[:, 0], (spacings * holds).max(axis=1)))
    return stations, np.minimum.accumulate(limits[::-1])[::-1]
