"""Readings at named points, as instruments on the girder would give them."""

import math

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.base.errors import InputError
from girderlab.fem.elements.body import Body
from girderlab.fem.results import Fields
from girderlab.meshes.embed import locate
from girderlab.model.loading import Gauge


class Gauges:
    """Deflection is downward, from just before the first load. Strain counts from when the concrete there was cast.

    In a history that waits before it is loaded, or that is never loaded, deflection counts from before release.
    """

    def __init__(self, body: Body) -> None:
        self.body = body
        self._places = [self._place(number, gauge) for number, gauge in enumerate(body.girder.gauges, 1)]
        self._zeros: dict[str, float] = {}
        kinds = [stage.kind for stage in body.girder.stages] or ["load"] * bool(body.girder.loads)
        self._from_release = next((kind for kind in kinds if kind in ("wait", "load", "moving")), "wait") == "wait"

    def _place(self, number: int, gauge: Gauge) -> tuple[Ints, Floats]:
        """The elements or segments that a gauge reads, with their weights."""
        body, point = self.body, np.array([gauge.x, gauge.y])
        size = body.mesh.typical_size
        found: tuple[Ints, Floats]
        if gauge.kind == "bar-stress":
            allowed = np.flatnonzero(body.of_segments(lambda line: gauge.steel in (None, line.role)))
            found = allowed[np.argsort(np.hypot(*(body.segment_middles[allowed] - point).T))[:1]], np.ones(1)
        elif gauge.kind == "crack-width":
            offset = np.abs(body.mesh.centres - point)
            found = np.flatnonzero((offset <= [max((gauge.length or 0) / 2, size), size]).all(axis=1)), np.ones(1)
        elif gauge.kind == "strain":
            found = locate(body.mesh, point + np.outer([-0.5, 0.5], self._span(gauge)))
        else:
            found = locate(body.mesh, point[None])
        if not len(found[0]) or found[0].min() < 0:
            cause = "there is no such steel" if gauge.kind == "bar-stress" else "it is not wholly on the concrete"
            raise InputError.at(f"gauges[{number}]", f"cannot be read: {cause}", body.girder.file)
        return found

    def _span(self, gauge: Gauge) -> Floats:
        length = gauge.length or self.body.mesh.typical_size
        return length * np.array([math.cos(math.radians(gauge.angle)), math.sin(math.radians(gauge.angle))])

    def read(self, fields: Fields, loaded: bool) -> dict[str, float]:
        """All gauges. Until the girder is `loaded`, each reading of a deflection becomes its zero."""
        readings = {}
        for gauge, (where, weights) in zip(self.body.girder.gauges, self._places, strict=True):
            if gauge.kind == "bar-stress":
                value = float(fields.steel_stress[where[0]])
            elif gauge.kind == "crack-width":
                value = float(fields.crack_width[where].max())
            else:
                moved = np.einsum("kn,knd->kd", weights, fields.displacement[self.body.mesh.cells[where]])
                span = self._span(gauge)
                value = float(
                    -moved[0, 1] if gauge.kind == "deflection" else (moved[1] - moved[0]) @ span / (span @ span)
                )
                if not (loaded or self._from_release if gauge.kind == "deflection" else fields.present[where].all()):
                    self._zeros[gauge.name] = value
            readings[gauge.name] = value - self._zeros.get(gauge.name, 0.0)
        return readings
