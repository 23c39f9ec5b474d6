"""Inomata's small I-beams. The table is in cm, kgf/cm² and tonnes; the girder files are in SI."""

import math

from girderlab.base.units import KGF
from girderlab.validation.programmes.rows import Row, notes, packaged_rows
from girderlab.validation.programmes.specimen import Specimen, Tables, tidy

TONNE = 1000 * KGF
KGF_PER_CM2 = KGF / 100
DEPTH = 200
OVERHANG = 250
PLATE = 50
MOVING_SERIES = "E"
OUT_AND_BACK = (250, 500, 750, 1000, 1250, 1000, 750, 500, 250)
CYCLES = tuple(3.2 + 0.8 * cycle for cycle in range(16))  # tonnes; the tests ended within the first eight


def build() -> list[Specimen]:
    series = {letter: table for letters, table in notes("inomata")["series"].items() for letter in letters}
    return [
        Specimen(
            programme="inomata",
            series=row.text("series"),
            name=row.text("beam"),
            data=tidy(_tables(row, series[row.text("series")])),
            test=row.number("P_fail_t") * TONNE,
            test_mode=row.text("mode"),
            unscored=row.text("unscored"),
            flexural_cracking_load=row.scaled("P_flexural_crack_t", TONNE),
            diagonal_cracking_load=row.scaled("P_inclined_crack_t", TONNE),
        )
        for row in packaged_rows("inomata")
    ]


def _tables(row: Row, series: Tables) -> Tables:
    span, a = 10 * row.number("span_cm"), row.scaled("a_cm", 10) or 0.0
    loads = (a, span - a) if row.number("n_loads") == 2 else (a,)
    concrete = {key: row.number(f"{key}_kgfcm2") * KGF_PER_CM2 for key in ("fc", "fci")} | {"aggregate": 10}
    return {
        "title": f"Inomata {row.text('beam')}",
        "units": "si",
        "girder": {"length": span + 2 * OVERHANG, "widths": _widths(row, series), "concrete": concrete},
        "strands": [_wires(row, series)],
        "stirrups": [_stirrups(row, series)] if row.text("s_cm") else [],
        "supports": [{"x": OVERHANG + x, "length": PLATE} for x in (0, span)],
        "loads": [{"x": OVERHANG + x, "length": PLATE} for x in loads],
        "stages": [_moving()] if row.text("series") == MOVING_SERIES else [],
    }


def _widths(row: Row, series: Tables) -> list[list[float]]:
    (top, top_thickness), (bottom, low), web = series["top"], series["bottom"], 10 * row.number("b0_cm")
    high = DEPTH - top_thickness
    return [[0, bottom], [low, bottom], [low, web], [high, web], [high, top], [DEPTH, top]]


def _wires(row: Row, series: Tables) -> Tables:
    area = row.number("wire_area_mm2")
    return {
        "kind": "wire",
        "rows": series["rows"],
        "diameter": round(math.sqrt(4 * area / math.pi), 2),
        "area": area,
        "fpy": series["wire_proof"] * KGF_PER_CM2,
        "fpu": 17_600 * KGF_PER_CM2,
        "modulus": 2e6 * KGF_PER_CM2,
        "transfer_length": 200,
        "initial_stress": row.number("wire_initial_stress_kgfcm2") * KGF_PER_CM2,
        "effective_stress": row.number("P_effective_t") * TONNE / (area * sum(count for _, count in series["rows"])),
    }


def _stirrups(row: Row, series: Tables) -> Tables:
    return {
        "area": 100 * row.number("Av_cm2"),
        "legs": series["stirrup_legs"],
        "fy": row.number("fyv_kgfcm2") * KGF_PER_CM2,
        "fu": series["stirrup_strength"] * KGF_PER_CM2,
        "surface": "plain",
        "spacing": f"{OVERHANG}, {row.number('n_spaces'):g}@{10 * row.number('s_cm'):g}",
        "mirror": True,
        "y": [12, DEPTH - 12],
    }


def _moving() -> Tables:
    peaks = [peak * TONNE / 1000 for peak in CYCLES]
    return {"kind": "moving", "positions": [OVERHANG + x for x in OUT_AND_BACK], "peaks": peaks, "length": PLATE}
