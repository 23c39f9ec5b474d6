"""Independent answers from structuralcodes and concreteproperties."""

import math

import pytest
from helpers.sectional import beam, strands, values
from pytest import approx

import girderlab
from girderlab.codes.strand import strand_stress
from girderlab.sectional.section.flexure import flexural_capacity

Z = 0.9 * 350


@pytest.mark.parametrize("area", [30, 60, 400, 900])
def test_ec2_truss_is_the_best_of_all_angles(area):
    from structuralcodes.codes.ec2_2004 import shear as peer

    girder = beam(stirrups=[{"area": area, "fy": 400, "spacing": "50, 30@150"}])
    check = girderlab.shear(girder, load=100, code="ec2", methods=[], at=1300)
    angles = [21.81 + step * (45 - 21.81) / 2000 for step in range(2001)]
    truss = max(
        min(peer.VRds(area, 150, Z, theta, 400), peer.VRdmax(200, Z, 36, theta, 0, 8e4, 24)) for theta in angles
    )
    expected = max(truss, peer.VRdc(36, 350, 1500, 200, 0, 8e4, 24))
    assert next(each for each in check.checks if each.id == "ec2").capacity == approx(expected, rel=0.002)


def test_ec2_prestressed_without_links_before_and_after_flexural_cracking():
    from structuralcodes.codes.ec2_2004 import shear as peer

    girder, force = beam(bars=None, stirrups=None, strands=strands()), 400 * 1100

    def capacity(load):
        result = girderlab.shear(girder, load=load, code="ec2", methods=[], at=1300)
        return next(each for each in result.checks if each.id == "ec2").capacity

    fctd = 0.7 * 0.3 * 36 ** (2 / 3) / 1.5
    assert capacity(10) == approx(
        peer.VRdc_prin_stress(200 * 400**3 / 12, 200, 200 * 400**2 / 8, fctd, force, 8e4), rel=0.002
    )
    assert capacity(150) == approx(peer.VRdc(36, 300, 400, 200, force, 8e4, 24), rel=0.002)


@pytest.mark.parametrize("stirrups", [False, True])
def test_model_code(stirrups):
    from structuralcodes.codes import mc2010 as peer

    girder = beam() if stirrups else beam(stirrups=None)
    result = girderlab.shear(girder, load=100, code="ec2", methods=["mc2010"], at=1300)
    check = next(each for each in result.checks if each.id == "mc2010")
    section = {
        "fck": 36,
        "z": Z,
        "bw": 200,
        "E_s": 200_000,
        "As": 1500,
        "loads": peer.create_load_dict(75e6, 75e3, 0, 0),
    }
    strain = peer.epsilon_x(200_000, 1500, Z, section["loads"])
    assert values(check)["εx"] == approx(strain)
    if stirrups:
        steel = peer.v_rds(60, 150, Z, 400, theta=20 + 10_000 * strain)
        assert check.capacity == approx(peer.v_rdc_approx3(3, **section) + steel, rel=0.002)
    else:
        assert check.capacity == approx(peer.v_rdc_approx2(dg=19.05, **section), rel=0.002)


def peer_concrete(fc):
    from concreteproperties import stress_strain_profile as profiles
    from concreteproperties.material import Concrete

    modulus = 4700 * math.sqrt(fc)
    ultimate = profiles.EurocodeParabolicUltimate(fc, 2 * fc / modulus, 0.003, 2, n_points=30)
    return Concrete("", 0, profiles.ConcreteLinear(modulus), "grey", ultimate, 0.6228 * math.sqrt(fc))


def test_a_reinforced_section_with_a_deck_of_weaker_concrete():
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import SteelBar
    from concreteproperties.pre import add_bar
    from concreteproperties.stress_strain_profile import SteelElasticPlastic
    from sectionproperties.pre.library import rectangular_section

    slab = rectangular_section(40, 400, peer_concrete(25)).shift_section(-100, 400)
    steel = SteelBar("", 0, SteelElasticPlastic(500, 200_000, 0.1), "black")
    peer = ConcreteSection(add_bar(rectangular_section(400, 200, peer_concrete(36)) + slab, 1500, steel, 100, 50))
    ours = flexural_capacity(beam(deck={"width": 400, "thickness": 40, "concrete": {"fc": 25, "unit_weight": 0}}))
    assert ours.ultimate_moment == approx(peer.ultimate_bending_capacity().m_x, rel=0.005)
    assert ours.cracking_moment == approx(peer.calculate_cracking_moment(0), rel=0.03)


def test_a_prestressed_section():
    """The peer takes the prestress as that at zero concrete strain, so it is given the decompression stress."""
    from concreteproperties.material import SteelStrand
    from concreteproperties.pre import add_bar
    from concreteproperties.prestressed_section import PrestressedSection
    from concreteproperties.stress_strain_profile import StrandProfile
    from sectionproperties.pre.library import rectangular_section

    grade = {"modulus": 196_500, "fpy": 1675, "fpu": 1860}
    strains = [step / 2000 for step in range(-70, 71)]
    curve = StrandProfile(strains, strand_stress(strains, **grade).tolist(), 1675)
    decompression = 1100 + 196_500 / 28_200 * 440e3 * (1 / 8e4 + 100**2 / (200 * 400**3 / 12))
    steel = SteelStrand("", 0, curve, "black", decompression)
    peer = PrestressedSection(add_bar(rectangular_section(400, 200, peer_concrete(36)), 400, steel, 100, 100))
    ours = flexural_capacity(beam(bars=None, strands=strands(**grade)))
    assert ours.ultimate_moment == approx(peer.ultimate_bending_capacity().m_x, rel=0.005)
