"""Every sectional method, in the order in which they are listed."""

from functools import partial

from girderlab.sectional.methods import by_aashto, by_aci, by_europe, by_reports
from girderlab.sectional.methods.method import Method

REPORT = "Avendaño and Bayrak (2008)"

_ALL = (
    Method("aashto", "AASHTO LRFD", "AASHTO LRFD, 9th edition, 5.7.3.3 and 5.7.3.4.2", by_aashto.general, "dv"),
    Method("aci318-19", "ACI 318-19", "ACI 318-19, 22.5.5.1, 22.5.6.3 and 22.5.8", by_aci.aci318_19, "h/2"),
    Method("ec2", "Eurocode 2", "EN 1992-1-1:2004, 6.2.2 and 6.2.3", by_europe.eurocode2, "d or centroid"),
    Method(
        "mc2010",
        "Model Code 2010",
        "fib Model Code 2010, 7.3.3",
        by_europe.model_code,
        "d",
        unverified="the way that prestress enters εx, and the cap of 0.003 on it",
    ),
    Method("aci318-08-simplified", "ACI 318-08 simplified", "ACI 318-08, 11.3.2", by_aci.simplified_2008, "h/2"),
    Method("aci318-08-detailed", "ACI 318-08 detailed", "ACI 318-08, 11.3.3", by_aci.detailed_2008, "h/2"),
    Method("lrfd2007-general", "LRFD 2007 general", "AASHTO LRFD 2007, 5.8.3.4.2", by_aashto.general_2007, "dv"),
    Method(
        "lrfd2007-simplified", "LRFD 2007 simplified", "AASHTO LRFD 2007, 5.8.3.4.3", by_aashto.simplified_2007, "dv"
    ),
    Method(
        "segmental",
        "Segmental 2003",
        f"AASHTO segmental guide specifications, 2003, as in {REPORT}, Eqs. 2-25 to 2-28",
        by_aci.segmental_2003,
        "h/2",
    ),
    Method(
        "segmental-proposed",
        "Segmental, as proposed",
        f"{REPORT}: no K = 1 rule, and no cap on √f'c with minimum stirrups",
        partial(by_aci.segmental_2003, cracking_rule=False, root_cap=False),
        "h/2",
    ),
    Method(
        "csa",
        "CSA-type closed form",
        f"NCHRP Report 549, as in {REPORT}, Eqs. 2-11 to 2-14",
        partial(by_aashto.general, csa=True),
        "dv",
    ),
    Method("lehigh", "Lehigh 1965", "Brecht, Hanson and Hulsbos (1965), Eqs. 1 and 27 to 29", by_reports.lehigh, "d"),
    Method(
        "illinois", "Illinois 1965", "Olesen, Sozen and Siess (1965), Eqs. 6 to 11 and 16", by_reports.illinois, "d"
    ),
    Method("inomata", "Inomata 1969", "Inomata (1969), Eqs. 3 to 13", by_reports.inomata, "face", short_spans=True),
)
METHODS = {method.id: method for method in _ALL}
