import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from analysis.errors import InputError
from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.tables.limits import MAX_INPUT_ROWS
from analysis.tables.rows import read_rows, to_frame


class Bar(Inputs):
    name: str = option("", "Bar", help="", aliases=("barra",))
    load_n: float = quantity(REQUIRED, "Load", "kN", scale=1e-3, gt=0, le=1e10, help="", aliases=("força",))
    length_m: float = quantity(1.0, "Length", "m", gt=0, le=5000, help="", aliases=("comprimento",))
    scatter: float = quantity(0.1, "Scatter", "%", scale=100, ge=0, le=1, help="")


BARS = (Bar(name="Pé 1", load_n=1_250_500, length_m=2.5), Bar(name="D2", load_n=80_000, length_m=3))
TEXT = "Bar,Load (kN),Length (m)\nPé 1,1250.5,2.5\nD2,80,3\n"


def read(text):
    return read_rows("bars.csv", text.encode() if isinstance(text, str) else text, Bar)


def workbook(*sheets, percent=None):
    book = Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if percent:
        sheet[percent].number_format = "0%"
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(encoding, ending):
    assert read(TEXT.replace("\n", ending).encode(encoding)) == BARS


@pytest.mark.parametrize(
    "text",
    [
        "Barra;Força (kN);Comprimento (m)\nPé 1;1.250,5;2,5\nD2;80;3",
        "Bar\tLoad\tLength\nPé 1\t1 250,5\t2,5\nD2\t80\t3\n",
        'Bar, Load [kN], Length\nPé 1, "1,250.5", 2.5\nD2, 80, 3\n',
        "Tower 12, bars\nBy A\nToday\nRev 2\n\n BAR ; LOAD  (KN) ;length_m\n;;\nPé 1;1250,5;2,5\n\nD2;80;3\n;;\n",
        "sep=;\nLength;Note;Load, kN;Bar\n2,5;x;1250,5;Pé 1\n3;;80;D2\n",
        'Bar;"Load\n(kN)";Length\nPé 1;1250,5;2,5 m\nD2;80;300 cm\n',
        "Bar;Load;Length\n;(N);mm\nPé 1;1250500;2500\nD2;80000;3000\n",
        "name,load_n,length_m\nPé 1,1250500,2.5\nD2,80000,3\n",
    ],
)
def test_ways_of_writing_one_table(text):
    assert read(text) == BARS


@pytest.mark.parametrize(
    ("header", "field", "expected"),
    [
        ("Load (kgf),Length", "load_n", 98.0665),
        ("Força em tf,Length", "load_n", 98_066.5),
        ("load_daN,Length", "load_n", 100),
        ("Load,Length (ft)", "length_m", 3.048),
        ("Load,Comprimento [cm]", "length_m", 0.1),
    ],
)
def test_other_units_are_converted(header, field, expected):
    assert getattr(read(f"{header}\n10,10\n")[0], field) == pytest.approx(expected)


def test_a_single_column_keeps_its_decimal_commas():
    assert [bar.load_n for bar in read("Load\n12,5\n13\n")] == [12_500, 13_000]


def test_a_workbook_is_read_from_the_sheet_that_fits():
    data = workbook([["Notes"]], [["Title"], [], ["Bar", "Load", "Scatter"], [7, 1.234, 0.15]], percent="C4")
    assert read(data) == (Bar(name="7", load_n=1234, scatter=0.15),)


def test_the_template_reads_back():
    bars = (*BARS, Bar(load_n=1234, length_m=1.001))
    assert read(to_frame(bars, Bar).to_csv(index=False)) == bars


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected"),
        (workbook([]), "empty workbook"),
        ("Bar,Length\nA,2\n", r"no column Load \(kN\)"),
        ("Bar,Load\n", "no rows"),
        ("Load,Length (cubits)\n1,2\n", "'cubits', which cannot be converted"),
        ("Load,Length (kg)\n1,2\n", "'kg', which cannot be converted"),
        ("Load (kN),Load (tf)\n1,2\n", "two columns for Load"),
        ("Bar;Load\nA;1.200\n", "line 2: Load: '1.200' could mean 1.2 or 1200"),
        ("Bar,Load\nA,12,5\n", "line 2 has 3 cells"),
        ("Bar,Load\n\nA,heavy\n", "line 3: Load: 'heavy' is not a number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(content, reason):
    with pytest.raises(InputError, match=reason):
        read(content)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.sampled_from([TEXT.encode(), workbook([["Load"], [1]])]), st.integers(0), st.binary(max_size=6), st.booleans()
)
def test_damage_gives_rows_or_our_error(data, place, junk, truncate):
    place %= len(data)
    try:
        rows = read(data[:place] + junk + (b"" if truncate else data[place + len(junk) :]))
    except InputError:
        return
    assert all(row.load_n > 0 for row in rows)


@pytest.mark.parametrize("label", ["Total", "TOTAL GERAL:", "Soma"])
def test_a_row_of_totals_is_not_data(label):
    assert read(f"{TEXT}{label},1330.5,5.5\n-,-,-\n") == BARS


def test_a_lone_mean_is_asked_about_but_a_repeated_name_is_data():
    with pytest.raises(InputError, match="line 4: 'Média' looks like a summary"):
        read(f"{TEXT}Média,665,2.75\n")
    assert len(read(f"{TEXT}Média,665,2.75\nMédia,70,3\n")) == 4


def test_several_rows_named_total_are_never_dropped_unseen():
    with pytest.raises(InputError, match="line 4: 'Total' looks like a summary"):
        read(f"{TEXT}Total,665,2.75\nTotal,70,3\n")


def test_a_row_that_is_passed_over_does_not_hide_that_a_table_is_too_long():
    with pytest.raises(InputError, match="over the limit"):
        read(f"{TEXT}Total,1,1\n" + "D3,80,3\n" * MAX_INPUT_ROWS)
