"""Laws 1 and 6 to 8 over random sequences of edits."""

from functools import reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linerisk
from analysis import conductors
from tests.support.lines import BY_DIAMETER, EXAMPLE, facts, utilisation, works_cost

SECTION = {f"line.section.{name}": EXAMPLE.get(f"line.section.{name}") for name in ("towers", "ground", "obstacles")}
STRUNG = SECTION | {"line.section.ground_clearance_m": 7, "line.stringing.strength_share": 0.18}
PUBLISHED = {"wind.climate.source": "published", "wind.climate.site": "bage"}
full_facts = facts().map(lambda drawn: drawn | STRUNG | PUBLISHED)


def raised(raise_m):
    return [row | {"attachment_m": row["attachment_m"] + raise_m} for row in SECTION["line.section.towers"]]


VALUES = {
    "line.voltage_kv": st.sampled_from([138, 230, 345]),
    "line.conductor_choice.name": st.sampled_from(["Ibis", "Brant", "Hawk", "Drake", "Rail"]),
    "line.bundle": st.integers(1, 3),
    "line.circuits": st.integers(1, 2),
    "line.max_temperature_c": st.integers(55, 90),
    "line.towers": st.integers(20, 300),
    "line.span_m": st.integers(250, 450),
    "line.tower_height_m": st.integers(25, 45),
    "line.tower.design_speed_ms": st.integers(24, 45),
    "line.tower.design_basis": st.sampled_from(["gust", "ten_minutes", "acting"]),
    "line.tower.years_in_service": st.integers(0, 40),
    "line.tower.head.discs": st.integers(9, 16),
    "line.stringing.strength_share": st.sampled_from([0.16, 0.2, 0.24]),
    "line.section.towers": st.integers(0, 4).map(raised),
    "line.section.ground_clearance_m": st.sampled_from([6.5, 7, 8]),
    "line.terminal_limit_a": st.integers(400, 900),
}


@st.composite
def edits(draw, values=VALUES):
    """The same changes in two orders."""
    paths = draw(st.lists(st.sampled_from(list(values)), min_size=2, max_size=7, unique=True))
    changes = [{path: draw(values[path])} for path in paths]
    return changes, draw(st.permutations(changes))


def together(changes):
    return reduce(dict.__or__, changes, {})


def answers(line):
    """The resolved inputs are all that the studies read. The cost also reads the existing line."""
    return {group: line.get(group) for group in ("line", "has_new_towers", "borrowed")}, works_cost(line)


@given(full_facts, edits())
def test_corrections_give_the_same_line_in_any_order_and_the_line_that_was_entered_correctly(entered, orders):
    line = linerisk.new(entered)
    first, second = (reduce(lambda line, change: line.corrected(change), order, line) for order in orders)
    right = linerisk.new(entered | together(orders[0]))
    assert answers(first) == answers(second) == answers(line.corrected(together(orders[0]))) == answers(right)


@given(full_facts, edits(VALUES | {"has_new_towers": st.just(True)}))
def test_an_alternatives_changes_give_the_same_line_in_any_order(entered, orders):
    line = linerisk.new(entered | {"line.terminal_limit_a": 500})
    first = reduce(lambda line, change: line.alternative("Works", change), orders[0], line)
    second = reduce(lambda line, change: line.updated(change), orders[1], line.alternative("Works"))
    assert answers(first) == answers(second) == answers(line.alternative("Works", together(orders[0])))


@given(full_facts, edits({path: values for path, values in VALUES.items() if "years_in_service" not in path}))
def test_what_ifs_give_the_same_line_in_any_order(entered, orders):
    """As it was released, `updated` gives years in service to the towers as they are when the years are entered."""
    line = linerisk.new(entered)
    first, second = (reduce(lambda line, change: line.updated(change), order, line) for order in orders)
    assert answers(first) == answers(second) == answers(line.updated(together(orders[0])))


@given(full_facts, edits(), edits())
def test_an_alternative_inherits_a_correction_whenever_it_is_made(entered, corrections, changes):
    line = linerisk.new(entered)
    correction = together(corrections[0])
    works = together(changes[0])
    assert answers(line.alternative("A", works).corrected(correction)) == answers(
        line.corrected(correction).alternative("A", works)
    )


@settings(max_examples=10)
@given(full_facts, edits(), edits())
def test_a_project_with_a_what_if_and_an_alternative_opens_as_it_was_saved(tmp_path_factory, entered, what_if, works):
    line = linerisk.new(entered).updated(together(what_if[0])).alternative("A", together(works[0]))
    path = tmp_path_factory.mktemp("saved") / "line.linerisk"
    line.save(path)
    assert answers(linerisk.load(path)) == answers(line)


@settings(max_examples=15)
@given(full_facts, st.permutations(range(5)), st.floats(0.01, 0.4))
def test_each_step_to_a_heavier_load_raises_the_wind_risk_and_the_utilisation(entered, order, step):
    wire = conductors.get(entered["line.conductor_choice.name"])
    thicker = (other for other in map(conductors.get, BY_DIAMETER) if other.diameter_m > wire.diameter_m)
    heavier = [
        {"line.conductor_choice.name": next(other.name for other in thicker if other.mass_kg_m >= wire.mass_kg_m)},
        {"line.bundle": entered["line.bundle"] + 1},
        {"line.span_m": entered["line.span_m"] * (1 + step)},
        {"line.tower_height_m": entered["line.tower_height_m"] * (1 + step)},
        {"line.section.towers": raised(20 * step)},
    ]
    line = linerisk.new(entered).alternative("Heavier")
    for number in order:
        before, line = line, line.updated(heavier[number])
        assert line.result("wind").value >= before.result("wind").value * (1 - 1e-6), number
        assert utilisation(line) >= utilisation(before) * (1 - 1e-6), number


GAINS = [
    {"line.conductor_choice.name": "Hawk"},
    {"line.conductor_choice.emissivity": 0.95},
    {"line.conductor_choice.absorptivity": 0.2},
    {"line.bundle": 2},
    {"line.circuits": 1},
    {"line.voltage_kv": 161},
    {"line.max_temperature_c": 80},
    {"line.terminal_limit_a": 800},
    {"line.terminal_limit_a": None},
    {"line.span_m": 300},
    {"line.tower_height_m": 28},
    {"line.tower_height_m": 32},
    {"line.tower.design_speed_ms": 33},
    {"line.tower.strength.mean_ratio": 1.2},
    {"line.tower.head.discs": 7},
    {"line.tower.head.discs": 10},
    {"line.tower.head.dimensions.arm_m": 2.6},
    {"line.stringing.strength_share": 0.2},
    {"line.section.towers": raised(1)},
    {"line.section.ground": [row | {"ground_m": row["ground_m"] - 0.5} for row in SECTION["line.section.ground"]]},
    {"line.section.obstacles": []},
    {"surge.surges.mean_pu": 2.2},
    {"has_new_towers": True},
]
NO_WORKS = [
    {"rating.risk": 0.1},
    {"rating.current_a": 600},
    {"rating.weather.model": "cigre601"},
    {"sag.risk": 0.02},
    {"wind.target": 0.03},
    {"wind.storms.conductor_share": 0.4},
    {"members.utilisation_limit": 0.9},
    {"line.name": "Renamed"},
    {"line.altitude_m": 900},
    {"line.terrain": "III"},
    {"line.tower.years_in_service": 30},
    {"line.bundle": 1},
]
LIMITED = EXAMPLE.corrected({"line.terminal_limit_a": 500})


@pytest.mark.parametrize("gain", GAINS, ids=lambda gain: next(iter(gain)))
def test_whatever_makes_the_line_stronger_or_raises_its_rating_has_a_price(gain):
    assert works_cost(LIMITED.alternative("Works", gain)) > 0


@given(st.lists(st.sampled_from(GAINS), max_size=4), st.lists(st.sampled_from(NO_WORKS), min_size=1, max_size=4))
def test_nothing_else_has_a_price(gains, others):
    works = together(gains)
    with_others = LIMITED.alternative("Works", together(others) | works)
    assert works_cost(with_others) == works_cost(LIMITED.alternative("Works", works))
    assert (works_cost(with_others) > 0) == bool(gains)


@given(edits())
def test_a_correction_costs_nothing(orders):
    assert works_cost(EXAMPLE.alternative("No works").corrected(together(orders[0]))) == 0
