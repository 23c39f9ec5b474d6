import numpy as np
import pytest
from helpers.inputs import beam

from girderlab.meshes.embed import cut, in_boxes, length_outside, locate
from girderlab.meshes.generate import mesh_girder
from girderlab.meshes.mesh import Mesh

GRID = mesh_girder(beam())


def distorted():
    """The grid with its inner nodes shaken, and every third element split into triangles."""
    inner = ((GRID.nodes > 0) & (GRID.nodes < [3000, 400])).all(axis=1, keepdims=True)
    nodes = GRID.nodes + inner * np.random.default_rng(1).uniform(-12, 12, GRID.nodes.shape)
    split = GRID.cells[::3]
    return Mesh(
        nodes, np.vstack([np.delete(GRID.cells, np.s_[::3], 0), split[:, [0, 1, 2, 2]], split[:, [0, 2, 3, 3]]])
    )


def rebuilt(mesh, hosts, weights):
    return np.einsum("ki,kij->kj", weights, mesh.corners[hosts])


def bar_stiffness(path):
    """The stiffness matrix of a level bar of unit rigidity, on the nodes' x displacements."""
    points = cut(GRID, path)
    hosts, weights = locate(GRID, points)
    spread = np.zeros((len(points), len(GRID.nodes)))
    np.add.at(spread, (np.arange(len(points))[:, None], GRID.cells[hosts]), weights)
    stretch = np.diff(spread, axis=0)
    return stretch.T @ (stretch / np.diff(points[:, 0])[:, None])


@pytest.mark.parametrize("mesh", [GRID, distorted()])
def test_weights_rebuild_any_point_and_every_node(mesh):
    points = np.vstack([np.random.default_rng(2).uniform([0, 0], [3000, 400], (2000, 2)), mesh.nodes])
    hosts, weights = locate(mesh, points)
    assert hosts.min() >= 0 and weights.min() >= 0
    assert weights.sum(axis=1) == pytest.approx(1)
    assert np.abs(rebuilt(mesh, hosts, weights) - points).max() < 1e-5


def test_no_element_in_a_box_is_missed_or_found_twice():
    mesh, draw = mesh_girder(beam()), np.random.default_rng(3)
    middles, halves = draw.uniform(-0.1, 1.1, (200, 2)) * mesh.nodes.max(axis=0), draw.uniform(1, 900, (200, 2))
    found = list(zip(*in_boxes(mesh, middles, halves), strict=True))
    inside = np.argwhere((np.abs(mesh.centres - middles[:, None]) < halves[:, None]).all(axis=2))
    assert set(map(tuple, inside)) <= set(found) and len(set(found)) == len(found) < 1.2 * len(inside)


def test_weights_are_bilinear():
    (host,), (weights,) = locate(GRID, [[110, 15]])
    assert GRID.corners[host].tolist() == [[100, 0], [150, 0], [150, 50], [100, 50]]
    assert weights == pytest.approx([0.8 * 0.7, 0.2 * 0.7, 0.2 * 0.3, 0.8 * 0.3])


def test_points_outside_have_no_host():
    hosts, weights = locate(GRID, [[3000.01, 75], [3000.5, 75], [-1e6, 1e6], [100, -0.5]])
    assert (hosts >= 0).tolist() == [True, False, False, False]
    assert weights.sum(axis=1) == pytest.approx([1, 0, 0, 0])
    assert locate(GRID, np.empty((0, 2)))[1].shape == (0, 4)


def test_mirrored_points_on_edges_have_mirrored_hosts():
    hosts, _ = locate(GRID, [[500, 100], [2500, 100]])
    assert GRID.centres[hosts].tolist() == [[525, 75], [2475, 75]]


@pytest.mark.parametrize(
    ("path", "pieces"),
    [
        ([[0, 100], [3000, 100]], 60),
        ([[0, 100 + 1e-9], [3000, 100 + 1e-9]], 60),
        ([[0, 100 - 1e-9], [3000, 100 + 1e-9]], 60),
        ([[0, 0], [3000, 0]], 60),
        ([[500, 400], [500, 0]], 8),
        ([[100, 0], [500, 400]], 8),
        ([[100 + 1e-4, 0], [500, 400]], 8),
        ([[0, 75], [3000.01, 75]], 60),
        ([[10, 10], [20, 20], [20, 20], [70, 20]], 3),
    ],
)
def test_bars_on_lines_and_through_corners_keep_their_length(path, pieces):
    lengths = np.hypot(*np.diff(cut(GRID, path), axis=0).T)
    assert len(lengths) == pieces
    assert lengths.sum() == pytest.approx(np.hypot(*np.diff(path, axis=0).T).sum(), rel=1e-12)
    assert length_outside(GRID, path) == 0


@pytest.mark.parametrize("offset", [1e-9, -1e-9])
def test_a_bar_beside_a_grid_line_is_as_stiff_as_one_on_it(offset):
    on_line, beside = (bar_stiffness([[0, y], [3000, y]]) for y in (100, 100 + offset))
    assert np.abs(beside - on_line).max() < 1e-9 * on_line.max()


def test_each_piece_lies_in_one_element():
    mesh = distorted()
    for path in np.random.default_rng(3).uniform([0, 0], [3000, 400], (20, 3, 2)):
        points = cut(mesh, path)
        steps = np.diff(points, axis=0)
        inset = np.minimum(0.06 / np.hypot(*steps.T), 0.5)[:, None] * steps
        assert np.array_equal(locate(mesh, points[:-1] + inset)[0], locate(mesh, points[1:] - inset)[0])


def test_length_outside_counts_ends_and_openings():
    mesh = mesh_girder(beam(openings=[{"x": [800, 1130], "y": [140, 290]}]))
    assert length_outside(mesh, [[0, 200], [3100, 200]]) == pytest.approx(430)
