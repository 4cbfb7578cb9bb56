import random
from dataclasses import replace

import pytest

import linerisk
from analysis import conductors
from analysis.conductors.catalogue import makers_ac_resistance_ohm_m
from analysis.cost import design_wind, losses, pricing, quantities, tables
from analysis.cost.assessment import Hazards, annuity, run
from analysis.cost.works import CONDUCTOR, RAISING, TOWERS
from analysis.scenario.prices import CostInputs
from analysis.studies.evaluation import Evaluation
from tests.released.projects import FULL
from tests.support import routes
from tests.support.app import EXAMPLE, alternative_with, evaluation_with
from tests.support.lines import works_cost

LINE = evaluation_with()


@pytest.mark.parametrize("rate", [0, 1e-12, 0.08])
def test_the_annuity_is_the_sum_of_discounted_years(rate):
    assert annuity(rate, 50) == pytest.approx(sum((1 + rate) ** -year for year in range(1, 51)))


def test_each_part_of_the_cost():
    prices = CostInputs(
        discount_rate=0, inspection=2, foundation_repair=5, collapse=1000, flashover=10, energy_per_mwh=3
    )
    line = quantities.works_of(EXAMPLE)
    cost = run(prices, replace(line, design_temperature_c=76), line, 30, Hazards(0.01, 0.5, 3), lost_mwh=4)
    assert list(cost.parts().values()) == pytest.approx([100 * 150, 100 * 2 * 30, 15, 30 * (10 + 5), 360])


def works(changed):
    """The parts of the change from the example that have a price."""
    return {part: price for part, price in pricing.cost(LINE.of(changed), EXAMPLE).works.items() if price}


def test_what_stands_is_free_and_a_new_conductor_costs_its_metal_and_stringing():
    assert works(EXAMPLE) == {}
    wire, wire_m = conductors.get("Hawk"), 6 * EXAMPLE.line.length_m
    metal_kg = wire.mass_kg_m - wire.steel_mass_kg_m + wire.steel_mass_kg_m / 3
    hawk, annealed = (works(alternative_with({"line.conductor_choice.name": name})) for name in ("Hawk", "Hawk/ACSS"))
    assert hawk == {CONDUCTOR: pytest.approx(wire_m * (30 * metal_kg + 12))}
    assert annealed[CONDUCTOR] == pytest.approx(wire_m * (1.4 * 30 * metal_kg + 12), rel=0.01)


def test_new_towers_are_priced_in_full_with_or_without_an_existing_line():
    twin = alternative_with({"line.bundle": 2})
    assert TOWERS not in works(twin)
    replacing = works(alternative_with({"line.bundle": 2, "has_new_towers": True}))[TOWERS]
    assert replacing > 100 * 150_000
    kept, new = (
        pricing.cost(LINE.of(scenario)).initial
        for scenario in (twin, alternative_with({"line.bundle": 2, "has_new_towers": True}))
    )
    assert new - kept == pytest.approx(replacing)


def test_a_raised_tower_stands_for_its_share_of_the_line():
    first, *rest = EXAMPLE.line.section.towers
    raised = alternative_with({"line.section.towers": [first.replace(attachment_m=first.attachment_m + 2), *rest]})
    assert works(raised) == {RAISING: pytest.approx((30_000 + 2 * 5000) * 100 / (1 + len(rest)))}


@pytest.mark.parametrize(
    "change",
    [
        {"line.tower.strength.variation": 0.1},
        {"line.tower.strength.mean_ratio": 1.1},
        {"line.tower.design_speed_ms": 31},
        {"line.tower.head.discs": 9},
        {"line.max_temperature_c": 76},
        {"line.voltage_kv": 145},
        {"line.circuits": 3},
    ],
)
def test_whatever_makes_the_line_stronger_or_carry_more_has_a_price_as_a_change_too(change):
    assert works(alternative_with(change))
    assert pricing.cost(LINE.of(alternative_with(change))).initial > pricing.cost(LINE).initial


@pytest.mark.parametrize(
    "change",
    [{"line.tower.built_for.bundle": 2}, {"wind.storms.conductor_share": 0.3}, {"strength.model.drag_deviation": 0.2}],
)
def test_a_corrected_record_or_a_setting_moves_no_price(change):
    assert works(alternative_with(change)) == {}
    assert pricing.cost(LINE.of(alternative_with(change))).initial == pricing.cost(LINE).initial


def test_losses_are_those_of_the_makers_resistance():
    drake = alternative_with(
        {"line.conductor_choice.name": "Drake/ACSS", "cost.loss_factor": 1, "rating.current_a": 1000}
    )
    at_75c_mwh = 2 * 3 * 1000**2 * makers_ac_resistance_ohm_m("Drake/ACSS") * drake.line.length_m * 8760 / 1e6
    assert 0.85 < losses.lost_mwh(LINE.of(drake)) / at_75c_mwh < 1  # In the mean weather it runs cooler.


def test_the_optimum_is_the_least_cost_and_rises_with_the_cost_of_a_collapse():
    usual, dear = (
        design_wind.against_design_speed(evaluation_with({"cost.collapse": price})) for price in (15e6, 150e6)
    )
    assert usual.least_total <= min(cost.total for cost in usual.costs)
    there = {"cost.collapse": 15e6, "line.tower.design_speed_ms": usual.best_ms, "rating.current_a": None}
    assert usual.least_total == pytest.approx(pricing.cost(evaluation_with(there)).total, rel=1e-4)
    assert usual.best_ms < dear.best_ms


@pytest.mark.parametrize("seed", range(4))
def test_the_curve_passes_through_the_present_cost_and_is_that_of_a_line_built_today(seed):
    draw = random.Random(seed)
    facts = {"line.tower.design_speed_ms": draw.randint(24, 34), "line.tower.strength.source": "typed"}
    history = {
        "line.tower.years_in_service": draw.randint(20, 60),
        "wind.observed.collapses": [{"date": "2016"}, {"date": "2024"}][: seed % 3],
    }
    bundle = {"line.bundle": 1 + seed % 2}
    works = {"line.tower.reinforcement.added_strength": draw.choice([0.1, 0.3]), **bundle}
    old = linerisk.example().corrected(facts | history).alternative("Reinforced", works)
    curve = design_wind.against_design_speed(Evaluation(old._project.scenario))
    assert curve.costs[curve.speeds_ms.tolist().index(curve.present_ms)] == curve.present
    assert curve.least_total <= curve.present.total
    built_today = linerisk.example().corrected(facts | bundle)
    today = pricing.cost(Evaluation(built_today._project.scenario))
    assert curve.present.total == pytest.approx(today.total - today.losses)


def test_the_works_count_the_discs_of_a_v_string_in_each_leg():
    changed = alternative_with({"line.tower.head.dimensions.string": "V", "line.tower.head.discs": 14})
    [item] = pricing.work_items(LINE.of(changed), EXAMPLE)
    assert "V strings of 14 discs in each leg" in item.description
    assert quantities.works_of(changed).discs == 28


def test_a_cost_that_keeps_falling_claims_no_optimum():
    assert design_wind.against_design_speed(evaluation_with({"cost.tower_exponent": 0})).best_ms is None


def test_bracing_has_a_price():
    path = "line.tower.steel.geometry.bars"
    braced = alternative_with({path: [bar.replace(unbraced_share=bar.unbraced_share / 2) for bar in EXAMPLE.get(path)]})
    assert list(works(braced)) == [TOWERS]
    assert pricing.cost(LINE.of(braced)).works[TOWERS] > pricing.cost(LINE).works[TOWERS]


def test_stringing_to_other_limits_has_a_price():
    def strung(share):
        case = {"name": "Everyday", "temperature_c": 20, "wind_pa": 0, "limit_share": share}
        return alternative_with({"line.stringing.given_as": "limits", "line.stringing.load_cases": [case]})

    assert pricing.cost(LINE.of(strung(0.2)), strung(0.17)).works[CONDUCTOR] > 0


def test_the_table_of_costs_marks_the_targets_missed():
    table = tables.cost_table({"Now": LINE, "Hotter": LINE.of(alternative_with({"line.max_temperature_c": 90}))})
    assert table["Targets missed"].tolist() == ["Thermal rating", "none"]


def test_towers_that_are_raised_and_moved_a_little_are_priced_and_an_added_one_is_named():
    towers = EXAMPLE.line.section.towers

    def raised(moved_m):
        inner = (
            tower.replace(attachment_m=tower.attachment_m + 2, distance_m=tower.distance_m + moved_m)
            for tower in towers[1:-1]
        )
        return evaluation_with({"line.section.towers": (towers[0], *inner, towers[-1])})

    assert pricing.cost(raised(0.01), EXAMPLE).initial == pytest.approx(pricing.cost(raised(0), EXAMPLE).initial)
    assert pricing.cost(raised(0), EXAMPLE).initial > 0
    added = evaluation_with(
        {"line.section.towers": (*towers[:6], towers[5].replace(name="X", distance_m=1945.0), *towers[6:])}
    )
    assert "unpriced_works" in {note.code for note in pricing.omissions(added, EXAMPLE)}


def test_a_scenario_with_an_unjudged_study_is_not_said_simply_to_miss_no_target():
    unjudged = evaluation_with({"rating.risk": 0.3, "line.tower.guys.towers": [{"soil": "Argila", "towers": 9}]})
    assert tables.cost_table({"A": unjudged})["Targets missed"][0] == "none, but not all are checked"


def test_a_survey_that_only_the_alternative_has_describes_what_stands_and_is_free():
    line = linerisk.new(FULL | {"line.stringing.strength_share": None})
    listed = line.with_route({"towers.csv": routes.surveyed(routes.winding(10))})
    survey = {path: listed.get(path) for path in ("line.route", "line.section.towers")}
    assert works_cost(line.alternative("Surveyed", survey | {"line.stringing.strength_share": 0.18})) == 0


def losses_with_record(readings, unit="A", **changes):
    record = {"unit": unit, "readings": " ".join(map(str, readings))}
    return pricing.cost(evaluation_with({"capacity.load": record, **changes})).losses


def test_losses_follow_the_size_of_the_recorded_load():
    steady = pricing.cost(evaluation_with({"rating.current_a": 200, "cost.loss_factor": 1})).losses
    assert losses_with_record([200] * 8760) == pytest.approx(steady)
    assert losses_with_record([200] * 8760 + [900]) == pytest.approx(steady * (8760 + 4.5**2) / 8761, rel=1e-3)
    assert losses_with_record([200 * 3**0.5 * 0.138] * 24, "MVA") == pytest.approx(steady)
    assert losses_with_record([0] * 24) == 0


def test_an_alternative_is_priced_at_the_existing_lines_power():
    def priced_losses(changes):
        return pricing.cost(LINE.of(alternative_with(changes)), EXAMPLE).losses

    assert priced_losses({"rating.current_a": 900}) == priced_losses({})
    at_half_current = pricing.cost(evaluation_with({"rating.current_a": 270})).losses
    assert priced_losses({"line.voltage_kv": 276}) == pytest.approx(at_half_current)
    assert priced_losses({"line.circuits": 4}) == pytest.approx(2 * at_half_current)


def test_without_an_operating_current_losses_are_priced_at_the_required_rating():
    required = evaluation_with({"rating.current_a": None, "capacity.needed_mva": 540 * 3**0.5 * 0.138})
    assert pricing.cost(required).losses == pytest.approx(pricing.cost(LINE).losses)


def test_a_hotter_conductor_pays_for_fittings_and_not_for_raising():
    annealed = alternative_with({"line.conductor_choice.name": "Ibis/ACSS", "line.max_temperature_c": 150})
    assert RAISING not in works(annealed)
    assert [item.key for item in pricing.work_items(LINE.of(annealed), EXAMPLE)] == ["new_conductor", "fittings"]


def test_the_table_of_works_adds_up_to_the_initial_cost_and_names_each_raised_tower():
    first, *rest = EXAMPLE.line.section.towers
    raised = [first.replace(attachment_m=first.attachment_m + 2), *rest]
    changed = alternative_with({"line.section.towers": raised, "line.bundle": 2, "line.tower.head.discs": 9})
    *items, total = tables.works_table(LINE.of(changed), EXAMPLE).iloc[:, -1]
    assert len(items) == 3
    assert total == pytest.approx(sum(items)) == pricing.cost(LINE.of(changed), EXAMPLE).initial / 1e6
    assert tables.raised_towers_table(changed, EXAMPLE)["Raise (m)"].tolist() == pytest.approx([2])
    assert tables.works_table(LINE, EXAMPLE).empty


@pytest.mark.parametrize(
    ("changes", "is_restated"),
    [
        ({"line.terrain": "III"}, True),
        ({"line.tower.years_in_service": 50}, True),
        ({"line.tower.built_for.span_m": 500}, True),
        ({"line.bundle": 2, "line.span_m": 300}, False),
        ({"line.bundle": 2, "has_new_towers": True}, False),
    ],
)
def test_an_alternative_that_gains_from_a_restated_record_gets_a_warning(changes, is_restated):
    notes = linerisk.example().alternative("Other", changes).result("cost").findings
    assert ("record_restated" in {note.code for note in notes}) == is_restated
