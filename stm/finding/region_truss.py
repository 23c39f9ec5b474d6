"""A truss of about a dozen members for one disturbed length of a girder."""

import math
from dataclasses import dataclass
from functools import cached_property

from girderlab.base.arrays import Bools
from girderlab.stm.checks import Check, load_at_capacity
from girderlab.stm.ends.end_models import typical_load
from girderlab.stm.ends.end_region import End, Loading
from girderlab.stm.finding.fewest import Choice
from girderlab.stm.finding.found_truss import Found, StressField, chord_levels, programme_of, solvable, truss_tables
from girderlab.stm.finding.ground_nodes import NoTruss
from girderlab.stm.finding.ground_optimiser import USED, Programme
from girderlab.stm.finding.region_grid import Disturbance, loaded, region_grid
from girderlab.stm.trusses.solution import solve_truss

SHAPES = (
    (1.0, 2.1),
    (1.4, 1.4),
    (1.8, 1.0),
    (1.0, 0.75),
)  # in lever arms: from the hanger to the cut, and the widest panel
KEPT = 0.85  # of what the strongest truss carries, which the simple one must
MOST_SIMPLIFIED = 2  # ground structures, the smallest first


class Model:
    """One ground structure, whose members are chosen once, under a typical load, and then serve for any other."""

    def __init__(
        self, end: End, hole: Disturbance, shape: tuple[float, float, float], stresses: StressField | None
    ) -> None:
        self.end, self.hole, self.shape = end, hole, shape
        self._bare = region_grid(end, hole, *shape)
        self._ground, self._steel = programme_of(loaded(self._bare, end.factored(typical_load(end))), stresses)
        self.bound = self._ground.greatest(self._ground.capacities > 0)
        self.chosen: list[Bools] = []  # sets of members: the first that balances a loading is used for it

    @property
    def columns(self) -> list[float]:
        return self._bare.columns

    @property
    def stretch(self) -> tuple[float, float]:
        """What the truss covers, with any dap."""
        return min(self._bare.columns[0], self.hole.start), max(self._bare.columns[-1], self.hole.stop)

    def _programme(self, loading: Loading) -> Programme:
        programme = Programme(loaded(self._bare, loading), self._ground.candidates, 0 * self._ground.costs)
        programme.costs = self._ground.costs
        return programme

    @cached_property
    def _choice(self) -> Choice:
        return Choice(self._ground)

    @cached_property
    def strongest(self) -> tuple[Bools, float]:
        """Its members, and the factor on a typical loading that they carry."""
        return self._choice.strongest()

    def strength(self, members: Bools) -> tuple[float, int]:
        """The factor on that loading with the nodes checked too, and how many members the truss has."""
        found = self.under(self.end.factored(typical_load(self.end)), [members])
        return (1 / found.solution.checks[0].usage, len(found.truss.members)) if found else (0.0, 0)

    def simplify(self, factor: float) -> int:
        """Choose the fewest members that carry a factor on that loading, and count them."""
        fewest = self._choice.simplest(self.strongest[0], factor)
        self.chosen = [fewest if self.strength(fewest)[0] >= 0.98 * factor else self.strongest[0]]
        return self.strength(self.chosen[0])[1]

    def under(self, loading: Loading, members: list[Bools] | None = None) -> Found | None:
        """The truss with its forces as evenly shared as can be; None if nothing loads it."""
        if not any(site.load or site.push for site in loaded(self._bare, loading).sites):
            return None
        programme, known = self._programme(loading), members or self.chosen
        used = next((each for each in known if programme.greatest(each) > USED), None)
        if used is None:
            choice = Choice(programme)
            strongest, factor = choice.strongest()
            known.append(used := strongest if members else choice.simplest(strongest, KEPT * factor))
        flow = programme.cheapest(used, programme.greatest(used) * (1 - 1e-6), rounds=1)
        load, tables = loading.live / self.end.rules.load_factors.live, truss_tables(programme, flow, self._steel)
        return solvable(Found(self.end, load, tables, (self.shape[0], self.shape[2]), used))

    def checks(self, loading: Loading) -> tuple[Check, ...]:
        found = self.under(loading)
        return found.solution.checks if found else ()

    def capacity(self, members: list[Bools] | None = None, nominal: bool = False) -> float:
        """The load before factors at which the first check is reached; with `nominal`, free of all factors."""

        def usage(load: float) -> float:
            found = self.under(Loading(1.0, load) if nominal else self.end.factored(load), members)
            solution = found and (solve_truss(found.truss, nominal=True) if nominal else found.solution)
            return max((check.usage for check in solution.checks), default=0.0) if solution else 0.0

        reached = load_at_capacity(usage, self.bound * typical_load(self.end), rough=True)
        return math.inf if reached is None else reached


@dataclass(frozen=True)
class Models:
    """The truss to follow by hand, and the ground structure of the strongest that was found."""

    simple: Model
    strong: Model

    @cached_property
    def capacity(self) -> float:
        return self.simple.capacity()

    def found(self, load: float | None) -> Found:
        """The simple truss under a load before factors, or else just under its capacity."""
        model, units = self.simple, self.simple.end.girder.unit_system
        if math.isinf(self.capacity):
            raise NoTruss(f"the loads do not strain the {model.hole.name}")
        near = float(f"{units.out(0.95 * self.capacity, 'force'):.3g}") * units.size("force")
        if (found := model.under(model.end.factored(load or near))) is None:
            raise NoTruss("it has no capacity, and nothing loads it")
        # Its forces do not grow in proportion, so its capacities are those that the model has found.
        vars(found).update(capacity=self.capacity, nominal_capacity=model.capacity(nominal=True))
        return found

    @cached_property
    def loss(self) -> float:
        """The share of the strongest truss's capacity that the simple one gives up."""
        most = self.strong.capacity([self.strong.strongest[0]])
        return max(1 - self.capacity / most, 0.0) if 0 < most < math.inf else 0.0


def best_models(end: End, hole: Disturbance, stresses: StressField | None = None, top: float | None = None) -> Models:
    """Of several heights of top chord and lengths of panel. `end` is the left one. Raises NoTruss if there is none."""
    models, refusal = (
        dict[tuple[float, ...], Model](),
        NoTruss("the lower half of the girder has no steel to make a tie"),
    )
    depth, length = end.girder.depth, end.girder.length
    margin = min(2 * depth, length / 2)
    beside = min(max((hole.start + hole.stop) / 2, margin), length - margin)
    for level, arm in chord_levels(end, beside, top):
        for beyond, panel in SHAPES:
            try:
                model = Model(end, hole, (level, beyond * arm, panel * arm), stresses)
                models.setdefault((level, *model.columns), model)
            except NoTruss as reason:
                refusal = reason
    strengths: dict[Model, float] = {}
    for model in sorted(models.values(), key=lambda each: -each.bound):
        if model.bound >= KEPT * max(strengths.values(), default=0.0):
            try:
                strengths[model] = model.strength(model.strongest[0])[0]
            except NoTruss as reason:
                refusal = reason
    if not strengths:
        raise refusal
    strong = max(strengths, key=lambda model: round(strengths[model], 6))
    floor = KEPT * strengths[strong]
    enough = sorted((model for model in strengths if strengths[model] >= floor), key=lambda model: len(model.columns))
    return Models(min(enough[:MOST_SIMPLIFIED], key=lambda model: model.simplify(floor)), strong)
