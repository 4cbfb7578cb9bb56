import numpy as np
import pytest

from analysis import InputError, thermal
from analysis.rating import assessment, uncertainty
from analysis.studies import capacity
from analysis.studies import rating as study
from analysis.thermal.sunlight import SunOnLine, from_measurement
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.notes import codes, warning_codes
from tests.support.shared import shared_files


@pytest.fixture(scope="module")
def three_years():
    return evaluation_with(station_files=synthetic.station_files(years=3))


def varied(evaluation, **changes):
    return evaluation.of(
        evaluation.scenario.updated({path.replace("__", "."): value for path, value in changes.items()})
    )


def on_records(records, changes=None):
    return study.evaluate(evaluation_with(changes, {"synthetic.csv": synthetic.inmet_file(records)}))


def test_vicosa_matches_the_independent_check():
    files = shared_files("stations/inmet_yearly/*A510*")
    as_measured = {"line.conductor_choice.name": "Linnet", "rating.weather.min_attack_angle_deg": 0}
    result = study.evaluate(evaluation_with(as_measured, files))
    assert result.risk.value == pytest.approx(0.6387, abs=0.01)
    assert result.ampacities.share_below(450).value == pytest.approx(0.2425, abs=0.01)
    assert [result.ampacities.quantile(risk).value for risk in (0.01, 0.05, 0.15)] == pytest.approx(
        [417, 432, 442], abs=1
    )
    assert "calms" in warning_codes(result.notes)


def test_both_answers_lie_on_one_curve(three_years):
    rating_a = study.evaluate(three_years).rating_a
    at = {
        a: study.evaluate(varied(three_years, rating__current_a=a)).risk
        for a in (rating_a.low, rating_a.value, rating_a.high)
    }
    assert at[rating_a.value].value == pytest.approx(0.05, abs=1e-4)
    assert at[rating_a.low].high == pytest.approx(0.05, abs=0.001)
    assert at[rating_a.high].low == pytest.approx(0.05, abs=0.001)


def test_a_bundle_carries_a_multiple(three_years):
    assert study.evaluate(varied(three_years, line__bundle=3)).rating_a.value == pytest.approx(
        3 * study.evaluate(three_years).rating_a.value
    )


def test_missing_wind_is_left_out_and_counted():
    records = synthetic.weather()
    records.iloc[::4, records.columns.get_loc("wind_speed_ms")] = np.nan
    result = on_records(records)
    assert result.selection.tally["No wind speed"] == 2190
    assert sum(result.selection.tally.values()) == 8760
    assert result.risk.value == pytest.approx(on_records(synthetic.weather()).risk.value, abs=0.005)


def test_no_wind_at_all_is_refused():
    with pytest.raises(InputError, match="no wind speed"):
        on_records(synthetic.weather().assign(wind_speed_ms=np.nan))


def test_no_irradiance_is_rated_under_a_clear_sky():
    result = on_records(synthetic.weather().assign(irradiance_wm2=np.nan))
    assert len(result.ampacities) == 8760
    assert result.risk.value > on_records(synthetic.weather()).risk.value
    assert "clear_sky" in codes(result.notes)


def test_months_are_local_and_day_follows_the_sun(three_years):
    def stamps(**period):
        return three_years.station().records.index[study.selection(varied(three_years, **period)).hours]

    # 03:00 UTC ends the last hour of June in Brasília.
    assert f"{stamps(rating__period__months=(7,))[0]:%m-%d %H}" == "07-01 04"
    summer, winter = (len(stamps(rating__period__months=(month,), rating__period__daylight="day")) for month in (12, 7))
    assert (summer / 93, winter / 93) == pytest.approx((13.2, 10.9), abs=0.6)


def test_a_current_never_exceeded_keeps_an_open_band(three_years):
    result = study.evaluate(varied(three_years, rating__current_a=10))
    assert (result.risk.value, result.risk.low) == (0, 0)
    assert result.risk.high > 0
    assert "never exceeds" in result.summary.sentence


def test_the_table_agrees_with_the_study_of_one_period(three_years):
    rows = capacity.by_period(varied(three_years, switched_off=["sag"])).rows.set_index(
        ["Period", "Hours", "Risk (% of hours)"]
    )
    alone = study.evaluate(varied(three_years, rating__period__months=(3,), rating__period__daylight="night")).rating_a
    assert len(rows) == 72
    assert rows.loc["Mar", "Night", 5].iloc[:3].tolist() == pytest.approx([alone.value, alone.low, alone.high])


def test_seasons_follow_the_hemisphere(three_years):
    south, north = (
        capacity.by_period(varied(e, rating__table__periods="seasons")) for e in (three_years, evaluation_with())
    )
    assert (south.rows["Period"][0], north.rows["Period"][0]) == ("Summer (Dec to Feb)", "Summer (Jun to Aug)")


def test_hours_a_year_above_the_design_temperature_follow_from_the_risk(three_years):
    above = study.hourly_temperatures(three_years).figures[0].estimate
    assert above.value == pytest.approx(8760 * study.evaluate(three_years).risk.value, abs=1)


def test_each_wind_option_moves_the_rating_its_own_way(three_years):
    ratings = {name: result.rating_a.value for name, result in study.by_wind_treatment(three_years).items()}
    assert ratings["Corrected to a height of 18 m"] > ratings["As measured"] < ratings["At least 0.5 m/s"]


def test_a_shorter_emergency_allows_more_and_too_high_a_preload_is_named(three_years):
    hot = varied(three_years, rating__emergency__preload_a=700, capacity__short_by="transient", switched_off=["sag"])
    assert "preload_above_rating" in codes(capacity.evaluate(hot).notes)
    by_minutes = capacity.by_duration(three_years).query("Duration.str.endswith('min')")
    assert by_minutes["Current (A)"].is_monotonic_increasing


def test_monte_carlo_finds_the_record_and_its_band_is_that_of_its_draws(three_years):
    _, risk, low, high = uncertainty.bands_at(540, study.by_method(three_years)).iloc[-1]
    assert risk == pytest.approx(study.evaluate(three_years).risk.value, abs=0.01)
    assert high - low == pytest.approx(2 * 1.96 * np.sqrt(risk * (1 - risk) / 600), rel=0.35)


def test_yearly_curves_average_to_the_whole(three_years):
    result = study.evaluate(three_years)
    years = study.each_year(three_years).curves(result.summary.curve)
    assert list(years) == ["2019", "2020", "2021"]
    np.testing.assert_allclose(
        np.mean([curve.y for curve in years.values()], axis=0), result.summary.curve.y, atol=0.001
    )


def test_a_low_sun_heats_a_line_across_it_more_than_the_ground_and_one_along_it_less():
    sun = SunOnLine(np.array([20.0, 20.0]), np.array([90.0, 0.0]))
    across, along = from_measurement("ieee738", sun, np.array([330.0, 330.0]), np.array([100, 100]), albedo=0)
    assert across > 700
    # Along the line, the beam meets the conductor at the same angle as the ground.
    assert along == pytest.approx(330)


def test_static_rating_is_the_ampacity_in_its_weather(three_years):
    weather = thermal.Weather(air_temperature_c=35, wind_speed_ms=0.6, irradiance_wm2=1000, altitude_m=700)
    expected = thermal.ampacity(three_years.scenario.line.conductor, weather, max_temperature_c=75)
    assert study.evaluate(three_years).static_rating_a == pytest.approx(expected)


@pytest.mark.parametrize("current_a", [1, 512.3, 5000])
def test_the_curve_that_is_kept_between_currents_is_the_one_drawn_afresh(current_a):
    result = study.rate(evaluation_with({"rating.current_a": current_a}))
    afresh = assessment.risk_curve(result.ampacities, current_a, result.static_rating_a)
    np.testing.assert_allclose(result.summary.curve.table(), afresh.table())
