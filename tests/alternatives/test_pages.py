from tests.pages.test_line import JOURNEY, started
from tests.support.app import Dashboard

CONDUCTOR = "line.conductor_choice.name"


def header(page):
    (body,) = (element.proto.body for element in page.app.get("html") if 'class="lr-whereabouts' in element.proto.body)
    return body


def test_the_header_names_the_project_and_what_is_being_edited():
    page = Dashboard("rating", {"line.name": "North <b>"})
    assert "North &lt;b&gt;" in header(page)
    assert "Existing line" in header(page)
    assert "Alternative 1" in header(page.click("New alternative"))


def test_changing_an_entered_fact_on_a_study_page_starts_an_alternative():
    page = Dashboard("rating").set(CONDUCTOR, "Hawk").set("line.max_temperature_c", "80")
    assert page.project.existing.get(CONDUCTOR) == "Ibis"
    assert page.project.alternative.changes == {CONDUCTOR: "Hawk", "line.max_temperature_c": 80}
    assert page.figures["Thermal risk"].change.startswith("-")


def test_one_click_makes_the_change_a_correction():
    page = Dashboard("rating").set(CONDUCTOR, "Hawk").click("Correct the existing line instead")
    assert page.project.alternatives == {}
    assert page.scenario.get("line.tower.built_for.conductor.name") == "Hawk"


def test_an_edit_on_the_line_page_is_a_correction():
    page = Dashboard("line").set("line.bundle", "2")
    assert (page.project.alternatives, page.scenario.get("line.tower.built_for.bundle")) == ({}, 2)


def test_a_blank_fact_a_target_and_a_price_go_to_the_project_while_an_alternative_is_edited():
    page = Dashboard("capacity").set("line.max_temperature_c", "80")
    page.set("line.terminal_limit_a", "700").set("rating.risk", "2")
    assert list(page.project.alternative.changes) == ["line.max_temperature_c"]
    assert (page.project.existing.line.terminal_limit_a, page.project.existing.rating.risk) == (700, 0.02)


def test_entering_a_blank_fact_on_a_study_page_starts_no_alternative():
    assert started().go("rating").set("line.max_temperature_c", "60").project.alternatives == {}


def test_each_change_can_be_removed_or_typed_back():
    page = Dashboard("rating").set(CONDUCTOR, "Hawk").set("line.max_temperature_c", "80")
    assert [text.value for text in page.app.text] == ["Conductor: Ibis → Hawk", "Design temperature: 75 °C → 80 °C"]
    assert list(page.click("Remove").project.alternative.changes) == ["line.max_temperature_c"]
    assert page.set("line.max_temperature_c", "75").project.alternative.changes == {}


def test_a_published_case_leaves_the_existing_line_and_its_methods_alone():
    page = Dashboard("wind")
    before = page.project.existing
    assert page.set("preset:wind", "Camaquã line, 230 kV").project.existing == before
    assert page.scenario.wind.storms.model == "published"


def test_the_typical_values_are_listed_before_they_are_accepted():
    page = started(JOURNEY).go("sag").click("Try typical values")
    assert {"7.5 m", "18\N{NO-BREAK SPACE}% of rated strength"} <= set(page.tables[0]["Value"])
    assert page.click("Accept these values").scenario.borrowed == ()
