"""Fields, charts and the truss drawing hold the known values, in the file's units, and their text does not collide."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from helpers.known_results import BEAM, WEB_ANGLE, known_result
from matplotlib.backends.backend_agg import FigureCanvasAgg

import girderlab
from girderlab.base.units import INCH, KIP, KSI
from girderlab.model.loading import Load, LoadStage, Support, SupportsStage
from girderlab.views import style
from girderlab.views.drawings.truss_drawing import strut_band, truss_figure
from girderlab.views.girder import fields
from girderlab.views.girder.elevation import View, elevation
from girderlab.views.girder.solid import solid
from girderlab.views.girder.state import State


@pytest.fixture(scope="module")
def result():
    return known_result()


def lines(figure):
    return {line.get_label(): line.get_xydata() for line in figure.axes[0].lines}


@style.house_style()
def assert_apart_and_inside(figure, artists):
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    boxes = [artist.get_window_extent(renderer) for artist in artists]
    assert [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])] == []
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.get_points())


@pytest.mark.parametrize(
    ("name", "largest", "unit"),
    [
        ("compression", 24 / KSI, "ksi"),
        ("shear", 6 * np.sqrt(3) / KSI, "ksi"),
        ("crack-width", 0.5 / INCH, "in"),
        ("bar-stress", 80 / KSI, "ksi"),
        ("strand-stress", 1200 / KSI, "ksi"),
        ("slip", 1 / INCH, "in"),
    ],
)
def test_a_field_is_shown_in_the_files_units(result, name, largest, unit):
    state = State.at(replace(result, girder=result.girder.model_copy(update={"units": "us"})))
    (coloured,) = (layer for layer in elevation(state, View(name), 1.0) if layer.scale)
    assert (np.abs(coloured.values).max(), coloured.scale.high) == pytest.approx((largest, largest))
    assert coloured.scale.label.endswith(f"({unit})")


def test_the_flow_follows_the_principal_compression(result):
    state, field = State.at(result), fields.FIELDS["compression"]
    flow = np.concatenate(
        [one.shapes for one in fields.flow_layer(state, field, fields.field_layer(state, field, state), 1.0)]
    )
    along = flow[:, 1] - flow[:, 0]
    assert len(along) == len(result.mesh.cells)
    np.testing.assert_allclose(along[:, 1] / along[:, 0], np.tan(WEB_ANGLE))


def test_the_solid_has_the_sections_widths_and_no_deck_at_release(result):
    def widest(step):
        return solid(State.at(result, step), View(solid=True), 1e-3)[0].quads[..., 2].max()

    assert (widest("release"), widest("peak")) == pytest.approx((150, 300), abs=0.1)


def test_plates_follow_the_history(result):
    ledge, moved = (Load.model_construct(x=900, length=50),), (Support.model_construct(x=500, length=50),) * 2
    stages = (
        LoadStage.model_construct(loads=ledge),
        SupportsStage.model_construct(supports=moved),
        LoadStage.model_construct(),
    )
    steps = [replace(step, stage_number=number) for step, number in zip(result.steps, (0, 0, 1, 3, 3), strict=True)]
    staged = replace(result, girder=result.girder.model_copy(update={"stages": stages}), steps=tuple(steps))
    first, second = State(staged, 2), State(staged, 3)
    assert (first.loads, first.supports) == (ledge, result.girder.supports)
    assert (second.loads, second.supports) == (result.girder.loads, moved)
    assert State(staged, 0).loads == ()


def test_the_curve_marks_cracking_yield_and_peak_under_the_measured_curve(result, tmp_path):
    (tmp_path / "test.csv").write_text("deflection (in);load (kip)\n0;0\n0,5;100\n")
    drawn = lines(girderlab.plot(result, "curve", measured=tmp_path / "test.csv"))
    np.testing.assert_allclose(drawn["Analysis"], [[0, 0], [2, 200], [6, 400], [9, 300]])
    np.testing.assert_allclose(drawn["Measured"], [[0, 0], [INCH / 2, KIP / 10]])
    np.testing.assert_allclose(drawn["Diagonal cracking, 160 kN"], [[1.6, 160]])
    np.testing.assert_allclose(drawn["First yield, 360 kN"], [[5.2, 360]])
    np.testing.assert_allclose(drawn["Peak, 400 kN"], [[6, 400]])


def test_stirrup_and_strand_stresses_are_plotted_where_they_act(result):
    distance, stress = lines(girderlab.plot(result, "release-stirrups"))["Left end"].T
    np.testing.assert_allclose(distance[:3], [60, 250, 440])
    np.testing.assert_allclose(stress, 80 * np.exp(-(distance - 60) / 200))
    np.testing.assert_allclose(lines(girderlab.plot(result, "strands"))["At release"][:, 1], 1200)


def test_shear_flow_is_stress_times_web_width_beside_the_checks_capacity(result):
    figure = girderlab.plot(result, "shear-flow")
    np.testing.assert_allclose(lines(figure)["Analysis"][:, 1], 6 * np.sqrt(3) * 100)
    sliding = girderlab.check(result.girder, nominal=True).ends["left"].sliding
    drawn = figure.axes[0].collections[-1].get_segments()[: len(sliding.regions)]
    assert sum(np.ptp(ends[:, 0]) * ends[0, 1] for ends in drawn) == pytest.approx(
        sum(one[2] for one in sliding.regions)
    )


def test_every_method_that_applies_is_drawn(result):
    methods = girderlab.shear(result.girder).methods.values()
    drawn = {
        line.get_label().removesuffix(" *"): line
        for axes in girderlab.plot(result, "shear-strength").axes
        for line in axes.lines
    }
    applying = [method for method in methods if method.failure_load]
    assert applying
    for method in applying:
        np.testing.assert_allclose(drawn[method.title].get_ydata(), method.strength / 1e3)


@pytest.mark.parametrize("length", [3000, 27000])
def test_nothing_overlaps_in_the_summary(length):
    supports = [{"x": 150, "length": 100}, {"x": length - 150, "length": 100}]
    result = known_result(title="A long title " * 20, girder=BEAM["girder"] | {"length": length}, supports=supports)
    figure = girderlab.plot(result)
    assert_apart_and_inside(figure, [*figure.axes, *figure.legends, *figure.texts])
    assert min(axes.bbox.height for axes in figure.axes) > 0.9 * style.DPI


def test_the_truss_is_to_scale_and_all_of_it_is_labelled():
    solution = girderlab.solve_truss(girderlab.load_truss(Path(__file__).parents[2] / "examples/deep-beam.truss.toml"))
    figure = truss_figure(solution, "Deep beam")
    (axes,) = figure.axes
    across, up = np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
    assert across == pytest.approx(up)
    labels = [text for text in axes.texts if text.get_text()]
    assert len(labels) == len(solution.nodes) + len(solution.members) + 4
    assert {"600 kip", "−785", "−1,177"} <= {label.get_text().split(" (")[0] for label in labels}
    assert_apart_and_inside(figure, labels)
    at = {node.name: np.array([node.x, node.y]) for node in solution.nodes}
    strut = next(member for member in solution.members if member.widths)
    corners = strut_band(strut, at)
    np.testing.assert_allclose(np.linalg.norm(corners[[0, 1]] - corners[[3, 2]], axis=1), strut.widths)


def test_a_girder_with_no_steel_and_no_flange_says_what_it_cannot_show():
    plain = known_result(strands=[], stirrups=[], girder=BEAM["girder"] | {"widths": [[0, 200], [500, 200]]})
    for name in ("release-stirrups", "strands", "shear-flow"):
        with pytest.raises(girderlab.InputError, match="nothing to show"):
            girderlab.plot(plain, name)
    assert girderlab.plot(plain, "slip", solid=True, deformed=True).axes
    assert girderlab.to_pyvista(plain)["steel"].n_cells == 0
