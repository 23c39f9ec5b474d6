"""Formulas for ends and trusses against published values. US cases are in kip, in and ksi."""

import math

import numpy as np
import pytest
from pytest import approx

from girderlab.base.units import INCH, KIP, KSI, PSI
from girderlab.codes.aashto import ends as aashto_ends
from girderlab.codes.aashto import stm as aashto_stm
from girderlab.codes.aashto import stm2007 as aashto2007_stm
from girderlab.codes.aashto import strand as aashto_strand
from girderlab.codes.aci import stm as aci318_19_stm
from girderlab.codes.aci import strand as aci318_19_strand
from girderlab.codes.europe import ec2_stm, ec2_strand
from girderlab.codes.research import end_blocks, hovell
from girderlab.model.sections import Outline

IN2 = INCH**2


def test_bentley_splitting_steel():
    """Bentley, Precast/Prestressed Girder Help, Anchorage Zone Reinforcement."""
    force = aashto_ends.splitting_force(Pi=36 * 98.7 * 0.75 * 1861.58)
    assert (force, force / aashto_ends.SPLITTING_STRESS) == approx((198.46e3, 1439.18), rel=0.005)
    assert aashto_ends.splitting_zone(h=1600) == 400


def test_pgsuper_guide_counts_part_of_a_bar():
    """PGSuper technical guide, Splitting Zone Checks."""
    assert aashto_ends.spread_steel(positions=[6, 12, 21, 30], areas=[0.62] * 4, zone=24) == approx(2.066, rel=0.005)


def test_naaman_end_block():
    """Naaman, Prestressed Concrete Analysis and Design, 2nd edition, example 4.17.3."""
    section, stress = Outline(((0, 8), (40, 8))), (1.224, (0.713 - 1.224) / 19.2)
    cuts = [4, 8, 12, 16, 19.2, 24, 27.1, 32]
    moments = end_blocks.gergely_sozen_moments(section=section, forces=[(19.2, 276.5)], stress=stress, y=cuts)
    assert moments == approx([76.07, 295.17, 643.78, 1107.97, 1553.69, 1002.14, 705.31, 311.04], rel=0.005)
    tension = end_blocks.gergely_sozen_force(M=moments.max(), h=40, z=10)
    assert (tension, tension / 20) == approx((51.79, 2.59), rel=0.005)


def test_end_block_moments_close_at_the_top_and_spall_above_low_strands():
    section, forces = Outline.standard("BT-72"), [(60.0, 4e6), (110.0, 2e6)]
    stress = end_blocks.far_face_stress(section=section, forces=forces)
    cuts = [60, 700, section.height]
    bursting, spalling, top = end_blocks.gergely_sozen_moments(section=section, forces=forces, stress=stress, y=cuts)
    assert spalling < 0 < bursting
    assert top == approx(0, abs=1e-6 * abs(spalling))


def test_marshall_mattock_gives_the_four_per_cent_rule_at_twice_the_transfer_length():
    assert end_blocks.marshall_mattock_steel(Pi=1000, h=72, lt=36, fs=20) * 20 == approx(42)


def test_fhwa_anchorage_and_diagonal_cracking():
    """FHWA-NHI-17-071, Design Example 1."""
    assert aashto_stm.anchorage_available(overhang=10, lb=14, y=5, theta=math.radians(30.65)) == approx(25.4, rel=0.005)
    cracking = aashto_stm.diagonal_cracking_shear(a=108 * INCH, d=67 * INCH, bw=48 * INCH, fc=5 * KSI)
    assert cracking / KIP == approx(455, rel=0.005)


def test_nchrp_task_217_strut():
    """NCHRP 20-07 Task 217 (2007), example 4.2.1.1."""
    strain = aashto2007_stm.principal_strain(eps_s=0.00105, alpha=math.radians(37.376))
    strength = aashto2007_stm.strut_strength(fc=4.13, eps_1=strain)
    assert strain == approx(0.0063, rel=0.005)
    assert strength / 4.13 == approx(0.53, rel=0.015)
    assert strength * 12 * 13.73 == approx(363.5, rel=0.005)


def test_wbfl_shear_friction():
    """WBFL, LrfdUnitTests, TestConcreteUtil."""
    rough, area = aashto_ends.SURFACES["rough"], 10 * IN2
    for fy, expected in ((aashto_ends.FRICTION_YIELD, 56.6), (100 * KSI, 91.8)):
        clamping = 0.88 * IN2 * fy + KIP
        assert aashto_ends.friction_resistance(surface=rough, Acv=area, clamping=clamping) / KIP == approx(expected)
    limits = [aashto_ends.friction_limit(surface=rough, Acv=area, fc=fc * KSI) / KIP for fc in (5, 10)]
    assert limits == approx([15, 18])


def test_civilpy_transfer_and_development():
    kappa = aashto_strand.kappa(h=36 * INCH, debonded=False)
    ld = aashto_strand.development_length(db=0.6 * INCH, fps=255 * KSI, fpe=160 * KSI, kappa=kappa)
    assert (aashto_strand.transfer_length(db=0.6), ld / INCH) == approx((36, 142.4))
    assert [aashto_strand.kappa(h=24 * INCH, debonded=debonded) for debonded in (False, True)] == [1, 2]


def test_blueprints_transmission_length():
    assert ec2_strand.transfer_bond(fctd=2.5, eta_p1=2.7) == approx(6.75)
    assert ec2_strand.transmission_length(db=8, sigma_pm0=350, fbpt=5, alpha_1=1, alpha_2=0.25) == approx(140)


@pytest.mark.parametrize("fck", [30, 50, 80])
def test_ec2_tensile_strength_agrees_with_structuralcodes(fck):
    from structuralcodes.codes import ec2_2004

    assert ec2_strand.design_tensile_strength(fck=fck, gamma_c=1.5) == approx(ec2_2004.fctk_5(ec2_2004.fctm(fck)) / 1.5)


def test_strand_stress_is_bilinear():
    stresses = [aashto_strand.available_stress(lpx=x, lt=36, ld=136, fpe=160, fps=260) for x in (-1, 18, 86, 200)]
    assert stresses == approx([0, 80, 210, 260])
    assert aci318_19_strand.development_length(db=0.5, fse=150 * KSI, fps=250 * KSI) == approx(25 + 50)


def test_hovell_arithmetic():
    """No worked example is published. This was worked by hand from the equations."""
    point = hovell.evaluation_point(load_edge=84 + 12 - 3, h=36, ycrit=14.5)
    regions = [(36, 4.0, 1200), (point - 36, 2.4, 0)]
    capacities = [
        hovell.region_capacity(Acv=7 * length * IN2, Avf_fy=steel * 60 * KIP, Pps=prestress * KIP, fc=10 * KSI) / KIP
        for length, steel, prestress in regions
    ]
    assert (point, hovell.demand(V=400, lcrit=point - 12, d=30)) == approx((71.5, 793.3), rel=1e-4)
    assert capacities == approx([369.6, 301.0])
    assert hovell.clamping(Avf_fy=10, Pps=1000) == 0


def test_node_efficiencies():
    def nu(node, face, fc, steel=True):
        return aashto_stm.efficiency(node=node, face=face, fc=fc * KSI, crack_control=steel)

    assert [nu("CCC", "back", 5), nu("CCT", "bearing", 5), nu("CTT", "bearing", 5)] == approx([0.85, 0.7, 0.6])
    assert [nu("CCC", "strut", 3), nu("CCC", "strut", 12), nu("CCC", "back", 5, False)] == approx([0.65, 0.45, 0.45])


def test_aci_stirrups_alone_restrain_only_a_flat_enough_strut():
    def restrained(degrees, vertical):
        return aci318_19_stm.has_distributed_steel(vertical=vertical, horizontal=0, theta=math.radians(degrees))

    assert [restrained(45, 0.0051), restrained(45, 0.0049), restrained(55, 0.02)] == [True, False, False]


def test_joints_under_a_deck_by_aci_and_ec2():
    stresses = [aci318_19_stm.horizontal_shear_stress(rho_fy=r * PSI, fc=4 * KSI, rough=True) for r in (0, 100, 900)]
    assert np.divide(stresses, PSI) == approx([80, 320, 500])
    assert ec2_stm.joint_shear_stress(c=0.4, mu=0.7, fctd=1.35, rho_fyd=1, fck=30, fcd=20) == approx(1.24)
    assert ec2_stm.joint_shear_stress(c=0.4, mu=0.7, fctd=1.35, rho_fyd=20, fck=30, fcd=20) == approx(5.28)


def test_flange_tie_by_hand():
    factor = aashto_ends.flange_tie_factor(nf=8, Nw=32, xp=9, yp=4, hb=14, bb=20)
    assert factor == approx(0.25 * (9 / 10 + (9 - 7.5) / 4))
