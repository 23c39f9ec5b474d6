import math
from dataclasses import replace

import numpy as np
import pytest
from helpers.known_results import PEAK, known_result
from helpers.replays import made_up, named

from girderlab.validation.error_model import Coverage, coverage, fit_errors, prediction_interval
from girderlab.validation.prediction import gauge_value
from girderlab.validation.programmes.specimen import Reading
from girderlab.validation.statistics import Share, accuracy
from girderlab.validation.studies import DEFAULT, studies


def test_mean_cov_and_lowest_of_known_ratios():
    found = accuracy([made_up(0.9), made_up(1.0), made_up(1.1)]).ratios
    assert (found.count, found.mean, found.cov, found.lowest) == pytest.approx((3, 1.0, 0.1, 0.9))


def test_no_peak_counts_against_us_and_an_unscored_test_does_not():
    found = accuracy([made_up(1.0), made_up(1.3, "flexure"), made_up(None), made_up(5.0, unscored="Damaged")])
    assert (found.tests, found.ratios.count) == (3, 2)
    assert found.close == Share(1, 3) and found.mode_right == Share(1, 3)


def test_a_transition_failure_has_no_right_mode():
    assert accuracy([made_up(1.0, test_mode="transition"), made_up(1.0)]).mode_right == Share(1, 1)


def test_the_interval_is_students():
    logs = np.array([-0.1, 0.1] * 5)
    spread = 1.833 * logs.std(ddof=1) * math.sqrt(1.1)  # t for 9 degrees of freedom, from tables
    assert prediction_interval(logs) == pytest.approx((math.exp(-spread), math.exp(spread)), rel=1e-4)


def test_nine_in_ten_lognormal_tests_fall_in_the_range_fitted_without_them():
    replays = [made_up(ratio) for ratio in np.random.default_rng(1).lognormal(0.05, 0.1, 600)]
    share, error = coverage(replays)["stirrups"], fit_errors(replays)["stirrups"]
    assert share.count / share.of == pytest.approx(0.9, abs=0.03)
    assert (error.log_mean, error.log_deviation) == pytest.approx((0.05, 0.1), abs=0.012)


def test_an_outlier_cannot_widen_its_own_range():
    replays = [made_up(ratio) for ratio in [0.99, 1.01] * 4 + [1.04]]
    assert fit_errors(replays)["stirrups"].high > 1.035 and coverage(replays)["stirrups"] == Coverage(8, 9, below=0)


def test_a_whole_series_is_judged_by_the_others():
    replays = [
        made_up(mean + error, series=name)
        for name, mean in (("a", 1), ("b", 1), ("c", 0.8))
        for error in [-0.01, 0.01] * 5
    ]
    assert coverage(replays)["stirrups"] == Coverage(20, 30, below=10)


def test_the_drift_is_the_slope_within_a_size_series():
    def sized(depth):
        replay = made_up((depth / 300) ** -0.1)
        return replace(
            replay, prediction=replace(replay.prediction, traits=replay.prediction.traits | {"depth": depth})
        )

    error = fit_errors([sized(depth) for depth in (300, 600, 1200) * 3])["stirrups"]
    assert (error.drift, error.deepest) == pytest.approx((0.1, 1200))


def test_the_named_mode_is_counted_apart():
    found = accuracy([made_up(1.0, "horizontal-shear"), made_up(1.0, "web-crushing"), made_up(1.0, test_mode="shear")])
    assert (found.mode_right, found.mode_named) == (Share(3, 3), Share(1, 2))


def test_a_few_tests_give_no_error_model():
    assert fit_errors([made_up(1.0), made_up(1.1)]) == {}


def test_a_gauge_is_read_on_the_rising_branch_from_the_start_of_its_stage():
    result = known_result(gauges=[{"name": "sag", "kind": "deflection", "x": 1500}])
    result = replace(result, steps=tuple(replace(step, gauges={"sag": step.deflection + 7}) for step in result.steps))
    assert gauge_value(result, Reading("sag", 1, 0.75 * PEAK)) == pytest.approx(4)
    assert gauge_value(result, Reading("sag", 1, 1.01 * PEAK)) is None


def test_each_study_changes_one_thing_in_the_same_specimens():
    found = {study.name: study.variants for study in studies(["all"])}
    for variants in found.values():
        names = [[specimen.name for specimen in group] for group in variants.values()]
        assert names[0] and all(group == names[0] for group in names) and next(iter(variants)) == DEFAULT
    assert [group[0].data["analysis"]["element_size"] for group in list(found["mesh"].values())[1:]] == [4, 2, 1]
    both, usual = found["steps"]["both"][0].girder.analysis, named("Tx28-II-L").girder.analysis
    assert (both.step_scale, both.tolerance) == pytest.approx((usual.step_scale / 2, usual.tolerance / 3), rel=1e-5)
    strands = found["losses"]["20 % loss"][0].girder.strands[0]
    assert strands.effective_stress == pytest.approx(0.8 * strands.initial_stress)
