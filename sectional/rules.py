"""The least and the most stirrups, and their spacing."""

from functools import partial

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.units import INCH, PSI
from girderlab.codes.aashto import shear as aashto
from girderlab.codes.aci import shear as aci
from girderlab.codes.europe import ec2_shear as ec2
from girderlab.codes.europe.ec2_concrete import DESIGN_FY
from girderlab.codes.research import lehigh1965_shear as lehigh1965
from girderlab.sectional.methods import by_aashto, by_aci, by_reports
from girderlab.sectional.methods.catalogue import REPORT
from girderlab.sectional.methods.method import stirrup_force
from girderlab.sectional.methods.working import Working
from girderlab.sectional.rule import Rule, Sides
from girderlab.sectional.section.survey import Demand

SIDE_COVER = 1.0 * INCH  # to a stirrup in the web of a precast girder


def _least(demand: Demand, working: Working, formula: str, need: Floats | float, most_fy: float = np.inf) -> Sides:
    need = working.line("q,min", formula, need, "line_load")
    return need, stirrup_force(demand, working, most_fy if demand.design else np.inf)


def least_by_aashto(demand: Demand, working: Working) -> Sides:
    shape = demand.site.section.shape
    working.light(working.root(shape.fc), shape.lam)
    need = aashto.least_stirrups(fc=shape.fc, bv=shape.bw, lam=shape.lam)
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
    return _least(demand, working, "0.08·√({fck}) MPa·{bw}", ec2.least_stirrups(fck=shape.fc, bw=shape.bw), DESIGN_FY)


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


def _between_legs(demand: Demand, working: Working) -> Floats:
    gaps = working.know("n", np.maximum(demand.site.stirrups.legs - 1, 1.0), "none")
    across = np.maximum(demand.site.section.shape.bw - 2 * SIDE_COVER, 0.0) / gaps
    return working.line("st", "max({bw} − 2·1 in, 0)/{n}", across, "length")


def legs_by_aci(demand: Demand, working: Working) -> Sides:
    section, stressed = demand.site.section, by_aci.prestressed(demand)
    need, most = _aci_excess(demand, working)
    reach, heavy = np.where(stressed, 0.75 * section.shape.h, section.chord.d / 2), need > most / 2
    formula = f"min({working.either(stressed, '1.5·{h}', '{d}')}, 24 in){working.either(heavy, '/2', '')}"
    widest = aci.widest_between_legs(reach=reach, heavy=1.0 * heavy)
    return _between_legs(demand, working), working.line("st,max", formula, widest, "length")


def legs_by_ec2(demand: Demand, working: Working) -> Sides:
    widest = ec2.widest_between_legs(d=demand.site.section.chord.d)
    return _between_legs(demand, working), working.line("st,max", "min(0.75·{d}, 600 mm)", widest, "length")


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


_EVEN_LEGS = "the legs are spread evenly across the web, with 1 in of side cover"
_LEHIGH = "Brecht, Hanson and Hulsbos (1965)"
_least_rule = partial(Rule, kind="line_load", where="stirrups needed", detailing=True)
_spacing_rule = partial(Rule, kind="length", where="stirrups needed", detailing=True)
_force_rule = partial(Rule, kind="force")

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
    _spacing_rule(
        "legs-aci",
        "Spacing of legs across the web, ACI",
        "ACI 318-19 Table 9.7.6.2.2",
        legs_by_aci,
        codes=("aci318-19",),
        borrowed_by=("aashto",),
        assumed=_EVEN_LEGS,
    ),
    _spacing_rule(
        "legs-ec2",
        "Spacing of legs across the web, Eurocode 2",
        "EN 1992-1-1 Eq. 9.8N",
        legs_by_ec2,
        where="span",
        codes=("ec2",),
        assumed=_EVEN_LEGS,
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
