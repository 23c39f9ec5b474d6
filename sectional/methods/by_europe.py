"""Eurocode 2 and Model Code 2010. The file's fc is fck; the partial factors are 1 outside a design check."""

from dataclasses import replace

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.europe import ec2_concrete
from girderlab.codes.europe import ec2_shear as ec2
from girderlab.codes.europe import mc2010_shear as mc2010
from girderlab.codes.truss_analogy import cot
from girderlab.sectional.methods.method import Strength, normal_weight, stirrup_force, stirrup_shear
from girderlab.sectional.methods.working import Working
from girderlab.sectional.section.bond import european_tension
from girderlab.sectional.section.search import bisect
from girderlab.sectional.section.survey import Demand

ANGLES_TRIED = 12  # halvings of the range of θ


def _start(demand: Demand, working: Working) -> tuple[float, Floats, Floats, Bools]:
    """γc, z, the design q, and whether there are the minimum stirrups."""
    shape, chord = demand.site.section.shape, demand.site.section.chord
    gamma_c, gamma_s = (ec2.GAMMA_C, ec2.GAMMA_S) if demand.design else (1.0, 1.0)
    working.know("γc", gamma_c, "none")
    working.line("fck", "f'c in MPa", shape.fc, "none")
    q = stirrup_force(demand, working, ec2_concrete.DESIGN_FY if demand.design else np.inf)
    enough = q >= ec2.least_stirrups(fck=shape.fc, bw=shape.bw)
    if demand.design:
        q = working.line("q", f"{{q}}/{gamma_s}", q / gamma_s, "line_load")
    return gamma_c, working.line("z", "0.9·{d}", 0.9 * chord.d, "length"), q, enough


def _too_strong(demand: Demand, strongest: float) -> tuple[str, Bools]:
    """A measured strength is a mean, which lies 8 MPa above that of its class."""
    limit = strongest + (0.0 if demand.design else ec2.MEAN_MARGIN)
    return f"it covers concrete up to class C{strongest:.0f}", demand.site.section.shape.fc > limit


def _cot_alpha(demand: Demand) -> Floats:
    return np.maximum(demand.site.stirrups.mean(demand.site.stirrups.cot_alpha), 0.0)


def _without_links(demand: Demand, working: Working, gamma_c: float, sigma_cp: Floats) -> Floats:
    shape, chord, stresses = demand.site.section.shape, demand.site.section.chord, demand.site.section.stresses
    concretes, light = zip(shape.fc.tolist(), shape.light.tolist(), strict=True), shape.light > 0
    fctd = np.array([european_tension(fck, weight, demand.design) for fck, weight in concretes])
    working.line("fctd", working.either(light, "αlct·η1·", "") + "0.7·fctm/γc", fctd, "stress")
    kept = np.where(light, 0.8 * ec2_concrete.density_factor(unit_weight=shape.light), 1.0)
    whole = (demand.face_tension < fctd) & (chord.P > 0) & demand.site.single_span
    Vc = ec2.cracked_shear(
        fck=shape.fc, bw=shape.bw, d=chord.d, Asl=chord.As, sigma_cp=sigma_cp, gamma_c=gamma_c, light=kept
    )
    if not whole.all():
        working.line("k", "min(1 + √(200 mm/{d}), 2)", ec2.size_factor(d=chord.d), "none")
        working.line("ρl", "min({As}/({bw}·{d}), 0.02)", np.minimum(chord.As / (shape.bw * chord.d), 0.02), "none")
    working.know("I·bw/S", stresses.Ib_Q, "area")
    Vc = np.where(whole, ec2.uncracked_shear(Ib_S=stresses.Ib_Q, fctd=fctd, sigma_cp=demand.fpc), Vc)
    cracked = "(max(0.18/{γc}·{k}·∛(100·{ρl}·{fck}), 0.035·{k}^1.5·√({fck})) MPa + 0.15·min({σcp}, 0.2·{fcd}))·{bw}·{d}"
    if light.any():
        working.line("η", "0.8·η1, for lightweight concrete (unverified)", kept, "none")
        cracked = "({η}·" + cracked[1:]
    return working.line("VRd,c", working.either(whole, "{I·bw/S}·√({fctd}² + {fpc}·{fctd})", cracked), Vc)


def eurocode2(demand: Demand, working: Working) -> Strength:
    """6.2.2 and 6.2.3: the greater of the concrete alone and the truss at its best angle."""
    demand = replace(demand, site=replace(demand.site, section=demand.site.european))
    shape, chord = demand.site.section.shape, demand.site.section.chord
    working.line("P", "the effective prestress, built up over lpt2", chord.P)
    working.know("Vp", chord.Vp, "force")
    working.know("fpc", demand.fpc, "stress")
    gamma_c, z, q, _ = _start(demand, working)
    fcd = working.line("fcd", "{f'c}/{γc}", shape.fc / gamma_c, "stress")
    sigma_cp = working.line("σcp", "{P}/{Ac}", chord.P / shape.area, "stress")
    Vc = _without_links(demand, working, gamma_c, sigma_cp)
    alpha_cw = working.line("αcw", "by Eq. 6.11N", ec2.chord_factor(sigma_cp=sigma_cp, fcd=fcd), "none")
    nu = working.line("ν", "0.6·(1 − {fck}/250)", ec2.cracked_efficiency(fck=shape.fc), "none")
    if shape.light.any():
        kept = ec2_concrete.strut_factor(unit_weight=shape.light)
        working.line("η", "αlcc·η1·0.5/0.6, for lightweight concrete (unverified)", kept, "none")
        nu = working.line("ν", "{η}·{ν}", kept * nu, "none")
    strut = alpha_cw * shape.bw * nu * fcd
    slope = working.line("cot θ", "the best from 1 to 2.5", ec2.best_slope(strut=strut, q=q), "none")
    Vs = stirrup_shear(demand, working, q, ("z", z), slope)
    working.know("cot α", _cot_alpha(demand), "none")
    most = ec2.crushing_shear(strut=strut, z=z, cot_theta=slope, cot_alpha=_cot_alpha(demand))
    working.line("VRd,max", "{αcw}·{bw}·{z}·{ν}·{fcd}·({cot θ} + {cot α})/(1 + {cot θ}²)", most)
    VRd = np.maximum(np.minimum(Vc, 0.5 * shape.bw * chord.d * nu * fcd), np.minimum(Vs, most)) + chord.Vp
    VRd = working.line("VRd", "max(min({VRd,c}, 0.5·{bw}·{d}·{ν}·{fcd}), min({Vs}, {VRd,max})) + {Vp}", VRd)
    return Strength(VRd, Vc + chord.Vp, Vs, slope, (_too_strong(demand, ec2.STRONGEST),))


def model_code(demand: Demand, working: Working) -> Strength:
    """7.3.3: level II without the minimum stirrups; with them level III, or level II where that gives more."""
    shape, chord = demand.site.section.shape, demand.site.section.chord
    gamma_c, z, q, enough = _start(demand, working)
    working.know("dP", chord.P_depth, "length")
    relief = working.line("Fp", "{P}·({dP} − {d} + {z})/{z}", chord.P * (chord.P_depth - chord.d + z) / z)
    strain = np.asarray(mc2010.strain(M=demand.M, V=demand.V - chord.Vp, z=z, prestress=relief, EA=chord.EA))
    working.line("εx", "min(max(({M}/{z} + abs({V} − {Vp}) − {Fp})/(2·{EA}), 0), 0.003)", strain, "none")
    Vc = Vs = VRd = 0 * strain
    slope = np.asarray(cot(np.minimum(mc2010.flattest_angle(strain=strain), 45.0)))
    if enough.any():
        Vc, Vs, VRd = _level_three(demand, working, gamma_c, z, q, strain, slope)
    if not enough.all():
        kdg = mc2010.aggregate_factor(dg=shape.aggregate, fck=shape.fc)
        working.line(
            "kdg", working.either(shape.fc > 70, "as fck > 70", "max(32/(16 + {ag}/(1 mm)), 0.75)"), kdg, "none"
        )
        kv = mc2010.kv_without_stirrups(strain=strain, kdg=kdg, z=z)
        working.line("kv", "0.4/(1 + 1500·{εx})·1300/(1000 + {kdg}·{z}/(1 mm))", kv, "none")
        alone = _concrete(demand, working, np.asarray(kv), z, gamma_c)
        working.line("VRd", "{VRd,c} + {Vp}", alone + chord.Vp)
        Vc, Vs, VRd = np.where(enough, Vc, alone), Vs * enough, np.where(enough, VRd, alone + chord.Vp)
    return Strength(VRd, Vc + chord.Vp, Vs, slope, (_too_strong(demand, mc2010.STRONGEST), normal_weight(demand)))


def _concrete(demand: Demand, working: Working, kv: Floats, z: Floats, gamma_c: float) -> Floats:
    shape = demand.site.section.shape
    Vc = mc2010.concrete_shear(kv=kv, fck=shape.fc, z=z, bw=shape.bw, gamma_c=gamma_c)
    return working.line("VRd,c", "{kv}·min(√({fck}), 8) MPa/{γc}·{z}·{bw}", Vc)


def _level_three(
    demand: Demand, working: Working, gamma_c: float, z: Floats, q: Floats, strain: Floats, flattest: Floats
) -> tuple[Floats, Floats, Floats]:
    """VRd,c, VRd,s and VRd."""
    shape, Vp, cot_alpha = demand.site.section.shape, demand.site.section.chord.Vp, _cot_alpha(demand)
    eta = working.line("ηfc", "min(∛(30/{fck}), 1)", mc2010.brittleness(fck=shape.fc), "none")

    def crushing(slope: Floats) -> Floats:
        strut = mc2010.softening(strain=strain, cot_theta=slope) * eta * shape.fc / gamma_c * shape.bw
        return np.asarray(ec2.crushing_shear(strut=strut, z=z, cot_theta=slope, cot_alpha=cot_alpha))

    working.line("cot θ", "cot(min(20 + 10000·{εx}, 45)°)", flattest, "none")
    formula = "min(1/(1.2 + 55·({εx} + ({εx} + 0.002)·{cot θ}²)), 0.65)"
    working.line("kε", formula, mc2010.softening(strain=strain, cot_theta=flattest), "none")
    Vs = stirrup_shear(demand, working, q, ("z", z), flattest)
    working.know("cot α", cot_alpha, "none")
    formula = "{kε}·{ηfc}·{f'c}/{γc}·{bw}·{z}·({cot θ} + {cot α})/(1 + {cot θ}²)"
    most = working.line("VRd,max", formula, crushing(flattest))
    kv = mc2010.kv_with_stirrups(strain=strain, V=demand.V - Vp, Vmax=most)
    kv = working.line("kv", "0.4/(1 + 1500·{εx})·max(1 − abs({V} − {Vp})/{VRd,max}, 0)", kv, "none")
    Vc = _concrete(demand, working, kv, z, gamma_c)

    def yielding(slope: Floats) -> Floats:
        return stirrup_shear(demand, Working(), q, ("z", z), slope)

    best = bisect(lambda slope: yielding(slope) > crushing(slope), 1 + 0 * flattest, flattest, ANGLES_TRIED)
    second = working.line("VRd,II", "stirrups alone, at their best angle", np.minimum(yielding(best), crushing(best)))
    VRd = np.maximum(np.minimum(Vc + Vs, most), second) + Vp
    return Vc, Vs, working.line("VRd", "max(min({VRd,c} + {Vs}, {VRd,max}), {VRd,II}) + {Vp}", VRd)
