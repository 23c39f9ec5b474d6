"""Cracks as lines: in made-up fields whose cracks are known, and in analyses of one girder on two meshes."""

from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from helpers.known_results import SIZE, known_result, stopped
from scipy.spatial import KDTree

import girderlab
from girderlab.base.errors import InputError
from girderlab.fem.results import Failure
from girderlab.fem.tracing.cracks import trace_cracks
from girderlab.meshes.embed import locate
from girderlab.model.files.reading import with_element_size

ROOT = Path(__file__).parents[2]


def plain(*states, **tables):
    """A beam 3000 by 600 with no steel. Each state gives (strain, angle) from the centres of the elements."""
    result = known_result(**{"strands": [], "stirrups": []} | tables)
    steps, last = [], result.steps[3]
    for number, state in enumerate(states, 1):
        strain, angle = np.broadcast_arrays(*state(*result.mesh.centres.T), result.thickness)[:2]
        sin, cos = np.sin(angle), np.cos(angle)
        fields = replace(
            last.fields,
            strain=(strain * np.array([sin**2, cos**2, -2 * sin * cos])).T,
            stress=0 * last.fields.stress,
            crack_width=strain * SIZE * (np.abs(sin) + np.abs(cos)),
            crack_angle=angle,
        )
        steps.append(replace(last, load=1000.0 * number, fields=fields))
    return replace(stopped(result, 0, "load-reached"), steps=tuple(steps))


def upright(at, width, height=400):
    return lambda x, y: (width / SIZE * (np.abs(x - at) < 1) * (y < height), np.pi / 2)


def test_a_band_one_element_wide_is_one_crack_from_the_face_with_the_band_s_opening():
    (crack,) = trace_cracks(plain(upright(1025, 0.4)), 0)
    np.testing.assert_allclose(crack.path[:, 0], 1025, atol=3)
    assert crack.path[0, 1] == pytest.approx(0, abs=1) and crack.path[-1, 1] == pytest.approx(400, abs=SIZE / 2)
    assert np.median(crack.width) == pytest.approx(0.4, rel=0.05)
    assert abs(crack.angle) == pytest.approx(np.pi / 2, abs=0.02) and not crack.smeared


def test_bands_that_are_apart_stay_apart_though_closer_than_the_spacing():
    result = plain(lambda x, y: (upright(1025, 0.4)(x, y)[0] + upright(1175, 0.2)(x, y)[0], np.pi / 2))
    found = [(crack.x, np.median(crack.width)) for crack in trace_cracks(result, 0)]
    assert found == [pytest.approx((1025, 0.4), rel=0.05), pytest.approx((1175, 0.2), rel=0.05)]


@pytest.mark.parametrize("degrees", [30, 45, -60])
def test_a_staircase_of_elements_is_one_straight_crack(degrees):
    angle = np.radians(degrees)
    band = SIZE * (abs(np.sin(angle)) + np.cos(angle))

    def offset(x, y):
        return (y - 310) * np.cos(angle) - (x - 1500) * np.sin(angle)

    (crack,) = trace_cracks(plain(lambda x, y: (0.5 / band * (np.abs(offset(x, y)) < band / 2), angle)), 0)
    assert np.abs(offset(*crack.path.T)).max() < SIZE / 2
    assert crack.angle == pytest.approx(angle, abs=0.04)
    assert crack.length == pytest.approx(600 / abs(np.sin(angle)), rel=0.06)
    assert np.median(crack.width) == pytest.approx(0.5, rel=0.1)


@pytest.mark.parametrize(("bars", "spacing"), [(0, 300), (11, 50 + 0.4 / (4 * 0.01 / 10))])
def test_an_even_field_gets_lines_at_the_model_s_spacing(bars, spacing):
    """With 1 % of 10 mm bars in every row of elements, the spacing is 50 + 0.4 db / 4ρ."""
    girder = {"length": 3000, "widths": [[0, 200], [600, 200]], "concrete": {"fc": 30}}
    steel = [{"area": 1200 / bars, "diameter": 10, "fy": 500, "y": 600 * (i + 0.5) / bars} for i in range(bars)]
    cracks = trace_cracks(plain(lambda x, y: (0.002, np.pi / 2), girder=girder, deck=None, bars=steel), 0)
    assert np.median(np.diff(sorted(crack.x for crack in cracks))) == pytest.approx(spacing, rel=0.1)
    assert np.median([np.median(crack.width) for crack in cracks]) == pytest.approx(0.002 * spacing, rel=0.1)
    assert sum(crack.width.mean() for crack in cracks) == pytest.approx(0.002 * 3000, rel=0.01)
    assert all(crack.smeared and crack.length == pytest.approx(600, abs=5) for crack in cracks)


def test_a_crack_keeps_the_load_at_which_it_formed_as_it_grows_and_closes():
    result = plain(upright(1025, 0), upright(1025, 0.1, 200), upright(1025, 0.4), upright(1025, 0))
    result = replace(result, steps=(*result.steps[:3], replace(result.steps[3], stage="unload", load=0.0)))
    none, (young,), (grown,), (closed,) = (trace_cracks(result, index) for index in range(4))
    assert none == [] and young.load == grown.load == closed.load == 2000
    assert (young.length, grown.length) == pytest.approx((200, 400), abs=SIZE)
    assert set(grown.steps[grown.path[:, 1] < 180]) == {1} and set(grown.steps[grown.path[:, 1] > 260]) == {2}
    assert closed.length == grown.length and closed.max_width == 0


def test_cracks_leave_with_the_concrete_that_is_cut_off():
    def three(x, y):
        level = 0.01 * (np.abs(y - 525) < 1) * (np.abs(x - 1500) < 500)
        return upright(525, 0.4)(x, y)[0] + upright(2525, 0.4)(x, y)[0] + level, np.pi / 2 * (y < 450)

    result = plain(three, three)
    first, last = result.steps
    cut = replace(last, stage="supports", fields=replace(last.fields, present=result.mesh.centres[:, 0] < 1500))
    before, after = (trace_cracks(replace(result, steps=(first, cut)), index) for index in (0, 1))
    assert (len(before), len(after)) == (3, 2)
    assert max(crack.path[:, 0].max() for crack in after) == pytest.approx(1490, abs=15)


def test_a_crack_that_opens_only_past_the_peak_is_the_critical_one():
    def both(x, y):
        return upright(525, 2.0)(x, y)[0] + upright(2025, 0.5)(x, y)[0], np.pi / 2

    failure = Failure("diagonal-tension", (2000.0, 300.0), "")
    result = replace(plain(upright(525, 2.0), both), peak_step=0, failure=failure)
    assert [[crack.critical for crack in trace_cracks(result, index)] for index in (0, 1)] == [[False], [False, True]]


def test_a_step_without_fields_is_refused():
    result = known_result()
    result = replace(result, steps=(replace(result.steps[0], fields=None), *result.steps[1:]))
    for index in (0, 5):
        with pytest.raises(InputError, match="it has them at: 1, 2, 3, 4"):
            trace_cracks(result, index)


def test_a_result_of_the_first_release_is_traced():
    result = girderlab.load_result(ROOT / "tests/releases/66fa5bd/result")
    cracks = trace_cracks(result, result.peak_step)
    assert cracks and all(0 < crack.load <= result.peak_load for crack in cracks)


@cache
def tx28():
    return girderlab.analyze(girderlab.load_girder(ROOT / "examples/tx28.toml"))


def test_a_hairline_from_release_is_not_taken_for_the_crack_that_broke_the_girder():
    result = girderlab.analyze(girderlab.load_girder(Path(__file__).with_name("cases") / "sparse-stirrups.toml"))
    (critical,) = (crack for crack in trace_cracks(result, -1) if crack.critical)
    assert critical.max_width > 0.5 and np.ptp(critical.path[:, 0]) > result.girder.depth


def test_the_tx28_has_a_laboratory_s_number_of_cracks_and_one_is_critical():
    result = tx28()
    cracks = trace_cracks(result, result.peak_step)
    assert 5 <= len(cracks) <= 120 and np.median([crack.length for crack in cracks]) > 5 * 25.4
    assert {crack.stage for crack in cracks} == {"release", "load"}
    assert sum(crack.critical for crack in cracks) == 1
    assert not any(crack.critical for crack in trace_cracks(result, result.release.step))


def test_web_cracks_do_not_form_early_on_the_opening_of_the_release_crack_that_they_cross():
    result = tx28()
    first = min(crack.load for crack in trace_cracks(result, result.peak_step) if crack.stage == "load")
    assert first == pytest.approx(result.diagonal_cracking_load, rel=0.3)


def test_from_step_to_step_cracks_only_grow():
    result = tx28()
    maps = [trace_cracks(result, index) for index, step in enumerate(result.steps) if step.fields]
    assert len(maps[0]) < len(maps[-1])
    for before, after in pairwise(maps):
        assert [crack.number for crack in after] == list(range(1, len(after) + 1))
        for then, now in zip(before, after[: len(before)], strict=True):
            assert then.load == now.load
            assert {*map(tuple, then.path[1:-1])} <= {*map(tuple, now.path)}


def pieces(cracks):
    """The middle, direction, length and width of every piece."""
    start, end = (np.concatenate([crack.path[part] for crack in cracks]) for part in (slice(-1), slice(1, None)))
    width = np.concatenate([(crack.width[1:] + crack.width[:-1]) / 2 for crack in cracks])
    return (start + end) / 2, np.arctan2(*(end - start).T[::-1]), np.hypot(*(end - start).T), width


def matched(one, other):
    """The share of one map's length that has a line of the other within 20° and half the widest spacing."""
    (middles, angles, lengths, _), (others, turned, _, _) = one, other
    near = KDTree(others).query_ball_point(middles, 150)
    found = [
        (np.abs(np.sin(turned[rows] - a)) < np.sin(np.radians(20))).any() for rows, a in zip(near, angles, strict=True)
    ]
    return lengths[found].sum() / lengths.sum()


def plain_beam(length, depth, width, loads):
    return girderlab.girder_from_dict(
        {
            "units": "si",
            "girder": {"length": length, "widths": [[0, width], [depth, width]], "concrete": {"fc": 30}},
            "bars": [{"area": 2200, "diameter": 25, "fy": 500, "y": 65}],
            "supports": [{"x": x, "length": 200} for x in (300, length - 300)],
            "loads": [{"x": x, "length": 200} for x in loads],
        }
    )


GIRDERS = {
    "tx28": lambda: girderlab.load_girder(ROOT / "examples/tx28.toml"),
    "opening": lambda: girderlab.load_girder(ROOT / "examples/opening.toml"),
    "no stirrups": lambda: plain_beam(4200, 550, 300, [2100]),
    "deep": lambda: plain_beam(3000, 1000, 200, [1300, 1700]),
}


@pytest.mark.parametrize("name", GIRDERS)
def test_two_meshes_give_much_the_same_map(name):
    """At the peak, on the default mesh and with elements of two thirds the size. With -s it prints the figures."""
    coarse = tx28() if name == "tx28" else girderlab.analyze(GIRDERS[name]())
    fine = girderlab.analyze(with_element_size(coarse.girder, f"{coarse.mesh.typical_size / 1.5} mm"))
    maps = [trace_cracks(result, result.peak_step) for result in (coarse, fine)]
    assert all((locate(coarse.mesh, crack.path[[0, -1]])[0] >= 0).all() for crack in maps[0])
    one, other = map(pieces, maps)
    share, length = min(matched(one, other), matched(other, one)), other[2].sum() / one[2].sum()
    area = other[2] @ other[3] / (one[2] @ one[3])
    print(
        f"\n{name}: {len(maps[0])} and {len(maps[1])} cracks; matched {share:.2f}; length {length:.2f}; area {area:.2f}"
    )
    assert share > 0.75 and 0.75 < length < 1.33
    # The measure can tell maps apart: it fails the same lines leaning the other way.
    assert matched(one, (other[0], -other[1], *other[2:])) < 0.7
