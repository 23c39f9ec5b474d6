"""Every array that leaves the program holds the known value, in the file's units."""

from dataclasses import replace

import numpy as np
from helpers.known_results import known_result
from pytest import approx

from girderlab.base.units import INCH, KSI
from girderlab.fem.files.export import concrete_arrays, steel_arrays


def in_us_units():
    result = known_result()
    return replace(result, girder=result.girder.model_copy(update={"units": "us"})), result.steps[3].fields


def test_the_concretes_arrays():
    result, fields = in_us_units()
    count, element = len(fields.stress), np.hypot(*(result.mesh.centres - [425, 175]).T).argmin()
    fields = replace(fields, stress=np.tile([-7.0, 1.0, 3.0], (count, 1)), strain=np.tile([1.0, 2.0, 3.0], (count, 1)))
    found = {name: values[element] for name, values in concrete_arrays(result, fields).items()}
    assert np.abs(found.pop("compression_direction") @ [3, -1, 0]) == approx(np.sqrt(10))
    assert found.pop("crack_direction") == approx([np.sqrt(3) / 2, 0.5, 0])
    stresses = {"x": -7, "y": 1, "xy": 3, "1": 2, "2": -8}  # Mohr's circle has its centre at -3, and a radius of 5
    assert found == approx(
        {f"stress_{name}": value / KSI for name, value in stresses.items()}
        | {"strain_x": 1, "strain_y": 2, "strain_xy": 3}
        | {"thickness": 100 / INCH, "crack_width": 0.5 / INCH, "crushing": 6 / 7}
    )


def test_the_steels_arrays():
    result, fields = in_us_units()
    arrays = steel_arrays(result, fields)
    stirrup = np.flatnonzero(arrays["role"] == 1)[0]
    assert [arrays[name][stirrup] for name in ("area", "steel_stress")] == approx([100 / INCH**2, 80 / KSI])
    assert [arrays[name][0] for name in ("role", "steel_strain", "slip")] == approx([0, 1e-3, 1 / INCH])
