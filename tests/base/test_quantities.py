import math
from contextlib import suppress

import pytest
from helpers.random_girders import seeded
from hypothesis import given
from hypothesis import strategies as st

from girderlab.base.quantities import bar_name, bar_size, quantity, spacings
from girderlab.base.units import SI, US

PSI = 0.006894757293168361


@pytest.mark.parametrize(
    ("inches", "spellings"),
    [
        (342, ["28'-6\"", "28' 6\"", "28'6", "28’-6”", "28′ 6″", "28 ft 6 in", "28ft-6in.", "28.5 FT", "28'-6''", 342]),
        (342.5, ["28'-6 1/2\"", "28'-6½\"", "28' - 6-1/2\"", "28'-6.5\""]),
        (336.5, ["28'-0 1/2\"", "28' 1/2\""]),
        (-18, ["-1'-6\"", "−18", "- 1.5 feet"]),
        (1.5, ["1 1/2", "1-1/2 in", '1½"', "1 ½ inches", "1¹⁄₂", "38.1mm", "3,81 cm", "1,5", "1.5e0", "1.5\u00a0in"]),
        (0.75, ["3/4", "¾ in", ".75", "0,750 in"]),
        (1200, ["1,200 in", "1 200", "100'", "30,480 mm", "30.48 metres"]),
    ],
)
def test_lengths_as_typed(inches, spellings):
    assert [quantity(text, "length", US) for text in spellings] == pytest.approx([inches * 25.4] * len(spellings))


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("6,550 psi", "stress", 6550 * PSI),
        ("6550PSI", "stress", 6550 * PSI),
        ("28,500 ksi", "stress", 28.5e6 * PSI),
        ("476 kgf/cm2", "stress", 46.679654),
        ("476 kg/cm²", "stress", 46.679654),
        ("40 N/mm^2", "stress", 40),
        ("200,000 MPa", "stress", 2e5),
        ("1.234,5 MPa", "stress", 1234.5),
        ("1,234.5 MPa", "stress", 1234.5),
        ("0.217 sq. in.", "area", 139.99972),
        ("1.4 cm²", "area", 140),
        ("10 k", "force", 44482.216),
        ("10 kips", "force", 44482.216),
        ("2 t", "force", 19613.3),
        ("0.64 k/ft", "line_load", 9.340098),
        ("640 lbs per ft", "line_load", 9.340098),
        ("0.150 kcf", "unit_weight", 2.356312e-5),
        ("2400 kg/m3", "unit_weight", 2.353596e-5),
    ],
)
def test_units_as_typed(text, kind, expected):
    assert quantity(text, kind, SI) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("value", "kind", "cause"),
    [
        ("1,250 m", "length", "ambiguous. Write 1250 or 1.250"),
        ("1,250", "force", "ambiguous"),
        ("11/2", "length", "not a proper fraction"),
        ("1/0", "length", "not a proper fraction"),
        ("2'-14\"", "length", "12 or more inches"),
        ("28-6", "length", "not a number"),
        ("28 6", "length", "not a number"),
        ("1,23,4", "length", "not a number"),
        ("10⁴", "length", "not a number"),
        ("10²", "length", "not a number"),
        ("6 ksi", "length", "a unit of stress, not of length"),
        ("5 tons", "force", "short, long or metric"),
        ("1e999", "length", "too large"),
        (math.nan, "length", "finite"),
        (10**400, "length", "finite"),
        (True, "length", "must be one number"),
        ([1, 2], "length", "not a list"),
    ],
)
def test_doubtful_quantities_are_refused(value, kind, cause):
    with pytest.raises(ValueError, match=cause):
        quantity(value, kind, SI)


@pytest.mark.parametrize(
    "text",
    [
        "2.5, 3@4, 2@12",
        "2.5,3@4,2@12",
        "2.5, 3 @ 4 in, 2 @ 12 in",
        '2½" + 3 SPA. @ 4" = 1\'-0" + 2 spaces at 1\'-0" o.c.',
        "2.5; 3x4; 2×12;",
        "2,5; 3@4; 2@12",
        "2.5\n3@4\n2@12\n",
        "63.5 mm, 4, 4, 4, 2@1'",
    ],
)
def test_spacings_as_typed(text):
    assert spacings(text, US) == pytest.approx([25.4 * gap for gap in (2.5, 4, 4, 4, 12, 12)])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1000000@1", "the limit is 10,000"),
        ("2,5, 12@4", "ambiguous"),
        ("12@4,5", "ambiguous"),
        ("6", "how many gaps"),
        ("", "how many gaps"),
        ("#4 @ 12", "whole number of gaps"),
        ("2.5@4", "whole number of gaps"),
        ("2, 0@4", "no gaps"),
        ("2, 3@-4", "greater than zero"),
        ("12 @ 4 = 5'-0\"", "does not add up"),
        ("5, 10@20 cm", "only the last gap"),
    ],
)
def test_doubtful_spacings_are_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        spacings(text, US)


@pytest.mark.parametrize(
    ("area", "spellings"),
    [
        (0.2 * 25.4**2, ["#4", "# 4", "No. 4", "no4", "NO.4", "Nº 4", 4, "#13", "#4 bar"]),
        (113.097, ["12 mm", "12mm", "Ø12", "φ12", "⌀ 12", "T12", "H12", "N12", "12 mm dia."]),
        (200, ["15M", "15m"]),
        (0.2 * 25.4**2, ["D20", "w20"]),
    ],
)
def test_bar_sizes_as_typed(area, spellings):
    assert [bar_size(bar_name(text, US))[1] for text in spellings] == pytest.approx([area] * len(spellings), rel=1e-5)


@pytest.mark.parametrize("text", ["#10", 12, "D13", "#12", "4#5", ""])
def test_doubtful_bar_sizes_are_refused_in_si(text):
    with pytest.raises(ValueError, match="Write"):
        bar_name(text, SI)


@seeded(100)
@given(st.integers(0, 300), st.integers(0, 11), st.integers(1, 15))
def test_any_feet_inches_and_sixteenths(feet, inches, sixteenths):
    expected = 25.4 * (12 * feet + inches + sixteenths / 16)
    assert quantity(f"{feet}'-{inches} {sixteenths}/16\"", "length", SI) == pytest.approx(expected)


@seeded(100)
@given(st.floats(-1e9, 1e9))
def test_a_printed_number_reads_back(value):
    assert quantity(f"{value!r} mm", "length", US) == value
    assert quantity(f"{value:,.2f} MPa", "stress", US) == pytest.approx(value, abs=0.0051)


@seeded(60)
@given(st.lists(st.tuples(st.integers(1, 30), st.integers(1, 500)), min_size=1, max_size=6))
def test_any_runs_of_gaps(runs):
    text = ", ".join(f"{count}@{gap}" for count, gap in runs)
    assert spacings(text, SI) == [gap for count, gap in runs for _ in range(count)]


@seeded(300)
@given(st.text("0123456789 .,;/-+@'\"exm½²=#", max_size=14) | st.text(max_size=8))
def test_any_text_gives_finite_numbers_or_a_cause(text):
    readers = [
        lambda: [quantity(text, "length", US)],
        lambda: spacings(text, SI),
        lambda: bar_size(bar_name(text, US)),
    ]
    for read in readers:
        with suppress(ValueError):
            assert all(map(math.isfinite, read()))
