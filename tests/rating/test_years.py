from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import linerisk
from analysis.compare.changes import change
from analysis.errors import InputError
from analysis.probability import year_effect
from analysis.studies import rating, sag, surge
from tests.support import coverage, synthetic
from tests.support.app import Dashboard, evaluation_with
from tests.support.coverage import changed
from tests.support.notes import text_of, with_code

STUDIES = (rating.STUDY, sag.STUDY, surge.STUDY)


def files_with(wind_factors):
    years = {year: synthetic.weather(year) for year in wind_factors}
    for year, records in years.items():
        records["wind_speed_ms"] = (wind_factors[year] * records["wind_speed_ms"]).round(1)
    return {f"{year}.csv": synthetic.inmet_file(records) for year, records in years.items()}


def cautions(result):
    return " ".join(note.text for note in result.notes if note.is_warning)


@pytest.fixture(scope="module")
def stepped():
    return evaluation_with(station_files=files_with({2019: 0.5, 2020: 1, 2021: 1}))


def test_stations_outside_the_fit_hold_their_ratings():
    scores = np.concatenate([coverage.yearly_scores(coverage.network_station(p)) for p in coverage.network()[1][:4]])
    rating_held, risk_held, half_width = scores.T
    assert rating_held.mean() >= 0.92
    assert np.mean(rating_held == risk_held) >= 0.95
    assert np.median(half_width[1]) < 0.08


def test_three_years_of_porto_alegre_hold_all_17_and_its_step_is_told():
    evaluation = coverage.porto_alegre()
    assert coverage.window_scores(evaluation, 3)[:, 0].sum() >= 12
    assert "% in 2020. This suggests a worn or replaced anemometer" in cautions(rating.rate(evaluation))


def test_vicosas_blank_nights_are_weighed_or_told():
    whole, half, never = (rating.rate(coverage.vicosa(share)) for share in (0, 0.5, 1))
    assert half.risk.value == pytest.approx(whole.risk.value, abs=0.005)
    assert abs(np.mean(half.ampacities.values < half.inputs.current) - whole.risk.value) > 0.01
    assert "no usable reading" not in cautions(half)
    assert "no usable reading at some hours of the day (00:00 to 05:00" in cautions(never)


def test_every_hourly_study_weighs_missing_hours():
    """Every day of a month is the same, so weights can give back exactly what was lost."""
    records = synthetic.weather()
    records = records.groupby([(records.index - np.timedelta64(4, "h")).month, records.index.hour]).transform("first")
    records["irradiance_wm2"] = synthetic.weather()["irradiance_wm2"].clip(upper=1)
    is_kept = (records.index.day % 4 == 0) | (records.index.hour > 11)
    whole, gappy = (
        evaluation_with({"rating.current_a": 700}, {"a.csv": synthetic.inmet_file(each)})
        for each in (records, records[is_kept])
    )
    for study in STUDIES:
        before, after = (study.evaluate(each).summary.headline.estimate.value for each in (whole, gappy))
        assert after == pytest.approx(before, rel=0.002)
        assert before > 0


def test_a_year_left_out_is_a_year_not_loaded_in_every_hourly_study(stepped):
    left_out = changed(stepped, {"rating.left_out_years": [2019]})
    never_loaded = evaluation_with(station_files=files_with({2020: 1, 2021: 1}))
    for study in STUDIES:
        ours, expected, before = (
            study.evaluate(each).summary.headline.estimate for each in (left_out, never_loaded, stepped)
        )
        assert ours.value == pytest.approx(expected.value, rel=0.005)
        assert ours.value != pytest.approx(before.value, rel=0.01)
    assert "2019" in with_code("years_left_out", rating.evaluate(left_out).notes).finding
    assert "% in 2020. This suggests" in cautions(rating.evaluate(stepped))
    assert "anemometer" not in cautions(rating.evaluate(left_out))
    years = rating.evaluate(stepped).summary.table("years")
    alone = rating.evaluate(changed(stepped, {"rating.left_out_years": [2019, 2021]}))
    assert years["Rating (A)"][1] == alone.rating_a.value


@pytest.mark.parametrize(("factors", "told"), [((1, 0.72, 0.58, 0.5), "drifts from"), ((1, 0.5, 1), "% in 2019 and")])
def test_a_drift_and_an_odd_year_are_named(factors, told):
    assert told in cautions(rating.rate(evaluation_with(station_files=files_with(dict(enumerate(factors, 2018))))))


def test_years_that_cannot_be_left_out_are_told(stepped):
    assert "years include 1999" in cautions(rating.rate(changed(stepped, {"rating.left_out_years": [1999]})))
    with pytest.raises(InputError, match="Every year of"):
        rating.rate(changed(stepped, {"rating.left_out_years": [2019, 2020, 2021]}))


def test_every_hourly_band_widens_for_years_and_a_change_stays_narrow():
    before = evaluation_with()
    for study in STUDIES:
        default, days = (
            study.evaluate(each).summary.headline.estimate
            for each in (before, changed(before, {"rating.resampling.year_effect": False}))
        )
        assert default.low < days.low < days.value == default.value < days.high < default.high
    old, new = (
        rating.evaluate(each).summary.figure("rating")
        for each in (before, changed(before, {"line.max_temperature_c": 80}))
    )
    gain = change(new, old)
    assert 0 < gain.high - gain.low < 0.2 * (old.estimate.high - old.estimate.low)
    assert gain.low > 0


def test_calms_widen_the_band_and_it_says_so():
    records = synthetic.weather()
    stalled = records.assign(wind_speed_ms=records["wind_speed_ms"].where(records["wind_speed_ms"] > 1.5, 0))
    result = rating.rate(evaluation_with(station_files={"a.csv": synthetic.inmet_file(stalled)}))
    spread = year_effect.spread_with_calms((stalled["wind_speed_ms"] == 0).mean())
    high = result.ampacities.share_below(result.rating_a.value).high
    assert spread > 2 * year_effect.NETWORK_SPREAD
    assert stats.norm.ppf(high) - stats.norm.ppf(0.05) == pytest.approx(spread * stats.t.ppf(0.975, 3), rel=0.08)
    assert "a similar share of calm hours" in text_of(result.notes)


def test_a_stored_project_gets_the_year_effect():
    line = linerisk.load(Path(__file__).parents[1] / "app/fixtures/version-1.linerisk")
    assert "Institute of Meteorology (INMET). With 4 more years" in " ".join(line.result("rating").notes)


def test_a_year_is_left_out_on_the_page():
    page = Dashboard("rating", station_files=files_with({2020: 0.5, 2021: 1}))
    before = page.figures["Thermal rating"].value
    assert page.set("rating.left_out_years", "2020").errors == []
    assert page.figures["Thermal rating"].value != before
    page.set("rating.left_out_years", "2020; 2021")
    assert "Every year of" in page.errors[0]
    assert page.set("rating.left_out_years", "").figures["Thermal rating"].value == before


def test_far_below_the_worst_hour_the_risks_band_closes_as_the_ratings_does():
    sample = rating.rated_hours(evaluation_with())[2]
    worst_a = sample.values[0]
    highs = sample.shares_below(np.array([1, worst_a - 5, worst_a]))[2]
    assert highs[0] == pytest.approx(3 / len(sample))
    assert highs[0] < highs[1] < highs[2]
