"""A truss for a whole girder, found from its steel and a stress field, as the tables of an ordinary truss file."""

import math
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.base.errors import InputError
from girderlab.base.units import Kind
from girderlab.model import layout
from girderlab.stm.checks import load_at_capacity
from girderlab.stm.ends.end_models import top_depths, typical_load
from girderlab.stm.ends.end_region import End
from girderlab.stm.ends.tie_steel import Chord, web_steel
from girderlab.stm.finding.ground_members import Candidate, misalignment, node_height, struts, ties
from girderlab.stm.finding.ground_nodes import Grid, NoTruss, Site, build_grid
from girderlab.stm.finding.ground_optimiser import Flow, Programme, SolverTrouble, simplest_flow
from girderlab.stm.trusses.solution import TrussSolution, solve_truss
from girderlab.stm.trusses.truss import Member, Truss, WebSteel
from girderlab.stm.trusses.truss_file import truss_from_dict

PANELS = (2.1, 1.5, 1.0, 0.7)  # the widest gap between columns, in lever arms
MOST_COLUMNS = 16  # a girder too long for so few is given only the widest panels
MEMBER_PRICE = 0.015  # the share of capacity that one more member must add
WEAKEST_STEEL = 140.0  # MPa, the least fy that a truss file accepts, with a margin


class StressField(NamedTuple):
    """σx, σy and τxy in the concrete, (m, 3), at points of the elevation, (m, 2)."""

    points: Floats
    stress: Floats


@dataclass(frozen=True)
class Found:
    """A truss under `load`, which is before factors. `data` is in the girder's units."""

    end: End
    load: float
    data: dict[str, Any]
    shape: tuple[float, float]  # the height of the top chord, and the widest panel
    allowed: Bools  # the members of its ground structure that no conflict has struck out

    @cached_property
    def truss(self) -> Truss:
        return truss_from_dict(self.data)

    @cached_property
    def solution(self) -> TrussSolution:
        return solve_truss(self.truss, nominal=self.end.rules.nominal)

    @cached_property
    def capacity(self) -> float:
        return self._capacity(self.end.rules.nominal)

    @cached_property
    def nominal_capacity(self) -> float:
        return self._capacity(nominal=True)

    @property
    def worth(self) -> float:
        """All the load that it can carry, less a price for each member."""
        factors = self.end.rules.load_factors
        carried = (factors.live * self.load + factors.dead * self.end.dead.total) / self.solution.checks[0].usage
        return carried / (1 + MEMBER_PRICE * len(self.truss.members))

    def _capacity(self, nominal: bool) -> float:
        """The load at which the first check is reached; with `nominal`, free of all factors.

        The truss balances only loads in the file's proportion, so all of them are scaled. Dead load that this adds is
        not credited, and any that it takes away is deducted.
        """

        def usage(times: float) -> float:
            nodes = tuple(replace(node, load=(node.load[0] * times, node.load[1] * times)) for node in self.truss.nodes)
            return max(
                (check.usage for check in solve_truss(replace(self.truss, nodes=nodes), nominal=nominal).checks),
                default=0.0,
            )

        times, factors = load_at_capacity(usage, 1.0) or 0.0, self.end.rules.load_factors
        live, dead = times * factors.live * self.load, self.end.dead.total
        short = max((1.0 if nominal else factors.dead) - times * factors.dead, 0.0) * dead
        return max(live - short, 0.0) / (1.0 if nominal else factors.live)


Solved = TypeVar("Solved", bound=Found)


def find(end: End, field: StressField, load: float | None, top: float | None) -> Found:
    """The truss with fewest members that carries `load`; else the strongest, with a price on each member.

    With no load, the truss is loaded to just under its capacity. `end` is the left one.
    """
    options, refusal = [], NoTruss("the lower half of the girder has no steel to make a tie")
    for shape in _shapes(end, top):
        try:
            options.append(_first_found(end, field, load, shape))
        except NoTruss as reason:
            refusal = refusal if isinstance(refusal, SolverTrouble) else reason
    if not options:
        raise refusal
    best = _best(options, load)
    if load is None:
        return _loaded_to_capacity(field, best)
    with suppress(NoTruss):
        best = _best([best, _found(end, field, load, best.shape, best)], load)
    return best


def _best(options: list[Found], load: float | None) -> Found:
    if load is not None and (enough := [each for each in options if each.solution.met]):
        return min(enough, key=lambda each: (len(each.truss.members), -each.capacity))
    return max(options, key=lambda each: each.worth)


def _loaded_to_capacity(field: StressField, found: Found) -> Found:
    """The truss changes with the share of dead load, so this may take a few tries."""
    for _ in range(4):
        if found.capacity > 0:
            with suppress(NoTruss):
                units = found.end.girder.unit_system
                load = float(f"{units.out(0.95 * found.capacity, 'force'):.3g}") * units.size("force")
                found = _found(found.end, field, load, found.shape, found)
        if found.solution.met:
            break
    return found


def chord_levels(end: End, x: float, top: float | None) -> list[tuple[float, float]]:
    """The heights of top chord that are worth trying at a section, each with its lever arm."""
    chord, depth = Chord(end, x), end.girder.depth
    if (bottom := chord.height(x)) is None:
        return []
    depths = top_depths(end, chord, x)
    tops = (
        [top] if top else [depth - each / 2 for each in dict.fromkeys([depths[1 % len(depths)], *depths[-1::-2]])][:3]
    )
    return [(level, level - bottom) for level in tops]


def _shapes(end: End, top: float | None) -> list[tuple[float, float]]:
    middle = (end.frame.supports[0].x + end.frame.supports[-1].x) / 2
    shapes = [(level, times * arm) for level, arm in chord_levels(end, middle, top) for times in PANELS]
    return [shape for shape in shapes if end.length / shape[1] <= MOST_COLUMNS] or shapes[:: len(PANELS)]


def _first_found(end: End, field: StressField, load: float | None, shape: tuple[float, float]) -> Found:
    """With no load, about as much is applied as the ground structure can carry."""
    if load is None:
        programme, _ = _programme(end, field, guess := 10 * typical_load(end), shape)
        load = guess * max(programme.greatest(programme.capacities > 0), 1e-6)
    return _found(end, field, load, shape)


def _programme(end: End, field: StressField, load: float, shape: tuple[float, float]) -> tuple[Programme, WebSteel]:
    return programme_of(build_grid(end, *shape, end.factored(load)), field)


def programme_of(grid: Grid, field: StressField | None) -> tuple[Programme, WebSteel]:
    """The ground structure of a grid, and the web's steel if it controls cracks."""
    end = grid.end
    stretch, chords = (grid.columns[0], grid.columns[-1]), (min(site.y for site in grid.sites), grid.top)
    steel = web_steel(end, stretch, chords, (0.35 * grid.top, 0.8 * grid.top))
    steel = steel if steel.controls_cracks else WebSteel()
    if not (candidates := [*ties(grid), *struts(grid, steel)]):
        raise NoTruss("there is no room for a strut")
    return Programme(
        grid, candidates, misalignment(grid, candidates, *field) if field else np.zeros(len(candidates))
    ), steel


def _found(
    end: End, field: StressField, load: float, shape: tuple[float, float], earlier: Found | None = None
) -> Found:
    """Given an `earlier` truss of this shape, it starts from the same members and is simplified thoroughly."""
    programme, steel = _programme(end, field, load, shape)
    allowed = earlier.allowed.copy() if earlier else programme.capacities > 0
    flow = simplest_flow(programme, allowed, thorough=bool(earlier))
    return solvable(Found(end, load, truss_tables(programme, flow, steel), shape, allowed))


def truss_tables(programme: Programme, flow: Flow, steel: WebSteel) -> dict[str, Any]:
    """The truss file of a flow of forces."""
    return _tables(programme.grid, _merged(programme.grid, programme.candidates, flow), steel)


def solvable(found: Solved) -> Solved:
    """The truss, once it is seen to stand, and without stiffnesses that it has no use for."""
    try:
        if not found.solution.equilibrium.redundants:
            for details in found.data["member_details"].values():
                del details["stiffness"]
    except InputError as error:
        raise NoTruss(f"the truss that was found could not be solved: {error}") from None
    return found


def _merged(grid: Grid, candidates: list[Candidate], flow: Flow) -> list[Candidate]:
    """The members in use. Two in line, with nothing else at their joint, become one as weak as the weaker."""
    scale = flow.stiffnesses.max()
    used = [
        each._replace(member=replace(each.member, stiffness=float(stiffness / scale)))
        for each, force, stiffness in zip(candidates, flow.forces, flow.stiffnesses, strict=True)
        if force
    ]

    def length(each: Candidate) -> float:
        start, stop = grid.sites[each.first], grid.sites[each.second]
        return math.hypot(stop.x - start.x, stop.y - start.y)

    for index, site in enumerate(grid.sites):
        meeting = [each for each in used if index in (each.first, each.second)]
        if len(meeting) == 2 and not (site.is_bound or any(each.member.narrows for each in meeting)):
            first, second = sorted(end for each in meeting for end in (each.first, each.second) if end != index)
            weaker = min(meeting, key=lambda each: each.capacity)
            stiffness = sum(map(length, meeting)) / sum(length(each) / each.member.stiffness for each in meeting)
            joined = weaker._replace(first=first, second=second, member=replace(weaker.member, stiffness=stiffness))
            used = [each for each in used if each not in meeting] + [joined]
    return used


def _tables(grid: Grid, used: list[Candidate], steel: WebSteel) -> dict[str, Any]:
    girder = grid.end.girder

    def out(value: float, kind: Kind = "length", digits: int = 4) -> float:
        return float(f"{girder.unit_system.out(value, kind):.{digits}g}")

    active = {end for each in used for end in (each.first, each.second)}
    active |= {index for index, site in enumerate(grid.sites) if site.fix}
    order = sorted(active, key=lambda i: (grid.sites[i].x, grid.sites[i].y))
    names = {index: _name(number) for number, index in enumerate(order)}
    sites = {names[index]: grid.sites[index] for index in order}
    tables: dict[str, Any] = defaultdict(list, node_details={}, member_details={})
    for name, site in sites.items():
        plate: dict[str, float] = {}
        if site.plate:
            plate, tables["node_details"][name] = _plated(grid, site, out)
        if site.fix:
            tables["supports"].append({"node": name, "fix": site.fix} | (plate if site.supported else {}))
        if site.load or site.push:
            pushed = {"node": name, "force": [out(site.push, "force", 8) or 0, -out(site.load, "force", 8)]}
            tables["loads"].append(pushed if site.supported else pushed | plate)
    for each in sorted(used, key=lambda each: sorted((order.index(each.first), order.index(each.second)))):
        tables["members"].append([names[each.first], names[each.second]])
        tables["member_details"]["-".join(tables["members"][-1])] = _details(each.member, each.sign, out)
    light = {"unit_weight": out(grid.end.rules.light, "unit_weight")} if grid.end.rules.light else {}
    return {
        "format": 1,
        "title": girder.title,
        "units": girder.units,
        "code": grid.end.rules.name,
        "thickness": out(girder.outline.web[0]),
        "crack_control": steel.controls_cracks,
        "concrete": {"fc": out(girder.girder.concrete.fc, "stress", 6)} | light,
        "steel": {"fy": out(min((line.fy for line in grid.end.stirrups + grid.end.bars), default=420.0), "stress")},
        "nodes": {name: [out(site.x, digits=8), out(site.y, digits=8)] for name, site in sites.items()},
        **tables,
    }


def _name(number: int) -> str:
    """A to Z, then A1 to Z1, and so on."""
    return chr(ord("A") + number % 26) + str(number // 26 or "")


def _plated(grid: Grid, site: Site, out: Callable[..., float]) -> tuple[dict[str, float], dict[str, Any]]:
    """The keys of a node's plate, and its details."""
    assert site.plate
    end, height = grid.end, node_height(grid, site)
    face = (
        layout.soffit_at(end.girder, site.x) + 1e-2 * bool(end.girder.daps) if site.supported else site.y + height / 2
    )
    plate = end.plate(site.x, face, site.plate.length, site.plate.width)
    thickness = end.mean_width(site.x, site.y - height / 2, site.y + height / 2)
    details = {
        "height": out(height),
        "thickness": out(thickness),
        "fc": out(float(end.fc(site.x, [site.y - 0.49 * height, site.y + 0.49 * height]).min()), "stress", 6),
        "confinement": round(plate.confinement, 3),
        "in_flange": not site.supported and thickness > 1.1 * float(end.width(site.x, grid.top / 2)),
    }
    return {"plate": out(plate.length), "width": out(plate.width)}, details


def _details(member: Member, sign: int, out: Callable[..., float]) -> dict[str, Any]:
    """A tie's `fy` is the stress that bond lets it hold. Where that is very little, its area is reduced instead."""
    stiffness = {"stiffness": max(float(f"{member.stiffness:.6g}"), 1e-6)}
    if sign > 0:
        fy = max(member.fy, WEAKEST_STEEL)
        area = (member.area or 0.0) * member.fy / fy
        return (
            {"area": out(area, "area"), "fy": out(fy, "stress")}
            | ({"prestressed": True} if member.prestressed else {})
            | stiffness
        )
    details = {"width": out(member.width or 0.0), "thickness": out(member.thickness), "fc": out(member.fc, "stress", 6)}
    if member.narrows:
        return (
            details
            | {"web": out(member.narrows[0][1]), "web_between": [round(at, 3) for at, _ in member.narrows]}
            | stiffness
        )
    return details | stiffness
