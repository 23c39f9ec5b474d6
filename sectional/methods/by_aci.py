"""The methods that add a 45° truss to a cracking shear: ACI 318, and the AASHTO segmental specification."""

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.aashto import segmental as segmental
from girderlab.codes.aci import shear as aci
from girderlab.codes.customary import Numbers, root_psi
from girderlab.sectional.methods.method import Strength, cracking_terms, factored, stirrup_force, stirrup_shear
from girderlab.sectional.methods.working import Working
from girderlab.sectional.section.survey import Demand

NO_PRESTRESS = "it is for prestressed members"


def prestressed(demand: Demand) -> Bools:
    """Whether the flexural steel has any prestress."""
    return demand.site.section.chord.prestress_share > 0


def depth(demand: Demand, working: Working) -> Floats:
    """The line for d, which in a prestressed member need not be less than 0.8·h."""
    section = demand.site.section
    d = np.where(prestressed(demand), np.maximum(section.chord.d, 0.8 * section.shape.h), section.chord.d)
    working.know("d steel", section.chord.d, "length")
    return working.line("d", working.either(prestressed(demand), "max({d steel}, 0.8·{h})", "{d steel}"), d, "length")


def least_stirrups(demand: Demand, d: Floats) -> Floats:
    """The minimum Av·fy/s. A well prestressed member may take the lesser of two."""
    shape, chord = demand.site.section.shape, demand.site.section.chord
    usual = aci.least_stirrups(root=root_psi(shape.fc), bw=shape.bw)
    relaxed = aci.least_stirrups_prestressed(Aps_fpu=chord.Aps_fpu, bw=shape.bw, d=d)
    return np.where(chord.prestress_share >= aci.WELL_PRESTRESSED, np.minimum(usual, relaxed), usual)


def _start(demand: Demand, working: Working) -> tuple[Floats, Floats, Floats, Bools]:
    """d, q, √f'c, and whether the minimum stirrups are there."""
    d = depth(demand, working)
    q = stirrup_force(demand, working, aci.DESIGN_FY if demand.design else np.inf)
    enough = q >= least_stirrups(demand, d)
    shape = demand.site.section.shape
    return d, q, working.light(working.root(shape.fc, np.where(enough, np.inf, aci.ROOT_CAP)), shape.lam), enough


def _finish(
    demand: Demand, working: Working, Vc: Floats, q: Floats, d: Floats, root: Floats, *outside: tuple[str, Bools]
) -> Strength:
    Vs = stirrup_shear(demand, working, q, ("d", d))
    shape = demand.site.section.shape
    if (shape.lam < 1).any():
        root = working.line("√f'c", "{√f'c}/{λ}", root / shape.lam, "stress")
    most = aci.most_stirrup_shear(root=root, bw=shape.bw, d=d)
    Vn = working.line("Vn", "{Vc} + min({Vs}, 8·{√f'c}·{bw}·{d})", Vc + np.minimum(Vs, most))
    return Strength(factored(demand, working, Vn, aci.PHI), Vc, Vs, outside=outside)


def _web_shear(demand: Demand, working: Working, root: Floats, d: Floats) -> Floats:
    section = demand.site.section
    Vcw = aci.web_shear(root=root, fpc=demand.fpc, bw=section.shape.bw, d=d, Vp=section.chord.Vp)
    return working.line("Vcw", "(3.5·{√f'c} + 0.3·{fpc})·{bw}·{d} + {Vp}", Vcw)


def _cracking_shear(demand: Demand, working: Working, root: Floats, d: Floats, floor: Numbers) -> Floats:
    shape, stresses = demand.site.section.shape, demand.site.section.stresses
    cracking_terms(demand, working, stresses.S)
    working.know("k", floor, "none")
    Mcre = aci.cracking_moment(S=stresses.S, root=root, fpe=stresses.fpe, fd=stresses.fd)
    working.line("Mcre", "{S}·max(6·{√f'c} + {fpe} − {fd}, 0)", Mcre, "moment")
    Vci = aci.flexure_shear(
        root=root, bw=shape.bw, d=d, Vd=demand.site.place.Vd, Mcre=Mcre, arm=demand.arm, floor=floor
    )
    Vci = working.line("Vci", "max(0.6·{√f'c}·{bw}·{d} + {Vd} + {Mcre}/{arm}, {k}·{√f'c}·{bw}·{d})", Vci)
    return working.line("Vc", "min({Vci}, {Vcw})", np.minimum(Vci, _web_shear(demand, working, root, d)))


def simplified_2008(demand: Demand, working: Working) -> Strength:
    """ACI 318-08, 11.3.2. Inside the transfer length, Vc is at most Vcw."""
    shape, chord = demand.site.section.shape, demand.site.section.chord
    d, q, root, _ = _start(demand, working)
    ratio = np.abs(demand.V) * chord.dp / np.maximum(np.abs(demand.M), 1e-9)
    Vc = aci.simplified_concrete(root=root, bw=shape.bw, d=d, Vdp_M=ratio)
    formula = "min(max(0.6·{√f'c} + 700 psi·min({V}·{dp}/{M}, 1), 2·{√f'c}), 5·{√f'c})·{bw}·{d}"
    Vc = working.line("Vc", formula, Vc)
    if chord.transferring.any():
        Vcw = np.where(chord.transferring, _web_shear(demand, working, root, d), np.inf)
        Vc = working.line("Vc", "min({Vc}, {Vcw})", np.minimum(Vc, Vcw))
    weak = "it needs a prestress of at least 40 % of the flexural steel's strength"
    return _finish(demand, working, Vc, q, d, root, (weak, chord.prestress_share < aci.WELL_PRESTRESSED))


def detailed_2008(demand: Demand, working: Working) -> Strength:
    """ACI 318-08, 11.3.3."""
    d, q, root, _ = _start(demand, working)
    Vc = _cracking_shear(demand, working, root, d, 1.7)
    return _finish(demand, working, Vc, q, d, root, (NO_PRESTRESS, ~prestressed(demand)))


def aci318_19(demand: Demand, working: Working) -> Strength:
    """ACI 318-19: 22.5.6.3 with prestress, 22.5.5.1 without."""
    shape, chord, stressed = demand.site.section.shape, demand.site.section.chord, prestressed(demand)
    d, q, root, enough = _start(demand, working)
    with_prestress = without = 0 * d
    if stressed.any():
        floor = np.where(chord.prestress_share >= aci.WELL_PRESTRESSED, 2.0, 1.7)
        with_prestress = _cracking_shear(demand, working, root, d, floor)
    if not stressed.all():
        size = np.where(enough, 1.0, aci.size_factor(d=d))
        working.line(
            "λs", working.either(enough, "with minimum stirrups", "min(√(2/(1 + {d}/(10 in))), 1)"), size, "none"
        )
        rho = working.line("ρw", "{As}/({bw}·{d})", chord.As / (shape.bw * d), "none")
        floor = working.know("k", 2.0 * enough, "none")
        Vc = aci.reinforced_concrete(root=root, bw=shape.bw, d=d, rho=rho, size=size, floor=floor)
        without = working.line("Vc", "min(max(8·{λs}·∛({ρw}), {k}), 5)·{√f'c}·{bw}·{d}", Vc)
    return _finish(demand, working, np.where(stressed, with_prestress, without), q, d, root)


def segmental_2003(demand: Demand, working: Working, *, cracking_rule: bool = True, root_cap: bool = True) -> Strength:
    """Avendaño and Bayrak propose to drop the `cracking_rule` (K = 1), and with minimum stirrups the `root_cap`."""
    shape, chord = demand.site.section.shape, demand.site.section.chord
    d = depth(demand, working)
    q = stirrup_force(demand, working, aci.DESIGN_FY if demand.design else np.inf)
    capped = root_cap | (q < segmental.LEAST_STIRRUPS * shape.bw)
    root = working.light(working.root(shape.fc, np.where(capped, segmental.ROOT_CAP, np.inf)), shape.lam)
    split = cracking_rule & (demand.face_tension > segmental.CRACKED * root)
    K = np.where(split, 1.0, segmental.stress_factor(root=root, fpc=demand.fpc))
    formula = working.either(split, "as the tension face has passed 6·√f'c", "min(√(1 + {fpc}/(2·{√f'c})), 2)")
    working.line("K", formula, K, "none")
    Vc = working.line("Vc", "2·{K}·{√f'c}·{bw}·{d}", segmental.concrete_shear(K=K, root=root, bw=shape.bw, d=d))
    Vs = stirrup_shear(demand, working, q, ("d steel", chord.d))
    Vn = segmental.nominal_shear(Vc=Vc, Vs=Vs, root=root, bw=shape.bw, d=d)
    Vn = working.line("Vn", "min({Vc} + {Vs}, 12·{√f'c}·{bw}·{d})", Vn)
    return Strength(
        factored(demand, working, Vn, segmental.PHI), Vc, Vs, outside=((NO_PRESTRESS, ~prestressed(demand)),)
    )
