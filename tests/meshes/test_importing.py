"""Users' meshes, written here by Gmsh itself or by hand."""

import sys

import gmsh
import numpy as np
import pytest
from helpers.gmsh_session import gmsh_session
from helpers.inputs import beam_data, refusal

import girderlab
from girderlab.meshes.generate import mesh_girder

SQUARES = [(0, 0), (1500, 0), (3000, 0), (3000, 400), (1500, 400), (0, 400)]


def girder_on(path, **tables):
    data = beam_data(girder={"mesh": path.name}, analysis={}, **tables)
    return girderlab.girder_from_dict(data, path.with_suffix(".toml"))


@pytest.fixture
def from_gmsh(tmp_path):
    """Two surfaces side by side, the right one clockwise, saved with these options and physical groups."""

    def write(groups=(), recombined=(1, 2), hole=False, **options):
        with gmsh_session({f"Mesh.{name}": value for name, value in options.items()}):
            geo = gmsh.model.geo
            for x, y in SQUARES:
                geo.addPoint(x, y, 0, 100)
            for ends in [(1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 1), (2, 5)]:
                geo.addLine(*ends)
            loops = [geo.addCurveLoop([1, 7, 5, 6])]
            if hole:
                corners = [geo.addPoint(x, y, 0, 100) for x, y in [(500, 30), (700, 30), (700, 200), (500, 200)]]
                loops.append(geo.addCurveLoop([geo.addLine(corners[i - 1], corners[i]) for i in range(4)]))
            geo.addPlaneSurface(loops)
            geo.addPlaneSurface([geo.addCurveLoop([7, -4, -3, -2])])
            geo.synchronize()
            for surface in recombined:
                gmsh.model.mesh.setRecombine(2, surface)
            for number, (dimension, tags) in enumerate(groups):
                gmsh.model.addPhysicalGroup(dimension, tags, name=f"group {number}")
            gmsh.model.mesh.generate(2)
            if options.get("PreserveNumberingMsh2"):
                tags = gmsh.model.mesh.getNodes()[0]
                gmsh.model.mesh.renumberNodes(tags, 3 * tags[::-1])
            gmsh.write(str(tmp_path / "beam.msh"))
        return tmp_path / "beam.msh"

    return write


@pytest.fixture
def by_hand(tmp_path):
    def write(cells, nodes=SQUARES):
        rows = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(nodes))]
        rows += [f"{n} {x} {y} 0" for n, (x, y) in enumerate(nodes, 1)]
        rows += ["$EndNodes", "$Elements", str(len(cells) + 1), "1 1 2 0 1 1 2"]
        rows += [f"{n} 3 2 0 1 {' '.join(map(str, cell))}" for n, cell in enumerate(cells, 2)]
        (tmp_path / "beam.msh").write_bytes("\r\n".join([*rows, "$EndElements", ""]).encode())
        return tmp_path / "beam.msh"

    return write


@pytest.mark.parametrize("binary", [0, 1])
@pytest.mark.parametrize("version", [2.2, 4.1])
@pytest.mark.parametrize(
    ("groups", "save_all"),
    [([], 0), ([(1, [1])], 1), ([(1, [1]), (1, [1, 2]), (2, [1, 2]), (2, [1])], 0)],
    ids=["no groups", "all elements and one named edge", "an edge and a surface in two groups"],
)
def test_each_element_counts_once_and_runs_anticlockwise(from_gmsh, capsys, binary, version, groups, save_all):
    mesh = mesh_girder(girder_on(from_gmsh(groups, MshFileVersion=version, Binary=binary, SaveAll=save_all)))
    assert mesh.areas.min() > 0
    assert mesh.areas.sum() == pytest.approx(3000 * 400)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "options",
    [
        {"SaveParametric": 1},
        {"SaveParametric": 1, "MshFileVersion": 2.2},
        {"ElementOrder": 3, "SecondOrderIncomplete": 1},
        {"MshFileVersion": 2.2, "Binary": 1, "PreserveNumberingMsh2": 1},
    ],
    ids=str,
)
def test_rarer_forms_give_the_same_mesh_or_without_gmsh_name_the_options(from_gmsh, monkeypatch, options):
    plain = mesh_girder(girder_on(from_gmsh(recombined=[1])))
    girder = girder_on(from_gmsh(recombined=[1], **options))
    mesh = mesh_girder(girder)
    assert (len(mesh.nodes), np.sort(mesh.areas)) == (len(plain.nodes), pytest.approx(np.sort(plain.areas)))
    assert any("higher order" in warning for warning in mesh.warnings) == ("ElementOrder" in options)
    monkeypatch.setitem(sys.modules, "gmsh", None)
    assert "Export it with Mesh.SaveParametric = 0" in refusal(mesh_girder, girder)


def test_triangles_and_second_order_elements_carry_the_full_weight(from_gmsh):
    girder = girder_on(from_gmsh(recombined=[1], ElementOrder=2), loads=[])
    result = girderlab.analyze(girder)
    assert sum(result.steps[-1].reactions) == pytest.approx(3000 * 400 * 200 * girder.girder.concrete.unit_weight)
    assert any("reduced to their corner nodes" in warning for warning in result.warnings)
    assert any("triangles" in warning for warning in result.warnings)


def test_a_mesh_in_metres_is_refused_with_its_unit(from_gmsh):
    message = refusal(mesh_girder, girder_on(from_gmsh(ScalingFactor=0.001)))
    assert "seems to be in metres: export it with Mesh.ScalingFactor = 1000" in message


def test_a_mesh_of_edges_alone_names_the_cause(from_gmsh):
    assert "put the surface in one" in refusal(mesh_girder, girder_on(from_gmsh([(1, [1])])))


def test_steel_across_a_hole_of_the_mesh_is_refused(from_gmsh):
    assert "bars[1]: 200 mm of it lies outside the mesh" in refusal(mesh_girder, girder_on(from_gmsh(hole=True)))


def test_a_mesh_that_fills_an_opening_is_refused(from_gmsh):
    girder = girder_on(from_gmsh(), openings=[{"x": [500, 900], "y": [100, 300]}])
    assert "fills an opening" in refusal(mesh_girder, girder)


def test_a_bow_tie_is_refused_by_its_number(by_hand):
    assert "number 3, near x = 2,250 mm" in refusal(mesh_girder, girder_on(by_hand([(1, 2, 5, 6), (2, 3, 5, 4)])))


def test_coincident_nodes_are_merged(by_hand):
    mesh = mesh_girder(girder_on(by_hand([(1, 2, 5, 6), (7, 3, 4, 8)], [*SQUARES, (1500, 0), (1500, 400)])))
    assert len(mesh.nodes) == 6 and "merged" in mesh.warnings[0]


def test_a_triangle_saved_as_a_quadrilateral_repeats_its_last_node(by_hand):
    mesh = mesh_girder(girder_on(by_hand([(1, 1, 2, 5), (1, 5, 5, 6), (2, 3, 4, 5)])))
    assert np.array_equal(mesh.cells[:2, 2], mesh.cells[:2, 3])
    assert mesh.areas == pytest.approx([3e5, 3e5, 6e5])


def test_a_hanging_node_is_refused(by_hand):
    path = by_hand([(1, 2, 5, 6), (2, 3, 8, 7), (7, 8, 4, 5)], [*SQUARES, (1500, 200), (3000, 200)])
    assert "touch without sharing nodes, near x = 1,500 mm" in refusal(mesh_girder, girder_on(path))


def test_broken_files_are_refused(from_gmsh):
    path = from_gmsh()
    girder = girder_on(path)
    path.write_bytes(path.read_bytes()[:3000])
    assert "damaged or cut short" in refusal(mesh_girder, girder)
    path.write_bytes(path.read_bytes() + b"\n$EndElements\n")
    assert "is damaged: Gmsh cannot read it" in refusal(mesh_girder, girder)
    path.write_text("Point(1) = {0, 0, 0};")
    assert "not a Gmsh mesh" in refusal(mesh_girder, girder)
    path.unlink()
    assert "girder.mesh: beam.msh does not exist" in refusal(mesh_girder, girder)
