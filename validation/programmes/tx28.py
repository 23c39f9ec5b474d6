"""The Tx28 girders. The tested end is on the left."""

from itertools import accumulate

from girderlab.base.quantities import spacings
from girderlab.base.units import INCH, KIP, KSI, US
from girderlab.validation.programmes.rows import Row, notes, packaged_rows
from girderlab.validation.programmes.specimen import Specimen, Tables, tidy

LENGTH = 360
OVERHANG = 12


def build() -> list[Specimen]:
    rows = {row.text("name"): row for row in packaged_rows("tx28")}
    return [
        Specimen(
            programme="tx28",
            name=name,
            data=tidy(_tables(row, rows.get(row.text("after")))),
            test=row.number("P_fail_kip") * KIP,
            test_mode="horizontal-shear",
            diagonal_cracking_load=row.scaled("P_crack_kip", KIP),
            release_stirrup_stress=row.scaled("release_bar_stress_max_ksi", KSI),
            release_crack_width=row.scaled("release_crack_width_bound_in", INCH),
        )
        for name, row in rows.items()
    ]


def _tables(row: Row, earlier: Row | None) -> Tables:
    shared = notes("tx28")["shared"]
    concrete = {"fc": row.number("fc_psi") / 1000, "fci": row.number("fci_psi") / 1000, "aggregate": 0.75}
    main = {"rows": shared["rows"], "initial_stress": row.number("fp_before_release_ksi")}
    return {
        "title": row.text("name"),
        "units": "us",
        "girder": {"section": "Tx28", "length": LENGTH, "concrete": concrete},
        "deck": {"width": 72, "thickness": 8, "concrete": {"fc": row.number("fc_deck_psi") / 1000}},
        "strands": [main | shared["strand"], shared["top_strands"] | shared["strand"]],
        "stirrups": _end_steel(row, mirror=not earlier) + (_far_end_steel(earlier) if earlier else []),
        "bars": shared["bars"],
        "supports": shared["supports"],
        "loads": [_load(OVERHANG + row.number("a_in"))],
        "stages": _retest(earlier) if earlier else [],
    }


def _load(x: float) -> Tables:
    return {"x": x, "length": 12, "width": 24}


def _end_steel(row: Row, mirror: bool) -> list[Tables]:
    stirrups = {"area": row.number("Av_in2"), "fy": row.number("fyv_ksi"), "fu": row.number("fuv_ksi")}
    stirrups |= {"modulus": row.number("Esv_ksi")}
    end_bars: Tables = {"bar": "#6", "legs": 2, "fy": 60}
    return [
        stirrups | {"spacing": row.text("stirrup_spacing"), "mirror": mirror, "y": [2, 34]},
        end_bars | {"spacing": row.text("end_bar_spacing"), "mirror": mirror, "y": [2, 26]},
    ]


def _far_end_steel(row: Row) -> list[Tables]:
    return [
        table | {"spacing": None, "x": sorted(LENGTH - x / INCH for x in accumulate(spacings(table["spacing"], US)))}
        for table in _end_steel(row, mirror=False)
    ]


def _retest(earlier: Row) -> list[Tables]:
    far_load = _load(LENGTH - OVERHANG - earlier.number("a_in"))
    return [
        {"kind": "load", "load": earlier.number("P_fail_kip"), "or_peak": True, "loads": [far_load]},
        {"kind": "unload"},
        {"kind": "load"},
    ]
