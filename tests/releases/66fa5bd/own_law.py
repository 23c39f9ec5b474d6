"""A user's concrete law, as the manual described it."""

import numpy as np

from girderlab import girder_from_dict
from girderlab.fem.analysis import solve
from girderlab.fem.law import ConcreteLaw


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


girder = girder_from_dict(
    {
        "units": "si",
        "girder": {"length": 3000, "widths": [[0, 200], [400, 200]], "concrete": {"fc": 40, "modulus": 30_000}},
        "supports": [{"x": 100, "length": 100}, {"x": 2900, "length": 100}],
        "loads": [{"x": 1500, "length": 100}],
        "stages": [{"kind": "load", "load": 10}],
    }
)
# Beam theory: PL³/48EI + 1.2 PL/4GA = 0.143 + 0.008 mm, and a little more under the plates.
deflection = solve(girder, law=Elastic).steps[-1].deflection
