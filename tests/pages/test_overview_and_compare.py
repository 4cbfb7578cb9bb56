import pytest

from linerisk.project import file as project_file
from tests.support import synthetic
from tests.support.app import Dashboard, project_with


def tables(page):
    return " ".join(element.proto.body for element in page.app.get("html"))


def test_the_overview_judges_every_study_against_an_editable_target():
    page = Dashboard("overview")
    assert len(page.figures) == 6
    assert "One check fails: thermal risk." in page.sentence
    easier = page.set("rating.risk", "50").set("sag.risk", "5").sentence
    assert easier.endswith("fails. Marginal: tower collapse risk and guy foundation displacement.")
    assert page.set("switched_off", ["wind", "foundations"]).sentence.endswith("checks that were made fails.")
    assert "Line failure" not in page.figures
    assert "Tower collapse risk" not in tables(page.go("compare"))
    assert page.go("wind").click("Switch it on").sentence.startswith("Wind brings down")


def test_a_station_with_no_wind_blanks_only_what_needs_it():
    files = {"synthetic.csv": synthetic.inmet_file(synthetic.weather().assign(wind_speed_ms=float("nan")))}
    page = Dashboard("overview", station_files=files)
    assert "no wind speed" in page.errors[0]
    assert "Thermal risk" not in page.figures
    assert list(page.figures) == ["Line failure", "Highest utilisation", "Foundation over a limit"]


@pytest.mark.parametrize("tab", ["Results", "Curves", "Alternatives", "Sensitivity", "Life-cycle cost", "Method"])
def test_compare_opens_on_the_ready_what_ifs(tab):
    page = Dashboard("compare").open_tab(tab)
    assert page.errors == []
    assert "Hotter design (90 °C) now passes these checks" in page.sentence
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
