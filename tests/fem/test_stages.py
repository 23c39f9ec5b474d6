"""Load histories, against beam theory and the creep formula."""

import numpy as np
import pytest
from helpers.beams import DEPTH, MODULUS, SPAN, WIDTH, bar, beam, run, stirrups, strand, weightless
from pytest import approx
from structuralcodes.codes import ec2_2004

from girderlab.fem.history.time_effects import creep_coefficient

INERTIA = WIDTH * DEPTH**3 / 12


def load(kilonewtons=None, **keys):
    return {"kind": "load"} | ({} if kilonewtons is None else {"load": kilonewtons}) | keys


def stress_at(result, x, y, step=-1):
    return result.steps[step].fields.stress[np.hypot(*(result.mesh.centres - [x, y]).T).argmin(), 0]


@pytest.mark.parametrize("shored", [False, True])
def test_a_deck_is_carried_by_the_girder_unless_it_is_shored(shored):
    deck = {"width": WIDTH, "thickness": 200, "concrete": {"fc": 40, "modulus": MODULUS, "unit_weight": 25}}
    result = run(weightless(deck=deck | {"shored": shored}, loads=[]))
    moment, depth = 25e-6 * WIDTH * 200 * (SPAN**2 / 8 - 100**2 / 2), 600 if shored else 400
    gradient = moment / (WIDTH * depth**3 / 12)
    assert stress_at(result, 1490, 25) == approx(gradient * (depth / 2 - 25), rel=0.02)
    assert stress_at(result, 1490, 575) == approx(-gradient * 275 * shored, rel=0.02, abs=1e-4)
    assert sum(result.steps[-1].reactions) == approx(25e-6 * WIDTH * 200 * 3000, rel=1e-3)


def test_only_the_effective_width_of_a_very_wide_deck_works_but_all_of_it_weighs():
    result = run(
        weightless(deck={"width": 4000, "thickness": 100, "concrete": {"fc": 30, "unit_weight": 10}}, loads=[])
    )
    assert result.thickness.max() == approx(WIDTH + 2 * 0.2 * SPAN)
    assert result.steps[-1].dead_load == approx(10e-6 * 4000 * 100 * 3000)


def test_a_part_cast_on_a_loaded_one_takes_only_the_later_load():
    stages = [load(2), {"kind": "cast", "part": "top"}, load(10)]
    result = run(weightless(zones=[{"y": [200, 400], "part": "top"}], stages=stages, analysis={"element_size": 25}))
    arm = (1012.5 - 100) / 2
    assert stress_at(result, 1012, 390) == approx(-10e3 * arm * 187.5 / INERTIA, rel=0.02)
    assert stress_at(result, 1012, 10) == approx(
        10e3 * arm * 187.5 / INERTIA + 2e3 * arm * 87.5 / (INERTIA / 8), rel=0.02
    )
    assert result.steps[-1].load == approx(12e3)


def test_a_cracked_beam_unloads_and_comes_back_to_the_same_point_more_softly():
    result = run(weightless(bars=bar(800), stirrups=stirrups(), stages=[load(90), {"kind": "unload"}, load(90)]))
    first, unloaded, again = ([step for step in result.steps if step.stage_number == n] for n in (1, 2, 3))
    assert unloaded[-1].load == 0
    assert unloaded[-1].deflection < 0.25 * first[-1].deflection
    assert again[-1].deflection == approx(first[-1].deflection, rel=0.05)
    assert again[0].load / again[0].deflection < 0.6 * first[0].load / first[0].deflection


def test_a_piece_cut_from_a_girder_is_tested_on_new_supports():
    piece = {"kind": "supports", "keep": [0, 2000], "supports": [{"x": x, "length": 100} for x in (100, 1900)]}
    step = run(beam(stages=[load(5), {"kind": "unload"}, piece, load(9, loads=[{"x": 700, "length": 100}])])).steps[-1]
    weight = 23.563e-6 * WIDTH * DEPTH * 2000
    assert step.reactions == approx((6e3 + weight / 2, 3e3 + weight / 2), rel=0.001)


def test_a_first_test_that_peaks_is_left_at_its_peak():
    tables = {"bars": bar(1400), "analysis": {"element_size": 66}}
    whole = run(beam(**tables))
    result = run(beam(**tables, stages=[load(900, or_peak=True), {"kind": "unload"}]))
    assert result.status == "load-reached"
    assert [step.load for step in result.steps[-2:]] == approx([whole.peak_load, 0], rel=0.001)


def test_a_moving_load_fails_the_beam_where_and_when_a_fixed_one_would():
    tables = {"bars": bar(300, fu=500), "stirrups": stirrups(), "analysis": {"element_size": 100}}
    moving = {"kind": "moving", "positions": [700, 1500, 2300], "peaks": [50, 90], "length": 100}
    result = run(beam(**tables, stages=[moving]))
    assert result.peak_load == approx(run(beam(**tables)).peak_load, rel=0.03)
    assert result.failure.location[0] == approx(1500, abs=200)


def test_the_creep_coefficient_is_that_of_eurocode_2():
    for fcm in (30, 60):
        alphas = ec2_2004.alpha_1(fcm), ec2_2004.alpha_2(fcm)
        notional = ec2_2004.phi_0(ec2_2004.phi_RH(150, fcm, 60, *alphas), ec2_2004.beta_fcm(fcm), ec2_2004.beta_t0(7))
        expected = notional * ec2_2004.beta_c(7, 107, ec2_2004.beta_H(150, fcm, 60, ec2_2004.alpha_3(fcm)))
        assert creep_coefficient(fcm, 150, 60, 7, 107) == approx(expected)


def test_a_prism_under_constant_stress_creeps_and_shrinks_by_the_closed_form():
    def shortening(kilonewtons):
        plate = [{"x": 100, "length": 200}]
        data = weightless(
            supports=[{"x": 50, "length": 100}, {"x": 150, "length": 100}],
            loads=plate,
            stages=[load(kilonewtons), {"kind": "wait", "days": 100, "humidity": 60}],
            gauges=[{"name": "axis", "kind": "strain", "x": 100, "y": 200, "angle": 90, "length": 200}],
        )
        data["girder"] |= {"length": 200, "age": 28}
        return -run(data).steps[-1].gauges["axis"]

    # Annex B for fcm = 40 and 2 Ac/u = 133.3 mm, with βH = 435.
    by_humidity = (1 + 0.4 / (0.1 * 133.3 ** (1 / 3)) * 0.875**0.7) * 0.875**0.2
    creep = by_humidity * 16.8 / np.sqrt(40) / (0.1 + 28**0.2) * (100 / 535) ** 0.3
    assert shortening(400) - shortening(0) == approx(10 / MODULUS * (1 + creep), rel=0.005)
    drying = 0.85e-6 * 660 * np.exp(-0.48) * 1.55 * 0.784 * 0.95 * (127 / (127 + 61.58) - 27 / (27 + 61.58))
    autogenous = 55e-6 * (np.exp(-0.2 * np.sqrt(28)) - np.exp(-0.2 * np.sqrt(128)))
    assert shortening(0) == approx(drying + autogenous, rel=0.005)


def test_waiting_costs_the_strands_stress_and_adds_camber():
    data = weightless(strands=strand(initial_stress=1400), loads=[], stages=[{"kind": "wait", "days": 1000}])
    before, after = (run(data).steps[i].fields for i in (0, -1))
    assert 0.75 < after.steel_stress.max() / before.steel_stress.max() < 0.87
    assert after.displacement[:, 1].max() > 2 * before.displacement[:, 1].max()


def test_gauges_read_strain_bar_stress_and_crack_width():
    gauges = [
        {"name": "top", "kind": "strain", "x": 1500, "y": 400, "length": 400},
        {"name": "bar", "kind": "bar-stress", "x": 1500, "y": 50, "steel": "bar"},
        *({"name": str(x), "kind": "bar-stress", "x": x, "y": 50} for x in range(1325, 1700, 50)),
        {"name": "crack", "kind": "crack-width", "x": 1500, "y": 50, "length": 600},
    ]
    loads = [{"x": x, "length": 100} for x in (1000, 2000)]
    result = run(weightless(bars=bar(800), stirrups=stirrups(), loads=loads, gauges=gauges, stages=[load(200)]))
    read, axis = result.steps[-1].gauges, 112.5  # of the cracked elastic section
    steel = 90e6 / (800 * (350 - axis / 3))
    along = [read[str(x)] for x in range(1325, 1700, 50)]
    assert max(along) == approx(steel, rel=0.05)  # at a crack; between cracks the concrete helps
    assert 0.7 * steel < min(along) <= read["bar"] <= max(along)
    assert read["top"] == approx(-steel / 200_000 * axis / (350 - axis), rel=0.15)
    assert 0.1 < read["crack"] < 0.5
    assert len(result.to_dict()["gauges"]["bar"]) == len(result.to_dict()["curve"])
