import io
import re

import openpyxl
import pytest

from linerisk import report
from linerisk.session import navigation
from tests.support import synthetic
from tests.support.app import Dashboard

PAGES = [key for key in navigation._ICONS if key not in ("validation", "new")]
OF_THE_EXAMPLE = re.compile(
    r"Ibis|Petrel|Greensboro|Bagé|Barn|Highway|Leg \d|[Ee]xample|\b(?:138 kV|540 A|350 m|30 m/s)"
)
JOURNEY = {"line.max_temperature_c": "60", "line.towers": "280", "line.tower_height_m": "38", "line.span_m": "430"}


def started(facts=None):
    page = Dashboard("new")
    for path, entry in {"line.voltage_kv": "230", "rating.current_a": "620", **(facts or {})}.items():
        page.app.get_by_key(f"new:{path}").set_value(entry)
    page.app.get_by_key("new:line.conductor_choice.name").set_value("Grosbeak")
    return page.click("Start this line")


def everything_shown(page):
    app = page.app
    texts = [
        element.value
        for kind in ("markdown", "caption", "subheader", "warning", "info", "text")
        for element in app.get(kind)
    ]
    texts += [element.proto.body for element in app.get("html")[2:]] + page.charts
    return " ".join(
        [*texts, *(element.value.to_string() for element in app.dataframe), *(box.value for box in app.text_input)]
    )


@pytest.mark.parametrize("has_station", [False, True])
def test_no_page_tab_or_report_of_a_new_line_fails_or_shows_the_example(has_station):
    page = started()
    if has_station:
        page.go("station").upload("station", synthetic.station_files())
    for name in PAGES:
        page.go(name)
        for tab in page.every_view() if page.tabs else [None]:
            assert page.errors == [], (name, tab)
            assert tab == "Conductors" or OF_THE_EXAMPLE.findall(everything_shown(page)) == [], (name, tab)
    workbook = openpyxl.load_workbook(io.BytesIO(report.write(page.project, ".xlsx")))
    cells = " ".join(str(cell.value) for sheet in workbook for row in sheet.iter_rows(min_row=2) for cell in row)
    body = report.write(page.project, ".html").decode().partition("<body>")[2]
    assert [match[0] for match in OF_THE_EXAMPLE.finditer(cells + body)] == []
    assert not re.search("Ibis|Bagé|bage", report.write(page.project, ".json").decode())
    assert (page.go("overview").checks["Thermal risk"] != "Not checked") == has_station


def test_a_refused_fact_starts_no_line():
    page = started({"line.span_m": "4"})
    assert "Typical span is 4 m, but must be at least 20 m" in page.errors[0]
    assert page.scenario.line.name == "Example line"


@pytest.mark.parametrize("study", ["sag", "surge"])
def test_typical_values_are_indicative_until_accepted(study):
    page = started(JOURNEY).go("station").upload("station", synthetic.station_files()).go(study)
    assert page.sentence.startswith("Enter the ")
    assert "uses typical values" in page.click("Try typical values").warnings
    assert "uses typical values" not in page.click("Accept these values").warnings
    if study == "sag":
        assert "[Not checked]" in everything_shown(page)
    else:
        assert re.search(r"badge\[(Pass|Marginal|Fail)", everything_shown(page))


def test_a_what_if_keeps_the_towers_until_new_ones_are_asked_for():
    page = Dashboard("line").click("New alternative").set("line.bundle", "2")
    assert "157 % of their design load" in page.warnings
    assert page.go("members").sentence.count("exceeds the 100 % limit in 60 members") == 1
    assert page.click("Build new towers").sentence.count("every member is within") == 1
    assert "resized" in page.warnings


def test_a_line_without_guys_has_no_foundations_study():
    page = Dashboard("line").open_tab("Members and guys").set("line.tower.guys.present", "no")
    assert "does not apply" in page.go("foundations").sentence
    assert not any("foundation" in label.lower() for label in page.go("overview").checks)
    assert 'id="foundations"' not in report.write(page.project, ".html").decode()


def test_the_new_line_form_converts_units():
    line = started({"line.tower_height_m": "130,5 ft", "line.max_temperature_c": "212 °F"}).scenario.line
    assert (line.tower_height_m, line.max_temperature_c) == (39.7764, 100)


def test_an_unusual_value_is_flagged_until_it_is_typed_with_its_unit():
    page = Dashboard("line").set("line.tower_height_m", "130")
    assert "130 ft" in page.warnings
    assert any("130 ft" in caption.value for caption in page.app.caption)
    page.set("line.tower_height_m", "130 ft")
    assert page.scenario.line.tower_height_m == 39.624
    assert "130 ft" not in everything_shown(page)
