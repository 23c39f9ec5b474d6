"""What a diagnosis reads from the fields, on fields that are made up."""

from dataclasses import replace

import numpy as np
from helpers.known_results import SIZE, known_result
from pytest import approx

from girderlab.fem.elements.body import lay_out
from girderlab.fem.outcome.collapse import Collapse


def test_growth_opening_compression_and_crushing_between_the_peak_and_the_end():
    result = known_result()
    fields, each = result.steps[3].fields, np.ones((len(result.mesh.cells), 1))
    peak = replace(fields, stress=each * [-7, 1, 3], strain=each * [1, 1, 1], crushing=each[:, 0] * 1.5)
    end = replace(fields, strain=each * [3, -5, 7], crushing=each[:, 0] * 4)
    collapse = Collapse(lay_out(result.girder, result.mesh), fields, peak, end, [], None)
    assert collapse.growth[0] / SIZE**2 == approx([2, -6, 6])
    assert (collapse.opening[0] / SIZE**2, collapse.compression[0]) == approx((3, 8))
    assert collapse.crushing[0] == approx(2.5 * 8 * SIZE**2 * 300)
