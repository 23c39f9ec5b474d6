"""Every situation that a girder is in during its life, each with its reactions, shears and moments.

`check`, `shear` and `design` all read these, so that none of them passes over a load or a stage.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any, NamedTuple

from girderlab.base.limits import TOLERANCE
from girderlab.model import layout
from girderlab.model.girder import Girder
from girderlab.model.loading import CastStage, LoadStage, MovingStage, Support, SupportsStage, WaitStage
from girderlab.model.shape import Precast
from girderlab.model.statics import casting_order, clipped, is_shored, statics, weight_patches
from girderlab.sectional.section.loading import LoadCase, held_loads, last_loading, load_cases, standing_case

HUNG = (
    "a load acts in the lower half of the depth, and the steel that hangs it up is not checked. Draw a `truss` for it"
)
UNRATED = "The vehicles of `[live_load]` are not checked here: `rate` rates them."
CONTINUOUS = "The girder is continuous: its forces are elastic, without the moments of prestress, creep and shrinkage."


@dataclass(frozen=True, eq=False)
class Situation:
    """The girder as it stands at one time, under one pattern of load."""

    title: str  # empty for the last stage, unless its load moves
    girder: Girder
    case: LoadCase
    load: float | None = None  # that the file states; None for the load that is asked about
    building: bool = False  # the girder is not yet whole, or not yet on its last supports

    @property
    def dead_only(self) -> bool:
        return not len(self.case.pattern.patches)


class Resting(NamedTuple):
    """The bare girder on a set of supports. It is `lifted` unless it stays on them, and `young` before any wait."""

    supports: tuple[Support, ...]
    lifted: bool
    young: bool


@dataclass(frozen=True, eq=False)
class Actions:
    """The situations of the last stage come first. `gaps` says which could not be worked out, and why."""

    situations: tuple[Situation, ...]
    resting: tuple[Resting, ...]
    gaps: tuple[str, ...]
    stated: float | None  # the load that the last stage goes up to, if the file says

    @property
    def last(self) -> list[Situation]:
        return [each for each in self.situations if each.load is None]


class _Irregular(Exception):
    """What stands at some stage is no girder of one section."""


def actions(girder: Girder) -> Actions:
    """The last stage's positions, the dead load alone, each casting and change of supports, and each earlier load."""
    last, gaps = last_loading(girder), []
    situations = [*_loaded(girder, "", None), Situation("dead load alone", girder, standing_case(girder, last), 0.0)]
    held = [each.stage for each in held_loads(girder, last)[0]]
    first_deck = girder.deck and not any(isinstance(k, CastStage) and k.part == layout.DECK for k in girder.stages)
    if first_deck:
        girder = girder.model_copy(update={"stages": (CastStage(kind="cast", part=layout.DECK), *girder.stages)})
    for index, stage in enumerate(girder.stages):
        name = f"stage {index + (not first_deck)}"
        changes = any(isinstance(later, CastStage | SupportsStage) for later in girder.stages[index:])
        try:
            if isinstance(stage, CastStage):
                situations.append(_casting(girder, index, stage.part))
            elif isinstance(stage, SupportsStage):
                before = as_it_stands(girder, index)
                situations.append(Situation(f"before {name}", before, standing_case(before), 0.0, building=True))
            elif isinstance(stage, LoadStage | MovingStage) and (
                changes if stage is last else all(stage is not k for k in held)
            ):
                then = as_it_stands(girder, index + 1)
                situations += _loaded(then, name, _stated(then))
        except _Irregular as reason:
            gaps.append(str(reason))
    if not statics(girder).bearings.stable:
        gaps.append("a precast piece has fewer than two supports until its joint is cast")
    return Actions(tuple(situations), tuple(_resting(girder)), tuple(dict.fromkeys(gaps)), _stated(girder))


def _loaded(girder: Girder, name: str, load: float | None) -> Iterator[Situation]:
    moving = isinstance(last_loading(girder), MovingStage)
    for case in load_cases(girder):
        place = f"load at x = {girder.show(case.frame.loads[0].x)}" if moving else ""
        yield Situation(", ".join(filter(None, [name, place])), girder, case, load)


def _stated(girder: Girder) -> float | None:
    last = last_loading(girder)
    if isinstance(last, MovingStage):
        return max(last.peaks)
    if last is None or last.load is None:
        return None
    return last.load + sum(each.stage.load or 0.0 for each in held_loads(girder, last)[1])


def _casting(girder: Girder, index: int, part: str) -> Situation:
    """What has hardened carries the wet concrete, unless shores do."""
    before = as_it_stands(girder, index)
    case = standing_case(before)
    if not is_shored(girder, part):
        wet = case.frame.carry(clipped(weight_patches(girder)[part], *case.frame.extent))
        case = replace(case, dead=case.dead + wet)
    return Situation(f"casting the {part}", before, case, 0.0, building=True)


def as_it_stands(girder: Girder, count: int) -> Girder:
    """The girder after its first stages, without what is cast later. Its deck must have a stage of its own."""
    stages, height = girder.stages[:count], girder.outline.height
    later = set(casting_order(girder)) - {layout.PRECAST, *(k.part for k in stages if isinstance(k, CastStage))}
    missing = [zone for zone in girder.zones if zone.part in later and zone not in layout.joints(girder)]
    top = min(((zone.y or (0.0, height))[0] for zone in missing), default=height)
    reaches_top = any((zone.y or (0.0, height))[1] >= height - TOLERANCE for zone in missing)
    for zone in missing:
        start, end = zone.x or (0.0, girder.length)
        whole = start <= TOLERANCE and end >= girder.length - TOLERANCE
        if not (whole and reaches_top) or top <= 0 or (girder.deck and layout.DECK not in later):
            raise _Irregular(f"until the part “{zone.part}” is cast, the girder has no one section. Use `analyze`")
    bare = layout.DECK in later or bool(missing)
    update: dict[str, object] = {
        "stages": stages,
        "zones": tuple(zone for zone in girder.zones if zone not in missing),
        "stirrups": tuple(table for table in girder.stirrups if table.part not in later),
        "bars": tuple(
            table
            for table in girder.bars
            if table.part not in later and not (bare and min(y for _, y in table.path or [(0, table.y or 0)]) > top)
        ),
    }
    if layout.DECK in later:
        update |= {"deck": None, "permanent_loads": tuple(k for k in girder.permanent_loads if k.on == "girder")}
    if missing:
        below = [point for point in girder.outline.points if point[0] < top - TOLERANCE]
        update["girder"] = reshaped(girder, widths=(*below, (top, float(girder.outline.width(top - TOLERANCE)))))
    return girder.model_copy(update=update)


def reshaped(girder: Girder, **changes: Any) -> Precast:
    """The `[girder]` table with other values, built afresh since a copy would keep the old outline."""
    kept: dict[str, Any] = {name: getattr(girder.girder, name) for name in Precast.model_fields}
    kept |= {"section": None, "polygon": None} if "widths" in changes else {}
    return Precast.model_construct(**kept | changes)


def _resting(girder: Girder) -> Iterator[Resting]:
    """Each set of supports that the precast girder has before anything is cast on it or cut off it."""
    sets, young = [(girder.supports, True)], True
    for stage in takewhile(
        lambda k: isinstance(k, WaitStage) or (isinstance(k, SupportsStage) and not k.keep), girder.stages
    ):
        young &= not isinstance(stage, WaitStage)
        if isinstance(stage, SupportsStage):
            sets.append((stage.supports, young))
    return (Resting(supports, number < len(sets), fresh) for number, (supports, fresh) in enumerate(sets, 1))
