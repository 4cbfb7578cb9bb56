"""The tables of Furtado 2008, chapter 4."""

import numpy as np
import pandas as pd
import pytest

from analysis.rating import by_month, published
from analysis.studies import rating as study
from tests.support import synthetic
from tests.support.app import evaluation_with

LINNET = evaluation_with(published.LINNET_CASE)


def test_the_linnet_case_has_the_rows_of_the_published_tables():
    keys = ["Month", "Time of day", "Current (A)"]
    assert study.risks_by_month(LINNET)[keys].equals(published.risks("Viçosa")[keys])


def test_a_cell_is_the_thermal_risk_of_its_period():
    row = study.risks_by_month(LINNET).set_index(["Month", "Time of day", "Current (A)"]).loc["Jul", "Night", 600]
    july_nights = LINNET.of(LINNET.scenario.updated({"rating.period": {"months": [7], "daylight": "night"}}))
    assert row["Weather record (%)"] == pytest.approx(100 * study.rate(july_nights).risk.value)


def test_the_bootstraps_median_is_the_recorded_risk():
    table = study.risks_by_month(LINNET)
    assert table["Bootstrap (%)"].tolist() == pytest.approx(table["Weather record (%)"].tolist(), abs=0.5)


def test_the_monte_carlo_agrees_with_the_record_when_its_variables_are_independent():
    records = pd.concat([synthetic.weather(year) for year in (2019, 2020, 2021)])
    rng = np.random.default_rng(0)
    shuffled = {name: rng.permutation(records[name]) for name in ("wind_speed_ms", "wind_direction_deg")}
    files = {"synthetic.csv": synthetic.inmet_file(records.assign(**shuffled))}
    table = study.risks_by_month(evaluation_with(published.LINNET_CASE, files))
    # Three points is the largest difference between the methods in the source's tables.
    assert table["Monte Carlo (%)"].tolist() == pytest.approx(table["Weather record (%)"].tolist(), abs=3)


def test_a_current_that_overheats_every_hour_of_a_record_with_gaps_has_a_risk_of_one():
    files = {"synthetic.csv": synthetic.inmet_file(synthetic.weather().sample(6000, random_state=0).sort_index())}
    table = study.risks_by_month(evaluation_with({"rating.current_a": 5000}, files))
    assert table["Bootstrap (%)"].tolist() == pytest.approx([100] * 24)


def test_the_published_layout_has_a_column_for_each_period_and_method():
    wide = by_month.by_current(published.risks("Camargos")).set_index("Current (A)")
    assert wide.shape == (6, 8)
    assert wide.loc[640, "Jul, day: Bootstrap (%)"] == 30.7
