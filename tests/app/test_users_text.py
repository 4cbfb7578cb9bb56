import io

import openpyxl
import pandas as pd
import pytest

from analysis.results import labelled
from linerisk import report
from linerisk.output import exports
from linerisk.output.tabulation import for_reading
from tests.support.app import project_with

NAMES = ["=1+1", "<b>x</b>", "![a](b)", "@SUM(A1)", "</script>"]


@pytest.fixture(scope="module")
def project():
    custom = {"line.conductor_choice.name": "custom", "line.conductor_choice.custom.name": "<b>x</b>"}
    named = project_with({"line.name": "</script>", "cost.currency": "<i>", **custom})
    for name in NAMES:
        named = named.with_alternative(name)
    return named


def test_csv_cells_never_start_a_formula():
    table = pd.DataFrame({"=name": ["=1+1", " +A1", "-2.5", "plain"], "value": [-1.5, 2, 3, 4]})
    assert exports.to_csv(table).decode("utf-8-sig").splitlines() == [
        "'=name,value",
        "'=1+1,-1.5",
        "' +A1,2",
        "-2.5,3",
        "plain,4",
    ]


def test_an_alternative_that_is_named_like_a_column_keeps_its_name():
    table = labelled(pd.DataFrame({"Scenario": ["Repair"], "Repair": [1.0]}), {"Repair": "Foundation repair"})
    assert for_reading(table).to_dict("list") == {"Scenario": ["Repair"], "Foundation repair": [1.0]}


def test_the_workbook_holds_names_as_text(project):
    workbook = openpyxl.load_workbook(io.BytesIO(report.write(project, ".xlsx")))
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row]
    assert set(NAMES) <= {cell.value for cell in cells}
    assert [cell.value for cell in cells if cell.data_type == "f"] == []


def test_the_report_holds_names_as_text(project):
    body = report.write(project, ".html").decode().partition("<body>")[2]
    assert "<th>&lt;b&gt;x&lt;/b&gt;</th>" in body
    assert "<th>![a](b)</th>" in body
    assert "<b>x" not in body
    assert body.count("</script>") == body.count("<script")
