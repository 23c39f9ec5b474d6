"""The limits of a rating on level planes: the joint under the deck, and the web on the bottom flange."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.calculation import Line
from girderlab.rating.envelopes import BY_MOMENT, BY_SHEAR, envelope
from girderlab.rating.lanes import Traffic
from girderlab.rating.limit import DC, DW, Limit, effects, factored
from girderlab.sectional.methods.working import Working
from girderlab.stm.ends.deck_joint import DeckJoint
from girderlab.stm.ends.end_region import End, Loading
from girderlab.stm.ends.sliding import HOVELL, WebSliding


@dataclass(frozen=True, eq=False)
class Plane:
    """One end's half of a plane. At each `s` from the end face it resists a vertical shear of `strength`."""

    end: End
    s: Floats
    strength: Floats
    dead: Floats  # the factored shear
    wearing: Floats
    terms: dict[str, tuple[str, Floats]]  # what the strength is made of: symbol, meaning and values
    on_flange: bool

    def limit(self, traffic: Traffic, bearings: tuple[float, float], condition: float) -> Limit:
        end, row = self.end, BY_MOMENT if self.on_flange else BY_SHEAR
        x = end.origin + end.sign * self.s
        forces = envelope(traffic, bearings, x, np.full(len(x), float(end.sign)))
        live = forces.shear[row]
        if self.on_flange:  # the mean shear from the bearing is the moment over that length
            live = forces.moment[row] / traffic.moment * traffic.shear / (self.s - end.bearing)
        reached = np.maximum(condition * self.strength - self.dead, 0.0) / live
        at = int(reached.argmin())
        working, placing = partial(self._working, at, float(live[at]), condition, reached[at]), forces.placing(row, at)
        if self.on_flange:
            names = "horizontal-shear", "Sliding of the web on the bottom flange", HOVELL
            return Limit(*names, traffic, x, reached, working, placing, "research", unverified=True)
        names = "deck-shear", "Sliding under the deck", end.rules.source("joint")
        return Limit(*names, traffic, x, reached, working, placing)

    def _working(self, at: int, live: float, condition: float, factor: float) -> tuple[Line, ...]:
        working, wearing = Working(self.end.girder.unit_system), self.wearing[at]
        effects(working, "V", "force", (self.dead[at] - DW * wearing) / DC, wearing, live)
        for symbol, (meaning, values) in self.terms.items():
            kind = "stress" if symbol in ("ρfy", "vr") else "force" if symbol == "ΣVni" else "length"
            working.line(symbol, meaning, values[at], kind)  # type: ignore[arg-type]
        working.know("φ", self.end.rules.phi("shear"), "none")
        formula = "{φ}·{ΣVni}·{dt}/{lcrit}" if self.on_flange else "{vr}·{b}·{z}"
        working.line("C", f"{condition:g}·" * (condition != 1) + formula, condition * self.strength[at])
        working.line("γ·RF", f"max({{C}} − ({factored('V')}), 0)/{{VLL}}", factor, "none")
        return tuple(working.lines)


def deck_joint(end: End, surface: str) -> Plane:
    """Each gap between the bars that cross the joint, at its end towards the bearing."""
    joint = DeckJoint(end, surface)
    s, limits = joint.edges[:-1], np.array([each.result.value for each in joint.limits])
    terms = {
        "ρfy": ("Avf·fy/(b·s), with fy at most 60 ksi", joint.clamping),
        "vr": (f"φ·min(c + μ·ρfy, K1·f'c, K2), for a {surface} top", limits),
        "b": ("the width of the joint", 0 * s + joint.width),
        "z": ("the least dv", 0 * s + joint.dv),
    }
    wearing = end.sign * end.frame.wearing.shear(end.origin + end.sign * s)
    return Plane(end, s, limits * joint.width * joint.dv, end.shear(s, Loading(DC, 0.0)), wearing, terms, False)


def web_on_flange(end: End) -> Plane:
    """Each of Hovell's evaluation points. Its shears are means from the bearing to the point."""
    sliding = WebSliding(end)
    junction, capacities = sliding.junction, np.array(sliding.capacities)
    s, reach = junction.points, junction.points - end.bearing
    terms = {
        "lcrit": ("from the bearing to the evaluation point; the shears are means over it", reach),
        "dt": ("the depth to the tension steel", junction.depths),
        "ΣVni": ("the shear friction of the junction up to that point, as `check` finds it", capacities),
    }
    moments = end.frame.wearing.moment(end.origin + end.sign * s) - end.frame.wearing.moment(end.support.x)
    strength = end.rules.phi("shear") * capacities * junction.depths / reach
    dead = (end.moment(s, Loading(DC, 0.0)) - end.moment(end.bearing, Loading(DC, 0.0))) / reach
    return Plane(end, s, strength, dead, moments / reach, terms, True)
