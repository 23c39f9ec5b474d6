"""The limits of harm in a stage with no rising load, on made-up fields."""

from dataclasses import replace

import numpy as np
import pytest
from helpers.known_results import known_result

from girderlab.fem.elements.body import lay_out
from girderlab.fem.readings.harm import Harms

RESULT = known_result()
WEB = np.hypot(*(RESULT.mesh.centres - [700, 275]).T).argmin()


def watched(*steps):
    """Each step is a stage, and the crack width, crack angle in degrees and crushing of one element of the web."""
    body = lay_out(RESULT.girder, RESULT.mesh)
    harms, one = Harms(body), np.arange(len(RESULT.mesh.cells)) == WEB
    for stage, width, angle, crushing in steps:
        values = {"crack_width": width * one, "crack_angle": np.radians(angle) * one, "crushing": crushing * one}
        fields = replace(RESULT.steps[1].fields, **values, steel_strain=np.zeros(len(body.segments.line)))
        harms.watch(replace(RESULT.steps[1], stage=stage), fields, past=())
    return harms


@pytest.mark.parametrize(
    ("width", "angle", "crushing", "outcome"),
    [
        (0.048, 0, 0.98, None),
        (0.052, 0, 0, "harmed"),
        (1.95, 0, 0, "harmed"),
        (2.05, 45, 0, "failed"),
        (4.9, -90, 0, "harmed"),
        (5.1, 90, 0, "failed"),
        (0, 0, 1.02, "harmed"),
        (0, 0, 1.48, "harmed"),
        (0, 0, 1.52, "failed"),
    ],
)
def test_the_limits_are_those_of_the_manual(width, angle, crushing, outcome):
    harms = watched(("release", width, angle, crushing))
    assert ("failed" if harms.failure else "harmed" if harms.found else None) == outcome
    assert [(harm.element, harm.size) for harm in harms.found] == [(WEB, width or crushing)] * bool(outcome)


def test_no_stage_is_blamed_for_what_a_load_did_and_slow_growth_adds_up():
    assert watched(("load", 6, 90, 2), ("supports", 6, 90, 2)).found == []
    creeping = watched(*(("wait", 0.02 * step, 90, 0) for step in range(5)))
    assert [harm.size for harm in creeping.found] == [0.06]


@pytest.mark.parametrize(
    ("stage", "angle", "events"),
    [("cast", 40, ["diagonal"]), ("release", 40, []), ("cast", 5, []), ("release", 80, ["flexural"])],
)
def test_a_crack_is_named_by_its_angle_and_its_stage(stage, angle, events):
    assert list(watched((stage, 0.3, angle, 0)).firsts) == events
