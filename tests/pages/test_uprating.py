"""The tab of uprating options."""

from analysis import conductors
from linerisk.project.change_list import listed_changes
from tests.support.app import Dashboard


def test_an_option_is_added_as_an_alternative_at_the_required_current(monkeypatch):
    page = Dashboard("capacity").set("capacity.needed_mva", "143")
    monkeypatch.setattr(conductors, "names", lambda: ())
    page.open_tab("Uprating options").click("Add as an alternative")
    assert page.errors == []
    assert page.scenario.rating.current_a == 598
    changes = [change.text for change in listed_changes(page.project, page.project.active)]
    assert any(text.startswith("2 attachment points raised") for text in changes)
