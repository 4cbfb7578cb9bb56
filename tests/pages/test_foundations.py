import pytest

from analysis.foundations.example import synthetic_tests
from analysis.foundations.inputs import PullOutTest
from analysis.tables.rows import to_frame
from tests.support.app import Dashboard

TESTS = "foundations.evidence.tests"


def test_opens_with_an_answer_on_the_published_soils():
    page = Dashboard("foundations")
    assert page.sentence.startswith("0.546 % of guy foundations are expected to fail a pull-out test")
    assert list(page.figures) == [
        "Foundation rejection risk",
        "Any rejection at a tower",
        "Any rejection on the line",
        "Foundations to rebuild",
    ]
    assert any("[Example]" in text.value for text in page.app.markdown)


@pytest.mark.parametrize("example", ["Azevedo 2007", "Azevedo 2007, histograms", "Synthetic tests"])
def test_every_tab_opens(example):
    page = Dashboard("foundations").click("New alternative").set("preset:foundations", example)
    for tab in page.every_view():
        assert page.errors == [], tab


def test_a_family_can_be_chosen_and_given_back():
    page = Dashboard("foundations").open_tab("Fitted distributions")
    stated = page.sentence
    assert page.set("foundations:family", "lognormal").sentence != stated
    assert page.set("view:foundations:soil", "II").app.get_by_key("foundations:family").value == "automatic"
    assert page.set("view:foundations:soil", "I").set("foundations:family", "automatic").sentence == stated


def test_the_solved_limits_can_be_used():
    page = Dashboard("foundations").set("foundations.target", "0,1").open_tab("Limits for the target")
    assert page.click("Use these limits").sentence.startswith("0.09")


def test_uploaded_tests_take_over_and_a_bad_file_changes_nothing():
    own = [test.updated({"name": ""}) for test in synthetic_tests()[:40]]
    page = Dashboard("foundations").open_tab("Data")
    answer = page.upload(TESTS, {"a.csv": to_frame(own, PullOutTest).to_csv(index=False).encode()}).sentence
    assert page.scenario.foundations.evidence.tests == tuple(own)
    assert "leave out 19 guyed towers" in page.warnings
    assert page.app.get_by_key("preset:foundations").options == ["Azevedo 2007", "Azevedo 2007, histograms"]
    page.upload(TESTS, {"b.csv": b"Soil,Maximum,Residual\nI,3,4\n"})
    assert "b.csv, line 2: The residual displacement, 4 mm, is above the maximum" in page.errors[0]
    assert page.sentence == answer


def test_the_field_sheet_gives_a_verdict_and_a_test_even_with_no_result():
    page = Dashboard("foundations", {"foundations.evidence.source": "tests"}).open_tab("Data")
    page.set("foundations:data", "One test's field sheet")
    assert "Enter the results of pull-out tests" in page.sentence
    assert "11.10 mm maximum and 6.93 mm residual" in page.app.success[0].value
    page.set("foundations.evidence.source", "summaries").set("view:foundations:sheet-soil", "III")
    (added,) = page.click("Add to the tests").scenario.get(TESTS)
    assert (added.soil, added.maximum_m, added.residual_m) == ("III", 0.0111, 0.00693)
