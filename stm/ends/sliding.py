"""Sliding between the web and the bottom flange."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.codes.aashto import ends as aashto_ends
from girderlab.codes.aashto import shear as aashto_shear
from girderlab.codes.aashto.ends import FRICTION_YIELD
from girderlab.codes.research import hovell
from girderlab.stm.checks import Check, Step, force, length, step, stress
from girderlab.stm.ends.end_region import (
    FARTHEST_LOAD,
    HAIR,
    CannotCheck,
    DoesNotHold,
    End,
    Loading,
    Strength,
    bonded_from,
    longest_transfer,
)
from girderlab.stm.ends.tie_steel import effective_depth, prestress_shear, shear_depth
from girderlab.stm.ends.uprights import Crossing

SWEEP = 24  # evaluation points under a distributed load
ANCHORED = 0.05  # of the depth: how far steel must run past the junction, each way
TX_SHEAR_CAP = 0.16
HOVELL = "Hovell (2011)"


class Region(NamedTuple):
    """A length of the junction with like steel and width."""

    start: float
    end: float
    Acv: float
    Avf_fy: float
    Pps: float
    fc: float
    surface: aashto_ends.Surface

    @property
    def capacity(self) -> float:
        return hovell.region_capacity(Acv=self.Acv, Avf_fy=self.Avf_fy, Pps=self.Pps, fc=self.fc, surface=self.surface)


@dataclass(frozen=True)
class Sliding:
    """The junction of one end, in the girder's coordinates. Each region is (from x, to x, nominal capacity)."""

    height: float
    point: float
    regions: tuple[tuple[float, float, float], ...]


class Junction:
    """The plane between web and bottom flange, and the points at which Hovell's method evaluates it."""

    def __init__(self, end: End) -> None:
        self.end, depth = end, end.girder.depth
        self.height = _junction(end)
        edges = [end.s(load.x) - load.length / 2 for load in end.point_loads]
        if end.has_spread_load:
            edges += list(np.linspace(end.bearing + depth - self.height, end.turn, SWEEP + 1)[1:])
        points = np.array([hovell.evaluation_point(load_edge=edge, h=depth, ycrit=self.height) for edge in edges])
        self.points = np.sort(points[points > end.bearing + HAIR])
        if not len(self.points):
            raise DoesNotHold("the load is so near the bearing that it reaches the flange before the web can slide")
        end.require_whole(max(edges))
        end.require_loads_on_top(end.turn)
        if end.part(self.points[0], self.height - HAIR) != end.part(self.points[0], self.height + HAIR):
            raise CannotCheck("web and flange are cast apart, and the method is for monolithic concrete")
        self.levels = self.height - min(ANCHORED * depth, self.height / 2), self.height + ANCHORED * depth
        self.depths = np.array([effective_depth(end, point) for point in self.points])
        self.transfer = max(longest_transfer(end.strands), hovell.LEAST_TRANSFER_REGION)
        self._edges = np.array([0.0, *(edge for edge in end.zone_edges if edge > 0)])
        self._widths = end.width(self._edges + HAIR, self.height + HAIR)
        self._strengths = np.minimum(*(end.fc(self._edges + HAIR, self.height + side) for side in (-HAIR, HAIR)))
        strands = [(bonded_from(line), line.nominal_transfer_length, end.initial_force(line)) for line in end.strands]
        self._strands = np.array(strands).reshape(-1, 3).T

    def shears(self, loading: Loading) -> Floats:
        """The mean shear between the bearing's face and each point."""
        end = self.end
        far = np.maximum(self.points, end.bearing_face + 1.0)
        return (end.moment(far, loading) - end.moment(end.bearing_face, loading)) / (far - end.bearing_face)

    def demands(self, loading: Loading) -> list[float]:
        return [
            hovell.demand(V=float(shear), lcrit=float(point - self.end.bearing), d=float(depth))
            for shear, point, depth in zip(self.shears(loading), self.points, self.depths, strict=True)
        ]

    def region(self, start: float, end: float, Avf_fy: float) -> Region:
        """A region that lies within one zone."""
        zone = np.searchsorted(self._edges, (start + end) / 2) - 1
        bond, lt, prestress = self._strands
        transferred = prestress @ (np.clip((end - bond) / lt, 0, 1) - np.clip((start - bond) / lt, 0, 1))
        Acv = float(self._widths[zone]) * (end - start)
        return Region(
            start,
            end,
            Acv,
            Avf_fy,
            float(transferred),
            float(self._strengths[zone]),
            self.end.rules.surfaces["monolithic"],
        )

    def fixed_bounds(self, point: float) -> list[float]:
        """Where regions start and end whatever the steel: at the end of the transfer region, and at each zone."""
        return sorted({0.0, point, *(edge for edge in (self.transfer, *self._edges) if edge < point - HAIR)})

    def regions(self, steel: Crossing, point: float) -> list[Region]:
        """The transfer region, then a new one wherever the spacing, the steel or the width changes."""
        places, forces = steel.bundles(FRICTION_YIELD)
        gaps = np.diff(places, prepend=0.0)
        changes = (np.abs(np.diff(gaps, append=np.inf)) > 0.02 * gaps) | (np.abs(np.diff(forces, append=0.0)) > 1.0)
        inner = places[changes & (places > self.transfer + 1.0) & (places < point - 1.0)]
        bounds = sorted({*self.fixed_bounds(point), *inner.tolist()})
        return [self.region(a, b, steel.within(a, b).yield_force(FRICTION_YIELD)) for a, b in pairwise(bounds)]


def _junction(end: End) -> float:
    end.require_whole(0.0)
    if (height := end.girder.outline.junction) is None:
        raise DoesNotHold("the section has no bottom flange")
    return height


class WebSliding:
    """Hovell's check, at whichever evaluation point is the worst."""

    def __init__(self, end: End) -> None:
        self.end, self.junction = end, Junction(end)
        steel = end.uprights.spanning(*self.junction.levels)
        self.regions = [self.junction.regions(steel, point) for point in self.junction.points.tolist()]
        self.capacities = [sum(region.capacity for region in regions) for regions in self.regions]

    def _worst(self, loading: Loading) -> int:
        return int(np.argmax(np.divide(self.junction.demands(loading), self.capacities)))

    def plane(self, loading: Loading) -> Sliding:
        regions, x = self.regions[self._worst(loading)], self.end.x
        spans = [(*sorted((x(region.start), x(region.end))), region.capacity) for region in regions]
        return Sliding(self.junction.height, x(regions[-1].end), tuple((a, b, c) for a, b, c in sorted(spans)))

    def __call__(self, loading: Loading) -> list[Check]:
        end, junction, worst = self.end, self.junction, self._worst(loading)
        point, phi, nominal = float(junction.points[worst]), end.rules.phi("shear"), self.capacities[worst]
        demand, drop = junction.demands(loading)[worst], end.girder.depth - junction.height
        place = {"load_edge": length(point + drop), "h": length(end.girder.depth), "y": length(junction.height)}
        terms = {"V": force(junction.shears(loading)[worst]), "lUEP": length(point), "oh": length(end.bearing)}
        steps = (
            step("lUEP", "{load_edge} − ({h} − {y})", length(point), **place),
            step("Vu,hs", "{V}·({lUEP} − {oh})/{d}", force(demand), d=length(junction.depths[worst]), **terms),
            *(_region_step(end, region) for region in self.regions[worst]),
            step("Vr", "{φ}·{ΣVni}", force(phi * nominal), φ=phi, ΣVni=force(nominal)),
        )
        notes = [*end.borrowed(HOVELL), "V is the mean shear up to lUEP. fy counts for at most 60 ksi (414 MPa)."]
        if end.has_spread_load:
            notes.append("The method was fitted to point loads. For a distributed load, this is the worst lUEP.")
        if any(region.Avf_fy < aashto_ends.splitting_force(Pi=region.Pps) for region in self.regions[worst]):
            notes.append("Release alone uses up the steel of a region, which is left with cohesion only.")
        title = "Sliding of the web on the bottom flange"
        return [
            Check(
                "horizontal-shear",
                title,
                HOVELL,
                demand,
                phi * nominal,
                "force",
                steps,
                tuple(notes),
                True,
                basis="research",
            )
        ]


def _region_step(end: End, region: Region) -> Step:
    limit = aashto_ends.friction_limit(surface=region.surface, Acv=region.Acv, fc=region.fc)
    return step(
        f"Vni, {end.girder.show(region.start)} to {end.girder.show(region.end)}",
        "min({cAcv} + {μ}·max({Avffy} − 0.04·{Pps}, 0), {limit})",
        force(region.capacity),
        cAcv=force(region.surface.c * region.Acv),
        μ=region.surface.mu,
        Avffy=force(region.Avf_fy),
        Pps=force(region.Pps),
        limit=force(limit),
    )


def shear_span(end: End) -> tuple[float, float]:
    """From the critical section, dv from the bearing's face or else midway to the load, as far as the end reaches."""
    edges = [end.s(load.x) - load.length / 2 for load in end.point_loads]
    stop = min(end.turn, end.bearing + FARTHEST_LOAD * end.girder.depth, *(s for s in edges if s > end.bearing_face))
    if stop <= end.bearing_face:
        raise DoesNotHold("a load lies over the bearing")
    return end.bearing_face + min(shear_depth(end, stop), (stop - end.bearing_face) / 2), stop


def shear_cap(end: End) -> Strength:
    """The interim limit on shear that was proposed after the Tx28 tests."""
    _junction(end)
    start, stop = shear_span(end)
    end.require_whole(stop)
    _, low, high = end.girder.outline.web
    stations = np.array([start, *(edge + HAIR for edge in end.zone_edges if start < edge < stop)])[:, None]
    levels = np.linspace(low + HAIR, high - HAIR, 9)
    bv, fc = float(end.width(stations, levels).min()), float(end.fc(stations, levels).min())
    dv, Vp, phi = shear_depth(end, start), prestress_shear(end, start), end.rules.phi("shear")
    capacity = phi * float(aashto_shear.crushing_shear(fc=fc, bv=bv, dv=dv, Vp=Vp, share=TX_SHEAR_CAP))
    terms = {"fc": stress(fc), "bv": length(bv), "dv": length(dv), "Vp": force(Vp)}
    resisted = step("Vr", "{φ}·(0.16·{fc}·{bv}·{dv} + {Vp})", force(capacity), φ=phi, **terms)
    whose = "Avendaño and Bayrak (2008)"
    notes = (*end.borrowed(whose), "Proposed for Tx girders, as the lower bound of four tests that slid.")

    def strength(loading: Loading) -> list[Check]:
        shear = float(end.shear(start, loading))
        steps = (step("Vu", f"at {end.girder.show(start)} from the end", force(shear)), resisted)
        return [
            Check(
                "shear-cap",
                "Shear cap against sliding",
                whose,
                shear,
                capacity,
                "force",
                steps,
                notes,
                basis="research",
            )
        ]

    return strength
