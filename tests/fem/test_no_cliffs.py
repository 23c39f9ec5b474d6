"""A small change to a girder makes a small change to its peak, and in the right direction."""

import tomllib
from copy import deepcopy
from functools import cache
from pathlib import Path
from random import Random

import pytest
from helpers.beams import run
from pytest import approx

SEEDS = range(8)


def case(name):
    return tomllib.loads((Path(__file__).with_name("cases") / f"{name}.toml").read_text())


def peak(data):
    return run(data).peak_load


def test_a_load_moved_by_one_per_cent():
    data = case("load-moves")
    assert peak(data | {"loads": [{"x": 1275, "length": 150}]}) == approx(peak(data), rel=0.03)


@pytest.mark.parametrize("scale", [0.94, 0.97, 1.03, 1.06])
def test_a_trial_that_fell_does_not_bring_the_peak_sooner(scale):
    data = case("load-moves")
    assert peak(data | {"analysis": {"step_scale": scale}}) == approx(peak(data), rel=0.02)


def test_a_peak_that_rests_on_an_arch_says_so():
    arch, stirrups = random_beam(138), [{"area": 100, "fy": 450, "x": list(range(200, 3800, 200))}]
    said = [any("arch" in text for text in run(data).warnings) for data in (arch, arch | {"stirrups": stirrups})]
    assert said == [True, False] and not any("arch" in text for text in run(case("load-moves")).warnings)


def test_a_token_stirrup():
    data = case("token-stirrup")
    assert peak(data | {"stirrups": []}) == approx(peak(data), rel=0.03)


def test_sparse_stirrups_do_no_harm():
    data = case("sparse-stirrups")
    assert peak(data) > 0.95 * peak(data | {"stirrups": data["stirrups"][:1]})


def test_a_web_that_crushes_has_one_mode_and_gains_from_stronger_concrete():
    data = case("bt63")
    coarse, fine = (run(data | {"analysis": {"element_size": size}}) for size in (4, 3))
    data["girder"]["concrete"]["fc"] = 9
    weaker = run(data | {"analysis": {"element_size": 4}})
    assert coarse.failure.mode == fine.failure.mode == weaker.failure.mode
    assert coarse.peak_load == approx(fine.peak_load, rel=0.04)
    assert weaker.peak_load < 0.97 * coarse.peak_load


def test_a_hogging_beam_yields_and_then_crushes():
    failure = run(case("hogging")).failure
    assert failure.mode == "flexure" and "yield stress" in failure.evidence and "bottom crushed" in failure.evidence


def random_beam(seed):
    """A rectangle or an I, reinforced or prestressed, with or without stirrups, loaded off centre."""
    draw = Random(seed)
    depth, width = draw.uniform(300, 900), draw.uniform(150, 300)
    span, cover = draw.uniform(7, 9) * depth, 0.1 * depth
    flanged = [
        [0, width],
        [0.2 * depth, width],
        [0.3 * depth, width / 2],
        [0.8 * depth, width / 2],
        [0.85 * depth, width],
    ]
    data = {
        "units": "si",
        "girder": {
            "length": span + depth,
            "widths": [*draw.choice([[[0, width]], flanged]), [depth, width]],
            "concrete": {"fc": draw.uniform(25, 70), "fci": 25},
        },
        "bars": [{"area": draw.uniform(0.008, 0.02) * width * depth, "fy": 500, "y": cover}],
        "supports": [{"x": x, "length": 0.3 * depth} for x in (depth / 2, span + depth / 2)],
        "loads": [{"x": draw.uniform(2, 4) * depth, "length": 0.3 * depth}],
    }
    if seed % 2:
        places = [0.1 * depth + 0.5 * depth * k for k in range(int(span / (0.5 * depth)) + 2)]
        data["stirrups"] = [{"area": draw.uniform(0.0003, 0.001) * width * depth, "fy": 450, "x": places}]
    if seed // 2 % 2:
        count = max(round(width * depth / 60_000), 1)
        data["strands"] = [{"count": count, "y": 1.7 * cover, "diameter": 12.7, "initial_stress": 1200}]
    return data


@cache
def usual(seed):
    return peak(random_beam(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_load_moved_by_two_per_cent(seed):
    data = random_beam(seed)
    data["loads"][0]["x"] *= 1.02
    assert peak(data) == approx(usual(seed), rel=0.06)


@pytest.mark.parametrize("seed", SEEDS)
def test_stronger_concrete_does_no_harm(seed):
    data = random_beam(seed)
    data["girder"]["concrete"]["fc"] *= 1.25
    assert peak(data) > 0.95 * usual(seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_added_steel_does_no_harm(seed):
    data = deepcopy(random_beam(seed))
    length, depth = data["girder"]["length"], data["girder"]["widths"][-1][0]
    data["bars"][0]["area"] *= 1.1
    sparse = {"area": 30, "fy": 450, "x": [0.9 * depth * k for k in range(1, int(length / depth))]}
    assert peak(data | {"stirrups": [*data.get("stirrups", []), sparse]}) > 0.95 * usual(seed)
