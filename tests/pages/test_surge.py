import numpy as np
import pytest

from analysis.surge import published, sweeps
from tests.support.app import Dashboard


def test_opens_with_an_answer_on_the_example():
    page = Dashboard("surge")
    assert page.sentence.startswith("At 138 kV, one switching operation in ")
    assert list(page.figures) == ["Surge flashovers", "Flashover risk", "Largest swing in recorded hours"]
    assert "2 to 29 m" in page.warnings


@pytest.mark.parametrize("changes", [{}, published.TOWER_735, {"surge.weather.source": "standard"}])
def test_every_tab_opens(changes):
    page = Dashboard("surge", changes)
    for tab in page.every_view():
        assert page.errors == [], tab


def test_a_published_tower_sets_the_line_and_is_compared_with_the_existing_line():
    page = Dashboard("surge").click("New alternative").set("preset:surge:tower", "500 kV IVI, published")
    assert (page.scenario.line.voltage_kv, page.figures["Largest swing in published weather"].value) == (500, "45.1°")
    page.open_tab("Sensitivity")
    for name in sweeps.SWEEPS:
        drawn = page.set("surge:sweep", name).charts
        assert ['"Existing line"' in chart for chart in drawn] == [True, True]


def test_an_outline_starts_from_the_dimensions_and_one_that_crosses_itself_can_still_be_edited():
    page = Dashboard("surge")
    outline = "line.tower.head.a.outline"
    answer = page.sentence
    assert page.go("line").open_tab("Tower top").set("line.tower.head.source", "outline").go("surge").sentence == answer
    page.go("line").upload(outline, {"a.csv": b"x;y;K\n0;0;1,3\n-3;0;1,3\n-2;3;1,3\n-2;-1;\n"})
    assert "crosses itself" in page.errors[0]
    assert len(page.charts) == 1
    page.upload(outline, {"a.csv": b"x;y;K;Nome\n0;0;1,3;<b>arm\n-3;0;1,3;\n-2;3;;\n"})
    assert page.errors == []
    assert "lt;b" in page.go("surge").charts[0]


def test_an_empty_outline_leaves_the_editor_open():
    page = Dashboard("line", {"line.tower.head.a.outline": ()}).open_tab("Tower top")
    assert "needs at least 2 points" in page.errors[0]
    assert len(page.app.data_editor) == 1


def test_an_uploaded_sample_sets_the_surges_and_is_drawn_with_its_fit():
    page = Dashboard("surge").open_tab("Surges")
    before = page.sentence
    rows = "".join(f"{a:.3f},{b:.3f},{c:.3f}\n" for a, b, c in np.random.default_rng(1).normal(3.6, 0.2, (200, 3)))
    page.upload("surge.surges.sample_pu", {"synthetic.csv": f"A,B,C\n{rows}".encode()})
    assert page.errors == []
    assert page.sentence != before
    assert "Normal fit" in page.charts[1]


def test_the_highest_voltage_can_be_applied():
    page = Dashboard("surge").open_tab("Meet the target")
    page.click(next(button.label for button in page.app.button if button.label.startswith("Set the line to")))
    assert page.scenario.line.voltage_kv > 138
    assert "within the target" in page.sentence
