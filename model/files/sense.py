"""Faults of engineering sense: tables that each read well, but do not make a girder."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from girderlab.base import limits
from girderlab.base.errors import Problem, shown
from girderlab.base.limits import TOLERANCE
from girderlab.model.files.sense_loading import loading_faults
from girderlab.model.girder import Girder
from girderlab.model.layout import DECK, PRECAST, distance_outside, part_at, parts
from girderlab.model.reinforcement import SteelLine, as_released, bonded_counts, steel_lines, strand_lines
from girderlab.model.shape import Opening
from girderlab.model.steel import MildSteel, Strands, at_both_ends

GREATEST_STEEL_SHARE = 0.25  # of the section's area, for one table


def faults(girder: Girder) -> list[Problem]:
    """Every reason why this girder cannot be analysed."""
    found = [*_concrete_faults(girder), *_zone_faults(girder)]
    holes = list(_hole_faults(girder))
    found += holes or [*_steel_faults(girder), *loading_faults(girder), *_gauge_faults(girder)]
    found += _loss_faults(girder)
    size = girder.analysis.element_size
    if size and not girder.girder.mesh and (problem := element_size_fault(girder, size, "analysis.element_size")):
        found.append(problem)
    return found


def element_size_fault(girder: Girder, size: float, key: str, count: float | None = None) -> Problem | None:
    """The refusal of an element size that gives too many elements: `count` if known, else an estimate."""
    count = count or max(1, girder.length / size) * max(1, girder.depth / size)
    if count <= limits.ELEMENTS:
        return None
    about = f"{float(f'{count:.2g}'):,.0f}" if count < 1e15 else "countless"
    return Problem(key, f"{girder.show(size)} would give about {about} elements; the limit is {limits.ELEMENTS:,}")


def _concrete_faults(girder: Girder) -> Iterator[Problem]:
    for key, concrete in girder.keyed_concretes():
        if concrete.ft and concrete.ft > concrete.fc:
            ft, fc = (girder.show(value, "stress") for value in (concrete.ft, concrete.fc))
            yield Problem(f"{key}.ft", f"{ft} is more than fc, {fc}. If it is in psi, give the unit")
    if girder.depth > limits.DEPTH:
        cause = f"the section is {girder.show(girder.depth)} deep; the limit is {girder.show(limits.DEPTH)}"
        yield Problem("girder", f"{cause}. Check `units`")
    if girder.girder.section and girder.length < 2 * girder.outline.height:
        unit = "ft" if girder.units == "us" else "m"
        cure = f'If it is in {unit}, write "{girder.unit_system.out(girder.length, "length"):g} {unit}"'
        yield Problem("girder.length", f"{girder.show(girder.length)} is less than twice the depth. {cure}")


def _zone_faults(girder: Girder) -> Iterator[Problem]:
    for number, zone in enumerate(girder.zones, 1):
        if not (zone.width or zone.concrete or zone.part):
            yield Problem(f"zones[{number}]", "changes nothing. Give `width`, `concrete` or `part`")
        for axis, span, end, most in (
            ("x", zone.x, girder.length, girder.length),
            ("y", zone.y, girder.outline.height, girder.depth),
        ):
            if span and (span[0] < -TOLERANCE or span[0] >= end or span[1] > most + TOLERANCE):
                cause = f"lies outside the girder, which runs from {axis} = 0 to {girder.show(end)}"
                yield Problem(f"zones[{number}].{axis}", cause)


def _hole_faults(girder: Girder) -> Iterator[Problem]:
    height = girder.outline.height
    boxes: list[tuple[str, tuple[float, float, float, float]]] = []
    for number, dap in enumerate(girder.daps, 1):
        if dap.height >= height - TOLERANCE:
            yield Problem(f"daps[{number}].height", f"leaves nothing of a girder {girder.show(height)} deep")
        if dap.length >= girder.length / 2:
            yield Problem(f"daps[{number}].length", "must be less than half of the girder's length")
        if dap.end != "right":
            boxes.append((f"daps[{number}]", (0, dap.length, 0, dap.height)))
        if dap.end != "left":
            boxes.append((f"daps[{number}]", (girder.length - dap.length, girder.length, 0, dap.height)))
    for number, hole in enumerate(girder.openings, 1):
        key, (left, right, low, high) = f"openings[{number}]", hole.box
        if min(left, low, girder.length - right, height - high) < limits.LEAST_CONCRETE:
            extent = f"{girder.show(girder.length)} long and {girder.show(height)} deep"
            yield Problem(key, f"must lie inside the precast girder, which is {extent}, with concrete all round it")
        elif min(right - left, high - low) < limits.LEAST_CONCRETE:
            yield Problem(key, f"must be at least {girder.show(limits.LEAST_CONCRETE)} across. Check its units")
        elif touched := [other for other, box in boxes if _touches(hole, box)]:
            yield Problem(key, f"touches {touched[0]}. Leave concrete between them")
        boxes.append((key, hole.box))


def _touches(hole: Opening, box: tuple[float, float, float, float]) -> bool:
    left, right, low, high = hole.box
    return max(left - box[1], box[0] - right, low - box[3], box[2] - high) < limits.LEAST_CONCRETE


def _steel_faults(girder: Girder) -> Iterator[Problem]:
    count = sum(len(table.positions) * (1 + table.mirror) for table in girder.stirrups) + len(girder.bars)
    count += sum(len(table.rows or table.fan or [0]) + len(table.debonded) for table in as_released(girder).strands)
    if count > limits.STEEL_LINES:
        yield Problem(
            "stirrups", f"{count:,} stirrups, bars and rows of strand pass the limit of {limits.STEEL_LINES:,}"
        )
        return
    for number, strands in enumerate(girder.strands, 1):
        yield from _strand_faults(girder, f"strands[{number}]", strands)
    for number, strands in enumerate(girder.temporary_strands, 1):
        key, alone = f"temporary_strands[{number}]", girder.model_copy(update={"strands": (strands,)})
        yield from _strand_faults(girder, key, strands)
        yield from _placement_faults(girder, key, strand_lines(alone))
    for name, tables in (("stirrups", girder.stirrups), ("bars", girder.bars)):
        for number, table in enumerate(tables, 1):
            yield from _mild_steel_faults(girder, f"{name}[{number}]", table)
    groups: dict[str, list[SteelLine]] = {}
    for line in steel_lines(girder):
        groups.setdefault(line.key, []).append(line)
    for key, lines in groups.items():
        yield from _placement_faults(girder, key, lines)


def _strand_faults(girder: Girder, key: str, strands: Strands) -> Iterator[Problem]:
    fpu = girder.show(strands.fpu, "stress")
    for name, stress in (("initial_stress", strands.initial_stress), ("effective_stress", strands.effective_stress)):
        if stress and stress >= strands.fpu:
            unit = ". If it is in psi, give the unit" if stress > 100 * strands.fpu else ""
            yield Problem(f"{key}.{name}", f"{girder.show(stress, 'stress')} would break a strand of fpu {fpu}{unit}")
        elif stress and girder.unit_system.out(stress, "stress") <= 1:
            meant = girder.show(girder.unit_system.out(stress, "stress") * strands.fpu, "stress")
            yield Problem(f"{key}.{name}", f"is a stress, not a share of fpu. That share would be {meant}")
    if strands.initial_stress is not None and (strands.effective_stress or 0) > strands.initial_stress:
        yield Problem(f"{key}.effective_stress", "is more than `initial_stress`, but losses lower the stress")
    if strands.fpy and strands.fpy >= strands.fpu:
        yield Problem(f"{key}.fpy", f"must be less than fpu, {fpu}")
    if strands.area and strands.area > 1.1 * np.pi / 4 * strands.diameter**2:
        cause = f"{girder.show(strands.area, 'area')} does not fit in a diameter of {girder.show(strands.diameter)}"
        yield Problem(f"{key}.area", f"{cause}. Give the area of one strand")
    steps = np.diff([x for x, _ in strands.path]) if strands.path else np.array([girder.length])
    if not ((steps > 0).all() or (steps < 0).all()):
        yield Problem(f"{key}.path", "must run one way along the girder. Each point is [x, y]")
    elif sum(at_both_ends(strands.debond)) >= abs(steps.sum()):
        yield Problem(f"{key}.debond", "leaves no bonded length: it is taken off each end")
    if any(sum(at_both_ends(sleeves)) >= girder.length for _, _, sleeves in strands.debonded):
        yield Problem(f"{key}.debonded", "leaves no bonded length: it is taken off each end")
    for y in (y for y, count in bonded_counts(strands).items() if count < 0):
        yield Problem(f"{key}.debonded", f"has more strands at y = {girder.show(y)} than `rows` has there")
    if sum(at_both_ends(strands.harp or 0.0)) > girder.length + TOLERANCE:
        yield Problem(f"{key}.harp", "the harp points pass each other. Each is measured from its own end")


def _loss_faults(girder: Girder) -> Iterator[Problem]:
    if (losses := girder.losses) is None:
        return
    if any(stage.kind == "wait" for stage in girder.stages):
        yield Problem("losses", "a `wait` stage gives the long-term loss too. Keep only one of them")
    if girder.strands and all(table.effective_stress is not None for table in girder.strands):
        yield Problem("losses", "has nothing to find, as all strands have an `effective_stress`. Take one of them out")
    if losses.method == "refined" and not girder.girder.age <= losses.deck_age <= losses.final_age:
        yield Problem("losses.deck_age", f"must lie between the age at release, {girder.girder.age:g}, and `final_age`")


def _mild_steel_faults(girder: Girder, key: str, table: MildSteel) -> Iterator[Problem]:
    if table.fu and table.fu < table.fy:
        yield Problem(f"{key}.fu", f"must be at least fy, {girder.show(table.fy, 'stress')}")
    if getattr(table, "prestress", 0.0) > table.fy:
        yield Problem(f"{key}.prestress", f"must be at most fy, {girder.show(table.fy, 'stress')}")
    if table.fy / table.modulus >= table.rupture_strain:
        yield Problem(f"{key}.rupture_strain", "must be more than the strain at yield")


def _placement_faults(girder: Girder, key: str, lines: list[SteelLine]) -> Iterator[Problem]:
    role = lines[0].role
    outside = [(length, line) for line in lines if (length := _length_outside(girder, line)) > 0]
    if outside:
        length, line = outside[0]
        (x0, y0), (x1, y1) = line.path[0], line.path[-1]
        which = f"the {role} at x = {girder.show((x0 + x1) / 2)}" if role == "stirrup" else f"the {role}"
        which += f" at y = {girder.show(y0)}" if role != "stirrup" and y0 == y1 and len(line.path) == 2 else ""
        others = f", as have {len(outside) - 1} more" if len(outside) > 1 else ""
        extent = f"The girder is {girder.show(girder.length)} long and {girder.show(girder.depth)} deep"
        holes = ", less its openings and daps" if girder.openings or girder.daps else ""
        yield Problem(key, f"{which} has {girder.show(length)} outside the concrete{others}. {extent}{holes}")
    elif min(np.hypot(*np.diff(line.path, axis=0).T).sum() for line in lines) < 10 * TOLERANCE:
        yield Problem(key, f"the {role} has no length")
    elif role == "strand" and (part := _later_part(girder, lines)):
        where = "the deck" if part == DECK else f"the part {shown(part)}"
        yield Problem(key, f"the strand lies in {where}, which is cast after release")
    area = sum(line.area for line in lines) if role == "strand" else lines[0].area
    if area > GREATEST_STEEL_SHARE * girder.outline.area:
        cause = f"{girder.show(area, 'area')} of steel is too much for {girder.show(girder.outline.area, 'area')}"
        yield Problem(key, f"{cause} of concrete. Check the units of its area")


def _length_outside(girder: Girder, line: SteelLine) -> float:
    return sum(distance_outside(girder, start, end) for start, end in pairwise(line.path))


def _later_part(girder: Girder, lines: list[SteelLine]) -> str:
    """A part cast after release in which a strand has nothing to bond to. Its face counts as precast."""
    names = parts(girder)
    for line in lines if len(names) > 1 else []:
        x = np.linspace(line.path[0][0], line.path[-1][0], 101)[1:-1]
        y = np.interp(x, *np.transpose(line.path))
        index = np.minimum(part_at(girder, x, y - TOLERANCE), part_at(girder, x, y + TOLERANCE))
        if index.any():
            return names[index.max()]
    return PRECAST


def _gauge_faults(girder: Girder) -> Iterator[Problem]:
    steel = {"strand": girder.strands, "stirrup": girder.stirrups, "bar": girder.bars}
    names: set[str] = set()
    for number, gauge in enumerate(girder.gauges, 1):
        key, point = f"gauges[{number}]", (gauge.x, gauge.y)
        if gauge.name in names:
            yield Problem(f"{key}.name", f"another gauge is called {shown(gauge.name)}")
        names.add(gauge.name)
        if distance_outside(girder, point, (gauge.x + 1e-6, gauge.y)):
            yield Problem(key, f"x = {girder.show(gauge.x)}, y = {girder.show(gauge.y)} is outside the concrete")
        if gauge.kind == "bar-stress" and not (steel[gauge.steel] if gauge.steel else any(steel.values())):
            yield Problem(key, f"the girder has no {gauge.steel or 'steel'} to read")
