"""A design resistance from two analyses: the global safety format (ECOV) of fib Model Code 2010, 7.11.3.

That the format uses one analysis with mean and one with characteristic strengths is confirmed by Ma and van den Bos
(DIANA FEA). Its constants were not checked against the Model Code's text, and every result says so.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from girderlab.fem.confidence.ranges import ModelError, model_errors, outside_range
from girderlab.fem.confidence.traits import equivalent_dead_load, result_kind
from girderlab.fem.results import Result
from girderlab.meshes.mesh import Mesh
from girderlab.model.concrete import Concrete
from girderlab.model.girder import Girder
from girderlab.model.steel import MildSteel, Strands

SOURCE = "fib Model Code 2010, 7.11.3, estimate of the coefficient of variation"
FRACTILE = 1.65  # standard deviations from a mean to a characteristic value
SENSITIVITY = 0.8
RELIABILITY = 3.8
SECONDARY = 0.4  # share of `SENSITIVITY` for a variable that does not dominate
LEAST_MODEL_FACTOR = 1.06
UNVALIDATED_MODEL_FACTOR = 1.1
CONCRETE_MARGIN = 8.0  # MPa from mean to characteristic strength
TENSILE_SHARE = 0.7
STEEL_MARGIN = 1.1
LEAST_COV = math.log(STEEL_MARGIN) / FRACTILE  # so that two like peaks never pass for no scatter

Steel = TypeVar("Steel", bound=MildSteel)
Solver = Callable[[Girder, Mesh], Result]


def with_design_resistance(result: Result, solve: Solver) -> Result:
    """The result with `design_resistance` among its extras. The file's strengths are taken as means."""
    weaker = solve(characteristic(result.girder), result.mesh) if result.peak_load is not None else None
    return replace(result, extras=result.extras | {"design_resistance": _design_resistance(result, weaker)})


def _design_resistance(mean: Result, weaker: Result | None) -> dict[str, Any]:
    def out(load: float | None) -> float | None:
        return None if load is None else float(f"{mean.girder.unit_system.out(load, 'force'):.5g}")

    error = model_errors().get(result_kind(mean))
    validated = not outside_range(mean, error) and not mean.doubtful
    factor = model_factor(error, validated)
    found = {
        "load": None,
        "mean_load": out(mean.peak_load),
        "characteristic_load": weaker and out(weaker.peak_load),
        "cov": None,
        "resistance_factor": None,
        "model_factor": round(factor, 3),
        "within_validated_range": validated,
        "source": SOURCE,
        "verified": False,
    }
    if not (mean.peak_load and weaker and weaker.peak_load):
        return found | {
            "reason": f"The analysis with {'characteristic' if weaker else 'mean'} strengths found no peak."
        }
    dead = equivalent_dead_load(mean)
    cov = max(math.log((mean.peak_load + dead) / (weaker.peak_load + dead)) / FRACTILE, LEAST_COV)
    resistance_factor = math.exp(SENSITIVITY * RELIABILITY * cov)
    load = (mean.peak_load + dead) / (resistance_factor * factor) - dead
    found |= {"cov": round(cov, 4), "resistance_factor": round(resistance_factor, 3)}
    return found | ({"load": out(load)} if load > 0 else {"reason": "The dead load exceeds the design resistance."})


def model_factor(error: ModelError | None, validated: bool) -> float:
    """The code's factor, or the one that the measured error calls for if that is larger."""
    least = LEAST_MODEL_FACTOR if validated else UNVALIDATED_MODEL_FACTOR
    if error is None:
        return least
    return max(least, math.exp(SECONDARY * SENSITIVITY * RELIABILITY * error.log_deviation - error.log_mean))


def characteristic(girder: Girder) -> Girder:
    """The same girder and prestress, with characteristic strengths."""

    def weakened(table: Any) -> Any:
        if table is None or table.concrete is None:
            return table
        return table.model_copy(update={"concrete": _concrete(table.concrete)})

    return girder.model_copy(
        update={
            "girder": weakened(girder.girder),
            "deck": weakened(girder.deck),
            "zones": tuple(map(weakened, girder.zones)),
            "strands": tuple(map(_strands, girder.strands)),
            "stirrups": tuple(map(_mild_steel, girder.stirrups)),
            "bars": tuple(map(_mild_steel, girder.bars)),
        }
    )


def _concrete(concrete: Concrete) -> Concrete:
    share = max(1 - CONCRETE_MARGIN / concrete.fc, 0.5)
    return concrete.model_copy(
        update={
            "fc": share * concrete.fc,
            "fci": concrete.fci and share * concrete.fci,
            "ft": TENSILE_SHARE * concrete.tensile_strength(),
            "modulus": math.sqrt(share) * concrete.elastic_modulus(),
        }
    )


def _strands(strands: Strands) -> Strands:
    fpy = strands.fpy and strands.fpy / STEEL_MARGIN
    return strands.model_copy(update={"fpu": strands.fpu / STEEL_MARGIN, "fpy": fpy})


def _mild_steel(steel: Steel) -> Steel:
    return steel.model_copy(update={"fy": steel.fy / STEEL_MARGIN, "fu": steel.fu and steel.fu / STEEL_MARGIN})
