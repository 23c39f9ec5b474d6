"""The sectional methods on girders whose answers are known by hand, and on awkward ones."""

import json
import math

import numpy as np
import pytest
from helpers.random_girders import girder_data, mirrored, seeded
from helpers.sectional import beam, evaluate, example, specimen, strands, values
from hypothesis import given
from pytest import approx

import girderlab
from girderlab import InputError, shear
from girderlab.base.units import KSI, PSI
from girderlab.sectional.section.flexure import flexural_capacity
from girderlab.sectional.section.prestress import strand_stresses

ROOT = math.sqrt(36 * PSI)
ACI_CONCRETE = 8 * (1500 / (200 * 350)) ** (1 / 3) * ROOT * 200 * 350
STIRRUPS = 60 * 400 / 150 * 350


def aci(girder, **options):
    return shear(girder, code="aci318-19", methods=[], **options).methods["aci318-19"]


def checks(result):
    return {check.id: check for check in result.checks}


def test_the_failure_load_of_a_plain_beam_by_hand():
    assert aci(beam()).failure_load == approx(2 * (ACI_CONCRETE + STIRRUPS), rel=1e-4)


def test_without_stirrups_the_size_effect_applies():
    size = math.sqrt(2 / (1 + 35 / 25.4))
    assert aci(beam(stirrups=None)).failure_load == approx(2 * size * ACI_CONCRETE, rel=1e-4)


def test_the_weakest_length_of_stirrups_governs():
    tables = [{"area": 60, "fy": 400, "spacing": "50, 10@100"}, {"area": 60, "fy": 400, "spacing": "1250, 33@100"}]
    method = aci(beam(stirrups=tables))
    assert 1050 < method.location < 1250
    assert values(method)["q"] == approx(60 * 400 / 200)


def test_a_crack_passes_between_stirrups_further_apart_than_the_depth():
    sparse = beam(stirrups=[{"area": 600, "fy": 400, "spacing": "50, 10@450"}])
    assert aci(sparse).failure_load == approx(aci(beam(stirrups=None)).failure_load)


def test_short_stirrups_do_not_count_and_are_named():
    result = shear(beam(stirrups=[{"area": 60, "fy": 400, "spacing": "50, 30@150", "y": [30, 150]}]), methods=[])
    assert values(result.methods["aashto"])["Vs"] == 0
    assert "stirrups[1]" in result.warnings[0]


def test_inclined_stirrups_help_only_where_they_cross_the_crack():
    leaning = {"area": 60, "fy": 400, "spacing": "250, 13@150", "angle": 45, "mirror": True}
    assert values(aci(beam(stirrups=[leaning]), at=1300))["Vs"] == approx(STIRRUPS * math.sqrt(2), rel=1e-4)
    assert values(aci(beam(stirrups=[leaning | {"angle": 135}]), at=1300))["Vs"] == approx(0, abs=1)


@seeded(5)
@given(girder_data())
def test_a_girder_turned_end_for_end_is_as_strong(tables):
    one, other = (shear(girderlab.girder_from_dict(each)) for each in (tables, mirrored(tables)))
    assert other.flexure.load == approx(one.flexure.load, rel=0.003)
    for name, method in one.methods.items():
        assert (other.methods[name].failure_load or 0) == approx(method.failure_load or 0, rel=0.003), name


def test_a_load_spread_over_the_overhangs_does_not_break_them():
    girder = beam(bars=None, strands=strands(y=40, count=8, transfer_length=200), loads=[{"x": [0, 4600]}])
    assert flexural_capacity(girder).location == approx(2300, abs=1)


def test_an_upturned_beam_is_as_strong():
    """One support under the middle and a load at each end is the plain beam upside down."""
    upturned = beam(
        bars=[{"area": 1500, "fy": 500, "y": 350, "modulus": 200_000}],
        supports=[{"x": 2250, "length": 100}, {"x": 2350, "length": 100}],
        loads=[{"x": 250, "length": 100}, {"x": 4350, "length": 100}],
    )
    assert flexural_capacity(upturned).ultimate_moment == approx(flexural_capacity(beam()).ultimate_moment)
    assert shear(upturned, at=1250).methods["aashto"].shear == approx(shear(beam(), at=1300).methods["aashto"].shear)


def test_harped_strands_carry_shear():
    path = [[0, 215], [2300, 100], [4600, 215]]
    girder = beam(bars=None, strands=[{key: value for key, value in strands(path=path)[0].items() if key != "y"}])
    for x in (1300, 3300):
        found = values(shear(girder, methods=["illinois"], at=x).methods["illinois"])
        assert found["Vcs"] - found["Vweb"] == approx(440e3 * math.sin(math.atan(115 / 2300)))


def test_flexure_by_hand():
    """A parabola with its peak at 2·fc/Ec, and a plateau to 0.003."""
    flexure, peak = flexural_capacity(beam()), 2 * 36 / 28_200 / 0.003
    mean, centre = 1 - peak / 3, (1 / 2 - peak**2 / 12) / (1 - peak / 3)
    c = 750e3 / (mean * 36 * 200)
    assert flexure.ultimate_moment == approx(750e3 * (350 - c * (1 - centre)), rel=1e-3)
    assert flexure.load == approx(flexure.ultimate_moment / 1000, rel=1e-4)
    assert flexure.cracking_moment < flexure.yield_moment < flexure.ultimate_moment
    assert flexure.moment[-1] == approx(flexure.ultimate_moment, rel=1e-4)
    assert (np.diff(flexure.curvature) >= 0).all()


def test_an_over_reinforced_section_never_yields_and_a_light_one_breaks_its_steel():
    assert flexural_capacity(beam(bars=[{"area": 6000, "fy": 500, "y": 50}])).yield_moment is None
    light = flexural_capacity(beam(bars=[{"area": 100, "fy": 500, "y": 50, "rupture_strain": 0.01}]))
    assert light.limit == "rupture"
    assert light.ultimate_moment == approx(50e3 * 350, rel=0.04)


def test_sleeves_move_the_flexural_failure_to_their_ends():
    bars = [{"area": 200, "fy": 500, "y": 50}]
    sleeved, bare = (flexural_capacity(beam(bars=bars, strands=each)) for each in (strands(debond=1300), None))
    assert abs(sleeved.location - 2300) == approx(1000, abs=0.1)
    assert sleeved.load == approx(bare.ultimate_moment / 500, rel=1e-3)


def test_a_precast_part_that_cannot_carry_its_deck_has_no_capacity():
    heavy = [{"x": [300, 4300], "intensity": 150, "on": "girder"}]
    result = shear(
        beam(deck={"width": 1000, "thickness": 300, "concrete": {"fc": 30}}, permanent_loads=heavy), methods=[]
    )
    assert (result.flexure.load, result.flexure.limit) == (0, "precast")
    assert result.methods["aashto"].predicted_load == 0


def test_a_moving_load_is_as_bad_as_its_worst_position():
    moving = {"kind": "moving", "positions": [500, 1300, 2300], "peaks": [100], "length": 100}
    result = shear(beam(loads=None, stages=[moving]), code="aci318-19", methods=[])
    assert result.methods["aci318-19"].failure_load == approx((ACI_CONCRETE + STIRRUPS) / 0.75, rel=1e-4)
    assert "1 of the load's 3 positions" in result.warnings[0]


def test_losses_of_a_concentric_prism_and_back_again():
    table = {"count": 4, "y": 200, "diameter": 12.7, "area": 100, "modulus": 197_400}
    (forward,) = strand_stresses(beam(strands=[table | {"initial_stress": 1400}]))
    assert forward.effective == approx(1400 / (1 + 7 * 400 / 8e4))
    (aged,) = strand_stresses(beam(strands=[table | {"initial_stress": 1400}]), long_term=True)
    assert aged.effective == approx(forward.effective - (70 + 12 * KSI) * 5 / (1 + 36 / KSI) - 2.4 * KSI)
    (back,) = strand_stresses(beam(strands=[table | {"effective_stress": aged.effective}]), long_term=True)
    assert back.initial == approx(1400)


@pytest.mark.parametrize(
    ("changes", "method", "words"),
    [
        ({}, "aci318-08-detailed", "prestressed"),
        ({"strands": strands(effective_stress=300)}, "aci318-08-simplified", "40 %"),
        ({"stirrups": None}, "lrfd2007-simplified", "minimum stirrups"),
        ({"bars": [{"area": 500, "fy": 500, "y": 50}]}, "lrfd2007-general", "beyond its table"),
        ({"loads": [{"x": 900, "length": 100}]}, "aashto", "under 2·d"),
        ({"openings": [{"centre": [1300, 200], "diameter": 80}], "stirrups": None}, "aashto", "opening"),
        ({"bars": None}, "ec2", "no steel"),
        ({"girder": beam().to_dict()["girder"] | {"concrete": {"fc": 120}}}, "ec2", "C90"),
    ],
)
def test_outside_its_range_a_method_says_why_and_gives_no_number(changes, method, words):
    result = shear(beam(**changes), methods=[method])
    found = result.methods[method]
    assert words in found.reason
    assert (found.failure_load, found.predicted_load) == (None, None)
    assert np.isnan(found.strength).all()
    json.dumps(result.to_dict(), allow_nan=False)


def test_a_load_that_the_code_cannot_check_is_not_called_met():
    result = shear(beam(loads=[{"x": 900, "length": 100}]), load=1)
    assert not result.met
    assert result.sheet().verdict.startswith("NOT CHECKED")


def test_the_factored_check_by_hand():
    girder = beam(permanent_loads=[{"x": 2300, "length": 100, "force": 20}])
    check = checks(shear(girder, load=50, code="aci318-19", methods=[]))["aci318-19"]
    assert (check.demand, check.capacity) == approx(((1.2 * 20 + 1.6 * 50) * 500, 0.75 * (ACI_CONCRETE + STIRRUPS)))


@pytest.mark.parametrize("code", ["aashto", "aci318-19", "ec2"])
def test_the_nominal_check_is_just_met_at_the_predicted_load(code):
    girder = example("tx28")
    load = shear(girder, code=code, methods=[]).methods[code].failure_load
    assert checks(shear(girder, code=code, methods=[], load=f"{load} N", nominal=True))[code].ratio == approx(
        1, abs=1e-3
    )


def test_the_tie_at_a_bearing_by_hand():
    """Strands hold 1100 MPa over 762 mm, and only that share of it where the crack meets them."""
    found = checks(shear(beam(bars=None, strands=strands()), load=120, nominal=True, methods=[]))["tie-at-bearing"]
    slope, Vs = values(found)["cot θ"], values(found)["Vs"]
    assert found.demand == approx((60e3 - 0.5 * min(Vs, 60e3)) * slope)
    assert found.capacity == approx(400 * 1100 * (350 + 100 * slope) / 762, rel=1e-3)


def test_the_tie_under_the_load_asks_no_more_than_flexure():
    found = checks(shear(beam(), load=200, nominal=True, methods=[]))["longitudinal-tie"]
    assert (found.demand, found.capacity) == approx((200e6 / 315, 750e3), rel=1e-3)
    assert found.load_at_capacity == approx(750e3 * 315 / 1000, rel=1e-3)


def test_the_stirrup_limits_by_hand():
    found = checks(shear(beam(bars=None, strands=strands(fpu=1860)), load=400, nominal=True, methods=[]))
    least = {name: found[f"least-{name}"].demand for name in ("aashto", "aci", "constant", "proposed", "ec2")}
    by_strands = 400 * 1860 / 320 * math.sqrt(320 / 200)
    expected = {"aashto": ROOT * 200, "aci": by_strands / 80, "constant": 50 * PSI * 200, "proposed": by_strands / 65}
    assert least == approx(expected | {"ec2": 0.48 * 200}, rel=1e-3)
    assert found["most-tx"].capacity == approx(0.16 * 36 * 200 * 288)
    assert found["most-aci"].capacity == approx(8 * ROOT * 200 * 320)
    assert found["spacing-aashto"].ratio == approx(150 / (0.8 * 288))
    assert found["most-proposed-aci"].capacity == approx(1.5 * values(found["most-proposed-aci"])["Vc"])


def test_missing_stirrups_fail_only_where_the_shear_calls_for_them():
    assert shear(beam(stirrups=None), load=10, methods=[]).met
    result = shear(beam(stirrups=None), load=50, methods=[])
    assert checks(result)["aashto"].met
    assert result.sheet().blocks[0].ratio == math.inf
    assert not result.met


def test_us_and_si_files_agree():
    tables = beam().to_dict()
    inch = {
        "units": "us",
        "girder": {
            "length": "4600 mm",
            "widths": [[0, "200 mm"], ["400 mm", "200 mm"]],
            "concrete": {"fc": "36 MPa", "unit_weight": 0},
        },
        "bars": [{"area": "1500 mm2", "fy": "500 MPa", "y": "50 mm", "modulus": "200 GPa"}],
        "stirrups": [{"area": "60 mm2", "fy": "400 MPa", "spacing": "50 mm, 30@150 mm"}],
    }
    inch |= {
        key: [{name: f"{value} mm" for name, value in plate.items()} for plate in tables[key]]
        for key in ("supports", "loads")
    }
    us, si = (shear(girder).to_dict()["methods"][0] for girder in (girderlab.girder_from_dict(inch), beam()))
    assert us["failure_load"] * 4.4482216 == approx(si["failure_load"], rel=1e-4)


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (lambda: example("tx28"), {}),
        (lambda: example("bridge"), {"load": 100}),
        (lambda: example("si"), {"load": 300, "code": "ec2", "long_term": True}),
        (lambda: beam(stirrups=None), {"load": 40, "code": "aci318-19"}),
        (lambda: specimen("illinois", "CI.14.36"), {}),
        (lambda: specimen("illinois", "AD.14.37"), {}),
    ],
)
def test_the_numbers_of_every_line_give_its_result(make, options):
    lines = [line for block in shear(make(), **options).sheet().blocks for line in block.lines if line.numbers]
    assert len(lines) > 40
    for line in lines:
        assert evaluate(line.numbers) == approx(line.value, rel=0.01, abs=1e-5), line


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"code": "aci"}, "aci318-19"),
        ({"methods": ["lehi"]}, "Did you mean"),
        ({"load": -1}, "less than zero"),
        ({"load": "3 mm"}, "load"),
        ({"at": 9000}, "not between"),
        ({"at": 300}, "over a bearing"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        shear(beam(), **options)
