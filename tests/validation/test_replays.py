"""A few specimens of each programme, against what was measured."""

from functools import cache

import numpy as np
import pytest
from helpers.replays import named

from girderlab.base.units import INCH, KSI
from girderlab.fem.analysis import solve
from girderlab.model.files.reading import girder_from_dict
from girderlab.validation.replay import predict

FULL_SIZE, SMALL, FLEXURE = 0.15, 0.20, 0.07
TOLERANCES = {
    "Tx28-II-L": 0.10,
    "Tx28-I-D": 0.10,
    "G-2/1": FULL_SIZE,
    "G-4/3": FULL_SIZE,
    "BMS1": FLEXURE,
    "BMSP1": FLEXURE,
    "A10": SMALL,
    "C13": SMALL,
    "B.14.34": SMALL,
    "CW.14.39": SMALL,
    "BW.14.20": FLEXURE,
}
KNOWN_LIMIT = pytest.mark.xfail(strict=True, reason="A known limit of the model: see Limits in docs/theory.md")
EARLY = pytest.mark.xfail(reason="Its top crushes up to 12 % early, by chance: see Limits in docs/theory.md")


@cache
def predicted(name):
    return predict(named(name))


@pytest.mark.parametrize(
    ("name", "tolerance"), [pytest.param(*pair, marks=[EARLY] * (pair[0] == "BW.14.20")) for pair in TOLERANCES.items()]
)
def test_failure_load(name, tolerance):
    specimen, prediction = named(name), predicted(name)
    assert prediction.status == "peak-passed"
    assert specimen.test / prediction.load == pytest.approx(1, abs=tolerance)


def test_together_they_show_less_bias_and_scatter_than_each_is_allowed():
    """A fault that moves every peak by a tenth would pass most of the tests above."""
    errors = np.log([named(name).test / predicted(name).load for name in TOLERANCES])
    assert abs(errors.mean()) < 0.05
    assert errors.std(ddof=1) < 0.10


@pytest.mark.parametrize("name", ["Tx28-II-L", "Tx28-I-D"])
def test_the_tx28_slides_well_after_its_web_has_cracked(name):
    assert predicted(name).mode == "horizontal-shear"
    assert named(name).diagonal_cracking_load / predicted(name).diagonal_cracking_load == pytest.approx(1, abs=0.2)


LOWER_ROWS = [[4.5, 8], [6.5, 12], [8.5, 8], [10.5, 4], [12.5, 2], [14.5, 2]]  # the same count, grid and centroid


@pytest.mark.parametrize(
    "rows", [pytest.param(None, marks=KNOWN_LIMIT, id="assumed"), pytest.param(LOWER_ROWS, id="lower")]
)
def test_the_tx28_cracks_at_release_along_its_junction(rows):
    """Measured: 32 ksi and 0.009 in, along y = 14.5 in. The strands' rows were not reported."""
    data = named("Tx28-II-L").data
    main, top = data["strands"]
    result = solve(girder_from_dict(data | {"strands": [main | {"rows": rows or main["rows"]}, top], "loads": []}))
    stress, width = result.release.max_stirrup_stress / KSI, result.release.max_crack_width / INCH
    height = result.mesh.centres[result.steps[0].fields.crack_width.argmax(), 1] / INCH
    print(f"{stress:.1f} ksi, {width:.4f} in, at y = {height:.1f} in")
    assert 16 <= stress <= 45 and 0.0035 <= width <= 0.018 and height == pytest.approx(14.5, abs=1.5)


# B.14.34 has two outcomes so close together that rounding decides its mode: see Limits in docs/theory.md.
@pytest.mark.parametrize("name", [name for name in TOLERANCES if name != "B.14.34"])
def test_whether_it_is_flexure(name):
    assert (predicted(name).mode == "flexure") == (named(name).test_mode == "flexure")


def test_a_stage_cast_beam_yields_before_its_twin_and_ends_as_strong():
    staged, twin = predicted("BMSP2"), predicted("BMS2")
    assert staged.yield_load / twin.yield_load == pytest.approx(0.71, abs=0.10)
    assert staged.load / twin.load == pytest.approx(0.96, abs=0.10)


def test_the_stage_cast_beam_with_the_thin_flange_ends_as_strong_as_its_twin():
    assert predicted("BMSP1").load / predicted("BMS1").load == pytest.approx(0.98, abs=0.10)


@KNOWN_LIMIT
def test_the_stage_cast_beam_with_the_thin_flange_yields_as_early_as_measured():
    assert predicted("BMSP1").yield_load / predicted("BMS1").yield_load == pytest.approx(0.77, abs=0.10)


@pytest.mark.parametrize(("name", "index"), [("G-2/1", 0), ("BMSP1", 0)])
def test_deflection(name, index):
    assert predicted(name).readings[index] == pytest.approx(named(name).readings[index].value, rel=0.2)
