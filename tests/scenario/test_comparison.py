"""The compact table that leads a comparison."""

from analysis.compare.side_by_side import side_by_side
from analysis.studies import all_studies, capacity, outcomes
from tests.support.app import alternative_with, evaluation_with

LINE = evaluation_with()


def rows_with(changes):
    compared = side_by_side({"Existing": LINE, "Other": LINE.of(alternative_with(changes))})
    return {row.key: row for row in compared.summary}


def test_the_table_has_the_governing_rating_the_costs_and_every_check_with_a_reason():
    rows = rows_with({"line.max_temperature_c": 90})
    assert list(rows)[:4] == ["rating", "works_cost", "life_cycle_cost", "thermal_risk"]
    assert rows["rating"].cells[0].text.startswith(outcomes.of_study(capacity.STUDY, LINE).headline.text)
    assert [cell.text for cell in rows["works_cost"].cells] == ["None", "R$ 0.225 million"]
    assert [cell.status for cell in rows["thermal_risk"].cells] == ["fail", "marginal"]
    assert all(cell.reason for row in rows.values() if row.kind == "check" for cell in row.cells)


def test_a_terminal_limit_below_the_operating_current_fails():
    cell = rows_with({"line.terminal_limit_a": 300})["terminal_equipment"].cells[1]
    assert cell.status == "fail"


def test_a_check_that_is_the_same_in_every_scenario_is_stated_once():
    assert [columns for _, columns in rows_with({"line.max_temperature_c": 90})["utilisation"].merged_cells] == [2]


def test_the_towers_load_is_shown_only_where_it_exceeds_their_design_load():
    assert "tower_load" in rows_with({"line.bundle": 2})
    assert "tower_load" not in rows_with({"line.max_temperature_c": 90})


def test_the_headline_names_the_alternatives_that_reach_the_required_rating():
    def needing(changes):
        return LINE.of(alternative_with({"capacity.needed_mva": 130, **changes}))

    lines = {"Existing": needing({}), "Warm": needing({"line.max_temperature_c": 77})}
    assert side_by_side(lines).sentence.startswith("No alternative reaches")
    hot = side_by_side(lines | {"Hot": needing({"line.max_temperature_c": 90})})
    assert hot.sentence.startswith("The required 130 MVA is reached by Hot.")
    twin = side_by_side(lines | {"Twin": needing({"line.bundle": 2})}).sentence
    assert twin.index("Twin makes these checks fail") < twin.index("The required 130 MVA is reached by Twin")


def test_risks_at_different_operating_currents_get_a_warning():
    def codes(changes):
        return [
            note.code for note in side_by_side({"Existing": LINE, "Other": LINE.of(alternative_with(changes))}).notes
        ]

    assert codes({"rating.current_a": 700}) == ["currents_differ"]
    assert codes({"line.max_temperature_c": 90}) == []


def compared_with(changes):
    return side_by_side({"Existing": LINE, "Other": LINE.of(alternative_with(changes))})


def test_every_cell_of_the_tension_is_in_kilonewtons():
    cells = rows_with({"line.conductor_choice.name": "Hawk"})["tension"].cells
    assert all(" kN" in cell.reason.partition(". ")[0] for cell in cells)


def test_a_failure_that_becomes_marginal_is_not_counted_as_a_pass():
    [found] = compared_with({"line.max_temperature_c": 90}).consequences
    assert [check.key for check in found.effects["no_longer_fails"]] == ["thermal_risk"]
    assert "now_passes" not in found.effects


def test_a_pass_that_becomes_marginal_is_named():
    lines = {"Existing": LINE.of(alternative_with({"line.max_temperature_c": 100}))}
    compared = side_by_side(lines | {"Cooler": LINE.of(alternative_with({"line.max_temperature_c": 90}))})
    assert [check.key for check in compared.consequences[0].effects["now_marginal"]] == ["thermal_risk"]
    assert "from Pass to Marginal" in compared.sentence


def test_a_required_clearance_that_follows_the_voltage_is_stated():
    [note] = compared_with({"line.voltage_kv": 230}).clearance_changes
    assert "from 7 m to 7.5 m" in note.finding
    assert compared_with({"line.max_temperature_c": 90}).clearance_changes == []


def test_no_label_of_a_check_reads_as_two_items_of_a_list():
    labels = [label for study in all_studies() for label in study.declared_checks.values()]
    assert [label for label in labels if " and " in label or "," in label] == []
