"""Raising the load under displacement control, up to a target or through the peak."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.critical.limit import CrackLimit
from girderlab.fem.history.pace import Pace
from girderlab.fem.readings.cracking import STEEPEST
from girderlab.fem.readings.inclined_cracks import InclinedCracks
from girderlab.fem.readings.recording import fields_of
from girderlab.fem.solver.equilibrium import Aim, NoEquilibrium, Trial
from girderlab.fem.solver.state import State

FALL = 0.06  # a loss of this share of the peak while iterating means that a crack is running
RETAIN = 0.7  # share of its strength that material then keeps from one round to the next
STILL = 0.002  # a round that loses less than this share of the peak has all but come to rest
COLLAPSE = 0.85  # the peak is passed once the girder holds less than this share of it
PATIENCE = 100  # iterations after which a smaller step is the quicker way
FORESIGHT = 0.5  # share of the last step's movement that is guessed to go on: cracks open by fits and starts
MOST_STEPS = 1000


class Push:
    """One rise of the state's load pattern. `record` is called after each converged step."""

    def __init__(self, state: State, record: Callable[[], None]) -> None:
        self.state, self.record = state, record
        self.base, self.base_load = state.held, state.load
        self.origin = float(state.pattern @ state.u)
        self.trend: Floats | None = None  # displacements per unit of deflection in the last step, if it was smooth
        state.solver.constrain(state.u, state.bearings, state.pattern)
        self.pace, self.cracks = Pace(state), InclinedCracks(state)
        self.limit = CrackLimit(state) if state.structure.concrete.critical_crack else None
        state.critical_crack = None

    @property
    def deflection(self) -> float:
        return float(self.state.pattern @ self.state.u) - self.origin

    def run(self, target: float | None = None, known: float = 0.0) -> Literal["reached", "peaked"]:
        """Go to the total load `target`, or past the peak. The girder has carried the load `known` before."""
        state, pace = self.state, self.pace
        pace.step = max(pace.step, (known - state.load) / pace.slope)
        for _ in range(MOST_STEPS):
            before, deflection = state.load, self.deflection + pace.step
            crack = self.limit.weakest() if self.limit else None
            end = min(np.inf if target is None else target, crack.load if crack else np.inf)
            guess = state.u if self.trend is None else state.u + FORESIGHT * pace.step * self.trend
            trial = self._step(deflection, guess)
            load = self._load(trial)
            if not pace.is_fine and not (trial.converged and pace.trusts(load, load <= known)):
                if load < before:
                    self._go_back()
                pace.shorten()
            elif load >= end:
                guess = state.u + (trial.u - state.u) * (end - before) / max(load - before, 1e-9)
                if end == target:
                    self._land(end, guess, insist=True)
                    return "reached"
                if self._land(end, guess, insist=False) or pace.is_fine:  # then the last step is just short of it
                    state.critical_crack = crack
                    return "peaked"
                pace.shorten()
            else:
                self.trend = (trial.u - state.u) / pace.step if pace.is_smooth(load) else None
                pace.advance(load, deflection)
                state.accept(trial, self.base + (load - self.base_load) * state.pattern)
                self._record()
                if self._has_fallen(load) and not self._only_cracked(load > before):
                    return "peaked"
        raise NoEquilibrium

    def _go_back(self) -> None:
        """Forget a trial. Its soft matrix would steer the next one into the same crack, and so end the rise early."""
        state = self.state
        state.structure.anticipate(state.u, afresh=True)
        state.solver.constrain(state.u, state.bearings, state.pattern)

    def _record(self) -> None:
        self.state.inclined_opening = float(self.cracks.openings(self.state.u).max(initial=0.0))
        self.record()

    def _load(self, trial: Trial) -> float:
        return self.base_load + float(trial.multipliers[-1])

    def _step(self, deflection: float, guess: Floats) -> Trial:
        """A short step is followed to its end. A long one gets a second attempt if it is on course."""
        trial = self._attempt(deflection, guess, self.state.load)
        if trial.converged:
            return trial
        if self.pace.is_fine:
            return self._follow(trial, deflection)
        may_go_on = trial.iterations == PATIENCE and self.state.solver.settings.max_iterations >= 2 * PATIENCE
        load = self._load(trial)
        if may_go_on and load > self.state.load and self.pace.trusts(load, carried_before=False):
            more = self._attempt(deflection, trial.u, self.state.load, afresh=False)
            return replace(more, iterations=PATIENCE + more.iterations)
        return trial

    def _attempt(self, deflection: float, guess: Floats, load: float, afresh: bool = True) -> Trial:
        """Look for equilibrium at a deflection, stopping early if the load falls well below `load`."""
        state = self.state
        aim = Aim(np.append(state.seats, self.origin + deflection), state.dead + self.base, state.reference)
        floor = load - FALL * max(self.pace.peak, state.reference) - self.base_load
        return state.solver.solve(guess, aim, PATIENCE, floor, afresh)

    def _follow(self, trial: Trial, deflection: float) -> Trial:
        """Hold the deflection, and follow a running crack to its next equilibrium, or until the peak is passed.

        Damage is made permanent round by round, as it would be in a test. While the load is falling, each round
        may take only part of the strength that is left: all at once, the girder would fly apart. Once the peak is
        passed it takes no more, so that the girder comes to rest where it is. Each time that a girder at rest
        falls again once let go, it is slowed for twice as many rounds.
        """
        state, structure, peak = self.state, self.state.structure, self.pace.peak
        start, load, spent, slowed = state.u, state.load, trial.iterations, False
        falls = slow_rounds_left = 0
        while True:
            fall = load - self._load(trial)
            if trial.converged and (not slowed or self._has_fallen(self._load(trial))):
                structure.retain(0.0)
                return trial
            if spent >= state.solver.settings.max_iterations or not np.isfinite(trial.imbalance):
                raise NoEquilibrium
            if slowed or fall < FALL * peak:
                structure.accept(trial.u)
                start, load = trial.u, self._load(trial)
                slow_rounds_left, afresh = slow_rounds_left - 1, False
                slowed = slowed and (fall > STILL * peak or not trial.converged or slow_rounds_left > 0)
            else:
                slowed = afresh = True
                falls, slow_rounds_left = falls + 1, 2**falls
            collapsed = not afresh and self._has_fallen(load)
            structure.retain((1.0 if collapsed else RETAIN) if slowed else 0.0)
            trial = self._attempt(deflection, start, -np.inf if slowed else load, afresh)
            spent += max(trial.iterations, 1)

    def _has_fallen(self, load: float) -> bool:
        """Whether a load is well below the peak, and by more than the tolerance could explain."""
        noise = self.state.solver.settings.tolerance * self.state.reference
        return load < min(COLLAPSE * self.pace.peak, self.pace.peak - noise)

    def _only_cracked(self, rising: bool) -> bool:
        """Whether the fall is that of a flexural crack, whose steel has yet to show what it can carry."""
        fields, segments = fields_of(self.state), self.state.structure.steel.segments
        steep = abs(fields.crack_angle[fields.crack_width.argmax()]) > STEEPEST
        whole = np.all(segments["longest"] < segments["rupture_strain"])
        hopeful = (rising or self.pace.is_early) and self.pace.flexural_load > 0
        return bool(hopeful and steep and whole and fields.crushing.max() < 1)

    def _land(self, target: float, guess: Floats, insist: bool) -> bool:
        """Finish exactly on a load that a converged trial has just shown the girder to carry, and say if that was done.

        On a flat curve a fixed load may run away. Unless told to `insist`, it then leaves all as it was.
        """
        state = self.state
        held = self.base + (target - self.base_load) * state.pattern
        state.solver.constrain(guess, state.bearings)
        trial = state.solver.solve(
            guess, Aim(state.seats, state.dead + held, max(state.reference, target)), 4 * PATIENCE
        )
        if trial.converged:
            state.accept(trial, held)
        elif insist:
            state.settle(held, first=0.25)
        else:
            self._go_back()
            return False
        self._record()
        return True
