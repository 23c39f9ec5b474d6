"""What an inclined crack can carry. The form is mechanical and the constants are calibrated: see docs/theory.md."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from girderlab.base.arrays import Floats

USUAL_FC, USUAL_DEPTH = 30.0, 300.0  # MPa and mm, at which the stresses below hold as written
WIDEST_STRAIN = 0.0035  # of the chord. Beyond it the girder yields in bending, which the elements follow


@dataclass(frozen=True)
class Constants:
    """Those that were fitted to tests."""

    interlock: float = 2.8  # MPa that a closed crack carries
    opening: float = 150.0  # how fast that falls as the chord's strain opens the crack,
    drape: float = 3.1  # and where the chord rises towards the foot
    head: float = 9.1  # MPa that the head of an upright crack carries
    head_opening: float = 290.0  # how fast that falls with the strain
    plate: float = 2.4  # gain of the head for each depth of the plates' length
    reach: float = 2.75  # depths of run at which half the head's strength is lost
    flanges: float = 0.15  # share of their area that works with the web
    stirrups: float = 0.81  # share of their force at a crack
    decompression: float = 1.9  # times the prestress's moment: where the chord starts to open the crack
    arching: float = 0.205  # share of the prestress, turned along the crack, that carries shear
    smooth: float = 0.41  # share of its strain by which strand, wire or plain bar opens an inclined crack


class Section(NamedTuple):
    """Each crack, with the chord that is in tension."""

    run: Floats  # along the girder
    plate: Floats  # the length of the shorter plate of its span
    width: Floats
    flanges: Floats
    solid: Floats
    fc: Floats
    roughness: Floats
    depth: Floats  # to the chord, under the head
    foot_depth: Floats
    lever: Floats
    stiffness: Floats
    ribbed: Floats  # the share of the chord that is ribbed bar
    prestress: Floats  # its moment
    stirrups: Floats  # their upward force
    strands: Floats  # and that of inclined strands


class Shares(NamedTuple):
    """The shear that each part carries when the crack fails."""

    interlock: Floats
    head: Floats
    stirrups: Floats
    prestress: Floats


class Strength:
    """Of many cracks at once, for any shear and any moment at their heads."""

    def __init__(self, at: Section, constants: Constants) -> None:
        self._at, self._constants = at, constants
        depth, grade, flatness = at.depth, at.fc / USUAL_FC, at.run / at.depth
        sine, rise = 1 / np.hypot(1, flatness), np.minimum(at.foot_depth / depth, 1.0)
        area = (at.width * depth + constants.flanges * at.flanges) * at.solid * rise**constants.drape
        self._interlock = constants.interlock * grade**0.4 * area
        self._opening = constants.opening * np.sqrt(depth / at.roughness)
        # A long crack cuts through the strut between the plates, and the sooner in a deep girder.
        cut = (flatness / constants.reach * (depth / USUAL_DEPTH) ** (1 / 3)) ** 10
        self._head = constants.head * grade * sine**3 * (1 + constants.plate * at.plate / depth) * area / (1 + cut)
        self._prestress = at.strands + constants.arching * at.prestress / at.lever * sine * at.solid
        self._per_moment = (at.ribbed + constants.smooth * (1 - at.ribbed)) / (at.lever * at.stiffness)

    def strain(self, moment: Floats, shear: Floats) -> Floats:
        """Of the chord, as far as it opens the crack."""
        opening = moment + shear * self._at.lever - self._constants.decompression * self._at.prestress
        return np.asarray(np.clip(opening * self._per_moment, 0.0, WIDEST_STRAIN))

    def shares(self, moment: Floats, shear: Floats) -> Shares:
        constants, strain = self._constants, self.strain(moment, shear)
        return Shares(
            interlock=self._interlock / (1 + self._opening * strain) ** 2,
            head=self._head / (1 + constants.head_opening * strain),
            stirrups=constants.stirrups * self._at.stirrups,
            prestress=self._prestress,
        )
