"""How far each element has opened, and how far apart the model takes its cracks to be."""

from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.fem.elements.body import lay_out
from girderlab.fem.materials.smearing import steel_families
from girderlab.fem.precision import UNITS, in_whole_units
from girderlab.fem.results import Fields, Result


class Opening(NamedTuple):
    """The elements that have an open crack at one step."""

    elements: Ints
    strain: Floats  # across the crack, less the elastic part
    angle: Floats  # from the x axis to the crack
    spacing: Floats


class Openings:
    """Reads the fields of one result."""

    def __init__(self, result: Result) -> None:
        body = lay_out(result.girder, result.mesh)
        self._families, self._constants = steel_families(body), result.girder.constants
        self._modulus = body.of_concrete(lambda concrete, young: concrete.elastic_modulus(young))
        self._sides = result.mesh.sides

    def at(self, fields: Fields) -> Opening:
        cracked = np.flatnonzero(fields.present & (fields.crack_width > 0))
        # Rounded as they may be when saved, so that a result has the same cracks once it is loaded again.
        angle, width, strain, stress = (
            in_whole_units(name, getattr(fields, name)[cracked]).astype(float) * UNITS[name]
            for name in ("crack_angle", "crack_width", "strain", "stress")
        )
        sin, cos = np.sin(angle), np.cos(angle)
        (ex, ey, gxy), (sx, sy, txy) = strain.T, stress.T
        across = sx * sin**2 + sy * cos**2 - 2 * txy * sin * cos
        elastic = (across - self._constants.poisson * (sx + sy - across)) / self._modulus[cracked]
        strain = ex * sin**2 + ey * cos**2 - gxy * sin * cos - elastic
        # The law's width is the strain over the element's band at least, and over the spacing at most.
        band, spacing = (self._sides[cracked] * np.abs([sin, cos]).T).sum(axis=1), self._spacing(cracked, angle)
        return Opening(cracked, np.clip(strain, width / np.maximum(band, spacing), width / band), angle, spacing)

    def _spacing(self, elements: Ints, angle: Floats) -> Floats:
        """The law's `crack_spacing` of its `grips`, for many elements at once."""
        bond = np.full(len(elements), 1e-12)
        for family in (one[elements] for one in self._families):
            turned = family["cos2"] * np.cos(2 * angle) + family["sin2"] * np.sin(2 * angle)
            bond += family["grip"] * np.sqrt(np.abs(1 - turned) / 2)
        k = self._constants
        return np.asarray(np.minimum(k.least_spacing + k.spacing_factor / bond, k.widest_spacing))
