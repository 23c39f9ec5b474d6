import numpy as np
import pytest
from helpers.inputs import refusal

from girderlab.base.errors import InputWarning
from girderlab.base.tables import read_curve, read_table
from girderlab.base.units import SI, US

CURVE = np.array([[0, 0], [1.5, 49_500], [2.125, 1_250_000]])


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        return tmp_path / "a.csv"

    return save


@pytest.mark.parametrize(
    "text",
    [
        "deflection_mm,load_kN\n0,0\n1.5,49.5\n2.125,1250\n",
        "Deflection (mm);Load (kN)\r\n0;0\r\n1,5;49,5\r\n2,125;1.250\r\n",
        "Test 1, north end\n\nLoad [kN]\tMidspan displacement [mm]\n0\t0\n\t\n49.5\t1.5\n1,250\t2.125\n",
        'sep=,\nTime,Disp,Force\ns,mm,kN\n1,0,0\n2,1.5,49.5\n3,n/a,60\n4,2.125,"1,250"\n,,\n',
        "Beam;A\nδ/cm;P/MN\n0;0\n0,15;0,0495\n0,2125;1,25\n",
        "deflection,load\n(mm),(kN)\n-0,0\n-1.5,-49.5\n-2.125,-1250\n",
        "# logger 2\nDeflection Mm,Load K N\n0,0\n1.5,49.5\n2.125,1250\nTotal,1299.5\n",
        "defl(mm)  load(kN)\n0  0\n1.5  49.5\n2.125  1250\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_curves_as_saved(saved, text, encoding):
    assert read_curve(saved(text, encoding), US) == pytest.approx(CURVE)


def test_columns_without_units_take_the_girders_and_say_so(saved):
    with pytest.warns(InputWarning, match="names no unit"):
        assert read_curve(saved("0,0\n1.5,49.5\n2.125,1250\n"), SI) == pytest.approx(CURVE)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("deflection mm;load kN\n0;0\n1;1,250\n", "line 3, load kN: `1,250` is ambiguous"),
        ("deflection mm,load kN\n0,0\n1,5,49,5\n2,60\n", "line 3: has 4 cells"),
        ("deflection mm,load kN\n0,0\n#DIV/0!,5\n", "line 3, deflection mm"),
        ("deflection mm,load (ksi)\n0,0\n1,5\n", "a unit of stress, not of force"),
        ("deflection mm,load 1,load 2\n0,0,0\n1,5,5\n", "several columns may hold the load"),
        ("a,b,c\n0,0,0\n1,5,5\n", "no column is named for the deflection"),
        ("deflection,load\n", "no rows"),
    ],
)
def test_doubtful_curves_are_refused(saved, text, cause):
    assert cause in refusal(read_curve, saved(text), SI)


def test_a_specimen_table(saved):
    text = 'Series B;;\n\nSpecimen;Fc (psi);b;Note\nB-1;5.400;6,25;"slip; early"\n;;\n007;3900;;\n'
    table = read_table(saved(text), required=["specimen", "fc_psi"])
    assert table.text("specimen") == ["B-1", "007"]
    assert table.text("note") == ["slip; early", ""]
    assert table.numbers("fc_psi").tolist() == [5400, 3900]
    assert table.numbers("b", "length", US) == pytest.approx([158.75, np.nan], nan_ok=True)
    assert [row.line for row in table.rows] == [4, 6]


def test_a_missing_column_is_named_with_the_nearest(saved):
    assert "Did you mean `widht`?" in refusal(read_table, saved("name,widht,h\na,1,2\n"), ["name", "width"])
