import pytest

from analysis.cost import pricing
from analysis.scenario import late_facts, routing
from analysis.scenario.scenario import Scenario
from analysis.studies.evaluation import Evaluation
from tests.support import routes

FACTS = {"voltage_kv": 138, "conductor_choice.name": "Ibis", "towers": 8, "span_m": 350, "tower.design_speed_ms": 30}
BARE = Scenario().updated({f"line.{path}": value for path, value in FACTS.items()})
LISTED = routes.surveyed(routes.winding(10))


def surveyed(scenario, listed=LISTED):
    route, towers = routing.read({"towers.csv": listed})
    return routing.with_section(routing.with_route(scenario, route), towers, string_length_m=1.5, clamp_below_top_m=5)


def test_a_late_section_leaves_a_scenarios_own_tension_and_clearance():
    known = surveyed(BARE).updated({"line.stringing.strength_share": 0.18, "line.section.ground_clearance_m": 7})
    own = BARE.updated({"line.stringing.strength_share": 0.22, "line.section.ground_clearance_m": 9})
    line = late_facts.completed(known, own).line
    assert line.section.towers == known.line.section.towers
    assert (line.stringing.strength_share, line.section.ground_clearance_m) == (0.22, 9)
    assert late_facts.completed(known, BARE).line.stringing == known.line.stringing


def test_a_terminal_limit_is_a_change():
    assert late_facts.lacking(BARE.updated({"line.terminal_limit_a": 600}), BARE) == {}


@pytest.mark.parametrize("is_drawn", [False, True])
def test_a_survey_of_the_same_towers_is_free_and_a_longer_span_is_not(is_drawn):
    before = BARE.updated({"line.tower_height_m": 30})
    if is_drawn:
        before = routing.with_route(before, routing.read({"line.kml": routes.kml(routes.winding(10))})[0])
    after = surveyed(before).updated({"line.stringing.strength_share": 0.18})
    assert after.line.span_m == 400
    assert pricing.cost(Evaluation(after), before).initial == 0
    assert pricing.cost(Evaluation(before.updated({"line.span_m": 400})), before).works["towers"] > 8 * 100_000


def test_a_tower_list_gives_a_blank_tower_height():
    whole = LISTED.replace(b"Attachment height", b"Tower height")
    assert (surveyed(BARE, whole).line.tower_height_m, surveyed(BARE, whole).origin("line.tower_height_m")) == (
        24,
        None,
    )
    assert surveyed(BARE).line.tower_height_m == 24 + 5
    assert surveyed(BARE.updated({"line.tower_height_m": 33}), whole).line.tower_height_m == 33
    route, towers = routing.read({"towers.csv": LISTED})
    assert routing.with_section(routing.with_route(BARE, route), towers).origin("line.tower_height_m") == "typical"
