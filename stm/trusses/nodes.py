"""The class of each node, the sizes of its faces, and their checks."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from girderlab.codes.aashto import stm as aashto_stm
from girderlab.codes.aashto.stm import FaceKind, NodeKind
from girderlab.stm.checks import Check, Step, force, length, number, step
from girderlab.stm.trusses.rules import Rules
from girderlab.stm.trusses.truss import Fix, Member, Node, Plate, Truss

IN_LINE = 5.0  # degrees within which two members count as one line
FACE_NAMES: dict[FaceKind, str] = {"bearing": "bearing face", "back": "back face", "strut": "strut face"}


class Arm(NamedTuple):
    """A member as a node sees it: its force, and the unit vector pointing away along it."""

    member: Member
    force: float
    dx: float
    dy: float

    def angle_to(self, other: "Arm") -> float:
        """In degrees, from 0 to 180."""
        return math.degrees(math.acos(max(-1.0, min(1.0, self.dx * other.dx + self.dy * other.dy))))


class Thrust(NamedTuple):
    """The struts on one side of a node, taken together: their push along the plate and across it."""

    arms: tuple[Arm, ...]
    along: float
    across: float

    @property
    def force(self) -> float:
        return math.hypot(self.along, self.across)

    @property
    def theta(self) -> float:
        return math.atan2(self.across, self.along)


@dataclass(frozen=True)
class Face:
    """One face of a node. A `sized` face was made as large as its force needs."""

    kind: FaceKind
    width: float
    force: float
    members: tuple[str, ...] = ()
    sized: bool = False
    steps: tuple[Step, ...] = ()
    steel: float = 0.0  # As·fy of compression bars through it


@dataclass(frozen=True)
class NodeResult:
    """A node, classified and checked. `force` is its load and reaction together."""

    name: str
    x: float
    y: float
    kind: NodeKind
    force: tuple[float, float]
    fix: Fix
    plate: float | None = None
    upright: bool = False
    height: float | None = None
    faces: tuple[Face, ...] = ()
    checks: tuple[Check, ...] = ()
    thickness: float = 0.0  # of its faces, confinement included

    @property
    def ratio(self) -> float | None:
        return max((check.usage for check in self.checks), default=None)


def classify(arms: list[Arm]) -> NodeKind:
    """By the number of directions in which ties meet the node."""
    ties = [arm for arm in arms if arm.force > 0]
    if any(IN_LINE < one.angle_to(other) < 180 - IN_LINE for one, other in combinations(ties, 2)):
        return "CTT"
    return "CCT" if ties else "CCC"


def solve_node(
    truss: Truss,
    node: Node,
    arms: list[Arm],
    reaction: tuple[float, float],
    rules: Rules,
    strut_stress: Callable[[Member], float],
) -> NodeResult:
    """Size and check the faces of one node."""
    kind, total = classify(arms), (node.load[0] + reaction[0], node.load[1] + reaction[1])
    if (plate := node.plate) is None:
        return NodeResult(node.name, node.x, node.y, kind, total, node.fix)
    pushed = [max(abs(node.load[axis]), abs(reaction[axis])) for axis in (0, 1)]
    upright = plate.force is None and pushed[0] > pushed[1]
    thrusts = _thrusts(arms, upright)
    confined = plate.width * (plate.confinement if rules.credits_confinement else 1.0)
    thickness = node.thickness if node.in_flange else min(confined, node.thickness)
    limits = {face: rules.face_limit(kind, face, node.fc, truss.web_steel) for face in FACE_NAMES}
    back = _back_force(node, thrusts)

    height = node.height
    if height is None:
        needed = _height_needed(plate, thrusts, back, thickness, limits, strut_stress)
        height = min(needed, tallest_face(truss))
    sized = node.height is None and height < tallest_face(truss)

    faces = [Face("bearing", plate.length, max(pushed) if plate.force is None else plate.force)]
    faces += _strut_faces(plate, thrusts, height, back, sized)
    if back > 0:
        chords = [arm.member for thrust in thrusts if _on_back_face(thrust, back) for arm in thrust.arms]
        steel = min(((chord.area or 0.0) * chord.fy for chord in chords), default=0.0)
        faces.append(Face("back", height, back, sized=sized, steel=steel))
    checks = [
        _face_check(node, kind, face, limits[face.kind], confined if face.kind == "bearing" else thickness, rules)
        for face in faces
        if not face.sized
    ]
    shape = plate.length, upright, height, tuple(faces), tuple(checks), thickness
    return NodeResult(node.name, node.x, node.y, kind, total, node.fix, *shape)


def tallest_face(truss: Truss) -> float:
    """The most that a back face is given when its height is not stated: half the depth of the truss."""
    xs, ys = [node.x for node in truss.nodes], [node.y for node in truss.nodes]
    extents = max(xs) - min(xs), max(ys) - min(ys)
    return (min(extents) or max(extents)) / 2


def _thrusts(arms: list[Arm], upright: bool) -> list[Thrust]:
    sides: dict[int, list[tuple[Arm, float, float]]] = {}
    for arm in arms:
        along, across = (arm.dy, arm.dx) if upright else (arm.dx, arm.dy)
        if arm.force < 0:
            side = 0 if abs(along) < 1e-9 else int(math.copysign(1, along))
            sides.setdefault(side, []).append((arm, -arm.force * abs(along * side), -arm.force * abs(across)))
    return [
        Thrust(tuple(row[0] for row in rows), sum(row[1] for row in rows), sum(row[2] for row in rows))
        for rows in sides.values()
    ]


def _shares(plate: Plate, thrusts: list[Thrust]) -> list[float]:
    """The plate's length, divided so that the pressure on it is uniform."""
    total = sum(thrust.across for thrust in thrusts)
    return [plate.length * thrust.across / total if total else 0.0 for thrust in thrusts]


def strut_width(strut: Arm, arms: list[Arm], plate: float, height: float, upright: bool) -> float:
    """The width of one strut at a node, from its own angle and its share of the plate."""
    (alone,), together = _thrusts([strut], upright), sum(each.across for each in _thrusts(arms, upright))
    return aashto_stm.strut_face(lb=plate * alone.across / (together or 1.0), ha=height, theta=alone.theta)


def _height_needed(
    plate: Plate,
    thrusts: list[Thrust],
    back: float,
    thickness: float,
    limits: dict[FaceKind, Step],
    strut_stress: Callable[[Member], float],
) -> float:
    """The least back face with which every face, and every strut where it meets the node, is within its limit."""
    needs = [back / (limits["back"].result.value * thickness)]
    for thrust, share in zip(thrusts, _shares(plate, thrusts), strict=True):
        if thrust.along > 0:
            face = limits["back" if _on_back_face(thrust, back) else "strut"].result.value
            allowed = min(face, *(strut_stress(arm.member) for arm in thrust.arms))
            width = -sum(arm.force for arm in thrust.arms) / (allowed * thickness)
            needs.append((width - share * math.sin(thrust.theta)) / math.cos(thrust.theta))
    return max(needs)


def _on_back_face(thrust: Thrust, back: float) -> bool:
    """Whether it is a chord that meets the back face squarely."""
    return thrust.across == 0 and thrust.along <= back * (1 + 1e-6)


def _back_force(node: Node, thrusts: list[Thrust]) -> float:
    """The compression that crosses the node. A tie that is anchored by bond adds none."""
    pushes = sorted(thrust.along for thrust in thrusts if thrust.along > 0)
    if pushes and node.anchor_plate:
        return pushes[-1]
    return pushes[0] if len(pushes) == 2 else 0.0


def _strut_faces(plate: Plate, thrusts: list[Thrust], height: float, back: float, sized: bool) -> list[Face]:
    faces = []
    for thrust, share in zip(thrusts, _shares(plate, thrusts), strict=True):
        if _on_back_face(thrust, back):
            continue
        width, degrees = aashto_stm.strut_face(lb=share, ha=height, theta=thrust.theta), math.degrees(thrust.theta)
        terms = {"lb": length(share), "ha": length(height), "θ": number(degrees)}
        working = (step("w", "{lb}·sin {θ}° + {ha}·cos {θ}°", length(width), **terms),)
        names = tuple(arm.member.name for arm in thrust.arms)
        faces.append(Face("strut", width, thrust.force, names, sized and thrust.along > 0, working))
    return faces


def resistance(symbol: str, limit: Step, width: float, thickness: float, steel: float, rules: Rules) -> Step:
    """What a section of concrete carries at its limiting stress, with compression bars of yield force `steel`."""
    concrete = limit.result.value * width * thickness
    terms = {"f": limit.result, "w": length(width), "t": length(thickness)}
    if not steel:
        return step(symbol, "{f}·{w}·{t}", force(concrete), **terms)
    phi = min(rules.phi("concrete"), rules.phi("bars"))
    return step(symbol, "{f}·{w}·{t} + {φ}·{Asfy}", force(concrete + phi * steel), φ=phi, Asfy=force(steel), **terms)


def _face_check(node: Node, kind: NodeKind, face: Face, limit: Step, thickness: float, rules: Rules) -> Check:
    assert node.plate
    resisted = resistance("Fr", limit, face.width, thickness, face.steel, rules)
    confinement = node.plate.confinement if rules.credits_confinement else 1.0
    plate = {"m": number(confinement), "b": length(node.plate.width)}
    if face.kind == "bearing":
        across = step("t", "{m}·{b}", length(thickness), **plate)
    elif node.in_flange:
        across = step("t", "the width of the flange", length(thickness))
    else:
        across = step("t", "min({m}·{b}, {concrete})", length(thickness), concrete=length(node.thickness), **plate)
    steps = (
        step("Fu", " and ".join(face.members), force(face.force)),
        *face.steps,
        across,
        limit,
        resisted,
    )
    title = f"Node {node.name} ({kind}), {FACE_NAMES[face.kind]}" + (f" {face.members[0]}" if face.members else "")
    name = f"{kind.lower()}-{face.kind}"
    return Check(name, title, rules.source("node"), face.force, resisted.result.value, steps=steps, at=node.name)


def angle_check(node: Node, arms: list[Arm], rules: Rules) -> Check | None:
    """The least angle between the axes of a strut and a tie. One that carries on in line with the other is exempt."""
    pairs = [
        (min(angle, 180 - angle), strut.member.name, tie.member.name)
        for strut in arms
        for tie in arms
        if strut.force < 0 < tie.force and (angle := strut.angle_to(tie)) < 180 - IN_LINE
    ]
    if not pairs or "angle" not in rules.clauses:
        return None
    angle, strut_name, tie_name = min(pairs)
    steps = (
        step("least angle, in degrees", "", number(rules.least_angle)),
        step(f"angle between strut {strut_name} and tie {tie_name}", "", number(angle)),
    )
    title = f"Node {node.name}, angle between strut and tie"
    return Check("angle", title, rules.source("angle"), rules.least_angle, angle, "none", steps, at=node.name)
