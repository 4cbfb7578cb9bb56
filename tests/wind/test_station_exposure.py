"""The station's own terrain, and the wind of all storms and directions."""

import numpy as np
import pytest

import linerisk
from analysis import stations
from analysis.wind import climate, published
from analysis.wind.inputs import ClimateInputs
from analysis.wind.maxima import station_gusts
from tests.support.notes import warning_codes
from tests.support.shared import shared_files
from tests.support.storms import gusty_station

STATION = gusty_station(years=5)


def test_gusts_in_the_suburbs_are_converted_to_open_country():
    assert station_gusts(STATION, 0.8, terrain="IV").gust_ms == pytest.approx(
        station_gusts(STATION, 0.8).gust_ms / 0.86
    )


@pytest.mark.parametrize(
    ("mean_ms", "terrain", "warns"), [(1.5, "II", True), (1.5, "III", True), (1.5, "V", False), (3.0, "II", False)]
)
def test_a_low_mean_wind_suggests_shelter(mean_ms, terrain, warns):
    station = stations.Station("Synthetic", STATION.records.assign(wind_speed_ms=mean_ms))
    assert ("sheltered_station" in warning_codes(station_gusts(station, 0.8, terrain=terrain).notes)) == warns


def test_a_stations_first_wind_holds_its_highest_gust_of_every_year():
    first, *_ = climate.build(ClimateInputs(), station_gusts(STATION, 0.8)).described(90)
    gusts_ms = STATION.records["gust_ms"]
    assert first.sample == pytest.approx(gusts_ms.groupby(gusts_ms.index.year).max().to_numpy())


def test_the_overall_wind_of_a_published_site_is_the_highest_of_its_sectors():
    site = climate.build(ClimateInputs(source="typed", typed=published.sectors("porto_alegre")))
    speed_ms = site.overall.distribution.isf(1 / 150)
    below = np.prod([gusts.distribution.cdf(speed_ms) for gusts in site.all_round("extratropical")])
    assert 1 - below == pytest.approx(1 / 150, rel=0.02)


def test_rewording_a_storm_type_leaves_its_resamples(monkeypatch):
    def draws():
        return climate.build(ClimateInputs(source="published")).draws

    before = draws()
    monkeypatch.setitem(climate.STORMS, "extratropical", "Ciclone extratropical")
    assert draws() == before


@pytest.mark.parametrize(("site", "warns"), [("porto_alegre", False), ("uruguaiana", True)])
def test_a_published_site_far_from_the_station_is_warned_of(site, warns):
    line = linerisk.example().with_station(shared_files("stations/inmet_yearly_edited/*"))
    line = line.corrected({"station.options.latitude_deg": -30.05, "station.options.longitude_deg": -51.17})
    line = line.corrected({"station.options.altitude_m": 41, "wind.climate.source": "published"})
    findings = line.corrected({"wind.climate.site": site}).result("wind").findings
    assert ("published_site_far" in warning_codes(findings)) == warns


def test_a_stations_description_names_a_year_without_readings():
    records = STATION.records.assign(wind_speed_ms=3.0, air_temperature_c=20.0)
    years = records.index.year
    absent = years[0] + 1
    assert f"no readings for {absent}." in stations.Station("Synthetic", records[years != absent]).description
    assert "no readings" not in stations.Station("Synthetic", records).description
