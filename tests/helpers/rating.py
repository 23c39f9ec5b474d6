"""Bridge girders for the tests of a rating."""

from girderlab import girder_from_dict
from girderlab.base.units import FOOT, KIP

KIP_FT = KIP * FOOT
STRAND = {"diameter": 0.6, "area": 0.217, "initial_stress": 202.5}
ONE_LANE = {"vehicle": "HL-93", "distribution": {"moment": 1, "shear": 1}, "legal": []}


def span_tables(feet=60, **changes):
    """A Tx40 with a deck, whose bearings are 9 in from its ends."""
    length = 12 * feet + 18
    return {
        "units": "us",
        "girder": {"section": "Tx40", "length": length, "concrete": {"fc": 7, "fci": 5.5}},
        "deck": {"width": 84, "thickness": 8, "concrete": {"fc": 4}},
        "strands": [STRAND | {"rows": [[2.5, 14], [4.5, 8]]}],
        "stirrups": [{"bar": "#4", "fy": 60, "spacing": f"3, 8@3, {(length // 2 - 27) // 12}@12", "mirror": True}],
        "supports": [{"x": x, "length": 8} for x in (9, length - 9)],
        "live_load": ONE_LANE | {"distribution": {"moment": 0.6, "shear": 0.75}},
    } | changes


def span(feet=60, **changes):
    return girder_from_dict(span_tables(feet, **changes))


def with_traffic(feet=60, **live):
    return span(feet, live_load=span_tables()["live_load"] | live)
