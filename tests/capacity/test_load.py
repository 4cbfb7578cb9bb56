import numpy as np
import pandas as pd
import pytest

import linerisk
from analysis import InputError
from analysis.capacity import load, load_file
from tests.support import synthetic

LINE = linerisk.new({"line.conductor_choice.name": "Ibis", "line.voltage_kv": 138, "rating.current_a": 520})
LINE = LINE.with_station(synthetic.station_files())
RISK = "Risk at the real loading"


def loaded(values, header="Current (A)", year=2021):
    times = pd.date_range(f"{year}-01-01", periods=8760, freq="h")
    content = pd.DataFrame({"Time (UTC)": times, header: values}).to_csv(index=False).encode()
    return LINE.with_load({"load.csv": content}).result("capacity")


def test_a_constant_record_gives_the_risk_of_a_constant_current():
    constant = LINE.result("rating").value
    assert loaded(520).figures[RISK].value == pytest.approx(constant)
    assert loaded(520 * 3**0.5 * 0.138, "Load (MVA)").figures[RISK].value == pytest.approx(constant, rel=0.01)
    other_year = loaded(-520, year=2015)
    assert other_year.figures[RISK].value == pytest.approx(constant)
    assert any("different years" in note for note in other_year.notes)


def test_an_unreadable_load_is_left_out_and_said_to_be():
    assert any("could not be read in 1 row" in note for note in loaded(["about 500"] + [520] * 8759).notes)


def test_each_hour_of_load_meets_its_own_weather():
    is_calm = synthetic.weather()["wind_speed_ms"].to_numpy() < 0.8
    assert loaded(np.where(is_calm, 3000, 10)).figures[RISK].value == pytest.approx(is_calm.mean())


def test_a_brazilian_file_of_half_hours_gives_each_hours_root_mean_square():
    rows = [
        "Medição",
        "Data;Hora;Corrente (kA)",
        "31/01/2024;12:30;0,3",
        "31/01/2024;13:00;0,4",
        "31/01/2024;15:00;1,5",
    ]
    record = load_file.read("carga.csv", "\r\n".join(rows).encode("cp1252"))
    assert load.readings(record) == pytest.approx([353.55, np.nan, 1500], nan_ok=True)
    assert record.first_hour == pd.Timestamp("2024-01-31 13:00").timestamp() / 3600
    assert load.loss_factor(record) == pytest.approx((353.55**2 / 1500**2 + 1) / 2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Time,Load (MW)\n2024-01-31 13:00,5", "MW cannot be used"),
        ("Time,In (A),Out (A)\n2024-01-31 13:00,5,6", "several load columns"),
        ("Time,Load (A)\n2024-01-31 13:00,0", "load above zero"),
        ("Time,Load (A)\n01/02/2024 13:00,5", "could be 1 February or 2 January"),
        ("Time,Load (A)\n2024-01-31 13:00,999999", "line 2: a load of 999999 A"),
        ("Date,Load (A)\n2024-01-29,5\n2024-01-30,5\n2024-01-31,6", "one load value per day"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(content, message):
    with pytest.raises(InputError, match=message):
        load_file.read("load.csv", content.encode())
