"""Other strings on the same towers leave the steel in place, and a typical tower top keeps what the user entered."""

import pytest

import linerisk
from analysis.cost import changes
from analysis.cost.quantities import works_of
from analysis.scenario import facts, tower_top
from analysis.scenario.edits import Edit
from analysis.surge.geometry import Suspension
from linerisk import report
from linerisk.project import format_2
from linerisk.project.change_list import listed_changes
from linerisk.project.model import Project
from tests.support.app import Dashboard

HEAD = "line.tower.head"
DISCS = f"{HEAD}.discs"
ARM = f"{HEAD}.dimensions.arm_m"
SPACING = f"{HEAD}.dimensions.spacing_m"
FLAT = linerisk.example().corrected(
    {DISCS: 9, f"{HEAD}.dimensions": {"layout": "flat", "arm_m": 2.25, "spacing_m": 6}, "line.circuits": 1}
)
UPRATE = {"line.voltage_kv": 230, DISCS: 14}
FIVE_DISCS_M = 5 * 0.14605
WAYS = {
    "alternative": lambda line, works: line.alternative("Works", works),
    "updated": lambda line, works: line.updated(works),
}


def scenario_of(line):
    return line._what_if.project.scenario


def waist_m(line):
    return waist_of_scenario_m(scenario_of(line))


def waist_of_scenario_m(scenario):
    suspension = Suspension.of("B", scenario.line.tower.head)
    return suspension.still_gaps_m[suspension.labels.index("Waist")]


def outlined(line):
    phases = scenario_of(line).line.tower.head.phases
    return line.corrected({f"{HEAD}.{name.lower()}": phase for name, phase in phases.items()})


def tower_top_works(line, works):
    after = scenario_of(line.alternative("Works", works))
    items = changes.items(after.cost, works_of(scenario_of(line)), works_of(after))
    return next(item for item in items if item.key == "tower_tops")


@pytest.mark.parametrize("way", WAYS)
def test_more_discs_bring_the_conductor_nearer_to_the_waist(way):
    assert waist_m(FLAT) == pytest.approx(2.2, abs=1e-3)
    assert waist_m(WAYS[way](FLAT, UPRATE)) == pytest.approx(waist_m(FLAT) - FIVE_DISCS_M)


def test_the_steel_stays_through_two_changes_of_the_strings():
    twice = FLAT.updated({DISCS: 11}).alternative("More", {DISCS: 14})
    assert waist_m(twice) == pytest.approx(waist_m(FLAT) - FIVE_DISCS_M)


@pytest.mark.parametrize("string", ["I", "V"])
def test_dimensions_give_the_results_of_their_outline_after_an_uprate(string):
    line = FLAT.corrected({f"{HEAD}.dimensions.string": string})
    dimensioned = line.alternative("Works", UPRATE)
    drawn = outlined(line).alternative("Works", UPRATE)
    for study, check in (("surge", "flashover_rate"), ("insulation", "swing_gap"), ("insulation", "lightning")):
        assert dimensioned.result(study).checks[check].value == pytest.approx(drawn.result(study).checks[check].value)


def test_a_correction_and_new_towers_are_built_around_their_strings():
    for line in (FLAT.corrected({DISCS: 14}), FLAT.updated({DISCS: 14}).with_new_towers()):
        assert waist_m(line) == pytest.approx(2.2, abs=1e-3)


@pytest.mark.parametrize("line", [FLAT, outlined(FLAT)], ids=["dimensions", "outline"])
def test_more_discs_are_priced_as_discs(line):
    item = tower_top_works(line, UPRATE)
    assert item.cost == pytest.approx(line.get("line.towers") * 3 * 5 * line.get("cost.disc"))
    assert "Rebuild" not in item.description


def test_longer_arms_are_priced_as_a_rebuilt_tower_top():
    item = tower_top_works(FLAT, UPRATE | {ARM: 3.2, SPACING: 7.9})
    assert item.cost > tower_top_works(FLAT, UPRATE).cost
    assert "Rebuild" in item.description


def test_the_two_positions_of_the_shield_wires_have_different_names():
    names = {facts.name(scenario_of(FLAT), f"line.insulation.{name}") for name in ("peak_height_m", "shield_offset_m")}
    assert len(names) == 2


def with_typical_top(entered):
    blank = {f"{HEAD}.dimensions": {}, "line.circuits": 1}
    page = Dashboard("line", blank | entered).open_tab("Tower top")
    return page.click("Use a typical 138 kV tower top")


@pytest.mark.parametrize("discs", [9, 11])
def test_a_typical_tower_top_keeps_the_discs_that_the_user_entered(discs):
    scenario = with_typical_top({DISCS: discs}).scenario
    assert (scenario.get(DISCS), scenario.source(DISCS)) == (discs, None)
    assert (scenario.get(ARM), scenario.source(ARM)) == (2.25, "typical")


def test_a_typical_tower_top_for_another_voltage_is_built_around_its_strings():
    project = Project(scenario_of(FLAT)).with_alternative().changed(Edit(UPRATE))
    for edit in tower_top.typical_edits(project.scenario, project.existing_scenario):
        project = project.changed(edit)
    head = project.scenario.line.tower.head
    assert (head.discs, head.dimensions.arm_m, head.built_for_drop_m) == (14, 3.2, None)


def test_a_stored_alternative_with_more_discs_keeps_the_steel():
    saved = {"Existing": scenario_of(FLAT), "Works": scenario_of(FLAT).updated(UPRATE)}
    opened = format_2.project(saved, "Works", "Existing")
    assert waist_of_scenario_m(opened.scenario) == pytest.approx(waist_m(FLAT) - FIVE_DISCS_M)


def test_a_typical_spacing_suits_the_arrangement_that_the_user_chose():
    scenario = with_typical_top({f"{HEAD}.dimensions": {"layout": "stacked"}}).scenario
    assert (scenario.get(f"{HEAD}.dimensions.layout"), scenario.get(SPACING)) == ("stacked", 3.6)


@pytest.mark.parametrize("way", WAYS)
def test_new_v_strings_hang_as_low_as_i_strings_with_the_same_discs(way):
    with_i, with_v = (
        scenario_of(WAYS[way](FLAT, UPRATE | {f"{HEAD}.dimensions.string": string})).line for string in "IV"
    )
    assert with_v.alterations.added_string_m == pytest.approx(with_i.alterations.added_string_m, abs=2e-3)
    assert with_v.alterations.added_string_m == pytest.approx(FIVE_DISCS_M, abs=2e-3)


def test_a_change_to_v_strings_is_said_to_rebuild_the_tower_tops():
    with_v = FLAT.alternative("Works", UPRATE | {f"{HEAD}.dimensions.string": "V"})
    with_i = FLAT.alternative("Works", UPRATE)
    for line, is_rebuilt in ((with_v, True), (with_i, False)):
        project = line._what_if.project
        html = report.write(project, ".html").decode()
        assert any("rebuilt" in change.text for change in listed_changes(project, project.active)) == is_rebuilt
        assert ("Rebuilt tower tops" in html) == is_rebuilt


def test_the_rating_at_a_higher_voltage_warns_that_it_does_not_cover_the_insulation():
    def codes(line):
        return {note.code for note in line.result("capacity").findings}

    assert "rating_at_higher_voltage" in codes(FLAT.alternative("Works", UPRATE))
    assert "rating_at_higher_voltage" not in codes(FLAT)
