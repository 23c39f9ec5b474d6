import math
import random

import pytest
from helpers.ends import EXAMPLES, example, triangle
from pytest import approx

from girderlab import InputError, load_truss, solve_truss, truss_from_dict
from girderlab.base.units import INCH, KIP


def solved(data, **options):
    return solve_truss(truss_from_dict(data), **options)


def fhwa(**tables):
    return example("deep-beam.truss.toml") | tables


def test_fhwa_deep_beam_forces():
    """FHWA-NHI-17-071, Design Example 1: a mechanism that its loads balance."""
    found = solve_truss(load_truss(EXAMPLES / "deep-beam.truss.toml")).to_dict()
    published = {"A-B": 506, "B-C": 1013, "B-D": 600, "A-D": -785, "B-E": -785, "C-F": -1177, "D-E": -506, "E-F": -1013}
    assert found["forces"] == approx(published, rel=0.005)
    assert {name: node["class"] for name, node in found["nodes"].items()} == dict(
        zip("ABCDEF", ("CCT", "CTT", "CCT", "CCT", "CCC", "CCC"), strict=True)
    )
    assert found["nodes"]["C"]["anchorage_available"] == approx(25.4, rel=0.005)
    assert found["steel_needed"]["B-C"] == approx(1012.5 / 54)
    assert "mechanism" in found["notes"][0]
    assert found["met"]


def test_fhwa_deep_beam_nodes():
    """Capacity over demand, as AStrutTie and the FHWA example print it, before the compression bars are added."""
    solution = solved(fhwa(member_details={"B-C": {"area": 20.32}}, node_details={"C": {"anchor_plate": True}}))
    reserve = {(check.at, check.id): 1 / check.ratio for check in solution.checks}
    published = {
        ("C", "cct-bearing"): 2.74,
        ("C", "cct-strut"): 1.35,
        ("C", "cct-back"): 1.16,
        ("A", "cct-strut"): 2.20,
        ("F", "ccc-bearing"): 3.33,
        ("F", "ccc-strut"): 1239 / 1177,
        ("F", "ccc-back"): 0.846,
        ("B-C", "tie"): 1.08,
    }
    assert {key: reserve[key] for key in published} == approx(published, abs=0.01)
    assert solution.nodes[5].faces[1].width / INCH == approx(12.3, rel=0.005)
    assert ("A", "cct-back") not in reserve  # its tie is anchored by bond
    assert solution.checks[0].id == "ccc-back"
    assert not solution.met


def test_nchrp_task_217_forces_and_older_strut_strength():
    """NCHRP 20-07 Task 217 (2007), example 4.2.1.1."""
    nodes = {"A": [0, 4], "B": [120, 4], "C": [60, 4 + 60 * math.tan(math.radians(37.376))]}
    data = triangle(units="us", code="aashto", thickness=12, concrete={"fc": 4.13}, steel={"fy": 60}, nodes=nodes)
    data |= {"loads": [{"node": "C", "force": [0, -441.4]}], "member_details": {"A-B": {"area": 4.74}}}
    data["supports"] = [support | {"plate": 12} for support in data["supports"]]
    solution = solved(data)
    assert (solution.forces["A-B"] / KIP, solution.forces["A-C"] / KIP) == approx((288.9, -363.5), rel=0.005)
    strain, strength = solution.sheet().blocks[-1].lines[:2]
    assert (strain.value, strength.value / solution.truss.nodes[0].fc) == approx((0.0063, 0.53), rel=0.015)


def test_a_ninth_member_carries_nothing_and_removes_the_note():
    data = fhwa()
    data["members"].append(["B", "F"])
    found = solved(data).to_dict()
    assert (found["forces"]["B-F"], found["forces"]["B-C"]) == approx((0, 1012.5))
    assert not any("mechanism" in note for note in found["notes"])


def test_an_unbalanced_mechanism_is_refused_by_the_nodes_that_move():
    data = fhwa()
    data["loads"][0]["force"] = [0, -599]
    with pytest.raises(InputError, match="would move these nodes: B, D, E, F"):
        solved(data)


def test_a_loaded_node_that_hangs_on_one_member_is_named_alone():
    data = triangle()
    data["nodes"]["D"], data["members"] = [4000, 1400], [*data["members"], ["C", "D"]]
    data["loads"].append({"node": "D", "force": [0, -10]})
    with pytest.raises(InputError, match=r"these nodes: D\."):
        solved(data)


@pytest.mark.parametrize("stiffness", [1, 3])
def test_three_bars_share_a_load_by_their_stiffness(stiffness):
    nodes = {"L": [-1000, 1000], "M": [0, 1000], "R": [1000, 1000], "P": [0, 0]}
    data = triangle(nodes=nodes, members=[["P", name] for name in "LMR"], loads=[{"node": "P", "force": [0, -100]}])
    data |= {
        "supports": [{"node": name, "fix": "xy"} for name in "LMR"],
        "member_details": {"P-M": {"stiffness": stiffness}},
    }
    found = solved(data).to_dict()
    assert found["forces"]["P-M"] == approx(100 * stiffness / (stiffness + 2 * math.cos(math.pi / 4) ** 3))
    assert found["nodes"]["P"]["class"] == "CTT"
    assert "indeterminate" in found["notes"][0]


@pytest.mark.parametrize("seed", range(5))
def test_every_node_of_a_braced_truss_is_in_equilibrium(seed):
    draw = random.Random(seed).uniform
    nodes = {f"N{i}": [500 * (i // 2) + draw(0, 200), 100 + 600 * (i % 2) + draw(0, 200)] for i in range(8)}
    members = [[f"N{i}", f"N{j}"] for i in range(8) for j in range(i + 1, min(i + 4, 8))]
    loads = [{"node": f"N{i}", "force": [draw(-50, 50), draw(-200, 0)], "plate": 200} for i in (1, 3, 4, 7)]
    supports = [{"node": "N0", "fix": "xy", "plate": 200}, {"node": "N6", "fix": "y"}]
    solution = solved(triangle(nodes=nodes, members=members, loads=loads, supports=supports))
    left_over = {node.name: complex(*node.force) for node in solution.nodes}
    for member in solution.members:
        along = complex(*nodes[member.end]) - complex(*nodes[member.start])
        left_over[member.start] += member.force * along / abs(along)
        left_over[member.end] -= member.force * along / abs(along)
    assert max(map(abs, left_over.values())) < 1e-3
    assert solution.sheet().blocks[0].ratio == max(check.ratio for check in solution.checks)


@pytest.mark.parametrize(
    ("code", "bearing", "strut", "phi"),
    [
        ("AASHTO LRFD", 0.7 * 0.45, 0.7 * 0.45, 0.9),
        ("ACI 318-19", 0.75 * 0.85 * 0.8, 0.75 * 0.85 * 0.4, 0.75),
        ("Eurocode 2", 0.85 * 0.88 / 1.5, 0.6 * 0.88 / 1.5, 1 / 1.15),
    ],
)
def test_each_code_by_hand(code, bearing, strut, phi):
    solution = solved(triangle(code=code, node_details={"C": {"height": 600}}))
    theta = math.atan2(1300, 1500)
    capacity = {(check.at, check.id): check.capacity for check in solution.checks}
    width = 300 * math.sin(theta) + 200 * math.cos(theta)
    assert capacity["A", "cct-bearing"] == approx(bearing * 30 * 300 * 400)
    assert min(capacity["A", "cct-strut"], capacity.get(("A-C", "strut"), math.inf)) == approx(strut * 30 * width * 400)
    assert solution.members[0].area_needed == approx(450e3 / math.tan(theta) / (phi * 420))


def test_a_sized_node_is_just_high_enough():
    height = solved(triangle()).nodes[2].height
    assert solved(triangle()).met
    assert solved(triangle(node_details={"C": {"height": height * 1.001}})).met
    assert not solved(triangle(node_details={"C": {"height": height * 0.99}})).met


def test_a_node_is_not_sized_without_end():
    solution = solved(triangle(loads=[{"node": "C", "force": [0, -9000], "plate": 400}]))
    assert solution.nodes[2].height == 650
    assert solution.nodes[2].ratio > 1


def test_a_flat_strut_breaks_the_angle_rule_but_not_in_eurocode():
    flat = triangle(nodes={"A": [0, 100], "B": [3000, 100], "C": [1500, 700]}, loads=[{"node": "C", "force": [0, -50]}])
    governing = solved(flat).checks[0]
    assert (governing.id, governing.capacity, governing.met) == ("angle", approx(21.8, abs=0.01), False)
    assert solved(flat | {"code": "ec2"}).met


def test_a_strut_is_checked_where_it_crosses_a_web():
    details = {"A-C": {"web": 100, "web_between": [0.25, 0.75]}}
    solution = solved(triangle(code="aashto", member_details=details, node_details={"C": {"height": 200}}))
    start, end = solution.members[1].widths
    assert solution.members[1].check.capacity == approx(0.7 * 0.45 * 30 * 100 * (start + 0.75 * (end - start)))


def test_nominal_drops_the_resistance_factors():
    assert solved(fhwa(), nominal=True).nodes[5].ratio == approx(0.7 * solved(fhwa()).nodes[5].ratio)
    assert solved(fhwa(), nominal=True).members[1].check.capacity / KIP == approx(20.32 * 60)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"members": [["A", "B"], ["A", "Z"]]}, r"members\[2\]: there is no node 'Z'"),
        ({"members": [["A", "B"], ["B", "A"]]}, "given twice"),
        ({"members": [["A", "A"]]}, "has no length"),
        ({"member_details": {"B-A": {"area": 500}}}, "no member 'B-A'"),
        ({"loads": [{"node": "C", "force": [0, 0]}]}, "every force is zero"),
        ({"supports": [{"node": "A", "fix": "x"}, {"node": "A", "fix": "y"}]}, "has a support already"),
        ({"depth": 1200}, "nodes.C: lies outside the concrete"),
        ({"code": "bs8110"}, "aashto, aci318-19, ec2"),
        ({"concrete": {"fc": 4000}}, "psi"),
        ({"format": 2}, "newer"),
        ({"thicknes": 400}, "thicknes"),
    ],
)
def test_a_faulty_file_is_refused_with_its_key(change, message):
    with pytest.raises(InputError, match=message):
        truss_from_dict(triangle(**change))
