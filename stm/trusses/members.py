"""Struts and ties: their widths, the steel that they need, and their checks."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from girderlab.stm.checks import Check, Step, area, force, length, step, stress
from girderlab.stm.trusses.nodes import IN_LINE, Arm, Face, NodeResult, resistance, strut_width
from girderlab.stm.trusses.rules import Rules, Strut
from girderlab.stm.trusses.truss import Member, Truss


@dataclass(frozen=True)
class MemberResult:
    """A member with its force, tension positive."""

    name: str
    start: str
    end: str
    force: float
    widths: tuple[float, float] | None = None  # of a strut, at its start and end
    width_needed: float | None = None
    area_needed: float | None = None
    check: Check | None = None
    steps: tuple[Step, ...] = ()  # the working of what it needs

    @property
    def kind(self) -> Literal["strut", "tie", "idle"]:
        if self.force == 0:
            return "idle"
        return "tie" if self.force > 0 else "strut"

    @property
    def ratio(self) -> float | None:
        return self.check.usage if self.check else None


class Cut(NamedTuple):
    """A section through a strut."""

    place: str
    width: float
    thickness: float


def strut_limit(truss: Truss, member: Member, compression: float, rules: Rules) -> Step:
    """The stress that a strut may carry. One that runs level along the top or bottom of the truss is a boundary."""
    dx, dy = truss.span(member)
    theta, levels = math.atan2(abs(dy), abs(dx)), [node.y for node in truss.nodes]
    outermost = {truss.node[name].y for name in (member.start, member.end)} & {min(levels), max(levels)}
    boundary = bool(outermost) and math.degrees(theta) < IN_LINE
    thickness = min([member.thickness, *(thickness for _, thickness in member.narrows)])
    return rules.strut_limit(Strut(member.fc, compression, theta, abs(dy), thickness, boundary, truss.web_steel))


def solve_tie(member: Member, tension: float, rules: Rules) -> MemberResult:
    """The steel that a tie needs and, if its steel is given, its check."""
    phi = rules.phi("strand" if member.prestressed else "bars")
    needed = tension / (phi * member.fy)
    steps = (
        step("Fu", "", force(tension)),
        step("As needed", "{Fu}/({φ}·{fy})", area(needed), Fu=force(tension), φ=phi, fy=stress(member.fy)),
    )
    check = None
    if member.area is not None:
        capacity = phi * member.area * member.fy
        resisted = step("Fr", "{φ}·{As}·{fy}", force(capacity), φ=phi, As=area(member.area), fy=stress(member.fy))
        title, source = f"Tie {member.name}", rules.source("tie")
        check = Check("tie", title, source, tension, capacity, steps=(*steps, resisted), at=member.name)
    return MemberResult(member.name, member.start, member.end, tension, area_needed=needed, check=check, steps=steps)


def solve_strut(
    truss: Truss,
    member: Member,
    compression: float,
    nodes: dict[str, NodeResult],
    arms: dict[str, list[Arm]],
    rules: Rules,
) -> MemberResult:
    """A strut tapers from its width at one node to that at the other. It is checked at its smallest section."""
    limit = strut_limit(truss, member, compression, rules)
    needed = compression / (limit.result.value * member.thickness)
    terms = {"Fu": force(compression), "f": limit.result, "t": length(member.thickness)}
    steps = (step("Fu", "", force(compression)), limit, step("w needed", "{Fu}/({f}·{t})", length(needed), **terms))
    ends = [nodes[member.start], nodes[member.end]]
    known = [width for node in ends if (width := _end_width(member, node, arms[node.name])) is not None]
    widths = (known[0], known[-1]) if known else None
    check = None
    if widths and (cuts := _cuts(member, ends, widths, rules)):
        cut = min(cuts, key=lambda each: each.width * each.thickness)
        resisted = resistance(f"Fr {cut.place}", limit, cut.width, cut.thickness, (member.area or 0) * member.fy, rules)
        working = (
            *steps[:2],
            *(step(f"w at {node.name}", "", length(width)) for node, width in zip(ends, widths, strict=True)),
            resisted,
        )
        title, source = f"Strut {member.name}", rules.source("strut")
        check = Check("strut", title, source, compression, resisted.result.value, steps=working, at=member.name)
    return MemberResult(member.name, member.start, member.end, -compression, widths, needed, check=check, steps=steps)


def _face_of(member: Member, node: NodeResult) -> Face:
    """Where a strut meets a node that has a plate: its own face, or else the back face, which comes last."""
    return next((face for face in node.faces if member.name in face.members), node.faces[-1])


def _end_width(member: Member, node: NodeResult, arms: list[Arm]) -> float | None:
    """What the node's faces offer it; at a smeared node, the width given or else what a spread tie offers."""
    own = next(arm for arm in arms if arm.member is member)
    if node.plate is not None and node.height is not None:
        return min(strut_width(own, arms, node.plate, node.height, node.upright), member.width or math.inf)
    offered = [
        arm.member.width * abs(math.cos(math.radians(angle)))
        for arm in arms
        if arm.force > 0 and arm.member.width and IN_LINE < (angle := own.angle_to(arm)) < 180 - IN_LINE
        if abs(angle - 90) > IN_LINE
    ]
    return member.width or max(offered, default=None)


def _cuts(member: Member, ends: list[NodeResult], widths: tuple[float, float], rules: Rules) -> list[Cut]:
    """The sections that may govern, leaving out those that a node's own check covers."""
    cuts = [
        Cut(f"at {share:.0%} of its length", widths[0] + share * (widths[1] - widths[0]), thickness)
        for share, thickness in member.narrows
    ]
    plated = [node.height is not None for node in ends]
    for node, width, has_plate in zip(ends, widths, plated, strict=True):
        if not has_plate and (member.width or not any(plated) or widths[0] != widths[1]):
            cuts.append(Cut(f"at {node.name}", width, member.thickness))
        elif has_plate:
            thickness = min(node.thickness, member.thickness)
            sized = _face_of(member, node).sized
            if width == member.width or thickness < node.thickness or (rules.checks_strut_ends and not sized):
                cuts.append(Cut(f"at {node.name}", width, thickness))
    return cuts
