"""The search for uprating options."""

import random
from contextlib import suppress
from functools import cache

import pytest

import linerisk
from analysis import conductors
from analysis.errors import InputError
from analysis.studies import capacity, outcomes
from analysis.studies.evaluation import Evaluation
from analysis.uprating import options, search, slack
from analysis.uprating.candidates import KINDS, candidates
from analysis.uprating.designer import Designer
from linerisk.project.uprating import start_of
from tests.support.uprating import surveyed_line

LINE = surveyed_line()
CATALOGUE = ("Linnet", "Drake", "Hawk/ACSS", "Rail")
SHARED = Evaluation(LINE._project.scenario, LINE._project.files)


def searched(line, objective="works", catalogue=CATALOGUE, progress=lambda *_: None):
    project = line._project
    return search.search(SHARED.of(project.scenario), start_of(project), objective, progress, catalogue)


def designer_of(line):
    return Designer(SHARED.of(line._project.scenario), start_of(line._project))


def failed_checks(scenario):
    results = outcomes.of_all_studies(SHARED.of(scenario))
    return {check.key for outcome in results for check in outcome.checks if check.expected_status == "fail"}


@cache
def usual_search():
    shares = []
    line = LINE.corrected({"capacity.needed_mva": 190, "line.terminal_limit_a": 600})
    return searched(line, progress=lambda share, _: shares.append(share)), shares


def random_line(seed):
    """Return a small synthetic line with a required rating, and a few conductors of the catalogue."""
    draw = random.Random(seed)
    line = surveyed_line(spans=draw.randint(3, 5)).corrected(
        {
            "capacity.basis": ("annual", "worst_period", "deterministic", "nbr5422")[seed % 4],
            "line.conductor_choice.name": draw.choice(["Hawk", "Grosbeak", "Drake"]),
            "line.max_temperature_c": draw.choice([55, 65, 75]),
            "line.section.ground_clearance_m": draw.uniform(7, 10),
            "line.tower.design_speed_ms": draw.uniform(25, 30),
            "line.tower.strength.source": draw.choice(["steel", "typed"]),
            "rating.current_a": draw.randint(300, 600),
            "sag.risk": draw.choice([0.01, 0.05]),
            "wind.target": draw.choice([0.002, 0.02, 0.3]),
            "cost.energy_per_mwh": draw.uniform(50, 600),
            "cost.raising": draw.uniform(1e4, 2e5),
            "switched_off": ["surge"],
        }
    )
    thermal_a = line.corrected({"switched_off": ["sag"]}).result("capacity").value
    line = line.corrected({"capacity.needed_mva": round(0.239 * thermal_a * draw.uniform(1.1, 1.9))})
    return line, [*draw.sample(conductors.names(), 2), draw.choice(["Hawk/ACSS", "Drake/ACSS"])]


def brute_force(line, catalogue):
    """Design every candidate and run it through every study, with no bound and no shortcut."""
    designer = designer_of(line)
    finished = []
    for candidate in candidates(line._project.scenario, catalogue):
        with suppress(InputError):
            *_, design = designer.designs(candidate)
            option = designer.option(candidate, design)
            finished.append(option)
            draft_bound = designer.bound(candidate, designer.draft(candidate), with_collapses=True)
            for bound in (designer.first_bound(candidate), draft_bound):
                assert bound.initial <= option.cost.initial + 1e-6, option.name
                assert bound.total <= option.cost.total + 1e-6, option.name
    return finished


@pytest.mark.parametrize("seed", range(4))
def test_the_first_option_is_the_best_that_brute_force_finds(seed):
    line, catalogue = random_line(seed)
    passing = [option for option in brute_force(line, catalogue) if not option.failures]
    assert len(passing) > 1
    for objective in options.OBJECTIVES:
        least = min(options.amount(option.cost, objective) for option in passing)
        first = searched(line, objective, catalogue).options[0]
        assert not first.failures
        assert options.amount(first.cost, objective) == pytest.approx(least)


@pytest.mark.parametrize("basis", ["annual", "worst_period", "deterministic", "nbr5422"])
def test_the_design_temperature_is_the_lowest_that_gives_the_governing_rating(basis):
    line = LINE.corrected({"capacity.basis": basis, "rating.current_a": None, "switched_off": ["sag"]})
    needed_a = 1.2 * line.result("capacity").value
    line = line.corrected({"capacity.needed_mva": needed_a * 0.138 * 3**0.5})
    hotter = candidates(line._project.scenario, ())[0]
    *_, design = designer_of(line).designs(hotter)
    cooler = design.scenario.updated({"line.max_temperature_c": design.scenario.line.max_temperature_c - 1.1})
    ratings_a = [capacity.governing_rating_a(SHARED.of(scenario)) for scenario in (cooler, design.scenario)]
    assert ratings_a[0] < needed_a <= ratings_a[1]


def test_the_options_are_of_different_kinds_and_ranked_by_cost():
    found, _ = usual_search()
    kinds = [option.candidate.kind for option in found.options]
    assert sorted([*kinds, *found.missing_kinds]) == sorted(KINDS)
    costs = [option.cost.initial for option in found.options]
    assert costs == sorted(costs)


def test_progress_only_advances():
    _, shares = usual_search()
    assert len(shares) > 5
    assert shares == sorted(shares)
    assert shares[-1] < 1


def test_a_hotter_design_is_raised_no_more_than_it_must_be():
    option = next(option for option in usual_search()[0].options if option.candidate.kind == "hotter")
    assert {"raising", "terminal_equipment"} <= {item.key for item in option.works}
    scenario = option.design.scenario
    lower = [
        new.replace(attachment_m=max(new.attachment_m - 0.3, old.attachment_m))
        for new, old in zip(scenario.line.section.towers, SHARED.scenario.line.section.towers, strict=True)
    ]
    assert "loading" in failed_checks(scenario.updated({"line.section.towers": lower}))


def test_raised_towers_are_checked_for_their_extra_load():
    utilisation = LINE.result("members").checks["utilisation"].value / 100
    found = searched(LINE.corrected({"capacity.needed_mva": 190, "members.utilisation_limit": utilisation + 1e-4}))
    raised = next(option for option in found.also_studied if option.candidate.kind == "hotter")
    assert [failure.check.key for failure in raised.failures] == ["utilisation"]
    assert "hotter" in found.missing_kinds


def test_nothing_passes_on_a_clearance_that_was_not_checked():
    found = searched(LINE.corrected({"capacity.needed_mva": 190, "line.section.ground": []}), catalogue=())
    assert {option.verdict for option in found.options} == {"clearance_not_checked"}


def test_a_bundle_does_not_pass_on_towers_that_no_study_checked():
    changes = {"capacity.needed_mva": 190, "switched_off": ["wind", "members"], "capacity.most_raise_m": 15}
    found = searched(LINE.corrected(changes), catalogue=["Linnet"])
    assert next(option for option in found.options if option.candidate.kind == "bundle").verdict == "towers_not_checked"


def test_an_option_that_keeps_a_failure_of_the_line_is_listed_after_those_that_pass():
    changes = {"capacity.needed_mva": 150, "wind.target": 0.01, "line.section.ground_clearance_m": 7}
    found = searched(LINE.corrected(changes), catalogue=())
    verdicts = [(option.candidate.kind, option.verdict) for option in found.options]
    assert verdicts == [("new_towers", "passes"), ("hotter", "still_fails")]


def test_an_unreachable_rating_names_the_nearest_candidate():
    found = searched(LINE.corrected({"capacity.needed_mva": 9000}))
    assert found.options == []
    assert "4 × Rail" in found.sentence


def test_an_option_of_the_interface_is_an_alternative_that_can_be_built_by_hand(monkeypatch, tmp_path):
    monkeypatch.setattr(conductors, "names", lambda: CATALOGUE)
    found = LINE.uprating(needed_mva=190, rank_by="life_cycle")
    assert [option.life_cycle_cost for option in found] == sorted(option.life_cycle_cost for option in found)
    best = found[0]
    best.line.save(tmp_path / "best.linerisk")
    changes = linerisk.load(tmp_path / "best.linerisk")._project.alternative.changes
    assert changes["rating.current_a"] == 794
    by_hand = LINE.corrected({"capacity.needed_mva": 190}).alternative("By hand", changes)
    cost = by_hand.result("cost")
    assert (cost.figures["initial"].value, cost.value) == pytest.approx((best.works_cost, best.life_cycle_cost))
    assert by_hand.result("capacity").checks["loading"].status in ("pass", "marginal")
    assert failed_checks(by_hand._project.scenario) == set()


@pytest.mark.parametrize("arguments", [{}, {"needed_mva": -1}, {"needed_mva": 190, "rank_by": "price"}])
def test_the_interface_refuses_a_missing_rating_or_an_unknown_ranking(arguments):
    with pytest.raises(InputError):
        LINE.uprating(**arguments)


def test_a_bundle_that_is_too_heavy_for_the_towers_tension_is_also_rejected_by_its_full_design():
    line = LINE.corrected({"capacity.needed_mva": 190})
    designer = designer_of(line)
    rejected = []
    for candidate in candidates(line._project.scenario, ["Drake"]):
        try:
            slack.require_light_enough(designer.evaluation, candidate.mass_kg_m)
        except InputError:
            rejected.append(candidate)
    on_existing_towers = [candidate for candidate in rejected if not candidate.on_new_towers]
    assert on_existing_towers
    for candidate in on_existing_towers:
        with pytest.raises(InputError, match=r"must be raised|No stringing"):
            list(designer.designs(candidate))


@pytest.mark.parametrize("basis", ["annual", "worst_period"])
def test_an_option_at_altitude_reaches_the_required_rating_in_thin_air(basis):
    sheltered = {"line.altitude_m": 2500, "rating.weather.sheltering_factor": 0.3, "rating.current_a": 100}
    aim = {
        "capacity.basis": basis,
        "capacity.needed_mva": 135,
        "switched_off": ["surge", "insulation", "wind", "members"],
    }
    line = LINE.corrected(sheltered | aim)
    hotter = next(option for option in searched(line).options if option.candidate.kind == "hotter")
    rated = capacity.STUDY.evaluate(SHARED.of(hotter.design.scenario))
    assert rated.altitude_loss > 0
    assert hotter.rating_mva * (1 - rated.altitude_loss) >= 135


def test_the_options_of_a_reconductored_alternative_keep_its_conductor():
    alternative = LINE.corrected({"capacity.needed_mva": 190}).alternative(
        "Rail", {"line.conductor_choice.name": "Rail"}
    )
    found = searched(alternative)
    assert {option.design.scenario.line.conductor.name for option in found.options} == {"Rail"}
    assert {rejection.candidate.conductor.name for rejection in found.rejections} <= {"Rail"}


def test_the_kind_of_a_candidate_is_its_change_from_the_existing_line():
    def kinds(changes):
        scenario = LINE.alternative("Works", changes)._project.scenario
        found = candidates(scenario, (), LINE._project.scenario)
        return {candidate.bundle: candidate.kind for candidate in found if not candidate.on_new_towers}

    assert kinds({"line.max_temperature_c": 70})[1] == "hotter"
    assert kinds({"line.conductor_choice.name": "Rail"})[1] == "reconductoring"
    assert kinds({"line.bundle": 2}) == dict.fromkeys((2, 3, 4), "bundle")
