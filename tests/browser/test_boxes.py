"""Moving only by clicks, every box shows the scenario. Pages come from the navigation, so new ones join."""

import sqlite3
from contextlib import closing
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from analysis.studies import rating
from analysis.tables.rows import cell_text
from linerisk.hosting.store import Store
from linerisk.project import file as project_file
from linerisk.project.model import Project
from tests.support.app import evaluation_with, project_with
from tests.support.shared import shared_files

_SHOWN = """() => Object.fromEntries([...document.querySelectorAll('[data-testid=stElementContainer][class*=st-key-]')]
    .filter(box => box.offsetParent)
    .map(box => {
        const key = [...box.classList].find(name => name.startsWith('st-key-')).slice(7);
        const input = box.querySelector('input'), chosen = box.querySelector('[role=radio][aria-checked=true]');
        if (box.querySelector('[data-testid=stMultiSelect]')) return [key, box.innerText];
        return [key, chosen ? chosen.innerText : input?.type === 'checkbox' ? input.checked : input?.value ?? ''];
    }))"""


def stored_scenario(planner, data_folder):
    if not (draft := parse_qs(urlsplit(planner.page.url).query).get("draft")):
        return Project().scenario
    with closing(sqlite3.connect(data_folder / "linerisk.sqlite")) as database:
        (owner,) = database.execute("SELECT owner FROM projects WHERE id = ?", draft).fetchone()
    return Store(data_folder).load("draft", draft[0], owner).scenario


def check_boxes(planner, data_folder):
    """Assert that every visible box shows the stored value, and return the number of boxes."""
    shown, checked = planner.page.evaluate(_SHOWN), 0
    for path, spec, value in stored_scenario(planner, data_folder).leaves():
        if (box := shown.get(path.replace(".", "-"))) is None:
            continue
        checked += 1
        if spec.kind == "choices":
            assert [choice for choice, name in spec.choices.items() if name in box] == list(value), path
        elif spec.kind == "choice":
            assert box == spec.choices.get(value, ""), path
        else:
            assert box == (value if spec.kind == "flag" else cell_text(spec, value)), path
    return checked


def tour(planner, data_folder, *, back=False):
    """Check the boxes on every page that shows the scenario, in the order of the navigation or in reverse."""
    pages = [title for title in planner.pages() if title not in ("Fleet", "Projects", "Validation")][
        :: -1 if back else 1
    ]
    assert sum(check_boxes(planner.go(title, quiet_ms=150), data_folder) for title in pages) > 30


def test_boxes_follow_the_first_click_an_edit_a_switch_an_undo_and_another_project(planner, data_folder):
    tour(planner, data_folder)
    planner.go("Thermal rating").click("New alternative").choose("Conductor", "Drake").type(
        "Design temperature", "82,5"
    )
    assert stored_scenario(planner, data_folder).line.max_temperature_c == 82.5
    tour(planner, data_folder, back=True)
    expect(planner.go("Thermal rating").choose("Editing", "Existing line").sentence).to_contain_text(
        "Ibis exceeds 75 °C"
    )
    tour(planner, data_folder)
    expect(planner.go("Thermal rating").click("Undo").click("Undo").sentence).to_contain_text(
        "Drake never exceeds 75 °C"
    )
    tour(planner, data_folder, back=True)
    saved = project_file.write(project_with({"line.conductor_choice.name": "Hawk", "line.azimuth_deg": 12}))
    planner.go("Thermal rating").click("Project")
    planner.upload({"line.linerisk": saved}, within=planner.page.get_by_test_id("stPopoverBody"))
    expect(planner.sentence).to_contain_text("Hawk")
    tour(planner, data_folder)


def test_the_main_job_by_clicks_alone(planner, data_folder):
    files = shared_files("stations/inmet_yearly/*VICOSA*")
    expect(planner.go("Station").upload(files).sentence).to_contain_text("A510")
    planner.go("Thermal rating").choose("Conductor", "Linnet")
    expected = rating.evaluate(evaluation_with({"line.conductor_choice.name": "Linnet"}, files)).summary.sentence
    expect(planner.sentence).to_have_text(expected)
    assert check_boxes(planner, data_folder) >= 5
