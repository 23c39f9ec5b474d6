"""Properties that hold for every valid girder, on coarse meshes."""

import json

import numpy as np
import pytest
from helpers.random_girders import girder_data, mirrored, seeded
from hypothesis import given

from girderlab import analyze, girder_from_dict


def coarse(data):
    girder = girder_from_dict(data)
    return analyze(girder, element_size=girder.depth / 6)


@seeded(8)
@given(girder_data())
def test_results_are_finite_with_a_named_outcome(data):
    result = coarse(data)
    reported = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert reported["status"] in ("peak-passed", "not-converged") and result.message
    assert (
        (reported["peak_load"] is not None)
        == (reported["failure_mode"] is not None)
        == (result.status == "peak-passed")
    )
    assert all(np.isfinite(step.fields.displacement).all() for step in result.steps if step.fields)


@seeded(6)
@given(girder_data())
def test_a_mirrored_girder_has_the_same_state_under_dead_load(data):
    data |= {"loads": [], "analysis": {"tolerance": 1e-6}}
    result, image = coarse(data), coarse(mirrored(data))
    assert image.steps[-1].reactions == pytest.approx(result.steps[-1].reactions, rel=1e-5)
    names = ["strand_stress"]
    if "stirrups" in data or result.release.max_crack_width < 0.05:  # a free crack may stop in more than one place
        names += ["camber", "max_stirrup_stress", "max_crack_width"]
    for name in names:
        assert getattr(image.release, name) == pytest.approx(getattr(result.release, name), rel=1e-3, abs=1e-3)


@seeded(5)
@given(girder_data())
def test_a_mirrored_girder_gives_the_mirrored_answer(data):
    data |= {"analysis": {"step_scale": 0.5, "tolerance": 0.002}}  # by default a peak is itself found only to 1 or 2 %
    result, image = coarse(data), coarse(mirrored(data))
    assert image.status == result.status
    if result.failure:
        assert image.peak_load == pytest.approx(result.peak_load, rel=0.01)
        assert image.failure.mode == result.failure.mode
        x, y = result.failure.location
        assert image.failure.location == pytest.approx((result.girder.length - x, y), abs=result.girder.depth / 3)
