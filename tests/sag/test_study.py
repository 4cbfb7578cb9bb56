import re

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.line.section import GroundPoint, Obstacle, SectionTower
from analysis.sag import details, example
from analysis.sag.clearance import least_clearances
from analysis.sag.inputs import SpanCondition
from analysis.studies import rating
from analysis.studies import sag as study
from analysis.tables.rows import read_rows
from tests.sag.sections import section, strung, towers
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.notes import codes, with_code

EXAMPLE = evaluation_with()


def varied(changes):
    return EXAMPLE.of(EXAMPLE.scenario.updated(changes))


def result_with(changes=None):
    return study.evaluate(varied(changes or {}))


def with_tower(row, **values):
    rows = list(example.TOWERS)
    rows[row - 1] = rows[row - 1].updated(values)
    return {"line.section.towers": tuple(rows)}


def test_the_example_has_one_tight_span_and_a_small_risk():
    result = result_with()
    assert list(result.chosen.clearances.margin_m < 1) == [span == 5 for span in range(10)]
    assert 0 < result.risk.share.low < result.risk.share.value < min(result.risk.share.high, result.inputs.risk)
    assert result.summary.headline.key == "clearance_risk"


def test_the_risk_is_the_thermal_risk_at_the_critical_temperature():
    settings = {"rating.weather.model": "ieee738", "rating.period.daylight": "day", "rating.current_a": 1100}
    result = result_with(settings | {"line.bundle": 2})
    limit = {"line.bundle": 2, "line.max_temperature_c": result.limits.critical_c, "rating.risk": 0.01}
    thermal = rating.evaluate(varied(settings | limit))
    assert 0 < result.risk.share.value == thermal.risk.value
    assert (result.risk.share.high, result.risk.allowed_a.value) == (thermal.risk.high, thermal.rating_a.value)


def test_the_conductor_changes_risk_and_clearance():
    before = result_with()
    after = result_with({"line.conductor_choice.name": "Partridge"})
    assert after.risk.share.value > before.risk.share.value
    assert after.summary.figures[1].estimate.value != pytest.approx(before.summary.figures[1].estimate.value, abs=0.05)


@pytest.mark.parametrize("model", ["strings", "ruling", "single"])
def test_each_span_has_no_margin_left_at_its_limit(model):
    changes = {"sag.model": model, "sag.span_conditions": (SpanCondition(span=6, extra_temperature_k=12),)}
    limits_c = result_with(changes).limits.temperature_c
    spans = np.flatnonzero(np.isfinite(limits_c))
    assert len(spans) >= 3
    for span in spans:
        at_limit = result_with(changes | {"sag.temperature_c": limits_c[span]})
        assert at_limit.chosen.clearances.margin_m[span] == pytest.approx(0, abs=5e-4)


def test_creep_is_a_temperature_rise_that_spares_the_cold_state():
    new, old = (result_with({"sag.elongation": "linear", "sag.creep_k": creep_k}) for creep_k in (0, 25))
    assert new.limits.critical_c - old.limits.critical_c == pytest.approx(25, abs=0.02)
    assert new.cold.sag_m == pytest.approx(old.cold.sag_m)


def test_a_span_takes_its_own_temperature_and_wind():
    own = SpanCondition(span=2, extra_temperature_k=30), SpanCondition(span=4, wind_pressure_pa=500)
    changes = {"sag.span_conditions": own}, {"sag.temperature_c": 105}, {"sag.wind_pressure_pa": 500}, {}
    mixed, hot, windy, plain = (result_with({"sag.model": "single", **each}).chosen.sag_m for each in changes)
    assert mixed[:4] == pytest.approx([plain[0], hot[1], plain[2], windy[3]])


@pytest.mark.parametrize("seed", range(8))
def test_the_least_clearance_is_that_of_a_dense_search(seed):
    rng = np.random.default_rng(seed)
    distances_m = np.sort(rng.uniform(1, 699, 12))
    levels_m = np.interp(distances_m, [0, 300, 700], [0, 90, 60]) + rng.uniform(-5, 8, 12)
    ground = tuple(GroundPoint(distance_m=x, ground_m=z) for x, z in zip(distances_m, levels_m, strict=True))
    shed = Obstacle(distance_m=rng.uniform(30, 670), kind="building", width_m=50, height_m=9, clearance_m=4)
    stringing = strung(towers([300, 400], [0, 90, 60]), ground, (shed,))
    shape = stringing.at(120, 300 * (seed % 2))
    x, _, z = (
        shape.clamps_m[:, :-1] + shape.spans.offset_m(np.linspace(0, 1, 100_001)[:, None] * shape.spans.length_m)
    ).T
    roof_m = np.where(abs(x - shed.distance_m) <= 25, stringing.terrain.ground_at(shed.distance_m) + 13, -np.inf)
    margin_m = (z - np.maximum(stringing.terrain.ground_at(x) + 7, roof_m)).min(axis=1)
    assert least_clearances(shape, stringing.terrain.surfaces).margin_m[0] == pytest.approx(margin_m, abs=0.005)


def test_a_ground_point_sets_the_clearance_up_to_the_next():
    ground = GroundPoint(distance_m=100, ground_m=0, clearance_m=12), GroundPoint(distance_m=200, ground_m=0)
    result = result_with({"line.section": section(towers([300, 300]), ground)})
    assert list(result.chosen.clearances.required_m) == [12, 7]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (with_tower(4, distance_m=500), "Towers, row 4: the distance of 500 m is less than the 700 m in row 3"),
        (with_tower(4, distance_m=700), "Towers, row 4: .* the same as in row 3"),
        (with_tower(4, distance_m=702), "Towers, row 4: the span from row 3 is 2 m"),
        (with_tower(7, attachment_m=0.1), "Towers, rows 6 and 7: .* below the ground"),
        (with_tower(4, ground_m=7000), "Towers, rows 3 and 4: there is no equilibrium"),
        ({"line.stringing.strength_share": 0.02}, "Towers, rows 4 and 5: there is no equilibrium"),
        ({"line.stringing.given_as": "tension", "line.stringing.tension_n": 9e4}, "would break Ibis"),
        ({"line.section.towers": example.TOWERS[:1]}, "a span needs two"),
        ({"line.section.ground": example.GROUND[::-1]}, "Ground profile, row 2"),
        (
            {"line.section.obstacles": (Obstacle(distance_m=9e3, kind="road", width_m=0, height_m=0, clearance_m=8),)},
            "Obstacles, row 1",
        ),
        ({"sag.span_conditions": (SpanCondition(span=11),)}, "row 1: span 11 does not exist"),
        ({"sag.span_conditions": (SpanCondition(span=2),) * 2}, "row 2: span 2 is listed twice"),
    ],
)
def test_bad_input_names_its_row(changes, message):
    with pytest.raises(InputError, match=message):
        result_with(changes)


@pytest.mark.parametrize(
    ("changes", "code", "values"),
    [
        ({"line.section": section(towers([300, 300], [60, 0, 60]))}, "uplift_as_strung", "T2"),
        ({"line.section": section(towers([300, 300], [27, 0, 27]))}, "uplift", "T2 at 0 °C"),
        ({"sag.temperature_c": 120}, "clearance_violated", r"span 6 \(T6–T7\)"),
        (
            {"sag.temperature_c": 300, "sag.elongation": "linear", "sag.creep_k": 100},
            "clearance_violated",
            "span 6 .* m below the ground",
        ),
        ({"line.section.ground": ()}, "no_ground_profile", "any span"),
        (with_tower(3, ground_m=724.6), "datum_differs", r"row 3: .* 6\.0 m"),
    ],
)
def test_a_problem_gets_a_note_that_names_its_place(changes, code, values):
    assert re.search(values, with_code(code, result_with(changes).notes).finding)
    assert code not in codes(result_with().notes)


@pytest.mark.parametrize(
    ("changes", "key", "condition"),
    [
        ({"sag.wind_pressure_pa": 1200}, "tension", "75 °C and 1200 Pa"),
        ({"line.max_temperature_c": 110}, "clearance", "110 °C"),
    ],
)
def test_a_failed_check_names_its_condition(changes, key, condition):
    (check,) = (check for check in result_with(changes).checks if check.key == key)
    assert check.status == "fail"
    assert condition in check.reason
    assert {check.status for check in result_with().checks} == {"pass"}


def test_a_section_that_is_always_or_never_too_low():
    always = result_with({"line.section.ground_clearance_m": 30})
    assert (always.risk.share.value, always.risk.allowed_a.value, always.limits.design_temperature_c) == (1, 0, None)
    level = GroundPoint(distance_m=100, ground_m=0), GroundPoint(distance_m=300, ground_m=0)
    never = result_with({"line.section": section(towers([200, 250]), level)})
    assert (never.limits.critical_c, never.limits.critical_span) == (np.inf, 1)
    assert (never.risk.share.value, never.limits.design_temperature_c) == (0, None)


def test_a_station_without_wind_leaves_the_profile_and_no_risk():
    files = {"calm.csv": synthetic.inmet_file(synthetic.weather().assign(wind_speed_ms=np.nan))}
    result = study.evaluate(evaluation_with(station_files=files))
    assert result.summary.headline.key == "least_clearance"
    assert not any(figure.is_probability for figure in result.summary.figures)
    assert "no wind speed" in with_code("no_clearance_risk", result.notes).finding


def test_the_published_case_shows_the_ruling_spans_error():
    evaluation = varied(study.PRESETS["Furtado 2008, Lapwing"])
    error_m = study.by_model(evaluation).spans[details.error_heading("ruling")]
    # The table's ruling span less its six programs, each rounded to a tenth.
    assert list(error_m[[2, 7]]) == pytest.approx([6.3 - 6.8, 25.3 - 23.8], abs=0.1)


def test_the_sag_tension_table_agrees_with_the_states():
    result = result_with()
    found = study.sag_tension_table(EXAMPLE)
    tables = found.of_all_spans()
    sixth = found.of_span(5).set_index("Temperature (°C)")
    assert sixth["Final sag (m)"][75] == pytest.approx(result.chosen.sag_m[5])
    assert sixth["Initial sag (m)"][0] == pytest.approx(result.cold.sag_m[5])
    assert list(tables["Final sag"]["75 °C (m)"]) == pytest.approx(result.chosen.sag_m, abs=1e-3)
    assert list(tables["Initial tension"]["20 °C (kN)"]) == pytest.approx([0.18 * 70.23] * 10, abs=1e-3)


@pytest.mark.parametrize("span", [1, 4, 10])
def test_a_break_deepens_every_other_span_and_pulls_the_strings_away(span):
    broken = study.broken_conductor(varied({"sag.breakage.span": span}))
    assert (np.delete(broken.after.sag_m - broken.before.sag_m, span - 1) > 0).all()
    angles_deg = broken.after.string_angle_deg() - broken.before.string_angle_deg()
    assert (angles_deg[1:span] < 0).all()
    assert (angles_deg[span:-1] > 0).all()


def test_a_brazilian_spreadsheet_of_towers_is_read():
    text = "Torre;Progressiva (km);Cota;Altura útil;Cadeia (m);Peso da cadeia\n12/1;1,25;702,5;19;1,7;45\n"
    expected = SectionTower(
        name="12/1", distance_m=1250, ground_m=702.5, attachment_m=19, string_length_m=1.7, string_mass_kg=45
    )
    assert read_rows("torres.csv", text.encode("cp1252"), SectionTower) == (expected,)


def test_obstacles_whose_heights_were_not_recognised_are_refused_rather_than_flattened():
    with pytest.raises(InputError, match="no column Height"):
        read_rows("obstacles.csv", b"Distance,Kind,Width,Top,Clearance\n500,building,20,9,4\n", Obstacle)
