"""The stress in each group of strands at midspan: before release, just after it, and after all losses."""

from dataclasses import dataclass, replace

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.calculation import Line
from girderlab.codes.aashto import losses as aashto_losses
from girderlab.model.girder import Girder
from girderlab.model.layout import piece_at
from girderlab.model.loading import WaitStage
from girderlab.model.reinforcement import SteelLine, strand_lines
from girderlab.model.statics import release_moment
from girderlab.sectional.section.long_term import Resultant, long_term_loss


@dataclass(frozen=True)
class StrandStress:
    """One `[[strands]]` table at midspan. `e` is positive below the centroid of the precast section."""

    area: float
    e: float
    initial: float
    after_release: float
    effective: float
    concrete_stress: float  # compression beside the strands, just after release
    long_term_loss: float  # AASHTO's estimate, whether or not `effective` includes it
    piece: float = 0.0  # the x of the middle of its precast piece
    working: tuple[Line, ...] = ()  # of the long-term loss

    def released(self) -> "StrandStress":
        """As it is before any loss with time."""
        return replace(self, effective=self.after_release)


def ages(girder: Girder) -> bool:
    """Whether the file asks for losses with time."""
    return girder.losses is not None or any(isinstance(stage, WaitStage) for stage in girder.stages)


def strand_stresses(girder: Girder, long_term: bool = False) -> list[StrandStress]:
    """One entry for each `[[strands]]` table; a line's `group` is its index.

    A stress that the file gives is kept. The other follows from elastic shortening and, with `long_term`, `[losses]` or
    a `wait` stage, from the loss over the girder's life.
    """
    if not girder.strands:
        return []
    tables, outline, concrete = girder.strands, girder.outline, girder.girder.concrete
    areas, e = _groups(girder)
    moduli, Eci = np.array([table.modulus for table in tables]), concrete.elastic_modulus(at_release=True)
    middles = np.array([_middle(girder, line) for line in {line.group: line for line in strand_lines(girder)}.values()])
    given = np.array([[table.initial_stress, table.effective_stress] for table in tables], float)
    initial = np.where(np.isnan(given[:, 0]), given[:, 1], given[:, 0])
    pieces = [
        (middles == x, {"Ag": outline.area, "Ig": outline.inertia, "Mg": float(release_moment(girder, x))})
        for x in np.unique(middles)
    ]
    shortening, later = np.zeros((2, len(tables)))
    strengths = np.array([[table.fpy or 0.9 * table.fpu, table.fpu] for table in tables]).T
    working: dict[float, tuple[Line, ...]] = {}
    for _ in range(100):
        for own, section in pieces:
            steel = {"Aps": areas[own], "fpbt": initial[own], "e": e[own], "Ep": moduli[own]}
            shortening[own] = aashto_losses.elastic_shortening(Eci=Eci, **steel, **section)
            each = np.array([e, initial, initial - shortening, shortening * Eci / moduli, moduli, *strengths])
            x, area = float(middles[own][0]), float(areas[own].sum())
            working[x] = long_term_loss(girder, Resultant(x, area, *(each[:, own] @ areas[own] / area).tolist()))
            later[own] = working[x][-1].value
        left = initial - shortening - (later if long_term or ages(girder) else 0.0)
        shortfall = np.where(np.isnan(given[:, 0]), given[:, 1] - left, 0.0)
        if np.abs(shortfall).max() < 1e-6:
            break
        initial = initial + shortfall
    effective = np.where(np.isnan(given[:, 1]), np.maximum(left, 0.0), given[:, 1])
    columns = areas, e, initial, initial - shortening, effective, shortening * Eci / moduli
    rows = np.column_stack([*columns, later, middles]).tolist()
    return [replace(StrandStress(*row), working=working[row[-1]]) for row in rows]


def with_losses(girder: Girder, always: bool = False) -> Girder:
    """The same girder, with the effective stress that its `[losses]` leave; if `always`, even without that table."""
    if girder.losses is None and not always:
        return girder
    pairs = zip(girder.strands, strand_stresses(girder, long_term=True), strict=True)
    strands = tuple(table.model_copy(update={"effective_stress": found.effective}) for table, found in pairs)
    return girder.model_copy(update={"strands": strands})


def _middle(girder: Girder, line: SteelLine) -> float:
    """Of the precast piece that holds a strand."""
    return sum(piece_at(girder, (line.path[0][0] + line.path[-1][0]) / 2)) / 2


def _groups(girder: Girder) -> tuple[Floats, Floats]:
    """The area and the eccentricity of each table's strands."""
    lines = strand_lines(girder)
    groups = [line.group for line in lines]
    areas = np.bincount(groups, [line.area for line in lines]).astype(float)
    heights = np.bincount(groups, [line.area * line.y_at(_middle(girder, line)) for line in lines]) / areas
    return areas, girder.outline.centroid - heights
