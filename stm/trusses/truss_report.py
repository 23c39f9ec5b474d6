"""A solved truss as JSON and as a calculation sheet."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from girderlab.base.calculation import Block, Sheet
from girderlab.base.units import KSI, Kind
from girderlab.codes.aashto import stm as aashto_stm
from girderlab.codes.aashto import stm2007 as aashto2007_stm
from girderlab.stm.checks import Check, Step, force, length, number, printed, step, stress
from girderlab.stm.trusses.nodes import FACE_NAMES, IN_LINE, NodeResult
from girderlab.stm.trusses.solving import SolvedTruss, node_arms

BAR_MODULUS = 29_000 * KSI


def truss_dict(solution: SolvedTruss) -> dict[str, Any]:
    """In the file's units."""
    truss = solution.truss

    def out(value: float | None, kind: Kind) -> float | None:
        return printed(value, kind, truss.unit_system)

    def node_dict(node: NodeResult) -> dict[str, Any]:
        faces = [
            {"kind": face.kind, "width": out(face.width, "length"), "force": out(face.force, "force")}
            | {"members": list(face.members), "sized": face.sized}
            for face in node.faces
        ]
        return {"class": node.kind, "at": [out(node.x, "length"), out(node.y, "length")], "faces": faces} | {
            "height": out(node.height, "length"),
            "anchorage_available": out(_anchorage(solution, node), "length"),
        }

    reactions = {node.name: solution.equilibrium.reactions[node.name] for node in truss.nodes if node.fix}
    return {
        "units": truss.units,
        "title": truss.title,
        "code": truss.code,
        "nominal": solution.rules.nominal,
        "met": solution.met,
        "forces": {name: out(value, "force") for name, value in solution.forces.items()},
        "reactions": {name: [out(value, "force") for value in pair] for name, pair in reactions.items()},
        "nodes": {node.name: node_dict(node) for node in solution.nodes},
        "steel_needed": {each.name: out(each.area_needed, "area") for each in solution.members if each.kind == "tie"},
        "checks": [check.to_dict(truss.unit_system) for check in solution.checks],
        "notes": _notes(solution),
    }


def truss_sheet(solution: SolvedTruss) -> Sheet:
    """The checks, the worst first, then the forces and the sizes."""
    truss, rules, units = solution.truss, solution.rules, solution.truss.unit_system

    def block(title: str, source: str, steps: Sequence[Step]) -> Block:
        return Block(title, source, tuple(each.line(units) for each in steps))

    blocks = [check.block(units, check.title) for check in solution.checks]
    blocks.append(block("Member forces, tension positive", "", force_steps(solution)))
    blocks += [
        block(f"Node {node.name} ({node.kind}), sizes", rules.source("node"), _size_steps(solution, node))
        for node in solution.nodes
        if node.faces
    ]
    blocks += [
        block(f"{member.kind.capitalize()} {member.name}, size needed", rules.source(member.kind), member.steps)
        for member in solution.members
        if member.steps and not member.check and not member.widths
    ]
    if older := _older_strut_steps(solution):
        comparison = block(
            "For comparison: struts by the older, strain-based rule", "AASHTO LRFD 2007, 5.6.3.3.3", older
        )
        blocks.append(replace(comparison, notes=("εs is half the strain of the tie that the strut meets.",)))
    preamble = (
        f"Code: {rules.title}. The loads are taken as factored.",
        rules.describe_resistance(),
        *_notes(solution),
    )
    title = f"{truss.title or truss.file or 'Truss'}: strut-and-tie model"
    return Sheet(title, truss.units, verdict([(c.title, c) for c in solution.checks]), preamble, tuple(blocks))


def verdict(checks: Sequence[tuple[str, Check]]) -> str:
    """One sentence on titled checks, of which the first governs."""
    if not checks:
        return "Nothing could be checked."
    failed, (title, first) = sum(not check.met for _, check in checks), checks[0]
    count = (
        f"{failed} of {len(checks)} checks {'is' if failed == 1 else 'are'} not met"
        if failed
        else "Every check made is met"
    )
    return f"{count}. Governing: {first.flagged(title)}, ratio {first.usage:.2f}."


def force_steps(solution: SolvedTruss) -> list[Step]:
    """Each member's force."""
    return [step(f"{member.name} ({member.kind})", "", force(member.force)) for member in solution.members]


def _notes(solution: SolvedTruss) -> list[str]:
    balance, notes = solution.equilibrium, []
    if balance.mechanisms:
        notes.append("The truss is a mechanism. It is in equilibrium under these loads, and may not be under others.")
    if balance.redundants:
        notes.append(f"The truss is indeterminate to degree {balance.redundants}: forces follow each `stiffness`.")
    if smeared := [f"{node.name} ({node.kind})" for node in solution.nodes if not node.faces]:
        notes.append(f"Nodes without a plate are smeared, and their faces are not checked: {', '.join(smeared)}.")
    if sized := [node.name for node in solution.nodes if any(face.sized for face in node.faces)]:
        notes.append(
            f"Nodes of no stated height were sized to fit; see that the concrete has room: {', '.join(sized)}."
        )
    if bare := [member.name for member in solution.members if member.kind == "tie" and not member.check]:
        notes.append(f"Ties with no `area` are sized, not checked: {', '.join(bare)}.")
    if solution.least_angle is not None:
        needed = f"{solution.rules.least_angle:g}° is needed"
        notes.append(f"The least angle between a strut and a tie is {solution.least_angle:.1f}°; {needed}.")
    return [*notes, "Every tie is taken as fully anchored."]


def _size_steps(solution: SolvedTruss, node: NodeResult) -> list[Step]:
    sized = any(face.sized for face in node.faces)
    steps = [step("ha", "the least that its faces need" if sized else "", length(node.height or 0.0))]
    steps += [step(" ".join([FACE_NAMES[face.kind], *face.members]), "", length(face.width)) for face in node.faces]
    if available := _anchorage(solution, node):
        steps.append(step("anchorage available", "overhang + lb/2 + (ha/2)·cot θ", length(available)))
    return steps


def _anchorage(solution: SolvedTruss, node: NodeResult) -> float | None:
    """The length in which the ties of a node with a stated `overhang` must develop."""
    overhang = solution.truss.node[node.name].overhang
    arms = node_arms(solution.truss, solution.forces)[node.name]
    slopes = [math.asin(min(abs(arm.dy), 1.0)) for arm in arms if arm.force < 0 and abs(arm.dy) > 1e-9]
    if overhang is None or node.plate is None or node.height is None or node.kind == "CCC" or not slopes:
        return None
    return aashto_stm.anchorage_available(overhang=overhang, lb=node.plate, y=node.height / 2, theta=max(slopes))


def _older_strut_steps(solution: SolvedTruss) -> list[Step]:
    """For struts that meet a tie of known steel at a plate, under AASHTO."""
    arms, steps = node_arms(solution.truss, solution.forces), []
    for node in (node for node in solution.nodes if node.faces and solution.rules.name == "aashto"):
        for strut in (arm for arm in arms[node.name] if arm.force < 0):
            crossings = [
                (min(angle, 180 - angle), tie.force / (2 * tie.member.area * BAR_MODULUS))
                for tie in arms[node.name]
                if tie.force > 0 and tie.member.area and not tie.member.prestressed
                if IN_LINE < (angle := strut.angle_to(tie)) < 180 - IN_LINE
            ]
            if crossings:
                (angle, strain), fc = min(crossings), strut.member.fc
                across = aashto2007_stm.principal_strain(eps_s=strain, alpha=math.radians(angle))
                strength = stress(aashto2007_stm.strut_strength(fc=fc, eps_1=across))
                where = f"of {strut.member.name} at {node.name}"
                steps.append(step(f"ε1 {where}", "{εs} + ({εs} + 0.002)·cot² {α}°", number(across), εs=strain, α=angle))
                steps.append(step(f"fcu {where}", "{fc}/(0.8 + 170·{ε1})", strength, fc=stress(fc), ε1=across))
    return steps
