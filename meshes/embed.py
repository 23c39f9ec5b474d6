"""Finding the elements that hold points or lie in boxes, and cutting lines at element edges."""

from dataclasses import dataclass
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from girderlab.base.arrays import Floats, Ints
from girderlab.base.limits import TOLERANCE
from girderlab.meshes.mesh import Mesh

SHORTEST_PIECE = TOLERANCE / 2
ON_LINE = 1e-6  # mm; a node this near a line is on it
_SIGNS = np.array([[-1.0, 1.0, 1.0, -1.0], [-1.0, -1.0, 1.0, 1.0]])


@dataclass(frozen=True)
class _Search:
    """The elements that touch each square bucket, and the edges sorted by their left ends."""

    origin: Floats
    bucket: float
    shape: Ints
    starts: Ints
    members: Ints
    normals: Floats  # (m, 4, 2), outward
    offsets: Floats  # (m, 4); infinite on a triangle's collapsed edge
    middle: float
    edges: Floats  # (e, 2) complex: x + iy at both ends
    lefts: Floats
    widest: float


_searches: WeakKeyDictionary[Mesh, _Search] = WeakKeyDictionary()


def locate(mesh: Mesh, points: ArrayLike) -> tuple[Ints, Floats]:
    """The element that holds each of (k, 2) points, and the (k, 4) weights of its nodes there.

    A point more than 0.1 mm outside has host -1 and no weights. One on a shared edge goes to the element below it,
    or to the one nearer the middle of the girder, so that mirrored points have mirrored hosts.
    """
    at = np.asarray(points, float).reshape(-1, 2)
    search = _search(mesh)
    square = np.clip((at - search.origin) // search.bucket, 0, search.shape - 1).astype(int)
    bucket = square[:, 0] * search.shape[1] + square[:, 1]
    point, place = _expand(search.starts[bucket + 1] - search.starts[bucket])
    cell = search.members[search.starts[bucket][point] + place]
    nudged = at + ON_LINE * np.column_stack([np.sign(search.middle - at[:, 0]), -np.ones(len(at))])
    outside = (np.einsum("kij,kj->ki", search.normals[cell], nudged[point]) - search.offsets[cell]).max(axis=1)
    best = np.lexsort((outside, point))[place == 0]
    best = best[outside[best] <= TOLERANCE]
    hosts, weights = np.full(len(at), -1), np.zeros((len(at), 4))
    hosts[point[best]] = cell[best]
    triangle = mesh.cells[cell[best], 2] == mesh.cells[cell[best], 3]
    for chosen, shape_weights in ((best[triangle], _triangle_weights), (best[~triangle], _quadrilateral_weights)):
        if len(chosen):
            weights[point[chosen]] = shape_weights(mesh.corners[cell[chosen]] - at[point[chosen], None])
    return hosts, weights


def in_boxes(mesh: Mesh, middles: Floats, halves: Floats) -> tuple[Ints, Ints]:
    """Pairs of an upright box and an element: all those with the element's centre in the box, and some more."""
    (x, y), width = mesh.centres.T, mesh.typical_size
    bottom, top = y.min() - 1, y.max() + 1
    keys = np.floor(x / width) * 2 * (top - bottom) + y  # upright strips, each from the bottom up
    order = np.argsort(keys)
    first, last = (np.floor((middles[:, 0] + side * halves[:, 0]) / width).astype(int) for side in (-1, 1))
    box, place = _expand(last - first + 1)
    strips = (first[box] + place) * 2 * (top - bottom)
    starts, stops = (
        np.searchsorted(keys[order], strips + np.clip(middles[:, 1] + side * halves[:, 1], bottom, top)[box])
        for side in (-1, 1)
    )
    run, place = _expand(stops - starts)
    return box[run], order[starts[run] + place]


def cut(mesh: Mesh, path: ArrayLike) -> Floats:
    """A path's vertices and its crossings of element edges, in order: each consecutive pair lies in one element.

    A crossing within 0.05 mm of the previous point or of a vertex is left out, so that no piece is vanishingly short.
    """
    search = _search(mesh)
    vertices = np.asarray(path, float).reshape(-1, 2) @ np.array([1, 1j])
    pieces = [vertices[:1]]
    for start, end in pairwise(vertices):
        if abs(end - start) > ON_LINE:
            pieces += [_crossings(search, start, end), np.array([end])]
    points = np.concatenate(pieces)
    return np.column_stack([points.real, points.imag])


def length_outside(mesh: Mesh, path: ArrayLike) -> float:
    """How much of a path lies in no element."""
    points = cut(mesh, path)
    hosts, _ = locate(mesh, (points[:-1] + points[1:]) / 2)
    return float(np.hypot(*np.diff(points, axis=0).T)[hosts < 0].sum())


def _crossings(search: _Search, start: complex, end: complex) -> Floats:
    length = abs(end - start)
    direction = (end - start) / length
    reach = min(start.real, end.real) - search.widest - ON_LINE, max(start.real, end.real) + ON_LINE
    local = (search.edges[slice(*np.searchsorted(search.lefts, reach))] - start) * direction.conjugate()
    aside = np.where(np.abs(local.imag) < ON_LINE, 0.0, local.imag)
    crossed = np.sign(aside[:, 0]) != np.sign(aside[:, 1])
    (first, second), (near, far) = local.real[crossed].T, aside[crossed].T
    along = np.sort(first + (second - first) * near / (near - far))
    along = along[(along > SHORTEST_PIECE) & (along < length - SHORTEST_PIECE)]
    return start + direction * along[np.diff(along, prepend=-np.inf) > SHORTEST_PIECE]


def _quadrilateral_weights(corners: Floats) -> Floats:
    """The bilinear weights at the origin, by Newton's method; a parallelogram needs one step."""
    z = corners @ np.array([1, 1j]) / 4
    centre, by_xi, by_eta, twist = z.sum(axis=1), z @ _SIGNS[0], z @ _SIGNS[1], z @ _SIGNS.prod(axis=0)
    xi, eta = np.zeros((2, len(z)))
    for _ in range(20):
        miss = centre + by_xi * xi + by_eta * eta + twist * xi * eta
        if np.abs(miss).max() < 1e-11:
            break
        along, up = (by_xi + twist * eta).conj(), (by_eta + twist * xi).conj()
        jacobian = np.maximum((along * up.conj()).imag, 1e-12)
        xi, eta = np.clip(xi + (up * miss).imag / jacobian, -1, 1), np.clip(eta - (along * miss).imag / jacobian, -1, 1)
    return (1 + xi[:, None] * _SIGNS[0]) * (1 + eta[:, None] * _SIGNS[1]) / 4


def _triangle_weights(corners: Floats) -> Floats:
    """The area coordinates of the origin, the third being shared by the two slots of the repeated node."""
    z = corners[:, :3] @ np.array([1, 1j])
    areas = np.maximum((z[:, [1, 2, 0]].conj() * z[:, [2, 0, 1]]).imag, 0)
    return (areas / areas.sum(axis=1, keepdims=True))[:, [0, 1, 2, 2]] * [1, 1, 0.5, 0.5]


def _expand(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes laid end to end, each item's group and its place in that group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def _search(mesh: Mesh) -> _Search:
    if mesh not in _searches:
        _searches[mesh] = _build_search(mesh)
    return _searches[mesh]


def _build_search(mesh: Mesh) -> _Search:
    low, high = mesh.corners.min(axis=1) - TOLERANCE, mesh.corners.max(axis=1) + TOLERANCE
    origin, extent = low.min(axis=0), high.max(axis=0) - low.min(axis=0)
    bucket = float(np.sqrt(extent.prod() / len(low)))
    first, last = ((low - origin) // bucket).astype(int), ((high - origin) // bucket).astype(int)
    shape, spans = last.max(axis=0) + 1, last - first + 1
    cell, place = _expand(spans.prod(axis=1))
    buckets = (first[cell, 0] + place // spans[cell, 1]) * shape[1] + first[cell, 1] + place % spans[cell, 1]
    order = np.argsort(buckets, kind="stable")

    sides = np.roll(mesh.corners, -1, axis=1) - mesh.corners
    lengths = np.hypot(sides[..., 0], sides[..., 1])
    normals = sides[..., ::-1] * [1, -1] / np.where(lengths > 0, lengths, 1)[..., None]

    edges = (mesh.nodes @ np.array([1, 1j]))[mesh.edges[0]]
    edges = edges[np.argsort(edges.real.min(axis=1))]
    return _Search(
        origin=origin,
        bucket=bucket,
        shape=shape,
        starts=np.searchsorted(buckets[order], np.arange(shape.prod() + 1)),
        members=cell[order],
        normals=normals,
        offsets=np.where(lengths > 0, (normals * mesh.corners).sum(axis=2), np.inf),
        middle=float(origin[0] + extent[0] / 2),
        edges=edges,
        lefts=edges.real.min(axis=1),
        widest=float(np.abs(sides[..., 0]).max()),
    )
