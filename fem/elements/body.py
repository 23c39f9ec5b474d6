"""A girder laid onto its mesh: the thickness, concrete and part of each element, and the steel cut into segments."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.base.errors import InputError
from girderlab.fem.elements.quads import thickness_samples
from girderlab.fem.results import Segments
from girderlab.meshes.embed import cut, locate
from girderlab.meshes.mesh import Mesh
from girderlab.model import layout
from girderlab.model.concrete import Concrete
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import SteelLine, steel_lines

SHORTEST_SEGMENT = 0.25  # of the longest on its line


@dataclass(frozen=True, eq=False)
class Body:
    """All that stays the same from stage to stage. Stations are the ends of the steel segments."""

    girder: Girder
    mesh: Mesh
    thickness: Floats  # (m, 4), at each point
    working: Floats  # (m,): that thickness over the real one, less than one in a very wide deck
    concrete: Ints  # (m,), into `layout.concretes`
    part: Ints  # (m,), into `layout.parts`
    lines: list[SteelLine]
    stations: Floats  # (k, 2), in order along each line
    station_line: Ints
    station_host: Ints
    station_weights: Floats  # (k, 4), of the host's nodes
    first_station: Ints  # (s,); a segment runs from this station to the next
    segment_host: Ints
    segments: Segments

    def of_concrete(self, value: Callable[[Concrete, bool], float], at_release: bool = False) -> Floats:
        """value(concrete, is it at release) for each element. Parts that are cast later are never young."""
        table = np.array([[value(kind, young) for young in (False, True)] for kind in layout.concretes(self.girder)])
        return table[self.concrete, ((self.part == 0) & at_release).astype(int)]

    def of_lines(self, value: Callable[[SteelLine], object]) -> np.ndarray:
        """value(line) for each line."""
        return np.array([value(line) for line in self.lines]) if self.lines else np.zeros(0, bool)

    def of_segments(self, value: Callable[[SteelLine], object]) -> np.ndarray:
        """value(line) for each segment."""
        return self.of_lines(value)[self.segments.line]

    @property
    def segment_lengths(self) -> Floats:
        return np.hypot(*(self.segments.end - self.segments.start).T)

    @property
    def segment_middles(self) -> Floats:
        return (self.segments.start + self.segments.end) / 2


def _stations(mesh: Mesh, line: SteelLine) -> Floats:
    """Where a line crosses element edges. A crossing that only clips a corner is left out; a bend never is."""
    points = cut(mesh, line.path)
    gaps = np.hypot(*np.diff(points, axis=0).T)
    keep = np.ones(len(points), bool)
    for piece in np.flatnonzero(gaps < SHORTEST_SEGMENT * gaps.max()):
        if keep[piece] and keep[piece + 1]:
            loose = [i for i in (piece, piece + 1) if np.abs(np.array(line.path) - points[i]).sum(axis=1).min() > 0.2]
            # Of two crossings, drop the one nearer the line's own middle, so that a mirrored girder does the same.
            keep[sorted(loose, key=lambda i: abs(2 * i + 1 - len(points)))[:1]] = False
    return points[keep]


def _working_share(girder: Girder, mesh: Mesh) -> Floats:
    """Shear lag: the effective width of the deck over its real one (Eurocode 2, 5.3.2.1)."""
    if not girder.deck:
        return np.ones(len(mesh.cells))
    span, top = float(np.ptp([support.x for support in girder.supports])), girder.outline.points[-1][1]
    effective = top + 2 * min(0.1 * (girder.deck.width - top) + 0.1 * span, 0.2 * span)
    slab = mesh.centres[:, 1] > girder.depth - girder.deck.thickness
    return np.where(slab, min(effective / girder.deck.width, 1.0), 1.0)


def lay_out(girder: Girder, mesh: Mesh) -> Body:
    """Find what each element is made of, and cut the steel into its hosts."""
    lines = steel_lines(girder)
    chains = [_stations(mesh, line) for line in lines]
    stations = np.concatenate([np.zeros((0, 2)), *chains])
    station_line = np.repeat(np.arange(len(lines)), [len(chain) for chain in chains]).astype(int)
    first = np.flatnonzero(station_line[1:] == station_line[:-1])
    hosts, weights = locate(mesh, stations)
    if (hosts < 0).any():
        raise InputError.at(lines[station_line[hosts.argmin()]].key, "lies partly outside the mesh", girder.file)
    segments = Segments(stations[first], stations[first + 1], station_line[first])
    segment_host = locate(mesh, (segments.start + segments.end) / 2)[0]
    samples = thickness_samples(mesh)
    thickness = layout.width_at(girder, samples[..., 0], np.clip(samples[..., 1], 0, girder.depth)).mean(axis=2)
    working = _working_share(girder, mesh)
    return Body(
        girder=girder,
        mesh=mesh,
        thickness=thickness * working[:, None],
        working=working,
        concrete=layout.concrete_at(girder, *mesh.centres.T),
        part=layout.part_at(girder, *mesh.centres.T),
        lines=lines,
        stations=stations,
        station_line=station_line,
        station_host=hosts,
        station_weights=np.where(np.abs(weights) < 1e-9, 0.0, weights),
        first_station=first,
        segment_host=np.where(segment_host < 0, hosts[first], segment_host),
        segments=segments,
    )
