"""What makes a girder like or unlike the tested ones."""

import numpy as np

from girderlab.base.units import Kind
from girderlab.fem.results import Result
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import stirrup_lines, strand_lines
from girderlab.model.statics import Statics, statics

KINDS = {  # the first three are prestressed
    "stirrups": "shear, with stirrups",
    "no-stirrups": "shear, without stirrups",
    "draped": "shear, with draped tendons",
    "reinforced-stirrups": "shear, not prestressed, with stirrups",
    "reinforced-no-stirrups": "shear, not prestressed, without stirrups",
    "deep-stirrups": "shear of a deep span, with stirrups",
    "deep-no-stirrups": "shear of a deep span, without stirrups",
    "flexure": "flexure",
}
TRAITS: dict[str, tuple[str, Kind]] = {
    "depth": ("depth", "length"),
    "strength": ("concrete strength", "stress"),
    "prestress": ("mean prestress", "stress"),
    "stirrups": ("stirrup ratio times yield stress", "stress"),
    "slenderness": ("shear span over depth", "none"),
}
STATIONS = 201
DEEP = 2.0  # depths: a shear span that is no longer is deep


def kind_of(girder: Girder, mode: str) -> str:
    """The group of tests that a girder belongs to if it fails in this way."""
    if mode == "flexure":
        return "flexure"
    web = "stirrups" if girder.stirrups else "no-stirrups"
    if not _mean_prestress(girder):
        return f"{'deep' if _is_deep(girder) else 'reinforced'}-{web}"
    if any(len({y for _, y in strands.path}) > 1 for strands in girder.strands if strands.path):
        return "draped"
    return web


def _mean_prestress(girder: Girder) -> float:
    lines = strand_lines(girder)
    return (
        sum(line.area * (line.effective_stress or line.initial_stress or 0.0) for line in lines) / girder.outline.area
    )


def _is_deep(girder: Girder) -> bool:
    cases = statics(girder)
    if not cases.loads:
        return False
    moment, shear = np.abs(cases.pattern.moment(_stations(cases))).max(), np.abs(cases.pattern.reactions).max()
    return bool(moment <= DEEP * girder.depth * shear)


def result_kind(result: Result) -> str:
    return kind_of(result.girder, result.failure.mode if result.failure else "")


def traits(result: Result) -> dict[str, float]:
    """The values of `TRAITS`. The last two are those of the shear span that failed, and need a failure."""
    girder = result.girder
    found = {"depth": girder.depth, "strength": girder.girder.concrete.fc, "prestress": _mean_prestress(girder)}
    cases = statics(girder)
    if not result.failure or not cases.loads:
        return found
    side = _failing_side(cases, result.failure.location[0])
    if (reaction := abs(cases.pattern.reactions[side])) < 1e-6:
        return found
    shear_span = max(float(np.abs(cases.pattern.moment(_stations(cases))).max() / reaction), girder.depth / 100)
    start = cases.supports[side].x - (shear_span if side else 0.0)
    force = sum(
        line.area * line.fy
        for line in stirrup_lines(girder)
        if start <= (line.path[0][0] + line.path[-1][0]) / 2 <= start + shear_span
    )
    web = min(width for _, width in girder.outline.points)
    return found | {"stirrups": force / (web * shear_span), "slenderness": shear_span / girder.depth}


def equivalent_dead_load(result: Result) -> float:
    """The applied load that stresses the failing part as much as the dead load does.

    An error or a safety factor belongs to the whole resistance, of which a long girder spends much on itself.
    """
    cases = statics(result.girder)
    if not (result.failure and result.peak_load and cases.loads):
        return 0.0
    if result.failure.mode == "flexure":
        x = _stations(cases)
        at = x[np.abs(cases.under(result.peak_load).moment(x)).argmax()]
        dead, unit = float(cases.dead.moment(at)), float(cases.pattern.moment(at))
    else:
        side = _failing_side(cases, result.failure.location[0])
        dead, unit = float(cases.dead.reactions[side]), float(cases.pattern.reactions[side])
    return max(dead / unit, 0.0) if abs(unit) > 1e-6 else 0.0


def _stations(cases: Statics) -> np.ndarray:
    return np.append(np.linspace(*cases.extent, STATIONS), [load.x for load in cases.loads])


def _failing_side(cases: Statics, x: float) -> int:
    """0 or -1: the end support on the failure's side of the loads' resultant."""
    resultant = np.average([load.x for load in cases.loads], weights=[load.share for load in cases.loads])
    return 0 if x <= resultant else -1
