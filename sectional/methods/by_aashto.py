"""The methods of AASHTO LRFD, today's and those of 2007, and the CSA-type form from which today's came."""

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.base.units import INCH, KSI
from girderlab.codes.aashto import shear as aashto
from girderlab.codes.aashto import shear2007 as lrfd2007
from girderlab.codes.truss_analogy import cot
from girderlab.sectional.methods.method import Strength, cracking_terms, factored, stirrup_force, stirrup_shear
from girderlab.sectional.methods.working import Working
from girderlab.sectional.section.survey import Demand

STRONGEST = 15 * KSI  # 5.4.2.1
TABLE_ITERATIONS = 14


def phi(demand: Demand) -> float:
    """The resistance factor for shear, or 1 outside a design check."""
    return (aashto.PHI_DEBONDED if demand.site.debonded else aashto.PHI) if demand.design else 1.0


def stirrups(demand: Demand, working: Working) -> tuple[Floats, Bools]:
    """q, and whether it reaches the minimum."""
    shape = demand.site.section.shape
    q = stirrup_force(demand, working, aashto.DESIGN_FY if demand.design else np.inf)
    return q, q >= aashto.least_stirrups(fc=shape.fc, bv=shape.bw, lam=shape.lam)


def _crack_spacing(demand: Demand, working: Working, enough: Bools, least: float) -> Floats:
    section = demand.site.section
    sxe = np.maximum(aashto.crack_spacing(sx=section.chord.dv, ag=section.shape.aggregate), least * INCH)
    if not enough.all():
        working.line("sxe", f"min(max(1.38·{{dv}}/({{ag}}/(1 in) + 0.63), {least} in), 80 in)", sxe, "length")
    return sxe


def _chord_force(demand: Demand, pull: Floats | float = 1.0) -> Floats:
    chord = demand.site.section.chord
    force = aashto.chord_force(Mu=demand.M, Vu=demand.V, Vp=chord.Vp, dv=chord.dv, Aps_fpo=chord.Aps_fpo, pull=pull)
    return np.asarray(force)


def _finish(
    demand: Demand, working: Working, q: Floats, beta: Floats, theta: Floats, *outside: tuple[str, Bools]
) -> Strength:
    shape, chord = demand.site.section.shape, demand.site.section.chord
    working.light(working.root(shape.fc), shape.lam)
    Vc = aashto.concrete_shear(beta=beta, fc=shape.fc, bv=shape.bw, dv=chord.dv, lam=shape.lam)
    Vc = working.line("Vc", "0.0316·√(1000)·{β}·{√f'c}·{bw}·{dv}", Vc)
    slope = working.line("cot θ", "cot({θ}°)", cot(theta), "none")
    Vs = stirrup_shear(demand, working, q, ("dv", chord.dv), slope)
    Vn = aashto.nominal_shear(Vc=Vc, Vs=Vs, Vp=chord.Vp, fc=shape.fc, bv=shape.bw, dv=chord.dv)
    Vn = working.line("Vn", "min({Vc} + {Vs}, 0.25·{f'c}·{bw}·{dv}) + {Vp}", Vn)
    return Strength(factored(demand, working, Vn, phi(demand)), Vc + chord.Vp, Vs, slope, outside)


def general(demand: Demand, working: Working, *, csa: bool = False) -> Strength:
    """5.7.3.4.2. The `csa` form uses the strain at mid-depth, half that of the steel, and puts no floor under sxe."""
    shape, chord = demand.site.section.shape, demand.site.section.chord
    q, enough = stirrups(demand, working)
    force = working.line("N", "max({M}/{dv}, abs({V} − {Vp})) + abs({V} − {Vp}) − {Aps·fpo}", _chord_force(demand))
    strain = aashto.strain(force=force, EA=chord.EA, Ec_Act=shape.Ec_Act)
    formula = working.either(force < 0, "max({N}/({EA} + {EcAct}), −0.0004)", "min({N}/{EA}, 0.006)")
    working.line("εs", formula, strain, "none")
    if csa:
        working.line("εx", "{εs}/2", strain / 2, "none")
    sxe = np.where(enough, 12 * INCH, _crack_spacing(demand, working, enough, 0 if csa else 12))
    formula = "4.8/(1 + 1500·{εx})" if csa else "4.8/(1 + 750·{εs})"
    formula += working.either(enough, "", "·51/(39 + {sxe}/(1 in))")
    beta = working.line("β", formula, aashto.beta(strain=strain, sxe=sxe), "none")
    theta = working.line("θ", "29 + 7000·{εx}" if csa else "29 + 3500·{εs}", aashto.theta(strain=strain), "none")
    strong = "it covers concrete up to 15 ksi", shape.fc > STRONGEST * (1 + 1e-9)
    return _finish(demand, working, q, beta, theta, strong)


def general_2007(demand: Demand, working: Working) -> Strength:
    """5.8.3.4.2 of 2007: θ and β interpolated in its tables, with θ iterated until the strain agrees with it."""
    shape, chord = demand.site.section.shape, demand.site.section.chord
    q, enough = stirrups(demand, working)
    stress = aashto.shear_stress(Vu=demand.V, Vp=chord.Vp, bv=shape.bw, dv=chord.dv, phi=phi(demand)) / shape.fc
    working.line("vu/f'c", f"abs({{V}}/{phi(demand):g} − {{Vp}})/({{bw}}·{{dv}}·{{f'c}})", stress, "none")
    sxe, chords = _crack_spacing(demand, working, enough, 0) / INCH, working.know("n", 1.0 + enough, "none")

    def read(name: str, strain: Floats) -> Floats:
        full, bare = lrfd2007.table(stirrups=True), lrfd2007.table(stirrups=False)
        with_stirrups = full.read(getattr(full, name), stress, strain) if enough.any() else 0.0
        return np.where(enough, with_stirrups, 0.0 if enough.all() else bare.read(getattr(bare, name), sxe, strain))

    theta = np.asarray(30.0)
    for _ in range(TABLE_ITERATIONS):
        force = _chord_force(demand, 0.5 * cot(theta))
        strain = np.asarray(lrfd2007.strain(force=force, EA=chord.EA, Ec_Act=shape.Ec_Act, chords=chords))
        theta = (theta + read("theta", strain)) / 2
    table = working.either(enough, "from the table with minimum stirrups", "from the table without minimum stirrups")
    working.line("θ", table, theta, "none")
    working.line("N", "max({M}/{dv}, abs({V} − {Vp})) + 0.5·abs({V} − {Vp})·cot({θ}°) − {Aps·fpo}", force)
    working.line("εx", working.either(force < 0, "{N}/(2·({EA} + {EcAct}))", "{N}/({n}·{EA})"), strain, "none")
    beta = working.line("β", table, read("beta", strain), "none")
    beyond = "the strain εx is beyond its table", strain > np.where(enough, 0.001, 0.002)
    return _finish(demand, working, q, beta, theta, beyond)


def simplified_2007(demand: Demand, working: Working) -> Strength:
    """5.8.3.4.3 of 2007."""
    shape, chord, stresses = demand.site.section.shape, demand.site.section.chord, demand.site.section.stresses
    q, enough = stirrups(demand, working)
    root, size = working.light(working.root(shape.fc), shape.lam), {"bv": shape.bw, "dv": chord.dv}
    cracking_terms(demand, working, stresses.S)
    Mcre = lrfd2007.cracking_moment(S=stresses.S, root=root, fpe=stresses.fpe, fd=stresses.fd)
    working.line("Mcre", "{S}·max(6.32·{√f'c} + {fpe} − {fd}, 0)", Mcre, "moment")
    Vci = lrfd2007.flexure_shear(root=root, Vd=demand.site.place.Vd, Mcre=Mcre, arm=demand.arm, **size)
    working.line("Vci", "max(0.632·{√f'c}·{bw}·{dv} + {Vd} + {Mcre}/{arm}, 1.9·{√f'c}·{bw}·{dv})", Vci)
    Vcw = lrfd2007.web_shear(root=root, fpc=demand.fpc, Vp=chord.Vp, bv=shape.bw, dv=chord.dv)
    working.line("Vcw", "(1.9·{√f'c} + 0.3·{fpc})·{bw}·{dv} + {Vp}", Vcw)
    Vc = working.line("Vc", "min({Vci}, {Vcw})", np.minimum(Vci, Vcw))
    by_web = np.greater(Vci, Vcw)
    slope = np.where(by_web, lrfd2007.crack_slope(root=root, fpc=demand.fpc), 1.0)
    working.line("cot θ", working.either(by_web, "min(1 + 0.095·{fpc}/{√f'c}, 1.8)", "as Vci governs"), slope, "none")
    Vs = stirrup_shear(demand, working, q, ("dv", chord.dv), slope)
    Vn = np.minimum(Vc + Vs, aashto.crushing_shear(fc=shape.fc, Vp=chord.Vp, bv=shape.bw, dv=chord.dv))
    Vn = working.line("Vn", "min({Vc} + {Vs}, 0.25·{f'c}·{bw}·{dv} + {Vp})", Vn)
    return Strength(
        factored(demand, working, Vn, phi(demand)), Vc, Vs, slope, (("it needs the minimum stirrups", ~enough),)
    )
