"""The parts of a rating against PGSuper 9.0.4 and WSDOT's design example, as transcribed in the ALLCON project."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers.rating import KIP_FT, STRAND
from pytest import approx

from girderlab import girder_from_dict, rate
from girderlab.base.units import FOOT, INCH, KIP, KSI
from girderlab.codes.aashto import losses
from girderlab.codes.load_factors import LOAD_FACTORS
from girderlab.rating.envelopes import envelope
from girderlab.sectional.methods import by_aashto
from girderlab.sectional.methods.working import Working
from girderlab.sectional.section.loading import load_cases
from girderlab.sectional.section.search import pick
from girderlab.sectional.section.survey import Demand, survey

# An interior girder at midspan, in kip, ft and ksi. `ES` and `loss` are its elastic shortening and final loss.
PGSUPER = {
    "WF74G": {"feet": 120, "S": 8, "girders": 6, "slab": 8, "fci": 7, "fc": 8.5, "H": 75, "rows": [[2, 16], [4, 14]]}
    | {"Mg": 1731.6, "Mdeck": 1870.7, "Mdc": 414.0, "Mdw": 336.25, "Mll": 2484.0, "Mn": 11238.6}
    | {"ES": 11.89, "loss": 31.20, "at": 36, "Mu": 8357.2, "Vu": 187.7, "Vn": 335.7, "curb": 29, "outer": 2967.6},
    "WF58G": {"feet": 85, "S": 7.5, "girders": 5, "slab": 7.5, "fci": 5.5, "fc": 7, "H": 70, "rows": [[2, 16], [4, 4]]}
    | {"Mg": 776.6, "Mdeck": 850.6, "Mdc": 249.26, "Mdw": 213.89, "Mll": 1534.2, "Mn": 5999.5}
    | {"ES": 10.19, "loss": 33.24, "at": 25.5, "Mu": 4531.2, "Vu": 145.8, "Vn": 248.0, "curb": 23, "outer": 1603.2},
}


def modulus(fc):
    """AASHTO LRFD Eq. 5.4.2.4-1, which PGSuper uses."""
    return 120_000 * 0.15**2 * fc**0.33


def tables(name):
    """PGSuper leaves the haunch and the top half inch out of the section, so here they are a load."""
    given = PGSUPER[name]
    span, ends, fc, fci = 12 * given["feet"], 20.5, given["fc"], given["fci"]
    slab = 0.15 * given["S"] * given["slab"] / 12 * given["feet"] ** 2 / 8
    weight, places = {"WF74G": (3.924, (1 / 3, 2 / 3)), "WF58G": (2.730, (1 / 2,))}[name]  # of the diaphragms

    def uniform(moment, **keys):
        return {"x": [ends, ends + span], "force": 8 * moment / given["feet"]} | keys

    return {
        "units": "us",
        "girder": {"section": name, "length": span + 2 * ends}
        | {"concrete": {"fc": fc, "fci": fci, "modulus": modulus(fc), "modulus_at_release": modulus(fci)}},
        "deck": {"width": 12 * given["S"], "thickness": given["slab"], "concrete": {"fc": 4, "modulus": modulus(4)}},
        "strands": [STRAND | {"rows": given["rows"]}],
        "losses": {"method": "refined", "humidity": given["H"], "deck_age": 123, "final_age": 2000},
        "stirrups": [{"bar": "#5", "fy": 60, "spacing": f"2, 24@6, 6@9, {(span // 2 - 180) // 18}@18", "mirror": True}],
        "supports": [{"x": x, "length": 12} for x in (ends, ends + span)],
        "permanent_loads": [
            *({"x": ends + span * k, "length": 8, "force": weight, "on": "girder"} for k in places),
            uniform(
                given["Mdeck"] - slab - sum(weight * given["feet"] * min(k, 1 - k) / 2 for k in places), on="girder"
            ),
            uniform(given["Mdc"]),
            uniform(given["Mdw"], kind="DW"),
        ],
        "live_load": {"spacing": 12 * given["S"], "girders": given["girders"], "legal": []},
    }


@cache
def rated(name):
    return rate(girder_from_dict(tables(name)))


def lines(limit):
    return {line.symbol: line.value for line in limit.working()}


@pytest.mark.parametrize("name", PGSUPER)
def test_moments_strength_and_the_flexural_rating_that_follows_from_them(name):
    given, rating = PGSUPER[name], rated(name)
    found, dead = lines(rating.ratings["flexure"]), given["Mg"] + given["Mdeck"] + given["Mdc"]
    assert [found[key] / KIP_FT for key in ("MDC", "MDW")] == approx([dead, given["Mdw"]], rel=0.005)
    assert [found[key] / KIP_FT for key in ("MLL", "Mn")] == approx([given["Mll"], given["Mn"]], rel=0.015)
    factor = (given["Mn"] - 1.25 * dead - 1.5 * given["Mdw"]) / (1.75 * given["Mll"])
    assert rating.ratings["flexure"].factor == approx(factor, rel=0.03)


@pytest.mark.parametrize("name", PGSUPER)
def test_losses(name):
    """PGSuper's loss has WSDOT's 1.98 ksi of relaxation in the bed, which `initial_stress` comes after."""
    data = tables(name)
    data["strands"][0]["initial_stress"] -= 1.98
    (strands,) = rate(girder_from_dict(data)).prestress
    assert (strands.initial - strands.after_release) / KSI == approx(PGSUPER[name]["ES"], rel=0.02)
    assert 202.5 - strands.effective / KSI == approx(PGSUPER[name]["loss"], rel=0.03)


@pytest.mark.parametrize("name", PGSUPER)
def test_the_exterior_girder(name):
    """For the WF58G, PGSuper's is 1.2 % more, as it also takes the cross-section as rigid."""
    data = tables(name)
    data["live_load"]["curb"] = PGSUPER[name]["curb"]
    moments = rate(girder_from_dict(data)).envelope.moment[0]
    assert moments[len(moments) // 2] / KIP_FT == approx(
        PGSUPER[name]["outer"], rel=0.002 if name == "WF74G" else 0.013
    )


@pytest.mark.parametrize("name", PGSUPER)
def test_shear_at_three_tenths_of_the_span(name):
    """PGSuper pairs the greatest shear with the greatest moment. The same is done here to compare the strength."""
    given, rating = PGSUPER[name], rated(name)
    x, case = 20.5 * INCH + given["at"] * FOOT, load_cases(rating.girder)[0].weighted(LOAD_FACTORS["aashto"])
    live = envelope(rating.envelope.traffic, rating.envelope.bearings, np.array([x]))
    site = survey(rating.girder, case, list(rating.prestress), at=x, design=True, code="aashto").site
    site = pick(site, int(np.abs(site.place.x - x).argmin()))
    place = replace(site.place, V_unit=live.shear[1], M_unit=live.moment[0])
    demand = Demand(replace(site, place=place), 1.75, 1.25, design=True)
    assert (demand.M.item() / KIP_FT, demand.V.item() / KIP) == approx((given["Mu"], given["Vu"]), rel=0.01)
    # PGSuper takes fpo as 0.7·fpu, where girderlab takes the lower stress at decompression.
    chord = replace(site.section.chord, Aps_fpo=189 * KSI * site.section.chord.As)
    alike = replace(demand, site=replace(demand.site, section=replace(site.section, chord=chord)))
    ours, theirs = (by_aashto.general(each, Working()).resistance.item() / 0.9 / KIP for each in (demand, alike))
    assert theirs == approx(given["Vn"], rel=0.015)
    assert 0.93 * given["Vn"] < ours < theirs


def test_the_factors_of_the_refined_losses():
    """Brice (2024), Precast, Prestressed Girder Design Example, 4.6.1 and 4.7.1: a WF74G."""
    terms = {"fci": 7.2 * KSI, "thickness": 923.531 / 289.284 * INCH, "H": 75}
    creep = [losses.creep_coefficient(loaded=a, age=b, **terms) for a, b in ((1, 2000), (1, 120), (120, 2000))]
    assert creep == approx([1.135, 0.912, 0.644], rel=0.003)
    assert [losses.shrinkage_strain(days=days, **terms) for days in (119, 1999)] == approx([228e-6, 284e-6], rel=0.003)
    Kdf = losses.section_coefficient(n=28_500 / 5530.5, Aps=13.237, A=1349.614, Ig=1246570.6, e=44.687, creep=1.135)
    assert Kdf == approx(0.777, rel=0.002)
