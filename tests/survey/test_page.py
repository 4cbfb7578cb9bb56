"""The Survey tab of the Sag and clearance page."""

import json

import numpy as np

from linerisk.project.history import History
from linerisk.session.state import Tab
from tests.support import synthetic
from tests.support.app import Dashboard
from tests.survey.known_line import CONDUCTOR, GROUND, KnownLine, cloud, selected, table

KNOWN = KnownLine(4)
POINTS = KNOWN.points(4000)
CSV = table(selected(POINTS, np.isin(POINTS[3], (GROUND, CONDUCTOR))), {GROUND: "TN", CONDUCTOR: "Condutor"})


def test_a_planner_answers_the_files_questions_and_sees_the_fit():
    page = Dashboard("sag")
    page.app.session_state["tab"] = Tab(History(KNOWN.line().with_station(synthetic.station_files())._project))
    page.open_tab("Survey").upload("survey", {"points.csv": CSV})
    page.set("survey:code:TN", "ground").click("Read the survey")
    page.set("survey:crs", "23S").click("Read the survey")
    page.set("line.survey.conductor_temperature_c", "45")
    assert page.project.alternatives == {}
    names = {trace.get("name") for trace in json.loads(page.charts[0])["traces"]}
    assert {"Conductor points", "Fitted", "Ground"} < names
    by_temperature, fit = page.tables
    assert list(by_temperature["Temperature during the survey (°C)"].astype(float)) == [35, 45, 55]
    assert list(fit["Status"]) == ["Checked"] * 4
    for tab in page.every_view():
        assert page.errors == [], tab
    assert not page.open_tab("Survey").click("Remove the survey").scenario.line.survey.is_stated


def surveyed_page(changes):
    line = KNOWN.line().with_survey({"points.las": cloud([POINTS])}, conductor_temperature_c=45)
    page = Dashboard("sag")
    page.app.session_state["tab"] = Tab(History(line.alternative("Works", changes(line))._project))
    return page.run()


def test_raised_towers_are_not_lost_by_making_them_a_correction_that_the_survey_overrides():
    def raised(line):
        towers = line._project.scenario.line.section.towers
        return {"line.section.towers": [tower.replace(attachment_m=tower.attachment_m + 1) for tower in towers]}

    page = surveyed_page(raised).click("Correct the existing line instead")
    assert "cannot become a correction" in page.errors[0]
    assert list(page.project.alternatives) == ["Works"]


def test_a_change_that_the_survey_does_not_set_can_become_a_correction():
    page = surveyed_page(lambda _: {"line.max_temperature_c": 81}).click("Correct the existing line instead")
    assert page.project.alternatives == {}
    assert page.scenario.line.max_temperature_c == 81
