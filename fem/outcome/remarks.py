"""What a result says in words: why the analysis ended, and what its reader should know."""

import numpy as np

from girderlab.fem.history.stages import History
from girderlab.fem.readings.cracking import STEEPEST
from girderlab.fem.readings.recording import fields_of
from girderlab.fem.results import Status
from girderlab.model.girder import LARGEST_ELEMENT

UNVERIFIED = (
    "The laws of bond, and some of cracked concrete, are unverified: they were checked against tests, "
    "but not against the text of their sources. The theory page lists them."
)
RELEASE_LIMIT = (
    "Plane stress understates stirrup stress and crack width at release, by a factor of four or more in the tested "
    "girders. Judge the end zone with `girderlab check`."
)


def _place(history: History, element: int) -> str:
    x, y = (history.girder.unit_system.show(value, "length", 3) for value in history.body.mesh.centres[element])
    return f"x = {x}, y = {y}"


def _before_loading(history: History) -> str:
    """Why no equilibrium was found under prestress and weight, from the last share of them that was carried."""
    history.structure.forces(history.state.u)
    fields = fields_of(history.state)
    if history.stage not in ("release", "losses"):
        when = f"under the loads of the {history.stage} stage"
    else:
        when = "at release, under its prestress and own weight" if history.girder.strands else "under its own weight"
    if history.girder.analysis.max_iterations < 100:
        return f"The solver gave up {when}, not the girder: `max_iterations` allows too few iterations."
    widest = int(fields.crack_width.argmax())
    if fields.crushing.max() > 0.7:
        sign = f"the concrete crushes at {_place(history, int(fields.crushing.argmax()))}"
    elif fields.crack_width[widest] > 0:
        verb = "cracks through" if abs(fields.crack_angle[widest]) > STEEPEST else "splits"
        sign = f"it {verb} at {_place(history, widest)}"
    else:
        return f"The solver found no equilibrium {when}. The girder may be too weak to carry that."
    return f"The girder fails {when}: {sign}. It has no capacity to report."


def message(history: History, status: Status) -> str:
    """One or two sentences on why the analysis ended."""
    if status == "load-reached":
        return "The girder carried every load asked of it. Its capacity was not sought."
    if status == "not-converged" and history.stage not in ("load", "moving"):
        return _before_loading(history)
    last = history.girder.unit_system.show(history.recorder.steps[-1].load, "force")
    if status == "not-converged":
        return (
            f"The solver gave up, not the girder: it found no equilibrium beyond {last}, so there is no capacity "
            "to report. Allow more iterations, or try another element size."
        )
    if history.state.critical_crack is not None:
        return "The analysis stopped at the critical inclined crack, which is taken as the girder's peak."
    return f"The peak was passed: the load then fell to {last}."


def warnings(history: History) -> list[str]:
    """What makes this result doubtful."""
    girder, body, steps = history.girder, history.body, history.recorder.steps
    found = list(body.mesh.warnings)
    if any(min(step.reactions) < -0.01 * (step.load + step.dead_load) - 1 for step in steps):
        found.append("A support pulls the girder down at some step. A real girder would lift off it unless tied.")
    if girder.strands and girder.girder.concrete.fci is None:
        found.append("`fci` is not given, so the concrete is taken to be as strong at release as at the test.")
    if steps and steps[0].fields and steps[0].fields.crushing.max() > 1:
        found.append(f"The concrete crushes at release, at {_place(history, int(steps[0].fields.crushing.argmax()))}.")
    if np.median(body.mesh.areas) > (1.5 * LARGEST_ELEMENT) ** 2:
        size = girder.unit_system.show(1.5 * LARGEST_ELEMENT, "length", 3)
        found.append(f"Elements larger than {size} overstate the strength of a cracked web.")
    return found


def notes(history: History) -> list[str]:
    """Standing limits of the model that bear on this girder."""
    return [RELEASE_LIMIT, UNVERIFIED] if history.girder.strands else [UNVERIFIED]
