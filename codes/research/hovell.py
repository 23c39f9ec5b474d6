"""Sliding between web and bottom flange: Hovell (2011), for girders with one web. N, mm and MPa.

Unverified: only the abstracts of the dissertation and of its report could be consulted.
"""

from girderlab.base.units import INCH
from girderlab.codes.aashto import ends as aashto_ends

SURFACE = aashto_ends.SURFACES["monolithic"]
LEAST_TRANSFER_REGION = 36 * INCH


def evaluation_point(*, load_edge: float, h: float, ycrit: float) -> float:
    """lUEP: where a line at 45° from the near edge of the load meets the junction, from the girder's end."""
    return load_edge - (h - ycrit)


def demand(*, V: float, lcrit: float, d: float) -> float:
    """The force along the junction, where `lcrit` is from the bearing's centre to the evaluation point."""
    return V * lcrit / d


def clamping(*, Avf_fy: float, Pps: float) -> float:
    """What is left of the steel's force once release has used its share of the prestress `Pps`."""
    return max(Avf_fy - aashto_ends.splitting_force(Pi=Pps), 0.0)


def region_capacity(
    *, Acv: float, Avf_fy: float, Pps: float, fc: float, surface: aashto_ends.Surface = SURFACE
) -> float:
    """Vni of one region, with kd = 1."""
    friction = aashto_ends.friction_resistance(surface=surface, Acv=Acv, clamping=clamping(Avf_fy=Avf_fy, Pps=Pps))
    return min(friction, aashto_ends.friction_limit(surface=surface, Acv=Acv, fc=fc))
