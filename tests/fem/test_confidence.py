import math
import subprocess
import sys
from dataclasses import replace

import pytest
from helpers.known_results import BEAM, PEAK, known_result, stopped

from girderlab.fem.confidence import safety
from girderlab.fem.confidence.ranges import ModelError, model_errors, with_confidence
from girderlab.fem.confidence.traits import KINDS, TRAITS, equivalent_dead_load, traits

TESTED = {
    "depth": [300, 900],
    "strength": [20, 90],
    "prestress": [0, 20],
    "stirrups": [0.5, 5],
    "slenderness": [1.5, 5],
}
ERROR = ModelError(40, 0.0, 0.1, 0.8, 1.2, TESTED)
WEIGHTLESS = {
    "girder": BEAM["girder"] | {"concrete": {"fc": 50, "fci": 35, "unit_weight": 0}},
    "deck": BEAM["deck"] | {"concrete": {"fc": 30, "unit_weight": 0}},
}
LOADED = WEIGHTLESS | {"permanent_loads": [{"x": 1300, "length": 100, "force": 100}]}


def judged(result, **tested):
    return with_confidence(result, {"stirrups": replace(ERROR, tested=TESTED | tested)})


def weaker_by(share):
    def solve(girder, mesh):
        result = known_result()
        return replace(result, steps=tuple(replace(step, load=share * step.load) for step in result.steps))

    return solve


@pytest.fixture
def exact_model(monkeypatch):
    monkeypatch.setattr(safety, "model_errors", lambda: {"stirrups": replace(ERROR, log_deviation=0.0)})


def test_traits_are_those_of_the_failing_shear_span():
    found = traits(known_result())
    assert (found["depth"], found["strength"]) == (600, 50)
    assert found["slenderness"] == pytest.approx(1150 / 600, rel=0.02)
    assert found["stirrups"] == pytest.approx(100 * 420 / (100 * 190), rel=0.03)


def test_the_range_is_the_peak_times_the_measured_bounds():
    result = judged(known_result(**WEIGHTLESS))
    expected = {"low": 320, "high": 480, "probability": 0.9, "kind": "shear, with stirrups", "tests": 40}
    expected["extrapolated"] = False
    assert result.to_dict()["capacity_range"] == expected and not result.warnings


def test_the_error_applies_to_the_dead_load_too():
    result = known_result(**LOADED)
    assert equivalent_dead_load(result) == pytest.approx(100e3)
    assert judged(result).extras["capacity_range"]["low"] == pytest.approx(0.8 * 500 - 100)


@pytest.mark.parametrize("trait", TRAITS)
@pytest.mark.parametrize("tested", [[0, 0.1], [2000, 3000]])
def test_an_untested_trait_gives_a_warning_and_no_range(trait, tested):
    result = judged(known_result(), **{trait: tested})
    assert result.extras["capacity_range"] is None
    assert len(result.warnings) == 1 and TRAITS[trait][0] in result.warnings[0]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"openings": [{"centre": [1500, 280], "diameter": 80}]}, "opening"),
        ({"strands": [BEAM["strands"][0] | {"debond": 100}]}, "debonded"),
        ({"analysis": {"tolerance": 0.02}}, "analysis.tolerance"),
        ({"analysis": {"bond": "perfect"}}, "analysis.bond"),
        ({"stirrups": []}, "too few tests"),
    ],
)
def test_an_untested_feature_or_setting_gives_a_warning_and_no_range(tables, words):
    result = judged(known_result(**tables))
    assert result.extras["capacity_range"] is None and any(words in warning for warning in result.warnings)


def test_a_deeper_girder_gets_a_wider_range_as_far_as_the_size_series_reach():
    def found(deepest):
        error = replace(ERROR, tested=TESTED | {"depth": [100, 300]}, drift=0.1, deepest=deepest)
        return with_confidence(known_result(**WEIGHTLESS), {"stirrups": error})

    band, half = found(900).extras["capacity_range"], math.hypot(1.25 * math.log(1.5) / 2, 0.1645 * math.log(2))
    assert (band["low"], band["high"]) == pytest.approx(
        [400 * 0.96**0.5 * math.exp(k * half) for k in (-1, 1)], rel=1e-3
    )
    assert band["extrapolated"] and "extrapolated" in found(900).warnings[-1]
    assert found(400).extras["capacity_range"] is None


def test_no_peak_gives_no_range_and_no_design_resistance():
    result = stopped(known_result(), 3)
    assert judged(result).extras["capacity_range"] is None
    design = safety.with_design_resistance(result, weaker_by(0.8)).extras["design_resistance"]
    assert design["load"] is None and "mean" in design["reason"]


def test_the_packaged_errors_cover_every_kind():
    assert model_errors().keys() == KINDS.keys()
    assert all(error.low < math.exp(error.log_mean) < error.high for error in model_errors().values())


def test_confidence_loads_no_heavy_library():
    code = "import sys, girderlab.fem.confidence.ranges; sys.exit(bool({'scipy', 'numba', 'gmsh'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.usefixtures("exact_model")
def test_design_resistance_by_hand():
    """V = ln(400/320)/1.65 = 0.1352; γR = exp(0.8 · 3.8 · V) = 1.508; 400/(1.508 · 1.06) = 250.2."""
    design = safety.with_design_resistance(known_result(**WEIGHTLESS), weaker_by(0.8)).extras["design_resistance"]
    found = design["cov"], design["resistance_factor"], design["model_factor"], design["load"]
    assert found == pytest.approx((0.1352, 1.508, 1.06, 250.2), rel=1e-3)
    assert not design["verified"]


@pytest.mark.usefixtures("exact_model")
def test_like_peaks_still_leave_a_margin_and_dead_load_is_covered():
    design = safety.with_design_resistance(known_result(**LOADED), weaker_by(1.02)).extras["design_resistance"]
    assert design["load"] == pytest.approx((PEAK / 1e3 + 100) / (1.1 ** (3.04 / 1.65) * 1.06) - 100, rel=1e-3)


def test_the_model_factor_grows_with_the_measured_error():
    assert safety.model_factor(ERROR, validated=True) == pytest.approx(math.exp(0.32 * 3.8 * 0.1))
    assert safety.model_factor(replace(ERROR, log_mean=0.3), validated=True) == 1.06
    assert safety.model_factor(None, validated=False) == 1.1


def test_characteristic_strengths_leave_the_prestress_alone():
    mean = known_result().girder
    weak = safety.characteristic(mean)
    assert (weak.girder.concrete.fc, weak.deck.concrete.fc) == pytest.approx((42, 22))
    assert weak.girder.concrete.tensile_strength() == pytest.approx(0.7 * mean.girder.concrete.tensile_strength())
    assert (weak.stirrups[0].fy, weak.strands[0].fpu) == pytest.approx((420 / 1.1, mean.strands[0].fpu / 1.1))
    assert weak.strands[0].initial_stress == 1300
