"""The shear, loss and strand formulas against published examples. The tolerance is 0.5 % unless stated."""

import numpy as np
import pytest
from pytest import approx

from girderlab.base.units import FOOT, INCH, KIP, KSI, PSI
from girderlab.codes import strand, truss_analogy
from girderlab.codes.aashto import losses as aashto_losses
from girderlab.codes.aashto import segmental as segmental
from girderlab.codes.aashto import shear as aashto
from girderlab.codes.aashto import shear2007 as lrfd2007
from girderlab.codes.aci import shear as aci
from girderlab.codes.customary import root_psi
from girderlab.codes.europe import ec2_shear as ec2
from girderlab.codes.research import illinois1965_shear as illinois
from girderlab.codes.research import inomata1969_shear as inomata

CLOSE = 0.005


@pytest.mark.parametrize(
    ("Mu", "Vu", "s", "beta", "theta", "Vc", "Vs", "Vn"),
    [
        (3837.81, 297.54, 6, 5.24, 28.61, 226.14, 869.85, 996.06),
        (6801.07, 239.91, 18, 3.67, 30.43, 158.58, 269.22, 427.80),
        (8889.76, 183.38, 18, 2.00, 35.55, 86.28, 221.36, 307.64),
        (10126.65, 125.49, 18, 1.63, 38.11, 70.21, 201.62, 271.83),
    ],
)
def test_aashto_against_pgsuper_wf74(Mu, Vu, s, beta, theta, Vc, Vs, Vn):
    """PGSuper 9.0.4, an exterior WF74G of 120 ft."""
    web = {"fc": 8.5 * KSI, "bv": 6.125 * INCH, "dv": 76.528 * INCH}
    force = aashto.chord_force(Mu=Mu * KIP * FOOT, Vu=Vu * KIP, Vp=0, dv=web["dv"], Aps_fpo=6.51 * 189 * KIP)
    strain = aashto.strain(force=force, EA=28_500 * 6.51 * KIP, Ec_Act=5471 * 510.5 * KIP)
    concrete = aashto.concrete_shear(beta=aashto.beta(strain=strain), **web)
    slope = truss_analogy.cot(aashto.theta(strain=strain))
    stirrups = truss_analogy.stirrup_shear(q=0.62 * 60 / s * KIP / INCH, z=web["dv"], cot_theta=slope)
    assert (aashto.beta(strain=strain), aashto.theta(strain=strain)) == approx((beta, theta), rel=CLOSE)
    forces = concrete, stirrups, aashto.nominal_shear(Vc=concrete, Vs=stirrups, Vp=0, **web)
    assert np.array(forces) / KIP == approx([Vc, Vs, Vn], rel=CLOSE)


def test_aashto_with_harped_strands_against_the_wsdot_design_example():
    web = {"fc": 8.7 * KSI, "bv": 6.125 * INCH, "dv": 69.384 * INCH}
    theta = aashto.theta(strain=(4.8 / 6.07 - 1) / 750)
    Vs = truss_analogy.stirrup_shear(q=0.62 * 60 / 6 * KIP / INCH, z=web["dv"], cot_theta=truss_analogy.cot(theta))
    Vn = aashto.nominal_shear(Vc=aashto.concrete_shear(beta=6.07, **web), Vs=Vs, Vp=43.18 * KIP, **web)
    assert (theta, Vs / KIP, Vn / KIP) == approx((28.02, 808.29, 967.51), rel=CLOSE)


def test_aci_web_shear_against_hassoun_and_al_manaseer():
    """Structural Concrete, section 19.8."""
    Vcw = aci.web_shear(root=root_psi(5000 * PSI), fpc=823 * PSI, bw=6 * INCH, d=32 * INCH, Vp=306.2 / 13.2 * KIP)
    assert (Vcw / KIP, aci.PHI * Vcw / KIP) == approx((118.2, 88.65), rel=CLOSE)


def test_aci_against_the_worked_example_of_avendano_and_bayrak():
    web = {"root": root_psi(11_375 * PSI), "bw": 7 * INCH, "d": 28.8 * INCH}
    Mcre = aci.cracking_moment(S=154_374 / 20.84 * INCH**3, root=web["root"], fpe=4.532 * KSI, fd=0.203 * KSI)
    Vci = aci.flexure_shear(Vd=11.5 * KIP, Mcre=Mcre, arm=(1061.35 - 68.84) / (232.06 - 11.5) * FOOT, **web)
    Vcw = aci.web_shear(fpc=1.473 * KSI, Vp=0, **web)
    assert (Mcre / KIP / FOOT, Vci / KIP, Vcw / KIP) == approx((3067.7, 706.1, 164.34), rel=0.001)


@pytest.mark.parametrize(
    ("fc", "fpc", "q", "aci_detailed", "lrfd_simplified", "by_segmental"),
    [
        (11_375, 1.419, 0.394 * 75 / 12, (161.1, 232.1), (114.0, 228.9), (86.0, 155.1)),
        (13_825, 1.257, 0.4 * 60 / 12, (159.0, 216.6), (108.9, 202.2), (94.8, 150.9)),
    ],
)
def test_vc_and_vn_of_both_tx28_girders(fc, fpc, q, aci_detailed, lrfd_simplified, by_segmental):
    """Avendaño and Bayrak's values, with the fpc that they imply."""
    root, fpc, q, bw, d, dv = root_psi(fc * PSI), fpc * KSI, q * KIP / INCH, 7 * INCH, 28.8 * INCH, 25.92 * INCH
    Vc = aci.web_shear(root=root, fpc=fpc, bw=bw, d=d, Vp=0)
    assert (Vc / KIP, (Vc + q * d) / KIP) == approx(aci_detailed, rel=0.001)
    Vc = lrfd2007.web_shear(root=root, fpc=fpc, bv=bw, dv=dv, Vp=0)
    Vs = truss_analogy.stirrup_shear(q=q, z=dv, cot_theta=lrfd2007.crack_slope(root=root, fpc=fpc))
    assert (Vc / KIP, (Vc + Vs) / KIP) == approx(lrfd_simplified, rel=0.001)
    Vc = segmental.concrete_shear(K=segmental.stress_factor(root=root, fpc=fpc), root=root, bw=bw, d=d)
    Vn = segmental.nominal_shear(Vc=Vc, Vs=q * 28.28 * INCH, root=root, bw=bw, d=d)
    assert (Vc / KIP, Vn / KIP) == approx(by_segmental, rel=0.004)


def test_the_2007_tables_are_interpolated_and_held_at_their_edges():
    full, bare = lrfd2007.table(stirrups=True), lrfd2007.table(stirrups=False)
    assert (full.read(full.theta, 0.01, -0.001), full.read(full.beta, 0.01, -0.001)) == approx((22.3, 6.32))
    assert full.read(full.theta, 0.0875, 0.000375) == approx((26.6 + 30.5 + 27.1 + 30.8) / 4)
    assert (bare.read(bare.theta, 80, 0.002), bare.read(bare.beta, 15, 0.0)) == approx((72.4, 4.73))


def test_elastic_shortening_against_the_fhwa_girder_example():
    section = {"Ag": 1085 * INCH**2, "Ig": 733_320 * INCH**4, "Mg": 20_142 * KIP * INCH, "Eci": 4200 * KSI}
    strands = {"fpbt": 202.5 * KSI, "e": 31.38 * INCH, "Ep": 28_500 * KSI}
    assert aashto_losses.elastic_shortening(Aps=44 * 0.153 * INCH**2, **strands, **section) / KSI == approx(
        [13.7], rel=CLOSE
    )
    parted = aashto_losses.elastic_shortening(Aps=np.array([10, 34]) * 0.153 * INCH**2, **strands, **section)
    assert parted / KSI == approx([13.7, 13.7], rel=CLOSE)


def test_long_term_loss_by_hand():
    """At 70 % and f'ci = 4 ksi both factors are 1: 10 × 1.2 + 12 + 2.4."""
    assert aashto_losses.long_term_loss(Pi=1200 * KIP, Ag=1000 * INCH**2, fci=4 * KSI, H=70) == approx(26.4 * KSI)


def test_the_power_formula_against_wsdot_wbfl():
    assert strand.power_formula([0.00764, 0.035, -0.00764]) == approx([1446.557, 270 * KSI, -1446.557])


@pytest.mark.parametrize(
    ("modulus", "fpy", "fpu"), [(196_500, 1675, 1860), (207_000, 1500, 1760), (203_400, 1690, 1965)]
)
def test_the_fitted_curve_keeps_the_given_modulus_yield_and_strength(modulus, fpy, fpu):
    stress = strand.strand_stress([0.001, 0.01, 0.08], modulus=modulus, fpy=fpy, fpu=fpu)
    assert stress == approx([modulus / 1000, fpy, fpu], rel=0.001)


def test_ec2_against_the_cases_of_structuralcodes():
    uncracked = ec2.uncracked_shear(Ib_S=3.125e9 * 300 / 9.375e6, fctd=1.2, sigma_cp=10 * np.array([0, 0.25, 0.5, 1]))
    assert uncracked == approx([120_000, 210_713, 272_764, 366_606], rel=CLOSE)
    assert ec2.cracked_shear(fck=20, bw=100, d=250, Asl=200, sigma_cp=50 / 30, gamma_c=1.5) == approx(20_538, rel=CLOSE)
    strut = ec2.chord_factor(sigma_cp=2.5, fcd=20 / 1.5) * 100 * ec2.cracked_efficiency(fck=20) * 20 / 1.5
    assert ec2.crushing_shear(strut=strut, z=300, cot_theta=np.array([1, 2.5])) == approx([131_100, 90_409], rel=CLOSE)


def test_inomata_against_his_series_a():
    unit, tonne = inomata.KGF_CM2, 9806.65
    ft = inomata.tensile_strength(fck=437 * unit)
    tau = inomata.cracking_stress(fck=437 * unit, ft=ft, sigma_x=60 * unit)
    Vcw = inomata.web_shear(Ib_Q=35 * 149, tau=tau, a=np.array([500, 120]), h=200)
    Mci = inomata.inclined_cracking_moment(Mcr=1110 * tonne, ft=33 * unit, b0=35, h=200, v=64)
    assert (tau / unit, *Vcw / tonne, Mci / tonne / 10) == approx((48, 2.50, 8.33, 141), rel=CLOSE)


@pytest.mark.parametrize(("x", "Mcr", "printed"), [(10, 1350, 163), (20, 1040, 57), (35, 873, 26.2)])
def test_illinois_flexure_shear_against_its_worked_example(x, Mcr, printed):
    """The example tabulates Eq. 10; Eq. 11 adds b'·d·√f'c = 20.6 kip."""
    web = {"root": root_psi(5000 * PSI), "bw": 7 * INCH, "d": 41.7 * INCH}
    Vcf = illinois.flexure_shear(Mcr=Mcr * KIP * FOOT, arm=x * FOOT, Vd=0, **web)
    assert Vcf / KIP == approx(printed + 20.6, rel=CLOSE)


def test_the_web_cracks_when_its_principal_tension_is_ft():
    rng = np.random.default_rng(3)
    f0, tau0, c, sv = rng.uniform([-12, 0, -1e-5, 0], [0, 1, 1e-5, 2], (50, 4)).T
    V = truss_analogy.web_cracking_shear(ft=3.0, k=5e4, f0=f0, tau0=tau0, c=c, sv=sv)
    f, tau = f0 + c * V, tau0 + V / 5e4
    assert (f - sv) / 2 + np.hypot((f + sv) / 2, tau) == approx(3.0)
