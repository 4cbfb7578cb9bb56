"""The tab of uprating options."""

from analysis import conductors
from analysis.scenario.edits import Edit
from linerisk.project.change_list import listed_changes
from linerisk.project.model import Project
from tests.support.app import Dashboard


def test_an_option_is_added_as_an_alternative_at_the_required_current(monkeypatch):
    page = Dashboard("capacity").set("capacity.needed_mva", "143")
    monkeypatch.setattr(conductors, "names", lambda: ())
    page.open_tab("Uprating options").click("Add as an alternative")
    assert page.errors == []
    assert page.scenario.rating.current_a == 598
    changes = [change.text for change in listed_changes(page.project, page.project.active)]
    assert any(text.startswith("2 attachment points raised") for text in changes)


def test_a_new_stringing_rule_and_its_tension_are_listed_as_one_change():
    rule = {"line.stringing.given_as": "tension", "line.stringing.tension_n": 15_000}
    project = Project().with_alternative().changed(Edit(rule))
    [change] = listed_changes(project, project.active)
    assert change.text.endswith("% of rated strength → 15 kN")


def test_a_required_rating_that_is_only_marginal_is_called_so():
    page = Dashboard("capacity")
    rating_mva = float(page.figures["Rating in MVA"].value.split()[0])
    page.set("capacity.needed_mva", str(rating_mva - 1)).open_tab("Uprating options")
    assert "only marginally" in page.app.subheader[-1].value
    assert "marginally" not in page.set("capacity.needed_mva", "50").app.subheader[-1].value


def test_a_required_clearance_that_follows_the_voltage_is_listed_with_it():
    project = Project().with_alternative().changed(Edit({"line.voltage_kv": 230}))
    [change] = listed_changes(project, project.active)
    assert change.text.endswith("7 m → 7.5 m")
