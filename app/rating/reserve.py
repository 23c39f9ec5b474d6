"""The nonlinear reserve: hold the factored dead load, and push the vehicle where the code finds it worst."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from girderlab.base.units import INCH
from girderlab.codes.aashto import rating as mbe
from girderlab.model import layout
from girderlab.model.files.reading import girder_from_dict
from girderlab.model.girder import Girder
from girderlab.model.statics import is_shored, weight_patches
from girderlab.rating.envelopes import BY_MOMENT, BY_SHEAR, Placing, envelope
from girderlab.rating.limit import DC, DW, Limit
from girderlab.sectional.section.prestress import with_losses

if TYPE_CHECKING:
    from girderlab.fem.results import Result

TYRE = 10 * INCH  # AASHTO LRFD 3.6.1.2.5
SLENDER = 2.5  # depths from a bearing, beyond which a load no longer reaches it by one strut


@dataclass(frozen=True, eq=False)
class Push:
    """One position of the vehicle. `weight` is its load on this girder, with impact."""

    title: str
    weight: float
    result: "Result"

    def _factor(self, load: float | None) -> float | None:
        """The inventory factor for a load in the file's units."""
        size = self.result.girder.unit_system.size("force")
        return None if load is None else load * size / (mbe.INVENTORY * self.weight)

    @property
    def inventory(self) -> float | None:
        return self._factor(self.result.extras["design_resistance"]["load"])

    def to_dict(self) -> dict[str, Any]:
        found, spread = self.result.to_dict(), self.result.extras["capacity_range"]
        return {
            "position": self.title,
            "inventory": self.inventory,
            "at_peak": self._factor(found["peak_load"]),
            "range": spread and [self._factor(spread[side]) for side in ("low", "high")],
            "failure_mode": found["failure_mode"],
            "design_resistance": self.result.extras["design_resistance"],
            "warnings": list(self.result.warnings),
        }

    def words(self) -> str:
        found = self.to_dict()
        if found["inventory"] is None:
            return f"{self.title}: no rating. {found['design_resistance']['reason']}"
        spread = " (90 % range {:.2f} to {:.2f})".format(*found["range"]) if found["range"] else ", with no range"
        return (
            f"{self.title}: inventory {found['inventory']:.2f} from the design resistance. "
            f"With no factor on the resistance it fails by {found['failure_mode']} at {found['at_peak']:.2f}{spread}."
        )


@dataclass(frozen=True, eq=False)
class Reserve:
    """The least rating of all positions, and none unless each has one."""

    pushes: tuple[Push, ...]

    @property
    def inventory(self) -> float | None:
        found = [push.inventory for push in self.pushes if push.inventory is not None]
        return min(found) if len(found) == len(self.pushes) else None

    @property
    def governing(self) -> Push:
        return min(self.pushes, key=lambda push: push.inventory or 0.0)

    def to_dict(self) -> dict[str, Any]:
        operating = self.inventory and self.inventory * mbe.INVENTORY / mbe.OPERATING
        return {"inventory": self.inventory, "operating": operating, "positions": [k.to_dict() for k in self.pushes]}


def reserve(
    girder: Girder, limits: Sequence[Limit], bearings: tuple[float, float], analyse: Callable[[Girder], "Result"]
) -> Reserve:
    """`limits` are the design vehicle's, and `analyse` gives a result with its design resistance."""
    pushes = []
    for title, placing, lanes in positions(girder, limits, bearings):
        loaded, weight = pushed(girder, placing, limits[0].traffic.impact, limits[0].traffic.vehicle.lane)
        pushes.append(Push(title, lanes * weight, analyse(loaded)))
    return Reserve(tuple(pushes))


def positions(
    girder: Girder, limits: Sequence[Limit], bearings: tuple[float, float]
) -> Iterator[tuple[str, Placing, float]]:
    """Where the code finds flexure, shear and the tie at the bearing the worst. The analysis may well disagree, so it
    also tries midspan, and the nearest place at which no direct strut reaches that bearing. Each comes with its lanes.
    """
    (left, right), traffic, by_id = bearings, limits[0].traffic, {limit.id: limit for limit in limits}
    bending, clear = by_id["flexure"], min(SLENDER * girder.depth, (right - left) / 2)
    yield f"For flexure at x = {girder.show(bending.place)}", bending.placing, traffic.moment
    if abs((middle := (left + right) / 2) - bending.place) > 0.05 * (right - left):
        placing = envelope(traffic, bearings, np.array([middle])).placing(BY_MOMENT, 0)
        yield f"For flexure at x = {girder.show(middle)}", placing, traffic.moment
    places = [(by_id[name].place, by_id[name].placing) for name in ("shear", "tie-at-bearing")]
    x = left + clear if places[-1][0] < middle else right - clear
    places.append((x, envelope(traffic, bearings, np.array([x])).placing(BY_SHEAR, 0)))
    for number, (x, placing) in enumerate(places):
        if all(abs(x - earlier) > girder.depth / 2 for earlier, _ in places[:number]):
            yield f"For shear at x = {girder.show(x)}", placing, traffic.shear


def pushed(girder: Girder, placing: Placing, impact: float, lane: float) -> tuple[Girder, float]:
    """The girder under its factored dead load with the vehicle as its loads, and the weight of one lane of those."""
    data, (start, stop) = girder.to_dict(), placing.lane
    loads = [(max(x - TYRE / 2, 0.0), min(x + TYRE / 2, girder.length), (1 + impact) * k) for x, k in placing.axles]
    loads += [(start, stop, lane * (stop - start))] * bool(lane)
    data["loads"] = [{"x": [f"{a!r} mm", f"{b!r} mm"], "share": force / 1e3} for a, b, force in loads]
    held: list[tuple[float, float, float, str]] = [
        (*k.extent, k.total * (DW if k.kind == "DW" else DC), k.on) for k in girder.permanent_loads
    ]
    for part, patches in weight_patches(girder).items():
        on = "composite" if is_shored(girder, part) or part not in (layout.PRECAST, layout.DECK) else "girder"
        held += [(float(a), float(b), (DC - 1) * float(force), on) for a, b, force in patches]
    data["permanent_loads"] = [
        {"x": [f"{a!r} mm", f"{b!r} mm"], "force": f"{force!r} N", "on": on} for a, b, force, on in held if force
    ]
    if not any(stage.kind == "wait" for stage in girder.stages):
        for table, lasting in zip(data.get("strands", ()), with_losses(girder, always=True).strands, strict=True):
            table["effective_stress"] = f"{lasting.effective_stress!r} MPa"
    data |= {"stages": [*data["stages"], {"kind": "load"}]} if girder.stages else {}
    kept = {key: value for key, value in data.items() if key not in ("live_load", "losses", "gauges")}
    return girder_from_dict(kept, girder.path), sum(force for _, _, force in loads)
