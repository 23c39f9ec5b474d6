"""The truss file."""

import math
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from girderlab.base.errors import Problem, suggestion
from girderlab.codes.aashto import stm as aashto_stm
from girderlab.model.concrete import Concrete
from girderlab.model.fields import Area, ConcreteStrength, Length, Point, SignedForce, SteelStrength, Table, Text
from girderlab.model.files.reading import located, parse_tables, read_toml
from girderlab.sectional.section.bond import light_weight
from girderlab.stm.trusses.rules import code_name
from girderlab.stm.trusses.truss import Member, Node, Plate, Truss, WebSteel

MOST_NODES, MOST_MEMBERS = 500, 2000
CRACK_CONTROL = WebSteel(vertical=0.003, horizontal=0.003)

Name = Annotated[Text, Field(min_length=1)]
Share = Annotated[float, Field(ge=0, le=1)]


def _axes(typed: object) -> object:
    return "".join(sorted(typed.lower().replace(" ", ""))) if isinstance(typed, str) else typed


class Steel(Table):
    fy: SteelStrength


class AtNode(Table):
    """A plate of length `plate`, and as wide as the node unless `width` says otherwise."""

    node: Name
    plate: Length | None = None
    width: Length | None = None


class TrussSupport(AtNode):
    fix: Annotated[Literal["x", "y", "xy"], BeforeValidator(_axes)]


class TrussLoad(AtNode):
    force: tuple[SignedForce, SignedForce]


class NodeDetails(Table):
    height: Length | None = None
    thickness: Length | None = None
    fc: ConcreteStrength | None = None
    confinement: Annotated[float, Field(ge=1, le=2)] | None = None
    anchor_plate: bool = False
    in_flange: bool = False
    overhang: Length | None = None


class MemberDetails(Table):
    """`web` is the thickness of a web that a strut crosses, between the shares `web_between` of its length."""

    area: Area | None = None
    fy: SteelStrength | None = None
    prestressed: bool = False
    width: Length | None = None
    thickness: Length | None = None
    fc: ConcreteStrength | None = None
    web: Length | None = None
    web_between: tuple[Share, Share] = (0.0, 1.0)
    stiffness: Annotated[float, Field(ge=1e-6, le=1e6)] = 1.0


class TrussFile(Table):
    """A truss file as typed, in N, mm and MPa."""

    format: Literal[1] = 1
    title: Text = ""
    units: Literal["us", "si"]
    code: Annotated[str, AfterValidator(code_name)] = "aashto"
    thickness: Length
    depth: Length | None = None
    crack_control: bool = False
    concrete: Concrete
    steel: Steel
    nodes: Annotated[dict[Name, Point], Field(min_length=2, max_length=MOST_NODES)]
    members: Annotated[tuple[tuple[Name, Name], ...], Field(min_length=1, max_length=MOST_MEMBERS)]
    supports: Annotated[tuple[TrussSupport, ...], Field(min_length=1)]
    loads: Annotated[tuple[TrussLoad, ...], Field(min_length=1)]
    node_details: dict[Name, NodeDetails] = Field(default_factory=dict)
    member_details: dict[Name, MemberDetails] = Field(default_factory=dict)


def load_truss(path: str | PathLike[str]) -> Truss:
    """Read and check a truss file. Raises InputError."""
    return truss_from_dict(read_toml(Path(path)), path)


def truss_from_dict(data: Mapping[str, Any], path: str | PathLike[str] | None = None) -> Truss:
    """A truss from a dictionary laid out as the file is. `path` names it in errors."""
    where = Path(path) if path else None
    file = parse_tables(TrussFile, data, where)
    if problems := [*_unknown_names(file)] or [*_faults_of_shape(file), *_faults_of_plates(file)]:
        raise located(problems, data, where)
    return Truss(
        units=file.units,
        code=file.code,
        nodes=tuple(_node(file, name) for name in file.nodes),
        members=tuple(_member(file, start, end) for start, end in file.members),
        web_steel=CRACK_CONTROL if file.crack_control else WebSteel(),
        title=file.title,
        file=str(where or ""),
        light=light_weight(file.concrete),
    )


def _unknown_names(file: TrussFile) -> Iterator[Problem]:
    used = [(f"members[{n}]", name) for n, pair in enumerate(file.members, 1) for name in pair]
    used += [(f"supports[{n}].node", support.node) for n, support in enumerate(file.supports, 1)]
    used += [(f"loads[{n}].node", load.node) for n, load in enumerate(file.loads, 1)]
    for key, name in used + [(f"node_details.{name}", name) for name in file.node_details]:
        if name not in file.nodes:
            yield Problem(key, f"there is no node {name!r}. {suggestion(name, list(file.nodes))}".strip())
    names = [f"{start}-{end}" for start, end in file.members]
    for name in file.member_details:
        if name not in names:
            yield Problem(f"member_details.{name}", f"there is no member {name!r}. {suggestion(name, names)}".strip())


def _faults_of_shape(file: TrussFile) -> Iterator[Problem]:
    seen: set[str] = set()
    for number, (start, end) in enumerate(file.members, 1):
        if math.dist(file.nodes[start], file.nodes[end]) < 1e-3:
            yield Problem(f"members[{number}]", f"{start}-{end} has no length")
        elif f"{start}-{end}" in seen:
            yield Problem(f"members[{number}]", f"{start}-{end} is given twice")
        seen |= {f"{start}-{end}", f"{end}-{start}"}
    for name, (_, y) in file.nodes.items():
        if file.depth and not 0 < y < file.depth:
            yield Problem(f"nodes.{name}", "lies outside the concrete, which runs from y = 0 to `depth`")
    if not any(any(load.force) for load in file.loads):
        yield Problem("loads", "every force is zero")


def _faults_of_plates(file: TrussFile) -> Iterator[Problem]:
    for key, tables in (("supports", file.supports), ("loads", file.loads)):
        for number, table in enumerate(tables, 1):
            if table.width and not table.plate:
                yield Problem(f"{key}[{number}].width", "needs `plate`, the plate's length")
    supported = [support.node for support in file.supports]
    for number, name in enumerate(supported, 1):
        if name in supported[: number - 1]:
            yield Problem(f"supports[{number}].node", f'{name} has a support already. For both axes, write fix = "xy"')


def _node(file: TrussFile, name: str) -> Node:
    (x, y), details = file.nodes[name], file.node_details.get(name, NodeDetails())
    thickness = details.thickness or file.thickness
    supports = [support for support in file.supports if support.node == name]
    loads = [load for load in file.loads if load.node == name]
    plates = [_plate(table.plate, table.width, thickness, details) for table in (*supports, *loads) if table.plate]
    return Node(
        name=name,
        x=x,
        y=y,
        thickness=thickness,
        fc=details.fc or file.concrete.fc,
        fix=supports[0].fix if supports else "",
        load=(sum(load.force[0] for load in loads), sum(load.force[1] for load in loads)),
        plate=min(plates, key=lambda plate: plate.length * plate.width, default=None),
        height=details.height or _height(file, name),
        anchor_plate=details.anchor_plate,
        in_flange=details.in_flange,
        overhang=details.overhang,
    )


def _plate(length: float, width: float | None, thickness: float, details: NodeDetails) -> Plate:
    """The file does not say how far the concrete runs beyond a plate, so confinement needs the node's `overhang`."""
    width = min(width or thickness, thickness)
    spread = max(min(thickness / width, 2 * (details.overhang or 0.0) / length), 1.0)
    return Plate(length, width, details.confinement or aashto_stm.confinement_factor(A1=1.0, A2=spread**2))


def _height(file: TrussFile, name: str) -> float | None:
    """Twice the cover of a node in the bottom or top quarter: y = 0 is the soffit, and `depth` the top face."""
    y, levels = file.nodes[name][1], [y for _, y in file.nodes.values()]
    depth = file.depth or max(levels) + min(levels)
    cover = min(y, depth - y) if file.depth else y
    return 2 * cover if min(levels) > 0 and cover <= depth / 4 else None


def _member(file: TrussFile, start: str, end: str) -> Member:
    details = file.member_details.get(f"{start}-{end}", MemberDetails())
    return Member(
        start=start,
        end=end,
        thickness=details.thickness or file.thickness,
        fc=details.fc or file.concrete.fc,
        fy=details.fy or file.steel.fy,
        area=details.area,
        width=details.width,
        narrows=tuple((share, details.web) for share in details.web_between) if details.web else (),
        stiffness=details.stiffness,
        prestressed=details.prestressed,
    )
