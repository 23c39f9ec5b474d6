"""What the stages without a rising load do to the girder: release, losses, casting, waiting and new supports."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from girderlab.base.arrays import Bools
from girderlab.fem.elements.body import Body
from girderlab.fem.readings.cracking import STEEPEST, yield_strains
from girderlab.fem.results import Fields, Step

VISIBLE = 0.05  # mm: a narrower crack is not reported
FLATTEST = np.radians(20)  # a crack that is flatter than this splits the girder, and is no diagonal one
SPLIT, BROKEN = 2.0, 5.0  # mm: the girder has failed if a crack along or across it is wider
CRUSHED = 1.5  # of the strain at peak stress
LOADING = ("load", "moving", "unload")


@dataclass(frozen=True)
class Harm:
    """The worst element of one kind at one step. `size` is a crack's width, or a strain over that at peak stress."""

    step: Step
    crushing: bool
    element: int
    size: float
    upright: bool = False

    @property
    def is_failure(self) -> bool:
        return self.size > (CRUSHED if self.crushing else BROKEN if self.upright else SPLIT)


class Harms:
    """`found` holds each new record of crack width or crushing, and `firsts` the step of each first event."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.found: list[Harm] = []
        self.firsts: dict[str, Step] = {}
        self._per_yield = body.of_segments(lambda line: line.role != "stirrup") / yield_strains(body)
        self._widths = np.zeros(len(body.part))
        self._crushing = np.zeros(len(body.part))

    @property
    def failure(self) -> Harm | None:
        return next((harm for harm in self.found if harm.is_failure), None)

    def watch(self, step: Step, fields: Fields, past: Container[str]) -> None:
        """Only what has grown counts, so that no stage is blamed for the cracks of an earlier one.

        `past` names the events that a rising load has already brought.
        """
        widths, crushing = fields.crack_width * fields.present, fields.crushing * fields.present
        if step.stage not in LOADING:
            grown = widths * (widths > self._widths + VISIBLE)
            crushed = crushing * (crushing > np.maximum(1.1 * self._crushing, 1))
            upright = np.abs(fields.crack_angle) > STEEPEST
            if grown.any():
                self.found.append(Harm(step, False, int(grown.argmax()), grown.max(), bool(upright[grown.argmax()])))
            if crushed.any():
                self.found.append(Harm(step, True, int(crushed.argmax()), crushed.max()))
            for event in self._events(step, fields, grown > 0):
                if event not in past:
                    self.firsts.setdefault(event, step)
            if step.stage != "release":  # what creeps on in small steps adds up, until it counts
                widths, crushing = grown, crushed
        self._widths, self._crushing = np.maximum(self._widths, widths), np.maximum(self._crushing, crushing)

    def _events(self, step: Step, fields: Fields, grown: Bools) -> list[str]:
        """The inclined cracks of release are those of the end zone, and not of shear."""
        angle, height = np.abs(fields.crack_angle), self.body.mesh.centres[:, 1] / self.body.girder.depth
        inclined = (angle > FLATTEST) & (angle <= STEEPEST) & (np.abs(height - 0.5) < 0.25)
        events = {
            "flexural": (grown & (angle > STEEPEST)).any(),
            "diagonal": step.stage != "release" and (grown & inclined).any(),
            "yield": (fields.steel_strain * self._per_yield >= 1).any(),
        }
        return [event for event, happened in events.items() if happened]
