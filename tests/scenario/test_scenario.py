import pytest

from analysis import InputError
from analysis.rating import assessment as thermal_rating
from analysis.scenario import comparison, overview, sensitivity
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.side_by_side import side_by_side
from analysis.scenario.studies import all_studies, rating, sag
from analysis.scenario.what_ifs import ready_what_ifs
from tests.support import synthetic
from tests.support.app import EXAMPLE, evaluation_with


@pytest.fixture(scope="module")
def example():
    return Evaluation(EXAMPLE)


def varied(evaluation, changes):
    return evaluation.of(evaluation.scenario.updated(changes))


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


def test_a_misspelt_or_impossible_input_is_named():
    with pytest.raises(InputError, match="no input named 'towerz'"):
        EXAMPLE.updated({"line.towerz": 3})
    with pytest.raises(InputError, match="Accepted risk is 95 % of hours, but must be at most 90"):
        EXAMPLE.updated({"rating.risk": 0.95})


def test_every_study_runs_on_the_example_and_says_so(example):
    outcomes = overview.outcomes(example)
    assert [outcome.study.key for outcome in outcomes if outcome.judged and outcome.borrowed["example"]] == [
        "rating", "sag", "surge", "wind", "members", "foundations",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("change", "recomputed"),
    [
        ({"line.name": "Other", "cost.tower": 1}, set()),
        ({"rating.current_a": 600}, {"rating", "sag"}),
        ({"line.voltage_kv": 145}, {"capacity", "surge"}),
        ({"line.tower.design_speed_ms": 44}, {"wind", "members"}),
    ],
)
def test_a_change_recomputes_only_the_studies_that_it_reaches(example, change, recomputed):
    changed = varied(example, change)
    assert {
        study.key for study in all_studies() if study.evaluate(changed) is not study.evaluate(example)
    } == recomputed


def test_one_failing_study_leaves_the_others(monkeypatch):
    monkeypatch.setattr(thermal_rating, "static_rating", lambda *_: 1 / 0)
    outcomes = overview.outcomes(Evaluation(EXAMPLE))
    assert [outcome.study.key for outcome in outcomes if outcome.failure] == ["rating"]
    assert "1 study is not judged" in overview.sentence(outcomes)


def test_verdicts_follow_the_band(example):
    risk = rating.evaluate(example).risk
    targets = {risk.low: "Not met", risk.value: "Met, but not across its band", risk.high: "Met"}
    assert {
        risk: overview.outcome(rating.STUDY, varied(example, {"rating.risk": risk})).verdict for risk in targets
    } == targets


def test_scenarios_on_one_station_are_resampled_together(example):
    def risk(evaluation):
        return rating.evaluate(evaluation).summary.headline

    before, after = risk(example), risk(varied(example, {"line.max_temperature_c": 76}))
    change = comparison.change(after, before)
    assert change.low < change.value < change.high < 0
    assert change.high - change.low < (before.estimate.high - before.estimate.low) / 5
    elsewhere = risk(evaluation_with(station_files=synthetic.station_files()))
    assert comparison.change(elsewhere, before).low is None


def test_each_ready_what_if_improves_its_own_study_and_overloads_no_tower(example):
    what_ifs = {name: example.of(scenario) for name, scenario in ready_what_ifs(example.scenario).items()}
    compared = side_by_side({"Now": example, **what_ifs})
    directions = {row.study: [cell.direction for cell in row.cells[1:]] for row in compared.rows if row.is_headline}
    assert directions["Thermal rating"] == ["better", "better", ""]
    assert directions["Extreme wind"][1:] == ["", "better"]
    assert [each.harms for each in compared.consequences] == [(), (), ()]


def test_compare_leads_with_what_a_scenario_breaks_and_says_why_a_study_did_not_move(example):
    compared = side_by_side({"Now": example, "Twin": varied(example, {"line.bundle": 2})})
    assert compared.sentence.startswith(
        "Twin breaks Sag and clearance, Extreme wind and Tower members, and loads the towers"
    )
    assert compared.consequences[0].gains == ("mends Thermal rating",)
    cells = {row.study: row.cells[1] for row in compared.rows if row.is_headline}
    assert cells["Foundations"].why == "It does not depend on the conductors per phase."


@pytest.mark.parametrize(
    ("changes", "breach"),
    [({"line.max_temperature_c": 110}, "Clearance runs out"), ({"sag.tension_limit": 0.15}, "Over-tension")],
)
def test_sag_is_not_met_past_a_limit_however_small_its_risk(example, changes, breach):
    found = overview.outcome(sag.STUDY, varied(example, changes | {"sag.risk": 0.05}))
    assert found.judged.estimate.high < found.target
    assert (found.verdict, found.reason.startswith(breach)) == ("Not met", True)


def test_the_tornado_finds_the_inputs_that_matter_and_no_others(example):
    swings = {swing.path: swing for swing in sensitivity.tornado(example, rating.STUDY, "Static rating").swings}
    assert {"line.max_temperature_c", "rating.static.wind_speed_ms", "line.conductor_choice.emissivity"} < set(swings)
    assert not {"rating.current_a", "line.towers", "line.azimuth_deg"} & set(swings)
    assert swings["line.bundle"].figures[1] == pytest.approx(2 * rating.evaluate(example).static_rating_a)


def test_a_sweep_of_the_current_redraws_the_risk_curve_and_reports_refused_values(example):
    sweep = sensitivity.sweep(example, rating.STUDY, "Thermal risk", "rating.current_a", 0, 1200)
    assert sweep.curve.y == pytest.approx(rating.evaluate(example).ampacities.shares_below(sweep.curve.x)[0])
    assert sweep.refusals == ["At 0 A: Current is 0 A, but must be above 0 A."]


def test_every_count_list_and_table_has_a_limit():
    limits = {
        path: spec.high if spec.kind == "integer" else spec.most_items
        for path, spec, _ in EXAMPLE.leaves()
        if spec.kind in ("integer", "numbers", "table")
    }
    assert [path for path, limit in limits.items() if limit is None] == []
    assert EXAMPLE.spec("line.section.towers").help_with_limit.endswith("At most 2001 rows.")


@pytest.mark.parametrize(
    ("before", "changes", "sentence"),
    [
        ({}, {"rating.risk": 0.2}, "New meets Thermal rating only by an easier target."),
        ({}, {"line.tower_height_m": 20}, "Nothing that is judged breaks. The clearance of New is not checked."),
        (
            {"switched_off": ["sag"]},
            {"line.max_temperature_c": 90},
            "Nothing that is judged breaks. The clearance of New is not checked.",
        ),
        (
            {"line.section.ground_clearance_m": 15},
            {"line.max_temperature_c": 90},
            "New worsens Sag and clearance, already not met.",
        ),
    ],
)
def test_compare_does_not_take_an_unseen_harm_for_a_gain(example, before, changes, sentence):
    assert side_by_side({"Now": varied(example, before), "New": varied(example, before | changes)}).sentence == sentence


@pytest.mark.parametrize("change", [{"wind.target": 0.2}, {"wind.target": 1e-5}])
def test_compares_headline_tells_a_clearance_that_fails_on_indicative_figures(example, change):
    low = example.scenario.borrowing({"line.section.ground_clearance_m": 20}, "typical")
    compared = side_by_side({"Now": example.of(low), "Other": example.of(low.updated(change))})
    assert "On indicative figures, Other would miss Sag and clearance." in compared.sentence
