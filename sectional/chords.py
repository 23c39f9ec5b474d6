"""The rules for the chords: flexural strength, and the tension that shear adds along the span and at a bearing."""

from functools import partial

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.units import KSI
from girderlab.codes.aashto import flexure as aashto_flexure
from girderlab.codes.aashto import shear as aashto
from girderlab.codes.aci import flexure as aci_flexure
from girderlab.codes.customary import root_psi
from girderlab.sectional.methods import by_aashto, by_europe
from girderlab.sectional.methods.working import Working
from girderlab.sectional.rule import Rule, Sides
from girderlab.sectional.section.survey import Demand

BAR_MODULUS = 29_000 * KSI
STRAND_YIELD_STRAIN = 0.002  # the net tensile strain that both American codes take for it


def is_bent(demand: Demand) -> Floats:
    """1 where the moment stretches the face by more than √f'c in psi, an eighth of what cracks it; else 0.

    Less than that, as on a short overhang, is left to the concrete.
    """
    section = demand.site.section
    return 1.0 * (section.stresses.S * root_psi(section.shape.fc) < demand.M)


def flexural_factor(demand: Demand, code: str) -> Floats:
    """φ. Eurocode 2 has its factors in the strengths."""
    bending = demand.site.bending
    if not demand.design or code == "ec2":
        return np.ones_like(bending.moment)
    if code == "aashto":
        prestressed = 1.0 * (demand.site.section.chord.prestress_share > 0)
        return np.asarray(
            aashto_flexure.resistance_factor(strain=bending.strain, prestressed=prestressed, fy=bending.fy)
        )
    yielding = np.maximum(bending.fy / BAR_MODULUS, STRAND_YIELD_STRAIN)
    return np.asarray(
        aci_flexure.resistance_factor(strain=bending.strain, yield_strain=yielding, developed=bending.developed)
    )


def flexure(demand: Demand, working: Working, *, code: str) -> Sides:
    bending, european = demand.site.bending, demand.design and code == "ec2"
    how = "by strain compatibility, with the steel so far as it is developed" + ", at fcd and fyd" * european
    need = working.line("Mu", "the moment here", demand.M * is_bent(demand), "moment")
    nominal = working.line("MRd" if european else "Mn", how, bending.moment, "moment")
    if european or not demand.design:
        return need, nominal
    working.line("εt", "the net tensile strain at the centre of the tension steel", bending.strain, "none")
    phi = working.line("φ", "from εt", flexural_factor(demand, code), "none")
    return need, working.line("φMn", "{φ}·{Mn}", phi * nominal, "moment")


def _american(demand: Demand, working: Working, moment: bool) -> tuple[Floats, Floats, Floats]:
    """The tie's force, the lever arm that turns a moment into it, and cot θ."""
    chord, strength = demand.site.section.chord, by_aashto.general(demand, Working())
    phi_v, phi_f = by_aashto.phi(demand), flexural_factor(demand, "aashto")
    working.know("φv", phi_v, "none")
    working.know("φf", phi_f, "none")
    working.line("Vs", "by AASHTO's general procedure", strength.stirrups)
    slope = working.line("cot θ", "likewise", strength.cot_theta, "none")
    forces = {"Mu": demand.M * moment, "Vu": demand.V, "Vs": strength.stirrups, "Vp": chord.Vp}
    need = aashto.tie_force(dv=chord.dv, cot_theta=slope, phi_v=phi_v, phi_f=phi_f, **forces)
    formula = "{M}/({dv}·{φf}) + " * moment + "(abs({V}/{φv} − {Vp}) − 0.5·min({Vs}, {V}/{φv}))·{cot θ}"
    return working.line("T", formula, need), chord.dv * phi_f, slope


def _european(demand: Demand, working: Working, moment: bool) -> tuple[Floats, Floats, Floats]:
    chord, strength = demand.site.section.chord, by_europe.eurocode2(demand, Working())
    z, net = working.line("z", "0.9·{de}", 0.9 * chord.de, "length"), np.abs(demand.V - chord.Vp)
    steepest = np.clip(net * strength.cot_theta / np.maximum(strength.stirrups, 1e-9), 1.0, strength.cot_theta)
    # Without enough links the moment is shifted by d, which is a cot θ of 2·d/z.
    slope = np.where(net > strength.stirrups, np.maximum(2 / 0.9 * (net <= strength.concrete), steepest), steepest)
    working.line("cot θ", "the least at which the links carry V; without links, 2·d/z", slope, "none")
    need = np.abs(demand.M) * moment / z + 0.5 * net * slope
    return working.line("T", "{M}/{z} + " * moment + "0.5·abs({V} − {Vp})·{cot θ}", need), z, slope


def tie_in_span(demand: Demand, working: Working, *, european: bool) -> Sides:
    """Under loads on the top face, the steel need not hold more than the largest moment alone asks."""
    site, place = demand.site, demand.site.place
    need, arm, _ = (_european if european else _american)(demand, working, True)
    if not site.hung:
        peak = np.maximum(demand.dead_factor * place.peak_Md + demand.load * place.peak_M_unit, np.abs(demand.M))
        working.know("Mpeak", peak, "moment")
        formula = "min({T}, {Mpeak}/{z})" if european else "min({T}, {Mpeak}/({dv}·{φf}))"
        need = working.line("T", formula, np.minimum(need, peak / arm))
    return need, working.line("Tn", "Aps·fps + As·fy, so far as each is developed", site.tie)


def tie_at_bearing(demand: Demand, working: Working, *, european: bool) -> Sides:
    """The forces are those of the first section. Each row is read where a crack from the bearing's edge crosses it."""
    place, (x, heights, forces) = demand.site.place, demand.site.rows
    need, _, slope = (_european if european else _american)(demand, working, False)
    total = np.zeros(np.shape(need))
    for y, force in zip(heights.T, forces.T, strict=True):
        crossing = place.face
        for _ in range(2):
            height = np.interp(crossing, x, y)
            crossing = place.face + place.shearing * height * slope
        held = np.interp(crossing, x, force)
        if working.units and held.item() > 0:
            row = f"at y = {working.units.show(height.item(), 'length')}"
            working.line(f"T {row}", f"what bond holds at x = {working.units.show(crossing.item(), 'length')}", held)
        total = total + held
    return need, working.line("Tn", "the sum of the rows, each where the crack crosses it", total)


_FLEXURE = {
    "aashto": "AASHTO LRFD 5.6.3.2.5, 5.5.4.2 and 5.9.4.3",
    "aci318-19": "ACI 318-19, 22.3, 21.2.2, 21.2.3 and 25.4.8",
    "ec2": "EN 1992-1-1:2004, 6.1 and 8.10.2.3",
}


def chord_rules(code: str) -> tuple[Rule, Rule, Rule]:
    """Flexure, the tie in the span and the tie at the bearing. ACI 318 takes AASHTO's equations for the ties."""
    rule, european = partial(Rule, codes=(code,), in_shear=False), code == "ec2"
    span, bearing = (f"AASHTO LRFD Eq. 5.7.3.5-{number}" for number in (1, 2))
    if european:
        span, bearing = "EN 1992-1-1:2004, Eq. 6.18", "EN 1992-1-1:2004, Eq. 6.18 and 9.2.1.4"
    elif code == "aci318-19":
        span, bearing = f"{span}, for ACI 318-19, 9.7.3.3", f"{bearing}, for ACI 318-19, 9.7.3.8"
    in_span, at_bearing = (partial(tie, european=european) for tie in (tie_in_span, tie_at_bearing))
    return (
        rule("flexure", "Flexural strength", _FLEXURE[code], partial(flexure, code=code), "moment", where="bent"),
        rule("longitudinal-tie", "Longitudinal tie in the span", span, in_span, "force"),
        rule(
            "tie-at-bearing",
            "Longitudinal tie at the bearing",
            bearing,
            at_bearing,
            "force",
            where="bearings",
            unverified=True,
        ),
    )
