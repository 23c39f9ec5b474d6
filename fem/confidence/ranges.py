"""How far a result can be trusted: the validated range, and the measured error inside it."""

import json
import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from girderlab.fem.confidence.traits import KINDS, TRAITS, equivalent_dead_load, result_kind, traits
from girderlab.fem.results import Result
from girderlab.model.girder import Analysis

ERRORS_FILE = Path(__file__).with_name("errors.json")
FORMAT = 1
PROBABILITY = 0.9
MARGIN = 1.1  # a trait may pass the tested values by this factor
ELEMENTS_IN_DEPTH = (8, 40)  # a little wider than the mesh study
FREE_SETTINGS = ("element_size", "max_iterations")


@dataclass(frozen=True)
class ModelError:
    """Test over predicted for one kind of failure, as a lognormal variable, and the traits of the tests behind it."""

    tests: int
    log_mean: float
    log_deviation: float
    low: float  # the next test falls between these with `PROBABILITY`
    high: float
    tested: dict[str, list[float]]  # least and greatest of each trait


@cache
def model_errors() -> dict[str, ModelError]:
    """By kind, as `girderlab validate --errors` last wrote them."""
    kinds = json.loads(ERRORS_FILE.read_text(encoding="utf-8"))["kinds"]
    return {kind: ModelError(**fields) for kind, fields in kinds.items()}


def with_confidence(result: Result, errors: dict[str, ModelError] | None = None) -> Result:
    """The result with `capacity_range` among its extras, and a warning for each way in which no test is like it."""
    error = (model_errors() if errors is None else errors).get(result_kind(result))
    reasons = outside_range(result, error)
    warnings = [f"Outside the validated range: {reason}." for reason in reasons]
    capacity = _capacity_range(result, error) if error and not reasons and not result.doubtful else None
    return replace(result, warnings=(*result.warnings, *warnings), extras=result.extras | {"capacity_range": capacity})


def outside_range(result: Result, error: ModelError | None) -> list[str]:
    """Each way in which this analysis is unlike those that were compared with tests of its kind."""
    kind = KINDS[result_kind(result)]
    if error is None:
        return [f"too few tests failed in {kind}", *_untested_features(result), *_changed_settings(result)]
    return [*_untested_traits(result, error, kind), *_untested_features(result), *_changed_settings(result)]


def _untested_traits(result: Result, error: ModelError, kind: str) -> list[str]:
    reasons = []
    for name, value in traits(result).items():
        (words, unit), (least, greatest) = TRAITS[name], error.tested[name]
        if not least / MARGIN <= value <= greatest * MARGIN:
            own, low, high = (result.girder.unit_system.show(number, unit, 3) for number in (value, least, greatest))
            reasons.append(f"the {words} is {own}, and the tests of its kind ({kind}) cover {low} to {high}")
    return reasons


def _untested_features(result: Result) -> list[str]:
    girder = result.girder
    features = {
        "an opening": girder.openings,
        "a dapped end": girder.daps,
        "debonded strands": any(strands.debond for strands in girder.strands),
        "more than two supports": len(girder.supports) > 2,
        "a load spread over more than its depth": not all(load.is_point_on(girder.depth) for load in girder.loads),
    }
    return [f"no tested girder had {words}" for words, present in features.items() if present]


def _changed_settings(result: Result) -> list[str]:
    girder = result.girder
    reasons = [
        f"the tests were analysed with the default `analysis.{key}`"
        for key, field in Analysis.model_fields.items()
        if key not in FREE_SETTINGS and getattr(girder.analysis, key) != field.default
    ]
    rows = girder.depth / math.sqrt(result.mesh.areas.mean())
    if not ELEMENTS_IN_DEPTH[0] <= rows <= ELEMENTS_IN_DEPTH[1]:
        reasons.append("the mesh has about {:.0f} elements in the depth, not {} to {}".format(rows, *ELEMENTS_IN_DEPTH))
    return reasons


def _capacity_range(result: Result, error: ModelError) -> dict[str, Any] | None:
    if result.peak_load is None:
        return None
    dead = equivalent_dead_load(result)
    low, high = (max(ratio * (result.peak_load + dead) - dead, 0.0) for ratio in (error.low, error.high))
    return {
        "low": float(f"{result.girder.unit_system.out(low, 'force'):.4g}"),
        "high": float(f"{result.girder.unit_system.out(high, 'force'):.4g}"),
        "probability": PROBABILITY,
        "kind": KINDS[result_kind(result)],
        "tests": error.tests,
    }
