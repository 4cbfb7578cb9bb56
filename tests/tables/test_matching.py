import io
from pathlib import Path

import pytest
from openpyxl import Workbook

from analysis.errors import InputError
from analysis.line.section import SectionTower
from analysis.line.steel_rows import BarForce
from analysis.tables.matching import Match, examine
from analysis.tables.rows import read_rows
from analysis.tables.sheet import read_sheets
from tests.support.notes import codes, with_code

INPUTS = Path(__file__).parents[1] / "stations" / "inputs"


def upload(name):
    return name, (INPUTS / name).read_bytes()


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_construction_list_needs_one_string_length_and_its_strain_types():
    table = examine(*upload("construction_list.xlsx"), SectionTower)
    assert table.proposal["ground_m"].header == "Cota do piquete (m)"
    assert table.kinds["Tipo"] == ["A30", "S2"]
    with pytest.raises(InputError, match="give one value, for String length"):
        table.read(table.proposal)
    strings = Match(value="2,6", kind_header="Tipo", kinds=("A30",), kind_value="0")
    towers = table.read(table.proposal | {"string_length_m": strings})
    assert [tower.string_length_m for tower in towers] == [0, *[2.6] * 11, 0, *[2.6] * 11, 0]
    assert (towers[1].name, towers[1].distance_m, towers[1].ground_m) == ("0/2", 415, 43.17)
    assert "'Fundação'" in towers.notes[0].finding


@pytest.mark.parametrize(
    ("name", "model", "field", "expected"),
    [
        ("forces_portuguese.csv", BarForce, "dead_n", -39_800),
        ("table_forces_compression_capacity.csv", BarForce, "capacity_n", 28_200),
        ("table_towers_string_weight.csv", SectionTower, "string_mass_kg", 60),
    ],
)
def test_a_header_that_is_like_a_name_is_proposed(name, model, field, expected):
    table = examine(*upload(name), model)
    assert getattr(table.read(table.proposal)[:2][-1], field) == expected


def test_common_headers_are_read_outright():
    assert read_rows(*upload("forces_portuguese.csv"), BarForce)[0].dead_n == -26_300
    assert read_rows(*upload("table_forces_compression_capacity.csv"), BarForce)[0].capacity_n == 28_200
    assert read_rows(*upload("table_towers_string_weight.csv"), SectionTower)[1].string_mass_kg == 60


def test_an_unused_column_is_named_and_may_hold_the_upload():
    data = b"Bar,Capacity,Dead,Wind,Nt (tf),Remark\nA,28,3,40,10,new\n"
    assert "'Nt (tf)' and 'Remark'" in with_code("unused_columns", read_rows("a.csv", data, BarForce).notes).finding
    table = examine("a.csv", data, BarForce)
    assert table.may_lose_a_column
    assert not examine("a.csv", data.replace(b"Nt (tf)", b"Length (m)"), BarForce).may_lose_a_column
    for match, expected in ((Match("Nt (tf)"), 98_066.5), (Match("Nt (tf)", unit="kN"), 10_000)):
        assert table.read(table.proposal | {"tension_capacity_n": match})[0].tension_capacity_n == expected


def test_a_preposition_does_not_hide_a_column():
    assert read_rows(*upload("table_forces_tension_capacity.csv"), BarForce)[0].tension_capacity_n == 95_000


def test_text_in_mixed_or_foreign_encodings():
    assert [tower.name for tower in read_rows(*upload("table_towers_stray_byte.csv"), SectionTower)] == [
        "Pórtico",
        "Sé",
    ]
    with pytest.raises(InputError, match="CSV UTF-8"):
        read_rows(*upload("table_towers_cp1251.csv"), SectionTower)


def test_merged_cells_fill_their_range_and_an_unsaved_formula_is_no_blank():
    assert [bar.tension_capacity_n for bar in read_rows(*upload("forces_merged.xlsx"), BarForce)] == [50_000] * 2
    with pytest.raises(InputError, match="2 formulas with no saved value, from cell F2"):
        read_rows(*upload("forces_uncached_formula.xlsx"), BarForce)


def test_a_workbook_with_a_merged_heading_a_hidden_row_and_far_formatting():
    sheet = (book := Workbook()).active
    for row in (
        ["Forces"],
        ["Bar", "Capacity", "Dead", "Wind", "Check"],
        [None, "tf", None, "N"],
        ["A", 1, 2, 3, "=B4"],
    ):
        sheet.append(row)
    for cells in ("A1:E1", "A2:A3", "C2:C3"):
        sheet.merge_cells(cells)
    sheet.row_dimensions[4].hidden = True
    sheet["XFD4"].number_format = "0.0"
    (bar,) = rows = read_rows("a.xlsx", data := saved(book), BarForce)
    assert (bar.capacity_n, bar.dead_n, bar.wind_n) == (9806.65, 2000, 3)
    assert "hidden_rows" in codes(rows.notes)
    assert len(next(read_sheets("a.xlsx", data)).content) < 100
