import pytest

from analysis.line.stretches import Stretch
from analysis.scenario import plausibility
from analysis.scenario.scenario import STUDY_KEYS, Scenario
from linerisk.project.model import Project


def notes_of(values, paths=("line",)):
    return plausibility.notes(Project.new({"line.conductor_choice.name": "Drake", **values}).scenario, paths)


@pytest.mark.parametrize(
    ("path", "value", "meant"),
    [
        ("line.max_temperature_c", 212, "212 °F (100 °C)"),
        ("line.tower_height_m", 130, "130 ft (39.6 m)"),
        ("line.span_m", 1200, "1200 ft (366 m)"),
        ("line.tower.design_speed_ms", 90, "90 km/h (25 m/s) or 90 mph (40.2 m/s)"),
    ],
)
def test_an_unusual_value_gets_one_warning_with_the_unit_that_was_probably_meant(path, value, meant):
    (note,) = notes_of({path: value})
    assert (note.code, note.input_path, note.is_warning) == ("unusual_value", path, True)
    assert meant in note.remedy


def test_no_unit_is_suggested_that_would_not_make_the_value_usual():
    (note,) = notes_of({"line.span_m": 25})
    assert "ft" not in note.remedy


def test_a_high_temperature_conductor_may_run_hot():
    custom = {"line.conductor_choice.name": "custom", "line.conductor_choice.custom.highest_temperature_c": 250}
    assert notes_of({**custom, "line.max_temperature_c": 212}) == []
    assert len(notes_of({**custom, "line.max_temperature_c": 280})) == 1


def test_only_the_inputs_under_the_given_paths_are_examined():
    unusual = {"line.max_temperature_c": 212, "line.tower.design_speed_ms": 90}
    assert [note.input_path for note in notes_of(unusual, ["line.tower", "rating"])] == ["line.tower.design_speed_ms"]


def test_the_rows_of_a_table_are_examined():
    stretches = (Stretch(towers=5, azimuth_deg=0), Stretch(towers=5, azimuth_deg=90, design_speed_ms=95))
    (note,) = notes_of({"line.stretches": stretches})
    assert note.input_path == "line.stretches"
    assert "row 2" in note.finding


def test_the_example_and_a_blank_line_have_no_unusual_values():
    for scenario in (Project().scenario, Scenario()):
        assert plausibility.notes(scenario, ["line", "station", *STUDY_KEYS]) == []
