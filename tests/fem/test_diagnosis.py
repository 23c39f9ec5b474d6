"""Each row of the theory page's table of modes, on fields that are made up to show that mode or just to miss it."""

from dataclasses import replace

import numpy as np
import pytest
from helpers.known_results import known_result
from pytest import approx

from girderlab.fem.elements.body import lay_out
from girderlab.fem.outcome.collapse import Collapse
from girderlab.fem.outcome.diagnosis import diagnose
from girderlab.fem.results import CriticalCrack

# 3,000 long and 600 deep on 50 mm squares. The web starts at y = 150; plates of 100 are at x = 150, 1,300 and 2,850.
RESULT = known_result()
BODY = lay_out(RESULT.girder, RESULT.mesh)
X, Y = RESULT.mesh.centres.T
STRAND = BODY.of_segments(lambda line: line.role == "strand")
ALONG = BODY.segment_middles[:, 0]
FPY = RESULT.girder.strands[0].fpy or 0.9 * RESULT.girder.strands[0].fpu
ARRAYS = {name: value for name, value in vars(RESULT.steps[3].fields).items() if isinstance(value, np.ndarray)}
ZEROS = {name: 0.0 * (ALONG if name.startswith("steel") else value) for name, value in ARRAYS.items()}
BLANK = replace(RESULT.steps[3].fields, **ZEROS | {"present": np.ones(len(X), bool)})
UPRIGHT, INCLINED = np.radians(88), np.radians(30)


def box(left, right, low, high):
    return 1.0 * ((left < X) & (right > X) & (low < Y) & (high > Y))


def tensor(where, x=0.0, y=0.0, xy=0.0):
    return np.outer(where, [x, y, xy])


def failure(peak=None, end=None, unloaded=None, crack=None):
    """What is not given for the end is as at the peak."""
    plates = [(support, 0.0) for support in RESULT.girder.supports] + [(RESULT.girder.loads[0], 600.0)]
    at_peak = replace(BLANK, **peak or {})
    fields = replace(BLANK, **unloaded or {}), at_peak, replace(at_peak, **end or {})
    return diagnose(Collapse(BODY, *fields, plates, crack))


def crushed(where, stress=(-40, 0, 0), **peak):
    return failure({"stress": tensor(where, *stress)} | peak, {"crushing": 2 * where})


def cracks(*groups):
    """Each group is a place, a width and an angle."""
    widths, angles = (sum(group[0] * group[k] for group in groups) for k in (1, 2))
    return {"crack_width": widths, "crack_angle": angles}


TOP, WEB = box(2000, 2200, 500, 600), box(1900, 2300, 150, 350)


@pytest.mark.parametrize(("share", "words"), [(0.96, "at 96% of its yield stress"), (0.94, "before the tension steel")])
def test_the_top_crushes_after_the_steel_yields_or_before(share, words):
    found = crushed(TOP, steel_stress=share * FPY * STRAND)
    assert (found.mode, found.location) == ("flexure", approx((2100, 550))) and words in found.evidence


@pytest.mark.parametrize(("inclined", "mode"), [(0.62, "shear-compression"), (0.58, "flexure")])
def test_the_cracks_under_a_crushed_top_tell_shear_from_flexure(inclined, mode):
    """Cracks more than a depth away, however wide, have no say."""
    beside = (box(1900, 2100, 150, 350), inclined, INCLINED), (box(2100, 2300, 150, 350), 1 - inclined, UPRIGHT)
    far = box(200, 1500, 150, 350), 5.0, UPRIGHT if mode != "flexure" else INCLINED
    found = crushed(TOP, **cracks(*beside, far))
    assert (found.mode, found.location) == (mode, approx((2100, 550)))


def test_yielded_steel_that_breaks():
    at = STRAND & (np.abs(ALONG - 1325) < 10)
    found = failure({"steel_strain": 0.03 * at}, {"steel_strain": 0.2 * at})
    assert (found.mode, found.location) == ("flexure", approx((1325, 60))) and "3.0% and then broke" in found.evidence


@pytest.mark.parametrize(("height", "mode"), [(100, "bearing"), (250, "web-crushing")])
def test_bearing_is_upright_crushing_within_a_plates_length_of_it(height, mode):
    assert crushed(box(2800, 2900, height - 50, height), (0, -40, 0)).mode == mode


@pytest.mark.parametrize(("pulled", "anchorage"), [(0.55, True), (0.45, False)])
def test_only_the_slip_since_release_counts_against_the_anchorage(pulled, anchorage):
    released = 1.5 * STRAND * np.sign(1500 - ALONG)
    found = failure({"steel_slip": released - pulled * STRAND * (ALONG > 2900)}, unloaded={"steel_slip": released})
    assert (found.mode == "anchorage") == anchorage
    assert not anchorage or ("0.55 mm" in found.evidence and found.location == approx((2975, 60)))


@pytest.mark.parametrize(("stress", "anchorage"), [(0.75, True), (0.85, False)])
def test_a_bonded_strand_that_stretches_well_below_yield_has_lost_its_anchorage(stress, anchorage):
    at = STRAND & (np.abs(ALONG - 425) < 10)
    found = failure({"steel_stress": stress * FPY * at, "steel_strain": 0.012 * at})
    assert (found.mode == "anchorage") == anchorage


@pytest.mark.parametrize(("angle", "mode"), [(UPRIGHT, "flexure"), (INCLINED, "diagonal-tension")])
def test_a_crack_that_opens_with_no_crushing(angle, mode):
    found = failure(end={"strain": tensor(WEB, 0.01)} | cracks((WEB, 0.5, angle)))
    assert (found.mode, found.location) == (mode, approx((2100, 250)))


def slid(where, opening=0.0):
    fields = {"strain": tensor(where, 0, opening, 0.02), "crushing": 2.0 * (where > 0)}
    return failure(end=fields | cracks((where, 1.0, 0.0)))


def test_a_web_that_slides_is_measured_at_one_end_alone():
    right = box(2000, 3000, 150, 200) * (1 - 1e-9 * np.abs(X - 2500))
    found = slid(right + 0.9 * (box(0, 50, 400, 450) + box(50, 100, 150, 200)))
    assert (found.mode, found.location) == ("horizontal-shear", approx((2500, 175)))
    assert "slid 1 mm" in found.evidence and "about 999 mm long" in found.evidence


@pytest.mark.parametrize(
    ("where", "opening", "slides"),
    [
        (box(200, 1200, 100, 150), 0.0, True),
        (box(200, 1200, 200, 250), 0.009, True),
        (box(200, 1200, 200, 250), 0.011, False),
        (box(200, 1200, 250, 300), 0.0, False),
        (box(200, 1200, 50, 100), 0.0, False),
        (box(200, 1050, 150, 200), 0.0, False),
    ],
    ids=["just below", "just above", "opens", "too high", "too low", "too short"],
)
def test_sliding_is_long_level_and_beside_the_flange(where, opening, slides):
    assert (slid(where, opening).mode == "horizontal-shear") == slides


@pytest.mark.parametrize(("stress", "words"), [(21, "compression of 0.42 fc"), (19, "crack ran open")])
def test_compression_is_the_cause_only_from_four_tenths_of_the_strength(stress, words):
    peak = {"stress": tensor(WEB, -stress / 2, -stress / 2, stress / 2)} | cracks((WEB, 0.5, INCLINED))
    found = failure(peak, {"crushing": 2 * WEB, "strain": tensor(WEB, 0.01)})
    assert (found.mode, found.location) == ("web-crushing", approx((2100, 250))) and words in found.evidence


@pytest.mark.parametrize(
    ("web", "top", "mode"),
    [
        (0.45, 0.0, "diagonal-tension"),
        (0.55, 0.0, "web-crushing"),
        (0.45, 2.9, "shear-compression"),
        (0.55, 2.9, "web-crushing"),
        (0.55, 3.1, "shear-compression"),
    ],
)
def test_a_thin_web_that_gives_way_names_the_mode_unless_the_top_has_plainly_crushed(web, top, mode):
    peak = {"stress": tensor(TOP, -40)} | cracks((WEB, 0.5, INCLINED))
    assert failure(peak, {"crushing": web * WEB + top * TOP, "strain": tensor(WEB, 0.01)}).mode == mode


@pytest.mark.parametrize(
    ("left", "width", "mode"),
    [(2400, 1.1, "shear-compression"), (2400, 0.9, "diagonal-tension"), (1050, 1.1, "diagonal-tension")],
)
def test_an_inclined_crack_that_cuts_through_the_top_near_it(left, width, mode):
    head = box(left, left + 50, 550, 600), width, INCLINED
    assert failure(end={"strain": tensor(WEB, 0.01)} | cracks((WEB, 0.5, INCLINED), head)).mode == mode


@pytest.mark.parametrize(
    ("crushing", "head", "mode"),
    [
        (0.65 * WEB, 45, "web-crushing"),
        (0.65 * WEB + 0.7 * TOP, 45, "shear-compression"),
        (0.55 * (WEB + TOP) + 0.9 * box(200, 1200, 0, 600), 45, "diagonal-tension"),
        (0.55 * WEB, 55, "shear-compression"),
    ],
)
def test_at_the_critical_crack_what_is_nearest_to_giving_way_names_the_mode(crushing, head, mode):
    crack = CriticalCrack(1.0, (2800, 0), (1800, 600), {"head": head, "interlock": 100 - head})
    found = failure(end={"crushing": crushing}, crack=crack)
    assert (found.mode, found.location) == (mode, (2300, 300)) and f"at its head {head}%" in found.evidence


@pytest.mark.parametrize(("stress", "mode"), [(26, "web-crushing"), (24, "diagonal-tension")])
def test_at_the_critical_crack_a_thin_web_crushes_under_half_its_strength(stress, mode):
    crack = CriticalCrack(1.0, (2800, 0), (1800, 600), {"head": 30, "interlock": 70})
    assert failure({"stress": tensor(WEB, -stress / 2, -stress / 2, stress / 2)}, crack=crack).mode == mode
