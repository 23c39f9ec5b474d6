"""A girder cut at many sections, each in layers of concrete and levels of steel. Arrays have a row for each section."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.aashto import strand as aashto_strand
from girderlab.model import layout
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import SteelLine, bar_lines, stirrup_cover, strand_lines, unbonded_ends
from girderlab.sectional.section import bond
from girderlab.sectional.section.prestress import StrandStress

LAYERS = 40  # each is integrated by Simpson's rule, so that elastic properties are exact
BAR_DEVELOPMENT = 40  # diameters, in a prediction, for a bar that stops short of the girder's end


@dataclass(frozen=True, eq=False)
class Steel:
    """Strands and longitudinal bars: one column for each of `lines`."""

    lines: tuple[SteelLine, ...]
    y: Floats
    slope: Floats
    area: Floats  # zero where the line is absent or in its sleeve
    transferred: Floats  # the share of the prestress that bond has built up
    prestress: Floats  # the effective stress, so far as it is transferred
    available: Floats  # the highest stress that bond and the steel's strength allow

    def each(self, name: str) -> Floats:
        """An attribute of every line."""
        return np.array([getattr(line, name) for line in self.lines], float)

    @property
    def is_strand(self) -> Bools:
        return np.array([line.role == "strand" for line in self.lines], bool)

    @property
    def strength(self) -> Floats:
        """fpu of strands and fy of bars."""
        return np.where(self.is_strand, self.each("fu"), self.each("fy"))


@dataclass(frozen=True, eq=False)
class Layers:
    """The concrete, in fibres from the soffit up, and the steel in it."""

    x: Floats
    y: Floats
    thickness: Floats
    width: Floats  # as if there were no openings or daps
    solid: Bools
    precast: Bools
    fc: Floats
    modulus: Floats
    aggregate: Floats
    light: Floats  # the unit weight of lightweight concrete, and zero for any other
    steel: Steel

    @property
    def area(self) -> Floats:
        return self.width * self.thickness


@dataclass(frozen=True, eq=False)
class Elastic:
    """An uncracked section of concrete alone, as EA, the height of its centroid, and EI."""

    EA: Floats
    centroid: Floats
    EI: Floats

    @classmethod
    def of(cls, stiffness: Floats, y: Floats) -> "Elastic":
        """From each fibre's E·A and height."""
        EA = np.maximum(stiffness.sum(axis=1), 1e-9)
        centroid = (stiffness * y).sum(axis=1) / EA
        return cls(EA, centroid, np.maximum((stiffness * (y - centroid[:, None]) ** 2).sum(axis=1), 1e-9))

    def strain(self, y: Floats, moment: Floats, tension: Floats | float = 0.0) -> Floats:
        """The strain at the heights in each row of `y`, under a sagging moment and a force at the centroid."""
        return (tension / self.EA)[:, None] + (moment / self.EI)[:, None] * (self.centroid[:, None] - y)

    def prestrain(self, y: Floats, forces: Floats, heights: Floats) -> Floats:
        """The strain that strands cause, whose `forces` act at `heights`."""
        return self.strain(y, (forces * (heights - self.centroid[:, None])).sum(axis=1), -forces.sum(axis=1))


def precast_section(layers: Layers) -> Elastic:
    """The section that takes the prestress."""
    return Elastic.of(layers.area * layers.modulus * layers.precast, layers.y)


def decompression_strain(layers: Layers, self_weight: Floats) -> Floats:
    """The strain in each strand when the concrete beside it has none, given the moment of the girder's own weight."""
    steel, precast = layers.steel, precast_section(layers)
    beside = precast.prestrain(steel.y, steel.area * steel.prestress, steel.y) + precast.strain(steel.y, self_weight)
    return (steel.prestress / steel.each("modulus") - beside * steel.transferred) * steel.is_strand


@dataclass(frozen=True)
class Cutter:
    """Cuts one girder. For a check, steel develops as its `code` says, and in a `design` within that code's caps."""

    girder: Girder
    stresses: list[StrandStress]
    extent: tuple[float, float]
    design: bool = False
    code: str | None = None
    at_release: bool = False

    def layers(self, x: Floats) -> Layers:
        """The sections at `x`."""
        girder, (heights, thickness) = self.girder, _fibres(self.girder)
        at, y = np.broadcast_arrays(x[:, None], heights)
        concretes, kind = layout.concretes(girder), layout.concrete_at(girder, at, y)
        return Layers(
            x=x,
            y=y,
            thickness=np.broadcast_to(thickness, y.shape),
            width=layout.width_at(girder, at, y),
            solid=layout.is_concrete(girder, at, y),
            precast=layout.part_at(girder, at, y) == 0,
            fc=np.array([concrete.fc for concrete in concretes])[kind],
            modulus=np.array([concrete.elastic_modulus() for concrete in concretes])[kind],
            aggregate=np.array([concrete.aggregate for concrete in concretes])[kind],
            light=np.array([bond.light_weight(concrete) for concrete in concretes])[kind],
            steel=self._steel(x),
        )

    def _steel(self, x: Floats) -> Steel:
        most_fy = bond.BAR_FY[self.code] if self.code and self.design else math.inf
        runs = [(line, np.array(sorted(line.path))) for line in strand_lines(self.girder)]
        runs += [(bond.capped(line, most_fy), run) for line in bar_lines(self.girder) for run in _runs(line)]
        columns = [
            (*_course(line, run, x), *(self._strand(line, x) if line.role == "strand" else self._bar(line, run, x)))
            for line, run in runs
        ]
        return Steel(tuple(line for line, _ in runs), *np.array(columns).reshape(-1, 6, len(x)).transpose(1, 2, 0))

    def _bar(self, line: SteelLine, run: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
        """No prestress, and the stress that is available along one straight run of a bar."""
        (left, right), start, end = self.extent, min(line.path)[0], max(line.path)[0]
        if line.anchored:
            return 0 * x, 0 * x, line.fy + 0 * x
        if self.code is None:
            near = self.girder.depth / 4  # a bar that comes this near to an end is taken as hooked there
            bonded = np.minimum(
                x - (start if start > left + near else -np.inf), (end if end < right - near else np.inf) - x
            )
            return 0 * x, 0 * x, line.fy * np.clip(bonded / (BAR_DEVELOPMENT * line.diameter), 0.0, 1.0)
        lengths = np.cumsum([0.0, *(math.dist(*pair) for pair in pairwise(line.path))])
        along = np.interp(x, run[:, 0], [lengths[line.path.index(tuple(point))] for point in run.tolist()])
        ways = np.array([along, lengths[-1] - along])
        if len(line.path) == 2:
            ways = np.minimum(ways, np.minimum(x - left, right - x) - stirrup_cover(self.girder))
        concrete = layout.concretes(self.girder)[int(layout.concrete_at(self.girder, *run.mean(axis=0)))]
        terms = concrete.fc, bond.light_weight(concrete), self.design
        shares = [
            [bond.developed(self.code, line, path, each, *terms) for each in way.tolist()]
            for path, way in zip((line.path, line.path[::-1]), ways, strict=True)
        ]
        return 0 * x, 0 * x, line.fy * np.min(shares, axis=0)

    def transfer_length(self, line: SteelLine) -> float:
        """Eurocode 2 takes a long one for strength, lpt2, and a short one at release, lpt1."""
        if self.code != "ec2" or line.transfer_length:
            return line.nominal_transfer_length
        lpt2, _ = bond.european_lengths(line, self.stresses[line.group], self.girder.girder.concrete, 0.0, self.design)
        return max(lpt2 * (0.8 / 1.2 if self.at_release else 1.0), 1.0)

    def _strand(self, line: SteelLine, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The transferred share, the prestress and the available stress along a strand."""
        (left, right), stresses = self.extent, self.stresses[line.group]
        ways = x - max(line.path[0][0], left), min(line.path[-1][0], right) - x
        fpe, lt, fps, available = stresses.effective, self.transfer_length(line), line.fu, []
        for bonded, sleeve in zip(ways, unbonded_ends(self.girder, line), strict=True):
            depth = self.girder.depth if self.code == "aashto" else 0.0  # ACI 318 has no κ for depth
            kappa = aashto_strand.kappa(h=depth, debonded=sleeve > 0) if self.design else 1.0
            ld = aashto_strand.development_length(db=line.diameter, fps=fps, fpe=fpe, kappa=kappa)
            if self.code == "ec2":
                _, ld = bond.european_lengths(line, stresses, self.girder.girder.concrete, fps, self.design)
            drawn = [aashto_strand.available_stress(lpx=at, lt=lt, ld=ld, fpe=fpe, fps=fps) for at in bonded.tolist()]
            # The code's diagram gives a slack strand nothing within its transfer length, though it bonds there too.
            available.append(np.maximum(drawn, fps * np.clip(bonded / ld, 0.0, 1.0)))
        transferred = np.clip(np.minimum(*ways) / lt, 0.0, 1.0)
        return transferred, fpe * transferred, np.minimum(*available)


def _fibres(girder: Girder) -> tuple[Floats, Floats]:
    """The height and thickness of each fibre. No layer straddles a change of width or concrete."""
    levels = [y for y, _ in girder.outline.points] + [girder.depth - (girder.deck.thickness if girder.deck else 0.0)]
    levels += [y for zone in girder.zones for y in zone.y or ()] + [y for hole in girder.openings for y in hole.y or ()]
    steps = np.unique(np.clip([*levels, girder.depth, *(dap.height for dap in girder.daps)], 0, girder.depth).round(5))
    cuts = [np.linspace(a, b, int((b - a) / girder.depth * LAYERS) + 2)[:-1] for a, b in pairwise(steps)]
    edges = np.concatenate([*cuts, steps[-1:]])
    size = np.diff(edges)[:, None]
    return (edges[:-1, None] + size * [1e-5, 0.5, 1 - 1e-5]).ravel(), (size * [1 / 6, 2 / 3, 1 / 6]).ravel()


def _runs(bar: SteelLine) -> list[Floats]:
    """The straight pieces of a bar that lie within 45° of the girder's axis, each from left to right."""
    return [np.array(sorted((a, b))) for a, b in pairwise(bar.path) if abs(b[0] - a[0]) > abs(b[1] - a[1])]


def _course(line: SteelLine, run: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
    """The height, the slope and the area along the girder of one run of steel."""
    xs, ys = run.T
    slope = (np.diff(ys) / np.maximum(np.diff(xs), 1e-9))[np.clip(np.searchsorted(xs, x) - 1, 0, len(xs) - 2)]
    return np.interp(x, xs, ys), slope, line.area / np.hypot(1, slope) * ((x > xs[0]) & (x <= xs[-1]))
