"""The shear in the span that failed."""

from itertools import pairwise

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.readings.shears import shear_at
from girderlab.fem.results import Failure, Step
from girderlab.fem.solver.state import State

SHEARED = 0.25  # of the greatest shear: a stretch with less is no shear span
NEAR = 0.25  # depths beyond a plate's edge, within which a failure may belong to either side of it


def peak_shear(state: State, peak: Step, start: Step, failure: Failure) -> float:
    """`start` is the step from which the state's loads rose. Of the spans that reach the failure, the most sheared."""
    depth, x = state.structure.body.girder.depth, failure.location[0]
    left, right, sections = _spans(state).T
    shears = np.abs(_shears(state, peak, start, sections))
    if failure.mode == "flexure":  # which belongs to no one shear span: take all between the same two supports
        supports = np.array([support.x for support in state.supports])
        low, high = supports[supports < x - depth], supports[supports > x + depth]
        away = np.maximum(low.max(initial=-np.inf) - sections, sections - high.min(initial=np.inf)).clip(0)
    else:
        plate = min((*state.point_loads, *state.supports), key=lambda one: abs(one.x - x))
        place = plate.x if abs(plate.x - x) < plate.length / 2 + NEAR * depth else x
        away = np.maximum(left - place, place - right).clip(0)
        # A load beside a bearing leaves a short span of great shear, which must not disqualify the others.
        long = right - left > depth / 2
        away[shears < SHEARED * shears[long].max(initial=0.0)] = np.inf
    return float(shears[away <= away.min()].max())


def _spans(state: State) -> Floats:
    """From and to x of each stretch between supports and point loads, and the section at which it is read.

    That is its middle. Under a spread load each half is a span, and is read a depth from its outer end.
    """
    depth, spread = state.structure.body.girder.depth, len(state.point_loads) < len(state.loads)
    spans = []
    for left, right in pairwise(np.unique(np.round([one.x for one in (*state.supports, *state.point_loads)], 3))):
        middle = (left + right) / 2
        halves = [(left, middle, min(left + depth, middle)), (middle, right, max(right - depth, middle))]
        spans += halves if spread else [(left, right, middle)]
    return np.array(spans)


def _shears(state: State, peak: Step, start: Step, x: Floats) -> Floats:
    """Point loads act at their middles, as reactions do: a plate that overlaps a bearing still has a span."""
    forces = state.dead + state.held + (peak.load - state.load) * state.pattern
    shears = np.zeros(len(x))
    for load in state.point_loads:
        force = (peak.load - start.load) * load.share / sum(one.share for one in state.loads)
        forces = forces - force * state.forces_of([load])
        shears -= force * (x > load.x)
    return np.asarray(shears + shear_at(state, forces, peak.reactions, x))
