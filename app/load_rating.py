"""The load rating as the public API offers it."""

from dataclasses import replace
from functools import partial

from girderlab.base.errors import InputError
from girderlab.model.girder import Girder
from girderlab.rating import reserve as nonlinear
from girderlab.rating.by_code import code_rating
from girderlab.rating.sheet import Rating


def rate(
    girder: Girder,
    *,
    smooth_joint: bool = False,
    code_only: bool = False,
    reserve: bool = False,
    element_size: float | str | None = None,
) -> Rating:
    """Rate a simple span for the traffic of its `[live_load]`, by the AASHTO Manual for Bridge Evaluation (LRFR).

    With `code_only`, what research adds does not bind. `reserve` adds the rating by nonlinear analysis, with elements
    of `element_size`: two analyses for each of up to five positions of the vehicle. It never changes `met`.
    """
    if element_size is not None and not reserve:
        raise InputError.at("element_size", "is for the analyses of the reserve. Ask for that too")
    rating = code_rating(girder, smooth_joint, code_only)
    if not reserve:
        return rating
    if rating.incomplete:
        raise girder.error("", f"the reserve needs a complete rating by the code, but {rating.incomplete[0]}")
    if any(stage.kind in ("load", "unload", "moving") for stage in girder.stages):
        raise girder.error("stages", "the reserve applies its own loads. Take out the stages that load the girder")
    from girderlab.analysis import analyze

    analyse = partial(analyze, element_size=element_size, design_resistance=True)
    return replace(
        rating, reserve=nonlinear.reserve(girder, rating.vehicles[0].limits, rating.envelope.bearings, analyse)
    )
