"""The concrete that each crack passes through."""

from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.fem.critical.paths import Paths
from girderlab.fem.elements.body import Body
from girderlab.fem.materials.mcft import interlocking
from girderlab.meshes.embed import locate
from girderlab.model import layout
from girderlab.model.concrete import Concrete

LEVELS = (np.arange(36) + 0.5) / 36  # shares of the depth at which the section is read
COLUMNS = 12  # and how often in a length of one depth
WIDEST = 4.0  # web widths: a flange counts no further


class Web(NamedTuple):
    """For each crack."""

    width: Floats  # the least
    flanges: Floats  # the area beside that width
    solid: Floats  # the share of its length that is not in an opening or a dap
    fc: Floats
    roughness: Floats  # mm


def _sound_strength(concrete: Concrete) -> float:
    """fc, or the lower strength that would explain a tensile strength below the usual."""
    usual = Concrete.model_construct(fc=concrete.fc).tensile_strength()
    return concrete.fc * min(concrete.tensile_strength() / usual, 1.0) ** 2


def web_along(body: Body, present: Bools, paths: Paths) -> Web:
    girder = body.girder
    count = round(COLUMNS * girder.length / paths.depth) + 1
    x, y = np.meshgrid((np.arange(count) + 0.5) * girder.length / count, LEVELS * paths.depth, indexing="ij")
    hosts = locate(body.mesh, np.column_stack([x.ravel(), y.ravel()]))[0].reshape(x.shape)
    on_path = np.minimum(paths.x_at(LEVELS) * count / girder.length, count - 1).astype(int), np.arange(len(LEVELS))
    solid, widths = ((hosts >= 0) & present[hosts])[on_path], layout.width_at(girder, x, y)[on_path]
    width = np.where(solid, widths, widths.max(initial=0.0)).min(axis=1)
    beside = (np.minimum(widths, WIDEST * width[:, None]) - width[:, None]) * solid

    def mean(values: Floats) -> Floats:
        return np.asarray(np.average(values[hosts[on_path]], axis=1, weights=solid + 1e-9))

    fc, roughness = (
        body.of_concrete(lambda one, _: _sound_strength(one)),
        body.of_concrete(lambda one, _: min(16 + interlocking(one), 40.0)),
    )
    return Web(width, beside.mean(axis=1) * paths.depth, solid.mean(axis=1), mean(fc), mean(roughness))
