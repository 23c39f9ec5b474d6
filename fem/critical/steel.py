"""The steel that holds each crack together: the stirrups and inclined steel across it, and the chords."""

from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.critical.paths import Paths
from girderlab.fem.elements.body import Body
from girderlab.fem.kernels.records import Records
from girderlab.fem.materials.steel_laws import bar_bond
from girderlab.model.constants import Constants
from girderlab.model.reinforcement import SteelLine

COMPRESSED = 0.2  # share of the depth, from the compressed face, in which steel is no part of the chord
END, RAMP = (
    0.05,
    0.2,
)  # shares of the depth: steel that is crossed this near a face holds nothing, and all beyond the ramp
COLUMNS = 16  # chords are read this often in a length of one depth


class Chord(NamedTuple):
    """The steel that a moment of one sign stretches, as one bar."""

    depth: Floats  # from the compressed face
    lever: Floats
    stiffness: Floats  # EA
    ribbed: Floats  # the share that is ribbed bar
    prestress: Floats  # the moment of its prestress about the middle of the compressed zone


def stress_at_opening(line: SteelLine, fc: float, constants: Constants) -> float:
    """The stress in a bar that bridges the crack as it gives way, pulled from both sides against its bond.

    An unbonded bar takes hold too late to be counted on, beyond its prestress.
    """
    if line.surface == "unbonded":
        return line.initial_stress or 0.0
    (factor, full_slip, exponent), opening = bar_bond(line, constants), constants.crack_width
    slip, length = opening / 2, float(np.hypot(*np.diff(line.path, axis=0).T).sum())
    bond = factor * np.sqrt(fc) * min(slip / full_slip, 1.0) ** exponent / (1 + exponent)
    gripped, anchored = np.sqrt(8 * bond * slip * line.modulus / line.diameter), line.modulus * opening / length
    return float(min((line.initial_stress or 0.0) + np.hypot(gripped, anchored), line.fy))


def _prestress(body: Body, segments: Records) -> Floats:
    """The force in each piece of strand, but no more than it has once the concrete beside it is free of stress."""
    locked = segments["modulus"] * (segments["prestrain"] - segments["plastic"])
    area = body.of_segments(lambda line: line.area * (line.role == "strand")) * segments["present"]
    return np.asarray(area * np.maximum(np.minimum(segments["stress"], locked), 0.0))


def bridging(body: Body, segments: Records) -> tuple[Floats, Floats]:
    """The force with which each segment holds a crack: of stirrups and bars, and of strands."""
    fc, constants = body.girder.girder.concrete.fc, body.girder.constants
    mild = body.of_segments(lambda line: line.role != "strand" and line.area * stress_at_opening(line, fc, constants))
    return mild * segments["present"], _prestress(body, segments)


def _straight_runs(body: Body, forces: Floats) -> tuple[Floats, Floats, Floats]:
    """The start, the extent and the force of each run of segments that have one direction and one force."""
    segments = body.segments
    along = segments.end - segments.start
    new = np.ones(len(forces), bool)
    turns = np.abs(np.diff(along / body.segment_lengths[:, None], axis=0)).sum(axis=1) > 1e-9
    new[1:] = turns | (np.diff(segments.line) != 0) | (np.diff(forces) != 0)
    return segments.start[new], segments.end[np.roll(new, -1)] - segments.start[new], forces[new]


def lift(body: Body, forces: Floats, paths: Paths) -> Floats:
    """The upward part of these forces in the segments, where each crack crosses them."""
    start, along, forces = _straight_runs(body, forces)
    sines, total = along[:, 1] / np.hypot(*along.T), np.zeros(len(paths.foot))
    used = np.flatnonzero((forces > 0) & (np.abs(sines) > 1e-6))
    used = used[np.argsort(start[used, 0])]
    margin, lefts = np.abs(along[used, 0]).max(initial=0.0), np.minimum(paths.foot, paths.head)
    for group in np.array_split(np.argsort(lefts), len(lefts) // 128 + 1) if used.size else ():
        reach = lefts[group].min(initial=0.0) - margin, (lefts + paths.run)[group].max(initial=0.0) + margin
        near = used[slice(*np.searchsorted(start[used, 0], reach))]
        foot, slope = paths.foot[group, None], paths.depth / (paths.head - paths.foot)[group, None]
        above, rise = start[near, 1] - slope * (start[near, 0] - foot), along[near, 1] - slope * along[near, 0]
        crossed = (above <= 0) != (above + rise <= 0)
        height = (start[near, 1] - along[near, 1] * above / np.where(crossed, rise, 1.0)) / paths.depth
        held = np.clip((np.minimum(height, 1 - height) - END) / RAMP, 0, 1)
        held = np.where(np.abs(sines[near]) > 0.5, held, 1.0)
        total[group] = (crossed * held * np.sign(rise)) @ (forces * sines)[near]
    return total


def chord(body: Body, segments: Records, paths: Paths, sagging: bool) -> tuple[Chord, Chord]:
    """At each crack's foot and head. Steel counts by its distance from the compressed zone, as in a cracked section."""
    edges = np.linspace(0, body.girder.length, round(COLUMNS * body.girder.length / paths.depth) + 2)
    area = body.of_segments(lambda line: line.area * (line.role != "stirrup")) * segments["present"]
    y = body.segment_middles[:, 1]
    below = paths.depth - y if sagging else y
    arm = np.maximum(below - COMPRESSED * paths.depth, 0.0)
    pull, lever = area * segments["modulus"] * arm, below - COMPRESSED * paths.depth / 2
    ends = np.sort(np.column_stack([body.segments.start[:, 0], body.segments.end[:, 0]]), axis=1)
    ribbed = pull * body.of_segments(lambda line: line.surface == "deformed")
    sums = [_along(values, ends, edges) for values in (pull, pull * arm, ribbed, _prestress(body, segments) * lever)]

    def at(x: Floats) -> Chord:
        first, second, rough, moment = (np.interp(x, (edges[1:] + edges[:-1]) / 2, one) for one in sums)
        first = np.maximum(first, 1.0)
        centre = np.clip(second / first, COMPRESSED * paths.depth, paths.depth)
        return Chord(
            depth=centre + COMPRESSED * paths.depth,
            lever=centre + COMPRESSED * paths.depth / 2,
            stiffness=first / centre,
            ribbed=np.clip(rough / first, 0, 1),
            prestress=np.maximum(moment, 0.0),
        )

    return at(paths.foot), at(paths.head)


def _along(values: Floats, ends: Floats, edges: Floats) -> Floats:
    """Between each pair of edges, the mean of the sum of the values of the segments that are there."""
    order = np.argsort(ends.ravel())
    x, steps = ends.ravel()[order], np.column_stack([values, -values]).ravel()[order]
    integral = np.concatenate([[0.0], np.cumsum(np.cumsum(steps)[:-1] * np.diff(x))])
    return np.diff(np.interp(edges, x, integral)) / np.diff(edges) if len(x) else np.zeros(len(edges) - 1)
