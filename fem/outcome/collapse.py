"""What changed between the peak and the last step: the measures that a diagnosis reads."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.fem.elements.body import Body
from girderlab.fem.readings.cracking import major_strain
from girderlab.fem.results import CriticalCrack, Fields
from girderlab.model.loading import Plate


@dataclass(frozen=True, eq=False)
class Collapse:
    """The fields before the last rise of load, at its peak and after it, and the plates then in use.

    Where a critical crack ended the rise there is nothing after it: `end` is then the peak, and `peak` a step before.
    """

    body: Body
    unloaded: Fields
    peak: Fields
    end: Fields
    plates: list[tuple[Plate, float]]  # each with its height
    critical_crack: CriticalCrack | None

    @property
    def depth(self) -> float:
        return float(self.body.mesh.corners[self.peak.present, :, 1].max())

    @cached_property
    def hogging(self) -> bool:
        """Whether the load has stretched the top further than the bottom."""
        stretch, y = (self.peak.strain - self.unloaded.strain)[:, 0], self.body.mesh.centres[:, 1] / self.depth
        return bool(stretch[y > 0.85].max(initial=0.0) > stretch[y < 0.15].max(initial=0.0))

    @property
    def _along(self) -> Bools:
        return self.body.of_segments(lambda line: line.role != "stirrup")

    @property
    def face(self) -> str:
        """The one that bending compresses."""
        return "bottom" if self.hogging else "top"

    def _height(self, y: Floats) -> Floats:
        return 1 - y / self.depth if self.hogging else y / self.depth

    @property
    def heights(self) -> Floats:
        """Of each element from the face in tension, over the depth."""
        return self._height(self.body.mesh.centres[:, 1])

    @cached_property
    def growth(self) -> Floats:
        """(m, 3): the strains gained since the peak, times each element's area."""
        return (self.end.strain - self.peak.strain) * self.body.mesh.areas[:, None]

    @cached_property
    def opening(self) -> Floats:
        return np.maximum(major_strain(self.growth), 0)

    @cached_property
    def compression(self) -> Floats:
        """The principal compression at the peak, as a positive stress."""
        sx, sy, txy = self.peak.stress.T
        return np.maximum(np.hypot((sx - sy) / 2, txy) - (sx + sy) / 2, 0)

    @property
    def usage(self) -> Floats:
        """That compression over the concrete's strength."""
        return self.compression / self.body.of_concrete(lambda concrete, _: concrete.fc)

    @cached_property
    def crushing(self) -> Floats:
        """In proportion to the work of crushing done in each element since the peak."""
        gained = np.maximum(self.end.crushing - np.maximum(self.peak.crushing, 1), 0)
        return gained * self.compression * self.body.mesh.areas * self.body.thickness.mean(axis=1)

    @cached_property
    def tension_steel(self) -> Bools:
        """Strands and bars, other than those in the compressed quarter."""
        return self._along & (self._height(self.body.segment_middles[:, 1]) < 0.75)

    @cached_property
    def broken(self) -> Bools:
        return self.end.steel_strain > self.body.of_segments(lambda line: line.rupture_strain)

    def share(self, weights: Floats, where: Bools) -> float:
        return float(weights[where].sum() / max(weights.sum(), 1e-30))

    def centre(self, weights: Floats) -> tuple[float, float]:
        """The weighted centre of the worst place. Far parts are left out, so that two places give no point between."""
        centres = self.body.mesh.centres
        near = np.abs(centres[:, 0] - centres[weights.argmax(), 0]) < 1.5 * self.depth
        x, y = np.average(centres[near], axis=0, weights=weights[near] + 1e-30)
        return float(x), float(y)

    def at_segment(self, weights: Floats) -> tuple[float, float]:
        x, y = self.body.segment_middles[weights.argmax()]
        return float(x), float(y)

    def show(self, length: float) -> str:
        return self.body.girder.unit_system.show(length, "length", 2 if length < 100 else 3)
