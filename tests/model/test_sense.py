"""Files that read well but make no sense as a girder."""

import pytest
from helpers.inputs import EXAMPLES, STRAND, beam, refusal

from girderlab import girder_from_dict, load_girder, save_girder
from girderlab.base.errors import InputWarning
from girderlab.model.files.doubts import doubts
from girderlab.model.reinforcement import stirrup_lines

STIRRUPS = {"bar": "8 mm", "fy": 500, "spacing": "50, 9@150"}
DECK = {"width": 600, "thickness": 100, "concrete": {"fc": 30}}
DAP = {"length": 300, "height": 200}
WEB = {"y": [200, 400], "part": "web"}
LOAD = {"kind": "load"}
CUT = {"kind": "supports", "keep": [0, 1400], "supports": [{"x": 100, "length": 50}, {"x": 1300, "length": 50}]}


def strand_to(x):
    return [{"count": 1, "path": [[0, 100], [x, 100]], "diameter": 12.7, "initial_stress": 1300}]


@pytest.mark.parametrize(
    ("table", "key", "value", "cure"),
    [
        ("girder", "concrete", {"fc": 6000}, 'write "6000 psi"'),
        ("girder", "concrete", {"fc": 40}, 'write "40 MPa"'),
        ("girder", "concrete", {"fc": 6, "aggregate": 19}, 'write "19 mm"'),
        ("girder", "concrete", {"fc": 6, "unit_weight": 0.15}, 'write "0.15 kcf"'),
        ("girder", "concrete", {"fc": 6, "ft": 450}, "If it is in psi"),
        ("girder", "length", 30, 'write "30 ft"'),
        ("strands", "diameter", 15.2, 'write "15.2 mm"'),
        ("strands", "modulus", 197, 'write "197 GPa"'),
        ("strands", "initial_stress", 202500, "If it is in psi"),
        ("strands", "initial_stress", 0.75, "not a share of fpu"),
        ("strands", "area", 7.76, "area of one strand"),
        ("stirrups", "fy", 60000, 'write "60000 psi"'),
        ("stirrups", "area", 258, 'write "258 mm2"'),
    ],
)
def test_the_likely_unit_is_named(table, key, value, cure):
    data = load_girder(EXAMPLES / "tx28.toml").to_dict()
    (data[table] if table == "girder" else data[table][0])[key] = value
    assert cure in refusal(girder_from_dict, data)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"girder": {"concrete": {"fc": 40, "ft": 0}}}, "girder.concrete.ft: must be greater than 0"),
        ({"girder": {"widths": [[400, 200], [0, 200]]}}, "girder.widths: must start at y = 0"),
        ({"strands": strand_to(3100)}, "strands[1]: the strand at y = 100 mm has 100 mm outside"),
        ({"strands": strand_to(3000), "openings": [{"x": [900, 1150], "y": [80, 200]}]}, "has 250 mm outside"),
        ({"strands": strand_to(3000), "openings": [{"centre": [900, 130], "diameter": 100}]}, "has 80 mm outside"),
        ({"strands": strand_to(3000), "daps": [DAP]}, "has 600 mm outside"),
        ({"strands": [STRAND | {"y": 450}], "deck": DECK}, "lies in the deck"),
        ({"strands": [STRAND | {"initial_stress": 1900}]}, "strands[1].initial_stress: 1,900 MPa would break"),
        ({"strands": [STRAND | {"effective_stress": 1350}]}, "is more than `initial_stress`"),
        ({"strands": [STRAND | {"debond": 1500}]}, "leaves no bonded length"),
        ({"strands": [STRAND | {"fpy": 1900}]}, "fpy: must be less than fpu"),
        ({"strands": [STRAND | {"y": None, "path": [[0, 50], [900, 50], [800, 90]]}]}, "must run one way"),
        ({"stirrups": [STIRRUPS | {"spacing": "50, 21@150"}]}, "the stirrup at x = 3,050 mm"),
        ({"stirrups": [STIRRUPS | {"fu": 400}]}, "fu: must be at least fy"),
        ({"bars": [{"area": 30000, "fy": 500, "y": 50}]}, "too much"),
        ({"bars": [{"area": 300, "fy": 500, "path": [[5, 5], [5, 5]]}]}, "has no length"),
        ({"supports": [{"x": 0, "length": 100}, {"x": 2900, "length": 100}]}, "`x` is the middle of the plate"),
        ({"supports": [{"x": 100, "length": 100}, {"x": 150, "length": 100}]}, "overlaps the support"),
        ({"supports": [{"x": 100, "length": 100}]}, "supports: needs at least 2"),
        ({"daps": [DAP | {"length": 120}]}, "straddles the face of the dap"),
        ({"daps": [DAP | {"height": 400}]}, "leaves nothing"),
        ({"loads": [{"x": [2000, 3500]}]}, "loads[1].x: runs from 2,000 mm to 3,500 mm, off the girder"),
        ({"loads": [{"x": [0, 900], "length": 5}]}, "give either"),
        ({"loads": [{"x": 1500, "length": 100, "y": 500}]}, "loads[1].y"),
        ({"zones": [{"x": [0, 300]}]}, "changes nothing"),
        ({"zones": [{"x": [3100, 3300], "width": 300}]}, "zones[1].x: lies outside"),
        ({"openings": [{"centre": [900, 350], "diameter": 100}]}, "concrete all round"),
        ({"openings": [{"centre": [900, 200], "diameter": 100}] * 2}, "touches openings[1]"),
        ({"stages": [LOAD, {"kind": "unload"}]}, "stages[1]: goes on to failure, so it must be the last"),
        ({"stages": [LOAD], "loads": []}, "nowhere to put its load"),
        ({"stages": [{"kind": "laod"}]}, "stages[1].kind: `laod` is not known. Did you mean `load`?"),
        ({"stages": [{"kind": "wait"}]}, "stages[1].days: is missing"),
        ({"stages": [{"kind": "load", "load": -5}]}, "stages[1].load: must be at least 0"),
        ({"stages": [CUT, LOAD]}, "a part that was cut off"),
        ({"stages": [CUT, CUT | {"keep": [0, 2000]}]}, "stages[2].keep"),
        ({"stages": [{"kind": "moving", "positions": [3500], "peaks": [5], "length": 50}]}, "stages[1].positions"),
        ({"zones": [WEB]}, "zones[1].part: `web` is never cast"),
        ({"zones": [WEB], "stages": [{"kind": "cast", "part": "webb"}]}, "Did you mean `web`?"),
        ({"deck": DECK, "stages": [{"kind": "cast", "part": "Deck"}] * 2}, "stages[2].part: `deck` is already cast"),
        ({"gauges": [{"name": "a", "kind": "strain", "x": 5, "y": 900}]}, "gauges[1]: x = 5 mm, y = 900 mm is outside"),
        ({"gauges": [{"name": "a", "kind": "deflection", "x": 5}] * 2}, "another gauge is called `a`"),
        ({"gauges": [{"name": "a", "kind": "bar-stress", "x": 5, "steel": "strand"}]}, "has no strand"),
    ],
)
def test_nonsense_is_named(tables, message):
    assert message in refusal(beam, **tables)


@pytest.mark.parametrize(
    "tables",
    [
        {"strands": strand_to(3000.01)},
        {"strands": strand_to(3000), "openings": [{"x": [900, 1150], "y": [100, 200]}]},
        {"strands": [STRAND | {"initial_stress": None, "effective_stress": 0}]},
        {"stirrups": [STIRRUPS | {"y": [0, 400], "surface": "unbonded"}]},
        {"stirrups": [STIRRUPS], "daps": [DAP], "strands": [STRAND]},
        {"loads": []},
        {"loads": [{"x": 100, "length": 100}]},
        {"deck": DECK, "bars": [{"area": 300, "fy": 500, "y": 450, "part": "deck"}], "stages": [LOAD]},
        {"zones": [WEB], "stages": [LOAD | {"load": 0}, {"kind": "Cast", "part": "WEB"}, LOAD]},
    ],
)
def test_unusual_girders_that_make_sense_are_accepted(tables):
    assert doubts(beam(**tables)) == []


@pytest.mark.parametrize(
    ("tables", "key"),
    [
        ({"girder": {"concrete": {"fc": 30, "fci": 45}}}, "girder.concrete.fci"),
        ({"stirrups": [STIRRUPS | {"spacing": "50, 15@150", "mirror": True}]}, "stirrups[1].mirror"),
        ({"stirrups": [STIRRUPS | {"spacing": None, "x": 900, "angle": 135}]}, "stirrups[1].angle"),
        ({"supports": [{"x": 100, "length": 100}, {"x": 290, "length": 100}]}, "supports"),
        ({"analysis": {"element_size": 200}}, "analysis.element_size"),
    ],
)
def test_likely_slips_give_a_warning_with_their_line(tmp_path, tables, key):
    save_girder(beam(**tables), tmp_path / "a.toml")
    with pytest.warns(InputWarning, match=r"a\.toml: line \d+") as caught:
        load_girder(tmp_path / "a.toml")
    assert [f", {key}: " in str(warning.message) for warning in caught] == [True]


def test_inclined_stirrups_lean_towards_their_own_end():
    girder = beam(stirrups=[{"bar": "8 mm", "fy": 500, "x": 600, "y": [50, 350], "angle": 45, "mirror": True}])
    ends = [value for line in stirrup_lines(girder) for point in line.path for value in point]
    assert ends == pytest.approx([750, 50, 450, 350, 2250, 50, 2550, 350])


def test_a_stirrup_at_midspan_is_not_doubled_by_its_mirror_image():
    assert len(stirrup_lines(beam(stirrups=[STIRRUPS | {"spacing": "3@500", "mirror": True}]))) == 5


def test_a_spread_permanent_load_totals_intensity_times_length():
    (load,) = beam(permanent_loads=[{"x": [500, "2.5 m"], "intensity": 4}]).permanent_loads
    assert (load.extent, load.total) == ((500, 2500), 8000)
