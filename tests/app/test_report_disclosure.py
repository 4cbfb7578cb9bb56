"""What the report tells an approver, on its first page and after it."""

import re
from dataclasses import replace

import numpy as np
import pytest

from analysis.line.section import GroundPoint
from analysis.notes import Note
from analysis.scenario.edits import Edit
from analysis.studies import outcomes, sag, wind_explanation
from analysis.studies.evaluation import Evaluation
from linerisk.charts.wind_reinforcement import cost_curve
from linerisk.project.model import Project
from linerisk.project.sign_off import SignOff
from linerisk.report import assumptions, conclusion, first_page, prices, reservations, sections
from linerisk.report.contents import gather
from linerisk.session.state import MEMORY
from tests.app.test_report_page import RATINGS_ONLY, as_text, body_of, first_page_of
from tests.support.app import project_with

DRAKE = {"line.conductor_choice.name": "Drake"}
STRONGER = {"line.tower.reinforcement.added_strength": 0.3}


def proposal(changes, existing=RATINGS_ONLY):
    return project_with(existing).with_alternative("Works").changed(Edit(changes))


def section_of(attachments_m, spans_m):
    """Return the inputs of a synthetic section on level ground, with a ground point in the middle of each span."""
    distances_m = np.cumsum([0, *spans_m]).tolist()
    towers = [
        {"distance_m": distance_m, "ground_m": 700, "attachment_m": attachment_m, "string_length_m": 1.5}
        for distance_m, attachment_m in zip(distances_m, attachments_m, strict=True)
    ]
    ground = [GroundPoint(distance_m=distance_m + 20, ground_m=700) for distance_m in distances_m[:-1]]
    return {"line.section.towers": towers, "line.section.ground": ground, "line.section.obstacles": []}


def test_page_one_warns_of_annealing_even_if_the_operating_current_is_low():
    page = first_page_of(proposal(DRAKE | {"line.max_temperature_c": 100, "rating.current_a": 200}))
    assert "design temperature of 100 °C exceeds the 93 °C" in page
    assert "Annealing." not in first_page_of(project_with(RATINGS_ONLY | {"line.max_temperature_c": 55}))


def test_page_one_gives_the_duration_and_the_temperature_of_the_emergency_rating():
    by_factor = first_page_of(project_with(RATINGS_ONLY))
    assert re.search(r"sets no time limit.* would exceed \d+ °C", by_factor)
    transient = {"capacity.short_by": "transient", "rating.emergency.minutes": 20, "rating.emergency.temperature_c": 88}
    assert "88 °C in 20 minutes" in first_page_of(project_with(RATINGS_ONLY | transient))


def test_page_one_gives_the_existing_emergency_factor_if_it_differs():
    page = first_page_of(proposal({"line.max_temperature_c": 90}, RATINGS_ONLY | {"line.max_temperature_c": 60}))
    assert re.search("proposed emergency rating.* 1.12 times.*existing emergency rating is 1.26 times", page)


def test_page_one_names_the_hours_of_the_thermal_risk():
    assert "% of the hours of the year" in first_page_of(project_with(RATINGS_ONLY))
    assert "% of the night hours in Jan" in first_page_of(
        project_with(RATINGS_ONLY | {"rating.period.months": [1], "rating.period.daylight": "night"})
    )


def test_page_one_warns_of_uplift():
    assert "There is uplift at T2" in first_page_of(project_with(RATINGS_ONLY | section_of([60, 20, 60], [300, 300])))


def test_page_one_gives_the_tension_of_a_restrung_conductor_only():
    assert re.search(r"Drake is strung at [\d.]+ kN", first_page_of(proposal(DRAKE)))
    assert "is strung at" not in first_page_of(proposal({"line.max_temperature_c": 80}))


def test_page_one_warns_of_more_sag_if_clearance_is_not_checked():
    hotter = {"line.max_temperature_c": 90}
    without_ground = RATINGS_ONLY | section_of([30, 30, 30], [300, 300]) | {"line.section.ground": []}
    assert "increase the maximum sag from" in first_page_of(proposal(hotter, without_ground))
    assert "increase the maximum sag from" not in first_page_of(proposal(hotter))


def test_a_warning_of_any_code_reaches_page_one_and_those_that_do_not_fit_follow_it():
    contents = gather(project_with(RATINGS_ONLY), MEMORY)
    added = [Note.warning(f"new_{number}", f"Finding {number} is serious. " * 10) for number in range(30)]
    contents.active["sag"] = replace(contents.active["sag"], notes=tuple(added))
    page = first_page.assemble(contents)
    shown = [point.text for point in page.reservations]
    later = assumptions.warnings(contents, page.texts)["Sag and clearance"]
    assert added[0].finding in shown
    assert added[-1].finding in later
    assert all((note.finding in shown) != (note.finding in later) for note in added)


def test_page_one_of_a_structural_report_gives_the_gust_and_the_ageing():
    project = proposal(STRONGER, {"line.tower.years_in_service": 45})
    gust = wind_explanation.steps(Evaluation(project.scenario, memory=MEMORY))[0].result
    page = first_page_of(project)
    assert f"50-year gust is {gust}" in page
    assert "After 45 years in service, the line is assumed to have lost no strength" in page


def test_a_marginal_proposal_opens_by_saying_so():
    figure = gather(proposal(STRONGER, {}), MEMORY).active["wind"].target_figure
    marginal = proposal(STRONGER, {"wind.target": 1.01 * figure.estimate.value, "switched_off": ["members"]})
    opening = conclusion.conclusion(gather(marginal, MEMORY))[0]
    assert re.match("The proposed line passes .*tower collapse risk.* only marginally", opening)


def test_an_unchecked_tower_load_names_the_study_that_would_check_it():
    points = reservations.of_the_method(gather(proposal(DRAKE), MEMORY))
    assert "Tower members" in [point.about for point in points]


def test_a_design_basis_is_marked_as_assumed_unless_it_was_entered():
    project = proposal(DRAKE, {"line.tower.built_for.span_m": 450})
    basis = dict(assumptions.inputs(gather(project, MEMORY))["Tower design basis"])
    assert basis["Typical span"] == "450 m"
    assert basis["Conductor"].endswith("(assumed)")


def test_a_typical_value_names_the_voltage_that_it_is_typical_of():
    project = project_with(RATINGS_ONLY)
    arm = "line.tower.head.dimensions.arm_m"
    project = project.corrected(Edit.of_typical({arm: project.scenario.typical_values()[arm]}))
    voltage_kv = project.scenario.line.voltage_kv
    raised = project.with_alternative().changed(Edit({"line.voltage_kv": 345}))
    assert assumptions.by_origin(gather(raised, MEMORY), [arm]) == {f"typical of {voltage_kv:g} kV": [arm]}


def test_only_the_prices_behind_a_printed_cost_are_listed():
    listed = prices.in_use(gather(proposal({"line.max_temperature_c": 90}), MEMORY))
    assert {"cost.per_degree", "cost.inspection", "cost.discount_rate", "cost.loss_factor"} <= listed
    assert not {"cost.tower", "cost.conductor_per_kg", "cost.collapse"} & listed


def test_a_wind_climate_that_cannot_be_built_is_not_among_the_inputs():
    line = {"line.voltage_kv": 138, "line.conductor_choice.name": "Linnet", "line.tower.design_speed_ms": 30}
    project = replace(Project.new(line), sign_off=SignOff(subject="uprating"))
    groups = assumptions.inputs(gather(project, MEMORY))
    assert "Lightning and corona" in groups
    assert "Wind climate" not in groups


def test_the_note_on_cost_names_the_line_that_fails():
    project = proposal(DRAKE, RATINGS_ONLY | {"rating.current_a": 200, "line.max_temperature_c": 50})
    assert "“Works” fails at least one check" in as_text(body_of(project))


@pytest.fixture(scope="module")
def long_span_among_low_ones():
    """Return a synthetic section whose long last span has the largest margin when cold, and loses it fastest."""
    inputs = section_of([9.6] * 12 + [30, 30], [100] * 12 + [500])
    for tower in inputs["line.section.towers"]:
        tower["string_length_m"] = 0
    conditions = {"line.section.ground_clearance_m": 5, "sag.temperature_c": -20, "line.max_temperature_c": 40}
    return sag.evaluate(Evaluation(project_with(RATINGS_ONLY | inputs | conditions).scenario))


def test_the_table_of_the_worst_spans_starts_with_the_critical_span(long_span_among_low_ones):
    result = long_span_among_low_ones
    critical = result.limits.critical_span + 1
    assert critical not in result.summary.table("spans").nsmallest(10, "Margin (m)")["Span"].tolist()
    assert sections.excerpt(result).rows["Span"].tolist()[0] == critical


def test_the_sag_sentence_explains_why_two_spans_are_named(long_span_among_low_ones):
    result = long_span_among_low_ones
    critical = result.limits.critical_span + 1
    tightest = result.chosen.tightest_span + 1
    assert re.search(f"Span {critical} is the first.* span {tightest} has the smallest", result.summary.sentence)


def test_a_study_with_no_target_names_all_its_failed_checks():
    outcome = gather(proposal(DRAKE), MEMORY).active["sag"]
    without_target = replace(outcome, study=replace(outcome.study, target=None))
    assert "tension" in [check.key for check in sections.other_failures(without_target)]


def test_only_a_design_tension_that_was_not_entered_is_called_an_assumption():
    def codes(project):
        return [note.code for note in outcomes.of_study(sag.STUDY, Evaluation(project.scenario, memory=MEMORY)).notes]

    assert "design_tension_assumed" in codes(proposal(DRAKE))
    assert "design_tension_assumed" not in codes(proposal(DRAKE, RATINGS_ONLY | {"line.stringing.built_for_n": 9e3}))


def test_the_lowest_cost_cannot_hide_the_chosen_level():
    appraisal = gather(proposal(STRONGER, {}), MEMORY).appraisal
    markers = {trace.name: trace.marker for trace in cost_curve(appraisal, 0.3).figure().data}
    assert markers["Chosen level"].size > 1.5 * markers["Lowest cost"].size


def test_a_check_that_fails_without_weather_is_listed_with_its_own_reason():
    facts = DRAKE | {"line.max_temperature_c": 75, "line.terminal_limit_a": 800, "rating.current_a": 900}
    assert "Terminal equipment Fail The operating current of 900 A" in as_text(body_of(Project.new(facts)))
