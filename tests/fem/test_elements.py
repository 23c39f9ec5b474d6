"""The elements, the embedded steel and the matrix, against exact answers."""

import numpy as np
from helpers.beams import DEPTH, LENGTH, MODULUS, SPAN, WIDTH, bar, run, weightless
from pytest import approx

from girderlab import girder_from_dict
from girderlab.fem.analysis import solve
from girderlab.fem.elements.body import lay_out
from girderlab.fem.law import ConcreteLaw
from girderlab.fem.materials.mcft import CrackedConcrete
from girderlab.fem.solver.structure import Structure
from girderlab.meshes.generate import mesh_girder
from girderlab.meshes.mesh import Mesh
from girderlab.validation.benchmark.profile import lower_triangle


def structure_of(data, change=lambda mesh: mesh):
    girder = girder_from_dict(data)
    structure = Structure(lay_out(girder, change(mesh_girder(girder))), CrackedConcrete)
    structure.steel.set_present(np.ones(len(structure.steel.segments), bool), np.zeros(structure.size))
    structure.steel.stress_to(np.zeros(len(structure.body.lines)), np.full(len(structure.body.part), 40.0))
    structure.renew_elastic()
    return structure


def inner(mesh):
    return ((mesh.nodes > 1) & (mesh.nodes < [LENGTH - 1, DEPTH - 1])).all(axis=1)


def distorted(mesh):
    """Every inner node moved, and every seventh element cut into two triangles."""
    nodes = mesh.nodes + inner(mesh)[:, None] * np.random.default_rng(1).uniform(-15, 15, mesh.nodes.shape)
    split = np.arange(len(mesh.cells)) % 7 == 0
    halves = [mesh.cells[split][:, corners] for corners in ([0, 1, 2, 2], [0, 2, 3, 3])]
    return Mesh(nodes, np.concatenate([mesh.cells[~split], *halves]))


def displaced(structure, gradient):
    u, node = np.zeros(structure.size), structure.numbering.node
    u[node], u[node + 1] = np.array(gradient) @ structure.body.mesh.nodes.T
    return u


def test_an_element_that_opens_like_a_hinge_is_not_sheared():
    structure = structure_of(weightless())
    u, (x, y) = np.zeros(structure.size), structure.body.mesh.nodes.T
    turned = x > 1001  # about a point on the top, halfway through the column of elements from x = 1000
    u[structure.numbering.node], u[structure.numbering.node + 1] = 1e-3 * turned * np.array([DEPTH - y, x - 1025])
    strain = structure.quads.strains(u)
    assert strain[:, 0].max() > 5e-3
    assert np.abs(strain[:, 1:]).max() < 1e-12


def test_patch_of_distorted_elements_carries_a_uniform_stress():
    structure = structure_of(weightless(), distorted)
    force = structure.forces(displaced(structure, [[2e-5, 3e-5], [-1e-5, -4e-5]]))
    plane = MODULUS / (1 - 0.2**2)
    exact = [plane * (2e-5 - 0.2 * 4e-5), plane * (-4e-5 + 0.2 * 2e-5), MODULUS / 2.4 * 2e-5]
    assert np.abs(structure.stress - exact).max() < 1e-6
    node = structure.numbering.node[inner(structure.body.mesh)]
    assert np.abs(force[[*node, *(node + 1)]]).max() < 0.01


def test_the_matrix_is_the_derivative_of_the_elastic_forces():
    data = weightless(bars=[*bar(), {"area": 300, "fy": 500, "path": [[0, 20], [LENGTH, 380]]}])
    structure = structure_of(data, distorted)
    u = np.random.default_rng(2).normal(0, 1e-5, structure.size) * (
        np.arange(structure.size) < structure.numbering.used
    )
    force, matrix = structure.forces(u), structure.matrix
    structure.assemble(structure.members.all)
    lower = lower_triangle(matrix)
    assert lower @ u + lower.T @ u - lower.diagonal() * u == approx(force, abs=1e-9 * np.abs(force).max())


def test_a_bar_on_a_grid_line_or_just_beside_it_is_equally_stiff():
    energies = []
    for y in (100 - 1e-9, 100, 100 + 1e-9):
        structure = structure_of(weightless(bars=bar(y=y, modulus=200_000)))
        u = displaced(structure, [[5e-5, 0], [0, 0]])
        energies.append(u @ structure.forces(u))
        assert structure.body.segment_lengths.sum() == approx(LENGTH)
    assert energies == approx([5e-5**2 * LENGTH * (MODULUS / 0.96 * WIDTH * DEPTH + 200_000 * 400)] * 3)


def test_deflection_converges_to_that_of_a_beam_with_shear_deformation():
    """Timoshenko and Goodier's plane-stress solution for a uniform load, read on the axis."""
    gauges = [{"name": name, "kind": "deflection", "x": x, "y": DEPTH / 2} for name, x in (("end", 100), ("mid", 1500))]
    spread = {"loads": [{"x": 1500, "length": SPAN}], "stages": [{"kind": "load", "load": 10}], "gauges": gauges}
    bending = 5 * 10e3 * SPAN**3 / (384 * MODULUS * WIDTH * DEPTH**3 / 12)
    exact = bending * (1 + 12 / 5 * (DEPTH / SPAN) ** 2 * (4 / 5 + 0.2 / 2))
    errors = []
    for size in (100, 50, 25):
        read = run(weightless(**spread, analysis={"element_size": size})).steps[-1].gauges
        errors.append(abs((read["mid"] - read["end"]) / exact - 1))
    assert errors[0] > 2 * errors[1] > 2 * errors[2]
    assert errors[2] < 0.005 < exact / bending - 1


class Elastic(ConcreteLaw):
    def stress(self, strain):
        return np.einsum("pij,pj->pi", self.elastic_moduli(), strain - self.free_strain)

    def moduli_change(self):
        return np.zeros((len(self.free_strain), 3, 3)), np.zeros(len(self.present), bool)

    def accept(self, strain):
        pass

    def history(self):
        return []

    def damage(self):
        return np.zeros((2, len(self.present)))


def test_another_law_needs_no_change_to_the_solver():
    def deflection(load, **law):
        return solve(girder_from_dict(weightless(stages=[{"kind": "load", "load": load}])), **law).steps[-1].deflection

    assert deflection(1000, law=Elastic) == approx(200 * deflection(5), rel=1e-4)
