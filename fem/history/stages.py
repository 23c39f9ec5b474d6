"""The girder's history: release, losses, casting, and then the stages of its file."""

from collections.abc import Callable
from copy import copy

import numpy as np

from girderlab.base.arrays import Bools
from girderlab.fem.history import prestress
from girderlab.fem.history.stepping import Push
from girderlab.fem.history.time_effects import Clock
from girderlab.fem.readings.recording import Recorder
from girderlab.fem.results import Status, Step
from girderlab.fem.solver.equilibrium import NoEquilibrium
from girderlab.fem.solver.state import State
from girderlab.fem.solver.structure import Structure
from girderlab.model import layout
from girderlab.model.loading import (
    CastStage,
    Load,
    LoadStage,
    MovingStage,
    Stage,
    SupportsStage,
    UnloadStage,
    WaitStage,
)

WAIT_STEPS = 8
PEAK_NOISE = 1.03  # peaks that differ by a smaller factor are the same


class History:
    """Takes a structure through its stages. `stage` names the one under way."""

    def __init__(self, structure: Structure, progress: Callable[[Step], None] | None = None) -> None:
        self.structure, self.body, self.girder = structure, structure.body, structure.body.girder
        self.state = State(structure)
        self.recorder = Recorder(self.state, progress)
        self.clock = Clock(structure)
        self.stage, self.number = "release", 0
        self.rise = 0  # the first step of the latest rise of load
        self.proven: int | None = None  # a step with a moving load that was then carried at every position
        self.early_peaks: dict[int, float] = {}  # by stage, each peak from which the history went on
        self._added = {layout.PRECAST}
        self._unit_weight = self.body.of_concrete(lambda concrete, _: concrete.unit_weight) / self.body.working

    def run(self) -> Status:
        """Go through every stage, or up to failure.

        Raises NoEquilibrium where the solver gives up, or the girder fails in a stage in which no load rises.
        """
        self._release()
        stages = self.girder.stages or ((LoadStage(kind="load"),) if self.girder.loads else ())
        self._add_permanent("girder")
        if self.girder.deck and not any(isinstance(one, CastStage) and one.part == layout.DECK for one in stages):
            self.stage = "cast"
            self._cast(CastStage(kind="cast", part=layout.DECK))
        elif not self.girder.deck:
            self._add_permanent("composite")
        for number, stage in enumerate(stages, 1):
            self.stage, self.number = stage.kind, number if self.girder.stages else 0
            if self._apply(stage):
                return "peak-passed"
        return "load-reached"

    def _apply(self, stage: Stage) -> bool:
        """Whether the girder failed in this stage."""
        match stage:
            case LoadStage():
                return self._load(stage)
            case MovingStage():
                return self._move(stage)
            case UnloadStage():
                self._settle(np.zeros(self.structure.size))
            case CastStage():
                self._cast(stage)
            case WaitStage():
                self._wait(stage)
            case SupportsStage():
                self._change_supports(stage)
        return False

    def _record(self) -> None:
        self.recorder.record(self.stage, self.number)
        if self.recorder.harms.failure:
            raise NoEquilibrium

    def _settle(self, held: np.ndarray | None = None) -> None:
        self.state.settle(held)
        self._record()

    def _set_present(self, elements: Bools) -> None:
        self.structure.concrete.present[:] = elements
        fitted = self.body.of_segments(lambda line: (line.part or layout.PRECAST) in self._added)
        self.structure.steel.set_present(elements[self.body.segment_host] & fitted, self.state.u)
        self.structure.renew_elastic()

    def _release(self) -> None:
        structure, state = self.structure, self.state
        self._set_present(self.body.part == 0)
        state.rest_on(self.girder.supports)
        state.dead = structure.quads.weight(self._unit_weight * structure.concrete.present, structure.size)
        prestress.release(state)
        self._record()
        self.stage = "losses"
        structure.concrete.mature(structure.quads.strain)
        structure.steel.mature(self.body.of_concrete(lambda one, young: one.fc / one.strength(young), at_release=True))
        structure.renew_elastic()
        state.settle()
        if prestress.lose_prestress(state):
            self._record()

    def _add_permanent(self, carrier: str) -> None:
        loads = [load for load in self.girder.permanent_loads if load.on == carrier]
        for load in loads:
            self.state.dead -= load.total * self.structure.mean_under(load, self.structure.face(load.x, top=True))
        if loads:
            self.stage = "permanent"
            self._settle()

    def _cast(self, stage: CastStage) -> None:
        structure, state, concrete = self.structure, self.state, self.structure.concrete
        new = self.body.part == layout.parts(self.girder).index(stage.part)
        weight = structure.quads.weight(self._unit_weight * new, structure.size)
        deck = self.girder.deck if stage.part == layout.DECK else None
        shored = bool(deck and deck.shored) if stage.shored is None else stage.shored
        if new.any() and not shored:
            state.dead += self._onto_joint(weight, new)
            state.settle()
        points = np.repeat(new, 4)
        concrete.free_strain[points] = structure.quads.strains(state.u)[points]
        self.clock.born[new] = self.clock.days
        self._added.add(stage.part)
        self._set_present(concrete.present | new)
        if shored:
            state.dead += weight
        self._settle()
        if deck:
            self._add_permanent("composite")

    def _onto_joint(self, weight: np.ndarray, new: Bools) -> np.ndarray:
        """The weight of wet concrete, moved straight down to the joint that carries it."""
        mesh, up = self.body.mesh, self.structure.numbering.node + 1
        joint = np.intersect1d(mesh.cells[new], mesh.cells[self.structure.concrete.present])
        joint = joint[np.argsort(mesh.nodes[joint, 0])]
        place = np.interp(mesh.nodes[:, 0], mesh.nodes[joint, 0], np.arange(len(joint)))
        left = np.minimum(place.astype(int), len(joint) - 2)
        shares = np.concatenate([left + 1 - place, place - left]) * np.tile(weight[up], 2)
        return np.bincount(up[joint[np.concatenate([left, left + 1])]], shares, len(weight))

    def _wait(self, stage: WaitStage) -> None:
        # Creep grows roughly with the cube root of time, so these intervals take equal shares of it.
        for days in np.diff(stage.days * np.linspace(0, 1, WAIT_STEPS + 1) ** 3):
            self.clock.advance(days, stage.humidity)
            self._settle()

    def _change_supports(self, stage: SupportsStage) -> None:
        structure, state = self.structure, self.state
        if stage.keep:
            x = self.body.mesh.centres[:, 0]
            cut_off = structure.concrete.present & ((x < stage.keep[0]) | (x > stage.keep[1]))
            self._set_present(structure.concrete.present & ~cut_off)
            state.dead -= structure.quads.weight(self._unit_weight * cut_off, structure.size)
            kept = np.zeros(structure.size, bool)
            kept[structure.quads.dofs[structure.concrete.present] + 1] = True
            state.dead, state.held = state.dead * kept, state.held * kept
        state.rest_on(stage.supports)
        self._settle()

    def _load(self, stage: LoadStage) -> bool:
        state, steps = self.state, self.recorder.steps
        state.aim(stage.loads or self.girder.loads)
        self.rise = len(steps) - 1
        if stage.load == 0:
            self._settle()
            return False
        best = state.load, len(steps), state.snapshot() if stage.or_peak else None

        def record() -> None:
            nonlocal best
            self._record()
            if stage.or_peak and state.load > best[0]:
                best = state.load, len(steps), state.snapshot()

        if Push(state, record).run(None if stage.load is None else state.load + stage.load) == "reached":
            return False
        if best[2]:
            del steps[best[1] :]
            state.restore(best[2])
            self.early_peaks[self.number] = state.load
        return not stage.or_peak

    def _move(self, stage: MovingStage) -> bool:
        carried, tops = 0.0, dict[float, int]()  # the highest whole cycle so far, and its top step at each position
        for peak in stage.peaks:
            start, events = self._bookmark(), len(self.recorder.firsts.loads)
            reached = self._cross(stage, peak, min(carried, peak), {*tops.values()})
            # Where the load happened to come first is not where the girder is weakest.
            eventful = reached is None or len(self.recorder.firsts.loads) > events
            least = np.inf if reached else PEAK_NOISE * self._top()
            if (eventful and self._try_each_position(stage, peak, min(carried, peak), start, least)) or reached is None:
                self.proven = tops.get(self.state.loads[0].x)
                return True
            if peak >= carried:
                carried, tops = peak, reached
        return False

    def _cross(self, stage: MovingStage, peak: float, carried: float, needed: set[int]) -> dict[float, int] | None:
        """Apply and remove the load at each position in turn. Returns the top step at each, or None on failure."""
        resting, reached = self.state.held, {}
        for x in stage.positions:
            if self._place(stage, x, peak, carried):
                return None
            reached[x] = len(self.recorder.steps) - 1
            self._settle(resting)
            self.recorder.thin({*needed, *reached.values()}, most=60)
        return reached

    def _place(self, stage: MovingStage, x: float, load: float, carried: float) -> bool:
        """Whether the girder fails under the moving load at one position."""
        state = self.state
        state.aim([Load.model_construct(x=x, length=stage.length, width=stage.width)])
        self.rise = len(self.recorder.steps) - 1
        return Push(state, self._record).run(state.load + load, known=state.load + carried) == "peaked"

    def _try_each_position(
        self, stage: MovingStage, peak: float, carried: float, start: Callable[[], None], least: float
    ) -> bool:
        """Load the girder as it was at `start` at each position, for the least load of each event and of failure.

        If it fails under less than `least`, it is left as it failed at the weakest. If not, it is left as it was found.
        """
        ending, firsts = self._bookmark(), dict(self.recorder.firsts.loads)
        tried, failed = dict[str, float](), False
        for x in sorted(set(stage.positions)):
            start()
            if self._place(stage, x, peak, carried) and self._top() < least:
                ending, least, failed = self._bookmark(), self._top(), True
            for event, load in self.recorder.firsts.loads.items():
                tried[event] = min(load, tried.get(event, load))
        ending()
        highest = max(step.load for step in self.recorder.steps)
        found = tried if failed else firsts | tried
        self.recorder.firsts.loads = {event: load for event, load in found.items() if load <= highest}
        return failed

    def _top(self) -> float:
        """The highest load of the latest rise."""
        return max(step.load for step in self.recorder.steps[self.rise :])

    def _bookmark(self) -> Callable[[], None]:
        """A function that takes the history back to where it now is, within a stage of loading."""
        state, recorder = self.state, self.recorder
        snapshot, fields, steps, rise = state.snapshot(), dict(vars(state)), list(recorder.steps), self.rise
        firsts = copy(recorder.firsts)
        firsts.loads = dict(firsts.loads)

        def go_back() -> None:
            state.restore(snapshot)
            vars(state).update(fields)
            recorder.steps[:], recorder.firsts, self.rise = steps, copy(firsts), rise
            recorder.firsts.loads = dict(firsts.loads)

        return go_back
