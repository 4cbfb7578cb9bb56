import pytest

from analysis import InputError
from analysis.compare import changes, sensitivity
from analysis.compare.side_by_side import side_by_side
from analysis.rating import assessment as thermal_rating
from analysis.scenario.alternative import Alternative
from analysis.scenario.edits import Edit
from analysis.scenario.scenario import Scenario
from analysis.scenario.what_ifs import suggested_changes
from analysis.studies import all_studies, outcomes, rating, sag
from analysis.studies.evaluation import Evaluation
from tests.support import synthetic
from tests.support.app import EXAMPLE, evaluation_with


@pytest.fixture(scope="module")
def example():
    return Evaluation(EXAMPLE)


def varied(evaluation, edits):
    return evaluation.of(Alternative(edits).applied_to(evaluation.scenario))


def test_a_scenario_survives_json_and_any_edit_changes_its_digest():
    scenario = EXAMPLE
    assert Scenario.model_validate_json(scenario.model_dump_json()).digest() == scenario.digest()
    edits = {
        path: sensitivity.around(spec, scenario.get(path), 0.01)
        for path, spec in sensitivity.numeric_inputs(scenario).items()
    }
    digests = [
        scenario.updated({path: low if low != scenario.get(path) else high}).digest()
        for path, (low, high) in edits.items()
    ]
    assert len({scenario.digest(), *digests}) == len(edits) + 1


def test_a_changed_copy_does_not_inherit_the_digest():
    before = EXAMPLE.digest()
    assert EXAMPLE.replace(line=EXAMPLE.line.replace(name="Another line")).digest() != before


def test_equal_scenarios_have_one_digest_and_stay_equal_once_it_is_known():
    copy = Scenario.model_validate_json(EXAMPLE.model_dump_json())
    key = EXAMPLE.digest()
    assert copy == EXAMPLE
    assert copy.digest() == key


def test_a_misspelt_or_impossible_input_is_named():
    with pytest.raises(InputError, match="no input named 'towerz'"):
        EXAMPLE.updated({"line.towerz": 3})
    with pytest.raises(InputError, match=r"95 % of hours.*at most 90"):
        EXAMPLE.updated({"rating.risk": 0.95})


def test_every_study_runs_on_the_example_and_says_so(example):
    found = outcomes.of_all_studies(example)
    assert [outcome.study.key for outcome in found if outcome.target_figure and outcome.borrowed["example"]] == [
        "rating", "sag", "surge", "insulation", "wind", "members", "foundations",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("change", "recomputed"),
    [
        ({"line.name": "Other", "cost.tower": 1}, set()),
        ({"rating.current_a": 600}, {"rating", "sag"}),
        ({"line.voltage_kv": 145}, {"capacity", "surge", "insulation"}),
        ({"line.tower.design_speed_ms": 44}, {"wind", "members", "insulation"}),
    ],
)
def test_a_change_recomputes_only_the_studies_that_it_reaches(example, change, recomputed):
    changed = varied(example, change)
    assert {
        study.key for study in all_studies() if study.evaluate(changed) is not study.evaluate(example)
    } == recomputed


def test_one_failing_study_leaves_the_others(monkeypatch):
    monkeypatch.setattr(thermal_rating, "static_rating", lambda *_: 1 / 0)
    found = outcomes.of_all_studies(Evaluation(EXAMPLE))
    assert [outcome.study.key for outcome in found if outcome.failure] == ["rating"]
    assert {check.status for check in found[0].checks} == {"not_checked"}


def test_verdicts_follow_the_confidence_interval(example):
    risk = rating.evaluate(example).risk
    targets = {risk.low: "Not met", risk.value: "Met, but not across its band", risk.high: "Met"}
    assert {
        risk: outcomes.of_study(rating.STUDY, varied(example, {"rating.risk": risk})).verdict for risk in targets
    } == targets


def test_scenarios_on_one_station_are_resampled_together(example):
    def risk(evaluation):
        return rating.evaluate(evaluation).summary.headline

    before, after = risk(example), risk(varied(example, {"line.max_temperature_c": 76}))
    change = changes.change(after, before)
    assert change.low < change.value < change.high < 0
    assert change.high - change.low < (before.estimate.high - before.estimate.low) / 5
    elsewhere = risk(evaluation_with(station_files=synthetic.station_files()))
    assert changes.change(elsewhere, before).low is None


def test_each_suggested_alternative_improves_its_own_study_and_overloads_no_tower(example):
    what_ifs = {name: varied(example, edits) for name, edits in suggested_changes(example.scenario).items()}
    compared = side_by_side({"Now": example, **what_ifs})
    directions = {row.key: [cell.direction for cell in row.cells[1:]] for row in compared.rows if row.is_check}
    assert directions["thermal_risk"] == ["better", "better", ""]
    assert directions["collapse_risk"][1:] == ["", "better"]
    assert [alternative.harms for alternative in compared.consequences] == [[], [], []]


def effects(compared):
    (found,) = compared.consequences
    return {check.key: effect for effect, checks in found.effects.items() for check in checks if effect != "unchanged"}


def check_cells(compared):
    return {row.key: row.cells[1] for row in compared.rows if row.is_check}


def test_compare_says_which_checks_now_fail_and_which_now_pass(example):
    compared = side_by_side({"Now": example, "Twin": varied(example, {"line.bundle": 2})})
    failing = dict.fromkeys(("tension", "collapse_risk", "design_wind", "utilisation"), "now_fails")
    assert effects(compared) == {"thermal_risk": "now_passes", "flashover_rate": "now_marginal", **failing}
    assert compared.consequences[0].tower_load is None


def test_compare_flags_extra_tower_load_that_no_member_check_covers(example):
    twin = varied(example, {"line.bundle": 2, "switched_off": ["members"]})
    assert side_by_side({"Now": example, "Twin": twin}).consequences[0].tower_load == pytest.approx(1.57)


def test_compare_gives_the_reason_for_a_failure_beside_a_risk_of_zero(example):
    cells = check_cells(side_by_side({"Now": example, "Twin": varied(example, {"line.bundle": 2})}))
    assert (cells["clearance_risk"].check.value, cells["clearance_risk"].check.status) == (0, "pass")
    assert cells["tension"].explanation == cells["tension"].check.reason


def test_compare_says_that_a_study_ignores_an_input_only_if_it_does_not_read_it(example):
    cells = check_cells(side_by_side({"Now": example, "New": varied(example, {"line.tower.design_speed_ms": 33})}))
    assert "reads none of the inputs" in cells["displacement"].explanation
    assert "designed for their new load" in cells["utilisation"].explanation


@pytest.mark.parametrize(
    ("edits", "failed"),
    [({"line.max_temperature_c": 110}, "clearance"), ({"sag.tension_limit": 0.15}, "tension")],
)
def test_sag_is_not_met_past_a_limit_however_small_its_risk(example, edits, failed):
    found = outcomes.of_study(sag.STUDY, varied(example, edits | {"sag.risk": 0.05}))
    assert found.target_figure.estimate.high < found.target
    assert (found.verdict, found.worst_check.key) == ("Not met", failed)


def test_the_tornado_finds_the_inputs_that_matter_and_no_others(example):
    swings = {swing.path: swing for swing in sensitivity.tornado(example, rating.STUDY, "deterministic_rating").swings}
    assert {"line.max_temperature_c", "rating.static.wind_speed_ms", "line.conductor_choice.emissivity"} < set(swings)
    assert not {"rating.current_a", "line.towers", "line.azimuth_deg"} & set(swings)
    assert swings["line.bundle"].figures[1] == pytest.approx(2 * rating.evaluate(example).static_rating_a)


def test_a_sweep_of_the_current_redraws_the_risk_curve_and_reports_refused_values(example):
    sweep = sensitivity.sweep(example, rating.STUDY, "thermal_risk", "rating.current_a", 0, 1200)
    assert sweep.curve.y == pytest.approx(rating.evaluate(example).ampacities.shares_below(sweep.curve.x)[0])
    assert [refusal.partition(":")[0] for refusal in sweep.refusals] == ["At 0 A"]


def test_every_count_list_and_table_has_a_limit():
    limits = {
        path: spec.high if spec.kind == "integer" else spec.most_items
        for path, spec, _ in EXAMPLE.leaves()
        if spec.kind in ("integer", "numbers", "table")
    }
    assert [path for path, limit in limits.items() if limit is None] == []
    assert "2001 rows" in EXAMPLE.spec("line.section.towers").help_with_limit


@pytest.mark.parametrize(
    ("before", "edits", "check", "effect"),
    [
        ({}, {"rating.risk": 0.2}, "thermal_risk", "passes_by_relaxed_limit"),
        ({"line.section.towers": ()}, {"line.max_temperature_c": 90}, "clearance", "not_checked"),
        ({"line.section.ground_clearance_m": 15}, {"line.max_temperature_c": 90}, "clearance", "fails_by_more"),
    ],
)
def test_compare_does_not_take_an_unseen_harm_for_a_gain(example, before, edits, check, effect):
    compared = side_by_side({"Now": varied(example, before), "New": varied(example, before | edits)})
    assert effects(compared)[check] == effect


@pytest.mark.parametrize("change", [{"wind.target": 0.2}, {"wind.target": 1e-5}])
def test_compares_headline_tells_a_clearance_that_fails_on_preliminary_values(example, change):
    low = Edit({"line.section.ground_clearance_m": 20}, "typical").applied_to(example.scenario)
    compared = side_by_side({"Now": example.of(low), "Other": example.of(low.updated(change))})
    assert "On preliminary values, Other would still fail these checks: clearance risk" in compared.sentence
