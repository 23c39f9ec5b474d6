"""The checks of a girder's ends, against published values and hand calculations."""

import json
import math
from functools import cache

import pytest
from helpers.ends import deep_beam, example, printed, small_girder, tx28
from pytest import approx

from girderlab import InputError, check, girder_from_dict
from girderlab.base.units import INCH, KIP
from girderlab.stm.checks import load_at_capacity
from girderlab.validation.specimens import specimens


@cache
def at_failure():
    return check(tx28(), load=529, nominal=True)


def omitted(result, end="left"):
    return {each.id: each.reason for each in result.not_checked if each.end == end}


def test_tx28_splitting_and_bursting():
    splitting, bursting = printed(at_failure(), "splitting"), printed(at_failure(), "bursting")
    assert (splitting["demand"], splitting["capacity"]) == approx((68.35, 50.96), abs=0.005)
    assert splitting["load_at_capacity"] is None
    assert bursting["capacity"] == approx(20 * (7 * 0.394 + 2 * 0.88))
    assert "unverified" in bursting["source"]


def test_tx28_sliding_by_hand():
    regions = [1.5 * 7 * 36, 1.5 * 7 * 14.5, 0.4 * 7 * 42 + 1.4 * 3 * 0.394 * 60]
    sliding, plane = printed(at_failure(), "horizontal-shear"), at_failure().ends["left"].sliding
    assert (sliding["demand"], sliding["capacity"]) == approx((370.5 * 80.5 / 28.28, sum(regions)), rel=0.005)
    assert [region[2] / KIP for region in plane.regions] == approx(regions)
    assert (plane.height / INCH, plane.point / INCH) == approx((14.5, 92.5))
    assert printed(at_failure(), "shear-cap")["capacity"] == approx(0.16 * 11.375 * 7 * 25.92)


@pytest.mark.parametrize("specimen", specimens("tx28"), ids=lambda specimen: specimen.name)
def test_every_tx28_test_is_flagged_for_sliding(specimen):
    result = check(specimen.girder, load=f"{specimen.test} N", nominal=True)
    assert max(result.find("horizontal-shear", end).ratio for end in result.ends) > 1.2


@pytest.mark.parametrize(
    ("depth", "strands", "loss", "demand", "resistance"),
    [
        (74, 30, 18.379, 47.945, 72.629),
        (58, 20, 15.262, 32.504, 58.457),
        (74, 38, 15.613, 61.643, 72.629),
        (74, 24, 15.199, 39.019, 72.629),
    ],
)
def test_pgsuper_splitting(depth, strands, loss, demand, resistance, monkeypatch):
    """PGSuper 9.0.4, four WF girders. Their spans are not recorded, so its loss at transfer is put in."""
    from girderlab.base.units import KSI
    from girderlab.sectional.section.prestress import StrandStress

    stress = StrandStress(0, 0, 202.5 * KSI, (202.5 - loss) * KSI, 160 * KSI, 0, 0)
    monkeypatch.setattr("girderlab.stm.ends.end_region.strand_stresses", lambda *_, **__: [stress])
    widths = [[0, 38], [5, 38], [12, 6.125], [depth - 9, 6.125], [depth - 3, 49], [depth, 49]]
    data = {
        "units": "us",
        "girder": {"length": 1200, "widths": widths, "concrete": {"fc": 8.5}},
        "strands": [{"rows": [[4, strands]], "diameter": 0.6, "area": 0.217, "initial_stress": 202.5}],
        "stirrups": [
            {"bar": "#5", "fy": 60, "spacing": "1.5, 6@3.5"},
            {"bar": "#3", "fy": 60, "spacing": "3, 18@6", "y": [1.5, 8]},
        ],
        "supports": [{"x": 20, "length": 10}, {"x": 1180, "length": 10}],
    }
    result = check(girder_from_dict(data), pgsuper_splitting=True)
    assert (printed(result, "splitting")["demand"], printed(result, "splitting")["capacity"]) == approx(
        (demand, resistance), abs=0.001
    )
    assert result.find("confinement", "left").steps[0].result.value / INCH == approx(1.5 * depth)


def test_a_direct_strut_by_hand():
    result = check(small_girder(), load=400, nominal=True)
    model = result.ends["left"].model
    theta = math.atan((600 - model.top_depth / 2 - 60) / 800)
    width, bonded = 150 * math.sin(theta) + 120 * math.cos(theta), 200 + 75 + 60 / math.tan(theta)
    node = (100 * 400 + 20 * (400 + 400 - 260 / 3) / 2) / 120
    expected = {
        "cct-bearing": (200, 0.45 * 60 * 150 * 400 / 1e3),
        "cct-strut": (200 / math.sin(theta), 0.45 * 60 * width * node / 1e3),
        "tie-anchorage": (200 / math.tan(theta), 600 * 1100 * bonded / 762 / 1e3),
        "load-bearing": (200, 0.45 * 60 * 150 * 400 / 1e3),
    }
    assert model.panels == 1
    for name, pair in expected.items():
        assert (printed(result, name)["demand"], printed(result, name)["capacity"]) == approx(pair, rel=1e-3)
    assert result.find("web-strut", "left").ratio > 2 * result.find("cct-strut", "left").ratio


def test_a_long_shear_span_gets_panels_with_stirrup_ties():
    end, tie = at_failure().ends["left"], printed(at_failure(), "stirrup-tie")
    assert (end.model.panels, end.truss_governs) == (2, "stirrup-tie")
    assert math.degrees(min(end.model.slopes)) >= 25 - 1e-6
    assert tie["capacity"] == approx(6 * 0.394 * 75)  # the short end bars do not reach the top chord
    assert end.truss_capacity / KIP == approx(tie["load_at_capacity"])


def test_with_no_stirrups_a_flat_strut_has_no_capacity():
    result = check(small_girder(stirrups=[], loads=[{"x": 2000, "length": 150}]), load=10)
    assert (result.ends["left"].truss_capacity, result.met) == (approx(0, abs=1), False)
    assert printed(result, "stirrup-tie")["ratio"] == 999


def test_the_fhwa_beam_as_a_girder_has_its_published_bearing_and_anchorage():
    result = check(deep_beam(), reaction=600)
    assert printed(result, "cct-bearing")["capacity"] == approx(1646.4 * 0.45 / 0.7)  # with no horizontal steel
    grid = [{"bar": "#8", "count": 2, "fy": 60, "y": y} for y in range(10, 70, 6)]
    bars = deep_beam().to_dict()["bars"]
    result = check(deep_beam(bars=bars + grid), reaction=600)
    assert printed(result, "cct-bearing")["capacity"] == approx(1646.4)
    straight = check(deep_beam(bars=[{"bar": "#10", "count": 16, "fy": 60, "y": 5}]), reaction=600)
    assert (
        printed(straight, "tie-anchorage")["capacity"] < 0.4 * printed(check(deep_beam()), "tie-anchorage")["capacity"]
    )


def test_sleeved_strands_count_neither_for_splitting_nor_for_anchorage():
    bonded = small_girder().to_dict()["strands"][0]
    sleeved = small_girder(strands=[bonded | {"rows": [[60, 3]]}, bonded | {"rows": [[60, 3]], "debond": 900}])
    whole, half = (check(girder, load=100, nominal=True) for girder in (small_girder(), sleeved))
    assert printed(half, "splitting")["demand"] == approx(printed(whole, "splitting")["demand"] / 2)
    bonded_length = 200 + 75 + 60 / math.tan(half.ends["left"].model.slopes[0])
    assert printed(half, "tie-anchorage")["capacity"] == approx(300 * 1100 * bonded_length / 762 / 1e3)
    ratios = [printed(half, f"debonding-{name}")["ratio"] for name in ("row", "section", "length")]
    assert ratios == approx([0.5 / 0.45, 3 / 4, 900 / 920])


def test_harped_strands_relieve_the_strut_but_not_the_bearing():
    straight = small_girder().to_dict()["strands"][0]
    harped = {key: value for key, value in straight.items() if key != "rows"} | {"count": 2, "transfer_length": 300}
    harped["path"] = [[0, 500], [2000, 100], [3000, 100], [5000, 500]]
    result = check(small_girder(strands=[straight, harped]), load=400, nominal=True)
    model, forces = result.ends["left"].model, result.ends["left"].truss.forces
    push, theta = 200 * 1100 * math.cos(math.atan(0.2)), model.slopes[0]
    assert -forces["A-T1"] * math.sin(theta) == approx(200e3 - 0.2 * push)
    assert printed(result, "cct-bearing")["demand"] == approx(200)
    # Moments about the top node, with the harped strands 300 above the soffit there.
    assert forces["A-B1"] * (model.top - 60) + push * (model.top - 300) == approx(200e3 * 800)


def test_a_tie_that_is_all_draped_carries_shear_by_its_slope():
    draped = {"count": 6, "diameter": 12.7, "area": 100, "effective_stress": 1100}
    girder = small_girder(strands=[draped | {"path": [[0, 185], [1000, 60], [4000, 60], [5000, 185]]}])
    end = check(girder, load=400, nominal=True).ends["left"]
    lifted = end.truss.forces["A-B1"] * math.sin(math.atan(0.125))
    assert -end.truss.forces["A-T1"] * math.sin(end.model.slopes[0]) == approx(200e3 - lifted)


def test_factors_are_applied_and_stated():
    factored, weight = check(tx28(), load=200), 1.209 / 12 * 180
    assert factored.to_dict()["reactions"]["left"] == approx(1.25 * weight + 1.75 * 200 * 228 / 336, rel=1e-3)
    assert printed(factored, "horizontal-shear")["capacity"] == approx(
        0.9 * printed(at_failure(), "horizontal-shear")["capacity"]
    )
    assert printed(factored, "splitting") == printed(at_failure(), "splitting")
    assert "1.25 on dead load, 1.75 on the applied load" in " ".join(factored.sheet().preamble)


@pytest.mark.parametrize("code", ["aashto", "aci318-19", "ec2"])
def test_each_check_is_just_reached_at_its_load_at_capacity(code):
    unloaded = check(small_girder(), code=code)
    reached = [each for each in unloaded.checks if each.load_at_capacity and each.end == "left"]
    assert len(reached) >= 9
    assert all(each.ratio is None for each in reached)
    for each in reached[::3]:
        near = [check(small_girder(), load=f"{each.load_at_capacity * k} N", code=code) for k in (0.999, 1.001)]
        assert [result.find(each.id, "left").met for result in near] == [True, False]


def test_a_reaction_gives_the_same_checks_as_the_load_that_causes_it():
    by_load = check(tx28(), load=200)
    by_reaction = check(tx28(), reaction=by_load.to_dict()["reactions"]["left"])
    at_the_end = [each for each in by_load.ends["left"].checks if each.x is None or each.x < 60 * INCH]
    assert {"deck-shear", "tie-at-bearing", "cct-strut"} <= {each.id for each in at_the_end}
    for each in at_the_end:
        assert by_reaction.find(each.id, "left").usage == approx(each.usage, rel=1e-6)
    assert by_reaction.ends["right"].reaction == approx(by_load.ends["left"].reaction)


def test_a_mirrored_girder_swaps_its_ends():
    mirrored = check(tx28(loads=[{"x": 240, "length": 12, "width": 24}]), load=529, nominal=True)
    for each in at_failure().checks:
        other = mirrored.find(each.id, "right" if each.end == "left" else "left")
        assert (other.usage, other.load_at_capacity or 0) == approx((each.usage, each.load_at_capacity or 0))


def test_si_and_us_files_agree():
    data = small_girder().to_dict()

    def with_units(value, key=""):
        if isinstance(value, dict):
            return {name: with_units(item, name) for name, item in value.items()}
        if isinstance(value, list):
            return [with_units(item, key) for item in value]
        unit = {"area": "mm2", "unit_weight": "kN/m3"}.get(key, "MPa" if key[0] == "f" or "stress" in key else "mm")
        return value if isinstance(value, str | bool) else f"{value} {unit}"

    american = with_units(data) | {"units": "us"}
    american["strands"][0]["rows"], american["stirrups"][0]["spacing"] = [["60 mm", 6]], "50 mm, 12@200 mm"
    results = [check(girder, load="300 kN") for girder in (small_girder(), girder_from_dict(american))]
    assert [each.usage for each in results[1].checks] == approx([each.usage for each in results[0].checks])


def test_a_distributed_load_is_swept_and_its_truss_covers_only_the_end():
    result = check(small_girder(loads=[{"x": 2500, "length": 4600}]), load=600, nominal=True)
    end = result.ends["left"]
    reach = end.sliding.point - 200
    moment = 300e3 * reach - 600e3 / 4600 * reach**2 / 2
    assert result.find("horizontal-shear", "left").demand == approx(moment / 540, rel=0.02)
    assert not end.truss_reaches_load
    assert end.truss.forces["B1-T1"] == approx(300e3 - 600e3 / 4600 * 1.5 * end.model.panel)


def test_hoops_are_checked_for_confinement_and_as_the_flange_tie():
    hoops = {"bar": "#4", "fy": 60, "spacing": "2.5, 7@6", "y": [1.5, 7], "mirror": True}
    result = check(tx28(stirrups=[*example("tx28.toml")["stirrups"], hoops]), load=529, nominal=True)
    assert printed(result, "confinement")["ratio"] == approx(1)
    assert printed(result, "flange-tie")["capacity"] == approx(4 * 0.2 * 60)
    assert printed(result, "splitting") == printed(at_failure(), "splitting")
    assert "no hoops" in omitted(at_failure())["confinement"]


def test_the_deck_joint_by_hand_and_a_smooth_one():
    clamping = 0.394 * 60 / (12 * 36)
    assert printed(at_failure(), "deck-shear")["capacity"] == approx(0.28 + clamping)
    assert printed(check(tx28(), nominal=True, smooth_joint=True), "deck-shear")["capacity"] == approx(
        0.075 + 0.6 * clamping
    )


def test_another_code_says_whose_rule_it_borrows():
    result = check(small_girder(), load=100, code="Eurocode 2")
    assert "That of AASHTO LRFD is used" in printed(result, "splitting")["notes"][0]
    assert printed(result, "cct-bearing")["capacity"] == approx(0.85 * (1 - 60 / 250) * 40 * 150 * 400 / 1e3)


@pytest.mark.parametrize(
    ("tables", "ids", "words"),
    [
        ({"openings": [{"x": [680, 820], "y": [250, 400]}]}, ["bursting", "horizontal-shear", "cct-strut"], "opening"),
        ({"loads": [{"x": 1000, "length": 150, "y": 100}]}, ["horizontal-shear", "tie-anchorage"], "below the top"),
        ({"loads": [{"x": 250, "length": 150}]}, ["horizontal-shear", "cct-strut"], "bearing"),
        ({"strands": []}, ["splitting", "cct-strut"], "no "),
        (
            {"girder": {"length": 5000, "widths": [[0, 400], [600, 400]], "concrete": {"fc": 60}}},
            ["horizontal-shear", "shear-cap", "flange-tie"],
            "bottom flange",
        ),
        (
            {"daps": [{"end": "left", "length": 350, "height": 200}], "stirrups": []},
            ["horizontal-shear", "shear-cap", "cct-bearing"],
            "dapped",
        ),
    ],
)
def test_a_check_that_does_not_hold_gives_its_reason_and_no_number(tables, ids, words):
    result = check(small_girder(**tables), load=100)
    for name in ids:
        assert result.find(name, "left") is None
        assert words in omitted(result)[name]
    assert words in " ".join(note for block in result.sheet().blocks[-2:] for note in block.notes)
    json.dumps(result.to_dict(), allow_nan=False)


def test_the_governing_check_comes_first():
    assert at_failure().checks[0].ratio == max(each.ratio for each in at_failure().checks)
    assert at_failure().sheet().blocks[0].ratio == at_failure().checks[0].ratio


@pytest.mark.parametrize(
    "options", [{"load": -1}, {"load": "3 ft"}, {"load": 1, "reaction": 1}, {"code": "csa"}, {"load": math.nan}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        check(small_girder(), **options)


def test_load_at_capacity_finds_lines_curves_and_jumps():
    assert load_at_capacity(lambda load: 0.2 + load / 100, 1) == approx(80)
    assert load_at_capacity(lambda load: (load / 7) ** 3, 100) == approx(7)
    assert load_at_capacity(lambda load: load / (100 if load < 30 else 10), 5) == approx(30)
    assert load_at_capacity(lambda load: 1.5 + load, 1) == 0
    assert load_at_capacity(lambda load: 0.5, 1) is None
