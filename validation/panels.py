"""Membrane panels from a table outside the package: `python -m girderlab.validation.panels TABLE.csv`."""

import sys
from pathlib import Path

from girderlab.base.errors import InputError
from girderlab.base.numerals import number, plain
from girderlab.fem.membrane import solve_panel
from girderlab.model.files.reading import parse_tables
from girderlab.model.panel import Panel
from girderlab.validation.programmes.rows import Row, read_rows
from girderlab.validation.statistics import ratio, scatter

SIZE = 890.0  # mm, of the Toronto panels


def panel_of(row: Row) -> Panel:
    try:
        normal = number(plain(row.text("sigma_x_over_v")), row.decimal_mark)
    except ValueError:
        raise row.error("sigma_x_over_v", "needs a number") from None
    grids = {
        axis: {"ratio": share, "fy": row.number(f"fy_{axis}_MPa"), "diameter": row.number(f"bar_{axis}_mm")}
        for axis in "xy"
        if (share := row.optional(f"rho_{axis}"))
    }
    concrete = {"fc": row.number("fc_MPa"), "aggregate": row.number("aggregate_mm")}
    tables = {"units": "si", "size": SIZE, "thickness": row.number("t_mm"), "concrete": concrete}
    return parse_tables(Panel, tables | grids | {"stress": {"x": normal, "xy": 1}}, Path(row.file))


def main() -> None:
    """Print test/predicted for each panel, and for all."""
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    ratios = []
    try:
        for row in read_rows(Path(sys.argv[1])):
            ratios.append(ratio(row.number("v_test_MPa"), solve_panel(panel_of(row)).peak_shear_stress))
            print(f"{row.text('panel'):8}", f"{ratios[-1]:.2f}" if ratios[-1] else "no peak")
    except InputError as error:
        sys.exit(str(error))
    found = scatter(ratios)
    print(f"{found.count} peaks: mean {found.mean or 0:.2f}, COV {found.cov or 0:.1%}, lowest {found.lowest or 0:.2f}")


if __name__ == "__main__":
    main()
