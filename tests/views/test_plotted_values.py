"""The numbers that are drawn or printed are the result's own, in US units, where a missed conversion shows."""

from dataclasses import replace

import numpy as np
import pytest
from helpers.known_results import known_result
from matplotlib.figure import Figure
from pytest import approx

import girderlab
from girderlab.base.units import INCH, KIP, KSI
from girderlab.commands.analyze import _capacity_rows
from girderlab.views.drawings.labels import Label, half_size, place_labels
from girderlab.views.plots import shear_plots
from girderlab.views.reports import findings


@pytest.fixture(scope="module")
def result():
    result = known_result()
    return replace(result, girder=result.girder.model_copy(update={"units": "us"}))


@pytest.fixture(scope="module")
def sectional(result):
    return girderlab.shear(result.girder)


def finite(points):
    return points[np.isfinite(points).all(axis=1)]


def test_each_methods_panel_holds_its_strength_demand_and_failure(sectional):
    methods = [method for method in sectional.methods.values() if np.isfinite(method.strength).any()]
    for axes, method in zip(shear_plots.strength_panels(sectional).axes, methods, strict=True):
        assert finite(axes.lines[0].get_xydata()) == approx(finite(np.c_[method.x / INCH, method.strength / KIP]))
        shaded = np.concatenate([path.vertices for path in axes.collections[0].get_paths()])
        assert shaded.max(axis=0) == approx([method.x.max() / INCH, method.demand.max() / KIP])
        assert axes.get_xlim() == approx((0, 3000 / INCH))
        if method.failure_load is not None:
            assert axes.lines[1].get_xydata()[0] == approx([method.location / INCH, method.shear / KIP])


def test_moment_and_curvature(sectional):
    flexure, lines = sectional.flexure, shear_plots.moment_curvature(sectional).axes[0].lines
    assert lines[0].get_xydata() == approx(np.c_[flexure.curvature * INCH * 1e6, flexure.moment / KIP / INCH])
    assert lines[-1].get_ydata()[0] == approx(flexure.ultimate_moment / KIP / INCH)


@pytest.mark.parametrize("name", ["strands", "shear-flow", "shear-strength"])
def test_a_chart_along_the_girder_spans_it(result, name):
    axes = girderlab.plot(result, name).axes[0]
    assert axes.get_xlim() == approx((0, 3000 / INCH))
    assert np.nanmax(axes.lines[0].get_xdata()) == approx(3000 / INCH, rel=0.06)


def test_stirrups_at_the_right_end_alone_are_measured_from_that_end():
    result = known_result(stirrups=[{"area": 100, "fy": 420, "x": [2700, 2900]}])
    result = replace(result, girder=result.girder.model_copy(update={"units": "us"}))
    right = girderlab.plot(result, "release-stirrups").axes[0].lines[1]
    assert right.get_xdata() == approx([100 / INCH, 300 / INCH])
    assert right.get_ydata() == approx(80 * np.exp(-np.array([2840, 2640]) / 200) / KSI)


def test_the_terminal_and_the_report_print_the_range_and_the_design_resistance_as_they_are(result):
    band = {"low": 71.0, "high": 112.0, "probability": 0.9, "kind": "flexure", "tests": 7}
    design = {"load": 55.0, "model_factor": 1.1, "source": "code", "verified": False}
    result = replace(result, extras={"capacity_range": band, "design_resistance": design})
    for rows in (_capacity_rows(result), findings.findings(result) + findings.confidence(result)):
        text = " ".join(value for _, value in rows)
        assert "71 kip to 112 kip" in text and " 55 kip (" in text and "x = 15.7 in, y = 6.89 in" in text


def test_a_label_takes_its_first_place_that_clears_a_dot():
    axes = Figure().add_subplot(xlim=(-100, 100), ylim=(-100, 100))
    clear = half_size("785")[0] + 4
    label = Label(text="785", colour="k", places=np.array([[clear - 0.5, 0], [clear + 0.5, 0]]))
    place_labels(axes, [label], np.zeros((1, 2)), point=1.0, unit=1.0)
    assert axes.texts[0].get_position() == approx((clear + 0.5, 0))
