"""Faults of sense in supports, loads and load histories."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from girderlab.base import limits
from girderlab.base.errors import Problem, shown, suggestion
from girderlab.base.limits import TOLERANCE
from girderlab.model.girder import Girder
from girderlab.model.layout import DECK, distance_outside, parts
from girderlab.model.loading import CastStage, Load, LoadStage, MovingStage, Plate, Support, SupportsStage

Extent = tuple[float, float]


def loading_faults(girder: Girder) -> Iterator[Problem]:
    """Plates that are off the girder, and stages that cannot follow one another."""
    whole = (0.0, girder.length)
    yield from _support_faults(girder, "supports", girder.supports, whole)
    yield from _load_faults(girder, "loads", girder.loads, whole)
    yield from _plate_faults(girder, "permanent_loads", girder.permanent_loads, whole)
    yield from _stage_faults(girder)
    yield from _casting_faults(girder)


def _off_girder(girder: Girder, plate: Extent, extent: Extent) -> str | None:
    if plate[0] >= extent[0] - TOLERANCE and plate[1] <= extent[1] + TOLERANCE:
        return None
    left, right, start, end = map(girder.show, (*plate, *extent))
    what = "the girder" if extent == (0, girder.length) else "what is kept of the girder"
    cure = ". `x` is the middle of the plate" if extent[0] <= sum(plate) / 2 <= extent[1] else ""
    return f"runs from {left} to {right}, off {what}, which runs from {start} to {end}{cure}"


def _plate_faults(girder: Girder, key: str, plates: Sequence[Plate], extent: Extent) -> Iterator[Problem]:
    for number, plate in enumerate(plates, 1):
        if cause := _off_girder(girder, plate.extent, extent):
            yield Problem(f"{key}[{number}].x", cause)
        elif plate.length < limits.LEAST_CONCRETE:
            yield Problem(f"{key}[{number}].length", f"must be at least {girder.show(limits.LEAST_CONCRETE)}")


def _support_faults(girder: Girder, key: str, supports: Sequence[Support], extent: Extent) -> Iterator[Problem]:
    yield from _plate_faults(girder, key, supports, extent)
    for (_, first), (number, second) in pairwise(sorted(enumerate(supports, 1), key=lambda pair: pair[1].x)):
        if second.extent[0] < first.extent[1] - TOLERANCE:
            yield Problem(f"{key}[{number}].x", f"overlaps the support at x = {girder.show(first.x)}")
    corners = [dap.length for dap in girder.daps if dap.end != "right"]
    corners += [girder.length - dap.length for dap in girder.daps if dap.end != "left"]
    for number, support in enumerate(supports, 1):
        for x in corners:
            if support.extent[0] + TOLERANCE < x < support.extent[1] - TOLERANCE:
                yield Problem(f"{key}[{number}].x", f"straddles the face of the dap at x = {girder.show(x)}")


def _load_faults(girder: Girder, key: str, loads: Sequence[Load], extent: Extent) -> Iterator[Problem]:
    yield from _plate_faults(girder, key, loads, extent)
    for number, load in enumerate(loads, 1):
        if load.y is None or _off_girder(girder, load.extent, extent):
            continue
        if distance_outside(girder, (load.extent[0], load.y), (load.extent[1], load.y)):
            cause = f"{girder.show(load.y)} is outside the concrete. Leave `y` out for the top face"
            yield Problem(f"{key}[{number}].y", cause)


def _stage_faults(girder: Girder) -> Iterator[Problem]:
    extent, moves = (0.0, girder.length), 0
    for number, stage in enumerate(girder.stages, 1):
        key = f"stages[{number}]"
        if isinstance(stage, LoadStage):
            if stage.load is None and number < len(girder.stages):
                cure = "Give `load`, with `or_peak = true` if the girder may peak first"
                yield Problem(key, f"goes on to failure, so it must be the last stage. {cure}")
            if not (stage.loads or girder.loads):
                yield Problem(key, "has nowhere to put its load. Give it `loads`, or add a [[loads]] table")
            if stage.loads:
                yield from _load_faults(girder, f"{key}.loads", stage.loads, extent)
            elif extent != (0, girder.length) and any(_off_girder(girder, k.extent, extent) for k in girder.loads):
                yield Problem(key, "uses [[loads]], which lie on a part that was cut off. Give it its own `loads`")
        elif isinstance(stage, SupportsStage):
            if stage.keep and (cause := _off_girder(girder, stage.keep, extent)):
                yield Problem(f"{key}.keep", cause.partition(". `x`")[0])
            extent = stage.keep or extent
            yield from _support_faults(girder, f"{key}.supports", stage.supports, extent)
        elif isinstance(stage, MovingStage):
            moves += len(stage.positions) * len(stage.peaks)
            causes = (
                _off_girder(girder, (x - stage.length / 2, x + stage.length / 2), extent) for x in stage.positions
            )
            if cause := next(filter(None, causes), None):
                yield Problem(f"{key}.positions", f"a load {cause.partition('. `x`')[0]}")
    if moves > limits.MOVING_LOADS:
        yield Problem("stages", f"{moves:,} placings of a moving load pass the limit of {limits.MOVING_LOADS:,}")


def _casting_faults(girder: Girder) -> Iterator[Problem]:
    known, cast = parts(girder)[1:], set()
    for number, stage in enumerate(girder.stages, 1):
        if not isinstance(stage, CastStage):
            continue
        key = f"stages[{number}].part"
        if stage.part not in known:
            cure = suggestion(stage.part, known) if known else "Add a [deck], or give zones or steel this `part`"
            yield Problem(key, f"nothing belongs to a part called {shown(stage.part)}. {cure}")
        elif stage.part in cast:
            yield Problem(key, f"{shown(stage.part)} is already cast")
        cast.add(stage.part)
    if girder.deck:
        cast.add(DECK)  # after release, unless a stage says when
    for name in ("zones", "stirrups", "bars"):
        for number, table in enumerate(getattr(girder, name), 1):
            if table.part and table.part not in cast:
                cure = f'Add a stage with `kind = "cast"` and `part = "{table.part}"`'
                yield Problem(f"{name}[{number}].part", f"{shown(table.part)} is never cast. {cure}")
