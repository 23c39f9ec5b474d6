"""What each element sees around it: the bonded steel nearby, and the elements that it averages strain over."""

import numpy as np

from girderlab.base.arrays import Bools, Floats, Ints
from girderlab.fem.elements.body import Body
from girderlab.fem.kernels.concrete_curves import FAMILY
from girderlab.fem.kernels.records import Records
from girderlab.fem.kernels.weakening import Neighbourhoods
from girderlab.meshes.embed import in_boxes
from girderlab.meshes.mesh import Mesh

GRIP = {"deformed": 1.0, "unbonded": 0.0}  # all other steel is smooth


def neighbourhoods(mesh: Mesh, radius: float) -> Neighbourhoods:
    """The elements in upright strips as wide as the radius, each from the bottom up, and where to look among them."""
    x, y = mesh.centres.T
    pitch = np.ptp(y) + 3 * radius
    keys = np.floor(x / radius) * pitch + y
    order = np.argsort(keys)
    middles = keys[:, None] + pitch * np.arange(-1, 2)
    starts, stops = (np.searchsorted(keys[order], middles + side * radius).astype(np.uint32) for side in (-1, 1))
    return Neighbourhoods(radius, order.astype(np.uint32), mesh.centres[order], starts, stops)


def _shares(body: Body, volumes: Floats) -> tuple[Ints, Ints, Floats]:
    """Pairs of a segment and an element beside it, and the steel ratio that the segment gives that element."""
    centres, middles, lengths = body.mesh.centres, body.segment_middles, body.segment_lengths
    reach = body.girder.constants.stiffening_reach * body.of_segments(lambda line: line.diameter)
    along = (body.segments.end - body.segments.start) / lengths[:, None]
    size = np.sqrt(body.mesh.areas[body.segment_host])
    halves = np.abs(along) * np.maximum(lengths, size)[:, None] + np.abs(along[:, ::-1]) * (reach + size / 2)[:, None]
    segment, element = in_boxes(body.mesh, middles, halves)
    tx, ty = along.T[:, segment]
    dx, dy = centres[:, 0][element] - middles[:, 0][segment], centres[:, 1][element] - middles[:, 1][segment]
    size = np.sqrt(body.mesh.areas)[element]
    beside = np.clip(0.5 + (reach[segment] - np.abs(dx * ty - dy * tx)) / size, 0, 1)
    weight = beside * np.clip(1 - np.abs(dx * tx + dy * ty) / np.maximum(lengths[segment], size), 0, 1)
    keep = (weight > 1e-6) & (body.part[element] == body.part[body.segment_host][segment])
    own = np.arange(len(lengths))
    segment, element = np.concatenate([segment[keep], own]), np.concatenate([element[keep], body.segment_host])
    weight = np.concatenate([weight[keep], np.full(len(own), 1e-6)])
    steel = body.of_segments(lambda line: line.area) * lengths
    return segment, element, weight * (steel / np.bincount(segment, weight * volumes[element]))[segment]


def _stiffens(body: Body) -> Bools:
    """Of each segment. A stirrup that slips already hands its force to the concrete between cracks, by its own bond."""
    analysis = body.girder.analysis
    slips = analysis.bond == "slip" and "bar-slip" not in analysis.without
    wanted = "tension-stiffening" not in analysis.without
    return body.of_segments(lambda line: wanted and not (slips and line.role == "stirrup"))


def steel_families(body: Body) -> tuple[Records, Records]:
    """For each element, the bonded steel that runs along the girder, and the steel that runs across it."""
    count = len(body.mesh.cells)
    along, across = np.zeros(count, FAMILY), np.zeros(count, FAMILY)
    if not body.lines:
        return along, across
    segment, element, ratio = _shares(body, body.mesh.areas * body.thickness.mean(axis=1))
    angle = 2 * np.arctan2(*(body.segments.end - body.segments.start).T[::-1])
    smooth = body.girder.constants.smooth_grip
    grip = body.of_segments(lambda line: 0.0 if line.part else 4 * GRIP.get(line.surface, smooth) / line.diameter)
    stiffens = _stiffens(body)
    reserve = body.of_segments(lambda line: line.fy - (line.effective_stress or line.initial_stress or 0.0))
    values = {
        "cos2": np.cos(angle),
        "sin2": np.sin(angle),
        "grip": grip,
        "stiffening": stiffens * grip,
        "stiffness": stiffens * body.of_segments(lambda line: line.modulus),
        "reserve": stiffens * reserve,
    }
    level = values["cos2"] + 1e-6 * values["sin2"] > 0
    for family, member in ((along, level), (across, ~level)):
        chosen = (member & (grip > 0))[segment]
        for name, value in values.items():
            family[name] = np.bincount(element[chosen], ratio[chosen] * value[segment[chosen]], count)
        length = np.maximum(np.hypot(family["cos2"], family["sin2"]), 1e-30)
        family["cos2"] /= length
        family["sin2"] /= length
    return along, across
