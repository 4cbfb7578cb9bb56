"""Reinforcement as works, and whether it pays."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from analysis import formatting
from analysis.cost.reinforcement import appraise
from analysis.errors import InputError, MissingFactsError
from analysis.line.reinforcement import Reinforcement, TowerRange
from analysis.wind.line_risk import Service
from tests.support import storms
from tests.support.app import TYPED_STRENGTH, evaluation_with
from tests.support.lines import EXAMPLE, utilisation, works_cost
from tests.support.notes import warning_codes

ADDED = "line.tower.reinforcement.added_strength"
STRETCHES = "line.tower.reinforcement.stretches"
RECORD = {"line.tower.years_in_service": 45, "wind.observed.collapses": [{"date": "2016"}, {"date": "2024"}]}


def risk(line):
    return line.result("wind").value


@pytest.mark.parametrize("seed", range(12))
def test_more_strength_or_more_reinforced_towers_never_raise_the_risk(seed):
    rng = np.random.default_rng(seed)
    climate = storms.by_sector(str(rng.choice(["extratropical", "thunderstorm", "mixed"])), rng.uniform(14, 26, 8))
    design = storms.design_in(climate | {"strength.correlation": rng.choice([0, 0.64, 1])}, storms.route(8, seed))
    design = replace(design, service=Service(rng.uniform(1, 60), design.strength, seed % 3))
    part = (TowerRange(first=3, last=int(rng.integers(4, design.towers))),)
    works = [(0, ()), (0.1, part), (0.4, part), (0.4, ()), (1, ())]
    estimates = [
        design.risk_with(Reinforcement(added_strength=added, stretches=rows).parts(design.towers)).annual()
        for added, rows in works
    ]
    assert all(more <= less for less, more in pairwise(estimates))


def test_the_failure_speed_grows_with_the_root_of_the_strength():
    line = EXAMPLE.corrected(TYPED_STRENGTH)
    stronger = line.corrected({"line.tower.strength.mean_ratio": 1.1 * 0.967})
    assert risk(line.alternative("Works", {ADDED: 0.21})) == pytest.approx(risk(stronger), rel=0.01)


def test_a_reinforced_stretch_is_a_stretch_with_a_higher_design_wind():
    first = {"towers": 30, "azimuth_deg": 10}
    line = EXAMPLE.corrected(TYPED_STRENGTH | {"line.stretches": [first | {"towers": 75}]})
    works = line.alternative("Works", {ADDED: 0.21, STRETCHES: [{"first": 31, "last": 60}, {"first": 50, "last": 75}]})
    designed = line.corrected({"line.stretches": [first, first | {"towers": 45, "design_speed_ms": 33}]})
    assert risk(works) == pytest.approx(risk(designed))
    assert works_cost(works) == pytest.approx(45 * (25_000 + 2.1 * 7500))


def test_the_members_gain_strength_only_if_every_tower_is_reinforced():
    assert utilisation(EXAMPLE.alternative("All", {ADDED: 0.25})) == pytest.approx(utilisation(EXAMPLE) / 1.25)
    some = EXAMPLE.alternative("Some", {ADDED: 0.25, STRETCHES: [{"first": 1, "last": 99}]})
    assert utilisation(some) == utilisation(EXAMPLE)


def test_reinforcement_that_stands_is_free_and_does_not_pass_to_new_towers():
    line = EXAMPLE.corrected({ADDED: 0.2})
    assert works_cost(line.alternative("More", {ADDED: 0.3})) == pytest.approx(100 * (25_000 + 7500))
    assert line.alternative("New", {"has_new_towers": True}).get(ADDED) == 0


@pytest.mark.parametrize(("first", "last", "cause"), [(9, 3, "comes before"), (90, 120, "no tower 120")])
def test_an_impossible_stretch_is_refused(first, last, cause):
    works = EXAMPLE.alternative("Works", {ADDED: 0.2, STRETCHES: [{"first": first, "last": last}]})
    with pytest.raises(InputError, match=cause):
        works.result("wind")


def test_the_appraisal_agrees_with_the_life_cycle_cost_of_the_alternative():
    record = RECORD | {"cost.collapse": 50e6}
    appraisal = appraise(evaluation_with(record))
    best = appraisal.best
    existing = EXAMPLE.corrected(record)
    before, after = (
        existing.alternative("Works", {ADDED: added}).result("cost").figures for added in (0, best.added_strength)
    )
    avoided = before["expected_failures"].value - after["expected_failures"].value
    assert appraisal.pays
    assert best.works_cost == pytest.approx(after["initial"].value)
    assert best.benefit_cost_ratio.value == pytest.approx(avoided / after["initial"].value)


def test_the_figures_and_the_break_even_cost_describe_the_chosen_level():
    existing = evaluation_with(RECORD)
    appraisal = appraise(evaluation_with(RECORD | {ADDED: 0.85}), existing.scenario)
    ratio = appraisal.chosen.benefit_cost_ratio.value
    figures = {figure.key: figure.estimate.value for figure in appraisal.figures}
    (break_even,) = (note for note in appraisal.notes if note.code == "break_even")
    assert appraisal.chosen.added_strength == 0.85
    assert figures["benefit_cost_ratio"] == ratio
    assert figures["works_cost"] == pytest.approx(100 * (25_000 + 8.5 * 7500) / 1e6)
    assert formatting.number(15 / ratio) in break_even.finding


@pytest.mark.parametrize("added", [0, 0.2])
def test_the_existing_line_has_no_chosen_level(added):
    assert appraise(evaluation_with({ADDED: added})).chosen is None


def test_the_offered_level_is_the_least_whole_percentage_that_meets_the_accepted_probability():
    accepted = 0.3 * risk(EXAMPLE)
    level = appraise(evaluation_with({"wind.target": accepted})).meeting_target.added_strength
    assert risk(EXAMPLE.updated({ADDED: level})) <= accepted < risk(EXAMPLE.updated({ADDED: level - 0.01}))


def test_a_dearer_collapse_justifies_more_reinforcement():
    levels = [appraise(evaluation_with(RECORD | {"cost.collapse": cost})).best for cost in (1e6, 50e6, 500e6)]
    assert 0 == levels[0].added_strength < levels[1].added_strength < levels[2].added_strength


def test_free_works_have_no_benefit_cost_ratio():
    appraisal = appraise(evaluation_with({"cost.reinforcing": 0, "cost.added_strength": 0}))
    assert appraisal.best.benefit_cost_ratio is None
    assert "best_at_limit" in warning_codes(appraisal.notes)


def test_a_climate_without_thunderstorms_puts_the_appraisal_in_doubt():
    assert "risk_in_doubt" in warning_codes(appraise(evaluation_with()).notes)


def test_there_is_no_appraisal_without_a_climate():
    with pytest.raises(MissingFactsError):
        appraise(evaluation_with({"wind.climate.source": "station"}))
