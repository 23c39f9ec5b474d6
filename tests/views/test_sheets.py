from rich.console import Console

from girderlab.base.calculation import Block, Line, Sheet
from girderlab.base.units import KIP
from girderlab.views.sheets.text import print_sheet, ratio_text, to_markdown

LINE = Line("Pr", "fs·As", "20 × 2.5", 50 * KIP, "force")
BLOCKS = (
    Block("Splitting", "AASHTO 5.9.4.4.1", (LINE,), 1.34, unverified=True),
    Block("Sliding", "", notes=("No flange.",)),
)
SHEET = Sheet("<script>[bold]a|b", "us", "One check is not met.", ("No factors.",), BLOCKS)


def test_the_terminal_shows_formula_numbers_result_ratio_and_clause():
    console = Console(width=100)
    with console.capture() as capture:
        print_sheet(SHEET, console)
    text = capture.get()
    for part in ("<script>[bold]a|b", "Pr = fs·As = 20 × 2.5 = 50 kip", "1.34: NOT MET", "5.9.4.4.1 (unverified"):
        assert part in text


def test_markdown_keeps_a_title_as_text():
    text = to_markdown(SHEET)
    assert text.startswith(r"# \<script\>\[bold\]a\|b")
    assert "| Pr | fs·As | 20 × 2.5 | 50 kip |" in text
    assert "No flange." in text


def test_a_ratio_just_above_one_is_not_printed_as_one():
    assert [ratio_text(ratio) for ratio in (1.0, 1.001, float("inf"))] == ["1.00", "1.01", "> 99"]
