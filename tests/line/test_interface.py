import json
import subprocess
import sys

import pytest

import linerisk
from analysis import InputError
from analysis.line import typical
from analysis.scenario.edits import Edit
from analysis.studies import outcomes, surge
from analysis.studies.evaluation import Evaluation
from linerisk.cli import main
from linerisk.project.model import Project
from tests.support import synthetic
from tests.support.lines import EXAMPLE, FORCES
from tests.support.shared import ROOT

STUDIES = ("rating", "sag", "surge", "wind", "strength", "members", "foundations")
THIN = {"line.voltage_kv": 230, "line.conductor_choice.name": "Grosbeak", "rating.current_a": 620}


def test_the_interface_does_not_import_streamlit():
    script = "import sys, linerisk; linerisk.example().result('wind'); sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0


def test_a_new_line_has_only_the_verdicts_that_its_facts_allow():
    line = linerisk.new(THIN).with_station(synthetic.station_files())
    results = {key: line.result(key) for key in STUDIES}
    assert [key for key, result in results.items() if result.verdict != "Not judged"] == ["rating"]
    assert (results["wind"].value, results["wind"].figures) == (None, {})
    assert (
        "number of towers, design wind speed, typical span and tower height"
        in results["wind"].checks["collapse_risk"].reason
    )


def test_no_bearing_is_never_better_than_any_bearing():
    line = linerisk.new(THIN | {"line.towers": 50, "line.span_m": 400, "line.tower_height_m": 35})
    line = line.updated({"line.tower.design_speed_ms": 20}).with_station(synthetic.station_files(years=5))
    for study in ("rating", "wind"):
        on_bearings = [line.updated({"line.azimuth_deg": bearing}).result(study).value for bearing in range(0, 180, 30)]
        assert line.result(study).value >= max(on_bearings)


def test_reconductoring_without_steel_keeps_the_moment_at_failure():
    """By hand from the wires' share of 0.57: Ibis to Drake leaves 0.899 of the failure speed, and twin Ibis 0.798."""
    line = EXAMPLE.updated({"line.tower.strength.mean_ratio": 1})
    for change, ratio in (({"line.conductor_choice.name": "Drake"}, 0.899), ({"line.bundle": 2}, 0.798)):
        weaker = line.updated({"line.tower.strength.mean_ratio": ratio})
        assert line.updated(change).result("wind").value == pytest.approx(weaker.result("wind").value, rel=0.01)


def test_new_towers_carry_the_twin_bundle_and_their_steel_is_only_indicative():
    twin = EXAMPLE.updated({"line.bundle": 2})
    assert [twin.result(key).verdict for key in ("wind", "members")] == ["Not met"] * 2
    rebuilt = twin.with_new_towers()
    assert rebuilt.result("wind").value == pytest.approx(EXAMPLE.result("wind").value, rel=0.05)
    assert rebuilt.result("members").verdict == "Not judged"
    assert rebuilt.result("members").figures["Highest utilisation"].value <= 100


def test_a_higher_design_wind_means_stronger_towers_in_both_studies():
    stronger = EXAMPLE.updated({"line.tower.design_speed_ms": 33})
    assert all(stronger.result(key).value < EXAMPLE.result(key).value / 2 for key in ("wind", "members"))
    assert stronger.updated({"line.tower.design_speed_ms": 30}).result("members").verdict == "Met"


def test_steel_belongs_to_the_towers_as_they_are_when_it_is_entered():
    line = linerisk.new(THIN | {"line.tower.design_speed_ms": 30}).updated({"line.tower.design_speed_ms": 36})
    members = line.updated({"line.tower.steel.forces": FORCES}).result("members")
    assert (members.verdict, members.figures["Highest utilisation"].value, members.value) == ("Met", 87.5, None)


def test_another_voltage_is_not_judged_on_the_examples_head_and_raises_the_clearance():
    raised = EXAMPLE.updated({"line.voltage_kv": 500})
    assert raised.result("surge").verdict == "Not judged"
    assert raised.get("line.section.ground_clearance_m") == 9.5
    by_way_of_blank = EXAMPLE.updated({"line.voltage_kv": None}).updated({"line.voltage_kv": 500})
    assert by_way_of_blank.get("line.section.ground_clearance_m") == 9.5
    own = EXAMPLE.updated({"line.section.ground_clearance_m": 7.2}).updated({"line.voltage_kv": 500})
    assert "7.2 m is less than the 9.5 m" in " ".join(own.result("sag").notes)


@pytest.mark.parametrize("circuits", [1, 2])
@pytest.mark.parametrize("voltage_kv", [*typical.VOLTAGES_KV, 88, 440, 600])
def test_a_typical_head_withstands_its_typical_surges_and_is_judged_only_once_accepted(voltage_kv, circuits):
    facts = {"line.voltage_kv": voltage_kv, "line.circuits": circuits, "line.towers": 100, "line.tower_height_m": 35}
    project = Project.new(THIN | facts | {"station.is_example": True})
    tried = project.edited(Edit.of_typical(surge.STUDY.typical_values(project.scenario)))
    found = outcomes.of_study(surge.STUDY, Evaluation(tried.scenario))
    accepted = tried.accepting(surge.STUDY.unaccepted(tried.scenario))
    assert (found.expected_status, found.status) == ("pass", "not_checked")
    assert outcomes.of_study(surge.STUDY, Evaluation(accepted.scenario)).verdict == "Met"


def test_the_example_is_one_tower():
    line = Project().scenario.line
    arms_m = sorted({node.z_m for node in line.tower.steel.geometry.nodes if node.name.startswith("Tip")})
    head, suspension = line.tower.head, line.section.towers[1]
    assert suspension.string_length_m == pytest.approx(head.discs * head.disc_spacing_m + 0.25, abs=0.05)
    assert {tower.attachment_m for tower in line.section.towers} == {round(arms_m[0] - suspension.string_length_m, 1)}
    assert arms_m[1] - arms_m[0] == pytest.approx(head.dimensions.spacing_m)
    assert line.section.towers[-1].distance_m / (len(line.section.towers) - 1) == line.span_m


def test_stretches_set_the_towers_which_cannot_then_be_typed_over():
    line = EXAMPLE.updated({"line.stretches": [{"towers": 30, "azimuth_deg": 0}, {"towers": 12, "azimuth_deg": 80}]})
    assert line.get("line.towers") == 42
    with pytest.raises(InputError, match="set the number of towers"):
        line.updated({"line.towers": 100})


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda: EXAMPLE.updated({"lien.bundle": 2}), "no group of inputs named 'lien'"),
        (lambda: EXAMPLE.updated({"line.bundle.size": 2}), "no group of inputs named 'bundle'"),
        (lambda: EXAMPLE.get("line.colour"), "no input at"),
        (lambda: EXAMPLE.result("ice"), "no study 'ice'"),
        (lambda: EXAMPLE.updated({"line.max_temperature_c": 5}).result("rating"), "too low"),
    ],
)
def test_bad_input_is_named(act, message):
    with pytest.raises(InputError, match=message):
        act()


def test_a_result_cannot_be_changed_through_its_tables():
    EXAMPLE.result("wind").tables["By storm"]["Per year"] = 0.0
    assert EXAMPLE.result("wind").tables["By storm"]["Per year"].min() > 0


def test_report_set_gives_what_python_gives(tmp_path, capsys):
    EXAMPLE.save(tmp_path / "line.linerisk")
    command = ["report", str(tmp_path / "line.linerisk"), "-o", str(tmp_path / "out.json"), "--set"]
    assert main([*command, "line.bundle=2", "--set", "rating.risk=0,0001", "--set", "wind.design_speed_ms=31"]) == 0
    (scenario,) = json.loads((tmp_path / "out.json").read_bytes())["scenarios"].values()
    expected = EXAMPLE.updated({"line.bundle": 2, "line.tower.design_speed_ms": 31}).result("wind").value
    assert (scenario["studies"]["wind"]["figures"][0]["value"], scenario["studies"]["rating"]["target"]) == (
        expected,
        1e-4,
    )
    assert [main([*command, text]) for text in ("line.bundle", "line.colour=red", "line.bundle=many")] == [2, 2, 2]
    assert "no input at 'line.colour'" in capsys.readouterr().err


def test_the_same_design_wind_stated_as_a_gust_changes_nothing():
    restated = EXAMPLE.updated({"line.tower.design_basis": "gust", "line.tower.design_speed_ms": 30 / 0.69})
    assert restated.result("wind").value == pytest.approx(EXAMPLE.result("wind").value, rel=1e-4)
    assert restated.result("members").verdict == "Met"


def test_new_towers_mend_steel_that_was_overloaded_as_built():
    weak = EXAMPLE.updated({"line.bundle": 2, "line.tower.built_for.bundle": 2})
    used = [each.result("members").figures["Highest utilisation"].value for each in (weak, weak.with_new_towers())]
    assert used == pytest.approx([155.5, 100], abs=0.1)


def test_resized_steel_that_is_overloaded_all_the_same_is_not_met():
    assert (
        EXAMPLE.updated({"line.bundle": 2, "line.tower.design_speed_ms": 30.01}).result("members").verdict == "Not met"
    )


def test_one_tower_on_a_weaker_stretch_has_one_probability():
    one = EXAMPLE.updated({"line.stretches": [{"towers": 1, "azimuth_deg": 90, "design_speed_ms": 22}]})
    one = one.updated({"strength.model.foundation_ratio": None})  # Only the wind study counts the foundations.
    assert one.result("members").value == pytest.approx(one.result("wind").value, rel=0.1)
