"""Whole girders against the values that each test programme's report computes for them."""

import numpy as np
import pytest
from helpers.sectional import specimen, values
from pytest import approx

import girderlab
from girderlab.base.units import FOOT, INCH, KGF, KIP, KSI
from girderlab.sectional.section.flexure import flexural_capacity, ultimate
from girderlab.sectional.section.layers import Cutter
from girderlab.sectional.section.loading import load_cases
from girderlab.sectional.section.prestress import strand_stresses


def tx28_as_in_the_report(name, main, top):
    """The report's effective stresses, Ec = 57·√f'c, and the nominal fpu from which it takes fpo = 189 ksi."""
    tables = (girder := specimen("tx28", name)).to_dict()
    tables["girder"]["concrete"]["modulus"] = 57 * (1000 * girder.girder.concrete.fc / KSI) ** 0.5
    for table, stress in zip(tables["strands"], (main, top), strict=True):
        table |= {"effective_stress": stress, "fpu": 270, "fpy": 243}
    return girderlab.girder_from_dict(tables)


@pytest.mark.parametrize(
    ("name", "stresses", "x", "expected"),
    [
        (
            "Tx28-II-L",
            (195.73, 20.82),
            66,
            {
                "aci318-08-simplified": (156.4, 0.003),
                "lrfd2007-general": (232.5, 0.02),
                "segmental-proposed": (155.1, 0.004),
            }
            | {"aci318-08-detailed": (232.1, 0.02), "lrfd2007-simplified": (228.9, 0.02)},
        ),
        (
            "Tx28-I-D",
            (188.53, 21.33),
            54,
            {
                "aci318-08-simplified": (165.3, 0.003),
                "lrfd2007-general": (226.4, 0.02),
                "segmental-proposed": (150.9, 0.004),
            },
        ),
    ],
)
def test_tx28_at_mid_shear_span(name, stresses, x, expected):
    """Vci and Vcw methods: the report's fpc is 4 % below beam theory in girder II, and 20 % in girder I."""
    result = girderlab.shear(tx28_as_in_the_report(name, *stresses), at=x, dead_load_in_fpc=False, methods=expected)
    for method, (Vn, tolerance) in expected.items():
        assert result.methods[method].shear / KIP == approx(Vn, rel=tolerance), method


def test_tx28_elastic_shortening_is_the_reported_drop():
    assert strand_stresses(specimen("tx28", "Tx28-II-L"))[0].after_release / KSI == approx(195.73, abs=0.5)


def test_tx28_worked_example_stresses():
    """The report's fd is for a 30 ft span, and its section modulus counts the steel."""
    girder = tx28_as_in_the_report("Tx28-II-L", 195.73, 20.82)
    result = girderlab.shear(girder, at=66, dead_load_in_fpc=False, methods=["illinois", "aci318-08-detailed"])
    assert values(result.methods["illinois"], KSI)["fpe"] == approx(4.532, rel=0.002)
    assert values(result.methods["aci318-08-detailed"], KIP)["Vcw"] == approx(164.34, rel=0.02)


@pytest.mark.parametrize(
    ("name", "Vcd", "Vcf", "Mfu"),
    [
        ("G-1/1", 185.8, 205.4, 2055),
        ("G-2/1", 97.1, 103.4, 1106),
        ("G-3/1", 144.2, 100.6, 2053),
        ("G-4/2", 106.1, 139.1, 1119),
    ],
)
def test_lehigh_cracking_shears_and_flexural_strength(name, Vcd, Vcf, Mfu):
    """The outlines are reconstructed, and return Vcf within 1.2 %. The report has its own curve for the strand."""
    result = girderlab.shear(specimen("lehigh", name), methods=["lehigh"])
    found = values(result.methods["lehigh"], KIP)
    assert found["Vcd"] == approx(Vcd, rel=0.005)
    assert found["Vcf"] == approx(Vcf, rel=0.012)
    assert result.flexure.ultimate_moment / KIP / FOOT == approx(Mfu, rel=0.03)


@pytest.mark.parametrize(("name", "Vu"), [("G-1/2", 205.0), ("G-2/1", 107.0), ("G-3/1", 118.8), ("G-4/2", 114.0)])
def test_lehigh_strength(name, Vu):
    assert girderlab.shear(specimen("lehigh", name), methods=["lehigh"]).methods["lehigh"].shear / KIP == approx(
        Vu, rel=0.015
    )


@pytest.mark.parametrize(
    ("name", "Vcs", "Vcf", "Vs", "tolerance"),
    [
        ("AW.14.76", 22.8, 10.1, 6.88, 0.02),
        ("BD.24.32", 13.1, 6.89, 0, 0.02),
        ("BW.14.43", 12.1, 9.24, 4.88, 0.02),
        ("CU.14.32", 7.76, 8.84, 6.02, 0.02),
        ("FV.14.070", 7.5, 10.4, 7.69, 0.05),
    ],
)
def test_illinois_tables(name, Vcs, Vcf, Vs, tolerance):
    """A rectangle, and beams with draped wires, stirrups, prestressed stirrups and a slab, beside the load."""
    girder = specimen("illinois", name)
    found = values(
        girderlab.shear(girder, methods=["illinois"], at=girder.loads[0].x / INCH - 0.01).methods["illinois"], KIP
    )
    assert (found["Vcs"], found["Vcf"], found["Vs"]) == approx((Vcs, Vcf, Vs), rel=tolerance)


@pytest.mark.parametrize(
    ("name", "fcm", "Vcw", "Mci", "v"),
    [("B6", 465, 2.86, 174, 6.4), ("D2", 435, 3.53, 207, 5.6), ("D6", 453, 3.07, 143, 7.7)],
)
def test_inomata_cracking(name, fcm, Vcw, Mci, v):
    """With each series' mean strength. The flanges and wires are stand-ins, which return Mcr only within 7 %."""
    tables = specimen("inomata", name).to_dict()
    tables["girder"]["concrete"]["fc"] = f"{fcm} kgf/cm2"
    found = values(girderlab.shear(girderlab.girder_from_dict(tables), methods=["inomata"]).methods["inomata"])
    assert found["Vcw"] / (1000 * KGF) == approx(Vcw, rel=0.01)
    assert (found["Mci"] / (1e4 * KGF), found["v"] / 10) == approx((Mci, v), rel=0.07)


def test_inomata_strength_with_stirrups():
    method = girderlab.shear(specimen("inomata", "C5"), methods=["inomata"]).methods["inomata"]
    assert (values(method, 1000 * KGF)["Vs"], method.shear / (1000 * KGF)) == approx((3.23, 6.09), rel=0.005)


@pytest.mark.parametrize(("name", "Mu"), [("BMS1", 2638), ("BMSP1", 2721), ("BMS2", 5896), ("BMSP2", 5967)])
def test_inverted_t_ultimate_moment(name, Mu):
    assert flexural_capacity(specimen("inverted-t", name)).ultimate_moment / KIP / INCH == approx(Mu, rel=0.015)


def test_stage_cast_yield_moment_against_the_worked_example():
    """Wahidi and Furlong's parabolas peak at 1.7·f'c/Ec, and their preload leaves the bars at a strain of 0.001521."""
    tables = specimen("inverted-t", "BMSP2").to_dict()
    for table, fc in ((tables["girder"], 5173), (tables["zones"][0], 5540)):
        table["concrete"] |= {"modulus": 2 / 1.7 * 57 * fc**0.5, "unit_weight": 0}
    (case,) = load_cases(girder := girderlab.girder_from_dict(tables))
    midspan = Cutter(girder, [], case.frame.extent).layers(np.array([girder.length / 2]))
    strain = ultimate(midspan, case).sections.at_casting.steel_stress[0, 0] / (29_400 * KSI)
    tables["stages"][0]["load"] *= 0.001521 / strain
    assert flexural_capacity(girderlab.girder_from_dict(tables)).yield_moment / KIP / INCH == approx(3780, rel=0.015)
