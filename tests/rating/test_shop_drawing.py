"""A girder typed as it is drawn means the same as one spelt out, in every command."""

import pytest
from helpers.rating import STRAND, span, span_tables
from pytest import approx

from girderlab import InputError, analyze, check, girder_from_dict, rate, shear
from girderlab.base.units import INCH, KIP, KSI
from girderlab.model.reinforcement import strand_lines


def shapes(girder):
    return sorted(
        (tuple(round(k, 3) for point in line.path for k in point), line.count, line.sleeves)
        for line in strand_lines(girder)
    )


def test_sleeves_by_row_and_a_fan_are_their_strands_spelt_out():
    drawn = [
        STRAND | {"rows": [[2.5, 14], [4.5, 2]], "debonded": [[2.5, 4, [36, 72]], [2.5, 2, 24], [4.5, 2, 48]]},
        STRAND | {"fan": [[36, 6.5, 2], [34, 4.5, 2]], "harp": [300, 280]},
    ]
    spelt = [
        *(
            {"y": y, "count": n, "debond": k}
            for y, n, k in ((2.5, 8, 0), (2.5, 4, [36, 72]), (2.5, 2, 24), (4.5, 2, 48))
        ),
        *({"count": 2, "path": [[0, a], [300, b], [458, b], [738, a]]} for a, b in ((36, 6.5), (34, 4.5))),
    ]
    assert shapes(span(strands=drawn)) == shapes(span(strands=[STRAND | each for each in spelt]))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"strands": [STRAND | {"rows": [[2.5, 4]], "debonded": [[2.5, 6, 24]]}]}, "more strands at y = 2.5 in"),
        ({"strands": [STRAND | {"rows": [[2.5, 4]], "debonded": [[4.5, 2, 24]]}]}, "more strands at y = 4.5 in"),
        ({"strands": [STRAND | {"rows": [[2.5, 4]], "debonded": [[2.5, 2, 400]]}]}, "no bonded length"),
        ({"strands": [STRAND | {"fan": [[36, 4, 2]]}]}, "`fan` and `harp` go together"),
        ({"strands": [STRAND | {"fan": [[36, 4, 2]], "harp": 400}]}, "pass each other"),
        ({"temporary_strands": [STRAND | {"rows": [[44, 2]]}]}, r"temporary_strands\[1\]: the strand lies in the deck"),
        ({"losses": {"method": "refined"}, "stages": [{"kind": "wait", "days": 9}]}, "only one of them"),
        ({"losses": {"method": "refined", "deck_age": 0.5}}, "deck_age"),
        (
            {"losses": {"method": "refined"}, "strands": [STRAND | {"rows": [[3, 4]], "effective_stress": 160}]},
            "nothing to find",
        ),
    ],
)
def test_slips_are_named(changes, words):
    with pytest.raises(InputError, match=words):
        span(**changes)


def test_the_modulus_at_release_sets_the_elastic_shortening():
    data = span_tables()
    data["girder"]["concrete"]["modulus_at_release"] = 3000
    (strands,) = rate(girder_from_dict(data)).prestress
    assert strands.initial - strands.after_release == approx(strands.concrete_stress * 28_500 / 3000)


def test_temporary_strands_act_at_release_alone():
    top = STRAND | {"rows": [[38, 4]]}
    bare, cut, kept = span(), span(temporary_strands=[top]), span(strands=[*span_tables()["strands"], top])
    found = [check(girder, code_only=True) for girder in (bare, cut, kept)]
    splitting, tension = ([each.find(name, "left") for each in found] for name in ("splitting", "release-tension"))
    assert splitting[1].demand == approx(splitting[2].demand) == approx(splitting[0].demand * 26 / 22)
    assert tension[2].demand < tension[1].demand <= 1.02 * tension[0].demand
    assert "once the temporary strands are cut" in tension[1].situation
    assert rate(cut).ratings["shear"].factor == rate(bare).ratings["shear"].factor


@pytest.mark.parametrize(("code", "extra"), [("aashto", 0.25), ("aci318-19", 0.0)])
def test_dw_takes_its_own_factor_in_every_check(code, extra):
    found = [
        check(span(permanent_loads=[{"x": [9, 729], "force": 40, "kind": kind}]), load=50, code=code, code_only=True)
        for kind in ("DC", "dw")
    ]
    assert (found[1].ends["left"].reaction - found[0].ends["left"].reaction) / KIP == approx(extra * 20, abs=1e-6)
    moments = [each.find("flexure", "left").demand / KIP / INCH for each in found]
    assert moments[1] - moments[0] == approx(extra * 40 * 720 / 8, abs=5)


@pytest.mark.parametrize("method", ["approximate", "refined"])
def test_every_command_takes_the_same_loss(method):
    girder = girder_from_dict(
        {
            "units": "us",
            "girder": {"length": 240, "widths": [[0, 10], [18, 10]], "concrete": {"fc": 6, "fci": 5}},
            "strands": [STRAND | {"rows": [[5, 3]]}],
            "losses": {"method": method, "humidity": 50},
            "supports": [{"x": x, "length": 6} for x in (6, 234)],
            "live_load": {"distribution": {"moment": 0.2, "shear": 0.2}},
        }
    )
    (strands,), result = rate(girder).prestress, analyze(girder, element_size=6)
    assert 15 < (strands.after_release - strands.effective) / KSI < 35
    assert shear(girder, methods=[]).prestress[0].effective == strands.effective
    assert result.girder.strands[0].effective_stress == strands.effective
    assert not any("Long-term loss" in warning for warning in result.warnings)
    assert any("`[live_load]` is not applied" in warning for warning in result.warnings)


def test_stress_relieved_strand_relaxes_more():
    def loss(fpy, method):
        strands = [STRAND | {"rows": [[2.5, 14]], "initial_stress": 189, "fpy": fpy}]
        return rate(span(strands=strands, losses={"method": method})).prestress[0].long_term_loss / KSI

    assert loss(229.5, "approximate") - loss(243, "approximate") == approx(10 - 2.4)
    assert 7 < loss(229.5, "refined") - loss(243, "refined") < 10
