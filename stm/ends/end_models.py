"""The strut-and-tie models that an end allows, and the choice among them.

Each model is a lower bound on the strength, so the strongest is the one to report.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from girderlab.model.loading import Load
from girderlab.stm.checks import load_at_capacity
from girderlab.stm.ends.end_region import FARTHEST_LOAD, DoesNotHold, End, Loading
from girderlab.stm.ends.end_truss import EndTruss
from girderlab.stm.ends.tie_steel import Chord

TOP_DEPTHS = (0.6, 1.0, 1.5, 2.1, 3.0)  # times the stress block that balances the tie
ANGLES = (30.0, 35.0, 45.0, 55.0)  # tried, besides the flattest allowed, where no load fixes the panel
STEEP_ENOUGH = math.radians(45)  # more panels than it takes to pass this only weaken the web
MOST_PANELS = 40
DRAW = 1e-7


def end_models(end: End) -> list[EndTruss]:
    """A direct strut to the first load if the code's angle allows, else panels. A far or spread load gets one panel."""
    depth = end.girder.depth
    end.require_whole(0.0)
    near = [load for load in end.point_loads if end.s(load.x) - end.bearing <= FARTHEST_LOAD * depth]
    load = near[0] if near else None
    until = end.s(load.x) if load else min(end.turn, end.bearing + 2 * depth)
    if load and until - load.length / 2 < end.bearing_face:
        raise DoesNotHold("a load lies over the bearing")
    if end.moment(end.bearing, Loading(0.0, 1.0)) < -0.05 * end.moment(until, Loading(0.0, 1.0)):
        raise DoesNotHold("the loads on the overhang bend the girder over this bearing. Draw a truss")
    chord = Chord(end, until)
    if not chord.rows(until):
        raise DoesNotHold("the lower half of the girder has no steel to make a tie")
    models = [model for top in top_depths(end, chord, until) for model in _shapes(end, chord, top, load)]
    if not models:
        raise DoesNotHold("no model keeps the code's angle between struts and ties. Draw a truss")
    reach = max(model.reach for model in models)
    end.require_whole(reach)
    end.require_loads_on_top(reach)
    return sorted(models, key=lambda model: model.panels)


def top_depths(end: End, chord: Chord, s: float) -> list[float]:
    """The depths of top chord that are worth trying."""
    depth = end.girder.depth
    down = (np.arange(200) + 0.5) / 200 * depth
    block = np.cumsum(0.85 * end.fc(s, depth - down) * end.width(s, depth - down)) * depth / 200
    balanced, d = float(np.interp(chord.strength(s), block, down + depth / 400)), depth - (chord.height(s) or 0.0)
    depths = [times * min(balanced, d / 3) for times in TOP_DEPTHS] + (
        [deck.thickness] if (deck := end.girder.deck) else []
    )
    return sorted({min(max(each, 0.03 * d), 0.5 * d) for each in depths})


def _shapes(end: End, chord: Chord, top_depth: float, load: Load | None) -> Iterator[EndTruss]:
    def shape(length: float, panels: int) -> EndTruss:
        stations = np.linspace(end.bearing, end.bearing + length, panels + 1).tolist()
        heights = [chord.height(s) or 0.0 for s in stations]
        return EndTruss(end, chord, tuple(stations), tuple(heights), top_depth, load)

    if load is None:
        rise = end.girder.depth - top_depth / 2 - (chord.height(end.bearing) or 0.0)
        lengths = [rise / math.tan(math.radians(angle)) for angle in (end.rules.least_angle, *ANGLES)]
        shapes = [shape(length, 1) for length in dict.fromkeys(min(each, end.turn - end.bearing) for each in lengths)]
        yield from (each for each in shapes if rise > 0 and each.is_allowed and chord.rows(each.stations[-1]))
        return
    span = end.s(load.x) - end.bearing
    for panels in range(1, MOST_PANELS):
        model = shape(span, panels)
        if not model.is_allowed:
            # The deepest top chord with which these panels are steep enough, if it is not much shallower.
            rise = span / panels * math.tan(math.radians(end.rules.least_angle))
            fitted = 2 * (end.girder.depth - max(model.heights) - rise)
            model = replace(model, top_depth=fitted) if 0.7 * top_depth < fitted < top_depth else model
        if model.is_allowed:
            yield model
            if (panels == 1 and model.top_depth == top_depth) or model.slopes[0] >= STEEP_ENOUGH:
                return


def usage_at(model: EndTruss, loading: Loading, stirrups: bool = True) -> float:
    """The highest ratio among a model's checks, with or without its stirrup ties."""
    checks = model.checks(model.solve(loading))
    return max((check.usage for check in checks if stirrups or check.id != "stirrup-tie"), default=0.0)


def strongest(models: list[EndTruss]) -> tuple[EndTruss, float]:
    """The model with the highest capacity, and that capacity as an unfactored load.

    Models whose stirrups govern alike are told apart by their other checks.
    """
    end, most, drawn = models[0].end, 0.0, list[EndTruss]()
    for model in models:
        usage = usage_at(model, end.factored(most))
        if most == 0 or usage < 1 - DRAW:
            found = load_at_capacity(partial(_usage_under, model), most or typical_load(end)) or 0.0
            most, drawn = (found, [model]) if found > most else (most, [*drawn, model])
        elif usage <= 1 + DRAW:
            drawn.append(model)
    loading = end.factored(most or typical_load(end))
    return min(drawn, key=lambda model: usage_at(model, loading, stirrups=False)), most


def _usage_under(model: EndTruss, load: float) -> float:
    return usage_at(model, model.end.factored(load))


def typical_load(end: End) -> float:
    """A load of the right order, from which searches start."""
    return 0.05 * end.girder.girder.concrete.fc * end.girder.outline.web[0] * end.girder.depth
