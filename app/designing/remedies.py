"""Where stirrups cannot help: the least change of bearing length, overhang or web width that would."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from girderlab.base.units import INCH
from girderlab.designing.catalogue import Catalogue
from girderlab.designing.search import Impossible, fullest
from girderlab.model.girder import Girder
from girderlab.model.loading import Plate
from girderlab.model.reinforcement import Points
from girderlab.sectional.section.actions import reshaped
from girderlab.stm.checks import Check
from girderlab.stm.ends.end_models import end_models, usage_at
from girderlab.stm.ends.end_region import DoesNotHold, End
from girderlab.stm.ends.sliding import WebSliding, shear_cap

STEPS = {"us": INCH / 2, "si": 10.0}
LEVERS = {
    "cct-bearing": ("bearing length",),
    "cct-strut": ("bearing length", "overhang", "web width"),
    "tie-anchorage": ("bearing length", "overhang"),
    "web-strut": ("bearing length", "web width"),
    "horizontal-shear": ("overhang", "web width"),
    "shear-cap": ("web width",),
}
ADVICE = {
    "tie": "It needs more strands or bars, or a deeper girder.",
    "tie-anchorage": "Hooked bars or fewer debonded strands would help.",
    "load-bearing": "It needs a larger plate under the load.",
}
CONCRETE_ADVICE = "It needs stronger concrete, a larger section, or the code's grid of steel in the web."


class Change(NamedTuple):
    """A dimension as it is, and the least that would do."""

    lever: str
    now: float
    needed: float


@dataclass(frozen=True)
class Remedy:
    """A check that no stirrups can meet. Any one of `changes` would meet it, given enough stirrups."""

    check: Check
    changes: tuple[Change, ...]

    def words(self, girder: Girder) -> str:
        check = self.check
        found = f"{check.flagged(check.title)}, {check.end} end: stirrups cannot help (ratio {check.usage:.2f})."
        if not self.changes:
            tried = "No change of bearing, overhang or web alone meets it. " * (
                check.id in LEVERS and not girder.stages
            )
            return f"{found} {tried}{ADVICE.get(self.check.id, CONCRETE_ADVICE)}"
        options = [f"{each.lever} from {girder.show(each.now)} to {girder.show(each.needed)}" for each in self.changes]
        return f"{found} Raise the {', or the '.join(options)}."


def remedies(end: End, load: float, catalogue: Catalogue) -> list[Remedy]:
    """For each check that fails with the web full of stirrups. The changes are found in steps of 0.5 in or 10 mm."""
    girder, step = end.girder, STEPS[end.girder.units]
    levers: dict[str, tuple[float, float, Callable[[float], Girder]]] = {
        "bearing length": (end.support.length, 2 * end.bearing, lambda to: _with_bearing(end, to)),
        "overhang": (end.bearing, end.bearing + 2 * girder.depth, lambda to: lengthened(girder, to - end.bearing)),
        "web width": (girder.outline.web[0], max(w for _, w in girder.outline.points), lambda to: _widened(girder, to)),
    }

    @cache
    def failing(lever: str, steps: int) -> dict[str, Check]:
        now, _, changed = levers[lever]
        return _beyond_stirrups(End(changed(now + steps * step), end.name, end.rules), load, catalogue)

    def least(name: str, lever: str) -> Change | None:
        now, most, _ = levers[lever]
        low, high = 0, int((most - now) / step + 1e-6)
        if high < 1 or name in failing(lever, high):
            return None
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if name in failing(lever, middle) else (low, middle)
        return Change(lever, now, now + high * step)

    return [
        Remedy(
            check,
            tuple(change for lever in LEVERS.get(name, ()) if not girder.stages if (change := least(name, lever))),
        )
        for name, check in _beyond_stirrups(end, load, catalogue).items()
    ]


def _beyond_stirrups(end: End, load: float, catalogue: Catalogue) -> dict[str, Check]:
    """The checks that fail however many stirrups there are, in the model that comes nearest."""
    with suppress(Impossible):
        end = fullest(end, catalogue)
    loading, checks = end.factored(load), []
    for make in (WebSliding, shear_cap):
        with suppress(DoesNotHold):
            checks += make(end)(loading)
    with suppress(DoesNotHold):
        model = min(end_models(end), key=lambda model: usage_at(model, loading, stirrups=False))
        checks += [check for check in model.checks(model.solve(loading)) if check.id != "stirrup-tie"]
    return {check.id: replace(check, end=end.name) for check in checks if not check.met}


def _with_bearing(end: End, length: float) -> Girder:
    supports = tuple(
        each.model_copy(update={"length": length}) if each == end.support else each for each in end.frame.supports
    )
    return end.girder.model_copy(update={"supports": supports})


def _widened(girder: Girder, web: float) -> Girder:
    widths = tuple((y, max(width, web)) for y, width in girder.outline.points)
    return girder.model_copy(update={"girder": reshaped(girder, widths=widths)})


def lengthened(girder: Girder, extra: float) -> Girder:
    """The girder with more beyond each bearing. Whatever reached an end face still does; stirrups are not moved."""

    def moved(x: float) -> float:
        return x + extra * ((x > 0) + (x >= girder.length))

    def plates(tables: tuple[Plate, ...]) -> tuple[Plate, ...]:
        return tuple(table.model_copy(update={"x": table.x + extra}) for table in tables)

    def path(points: Points | None) -> Points | None:
        return points and tuple((moved(x), y) for x, y in points)

    update: dict[str, Any] = {name: plates(getattr(girder, name)) for name in ("supports", "loads", "permanent_loads")}
    for name in ("strands", "bars"):
        update[name] = tuple(table.model_copy(update={"path": path(table.path)}) for table in getattr(girder, name))
    update["zones"] = tuple(
        zone.model_copy(update={"x": zone.x and tuple(map(moved, zone.x))}) for zone in girder.zones
    )
    update["openings"] = tuple(
        hole.model_copy(
            update={
                "x": hole.x and tuple(map(moved, hole.x)),
                "centre": hole.centre and (moved(hole.centre[0]), hole.centre[1]),
            }
        )
        for hole in girder.openings
    )
    return girder.model_copy(update=update | {"girder": reshaped(girder, length=girder.length + 2 * extra)})
