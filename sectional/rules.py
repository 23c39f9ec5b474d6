"""The checks that go with a shear strength: the longitudinal tie, and the least and most stirrups."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.units import PSI, Kind
from girderlab.codes.aashto import shear as aashto
from girderlab.codes.aci import shear as aci
from girderlab.codes.europe import ec2_shear as ec2
from girderlab.codes.research import lehigh1965_shear as lehigh1965
from girderlab.sectional.methods import by_aashto, by_aci, by_reports
from girderlab.sectional.methods.catalogue import REPORT
from girderlab.sectional.methods.method import Strength, stirrup_force
from girderlab.sectional.methods.working import Working
from girderlab.sectional.section.survey import Demand

Sides = tuple[Floats, Floats]  # what is asked, and what there is


@dataclass(frozen=True)
class Rule:
    """One inequality. It binds under the `codes` named, and is advice under the others."""

    id: str
    title: str
    source: str
    sides: Callable[[Demand, Working], Sides]
    kind: Kind
    where: Literal["span", "bearings", "stirrups needed"] = "span"
    codes: tuple[str, ...] = ()
    prestressed_only: bool = False
    unverified: bool = False


def _tie(demand: Demand, working: Working, moment: Floats, formula: str) -> tuple[Floats, Strength]:
    chord, strength = demand.site.section.chord, by_aashto.general(demand, Working())
    phi_v, phi_f = by_aashto.phi(demand), np.where(demand.design & (chord.Aps_fpu == 0), 0.9, 1.0)
    working.know("φv", phi_v, "none")
    working.know("φf", phi_f, "none")
    working.line("Vs", "by AASHTO's general procedure", strength.stirrups)
    working.line("cot θ", "likewise", strength.cot_theta, "none")
    need = aashto.tie_force(
        Mu=moment,
        Vu=demand.V,
        Vs=strength.stirrups,
        Vp=chord.Vp,
        dv=chord.dv,
        cot_theta=strength.cot_theta,
        phi_v=phi_v,
        phi_f=phi_f,
    )
    return working.line("T", formula + "(abs({V}/{φv} − {Vp}) − 0.5·min({Vs}, {V}/{φv}))·{cot θ}", need), strength


def tie_in_span(demand: Demand, working: Working) -> Sides:
    """Under loads on the top face, the steel need not hold more than the largest moment alone asks."""
    site, place, chord = demand.site, demand.site.place, demand.site.section.chord
    need, _ = _tie(demand, working, demand.M, "{M}/({dv}·{φf}) + ")
    if not site.hung:
        peak = np.maximum(demand.dead_factor * place.peak_Md + demand.load * place.peak_M_unit, np.abs(demand.M))
        working.know("Mpeak", peak, "moment")
        phi_f = np.where(demand.design & (chord.Aps_fpu == 0), 0.9, 1.0)
        need = working.line("T", "min({T}, {Mpeak}/({dv}·{φf}))", np.minimum(need, peak / (chord.dv * phi_f)))
    return need, working.line("Tn", "Aps·fps + As·fy, so far as each is developed", site.tie)


def tie_at_bearing(demand: Demand, working: Working) -> Sides:
    """The forces are those of the first section; the steel is read where a crack from the bearing's edge meets it."""
    site, place, section = demand.site, demand.site.place, demand.site.section
    need, strength = _tie(demand, working, 0 * demand.M, "")
    crossing = place.x + place.shearing * ((section.shape.h - section.chord.d) * strength.cot_theta - place.clear)
    working.line("x", "where the crack from the bearing's inner edge crosses the steel", crossing, "length")
    return need, working.line("Tn", "Aps·fpx + As·fy there", np.interp(crossing, *site.tie_profile))


def _least(demand: Demand, working: Working, formula: str, need: Floats | float, most_fy: float = np.inf) -> Sides:
    need = working.line("q,min", formula, need, "line_load")
    return need, stirrup_force(demand, working, most_fy if demand.design else np.inf)


def least_by_aashto(demand: Demand, working: Working) -> Sides:
    shape = demand.site.section.shape
    working.root(shape.fc)
    need = aashto.least_stirrups(fc=shape.fc, bv=shape.bw)
    return _least(demand, working, "0.0316·√(1000)·{√f'c}·{bw}", need, aashto.DESIGN_FY)


def least_by_aci(demand: Demand, working: Working) -> Sides:
    section = demand.site.section
    working.root(section.shape.fc)
    need, usual = by_aci.least_stirrups(demand, by_aci.depth(demand, working)), "max(0.75·{√f'c}, 50 psi)·{bw}"
    relaxed = f"min({usual}, {{Aps·fpu}}/(80·{{d}})·√({{d}}/{{bw}}))"
    formula = working.either(section.chord.prestress_share >= aci.WELL_PRESTRESSED, relaxed, usual)
    return _least(demand, working, formula, need, aci.DESIGN_FY)


def least_by_ec2(demand: Demand, working: Working) -> Sides:
    shape = demand.site.section.shape
    working.line("fck", "f'c in MPa", shape.fc, "none")
    return _least(demand, working, "0.08·√({fck}) MPa·{bw}", ec2.least_stirrups(fck=shape.fc, bw=shape.bw))


def least_constant(demand: Demand, working: Working) -> Sides:
    return _least(demand, working, "50 psi·{bw}", 50 * PSI * demand.site.section.shape.bw)


def least_proposed(demand: Demand, working: Working) -> Sides:
    section, d = demand.site.section, by_aci.depth(demand, working)
    need = aci.least_stirrups_prestressed(Aps_fpu=section.chord.Aps_fpu, bw=section.shape.bw, d=d, divisor=65)
    return _least(demand, working, "{Aps·fpu}/(65·{d})·√({d}/{bw})", need)


def _aci_parts(demand: Demand, working: Working) -> Sides:
    strength = by_aci.detailed_2008(demand, Working())
    return working.line("Vc", "by ACI 318-08 detailed", strength.concrete), working.line(
        "Vs", "likewise", strength.stirrups
    )


def least_by_teoh(demand: Demand, working: Working) -> Sides:
    Vc, Vs = _aci_parts(demand, working)
    return working.line("Vs,min", "0.35·{Vc}", 0.35 * Vc), Vs


def least_by_lehigh(demand: Demand, working: Working) -> Sides:
    ds = np.maximum(by_reports.lehigh_depth(demand, working), 0.0)
    ds = working.know("ds", np.where(ds > 0, ds, demand.site.section.chord.d), "length")
    return _least(demand, working, "0.15·{V}/{ds}", lehigh1965.LEAST_SHARE * demand.V / ds, lehigh1965.MOST_FY)


def _spacing(demand: Demand, working: Working, formula: str, widest: Floats | float) -> Sides:
    spacing = working.line(
        "s", "of the stirrups here; the depth h where there are none", demand.site.stirrups.spacing, "length"
    )
    return spacing, working.line("s,max", formula, widest, "length")


def spacing_by_aashto(demand: Demand, working: Working) -> Sides:
    shape, chord, phi = demand.site.section.shape, demand.site.section.chord, by_aashto.phi(demand)
    vu = aashto.shear_stress(Vu=demand.V, Vp=chord.Vp, bv=shape.bw, dv=chord.dv, phi=phi)
    working.line("vu", f"abs({{V}}/{phi:g} − {{Vp}})/({{bw}}·{{dv}})", vu, "stress")
    formula = working.either(np.less(vu, 0.125 * shape.fc), "min(0.8·{dv}, 24 in)", "min(0.4·{dv}, 12 in)")
    return _spacing(demand, working, formula, aashto.widest_spacing(vu=vu, fc=shape.fc, dv=chord.dv))


def _aci_excess(demand: Demand, working: Working) -> Sides:
    """The shear that the stirrups must carry, and the most that they may."""
    shape, d = demand.site.section.shape, by_aci.depth(demand, working)
    Vc = working.line("Vc", "by ACI 318-19", by_aci.aci318_19(demand, Working()).concrete)
    phi = working.know("φ", aci.PHI if demand.design else 1.0, "none")
    need = working.line("Vs,req", "max({V}/{φ} − {Vc}, 0)", np.maximum(demand.V / phi - Vc, 0.0))
    most = aci.most_stirrup_shear(root=working.root(shape.fc), bw=shape.bw, d=d)
    return need, working.line("Vs,max", "8·{√f'c}·{bw}·{d}", most)


def spacing_by_aci(demand: Demand, working: Working) -> Sides:
    section, stressed = demand.site.section, by_aci.prestressed(demand)
    need, most = _aci_excess(demand, working)
    heavy = need > most / 2
    widest = aci.widest_spacing(
        reach=np.where(stressed, 0.75 * section.shape.h, section.chord.d / 2), heavy=1.0 * heavy
    )
    formula = f"min({working.either(stressed, '0.75·{h}', '{d}/2')}, 24 in){working.either(heavy, '/2', '')}"
    return _spacing(demand, working, formula, widest)


def spacing_by_ec2(demand: Demand, working: Working) -> Sides:
    return _spacing(demand, working, "0.75·{d}", 0.75 * demand.site.section.chord.d)


def web_stress_cap(demand: Demand, working: Working, *, share: float) -> Sides:
    shape, chord = demand.site.section.shape, demand.site.section.chord
    phi = working.know("φ", by_aashto.phi(demand), "none")
    most = phi * aashto.crushing_shear(fc=shape.fc, bv=shape.bw, dv=chord.dv, Vp=chord.Vp, share=share)
    return demand.V, working.line("V,max", f"{{φ}}·({share}·{{f'c}}·{{bw}}·{{dv}} + {{Vp}})", most)


def most_proposed_for_aci(demand: Demand, working: Working) -> Sides:
    Vc, Vs = _aci_parts(demand, working)
    return Vs, working.line("Vs,max", "1.5·{Vc}", 1.5 * Vc)


def most_proposed_for_lrfd(demand: Demand, working: Working) -> Sides:
    strength = by_aashto.simplified_2007(demand, Working())
    Vc = working.line("Vc", "by LRFD 2007 simplified", strength.concrete)
    Vs = working.line("Vs", "likewise", strength.stirrups)
    slope = working.line("cot θ", "likewise", strength.cot_theta, "none")
    return Vs, working.line("Vs,max", "1.5·{Vc}·{cot θ}", 1.5 * Vc * slope)


def most_by_lehigh(demand: Demand, working: Working) -> Sides:
    shape = demand.site.section.shape
    most = lehigh1965.MOST_STIRRUPS * working.root(shape.fc) * shape.bw
    return stirrup_force(demand, working, lehigh1965.MOST_FY), working.line("q,max", "7·{√f'c}·{bw}", most, "line_load")


def proposed_phi(demand: Demand, working: Working) -> Sides:
    Vn = working.line("Vn", "by AASHTO LRFD", by_aashto.general(demand, Working()).resistance / by_aashto.phi(demand))
    return demand.V, working.line("φVn", "0.75·{Vn}", 0.75 * Vn)


_EVERY = ("aashto", "aci318-19", "ec2")
_LEHIGH = "Brecht, Hanson and Hulsbos (1965)"
_least_rule = partial(Rule, kind="line_load", where="stirrups needed")
_spacing_rule = partial(Rule, kind="length", where="stirrups needed")
_force_rule = partial(Rule, kind="force")

TIES = (
    _force_rule(
        "longitudinal-tie", "Longitudinal tie in the span", "AASHTO LRFD Eq. 5.7.3.5-1", tie_in_span, codes=_EVERY
    ),
    _force_rule(
        "tie-at-bearing",
        "Longitudinal tie at the bearing",
        "AASHTO LRFD Eq. 5.7.3.5-2",
        tie_at_bearing,
        where="bearings",
        unverified=True,
        codes=_EVERY,
    ),
)
STIRRUP_RULES = (
    _least_rule(
        "least-aashto", "Least stirrups, AASHTO", "AASHTO LRFD Eq. 5.7.2.5-1", least_by_aashto, codes=("aashto",)
    ),
    _least_rule("least-aci", "Least stirrups, ACI", "ACI 318-19 Table 9.6.3.4", least_by_aci, codes=("aci318-19",)),
    _least_rule(
        "least-ec2", "Least stirrups, Eurocode 2", "EN 1992-1-1 Eq. 9.5N", least_by_ec2, where="span", codes=("ec2",)
    ),
    _least_rule("least-constant", "Least stirrups, 50 psi", f"{REPORT}, Eq. 5-2", least_constant),
    _least_rule(
        "least-proposed", "Least stirrups, as proposed", f"{REPORT}, Eq. 5-7", least_proposed, prestressed_only=True
    ),
    _least_rule(
        "least-teoh",
        "Least stirrups, Teoh et al.",
        f"{REPORT}, Eq. 2-1",
        least_by_teoh,
        kind="force",
        prestressed_only=True,
    ),
    _least_rule(
        "least-lehigh",
        "Least stirrups, Lehigh",
        f"{_LEHIGH}, Eq. 2, for one web",
        least_by_lehigh,
        prestressed_only=True,
    ),
    _spacing_rule(
        "spacing-aashto", "Stirrup spacing, AASHTO", "AASHTO LRFD 5.7.2.6", spacing_by_aashto, codes=("aashto",)
    ),
    _spacing_rule(
        "spacing-aci", "Stirrup spacing, ACI", "ACI 318-19 Table 9.7.6.2.2", spacing_by_aci, codes=("aci318-19",)
    ),
    _spacing_rule(
        "spacing-ec2",
        "Stirrup spacing, Eurocode 2",
        "EN 1992-1-1 Eq. 9.6N",
        spacing_by_ec2,
        where="span",
        codes=("ec2",),
    ),
    _force_rule("most-aci", "Most stirrup shear, ACI", "ACI 318-19, 22.5.1.2", _aci_excess, codes=("aci318-19",)),
    _force_rule(
        "most-aashto",
        "Web stress of 0.25·f'c",
        "AASHTO LRFD Eq. 5.7.3.3-2",
        partial(web_stress_cap, share=0.25),
        codes=("aashto",),
    ),
    _force_rule(
        "most-without-truss",
        "Web stress of 0.18·f'c",
        "AASHTO LRFD 5.7.3.2: beyond it, design the end by strut-and-tie",
        partial(web_stress_cap, share=0.18),
    ),
    _force_rule(
        "most-tx", "Web stress of 0.16·f'c", f"{REPORT}, proposed for Tx girders", partial(web_stress_cap, share=0.16)
    ),
    _force_rule(
        "most-proposed-aci",
        "Most stirrups, as proposed for ACI",
        f"{REPORT}, Eq. 5-10",
        most_proposed_for_aci,
        prestressed_only=True,
    ),
    _force_rule(
        "most-proposed-lrfd",
        "Most stirrups, as proposed for LRFD",
        f"{REPORT}, Eq. 5-9",
        most_proposed_for_lrfd,
        prestressed_only=True,
    ),
    _force_rule(
        "most-lehigh",
        "Most stirrups, Lehigh",
        f"{_LEHIGH}, Eq. 3",
        most_by_lehigh,
        kind="line_load",
        prestressed_only=True,
    ),
)
PROPOSED_PHI = _force_rule("proposed-phi", "AASHTO with the proposed φ of 0.75", REPORT, proposed_phi)
