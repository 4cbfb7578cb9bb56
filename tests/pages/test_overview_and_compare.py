from collections import Counter

import pytest

from analysis.studies import capacity, outcomes, rating, wind
from linerisk.project import file as project_file
from linerisk.session import navigation
from tests.support import synthetic
from tests.support.app import Dashboard, evaluation_with, project_with


def tables(page):
    return " ".join(element.proto.body for element in page.app.get("html"))


def test_the_overview_leads_with_the_rating_and_lists_the_checks_that_were_not_made():
    page = Dashboard("overview")
    outcome = outcomes.of_study(capacity.STUDY, evaluation_with())
    assert page.sentence.startswith(outcome.result.summary.sentence)
    assert page.figures[outcome.headline.label].value == outcome.headline.text
    assert page.checks[capacity.STUDY.target.label] == "Not checked"
    assert Counter(page.checks.values()) == {"Pass": 9, "Marginal": 4, "Fail": 1, "Not checked": 1}


def test_the_overviews_checks_follow_its_targets_and_the_studies_that_are_switched_off():
    page = Dashboard("overview").set("rating.risk", "50")
    assert "Fail" not in page.checks.values()
    assert wind.STUDY.target.label not in page.set("switched_off", ["wind"]).checks
    assert wind.STUDY.target.label not in tables(page.go("compare"))
    assert page.go("wind").click("Switch it on").scenario.switched_off == ()


def test_a_warning_about_the_station_is_stated_once_on_the_overview_and_folded_on_a_studys_page():
    notes = outcomes.of_study(capacity.STUDY, evaluation_with()).notes
    start = next(note for note in notes if note.code == "calms").finding[:25]
    page = Dashboard("overview")
    assert page.warnings.count(start) == 1
    page.go("rating")
    folded = [warning.value for panel in page.app.expander for warning in panel.warning]
    assert sum(start in text for text in folded) == page.warnings.count(start) == 1


def test_the_navigation_groups_the_studies_by_topic_with_tower_strength_last():
    assert navigation.studies_of("structures") == ["wind", "members", "foundations", "strength"]


def test_a_station_with_no_wind_blanks_only_what_needs_it():
    files = {"synthetic.csv": synthetic.inmet_file(synthetic.weather().assign(wind_speed_ms=float("nan")))}
    page = Dashboard("overview", station_files=files)
    assert "no wind speed" in page.errors[0]
    assert page.checks[rating.STUDY.target.label] == "Not checked"
    assert page.checks[wind.STUDY.target.label] == "Marginal"


@pytest.mark.parametrize("tab", ["Results", "Curves", "Alternatives", "Sensitivity", "Life-cycle cost", "Method"])
def test_compare_opens_on_the_suggested_alternatives(tab):
    page = Dashboard("compare").open_tab(tab)
    assert page.errors == []
    assert "Hotter design (90 °C) improves these checks from Fail to Marginal" in page.sentence
    assert len(page.project.scenarios) == 1


def test_alternatives_are_added_renamed_duplicated_and_deleted():
    page = Dashboard("compare").open_tab("Alternatives").click("Hotter design (90 °C)")
    page.set("name:Hotter design (90 °C)", "Hot").click("Duplicate")
    assert list(page.project.alternatives) == ["Hot", "Hot 2"]
    assert "already in use" in page.set("name:Hot", "Existing line").errors[0]
    assert list(page.click("Delete").project.alternatives) == ["Hot 2"]
    assert "90 °C" in tables(page.open_tab("Results"))
    assert "exceeds 90 °C" in page.go("rating").sentence


def test_a_project_file_opens_and_a_damaged_one_changes_nothing():
    saved = project_file.write(project_with({"rating.current_a": 612}))
    page = Dashboard("rating").set("rating.current_a", "500").open_menu("Project")
    assert "damaged" in page.upload("project", {"cut.linerisk": saved[:-40]}).errors[0]
    assert page.sentence.startswith("At 500 A")
    assert page.upload("project", {"line.linerisk": saved}).sentence.startswith("At 612 A")


def test_a_store_that_cannot_be_written_warns_and_the_work_goes_on(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LINERISK_DATA", str(tmp_path / "file" / "folder"))
    page = Dashboard("rating").set("rating.current_a", "500")
    assert "not being saved" in page.errors[0]
    assert page.sentence.startswith("At 500 A")


def test_the_validation_page_shows_every_case():
    page = Dashboard("validation")
    shown = sum(len(table.value) for table in page.app.table)
    assert page.sentence.startswith(f"{shown} of {shown} cases agree")


def test_the_overviews_answer_says_that_heavier_works_need_a_structural_check():
    page = Dashboard("line", {"switched_off": ("wind", "members")})
    assert "structural check" not in page.go("overview").sentence
    page.click("New alternative").go("line").set("line.bundle", "2")
    assert "structural check" in page.go("overview").sentence
