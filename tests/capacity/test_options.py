from dataclasses import replace
from functools import cache

import pytest

from analysis import conductors
from analysis.scenario.edits import Edit
from analysis.studies import capacity, outcomes, sag
from analysis.studies.evaluation import Evaluation
from analysis.uprating import options, search
from analysis.uprating.screening import Screen
from linerisk.project import file
from tests.support.app import evaluation_with
from tests.support.uprating import surveyed_line

PROJECT = surveyed_line()._project
LINE = Evaluation(PROJECT.scenario, PROJECT.files)


@cache
def searched(needed_mva):
    shares, changes = [], {"capacity.needed_mva": needed_mva, "line.terminal_limit_a": 600}
    start = options.OptionDesign(PROJECT.corrected(Edit(changes)).existing)
    return search.search(LINE.of(start.scenario), start, lambda share, _: shares.append(share)), shares


def test_an_option_that_passes_meets_every_target_when_it_is_opened():
    ways, shares = searched(165)
    assert shares == sorted(shares)
    assert 0.5 < shares[-1] <= 1
    assert len(ways.options) == 8 * len(conductors.names())
    assert all(each.reason for each in ways.options if not each.is_offered)
    passing = [each for each in ways.options if each.verdict == "Passes"]
    assert {each.on_new_towers for each in passing} == {False, True}
    for option in passing:
        taken = replace(PROJECT, existing=option.design.existing).with_alternative(
            option.name, option.design.alternative
        )
        scenario = file.read("taken", file.write(taken)).scenario
        opened = LINE.of(scenario)
        assert all(each.expected_status in ("pass", "marginal") for each in outcomes.of_all_studies(opened)), (
            option.name
        )
        assert capacity.STUDY.evaluate(opened).summary.figure("power").estimate.value >= ways.needed_mva
        assert scenario.line.duty_before_raising.wind_ratio(scenario.line.tower.built_for, 0.57) < 1.001
        assert sag.evaluate(opened).chosen.clearances.margin_m.min() >= 0
        assert ("has been resized" in option.reason) == option.on_new_towers


def test_a_hotter_design_is_raised_no_more_than_it_must_be():
    option = next(each for each in searched(165)[0].options if not (each.is_rewired or each.on_new_towers))
    assert option.name.startswith("Grosbeak at")
    assert len(option.raised)
    rows, was = option.scenario.line.section.towers, LINE.scenario.line.section.towers
    lower = [
        now.replace(attachment_m=max(now.attachment_m - 0.3, old.attachment_m))
        for now, old in zip(rows, was, strict=True)
    ]
    for change in ({"line.section.towers": lower}, {"line.max_temperature_c": option.temperature_c - 2}):
        assert outcomes.of_study(capacity.STUDY, LINE.of(option.scenario.updated(change))).verdict == "Not met"


def test_nothing_passes_on_a_clearance_that_is_not_the_users():
    typical = PROJECT.corrected(Edit({"line.section.towers": LINE.scenario.line.section.towers}, "typical"))
    start = options.OptionDesign(typical.corrected(Edit({"capacity.needed_mva": 165})).existing)
    asked = LINE.of(start.scenario)
    hotter = next(each for each in searched(165)[0].options if not (each.is_rewired or each.on_new_towers))
    assert hotter.verdict == "Passes"
    again = options.judged(options.designed(hotter, asked, start, 691), asked, outcomes.of_all_studies(asked))
    assert len(again.raised)
    assert again.verdict == "Clearance unchecked"


def test_an_unreachable_mva_says_how_near_the_best_comes():
    ways, _ = searched(9000)
    assert ways.sentence.startswith("No option reaches 9000 MVA. The nearest is 4 × ")
    assert not any(each.is_offered for each in ways.options)


@pytest.mark.parametrize(("name", "design_c"), [("Raven", 90), ("Lapwing", 60), ("Drake/ACSS", 200)])
def test_the_screen_is_within_the_error_that_it_allows(name, design_c):
    other = evaluation_with(
        {"line.conductor_choice.name": name, "line.max_temperature_c": design_c, "switched_off": ["sag"]}
    )
    screen = Screen.of(capacity.long_duration(other.of(evaluation_with().scenario)))
    exact_a = capacity.STUDY.evaluate(other).capacity.current_a.value
    assert screen.rating_a(conductors.get(name), design_c) == pytest.approx(exact_a, rel=0.02)
