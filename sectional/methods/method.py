"""What a sectional method is, and the steps that several share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes import truss_analogy
from girderlab.codes.customary import Numbers
from girderlab.sectional.methods.working import Working
from girderlab.sectional.section.survey import Demand, Site

FirstSection = Literal["h/2", "d", "dv", "face", "d or centroid"]


@dataclass(frozen=True, eq=False)
class Strength:
    """A method's answer at each section. `outside` pairs each limit of its range with the sections beyond it."""

    resistance: Floats  # nominal, or in a design check factored
    concrete: Floats  # nominal, Vp included
    stirrups: Floats
    cot_theta: Numbers = 1.0
    outside: tuple[tuple[str, Bools], ...] = ()


@dataclass(frozen=True)
class Method:
    """One way to find the shear strength of a section."""

    id: str
    title: str
    source: str
    strength: Callable[[Demand, Working], Strength]
    first_section: FirstSection  # from the face of a support
    short_spans: bool = False  # whether it covers loads within 2·d of a support
    unverified: str = ""  # the part that was not confirmed in a public source


def checked(site: Site, first: FirstSection) -> Bools:
    """The sections to check: from the first one on, or from the support's face if a load lies before it."""
    place, chord = site.place, site.section.chord
    h, bare = site.section.shape.h, (site.stirrups.area_rate == 0) & (chord.P > 0)
    # Eurocode 2, 6.2.2(3): a prestressed web without links is checked from a 45° line up to its centroid.
    european = np.where(bare & place.sagging, np.minimum(h - site.section.stresses.web_depth, chord.d), chord.d)
    distance = {"h/2": h / 2, "d": chord.d, "dv": chord.dv, "face": 0 * h, "d or centroid": european}[first]
    return place.clear >= np.where(place.unloaded < distance, 0.0, 0.99 * distance) - 1e-3


def normal_weight(demand: Demand) -> tuple[str, Bools]:
    """The limit of a method that has no rule here for lightweight concrete."""
    return "it is for normal-weight concrete", demand.site.section.shape.light > 0


def stirrup_force(demand: Demand, working: Working, most_fy: float = np.inf, *, reserve: bool = False) -> Floats:
    """The line for q = Av·fy·sin α/s. With `reserve`, the prestress of the stirrups is taken off fy."""
    stirrups = demand.site.stirrups
    fy = stirrups.mean(np.minimum(stirrups.fy, most_fy) - reserve * stirrups.prestress)
    working.know("Av", stirrups.area_rate * stirrups.spacing, "area")
    working.know("s", stirrups.spacing, "length")
    working.know("fy", fy, "stress")
    upright = stirrups.mean(stirrups.cot_alpha) == 0
    working.know("Av·sin α", stirrups.area_rate * stirrups.spacing, "area")
    formula = working.either(upright, "{Av}·{fy}/{s}", "{Av·sin α}·{fy}/{s}")
    formula = working.either(stirrups.area_rate == 0, "no stirrups here", formula)
    return working.line("q", formula, stirrups.area_rate * fy, "line_load")


def stirrup_shear(
    demand: Demand, working: Working, q: Floats, depth: tuple[str, Floats], cot: Floats | None = None
) -> Floats:
    """The line for Vs. `depth` is a known symbol with its value; without `cot`, the crack is at 45°."""
    stirrups = demand.site.stirrups
    cot_alpha = working.know("cot α", stirrups.mean(stirrups.cot_alpha), "none")
    upright, inclined = ("", "·max(1 + {cot α}, 0)") if cot is None else ("·{cot θ}", "·max({cot θ} + {cot α}, 0)")
    Vs = truss_analogy.stirrup_shear(q=q, z=depth[1], cot_theta=1.0 if cot is None else cot, cot_alpha=cot_alpha)
    return working.line("Vs", f"{{q}}·{{{depth[0]}}}" + working.either(cot_alpha == 0, upright, inclined), Vs)


def factored(demand: Demand, working: Working, nominal: Floats, phi: float) -> Floats:
    """In a design check, the line for φ·Vn."""
    return working.line("φVn", f"{phi}·{{Vn}}", phi * nominal) if demand.design else nominal


def cracking_terms(demand: Demand, working: Working, modulus: Floats) -> None:
    """Make known S = I/yt, and write the line for Mmax/Vi."""
    working.know("S", modulus, "volume")
    working.line("arm", "Mmax/Vi, of the loads other than dead load", demand.arm, "length")
