"""Releasing the strands, and bringing them to their effective stress."""

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.elements.body import Body
from girderlab.fem.solver.state import State

CLOSE = 0.002  # of the stress: how near an effective stress is met
SHORTENING = 1.07  # about how much a strand must be adjusted for each unit that stays, the concrete being elastic


def midspan_stresses(body: Body, segment_stress: Floats) -> Floats:
    """The stress of each line at the middle of the girder, or of the line if it does not get there."""
    x = body.segment_middles[:, 0]
    stresses = np.zeros(len(body.lines))
    for number, line in enumerate(body.lines):
        if line.role == "strand":
            own = body.segments.line == number
            spans = x[own].min() < body.girder.length / 2 < x[own].max()
            stresses[number] = np.interp(
                body.girder.length / 2 if spans else x[own].mean(), x[own], segment_stress[own]
            )
    return stresses


def _excess(state: State) -> Floats:
    """For each line, by how much the mean stress of its table at midspan is above the effective stress asked for."""
    body = state.structure.body
    stresses, areas = (
        midspan_stresses(body, state.structure.steel.segments["stress"]),
        body.of_lines(lambda one: one.area),
    )
    excess = np.zeros(len(body.lines))
    for group, table in enumerate(body.girder.strands):
        if table.effective_stress:
            own = [number for number, line in enumerate(body.lines) if (line.role, line.group) == ("strand", group)]
            excess[own] = np.average(stresses[own], weights=areas[own]) - table.effective_stress
    return excess


def _first_guess(body: Body) -> Floats:
    """The stresses before release. Where only the effective one is given, beam theory adds the elastic shortening."""
    girder, outline = body.girder, body.girder.outline
    stress = body.of_lines(lambda one: one.effective_stress if one.initial_stress is None else one.initial_stress) * 1.0
    force = stress * body.of_lines(lambda line: line.area * (line.role == "strand"))
    arm = body.of_lines(lambda line: outline.centroid - line.y_at(girder.length / 2))
    shortening = (
        force.sum() / outline.area + arm * (force @ arm) / outline.inertia
    ) / girder.girder.concrete.elastic_modulus(True)
    return stress + shortening * body.of_lines(
        lambda line: line.modulus * (line.initial_stress is None and bool(line.effective_stress))
    )


def release(state: State) -> None:
    """Release the strands into the young concrete, under its own weight, as often as it takes to find their stress."""
    structure, body = state.structure, state.structure.body
    stresses, sought = _first_guess(body), body.of_lines(lambda line: line.initial_stress is None)
    fci = body.of_concrete(lambda concrete, young: concrete.strength(young), at_release=True)
    state.note_prestress(float(stresses @ body.of_lines(lambda line: line.area * (line.role == "strand"))))
    unstressed = state.snapshot()
    for _ in range(4):
        state.restore(unstressed)
        state.u = np.zeros(structure.size)
        structure.steel.stress_to(stresses, fci)
        state.settle(first=0.4 if stresses.any() else 1.0)
        excess = _excess(state) * sought
        if np.all(np.abs(excess) <= CLOSE * stresses):
            break
        stresses = np.clip(stresses - SHORTENING * excess, 0, body.of_lines(lambda line: line.fu))


def lose_prestress(state: State) -> bool:
    """Relax each table of strands, in proportion to its stress along the girder, to its effective stress."""
    body, segments = state.structure.body, state.structure.steel.segments
    lost = False
    for _ in range(6):
        excess, stresses = _excess(state), midspan_stresses(body, segments["stress"])
        if np.all(np.abs(excess) <= CLOSE * np.abs(stresses)):
            break
        share = np.clip(SHORTENING * excess / np.maximum(stresses, 1.0), -1, 1)[body.segments.line]
        segments["prestrain"] -= share * segments["stress"] / segments["modulus"]
        state.settle()
        lost = True
    return lost
