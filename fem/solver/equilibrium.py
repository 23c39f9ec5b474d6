"""Finding one state of equilibrium.

A quasi-Newton method (L-BFGS) starts from the factorised matrix and always moves downhill in energy, so it
settles in stable states and follows a crack that runs. Supports, and the displacement under the load, are
constraints on mean displacements; their multipliers are the reactions and the load.
"""

from dataclasses import dataclass

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.algebra.factor import Factor
from girderlab.fem.kernels.transfers import WIDTH
from girderlab.fem.solver.constraints import Constraints
from girderlab.fem.solver.descent import MEMORY, Descent, Position
from girderlab.fem.solver.structure import Structure

ANCHOR = 1e-4  # stiffness added at the supports to make the matrix definite, over the stiffness already there

# These choose the stretch of the girder in which to iterate. They change the speed, not what counts as converged.
IGNORED, IGNORED_AT_FIRST = 0.3, 0.1  # imbalance left beyond each end: of that allowed, and of all there is
SPREAD = 0.5  # with more than this share of the allowed imbalance outside it, the whole girder iterates
MARGIN = 6  # columns of elements added at each end
NEARLY_ALL, FEW = 0.85, 3000  # a stretch of this share, or a girder of so few unknowns, is quicker to take whole


class NoEquilibrium(Exception):
    """The solver found no equilibrium. By itself, that says nothing about the girder's strength."""


@dataclass(frozen=True)
class Aim:
    """The state sought: internal forces = `external` + the constraints' forces, with the constraints at `targets`."""

    targets: Floats
    external: Floats
    reference: float  # imbalance is the norm of the unbalanced forces over this, or over the last multiplier if more


@dataclass(frozen=True)
class Trial:
    """Where an attempt ended. `multipliers` are the forces of the constraints."""

    u: Floats
    multipliers: Floats
    converged: bool
    iterations: int
    imbalance: float


@dataclass
class _Search:
    """When an attempt is over. `done` counts its iterations."""

    aim: Aim
    tolerance: float
    limit: int
    floor: float
    done: int = 0

    def scale(self, multipliers: Floats) -> float:
        return max(self.aim.reference, abs(float(multipliers[-1])))

    def enough(self, multipliers: Floats) -> float:
        """The imbalance that counts as converged. A mere guess must be exact."""
        return (self.tolerance if self.done else 1e-9) * self.scale(multipliers)

    def stops(self, multipliers: Floats, unbalanced: float) -> bool:
        fallen = bool(self.done and multipliers[-1] < self.floor)
        return not self.enough(multipliers) < unbalanced < np.inf or self.done == self.limit or fallen


class Equilibrium:
    """Iterates on a structure under constraints."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.factor = structure, Factor(structure.matrix)
        self.settings = structure.body.girder.analysis
        self.iterations = self.factorisations = 0

    def constrain(self, u: Floats, supports: Floats, pattern: Floats | None = None) -> None:
        """Set the constraints, the load pattern last if its displacement is controlled, and factorise at u."""
        self._anchored = 1 + ANCHOR * supports.any(axis=0)
        self.constraints = Constraints(supports if pattern is None else np.vstack([supports, pattern]), self.factor)
        self._descent = Descent(self.structure, self.constraints)
        self.structure.forces(u)
        self._factorise(self.factor.whole)

    def stiffness(self) -> float:
        """Load per displacement of the controlled pattern, by the factorised matrix."""
        return float(self.constraints.coupling[-1, -1])

    def unit_reactions(self) -> Floats:
        """The vertical reactions to a unit load in the controlled pattern, by the factorised matrix."""
        return np.asarray(self.constraints.coupling[1:-1, -1] / self.stiffness())

    def solve(self, guess: Floats, aim: Aim, limit: int, floor: float = -np.inf, afresh: bool = True) -> Trial:
        """Iterate from `guess`, `limit` times at most, or until the last multiplier falls below `floor`.

        Unless `afresh`, the concrete regains nothing that it lost in the attempt before.
        """
        structure, limit = self.structure, min(limit, self.settings.max_iterations)
        search = _Search(aim, self.settings.tolerance, limit, floor)
        u, ripe = self.constraints.shifted(guess, aim.targets), False
        while True:
            if not ripe:
                structure.anticipate(u, afresh and not search.done)
            multipliers, left = self.constraints.split(structure.forces(u) - aim.external)
            unbalanced = float(np.sqrt(left @ left))
            if search.stops(multipliers, unbalanced):
                break
            u, ripe = self._descend(Position(u, multipliers, left), unbalanced, search)
        self.iterations += search.done
        converged = unbalanced <= search.enough(multipliers)
        return Trial(u, multipliers, converged, search.done, unbalanced / search.scale(multipliers))

    def _descend(self, start: Position, unbalanced: float, search: _Search) -> tuple[Floats, bool]:
        """Factorise once and iterate. The displacements, and whether the search seems to be over."""
        descent, whole, external = self._descent, self.factor.whole, search.aim.external
        allowed = search.tolerance * search.scale(start.multipliers)
        span = self._unsettled(start.left, max(IGNORED * allowed, IGNORED_AT_FIRST * unbalanced))
        self._factorise(span)
        spread = unbalanced**2 - float(start.left[span] @ start.left[span]) > (SPREAD * allowed) ** 2
        descent.begin(start, external, whole if spread else span)
        for more in range(MEMORY - 1, -1, -1):
            descent.step()
            search.done += 1
            if search.stops(descent.multipliers, descent.unbalanced):
                return descent.position().u, True
            if spread and more:
                position = descent.position()
                rest = self._unsettled(position.left, IGNORED * allowed)
                rest = slice(min(span.start, rest.start), max(span.stop, rest.stop))
                if not (spread := rest == whole):
                    descent.begin(position, external, rest)
        return descent.position().u, False

    def _unsettled(self, left: Floats, ignored: float) -> slice:
        """The span beyond each end of which the norm of the unbalanced forces is below `ignored`, with a margin."""
        if len(left) < FEW:
            return self.factor.whole
        tiles = left.reshape(-1, WIDTH)
        running = np.cumsum(np.einsum("ij,ij->i", tiles, tiles))
        ends = np.searchsorted(running, [ignored**2, running[-1] - ignored**2]).clip(0, len(running) - 1)
        span = slice(WIDTH * int(ends.min()), WIDTH * int(ends.max() + 1))
        for _ in range(MARGIN):
            span = self.structure.matrix.widened(span)
        return self.factor.whole if span.stop - span.start > NEARLY_ALL * len(left) else span

    def _factorise(self, span: slice) -> None:
        """Follow the trial state in a span. Should rounding spoil the factor, try again with a stiffer diagonal."""
        self.structure.assemble(self.structure.members.within(span))
        with self.structure.stopwatch("factorisation"):
            for stiffening in (0.0, 1e-9, 1e-6, 1e-3):
                self.factor.boost[:] = self._anchored + stiffening
                if renewed := self.factor.renew(self.factor.whole if stiffening else span):
                    self.constraints.follow(renewed)
                    self.factorisations += 1
                    return
        raise NoEquilibrium
