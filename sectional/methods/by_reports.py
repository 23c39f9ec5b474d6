"""The methods of three test programmes. None has a resistance factor."""

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.aci import shear as aci
from girderlab.codes.research import illinois1965_shear as illinois1965
from girderlab.codes.research import inomata1969_shear as inomata1969
from girderlab.codes.research import lehigh1965_shear as lehigh1965
from girderlab.codes.truss_analogy import web_cracking_shear
from girderlab.sectional.methods.by_aci import NO_PRESTRESS, prestressed
from girderlab.sectional.methods.method import Strength, cracking_terms, normal_weight, stirrup_force, stirrup_shear
from girderlab.sectional.methods.working import Working
from girderlab.sectional.section.properties import Stresses
from girderlab.sectional.section.survey import Demand


def _web_cracking(demand: Demand, working: Working, ft: Floats, arm: Floats, sv: Floats | float = 0.0) -> Floats:
    """The whole shear that cracks the web, where each unit of added shear brings a moment of `arm`."""
    stresses, Vd = demand.site.section.stresses, demand.site.place.Vd
    per_shear = stresses.web_per_moment * arm
    added = web_cracking_shear(
        ft=ft, k=stresses.Ib_Q, f0=stresses.web_tension, tau0=stresses.web_shear, c=per_shear, sv=sv
    )
    formula = "tension along the girder at the centroid, or at the nearer end of the web, as it cracks"
    working.line("f", formula, stresses.web_tension + per_shear * added, "stress")
    working.know("I·b/Q", stresses.Ib_Q, "area")
    working.know("τd", stresses.web_shear, "stress")
    working.know("σv", sv, "stress")
    return working.line("Vweb", "{I·b/Q}·max(√(max({ft} − {f}, 0)·({ft} + {σv})) − {τd}, 0) + {Vd}", added + Vd)


def _behind(demand: Demand, working: Working, stresses: Stresses, where: str) -> None:
    cracking_terms(demand, working, stresses.S)
    working.line(
        "fpe", f"compression from prestress at the tension face, {where} nearer the support", stresses.fpe, "stress"
    )
    working.line("fd", "tension from dead load there", stresses.fd, "stress")


def _total(demand: Demand, working: Working, Vc: Floats, Vs: Floats, *outside: tuple[str, Bools]) -> Strength:
    return Strength(working.line("Vn", "{Vc} + {Vs}", Vc + Vs), Vc, Vs, outside=(*outside, normal_weight(demand)))


def lehigh_depth(demand: Demand, working: Working) -> Floats:
    """The line for ds."""
    ds = demand.site.section.shape.girder_height - demand.site.stirrups.foot
    return working.line("ds", "from the top of the girder to the foot of the stirrups", ds, "length")


def lehigh(demand: Demand, working: Working) -> Strength:
    """Brecht, Hanson and Hulsbos, with their x read as M/V."""
    site, d, back = demand.site, demand.site.section.chord.dp, demand.site.full_back.stresses
    root = working.root(site.section.shape.fc)
    _behind(demand, working, back, "d")
    ft = lehigh1965.web_tension(root=root, x=demand.arm, d=d)
    ft = working.line("ft", "max(6 − 0.6·{arm}/{dp}, 2)·{√f'c}", ft, "stress")
    Vcd = working.line("Vcd", "{Vweb}", _web_cracking(demand, working, ft, demand.arm))
    Mcr = lehigh1965.cracking_moment(S=back.S, root=root, fpe=back.fpe, fd=back.fd)
    working.line("Mcr", "{S}·max(8·{√f'c} + {fpe} − {fd}, 0)", Mcr, "moment")
    Vcf = lehigh1965.flexure_shear(Mcr=Mcr, x=demand.arm, d=d, Vd=site.place.Vd)
    working.line("Vcf", "{Mcr}/max({arm} − {dp}, 0.001·{dp}) + {Vd}", Vcf)
    Vc = working.line("Vc", "min({Vcd}, {Vcf})", np.minimum(Vcd, Vcf))
    q = stirrup_force(demand, working, lehigh1965.MOST_FY)
    Vs = stirrup_shear(demand, working, q, ("ds", lehigh_depth(demand, working)))
    return _total(demand, working, Vc, Vs, (NO_PRESTRESS, ~prestressed(demand)))


def illinois(demand: Demand, working: Working) -> Strength:
    """Olesen, Sozen and Siess. The web is checked on a 45° line down from the section's top."""
    site, shape, back = demand.site, demand.site.section.shape, demand.site.half_back
    root = working.root(shape.fc)
    ft = working.line("ft", "5·{√f'c}", illinois1965.WEB_TENSION * root, "stress")
    sv = site.stirrups.area_rate * site.stirrups.mean(site.stirrups.prestress) / shape.bw
    web = _web_cracking(demand, working, ft, np.maximum(demand.arm - site.section.stresses.web_depth, 0.0), sv)
    Vcs = working.line("Vcs", "{Vweb} + {Vp}", web + site.section.chord.Vp)
    _behind(demand, working, back.stresses, "d/2")
    d = working.line("d", "there", back.chord.d, "length")
    Mcr = aci.cracking_moment(S=back.stresses.S, root=root, fpe=back.stresses.fpe, fd=back.stresses.fd)
    working.line("Mcr", "{S}·max(6·{√f'c} + {fpe} − {fd}, 0)", Mcr, "moment")
    Vcf = illinois1965.flexure_shear(Mcr=Mcr, arm=demand.arm, root=root, bw=shape.bw, d=d, Vd=site.place.Vd)
    working.line("Vcf", "{Mcr}/max({arm} − {d}/2, 0.001·{d}) + {Vd} + {√f'c}·{bw}·{d}", Vcf)
    Vc = working.line("Vc", "min({Vcs}, {Vcf})", np.minimum(Vcs, Vcf))
    q = stirrup_force(demand, working, reserve=True)
    Vs = stirrup_shear(demand, working, q, ("dmax", working.know("dmax", site.deepest, "length")))
    return _total(demand, working, Vc, Vs, (NO_PRESTRESS, ~prestressed(demand)))


def inomata(demand: Demand, working: Working) -> Strength:
    """Inomata, with his shear span read as M/V. The file's fc is the mean strength."""
    site, shape, place = demand.site, demand.site.section.shape, demand.site.place
    fck = working.line("fck", "0.918·{f'c}", inomata1969.CHARACTERISTIC * shape.fc, "stress")
    ft = working.line("ft", "0.6865 MPa + 0.06·{fck}", inomata1969.tensile_strength(fck=fck), "stress")
    tau = inomata1969.cracking_stress(fck=fck, ft=ft, sigma_x=demand.fpc)
    working.line("τcw", "√({fck}·{ft}·max({fck} − {fpc}, 0)·({ft} + {fpc}))/({fck} + {ft})", tau, "stress")
    a = working.line("a", "M/V of the loads other than dead load", demand.arm, "length")
    Vcw = inomata1969.web_shear(Ib_Q=working.know("I·b/Q", site.section.stresses.Ib_Q, "area"), tau=tau, a=a, h=shape.h)
    working.line("Vcw", "{I·b/Q}·{τcw}/min({a}/(2·{h}), 1)", Vcw)
    Mcr = working.line("Mcr", "with a uniform ft over the tension zone", site.plastic_moment, "moment")
    v = working.line("v", "the depth of that zone", site.plastic_depth, "length")
    Mci = inomata1969.inclined_cracking_moment(Mcr=Mcr, ft=ft, b0=shape.bw, h=shape.h, v=v)
    working.line("Mci", "{Mcr} + {ft}·{bw}·({h} − 0.6·{v})²", Mci, "moment")
    Vci = working.line("Vci", "max({Mci} − {Md}, 0)/{a} + {Vd}", np.maximum(Mci - place.Md, 0.0) / a + place.Vd)
    Vc = working.line("Vc", "min({Vcw}, {Vci})", np.minimum(Vcw, Vci))
    q = stirrup_force(demand, working, inomata1969.MOST_FY)
    d = working.line("d", "to the outermost steel", site.section.chord.d_outer, "length")
    Vs = stirrup_shear(demand, working, q, ("d", d))
    composite = "it is for sections cast in one piece", shape.composite
    return _total(demand, working, Vc, Vs, (NO_PRESTRESS, ~prestressed(demand)), composite)
