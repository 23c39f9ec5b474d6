"""The Lehigh G series. From the left, the first span's thirds are A, C and B."""

import numpy as np

from girderlab.base.units import KIP
from girderlab.validation.programmes.rows import Row, notes, packaged_rows
from girderlab.validation.programmes.specimen import Specimen, Tables, packaged_readings, tidy

OVERHANG = 12
CUT_OVERHANG = 24
PLATE = 8
END_BARS = (2, 6, 10)


def build() -> list[Specimen]:
    rows = {row.text("name"): row for row in packaged_rows("lehigh")}
    return [_specimen(row, rows.get(row.text("after"))) for row in rows.values()]


def _specimen(row: Row, earlier: Row | None) -> Specimen:
    whole = _beam(row) | _first_setup(row) | {"gauges": _gauges(row)}
    return Specimen(
        programme="lehigh",
        name=row.text("name"),
        data=tidy(_retest(whole, row, earlier) if earlier else whole),
        test=2 * row.number("V_fail_kip") * KIP,
        test_mode=row.text("mode"),
        unscored=row.text("unscored"),
        flexural_cracking_load=row.scaled("V_flexural_crack_kip", 2 * KIP),
        diagonal_cracking_load=row.scaled("V_inclined_crack_kip", 2 * KIP),
        readings=packaged_readings("lehigh", row.text("name")),
    )


def _section(row: Row) -> Tables:
    return notes("lehigh")["sections"][row.text("section")]


def _thirds(row: Row) -> list[float]:
    return np.linspace(OVERHANG, row.number("cast_length_in") - OVERHANG, 4).tolist()


def _span(row: Row) -> tuple[float, float]:
    return row.number("left_support_in"), row.number("right_support_in")


def _kept(row: Row) -> tuple[float, float]:
    left, right = _span(row)
    return max(left - CUT_OVERHANG, 0), min(right + CUT_OVERHANG, row.number("cast_length_in"))


def _plates(*positions: float) -> list[Tables]:
    return [{"x": x, "length": PLATE} for x in positions]


def _beam(row: Row) -> Tables:
    section, strand, length = _section(row), notes("lehigh")["strand"], row.number("cast_length_in")
    area = strand["area"] * sum(count for _, count in section["rows"])
    stresses = {
        "initial_stress": row.number("F_before_release_kip") / area,
        "effective_stress": row.number("F_test_kip") / area,
    }
    concrete = {"fc": row.number("fc_psi") / 1000, "fci": row.number("fci_psi") / 1000, "modulus": row.number("Ec_ksi")}
    blocks = [(0, section["end_block"]), (length - section["end_block"], length)]
    return {
        "title": f"Lehigh {row.text('name')}",
        "units": "us",
        "girder": {"length": length, "widths": section["widths"], "concrete": concrete},
        "zones": [{"x": block, "width": 36} for block in blocks if section["end_block"]],
        "strands": [{"rows": section["rows"]} | strand | stresses],
        "stirrups": _stirrups(row),
        "bars": section["bars"],
    }


def _stirrups(row: Row) -> list[Tables]:
    def evenly(left: float, right: float, spacing: float) -> list[float]:
        return np.linspace(left, right, round((right - left) / spacing) + 1).tolist()

    thirds, length = _thirds(row), row.number("cast_length_in")
    groups = [
        (row.text("bar_a"), evenly(thirds[0], thirds[1], row.number("s_a_in"))[:-1]),
        ("5", evenly(thirds[1], thirds[2], 12)),
        (row.text("bar_b"), evenly(thirds[2], thirds[3], row.number("s_b_in"))[1:]),
        ("4", [*END_BARS, *(length - x for x in reversed(END_BARS))]),
    ]
    fy = _section(row)["stirrup_fy"]
    return [
        {"bar": f"#{bar}", "legs": 2, "fy": fy[bar], "fu": 1.5 * fy[bar], "rupture_strain": 0.15, "y": [2, 34], "x": x}
        for bar, x in groups
    ]


def _first_setup(row: Row) -> Tables:
    thirds = _thirds(row)
    return {"supports": _plates(thirds[0], thirds[3]), "loads": _plates(thirds[1], thirds[2])}


def _clamps(row: Row) -> list[Tables]:
    if not row.text("clamped_half"):
        return []
    left, right = _span(row)
    towards = -1 if row.text("clamped_half") == "left" else 1
    x = sorted((left + right) / 2 + towards * np.arange(9.0, (right - left) / 2, 12))
    return [{"area": 1.57, "diameter": 1, "fy": 60, "surface": "unbonded", "y": [0, 36], "x": list(map(float, x))}]


def _retest(whole: Tables, row: Row, earlier: Row) -> Tables:
    clamps = [table | {"part": "clamps"} for table in _clamps(row)]
    stages = [
        {"kind": "load", "load": 2 * earlier.number("V_fail_kip"), "or_peak": True},
        {"kind": "unload"},
        {"kind": "supports", "supports": _plates(*_span(row)), "keep": _kept(row)},
        *([{"kind": "cast", "part": "clamps"}] if clamps else []),
        {"kind": "load", "loads": _plates(sum(_span(row)) / 2)},
    ]
    return whole | {"stirrups": whole["stirrups"] + clamps, "stages": stages}


def _gauges(row: Row) -> list[Tables]:
    """Midspan deflection, and the widest crack along the middle of the web in each outer shear span under test."""
    (left, right), thirds = _span(row), _thirds(row)
    a = (right - left) / (2 if row.text("after") else 3)
    crack = {"kind": "crack-width", "y": _section(row)["web_middle"], "length": a}
    spans = [("A", left + a / 2, left == thirds[0]), ("B", right - a / 2, right == thirds[3])]
    return [
        {"name": "midspan deflection", "kind": "deflection", "x": (left + right) / 2},
        *({"name": f"web crack {name}", "x": x} | crack for name, x, tested in spans if tested),
    ]
