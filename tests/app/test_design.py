import importlib.util
import itertools
import shutil
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers.ends import EXAMPLES, small_girder, tx28
from pytest import approx

from girderlab import InputError, check, design, girder_from_dict, load_girder, shear
from girderlab.base.units import INCH, KIP
from girderlab.designing.catalogue import CATALOGUES, least_pitch
from girderlab.designing.search import Search, steel_of
from girderlab.designing.span_needs import Brief
from girderlab.model.files.saving import toml_text
from girderlab.model.reinforcement import stirrup_lines
from girderlab.sectional.checking import Look
from girderlab.sectional.results import Basis
from girderlab.sectional.section.actions import actions
from girderlab.stm.along import Span
from girderlab.stm.ends import release
from girderlab.stm.ends.end_region import End
from girderlab.stm.ends.sliding import WebSliding
from girderlab.stm.trusses.rules import chosen_rules


@cache
def tx28_design():
    return design(load_girder(EXAMPLES / "tx28.toml"), load=200)


def test_the_tx28_design_meets_all_that_steel_can_without_waste(tmp_path):
    tx28_design().save(tmp_path / "new.toml")
    result = check(load_girder(tmp_path / "new.toml"), load=200)
    assert {each.id for each in result.checks if not each.met} == {"release-compression"}
    assert not result.not_checked
    assert not tx28_design().met
    assert "Concrete compression at release" in tx28_design().reasons[0]
    assert "does NOT pass" in (tmp_path / "new.toml").read_text(encoding="utf-8")
    assert (
        0.8 < max(each.ratio for each in result.checks if each.id in ("splitting", "bursting", "horizontal-shear")) <= 1
    )


def test_the_tx28_design_keeps_its_sectional_shear_strength():
    assert tx28_design().sectional.after == shear(tx28_design().girder, load=200).met
    strengths = [shear(each, methods=[]).methods["aashto"].failure_load for each in (tx28(), tx28_design().girder)]
    assert strengths[1] >= strengths[0]


def test_the_tx28_design_can_be_built():
    girder = tx28_design().girder
    xs = sorted({round(line.path[0][0], 3) for line in stirrup_lines(girder) if line.path[1][1] > 30 * INCH})
    assert min(xs[0], girder.length - xs[-1]) >= 1.5 * INCH + 0.75 * INCH / 2
    assert np.diff(xs).min() >= least_pitch(girder, 0.5 * INCH, 0.75 * INCH)
    assert np.diff(xs).max() <= 0.8 * 25.92 * INCH
    assert all(len(group.runs) <= 3 for end in tx28_design().steel.values() for group in end.placed)


def test_the_new_file_keeps_every_line_of_the_old_as_a_line_or_a_comment(tmp_path):
    tx28_design().save(tmp_path / "new.toml")
    new = (tmp_path / "new.toml").read_text(encoding="utf-8").splitlines()
    assert all(line in new or f"# {line}" in new for line in (EXAMPLES / "tx28.toml").read_text("utf-8").splitlines())


def test_a_file_with_inline_tables_keeps_its_comments(tmp_path):
    data = small_girder().to_dict()
    del data["stirrups"]
    inline = 'stirrups = [{ bar = "10 mm", fy = 500, spacing = "50, 12@200", mirror = true }]  # from drawing S-4\n'
    (tmp_path / "old.toml").write_text(inline + toml_text(data), encoding="utf-8")
    found = design(load_girder(tmp_path / "old.toml"), load=150)
    found.save(tmp_path / "new.toml")
    assert "# from drawing S-4" in (tmp_path / "new.toml").read_text(encoding="utf-8")
    assert load_girder(tmp_path / "new.toml") == found.girder
    assert found.steel["left"].placed == found.steel["right"].placed


@pytest.mark.parametrize(("load", "loads"), [(330e3, (1100, 3900)), (260e3, (1500, 3500))])
def test_brute_force_finds_nothing_lighter(load, loads):
    """Every layout of a small catalogue, through the checks themselves and none of the search's short cuts."""
    from girderlab.stm.ends.end_models import end_models, usage_at

    catalogue = replace(
        CATALOGUES["si"], stirrups=("8 mm", "10 mm"), end_bars=("12 mm",), spacings=(60, 150, 300), most_end_bars=2
    )
    girder = small_girder(loads=[{"x": x, "length": 150} for x in loads])
    end = End(girder, "left", chosen_rules("aashto", nominal=True))
    loading = end.factored(load)
    span = Span(Look.at(actions(girder).situations[0], Basis("aashto", 0.0, nominal=True)), [])
    search = Search([Brief(end, load, span)], catalogue, "rough", 2500)
    best = search.lightest().placed
    lightest = sum(len(group.places) * group.bar.volume for group in best)

    def passes(uprights):
        trial = end.with_uprights(search.kept + uprights)
        return (
            all(make(trial).met for _, make in release.CHECKS.values())
            and WebSliding(trial)(loading)[0].met
            and any(usage_at(model, loading) <= 1 for model in end_models(trial))
        )

    assert passes(steel_of(best))
    tried = 0
    for close, middle in itertools.product(range(10), range(10)):
        for rest in (150, 300):
            places = np.cumsum([50, *[60] * close, *[150] * middle, *[rest] * 12])
            places = places[places <= search.stop - 60]
            for stirrup, bundled in itertools.product(search.stirrups, range(3)):
                volume = len(places) * stirrup.volume + bundled * search.end_bars[0].volume
                gaps = np.diff([*places, search.stop])
                if volume < lightest * (1 - 1e-9) and gaps.max() <= search.gaps[stirrup][1].min():
                    tried += 1
                    assert not passes(stirrup.at(places) + search.end_bars[0].at(places[:bundled]))
    assert tried > 10


def test_an_impossible_demand_gives_the_reason_and_no_file(tmp_path):
    found = design(small_girder(), load=3000)
    assert (found.girder, found.met) == (None, False)
    assert "no layout meets" in found.reasons[0]
    with pytest.raises(InputError, match="no design was found"):
        found.save(tmp_path / "new.toml")
    assert not list(tmp_path.iterdir())


def test_a_short_bearing_is_lengthened_by_the_least_that_will_do():
    def on_pads(length):
        return small_girder(supports=[{"x": x, "length": length, "width": 60} for x in (200, 4800)])

    found = design(on_pads(50), load=200)
    (remedy,) = (each for each in found.remedies if (each.check.id, each.check.end) == ("cct-bearing", "left"))
    assert found.girder and not found.met
    assert remedy.changes[0].needed == approx(np.ceil(175e3 / (0.7 * 0.45 * 60 * 120) / 10) * 10)
    assert check(on_pads(remedy.changes[0].needed), load=200).find("cct-bearing", "left").met


def test_the_overhang_that_is_advised_anchors_the_strands():
    def with_overhang(overhang):
        data = small_girder().to_dict()
        data["girder"]["length"] = 4600 + 2 * overhang
        data["stirrups"][0]["spacing"] = "50, 11@200"
        data["supports"] = [{"x": x + overhang, "length": 150} for x in (0, 4600)]
        data["loads"] = [{"x": x + overhang, "length": 150} for x in (800, 3800)]
        return girder_from_dict(data)

    found = design(with_overhang(100), load=330)
    remedy = next(each for each in found.remedies if each.check.id == "tie-anchorage")
    needed = {change.lever: change.needed for change in remedy.changes}["overhang"]
    # The advice is to design again. The top bars that this adds are worth one step of overhang.
    again = [design(with_overhang(each), load=330).after for each in (needed, needed - 20)]
    assert [each.find("tie-anchorage", "left").met for each in again] == [True, False]


@pytest.mark.parametrize("code", ["aci318-19", "ec2"])
def test_other_codes_and_a_distributed_load(code):
    found = design(small_girder(loads=[{"x": 2500, "length": 4600}]), load=250, code=code)
    assert found.met
    assert not found.before.met
    assert found.to_dict()["weight"]["after"] > 0


def test_the_analysis_confirms_a_design():
    found = design(small_girder(), load=150, confirm=True)
    assert found.confirmed is True, found.analysis.to_dict()
    assert found.analysis.girder == found.girder
    assert "above the factored load of 262.5 kN" in found.sheet().blocks[-1].notes[0]


def test_the_input_is_never_overwritten(tmp_path):
    shutil.copy(EXAMPLES / "tx28.toml", tmp_path / "old.toml")
    found = replace(tx28_design(), original=load_girder(tmp_path / "old.toml"))
    (tmp_path / "elsewhere").mkdir()
    with pytest.raises(InputError, match="never overwritten"):
        found.save(tmp_path / "elsewhere" / ".." / "old.toml")
    assert (tmp_path / "old.toml").read_bytes() == (EXAMPLES / "tx28.toml").read_bytes()


def test_a_dapped_end_is_not_designed():
    found = design(small_girder(daps=[{"length": 350, "height": 200}], stirrups=[]), load=50)
    assert found.girder is None
    assert "dapped" in found.reasons[0]


def test_no_change_of_the_study_lowers_the_sliding_load():
    spec = importlib.util.spec_from_file_location("study", EXAMPLES / "tx28_sliding_study.py")
    study = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(study)
    loads = []
    for change in study.CHANGES.values():
        data = tx28().to_dict()
        change(data)
        loads.append(check(girder_from_dict(data), nominal=True).find("horizontal-shear", "left").load_at_capacity)
    assert min(loads[2:]) > loads[0]
    assert loads[1] >= loads[0]  # the transfer region is already at its limit
    assert study.row("As tested").endswith(f"| {loads[0] / KIP:.0f} |")
