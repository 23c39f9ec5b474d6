"""Widths, outlines and bar sizes, against figures worked by hand."""

import math
import tomllib

import numpy as np
import pytest
from helpers.inputs import beam
from pytest import approx

from girderlab import girder_from_dict
from girderlab.model.files.starter import starter_file
from girderlab.model.layout import width_at
from girderlab.model.polygons import _meet, is_symmetric
from girderlab.model.reinforcement import steel_lines
from girderlab.model.statics import statics

SQUARE = np.array([[0.0, 0], [2, 0], [2, 2], [0, 2]])


def test_a_haunch_is_as_wide_as_the_top_flange_and_weighs_as_much():
    deck = {"width": 1000, "thickness": 100, "haunch": 40, "concrete": {"fc": 30, "unit_weight": 25}}
    girder = beam(deck=deck, girder={"concrete": {"fc": 40, "unit_weight": 25}})
    assert width_at(girder, 1500, [390, 410, 439, 441, 530]).tolist() == [200, 200, 200, 1000, 1000]
    assert sum(statics(girder).dead.reactions) == approx(25e-6 * 3000 * (200 * 440 + 1000 * 100))


@pytest.mark.parametrize(("correlation", "symmetric"), [(0.048, True), (0.052, False), (-0.052, False)])
def test_a_section_is_symmetric_until_its_product_of_inertia_passes_a_twentieth(correlation, symmetric):
    """A square that is sheared by k has Izy / √(Izz Iyy) = k / √(1 + k²), wherever it lies."""
    shear = correlation / math.sqrt(1 - correlation**2)
    assert is_symmetric(tuple((z + shear * y + 7, y + 3) for z, y in SQUARE)) == symmetric


@pytest.mark.parametrize("origin", [(0, 0), (50, -30), (-9, 70)])
def test_edges_meet_only_where_they_cross_wherever_the_origin_lies(origin):
    diamond = np.array([[1, -0.3], [2.3, 1], [1, 2.3], [-0.3, 1]])
    assert _meet(SQUARE + origin, diamond + origin).sum(axis=1).tolist() == [2, 2, 2, 2]
    assert not _meet((SQUARE - 1) / 2 + 1 + origin, diamond + origin).any()


def test_a_bar_that_is_given_by_its_area_has_the_diameter_of_that_area():
    girder = beam(
        bars=[{"area": 3 * math.pi * 100, "count": 3, "fy": 500, "y": 50}],
        stirrups=[{"area": 2 * math.pi * 25, "fy": 500, "x": [500]}],
    )
    assert sorted(line.diameter for line in steel_lines(girder)) == approx([10, 20])


@pytest.mark.parametrize("units", ["us", "si"])
def test_a_starter_has_the_span_asked_for_and_is_loaded_at_its_middle(units):
    girder = girder_from_dict(tomllib.loads(starter_file("Tx46", "24 m", units)))
    left, right = (support.x for support in girder.supports)
    assert (right - left, girder.loads[0].x) == approx((24_000, (left + right) / 2), abs=15)


def test_chamfers_at_either_face_are_not_the_web():
    widths = [[0, 60], [15, 300], [100, 300], [100, 100], [300, 100], [300, 300], [385, 300], [400, 60]]
    assert beam(girder={"widths": widths}, bars=[]).outline.web == (100, 100, 300)
