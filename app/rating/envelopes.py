"""The greatest shears and moments of a vehicle that crosses a simple span both ways, by influence lines."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats, Ints
from girderlab.model.live_load import Vehicle
from girderlab.rating.lanes import Traffic

BY_MOMENT, BY_SHEAR, BY_REVERSED_SHEAR = range(3)
HAIR = 1e-6  # mm: an axle on the section counts on the side where it does the most


class Placing(NamedTuple):
    """Each axle on the span with its weight, and the length under the lane load."""

    axles: tuple[tuple[float, float], ...]
    lane: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Envelope:
    """For one girder, with impact. One row for the greatest moment, shear and reversed shear, one column for each x.

    In each row `shear` and `moment` act together. Shear is positive in the sense of `side`: 1 as at the left bearing.
    """

    traffic: Traffic
    bearings: tuple[float, float]
    x: Floats
    side: Floats
    shear: Floats
    moment: Floats
    chosen: Ints  # among the `placings` of the vehicle

    def placing(self, row: int, column: int) -> Placing:
        """Where the vehicle stands for one entry."""
        offsets, weights = (each[self.chosen[row, column]] for each in placings(self.traffic.vehicle))
        (left, right), x = self.bearings, float(self.x[column])
        axles = [(x + at, weight) for at, weight in zip(offsets.tolist(), weights.tolist(), strict=True)]
        rightwards = (self.side[column] > 0) == (row == BY_SHEAR)
        lane = (left, right) if row == BY_MOMENT else (x, right) if rightwards else (left, x)
        return Placing(tuple(sorted(each for each in axles if each[1] and left <= each[0] <= right)), lane)


def placings(vehicle: Vehicle) -> tuple[Floats, Floats]:
    """The offsets and weights of the axles, with each axle of each train on the section in turn, facing both ways."""
    rows, most = [], max(len(train.axles) for train in vehicle.trains)
    for train in vehicle.trains:
        along = np.cumsum([0.0, *train.gaps])
        each = [[way * (along - at), train.axles] for at in along for way in (1, -1)]
        rows.append(np.pad(each, ((0, 0), (0, 0), (0, most - len(along)))))
    offsets, weights = np.concatenate(rows).transpose(1, 0, 2)
    return offsets, weights


def envelope(traffic: Traffic, bearings: tuple[float, float], x: Floats, side: Floats | None = None) -> Envelope:
    """Unless `side` is given, shear is positive in the sense of that at the nearer bearing."""
    (left, right), lane = bearings, traffic.vehicle.lane
    span, x = right - left, np.clip(x, left, right)
    side = np.where(x <= (left + right) / 2, 1.0, -1.0) if side is None else side
    near = np.where(side > 0, x - left, right - x)
    far, (offsets, weights) = span - near, placings(traffic.vehicle)
    ahead = offsets[:, :, None] * side  # placing, axle, section
    at = near + ahead
    loads = (1 + traffic.impact) * weights[:, :, None] * ((at >= 0) & (at <= span))
    moments = (loads * np.minimum(at * far, (span - at) * near)).sum(axis=1) / span
    shears, reversed_ = ((loads * (1 - at / span - (ahead < edge))).sum(axis=1) for edge in (-HAIR, HAIR))
    chosen = np.array([(moments + HAIR * shears).argmax(axis=0), shears.argmax(axis=0), reversed_.argmin(axis=0)])
    columns = np.arange(len(x))
    shear = np.array([each[row, columns] for each, row in zip((shears, shears, reversed_), chosen, strict=True)])
    shear += lane / (2 * span) * np.array([far**2 - near**2, far**2, -(near**2)])
    moment = moments[chosen, columns] + lane * near * far / (2 * span) * np.array([near + far, far, near])
    return Envelope(traffic, bearings, x, side, traffic.shear * shear, traffic.moment * moment, chosen)
