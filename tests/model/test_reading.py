"""Girder files as people save and type them."""

import re
import tomllib

import numpy as np
import pytest
from helpers.inputs import EXAMPLES, STRAND, beam, beam_data, refusal
from helpers.random_girders import girder_data, seeded
from hypothesis import given

from girderlab import girder_from_dict, load_girder, save_girder
from girderlab.base import limits
from girderlab.base.errors import InputWarning
from girderlab.base.writing import write_text
from girderlab.model.files.reading import restore_girder, with_element_size
from girderlab.model.files.saving import toml_text

TEXT = (EXAMPLES / "tx28.toml").read_text(encoding="utf-8")
CLEAN = load_girder(EXAMPLES / "tx28.toml")


@pytest.fixture
def read(tmp_path):
    def load(content):
        path = tmp_path / "girder.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_girder(path)

    return load


def changed(old, new):
    assert old in TEXT
    return TEXT.replace(old, new, 1)


def line_with(text):
    return TEXT[: TEXT.index(text)].count("\n") + 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, line_end):
    assert read(TEXT.replace("\n", line_end).encode(encoding)) == CLEAN


def test_a_windows_code_page_is_read_and_announced(read):
    with pytest.warns(InputWarning, match="Windows-1252"):
        girder = read(changed('"Tx28-II, live end"', "“Avendaño”").encode("cp1252"))
    assert girder.title == "Avendaño"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"Tx28"', '"tx 28"'),
        ('"Tx28"', "“TX-28”"),
        ('"Tx28"', "‘Tx28’"),
        ('"30 ft"', '"30\'-0\\""'),
        ('"30 ft"', '"30\'-0""'),
        ('"30 ft"', "“30’-0””  # from the drawing"),
        ('"6550 psi"', '"6,550 psi"'),
        ('"#6"', '"No. 6"'),
        ("12@4,", "12 @ 4 in,"),
        ('"2.5, 3@4"', '"2.5", 3@4""'),
        ('"2.5, 3@4"', '[2.5, "3@4"]'),
        ('units = "us"', 'UNITS = "US"'),
        ("[girder]", "[Girder]"),
        ("[deck]", "[[deck]]"),
        ("[[loads]]", "[loads]"),
        ("initial_stress", "Initial-Stress"),
        ("mirror = true", "mirror = True"),
        ("diameter = 0.6", "diameter\u00a0=\u00a0.6"),
        ("x = 120\nlength = 12", "x = [114, 126]"),
        (TEXT, f"```toml\n{TEXT}```\n"),
    ],
    ids=lambda text: text[:20],
)
def test_other_spellings_give_the_same_girder(read, old, new):
    def rounded(girder):
        return re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.9g}", repr(girder.model_dump()))

    assert rounded(read(changed(old, new))) == rounded(CLEAN)


def test_curly_quotes_within_a_title_stay(read):
    text = changed("Tx28-II, live end", "The “live” end, True to .5").replace("mirror = true", "mirror = True")
    assert read(text).title == "The “live” end, True to .5"


def test_a_windows_path_keeps_its_folders(read):
    assert read(changed("[girder]", '[girder]\nmesh = "meshes\\new\\tx28.msh"')).girder.mesh == "meshes/new/tx28.msh"


def test_a_misspelt_key_is_refused_once_with_the_nearest(read):
    message = refusal(read, changed("length =", "lenght ="))
    assert message.endswith(
        f"girder.toml: line {line_with('length =')}, girder.lenght: unknown key. Did you mean `length`?"
    )
    assert "\n" not in message


def test_all_problems_come_at_once_in_line_order(read):
    text = changed("fy = 75", "fy = 75000").replace("x = 348", "x = 3480").replace("y = 30\n", "y = 300\n")
    lines = refusal(read, text.replace("thickness", "thicknes")).split("\n")
    assert [re.search(r"line \d+, [^:]*", line)[0] for line in lines] == [
        f"line {line_with('thickness')}, deck.thicknes",
        f"line {line_with('fy = 75')}, stirrups[1].fy",
        f"line {line_with('area = 2.5') - 1}, bars[2]",
        f"line {line_with('x = 348')}, supports[2].x",
    ]


def test_tables_keep_their_numbers_when_an_earlier_one_is_unreadable():
    message = refusal(beam, bars=[{"area": 600, "y": 50}, {"area": 600, "fy": 500, "y": 500}])
    assert "bars[1].fy: is missing" in message
    assert "bars[2]: the bar at y = 500 mm" in message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"30 ft"', "30 ft", 'go in quotes: `length = "30 ft"`'),
        ('"#6"', "#6", 'go in quotes: `bar = "#6"`'),
        ("area = 1.6", "area = 1,6", "decimal point"),
        ("y = [2, 34]", "y = [2,5, 33,5]", "ambiguous"),
        ("y = [2, 34]", "y = [2, 34", "not closed"),
        ("fu = 90", "fy = 90", "given twice"),
        ("fu = 90", "FY = 90", "given twice"),
        ("[4.5, 12]", "[12, 4.5]", "Each row is [y, count]"),
        ("width = 72", "width = nan", "finite"),
        ("legs = 2", "legs = true", "not true or false"),
        ('"Tx28"', '"Tx29"', "Choose from Tx28"),
        ('units = "us"', 'units = "imperial"', "Choose from `us`, `si`"),
    ],
)
def test_faults_are_named_with_their_line(read, old, new, cause):
    message = refusal(read, changed(old, new))
    assert cause in message
    assert re.search(rf"line ({line_with(old)}|{line_with(old) - 1})\b", message)


def test_several_faults_of_syntax_come_at_once(read):
    assert refusal(read, changed('"30 ft"', "30 ft").replace('"#6"', "No. 6")).count("go in quotes") == 2


def test_lines_are_found_in_stages_and_long_lists(read):
    stage = '[[stages]]\nkind = "Load"\nloads = [\n  { x = 100, length = 8 },\n  { x = 900, length = 8 },\n]\n'
    assert f"line {TEXT.count(chr(10)) + 5}, stages[1].loads[2].x" in refusal(read, TEXT + stage)


def test_a_newer_format_is_refused_before_anything_else():
    message = refusal(girder_from_dict, {"format": 2, "novelty": 1})
    assert message == "format: 2 is newer than this girderlab, which reads format 1. Upgrade girderlab"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04....", "workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"#" * (limits.FILE_BYTES + 1), "limit of 2 MB"),
        ("a = " + "[" * 5000, "limit of 20 levels"),
        ("a" + ".a" * 5000 + " = 1", "limit of 20 levels"),
        (TEXT + '[[stages]]\nkind = "unload"\n' * 1001, "limit is 1,000"),
        (TEXT + "[analysis]\nelement_size = 0.001\n", "limit is 200,000"),
        (changed("12@4", "1000000@1"), "limit is 10,000"),
        (changed("12@4", "6000@0.01"), "limit of 10,000"),
    ],
    ids=lambda value: repr(value[:20]),
)
@pytest.mark.filterwarnings("ignore::girderlab.base.errors.InputWarning")
def test_limits_and_other_files(read, content, cause):
    assert cause in refusal(read, content)


def test_missing_files_and_folders(tmp_path):
    (tmp_path / "a.toml.txt").touch()
    assert "but a.toml.txt does" in refusal(load_girder, tmp_path / "a.toml")
    assert "is a folder" in refusal(load_girder, tmp_path)


def test_a_dictionary_may_hold_numpy_values_and_is_not_shared():
    data = beam_data(strands=[STRAND | {"count": np.int64(3), "y": np.float32(60), "area": None}])
    girder = girder_from_dict(data)
    data["girder"]["length"] = 1
    assert girder.to_dict()["girder"]["length"] == 3000
    assert tomllib.loads(toml_text(girder.to_dict()))["strands"] == [STRAND | {"count": 3}]


def test_a_saved_girder_is_restored_without_being_judged():
    data = beam_data(girder={"concrete": {"fc": 300}, "mesh": "gone.msh"}, loads=[{"x": 9000, "length": 100}])
    assert restore_girder(data).girder.concrete.fc == 300


def test_another_element_size():
    assert with_element_size(CLEAN, "50 mm").element_size == 50
    assert "the limit is 200,000" in refusal(with_element_size, CLEAN, 0.001)


@seeded(30)
@given(girder_data())
def test_writing_and_reading_changes_nothing(tmp_path_factory, data):
    path, girder = tmp_path_factory.getbasetemp() / "again.toml", girder_from_dict(data)
    save_girder(girder, path)
    again = load_girder(path)
    assert again == girder
    assert again.to_dict() == {"format": 1} | data


@pytest.mark.parametrize("title", ["<script>", "=1+1", 'a"b\\c\nd\x1b\x7f', "[2,5, 6,5] # [[[", 'x\nmesh = "a\\b"'])
def test_any_title_survives_saving(tmp_path, title):
    save_girder(beam(title=title), tmp_path / "a.toml")
    assert load_girder(tmp_path / "a.toml").title == title


def test_a_saved_girder_still_finds_its_mesh(tmp_path):
    girder = girder_from_dict(beam_data(girder={"mesh": "beam.msh"}), tmp_path / "a.toml")
    save_girder(girder, tmp_path / "later" / "b.toml")
    assert load_girder(tmp_path / "later" / "b.toml").mesh_path.resolve() == tmp_path / "beam.msh"


def test_a_file_name_that_the_locale_cannot_decode_can_be_written_out(tmp_path):
    name = "poutre é.toml".encode().decode("ascii", "surrogateescape")
    write_text(tmp_path / "report.html", name)
    assert (tmp_path / "report.html").read_text("utf-8") == girder_from_dict(beam_data(), name).file == "poutre é.toml"
