import time

import pytest

from analysis import formatting
from analysis.fleet.inputs import Options
from linerisk.hosting import fleet_jobs
from linerisk.views.fleet import project_of
from tests.fleet import synthetic as made
from tests.support.app import Dashboard


def wait_for(desk):
    deadline = time.monotonic() + 120
    while desk.job:
        assert time.monotonic() < deadline
        time.sleep(0.05)


def filled(desk):
    for kind, files in (("routes", made.ROUTES), ("stations", made.stations()), ("table", made.TABLE)):
        desk.add(kind, files)
    return fleet_jobs.Order(desk.files, Options(made.DEFAULT, ons_temperatures=True))


@pytest.fixture
def desk(monkeypatch):
    own = fleet_jobs.Desk()
    monkeypatch.setattr(fleet_jobs, "desk", lambda _: own)
    return own


def test_the_page_asks_for_defaults_shows_the_result_and_says_when_it_is_stale(desk):
    order = filled(desk)
    page = Dashboard("fleet").click("Rate the fleet")
    assert "A default conductor is needed" in page.errors[0]
    desk.rated = order, made.rated()
    page.set("fleet:conductor", "Linnet").set("fleet:max_temperature_c", "75,0").set("fleet:basis", "annual")
    assert page.sentence == made.rated().sentence
    assert page.app.dataframe[0].value["basis_verdict"].tolist() == ["Fail", "Pass", "Not checked", "Not rated"]
    assert "have changed" not in page.warnings
    assert "have changed" in page.set("fleet:by rating", True).set("fleet:max_temperature_c", "60").warnings
    assert len(page.open_tab("Stations").app.dataframe[1].value) == 5


def test_a_line_that_fails_on_assumed_values_has_the_status_of_its_own_project(desk):
    desk.rated = filled(desk), made.rate(table={"t.csv": b"Line,Declared rating (A)\nShort,2000"})
    assert Dashboard("fleet").app.dataframe[0].value["basis_verdict"].iloc[0] == "Would fail"


def test_the_page_asks_for_no_default_that_no_line_needs(desk):
    filled(desk)
    desk.remove("table")
    desk.add("table", {"all.csv": "\n".join(["Line,Conductor", *(f"{name},Drake" for name in made.LINES)]).encode()})
    page = Dashboard("fleet")
    keys = {widget.key for widget in (*page.app.selectbox, *page.app.text_input)}
    assert "fleet:max_temperature_c" in keys
    assert "fleet:conductor" not in keys


def test_the_first_upload_removes_the_example(desk, monkeypatch):
    monkeypatch.setattr(desk, "start", lambda _: None)
    Dashboard("fleet").click("Try a synthetic example")
    assert all(desk.files.values())
    desk.add("routes", made.ROUTES)
    assert [kind for kind, files in desk.files.items() if files] == ["routes"]


def test_an_opened_line_shows_its_rows_rating_after_the_files_are_replaced(desk):
    desk.rated = filled(desk), made.rated()
    desk.remove("stations")
    page = Dashboard("fleet")
    tab = page.app.session_state["tab"]
    tab.history = tab.history.after(project_of(*desk.rated, 0))
    assert f"{formatting.rating(made.rated().table['rating_a'][0])} A" in page.go("capacity").sentence


def test_jobs_queue_and_can_be_cancelled_running_or_waiting():
    running, waiting, last = desks = [fleet_jobs.Desk() for _ in range(3)]
    for each in desks:
        filled(each)
    last.add("routes", {"grid.geojson": b"not a route"})
    for each in desks:
        each.start(fleet_jobs.Order(each.files, Options(made.DEFAULT, ons_temperatures=True)))
    assert [each.job.ahead for each in desks] == [0, 1, 2]
    waiting.cancel()
    assert last.job.ahead == 1
    running.cancel()
    wait_for(last)
    assert "grid.geojson" in last.failure
    assert [(each.rated, each.failure) for each in (running, waiting)] == [(None, "")] * 2


def test_the_oldest_fleet_gives_way_with_its_files(monkeypatch):
    monkeypatch.setattr(fleet_jobs, "MOST_FLEETS", 1)
    monkeypatch.setattr(fleet_jobs, "_DESKS", {})
    for owner in ("first", "second"):
        fleet_jobs.desk(owner).add("routes", made.ROUTES)
    paths = [each.files["routes"]["grid.geojson"] for each in fleet_jobs._DESKS.values()]
    fleet_jobs.desk("second")
    assert [path.exists() for path in paths] == [False, True]


def test_the_ranking_is_part_of_the_answer_and_the_map_is_a_tab(desk):
    desk.rated = filled(desk), made.rated()
    page = Dashboard("fleet")
    assert page.tabs[0] == "Map"
    assert "declared_risk" in page.open_tab("Method").app.dataframe[0].value
