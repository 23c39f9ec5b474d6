"""What a result says in words: why the analysis ended, and what its reader should know."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.history.stages import History
from girderlab.fem.readings.cracking import STEEPEST
from girderlab.fem.readings.harm import Harm
from girderlab.fem.readings.recording import fields_of
from girderlab.fem.results import WHEN, Failure, Status
from girderlab.model.files.doubts import doubts
from girderlab.model.girder import LARGEST_ELEMENT, Girder
from girderlab.model.loading import WaitStage

UNVERIFIED = (
    "The laws of bond, and some of cracked concrete, are unverified: they were checked against tests, "
    "but not against the text of their sources. The theory page lists them."
)
RELEASE_LIMIT = (
    "Plane stress understates stirrup stress and crack width at release, by a factor of two to three in the tested "
    "girders. Judge the end zone with `girderlab check`."
)
WIDEST_TESTED = 0.5  # mm: no tested girder was found to have a wider crack before it was loaded
BRITTLE = 1.2  # of the cracking load: the least strength that codes have long asked for
RESERVE = 1.1  # of the load at the first diagonal crack: a higher peak without stirrups is that of an arch
NEARLY_CRACKED = 0.9  # of the tensile strength
SLIGHT = 0.1  # of the dead load: a smaller peak is within the error of what the girder spends on itself


class Ending(NamedTuple):
    """One or two sentences on why the analysis ended, and the stage if the girder failed with no load rising."""

    message: str
    failed_stage: str | None = None


class Caution(NamedTuple):
    """A warning. After a `grave` one, the error that was measured on tests says nothing about this result."""

    text: str
    grave: bool = False


def _place(history: History, element: int) -> str:
    x, y = (history.girder.unit_system.show(value, "length", 3) for value in history.body.mesh.centres[element])
    return f"x = {x}, y = {y}"


def _when(girder: Girder, stage: str) -> str:
    return "under its own weight" if stage in ("release", "losses") and not girder.strands else WHEN[stage]


def _described(history: History, harm: Harm) -> str:
    if harm.crushing:
        return f"the concrete crushes at {_place(history, harm.element)}"
    width = history.girder.unit_system.show(harm.size, "length", 2)
    return f"it {'cracks' if harm.upright else 'splits'} at {_place(history, harm.element)}, {width} wide"


def _tension(history: History) -> Floats:
    """The greatest in each element, over its tensile strength."""
    sx, sy, txy = history.structure.stress.T
    strength = history.body.of_concrete(lambda one, young: one.tensile_strength(young), history.stage == "release")
    return np.asarray(((sx + sy) / 2 + np.hypot((sx - sy) / 2, txy)).reshape(-1, 4).max(axis=1) / strength)


def _without_rising_load(history: History) -> Ending:
    """From the step that broke the girder, or from the last share of a change that was carried."""
    when = _when(history.girder, history.stage)
    if harm := history.recorder.harms.failure:
        return Ending(f"The girder fails {when}: {_described(history, harm)}. It has no capacity.", history.stage)
    if history.girder.analysis.max_iterations < 100:
        return Ending(f"The solver gave up {when}, not the girder: `max_iterations` allows too few iterations.")
    history.structure.forces(history.state.u)
    fields = fields_of(history.state)
    widest = int(fields.crack_width.argmax())
    if fields.crushing.max() > 0.7:
        sign = f"the concrete crushes at {_place(history, int(fields.crushing.argmax()))}"
    elif fields.crack_width[widest] > 0:
        verb = "cracks through" if abs(fields.crack_angle[widest]) > STEEPEST else "splits"
        sign = f"it {verb} at {_place(history, widest)}"
    elif (tension := _tension(history)).max() > NEARLY_CRACKED:
        sign = f"it cracks through at {_place(history, int(tension.argmax()))}"
    else:
        return Ending(f"The solver found no equilibrium {when}. The girder may be too weak to carry that.")
    return Ending(f"The girder fails {when}: {sign}. It has no capacity.", history.stage)


def ending(history: History, status: Status) -> Ending:
    if status == "not-converged" and history.stage not in ("load", "moving"):
        return _without_rising_load(history)
    if status == "load-reached" and history.early_peaks:
        return Ending("The girder was left at its peak, short of the load asked of it, and the later stages were run.")
    if status == "load-reached":
        return Ending("The girder carried every load asked of it. Its capacity was not sought.")
    show = history.girder.unit_system.show
    last = show(history.recorder.steps[-1].load, "force")
    if status == "not-converged":
        return Ending(
            f"The solver gave up, not the girder: it found no equilibrium beyond {last}, so there is no capacity "
            "to report. Allow more iterations, or try another element size."
        )
    place = f" The moving load stood at x = {show(history.state.loads[0].x, 'length')}." * (history.stage == "moving")
    if history.state.critical_crack is not None:
        return Ending(f"The semi-empirical limit of the critical shear crack ended the analysis, at {last}.{place}")
    return Ending(f"The peak was passed: the load then fell to {last}.{place}")


def cautions(history: History, peak: int | None, failure: Failure | None) -> list[Caution]:
    """All that the reader must know, with what befell the girder before its last loading first."""
    girder = history.girder
    found = [
        *_earlier_life(history),
        # Doubts about stirrups are about what was meant. The others are about what the model can represent.
        *(Caution(str(doubt), grave=not doubt.key.startswith("stirrups")) for doubt in doubts(girder)),
        *_about_the_run(history, peak, failure),
        *map(Caution, _arching(history, peak, failure)),
        *map(Caution, _left_out(girder)),
    ]
    if peak is not None and any(caution.grave for caution in found):
        found.append(Caution("In view of the above, the tests say little about this result, and it has no range."))
    return found


def _earlier_life(history: History) -> Iterator[Caution]:
    """The worst crack and the worst crushing of each kind of stage, and each peak that the history went on from."""
    girder, recorder, show = history.girder, history.recorder, history.girder.unit_system.show
    worst: dict[tuple[str, bool], Harm] = {}
    for harm in (harm for harm in recorder.harms.found if not harm.is_failure):
        key = harm.step.stage, harm.crushing
        worst[key] = max(worst.get(key, harm), harm, key=lambda one: one.size)
    for (stage, _), harm in worst.items():
        when, place = _when(girder, stage), _place(history, harm.element)
        if harm.crushing:
            yield Caution(f"The concrete crushes {when}, at {place}.", grave=True)
        else:
            width = show(harm.size, "length", 2)
            yield Caution(f"The girder cracks {when}: up to {width} wide, at {place}.", harm.size > WIDEST_TESTED)
    for event in ("flexural", "diagonal"):
        first, load = recorder.harms.firsts.get(event), recorder.firsts.loads.get(event)
        if first and load is not None and load > first.load:
            when, later = _when(girder, first.stage), show(load, "force")
            yield Caution(f"The first {event} crack opens {when}. Under load, a new one opens at {later}.")
    for number, load in history.early_peaks.items():
        yield Caution(f"The girder reached its peak in stage {number}, at {show(load, 'force')}, and was left there.")


def _about_the_run(history: History, peak: int | None, failure: Failure | None) -> Iterator[Caution]:
    girder, body, steps = history.girder, history.body, history.recorder.steps
    yield from map(Caution, body.mesh.warnings)
    yield from (Caution(text, grave=True) for text in girder.constants.warnings)
    # After a collapse the girder may hang from its loading plate, which says nothing about its bearings.
    standing = steps if peak is None else steps[: peak + 1]
    if any(min(step.reactions) < -0.01 * (step.load + step.dead_load) - 1 for step in standing):
        text = "A support pulls the girder down at some step. A real girder would lift off it unless tied."
        yield Caution(text, grave=True)
    if body.mesh.typical_size > 1.5 * LARGEST_ELEMENT:
        size = girder.unit_system.show(1.5 * LARGEST_ELEMENT, "length", 3)
        yield Caution(f"Elements larger than {size} overstate the strength of a cracked web.", grave=True)
    if peak is not None and steps[peak].load < SLIGHT * steps[peak].dead_load:
        yield Caution("The peak is less than a tenth of the dead load: the girder can barely carry itself.", grave=True)
    cracking = history.recorder.firsts.loads.get("flexural", 0.0)
    if peak is not None and failure and failure.mode == "flexure" and steps[peak].load < BRITTLE * cracking:
        text = "The girder fails soon after its first flexural crack, so its peak may rest on the tensile strength."
        yield Caution(text, grave=True)


def _arching(history: History, peak: int | None, failure: Failure | None) -> Iterator[str]:
    girder, cracking = history.girder, history.recorder.firsts.loads.get("diagonal")
    if peak is None or not failure or failure.mode in ("flexure", "bearing") or girder.stirrups or not cracking:
        return
    if history.recorder.steps[peak].load > RESERVE * cracking:
        yield (
            f"An inclined crack opens at {girder.unit_system.show(cracking, 'force')}, and no stirrups cross it. The "
            "load beyond that rests on an arch, whose strength hangs on the crack's path: a small change to the "
            "girder or to `step_scale` can move the peak by a fifth."
        )


def _left_out(girder: Girder) -> Iterator[str]:
    waits = any(isinstance(stage, WaitStage) for stage in girder.stages)
    given = [strands.effective_stress is not None for strands in girder.strands if strands.initial_stress != 0]
    if not waits and not all(given):
        yield (
            "Long-term loss of prestress is left out: only elastic shortening is deducted, so an older girder cracks "
            "sooner and may be weaker. Give `effective_stress`, or a `wait` stage."
        )
    if waits and any(given):
        yield "Long-term loss of prestress counts twice: in `effective_stress`, and again in the `wait` stage."
    if girder.temporary_strands:
        yield "The temporary strands are left out, at release too. `check` counts them."
    if girder.live_load:
        yield "`[live_load]` is not applied: the analysis pushes `[[loads]]`. `rate --reserve` pushes the vehicle."
    if girder.strands and girder.girder.concrete.fci is None:
        yield "`fci` is not given, so the concrete is taken to be as strong at release as at the test."


def notes(history: History) -> list[str]:
    """Standing limits of the model that bear on this girder."""
    return [RELEASE_LIMIT, UNVERIFIED] if history.girder.strands else [UNVERIFIED]
