"""Choosing a few members from a ground structure, by linear programming."""

import math
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, linprog
from scipy.sparse import csc_array, hstack

from girderlab.base.arrays import Bools, Floats
from girderlab.stm.finding.ground_members import Candidate
from girderlab.stm.finding.ground_nodes import Grid, NoTruss
from girderlab.stm.trusses.nodes import IN_LINE

GIVEN_UP = 0.05  # of the greatest load, to leave room for a simpler truss
MARGIN = 0.01  # of each capacity, for the rounding of the truss file
PRUNED_FOR = 0.1  # the share of the load that may be lost to removing members
OFF_FIELD = 4.0  # how much more a strut costs when no compression acts along it
STRUT_COST = 0.3  # beside a tie of the same force and length
APART = 15.0  # degrees between two struts from one site; nearer than this, they share one strut's strength
MOST_ROUNDS = 40
MOST_JOINTS_TRIED = 30
USED = 1e-6
TIME_LIMIT = 60.0  # seconds for one linear programme, which usually takes milliseconds
INFEASIBLE = 2  # the one status of `linprog`, success apart, that says something about the truss


class SolverTrouble(NoTruss):
    """The search broke off. The girder may still have a truss."""


def _solved(costs: ArrayLike, **constraints: object) -> OptimizeResult:
    found = linprog(costs, **constraints, options={"time_limit": TIME_LIMIT})
    if not found.success and found.status != INFEASIBLE:
        raise SolverTrouble(f"the solver gave up, which does not mean that there is none. It said: {found.message}")
    return found


@dataclass(frozen=True)
class Flow:
    """Forces, all positive, that carry `factor` times the loads. `stiffnesses` make them the elastic ones."""

    forces: Floats
    factor: float
    stiffnesses: Floats


class Programme:
    """Equilibrium at every site, with each candidate's force between zero and its capacity."""

    def __init__(self, grid: Grid, candidates: list[Candidate], misalignment: Floats) -> None:
        self.grid, self.candidates = grid, candidates
        points = np.array([(site.x, site.y) for site in grid.sites])
        self.ends = np.array([(each.first, each.second) for each in candidates])
        self.signs = np.array([each.sign for each in candidates])
        self.segments = points[self.ends]
        spans = self.segments[:, 1] - self.segments[:, 0]
        self.lengths = np.hypot(*spans.T)
        self.directions = spans / self.lengths[:, None]
        pull = self.directions * self.signs[:, None]
        rows = np.column_stack([2 * self.ends[:, :1] + [0, 1], 2 * self.ends[:, 1:] + [0, 1]])
        entries = np.column_stack([pull, -pull]).ravel(), (rows.ravel(), np.arange(len(candidates)).repeat(4))
        free = np.array([[axis not in site.fix for axis in "xy"] for site in grid.sites])
        self.matrix = csc_array(entries, shape=(free.size, len(candidates)))[free.ravel()]
        self.scale = sum(abs(site.load) for site in grid.sites) or max(abs(site.push) for site in grid.sites)
        self.loads = np.array([(-site.push, site.load) for site in grid.sites])[free] / self.scale
        self.capacities = (1 - MARGIN) * np.array([each.capacity for each in candidates]) / self.scale
        # Each member costs a little for being there at all, which favours a few long ones.
        weights = np.where(self.signs > 0, 1.0, STRUT_COST * (1 + OFF_FIELD * misalignment))
        self.costs = weights * (self.lengths / grid.end.girder.depth + 0.2)

    def greatest(self, allowed: Bools) -> float:
        """The largest factor on the loads that the allowed members can carry."""
        matrix = hstack([self.matrix[:, allowed], csc_array(-self.loads[:, None])])
        bounds = np.column_stack([np.zeros(allowed.sum() + 1), [*self.capacities[allowed], 1e6]])
        found = _solved([0.0] * allowed.sum() + [-1.0], A_eq=matrix, b_eq=np.zeros(len(self.loads)), bounds=bounds)
        return float(found.x[-1]) if found.success else 0.0

    def cheapest(self, allowed: Bools, factor: float, rounds: int = 3) -> Flow:
        """The least costly forces. Each round makes the lightly loaded members dearer, which empties them."""
        costs, forces, stretch = self.costs, np.zeros(len(self.costs)), np.ones(len(self.costs))
        bounds = np.column_stack([np.zeros(allowed.sum()), self.capacities[allowed] / factor])
        for _ in range(rounds):
            found = _solved(costs[allowed], A_eq=self.matrix[:, allowed], b_eq=self.loads, bounds=bounds)
            if not found.success:
                raise NoTruss("the search for a truss did not converge")
            forces[allowed] = np.where(found.x > USED, found.x, 0.0)
            # The multipliers are displacements under which every member in use strains with its force.
            stretch = np.maximum(self.matrix.T @ found.eqlin.marginals, 1e-12)
            costs = self.costs / (forces + 0.1)
        return Flow(forces * self.scale, factor, forces * self.lengths / stretch)

    def joints(self, forces: Floats) -> list[int]:
        """The unloaded sites where members meet and do not merely pass through, the least strained first."""
        used, sites = self.ends[forces > 0].ravel(), self.grid.sites
        counts, strains = (np.bincount(used, weights, len(sites)) for weights in (None, forces[forces > 0].repeat(2)))
        return [i for i in np.argsort(strains).tolist() if counts[i] > 2 and not sites[i].is_bound]

    def conflicts(self, forces: Floats) -> list[tuple[int, int]]:
        """A strut and a tie at too small an angle, or struts that cross or overlap. The first is the one to lose."""
        found, least = [], self.grid.end.rules.least_angle - 1e-6
        usages = forces / np.maximum(self.capacities, USED)
        for one, other in combinations(np.flatnonzero(forces).tolist(), 2):
            angle = self._angle_between(one, other)
            if self.signs[one] != self.signs[other]:
                if angle is not None and min(angle, 180 - angle) < least and angle < 180 - IN_LINE:
                    found.append((one, other) if self.signs[one] < 0 else (other, one))
            elif self.signs[one] < 0:
                crowded = angle is not None and angle < APART and usages[one] + usages[other] > usages.max()
                if crowded or (angle is None and _cross(*self.segments[[one, other]])):
                    found.append((one, other) if forces[one] < forces[other] else (other, one))
        return found

    def exclusions(self) -> list[tuple[int, int]]:
        """Every pair of candidates that may not both be used."""
        return self.conflicts(self.capacities)

    def _angle_between(self, one: int, other: int) -> float | None:
        """In degrees, at the site that two members share; None if they share none."""
        for site in set(self.ends[one]) & set(self.ends[other]):
            away = [self.directions[i] * (1 if self.ends[i, 0] == site else -1) for i in (one, other)]
            return math.degrees(math.acos(np.clip(away[0] @ away[1], -1, 1)))
        return None

    def greatest_without(self, allowed: Bools, *members: int) -> float:
        return self.greatest(allowed & ~np.isin(np.arange(len(allowed)), members))


def _cross(one: Floats, other: Floats) -> bool:
    def side(line: Floats, point: Floats) -> float:
        (dx, dy), (px, py) = line[1] - line[0], point - line[0]
        return float(dx * py - dy * px)

    return side(one, other[0]) * side(one, other[1]) < 0 and side(other, one[0]) * side(other, one[1]) < 0


def simplest_flow(programme: Programme, allowed: Bools, thorough: bool = False) -> Flow:
    """Carry the loads, or as much of them as can be, in few members that keep the code's angle and do not cross.

    Members in conflict are struck out of `allowed`. `thorough` then tries to do without each joint in turn.
    """
    flow = _lawful(programme, allowed)
    floor = 1.0 if flow.factor == 1 else (1 - PRUNED_FOR) * flow.factor
    inclined = (np.abs(programme.directions) > 1e-9).all(axis=1) & (programme.signs < 0)
    untried = set(range(len(programme.grid.sites))) if thorough else set()
    for _ in range(MOST_JOINTS_TRIED):
        joints = [site for site in programme.joints(flow.forces) if site in untried]
        if not joints:
            break
        untried.remove(joints[0])
        fewer = allowed & ~(inclined & (programme.ends == joints[0]).any(axis=1))
        with suppress(NoTruss):
            trial = _lawful(programme, fewer, floor)
            if trial.factor >= floor and len(programme.joints(trial.forces)) < len(programme.joints(flow.forces)):
                flow, allowed = trial, fewer
    return flow


def _lawful(programme: Programme, allowed: Bools, floor: float = 1e-4) -> Flow:
    """Strike members out of `allowed` until the cheapest flow has no conflict.

    Where losing the first of each pair would cost much, the other of a pair goes instead if that costs less.
    """
    most = programme.greatest(allowed)
    for _ in range(MOST_ROUNDS):
        if most < floor:
            break
        flow = programme.cheapest(allowed, min(1.0, max((1 - GIVEN_UP) * most, floor)))
        if not (conflicts := programme.conflicts(flow.forces)):
            return _pruned(programme, flow)
        losers = [first for first, _ in conflicts]
        if (most := programme.greatest_without(allowed, *losers)) >= (1 - PRUNED_FOR) * flow.factor:
            allowed[losers] = False
            continue
        for pair in conflicts:
            if allowed[list(pair)].all():
                most, loser = max((programme.greatest_without(allowed, member), member) for member in pair)
                allowed[loser] = False
    raise NoTruss("no truss of its steel carries the loads to the bearings at the code's least angle")


def _pruned(programme: Programme, flow: Flow) -> Flow:
    """Take out members, the least loaded first, for as long as the rest carry nearly as much."""
    kept, floor = flow.forces > 0, 1.0 if flow.factor == 1 else (1 - PRUNED_FOR) * flow.factor
    for index in sorted(np.flatnonzero(kept).tolist(), key=lambda i: flow.forces[i]):
        if np.linalg.matrix_rank(programme.matrix[:, kept].toarray()) == kept.sum():
            break  # determinate: every member is needed
        trial = kept & (np.arange(len(kept)) != index)
        if kept[index] and (most := programme.greatest(trial)) >= floor:
            flow = programme.cheapest(trial, min(1.0, most * (1 - 1e-6)), rounds=1)
            kept = flow.forces > 0
    return flow
