"""Flexural strength along the girder, and the moment-curvature line of the section that governs it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.europe import ec2_concrete
from girderlab.codes.europe.ec2_shear import GAMMA_C, GAMMA_S
from girderlab.model.girder import Girder
from girderlab.sectional.section import layered
from girderlab.sectional.section.layers import Cutter, Layers
from girderlab.sectional.section.loading import LoadCase, load_cases, stations
from girderlab.sectional.section.prestress import strand_stresses
from girderlab.sectional.section.search import pick

CURVE_POINTS = 40


@dataclass(frozen=True, eq=False)
class Flexure:
    """The section that first reaches its nominal moment. Moments are sizes, and loads include held loads."""

    load: float | None  # None if the loads bend nothing
    location: float
    ultimate_moment: float
    dead_moment: float
    unit_moment: float  # of a load of 1 N
    held: float
    limit: str  # "crushing", "rupture", or "precast" if the precast part cannot carry what it is cast under
    yield_moment: float | None  # None if the concrete crushes first
    cracking_moment: float
    curvature: Floats
    moment: Floats
    x: Floats
    strength: Floats  # the nominal moment at each x

    def load_at(self, moment: float | None) -> float | None:
        """The applied load that brings this section to a moment; None if the loads before it already have."""
        if moment is None or self.load is None or moment < self.dead_moment:
            return None
        return self.held + (moment - self.dead_moment) / self.unit_moment


@dataclass(frozen=True, eq=False)
class Ultimate:
    """Every section at its nominal moment."""

    sections: layered.Staged
    state: layered.State
    ruptures: Bools
    overloaded: Bools  # the precast part fails before the rest is cast


def design_strengths(layers: Layers) -> Layers:
    """Eurocode 2's: fcd, and steel that stays at fyd or fp0.1k/γs."""
    steel = layers.steel
    fcd = layers.fc * ec2_concrete.block_factor(fck=layers.fc) / GAMMA_C
    fcd *= np.where(layers.light > 0, ec2_concrete.LIGHTWEIGHT_SUSTAINED, 1.0)
    available = np.minimum(steel.available, steel.each("fy") / GAMMA_S)
    return replace(
        layers, fc=fcd, steel=replace(steel, available=np.where(steel.is_strand, available, steel.available / GAMMA_S))
    )


def ultimate(layers: Layers, case: LoadCase) -> Ultimate:
    """Take each section through its casting history to its nominal moment."""
    x = layers.x
    bending = case.bending(x)
    fibres = layered.whole_fibres(layers, bending, case.frame.self_weight.moment(x))
    early = bending * case.on_precast.moment(x) * layers.precast.any(axis=1)
    sections = layered.staged(fibres, layers, early)
    overloaded = sections.cracked
    if overloaded.any():
        overloaded = overloaded & (early > np.maximum(layered.at_ultimate(sections.precast)[0].moment, 0.0))
    return Ultimate(sections, *layered.at_ultimate(sections.whole), overloaded)


@dataclass(frozen=True, eq=False)
class Bending:
    """Each section's nominal moment, and what its resistance factor depends on."""

    moment: Floats
    strain: Floats  # the net tensile strain at the centre of the tension steel, which is less than at its outermost row
    fy: Floats  # of that steel; zero if it has strands
    developed: Floats  # how far the strands in tension are from their transfer length (0) to their development (1)


def bending_strength(limit: Ultimate, in_tension: Bools) -> Bending:
    """`in_tension` marks the steel in the tension half."""
    steel, state = limit.sections.whole.steel, limit.state
    weights = steel.area * in_tension * steel.strength
    y = np.where(
        in_tension.any(axis=1), (weights * steel.y).sum(axis=1) / np.maximum(weights.sum(axis=1), 1e-9), np.nan
    )
    strain = np.nan_to_num(state.origin - state.curvature * y)
    fy = (in_tension * steel.each("fy")).max(axis=1, initial=0.0) * ~(in_tension & steel.is_strand).any(axis=1)
    strands, fpe = steel.area * in_tension * steel.is_strand, steel.prestress
    gained = np.clip((steel.available - fpe) / np.maximum(steel.each("fu") - fpe, 1e-9), 0.0, 1.0)
    lacking = (strands * (1 - gained)).sum(axis=1) / np.maximum(strands.sum(axis=1), 1e-9)
    return Bending(np.where(limit.overloaded, 0.0, np.maximum(state.moment, 0.0)), strain, fy, 1 - lacking)


def governing_section(x: Floats, case: LoadCase, limit: Ultimate) -> Flexure:
    """The section with the least failure load."""
    bending = case.bending(x)
    unit, dead = bending * case.pattern.moment(x), bending * case.dead.moment(x)
    strength = np.where(limit.overloaded, 0.0, np.maximum(limit.state.moment, 0.0))
    between = np.all([np.abs(x - support.x) >= support.length / 2 for support in case.frame.supports], axis=0)
    # Within a depth of an end, the little hogging of a short overhang is carried by uncracked concrete.
    inside = np.minimum(x - case.frame.extent[0], case.frame.extent[1] - x) > limit.sections.whole.depth
    bent = (unit > 1e-4 * np.ptp(x)) & np.where(bending < 0, inside, between)
    loads = np.where(bent, (strength - dead) / np.maximum(unit, 1e-9), np.inf)
    at = int(loads.argmin()) if bent.any() else len(x) // 2
    return Flexure(
        load=case.total(loads[at]) if bent.any() else None,
        location=float(x[at]),
        ultimate_moment=float(strength[at]),
        dead_moment=float(dead[at]),
        unit_moment=float(unit[at]),
        held=case.held,
        limit="precast" if limit.overloaded[at] else "rupture" if limit.ruptures[at] else "crushing",
        x=x,
        strength=strength,
        **_history(pick(limit, at)),
    )


def _history(limit: Ultimate) -> dict[str, Any]:
    """Cracking, yield and the moment-curvature line of one section, from the casting of its last part."""
    sections, end = limit.sections, float(limit.state.curvature[0])
    whole, start = sections.whole, min(float(sections.at_casting.curvature[0]), end)
    first = sections.precast if sections.cracked[0] else whole
    cracking, yielding = layered.at_tension(first, first.cracking_strain), layered.at_yield(whole)
    crack = float(np.clip(cracking.curvature[0], start, end))
    before = layered.at_curvature(whole, np.linspace(start, crack, 5 if crack > start else 0), layered.uncracked)
    after = layered.at_curvature(whole, crack + (end - crack) * np.linspace(0, 1, CURVE_POINTS) ** 2)
    return {
        "cracking_moment": float(cracking.moment[0]),
        "yield_moment": float(yielding.moment[0]) if yielding.curvature[0] < end else None,
        "curvature": np.concatenate([before.curvature, after.curvature]),
        "moment": np.concatenate([before.moment, after.moment]),
    }


def weakest(sections: list[Flexure]) -> Flexure:
    """Of the positions of a moving load, the one with the least failure load."""
    return min(sections, key=lambda section: np.inf if section.load is None else section.load)


def flexural_capacity(girder: Girder) -> Flexure:
    """The load at which the girder would fail in bending, by plane sections and without any factor."""
    stresses, found = strand_stresses(girder), []
    for case in load_cases(girder):
        x = stations(girder, case)
        found.append(governing_section(x, case, ultimate(Cutter(girder, stresses, case.frame.extent).layers(x), case)))
    return weakest(found)
