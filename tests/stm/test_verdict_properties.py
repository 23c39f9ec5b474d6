"""What must hold of the verdict on any girder."""

from helpers.random_girders import girder_data, mirrored, seeded
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from girderlab import check, girder_from_dict
from girderlab.sectional.section.flexure import flexural_capacity

CODES = st.sampled_from(["aashto", "aci318-19", "ec2"])
UNITS = {"area": "mm2", "fc": "MPa", "fci": "MPa", "fy": "MPa", "initial_stress": "MPa"}


def ratios(data, **options):
    return {(each.id, each.end): each.usage for each in check(girder_from_dict(data), **options).checks}


def strength(data):
    return flexural_capacity(girder_from_dict(data)).load


@seeded(5)
@given(girder_data(holes=False), CODES, st.floats(0.1, 0.8), st.floats(1.05, 2))
def test_more_load_never_improves_a_ratio(data, code, share, times):
    less, more = (ratios(data, load=f"{strength(data) * share * each} N", code=code) for each in (1, times))
    assert {key: ratio for key, ratio in less.items() if more[key] < ratio * (1 - 1e-3)} == {}


@seeded(5)
@given(girder_data(holes=False), CODES, st.floats(0.1, 0.9), st.floats(0.01, 0.5))
def test_another_load_never_turns_a_failure_into_a_pass(data, code, place, share):
    load = 0.6 * strength(data)
    added = {"permanent_loads": [{"x": place * data["girder"]["length"], "length": 100, "force": f"{share * load} N"}]}
    before, after = (check(girder_from_dict(each), load=f"{load} N", code=code) for each in (data, data | added))
    loaded = [{k.end for k in each.checks if not k.met and k.load_at_capacity is not None} for each in (before, after)]
    assert loaded[0]
    assert loaded[0] <= loaded[1]
    assert not after.met


@seeded(4)
@given(girder_data(holes=False), CODES)
def test_a_mirrored_girder_swaps_its_ends(data, code):
    one, other = (ratios(each, load=f"{strength(data) / 2} N", code=code) for each in (data, mirrored(data)))
    swapped = {(name, "left" if end == "right" else "right"): ratio for (name, end), ratio in other.items()}
    assert swapped == approx(one, rel=0.005, abs=1e-4)


def in_us_units(value, key=""):
    """The same numbers, each with its unit, for a file whose bare numbers are in inches."""
    if isinstance(value, dict):
        return {name: in_us_units(item, name) for name, item in value.items()}
    if key == "rows":
        return [[y / 25.4, count] for y, count in value]
    if isinstance(value, list):
        return [in_us_units(item, key) for item in value]
    return value if isinstance(value, str) else f"{value} {UNITS[key]}" if key in UNITS else value / 25.4


@seeded(3)
@given(girder_data(holes=False), CODES)
def test_us_and_si_files_agree(data, code):
    si, us = (ratios(each, load="300 kN", code=code) for each in (data, in_us_units(data) | {"units": "us"}))
    assert us == approx(si, rel=1e-4, abs=1e-6)


@seeded(6)
@given(girder_data(holes=False), CODES, st.booleans())
def test_no_girder_passes_above_its_flexural_strength(data, code, nominal):
    """The load is just enough, once factored, to pass the strength with no factor on it or on the dead load.

    Without factors each code has a strength of its own, as strands develop by its own rule.
    """
    load = 1.001 * strength(data) / (1.0 if nominal else 1.5)
    code = "aashto" if nominal and code == "ec2" else code
    result = check(girder_from_dict(data), load=f"{load} N", code=code, nominal=nominal, code_only=True)
    assert max(result.find("flexure", end).usage for end in result.ends) > 1
    assert not result.met
