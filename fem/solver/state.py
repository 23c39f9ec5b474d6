"""The girder as it stands: its accepted displacements, supports and loads."""

from collections.abc import Sequence

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.results import CriticalCrack
from girderlab.fem.solver.equilibrium import Aim, Equilibrium, NoEquilibrium, Trial
from girderlab.fem.solver.structure import Structure
from girderlab.model.loading import Load, Support

PRESTRESS_SHARE = 0.02  # of the prestress: the least force that imbalance is measured against
PATIENCE = 200  # iterations after which a smaller share of a change is tried


class State:
    """Every accepted state is in equilibrium, within the tolerance."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.solver = Equilibrium(structure)
        self.u: Floats = np.zeros(structure.size)
        self.dead: Floats = np.zeros(structure.size)  # nodal forces of self-weight and permanent loads
        self.held: Floats = np.zeros(structure.size)  # and of the applied loads
        self.loads: Sequence[Load] = ()
        self.pattern: Floats = np.zeros(structure.size)  # the latest loads, adding up to one
        self.datum: Floats | None = None  # displacements when load was first applied on these supports
        self.reactions: tuple[float, ...] = ()
        self.inclined_opening = 0.0  # of the widest inclined crack, at the latest step of rising load
        self.critical_crack: CriticalCrack | None = None  # if one ended the latest rise of load
        self.last: Trial | None = None
        self._highest = 1.0

    @property
    def load(self) -> float:
        return 0.0 - float(self.held.sum())

    @property
    def deflection(self) -> float:
        return 0.0 if self.datum is None else float(self.pattern @ (self.u - self.datum))

    @property
    def point_loads(self) -> list[Load]:
        """Those of the latest loads that are short enough to end a shear span."""
        return [load for load in self.loads if load.is_point_on(self.structure.body.girder.depth)]

    @property
    def reference(self) -> float:
        """The force that imbalance is measured against."""
        return max(self._highest, -float(self.dead.sum()))

    def note_prestress(self, force: float) -> None:
        self._highest = max(self._highest, PRESTRESS_SHARE * force)

    def rest_on(self, supports: Sequence[Support]) -> None:
        """Hold the girder where it now is: up and down at each support, and lengthwise at the first."""
        structure = self.structure
        self.supports = supports
        levels = [structure.face(support.x, top=False) for support in supports]
        rows = [structure.mean_under(support, y) for support, y in zip(supports, levels, strict=True)]
        self.bearings = np.array([structure.mean_under(supports[0], levels[0], axis=0), *rows])
        self.seats = self.bearings @ self.u
        self.datum = None

    def forces_of(self, loads: Sequence[Load]) -> Floats:
        """The nodal forces of loads that add up to one."""
        structure, total = self.structure, sum(load.share for load in loads)
        levels = [structure.face(load.x, top=True) if load.y is None else load.y for load in loads]
        return -np.sum(
            [one.share / total * structure.mean_under(one, y) for one, y in zip(loads, levels, strict=True)], 0
        )

    def aim(self, loads: Sequence[Load]) -> None:
        """Choose the loads that grow next."""
        self.loads, self.pattern = loads, self.forces_of(loads)
        if self.datum is None:
            self.datum = self.u

    def accept(self, trial: Trial, held: Floats) -> None:
        """Commit a converged trial, which must be the structure's latest."""
        self.structure.accept(trial.u)
        self.u, self.held, self.last = trial.u, held, trial
        self.reactions = tuple(map(float, trial.multipliers[1 : len(self.bearings)]))
        self._highest = max(self._highest, self.load)

    def settle(self, held: Floats | None = None, first: float = 1.0) -> None:
        """Let in, share by share, whatever has changed since the last equilibrium, `held` loads included."""
        held = self.held if held is None else held
        start, end = self.structure.forces(self.u), self.dead + held
        self.solver.constrain(self.u, self.bearings)
        done, share = 0.0, first
        while done < 1:
            reach = min(done + share, 1.0)
            trial = self.solver.solve(self.u, Aim(self.seats, start + reach * (end - start), self.reference), PATIENCE)
            if trial.converged:
                self.accept(trial, held)
                done, share = reach, share * (1.5 if trial.iterations < PATIENCE / 4 else 1.0)
            else:
                self.structure.anticipate(self.u, afresh=True)
                self.solver.constrain(self.u, self.bearings)
                share = (reach - done) / 3
                if share < 0.01:
                    raise NoEquilibrium

    def snapshot(self) -> tuple[Trial | None, Floats, list[np.ndarray]]:
        """A copy of the accepted state, for `restore`."""
        return self.last, self.held, [array.copy() for array in self.structure.history()]

    def restore(self, snapshot: tuple[Trial | None, Floats, list[np.ndarray]]) -> None:
        trial, held, arrays = snapshot
        for array, saved in zip(self.structure.history(), arrays, strict=True):
            array[:] = saved
        if trial:
            self.structure.forces(trial.u)
            self.accept(trial, held)
