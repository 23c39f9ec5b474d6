"""The stage-cast inverted T-beams and their monolithic twins."""

from girderlab.base.units import KIP
from girderlab.validation.programmes.rows import Row, packaged_rows
from girderlab.validation.programmes.specimen import Specimen, Tables, packaged_readings, tidy

LOADS = (45, 75)
HARDENING = 0.03  # of the modulus
ULTIMATE = 1.5  # of the yield stress
CREEP_READING = 7  # days


def build() -> list[Specimen]:
    return [
        Specimen(
            programme="inverted-t",
            name=row.text("name"),
            data=tidy(_tables(row)),
            test=row.number("P_ult_kip") * KIP,
            test_mode="flexure",
            yield_load=row.scaled("P_yield_kip", KIP),
            readings=packaged_readings("inverted-t", row.text("name")),
            twin=row.text("twin"),
        )
        for row in packaged_rows("inverted-t")
    ]


def _tables(row: Row) -> Tables:
    flange, flange_width, web_width = row.number("tf_in"), row.number("bf_in"), row.number("bw_in")
    depth, part = flange + row.number("dw_in"), "web" if row.text("twin") else None
    web = {"y": [flange, depth], "concrete": {"fc": row.number("fc_web_psi") / 1000}, "part": part}
    top_bars = {"area": 0.394, "count": 2} | _steel(65.5, 27_400)
    bottom_bars = {"area": row.number("As_in2"), "count": 9, "y": row.number("y_As_in")}
    stirrups: Tables = {"bar": "#3", "legs": 2, "fy": 67, "mirror": True}
    return {
        "title": f"Inverted T-beam {row.text('name')}",
        "units": "us",
        "girder": {
            "length": 120,
            "widths": [[0, flange_width], [flange, flange_width], [flange, web_width], [depth, web_width]],
            "concrete": {"fc": row.number("fc_flange_psi") / 1000},
            "age": row.optional("flange_age_days"),
        },
        "zones": [web] if part else [],
        "stirrups": [
            stirrups | {"spacing": row.text("stirrup_spacing"), "y": [1, depth - 1.5]},
            stirrups | {"spacing": row.text("u_bar_spacing"), "y": [1, flange - 1]},
        ],
        "bars": [
            bottom_bars | _steel(row.number("fy_ksi"), row.number("Es_ksi")),
            top_bars | {"y": row.number("y_flange_top_bars_in")},
            top_bars | {"y": depth - 1.89, "part": part},
        ],
        "supports": [{"x": x, "length": 6} for x in (5, 115)],
        "loads": [{"x": x, "length": 6, "width": 6} for x in LOADS],
        "stages": _stages(row),
        "gauges": [
            {"name": "midspan deflection", "kind": "deflection", "x": 60},
            {"name": "flexural crack", "kind": "crack-width", "x": 60, "y": row.number("y_As_in"), "length": 36},
        ],
    }


def _steel(fy: float, modulus: float) -> Tables:
    hardened = fy / modulus * (1 + (ULTIMATE - 1) / HARDENING)
    return {"fy": fy, "fu": ULTIMATE * fy, "modulus": modulus, "rupture_strain": round(hardened, 4)}


def _stages(row: Row) -> list[Tables]:
    on_flange = [{"x": x, "y": row.number("tf_in"), "length": 4, "width": 8} for x in LOADS]
    stages: list[Tables] = [{"kind": "load", "load": row.number("P_flange_total_kip"), "loads": on_flange}]
    if row.text("twin"):
        waits = (CREEP_READING, row.number("days_held_before_web") - CREEP_READING)
        stages += [{"kind": "wait", "days": days} for days in waits if days]
        stages += [{"kind": "cast", "part": "web"}, {"kind": "wait", "days": row.number("days_held_after_web")}]
    return [*stages, {"kind": "load"}]
