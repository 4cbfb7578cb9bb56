"""A synthetic point cloud of a known line gives that line back."""

import numpy as np
import pytest

import linerisk
from analysis import formatting
from tests.support import synthetic
from tests.survey import known_line
from tests.survey.known_line import CONDUCTOR, GROUND, TREE_GAP_M, TREE_SPAN, KnownLine, cloud, selected

KNOWN = KnownLine()
POINTS = KNOWN.points(150_000)
FILES = {"cloud.laz": cloud([POINTS], compressed=True)}
SURVEYED = KNOWN.line().with_survey(FILES, conductor_temperature_c=45)
TOWERS = "line.section.towers"


def spans(line):
    return line.result("sag").tables["Spans"]


def surveyed_with(points, **options):
    return KNOWN.line().with_survey({"cloud.las": cloud([points])}, conductor_temperature_c=45, **options)


def codes(line):
    return {note.code for note in line.result("sag").findings}


def test_the_attachment_levels_are_within_a_tenth_of_a_metre():
    assert [tower["attachment_m"] for tower in SURVEYED.get(TOWERS)] == pytest.approx(KNOWN.attachment_m, abs=0.1)


@pytest.mark.parametrize(
    "settings",
    [{}, {"sag.model": "ruling"}, {"sag.model": "single"}, {"sag.elongation": "linear", "sag.creep_k": 40}],
)
def test_every_model_gives_the_surveyed_tensions_and_clearances(settings):
    table = spans(SURVEYED.corrected(settings))
    assert list(table["Tension (kN)"]) == pytest.approx(KNOWN.tension_n / 1e3, rel=0.02)
    assert list(table["Clearance (m)"]) == pytest.approx(KNOWN.least_clearance_m(), abs=0.3)


def test_creep_is_not_added_to_the_surveyed_sag():
    hot = SURVEYED.corrected({"sag.elongation": "linear", "sag.temperature_c": 90})
    none, much = (spans(hot.corrected({"sag.creep_k": creep_k}))["Sag (m)"] for creep_k in (0, 30))
    assert list(none) == pytest.approx(list(much), abs=0.01)


def test_a_tree_under_the_phases_has_its_own_clearance_and_one_beside_them_is_ignored():
    table = spans(surveyed_with(KNOWN.points(150_000, trees=True), vegetation_clearance_m=4))
    assert list(table["Over"]) == ["vegetation" if span == TREE_SPAN else "ground" for span in range(12)]
    assert table["Margin (m)"][TREE_SPAN] == pytest.approx(TREE_GAP_M - 4, abs=0.25)


def test_spans_that_are_not_covered_or_cannot_be_fitted_show_no_clearance():
    east_m, north_m, level_m, kind, span = POINTS
    is_scattered = (span == 9) & (kind == CONDUCTOR)
    level_m = np.where(is_scattered, level_m - 6 * np.sin(east_m / 15), level_m)
    line = surveyed_with(selected((east_m, north_m, level_m, kind), (span != 2) & ~((span == 5) & (kind == GROUND))))
    status = line.result("sag").tables["survey"]["Status"]
    assert dict(status[status != "Checked"]) == {2: "Not covered", 5: "Not covered", 9: "Could not be fitted"}
    expected_m = np.where(status == "Checked", KNOWN.least_clearance_m(), np.nan)
    assert list(spans(line)["Clearance (m)"]) == pytest.approx(expected_m, abs=0.3, nan_ok=True)
    assert line.result("sag").verdict != "Met"


@pytest.mark.parametrize("offset_m", [-3.6, 4.2])
def test_another_datum_blocks_the_check_until_it_is_corrected(offset_m):
    east_m, north_m, level_m, kind, _ = POINTS
    line = surveyed_with((east_m, north_m, level_m + offset_m, kind))
    assert spans(line)["Clearance (m)"].isna().all()
    assert "datum_differs" in codes(line)
    corrected = spans(line.corrected({"line.survey.level_offset_m": -offset_m}))
    assert list(corrected["Clearance (m)"]) == pytest.approx(list(spans(SURVEYED)["Clearance (m)"]), abs=0.05)


def test_a_survey_of_the_ground_alone_needs_confirmed_attachment_heights():
    ground = {"ground.las": cloud([selected(POINTS, POINTS[3] == GROUND)])}
    line = KNOWN.line({"line.stringing.strength_share": 0.2}).with_survey(ground, corridor_width_m=8)
    assert spans(line)["Clearance (m)"].isna().all()
    confirmed = line.corrected({TOWERS: SURVEYED.get(TOWERS)})
    table = spans(confirmed)
    expected_m = KNOWN.least_clearance_m() + spans(SURVEYED)["Sag (m)"] - table["Sag (m)"]
    assert list(table["Clearance (m)"]) == pytest.approx(list(expected_m), abs=0.5)


def test_a_survey_without_its_temperature_asks_for_it():
    assert "temperature during the survey" in KNOWN.line().with_survey(FILES).result("sag").sentence


def test_the_temperature_can_come_from_the_current_and_the_weather():
    idle = KNOWN.line().with_survey(FILES, current_a=0, air_temperature_c=45, wind_speed_ms=1)
    assert spans(idle).equals(spans(SURVEYED))
    loaded = idle.corrected({"line.survey.current_a": 600})
    assert (spans(loaded)["Sag (m)"] < spans(idle)["Sag (m)"]).all()


def test_corrections_give_the_same_result_as_right_entries():
    wrong = KNOWN.line({"line.conductor_choice.name": "Hawk"}).with_survey(FILES, conductor_temperature_c=20)
    right = wrong.corrected({"line.conductor_choice.name": "Drake", "line.survey.conductor_temperature_c": 45})
    assert spans(right).equals(spans(SURVEYED))


def test_the_survey_replaces_an_entered_tension():
    assert spans(SURVEYED.corrected({"line.stringing.strength_share": 0.3})).equals(spans(SURVEYED))


def test_a_saved_project_is_small_and_gives_the_same_result(tmp_path):
    SURVEYED.save(tmp_path / "line.linerisk")
    assert (tmp_path / "line.linerisk").stat().st_size < 30_000
    assert spans(linerisk.load(tmp_path / "line.linerisk")).equals(spans(SURVEYED))


def test_an_alternative_without_works_is_the_surveyed_line():
    assert spans(SURVEYED.alternative("Nothing")).equals(spans(SURVEYED))


@pytest.mark.parametrize("as_alternative", [True, False])
def test_raising_towers_starts_from_the_survey(as_alternative):
    towers = [
        tower | {"attachment_m": tower["attachment_m"] + 2 * (n in (5, 6))}
        for n, tower in enumerate(SURVEYED.get(TOWERS))
    ]
    raised = SURVEYED.alternative("Raised", {TOWERS: towers}) if as_alternative else SURVEYED.updated({TOWERS: towers})
    gained_m = spans(raised)["Clearance (m)"] - spans(SURVEYED)["Clearance (m)"]
    assert list(gained_m[[0, 5, 10]]) == pytest.approx([0, 2, 0], abs=0.02)
    assert raised.get("line.alterations.greatest_raise_m") == pytest.approx(2)


@pytest.mark.parametrize("as_alternative", [True, False])
def test_a_taller_tower_in_the_list_is_raised_from_its_surveyed_height(as_alternative):
    listed = SURVEYED.get("line.tower_list.towers")
    listed[5]["height_m"] += 0.5
    changes = {"line.tower_list.towers": listed}
    raised = SURVEYED.alternative("Raised", changes) if as_alternative else SURVEYED.updated(changes)
    pairs = zip(raised.get(TOWERS), SURVEYED.get(TOWERS), strict=True)
    raises_m = [new["attachment_m"] - old["attachment_m"] for new, old in pairs]
    assert raises_m == pytest.approx([0.5 if tower == 5 else 0 for tower in range(13)], abs=0.001)
    assert spans(raised)["Clearance (m)"][0] == pytest.approx(spans(SURVEYED)["Clearance (m)"][0], abs=0.01)


def test_a_raise_is_priced_and_restrings_nothing():
    line = SURVEYED.with_station(synthetic.station_files())
    towers = line.get(TOWERS)
    towers[5]["attachment_m"] += 2
    cost = line.alternative("Raised", {TOWERS: towers}).result("cost").figures
    assert (cost["raising"].value > 0, cost["conductor"].value) == (True, 0)


@pytest.mark.parametrize("as_alternative", [True, False])
def test_a_heavier_conductor_hangs_from_the_surveyed_points_and_overloads_the_towers(as_alternative):
    changes = {"line.conductor_choice.name": "Bluejay", "line.bundle": 2}
    heavier = SURVEYED.alternative("Heavier", changes) if as_alternative else SURVEYED.updated(changes)
    assert heavier.get(TOWERS) == SURVEYED.get(TOWERS)
    check = heavier.result("sag").checks["tension"]
    assert check.status == "fail"
    assert check.limit == pytest.approx(SURVEYED.result("sag").checks["tension"].value, rel=0.002)
    assert spans(heavier)["Clearance (m)"].notna().all()


def test_an_alternative_with_its_own_tension_is_restrung():
    slack = SURVEYED.alternative("Slack", {"line.stringing.strength_share": 0.15})
    assert (spans(slack)["Sag (m)"] > spans(SURVEYED)["Sag (m)"] + 1).all()


def test_the_limiting_spans_are_listed_with_the_rating_that_fixing_them_gives():
    least_m = np.sort(spans(SURVEYED.corrected({"sag.temperature_c": 60}))["Clearance (m)"])
    line = SURVEYED.with_station(synthetic.station_files())
    line = line.corrected({"line.section.ground_clearance_m": round(least_m[2], 1)})
    table = line.limiting_spans()
    ratings_a = table["Rating once fixed (A)"]
    assert ratings_a.is_monotonic_increasing
    assert ratings_a.iloc[-1] == pytest.approx(line.updated({"switched_off": ["sag"]}).result("capacity").value)
    is_left = ~np.isin(POINTS[4] + 1, table["Span"][:2]) | (POINTS[3] != known_line.GROUND)
    without_worst = line.with_survey({"cloud.las": cloud([selected(POINTS, is_left)])})
    assert ratings_a[1] == pytest.approx(without_worst.result("capacity").value, rel=0.005)
    assert ratings_a[1] > line.result("capacity").value


def test_a_margin_below_the_residual_of_the_fit_gives_a_warning():
    margin_m = float(spans(SURVEYED)["Margin (m)"].min())
    path = "line.section.ground_clearance_m"
    thin = SURVEYED.corrected({path: SURVEYED.get(path) + margin_m - 0.01, "line.max_temperature_c": 45})
    assert "margin_within_survey_error" in codes(thin)
    assert thin.result("sag").checks["clearance"].status == "marginal"
    assert "margin_within_survey_error" not in codes(SURVEYED)


def test_only_one_note_speaks_of_the_surveyed_conductors_creep():
    findings = SURVEYED.result("sag").findings
    assert "surveyed_tension" in codes(SURVEYED)
    assert not any("creep" in note.finding for note in findings if note.code == "elongation_model")


def test_only_a_replacement_conductor_is_given_a_stringing_tension():
    def finding(line):
        return next(note.finding for note in line.result("sag").findings if note.code == "sag_model")

    assert "is strung at" not in finding(SURVEYED)
    assert "Rail is strung at" in finding(SURVEYED.alternative("Rail", {"line.conductor_choice.name": "Rail"}))


def test_the_spans_whose_tension_is_not_checked_are_named():
    east_m, north_m, level_m, kind, span = POINTS
    line = surveyed_with(selected((east_m, north_m, level_m, kind), (span < 3) | (kind != CONDUCTOR)))
    unknown = line.result("sag").tables["survey"].query("`Surveyed tension (kN)`.isna()")["Span"].tolist()
    finding = next(note.finding for note in line.result("sag").findings if note.code == "tension_assumed")
    assert f"spans {formatting.listing(map(str, unknown))}," in finding
