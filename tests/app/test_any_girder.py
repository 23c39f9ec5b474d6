"""Properties that hold for every valid girder."""

import json

import numpy as np
import pytest
from helpers.random_girders import mirrored, numbered_girder

from girderlab import analyze, girder_from_dict
from girderlab.model.statics import statics
from girderlab.validation.population import plastic_moment

GIRDERS = [numbered_girder(number) for number in range(8)]


def coarse(data):
    girder = girder_from_dict(data)
    return analyze(girder, element_size=girder.depth / 6)


@pytest.mark.parametrize("data", GIRDERS, ids=lambda data: data["title"])
def test_a_girder_peaks_within_what_statics_and_plasticity_allow_or_fails_in_a_named_stage(data):
    result = analyze(girder_from_dict(data))
    girder, reported = result.girder, json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert all(np.isfinite(step.fields.displacement).all() for step in result.steps if step.fields)
    if result.failed_stage:
        assert "stirrups" not in data  # with them, these girders are lightly stressed
        assert (reported["status"], reported["peak_load"], reported["failure_mode"]) == ("not-converged", None, None)
        return
    assert reported["status"] == "peak-passed" and reported["failure_mode"]
    assert reported["peak_load"] == max(load for _, load in reported["curve"])
    cases, x = statics(girder), girder.loads[0].x
    at_peak = cases.under(result.peak_load)
    start, peak = result.steps[result.curve_steps[0]], result.steps[result.peak_step]
    gained = np.sort(np.subtract(peak.reactions, start.reactions))
    assert gained == pytest.approx(np.sort(cases.pattern.reactions) * peak.load, rel=0.001)
    assert start.dead_load == pytest.approx(sum(cases.dead.reactions), rel=0.02)
    shears = np.abs(at_peak.shear([(support.x + x) / 2 for support in girder.supports]))
    assert np.abs(result.peak_shear - shears).min() < 0.02 * start.dead_load
    # The plastic limit knows no tension in concrete, so a girder with too little steel passes it before it cracks.
    within = at_peak.moment(x - girder.loads[0].length / 2) < 1.02 * plastic_moment(girder, x, hardened=True)
    assert within or (result.doubtful and result.peak_load < 1.2 * result.flexural_cracking_load)
    firsts = [result.flexural_cracking_load, result.diagonal_cracking_load, result.yield_load]
    assert all(0 <= load <= result.peak_load for load in firsts if load is not None)
    assert any(load is not None for load in firsts) or girder.openings


@pytest.mark.parametrize("data", GIRDERS[:6], ids=lambda data: data["title"])
def test_a_mirrored_girder_has_the_same_state_under_dead_load(data):
    data = data | {"loads": [], "analysis": {"tolerance": 1e-6}}
    result, image = coarse(data), coarse(mirrored(data))
    assert image.steps[-1].reactions == pytest.approx(result.steps[-1].reactions, rel=1e-5)
    names = [] if result.failed_stage or image.failed_stage else ["strand_stress"]  # one that splits has no one state
    if "stirrups" in data or result.release.max_crack_width < 0.05:  # a free crack may stop in more than one place
        names += ["camber", "max_crack_width"]
    # Beside a wide crack a second may or may not open, by the solver's path. That shows in the stirrups there.
    names += ["max_stirrup_stress"] * (result.release.max_crack_width < 0.25)
    for name in names:
        assert getattr(image.release, name) == pytest.approx(getattr(result.release, name), rel=1e-3, abs=1e-3)


BY_CHANCE = pytest.mark.xfail(reason="About one run in 25 opens another crack, and peaks 2 % lower: see docs/theory.md")


def test_chance_apart_a_mirrored_girder_has_the_same_peak():
    settings = [{"analysis": {"step_scale": scale, "tolerance": 0.002}} for scale in (0.49, 0.5, 0.51)]
    own, image = (
        np.median([coarse(data | one).peak_load for one in settings]) for data in (GIRDERS[2], mirrored(GIRDERS[2]))
    )
    assert image == pytest.approx(own, rel=0.01)


@pytest.mark.parametrize(
    "data", [*GIRDERS[:2], pytest.param(GIRDERS[2], marks=BY_CHANCE), *GIRDERS[3:5]], ids=lambda data: data["title"]
)
def test_a_mirrored_girder_gives_the_mirrored_answer(data):
    data = data | {
        "analysis": {"step_scale": 0.5, "tolerance": 0.002}
    }  # by default a peak is itself found only to 1 or 2 %
    result, image = coarse(data), coarse(mirrored(data))
    assert (image.status, image.failed_stage) == (result.status, result.failed_stage)
    assert result.failure or result.failed_stage
    if result.failure:
        assert image.peak_load == pytest.approx(result.peak_load, rel=0.01)
        assert image.failure.mode == result.failure.mode
        x, y = result.failure.location
        assert image.failure.location == pytest.approx((result.girder.length - x, y), abs=result.girder.depth / 3)
