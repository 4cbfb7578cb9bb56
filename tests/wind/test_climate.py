from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis import InputError, stations
from analysis.studies import wind
from analysis.tables.rows import read_rows
from analysis.wind import climate, collapses, return_levels
from analysis.wind.inputs import AnnualMaximum, ClimateInputs, Collapse, Observed, SectorWind
from analysis.wind.maxima import station_gusts
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.notes import codes, with_code
from tests.support.shared import shared_files

FROM_STATION = {"wind.climate.source": "station"}


def steady_station(first="2010-01-01", last="2016-01-03"):
    times = pd.date_range(first, last, freq="h", tz="UTC")
    return stations.Station(
        "Synthetic", pd.DataFrame({"gust_ms": 5.0, "wind_direction_deg": 10.0, "thunder": 0.0}, times)
    )


def test_maxima_go_by_calendar_year_sector_component_and_storm():
    station = steady_station()
    station.records.loc["2013-01-01 00:00"] = 30, 120, 0
    station.records.loc["2014-06-01 12:00"] = 25, np.nan, 0
    station.records.loc["2014-06-01 13:00", "thunder"] = 1
    station.records.loc["2016-01-02 00:00"] = 40, 0, 0
    gusts = station_gusts(station, 0.8)
    assert gusts.years.tolist() == [2010, 2011, 2012, 2013, 2014, 2015]
    assert gusts.in_sector("extratropical", 3).tolist() == [0, 0, 0, 30, 0, 0]
    assert gusts.across("extratropical", 90)[3] == pytest.approx(15)
    assert gusts.across("thunderstorm", 90).tolist() == [0, 0, 0, 0, 25, 0]
    assert "2016 (1 %)" in with_code("incomplete_years", gusts.notes).finding
    assert "highest gust, 40.0 m/s in 2016" in with_code("highest_gust_left_out", gusts.notes).finding


def test_porto_alegre_is_split_by_the_fall_in_temperature_and_keeps_its_storm():
    position = {"station.options.latitude_deg": -30.0536, "station.options.longitude_deg": -51.1747}
    result = wind.evaluate(evaluation_with(FROM_STATION | position, shared_files("stations/inmet_yearly_edited/*")))
    gusts = result.design.climate.gusts
    assert gusts.years.tolist() == list(range(2007, 2024))
    assert gusts.any_direction("thunderstorm").max() == 33.2
    (across,) = result.design.climate.across("thunderstorm", 90)
    assert dict(across.distribution.parameters) == pytest.approx({"loc": 17.059, "scale": 3.482}, abs=0.001)
    assert "thunder_from_temperature" in codes(result.notes)


def test_guarulhos_is_split_by_thunder_and_warned_as_short():
    result = wind.evaluate(evaluation_with(FROM_STATION, shared_files("stations/isd_global_hourly/*")))
    assert result.design.climate.storms == ("extratropical", "thunderstorm")
    assert "few_wind_years" in codes(result.notes)


@pytest.mark.parametrize(
    ("estimator", "expected"),
    [("gumbel_moments", [27.827, 2.4923]), ("gumbel_gringorten", [27.840, 2.5127]), ("gev_mle", [27.891, 2.4209])],
)
def test_east_sale_from_its_file(estimator, expected):
    rows = read_rows(*shared_files("cases/east_sale_annual_wind.csv").popitem(), AnnualMaximum)
    (gusts,) = climate.build(ClimateInputs(source="maxima", maxima=rows, estimator=estimator)).all_round("mixed")
    assert [gusts.distribution.parameters[name] for name in ("loc", "scale")] == pytest.approx(expected, abs=0.002)
    assert len(return_levels.compare_fits(gusts.sample).dropna(subset="AIC")) == 5


def test_the_band_of_a_return_level_matches_its_closed_form():
    inputs = ClimateInputs(
        source="typed", typed=[SectorWind(mean_ms=26, deviation_ms=4)], record_years=200, replicates=2000
    )
    row = return_levels.design_speeds(climate.build(inputs).all_round("mixed")[0]).iloc[0]
    factor = -np.sqrt(6) / np.pi * (np.euler_gamma + np.log(-np.log(0.98)))
    assert row["3-second gust (m/s)"] == pytest.approx(26 + 4 * factor)
    assert row["Band, high"] - row["Band, low"] == pytest.approx(
        2 * 1.96 * 4 / np.sqrt(200) * np.sqrt(1 + 1.1396 * factor + 1.1 * factor**2), rel=0.06
    )


@pytest.mark.parametrize(
    ("changes", "years", "message"),
    [
        (FROM_STATION, 0, "typical year"),
        (FROM_STATION, 4, "4 usable years"),
        ({"wind.climate.source": "maxima"}, 0, "0 usable years"),
        (
            {"wind.climate.source": "maxima", "wind.climate.maxima": (AnnualMaximum(year=2001, speed_ms=20),) * 6},
            0,
            "2001 more than once",
        ),
        (
            {"wind.climate.source": "typed", "wind.climate.typed": (SectorWind(mean_ms=20, deviation_ms=3),) * 2},
            0,
            "cover a direction more than once",
        ),
    ],
)
def test_a_climate_that_cannot_give_extremes_is_refused(changes, years, message):
    with pytest.raises(InputError, match=message):
        wind.evaluate(evaluation_with(changes, synthetic.station_files(years)))


def test_a_suspect_gust_that_would_be_a_maximum_is_pointed_out():
    station = steady_station()
    suspects = pd.DataFrame({"gust_ms": [42.0], "kept": [False]}, station.records.index[[100]])
    notes = station_gusts(replace(station, suspect_gusts=suspects), 0.8).notes
    assert "42.0 m/s" in with_code("decisive_suspect_gusts", notes).finding


def test_poisson_intervals_match_garwoods_table():
    assert collapses.poisson_interval(0) == pytest.approx((0, 3.689), abs=0.001)
    assert collapses.poisson_interval(10) == pytest.approx((4.795, 18.39), abs=0.001)


def test_the_published_accidents_add_up_and_their_impossible_dates_are_marked():
    record = collapses.record(Observed(), 100)
    fallen = record.grouped("Utility").set_index("Utility")["Structures"]
    assert fallen[["CEMIG", "CESP", "ELETROPAULO"]].tolist() == [189, 140, 24]
    doubts = record.events.set_index("Date")["Doubt"]
    assert doubts["1987-09-31"] == "No such date"
    assert doubts["1971-06-01"] == "Before service"


def test_a_fleets_record_is_scaled_to_the_line():
    events = (Collapse(date="28/03/2021", structures=4), Collapse(date="2015"))
    record = collapses.record(Observed(collapses=events, towers=1000, years=10), 100)
    assert record.rates["Rate"].item() == pytest.approx(0.02)
    assert "above your record" in record.verdict(0.1)
    assert record.events["Doubt"].tolist() == ["", ""]


@pytest.mark.parametrize("date", ["2021-03-28 14:00:00", "28.03.2021", "3/28/2021", "28 mar 2021", "44283"])
def test_a_collapse_has_its_date_however_a_spreadsheet_wrote_it(date):
    events = tuple(Collapse(date=date, in_service=since) for since in ("2021", "2021-03-29"))
    assert collapses.record(Observed(collapses=events), 100).events["Doubt"].tolist() == ["", "Before service"]
