"""Turning a finished history into a result."""

import math

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.elements.body import Body
from girderlab.fem.history.prestress import midspan_stresses
from girderlab.fem.history.stages import History
from girderlab.fem.outcome import remarks
from girderlab.fem.outcome.collapse import Collapse
from girderlab.fem.outcome.diagnosis import diagnose
from girderlab.fem.readings.shears import shear_at
from girderlab.fem.results import Effort, Fields, Release, Result, Status
from girderlab.meshes.embed import locate

TRANSFERRED = 0.95  # the transfer length ends where this share of the full stress is reached


def _transfer(body: Body, fields: Fields) -> tuple[float | None, float | None]:
    """The transfer length and end slip, at the left end, of the row of strands that carries most force."""
    forces = midspan_stresses(body, fields.steel_stress) * body.of_lines(lambda line: line.area)
    if not forces.size or forces.max() <= 0:
        return None, None
    line = body.lines[forces.argmax()]
    own = np.flatnonzero(body.segments.line == forces.argmax())
    along = np.cumsum(body.segment_lengths[own]) - body.segment_lengths[own] / 2
    stress = np.maximum.accumulate(fields.steel_stress[own][along < 2.5 * line.nominal_transfer_length])
    if len(stress) < 2 or stress[-1] < 0.1 * line.fu:
        return None, None
    return float(np.interp(TRANSFERRED * stress[-1], stress, along[: len(stress)])), float(
        abs(fields.steel_slip[own[0]])
    )


def _release(body: Body, fields: Fields) -> Release:
    mesh, places = body.mesh, [support.x for support in body.girder.supports]
    middle = (min(places) + max(places)) / 2
    lowest = mesh.centres[np.abs(mesh.centres[:, 0] - middle) <= np.ptp(mesh.corners[:, :, 0], axis=1), 1].min()
    hosts, weights = locate(mesh, np.array([[middle, lowest]]))
    stirrups = body.of_segments(lambda line: line.role == "stirrup")
    transfer_length, end_slip = _transfer(body, fields)
    return Release(
        step=0,
        camber=float(weights[0] @ fields.displacement[mesh.cells[hosts[0]], 1]),
        strand_stress=float(midspan_stresses(body, fields.steel_stress).max(initial=0.0)),
        max_stirrup_stress=float(fields.steel_stress[stirrups].max(initial=0.0)),
        max_crack_width=float(fields.crack_width.max()),
        transfer_length=transfer_length,
        end_slip=end_slip,
    )


def _beside(supports: Floats, x: float, depth: float) -> float:
    """The section a depth from the support nearest to x, towards the middle of the span."""
    support = float(supports[np.abs(supports - x).argmin()])
    return support + math.copysign(depth, supports.mean() - support)


def _span_shear(history: History, peak: int, x: float) -> float:
    """The shear at the middle of the shear span nearest to x; under a distributed load, a depth from a support."""
    state, step = history.state, history.recorder.steps[peak]
    supports, depth = np.array([support.x for support in state.supports]), history.girder.depth
    points = [load.x for load in state.point_loads]
    # A shear span runs from a support to its nearest load. Of those that reach x, the shortest has the most shear.
    spans = [sorted((support, points[np.abs(np.array(points) - support).argmin()])) for support in supports if points]
    away = [max(left - x, x - right, 0.1 * depth) + 1e-6 * (right - left) for left, right in spans]
    section = sum(spans[int(np.argmin(away))]) / 2 if spans else _beside(supports, x, depth)
    forces = state.dead + state.held + (step.load - state.load) * state.pattern
    return abs(float(shear_at(state, forces, step.reactions, section)))


def result_of(history: History, status: Status, effort: Effort) -> Result:
    """Only a history that passed its peak has a capacity and a failure."""
    body, state, steps = history.body, history.state, history.recorder.steps
    peak = failure = shear = None
    if status == "peak-passed":
        peak = max(range(history.rise, len(steps)), key=lambda i: steps[i].load)
        unloaded, top, end = steps[history.rise].fields, steps[peak].fields, steps[-1].fields
        assert unloaded and top and end
        face = history.structure.face
        plates = [(one, face(one.x, top=False)) for one in state.supports]
        loads = [(one, face(one.x, top=True) if one.y is None else one.y) for one in state.loads]
        failure = diagnose(Collapse(body, unloaded, top, end, [*plates, *loads], state.critical_crack))
        if history.proven is not None and steps[history.proven].load > steps[peak].load:
            peak = history.proven
        shear = _span_shear(history, peak, failure.location[0])
    history.recorder.thin({history.rise} if peak is None else {history.rise, peak})
    firsts = history.recorder.firsts.loads
    return Result(
        girder=body.girder,
        mesh=body.mesh,
        thickness=body.thickness.mean(axis=1),
        segments=body.segments,
        steps=tuple(steps),
        status=status,
        message=remarks.message(history, status),
        release=_release(body, steps[0].fields) if steps and steps[0].fields else None,
        peak_step=peak,
        peak_shear=shear,
        failure=failure,
        flexural_cracking_load=firsts.get("flexural"),
        diagonal_cracking_load=firsts.get("diagonal"),
        yield_load=firsts.get("yield"),
        effort=effort,
        warnings=tuple(remarks.warnings(history)),
        extras={"notes": remarks.notes(history)},
    )
