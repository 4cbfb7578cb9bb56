from analysis.scenario.edits import Edit
from linerisk.hosting import sign_in
from linerisk.project.history import History
from linerisk.project.model import Project
from tests.support import synthetic
from tests.support.app import Dashboard


def test_thirty_steps_are_undone_and_redone_and_an_edit_ends_the_redoing():
    history = History(Project())
    for current_a in range(1, 31):
        project = history.project
        history = history.after(project.edited(Edit({"rating.current_a": current_a})))
    assert history.done[-1].name == "Current: 29 A → 30 A"
    for _ in range(30):
        history = history.undo()
    assert history.project == Project()
    assert history.redo().redo().project.scenario.rating.current_a == 2
    assert history.after(history.project.with_alternative()).undone == ()


def test_a_loaded_case_and_a_dropped_station_come_back():
    page = Dashboard("sag", station_files=synthetic.station_files(2))
    before = page.project
    page.set("preset:sag", "Furtado 2008, Lapwing").go("station").click("Remove the station")
    assert page.project.files == {}
    assert page.click("Undo").app.get_by_key("Undo").help == "Undo: Load Furtado 2008, Lapwing"
    assert page.click("Undo").project == before
    assert page.click("Redo").scenario.line.conductor.name == "Lapwing (fitted)"


def test_a_custom_conductor_starts_from_the_selected_one_and_is_not_lost_once_edited():
    name, diameter = "line.conductor_choice.name", "line.conductor_choice.custom.diameter_m"
    page = Dashboard("rating").set(name, "Drake").set(name, "custom")
    assert page.scenario.line.conductor.name == "Modified Drake"
    assert page.set(diameter, "30").set(name, "Hawk").set(name, "custom").scenario.get(diameter) == 0.03


def test_projects_are_listed_once_each_and_copied_renamed_opened_and_deleted(monkeypatch):
    monkeypatch.setattr(sign_in, "owner", lambda: "lists projects")
    page = Dashboard("rating", {"line.name": "North"}).set("rating.current_a", "500").go("projects").click("Copy")

    def names():
        return [text.value.partition(" (Ibis")[0] for text in page.app.text]

    assert names() == ["North (copy)", "North"]
    next(box for box in page.app.text_input if box.label == "New name").set_value("South")
    assert page.click("Save the name").click("Open").scenario.line.name == "South"
    page.go("rating").set("rating.current_a", "501").go("projects")
    assert names() == ["South", "North"]
    assert page.click("Yes, delete").click("Open").scenario.rating.current_a == 500
    assert names() == ["North"]
