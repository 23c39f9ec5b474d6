"""The few numbers of a finite-element result that are compared with a test."""

from dataclasses import dataclass, field
from itertools import pairwise

from girderlab.fem.confidence.traits import equivalent_dead_load, result_kind, traits
from girderlab.fem.results import Release, Result
from girderlab.validation.programmes.specimen import Reading


@dataclass(frozen=True)
class Prediction:
    """In N, mm and MPa. Without a peak, `message` says why."""

    status: str
    message: str
    load: float | None = None
    mode: str | None = None
    highest_load: float | None = None
    flexural_cracking_load: float | None = None
    diagonal_cracking_load: float | None = None
    yield_load: float | None = None
    release: Release | None = None
    readings: tuple[float | None, ...] = ()
    kind: str = ""  # by the predicted mode
    traits: dict[str, float] = field(default_factory=dict)
    dead_load: float = 0.0  # as an equivalent applied load
    elements: int = 0
    seconds: float = 0.0


def summarise(result: Result, readings: tuple[Reading, ...] = ()) -> Prediction:
    return Prediction(
        status=result.status,
        message=result.message,
        load=result.peak_load,
        mode=result.failure.mode if result.failure else None,
        highest_load=max((step.load for step in result.steps), default=None),
        flexural_cracking_load=result.flexural_cracking_load,
        diagonal_cracking_load=result.diagonal_cracking_load,
        yield_load=result.yield_load,
        release=result.release,
        readings=tuple(gauge_value(result, reading) for reading in readings),
        kind=result_kind(result),
        traits=traits(result),
        dead_load=equivalent_dead_load(result),
        elements=len(result.mesh.cells),
        seconds=result.effort.seconds,
    )


def gauge_value(result: Result, reading: Reading) -> float | None:
    """What the gauge shows when the load first gets to the reading's; None if it never does."""
    stage = reading.stage or len(result.girder.stages)
    inside = [
        index
        for index, step in enumerate(result.steps)
        if (step.stage_number == stage if stage else step.stage == "load")
    ]
    if not inside:
        return None
    steps = result.steps[max(inside[0] - 1, 0) : inside[-1] + 1]
    values = [step.gauges.get(reading.gauge, 0.0) for step in steps]
    kind = next(gauge.kind for gauge in result.girder.gauges if gauge.name == reading.gauge)
    zero = values[0] if kind == "deflection" else 0.0
    if reading.load is None:
        return values[-1] - zero
    for (before, first), (after, second) in pairwise(zip((step.load for step in steps), values, strict=True)):
        if before < reading.load <= after:
            return first + (second - first) * (reading.load - before) / (after - before) - zero
    return None
