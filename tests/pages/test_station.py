import numpy as np
import pytest

from tests.stations import samples
from tests.stations.samples import AIR, GUST, SPEED, weather, zipped
from tests.support.app import Dashboard
from tests.support.synthetic import inmet_file

TABLE = b"Data;Hora;Temperatura (C);Vento\n01/02/2024;10:00;20,5;36\n01/02/2024;11:00;21;18\n"


def choose(page, suffix, value):
    next(box for box in page.app.selectbox if box.key.endswith(suffix)).set_value(value)


@pytest.mark.parametrize(
    "files",
    [
        {},
        {"one hour.csv": samples.asos(weather()[:1])},
        {"windless.csv": inmet_file(weather().assign(**{SPEED: np.nan}))},
    ],
    ids=["example", "one hour", "no wind"],
)
def test_every_tab_opens(files):
    page = Dashboard("station", station_files=files)
    for tab in page.every_view():
        assert page.errors == [], tab
    assert ("Greensboro" in page.sentence) == (not files)


def test_a_refused_file_leaves_the_station_loaded():
    page = Dashboard("station").upload("station", {"a.csv": inmet_file(weather())})
    page.upload("station", {"report.pdf": b"%PDF-1.7"})
    assert "is a PDF" in page.errors[0]
    assert page.sentence.startswith("Synthetic (Z999): 72 hours")
    assert "No station is loaded" in page.click("Remove the station").sentence


def test_an_upload_replaces_the_station_and_its_position_unless_added():
    page = Dashboard("station", {"station.options.latitude_deg": -21}, {"a.csv": inmet_file(weather()[:24])})
    page.set("station:add", True).upload("station", {"a.csv": inmet_file(weather()[24:])})
    assert ("72 hours" in page.sentence, page.scenario.station.options.latitude_deg) == (True, -21)
    page.set("station:add", False).upload("station", {"b.csv": inmet_file(weather()[:24], "Z001")})
    assert ("24 hours" in page.sentence, page.scenario.station.options.latitude_deg) == (True, None)


def test_only_the_chosen_station_of_a_zip_is_kept():
    members = {f"{code}.csv": inmet_file(weather(), code) for code in ("Z001", "Z002")}
    page = Dashboard("station").upload("station", {"2021.zip": zipped(members)})
    assert "different stations" in page.warnings
    assert "Greensboro" in page.sentence
    assert "Z002" in page.set("station:choice", "Z002").sentence
    assert list(page.project.files.values()) == [members["Z002.csv"]]


def test_a_table_waits_for_its_answers_and_can_be_corrected():
    page = Dashboard("station").upload("station", {"mine.csv": TABLE})
    assert "1 February or 2 January" in page.warnings
    choose(page, ":date_order", "day")
    assert "does not state its unit" in page.click("Read this way").warnings
    choose(page, f":{SPEED}:unit", "km/h")
    assert page.click("Read this way").sentence.startswith("mine.csv: 2 hours on 1 Feb 2024")
    assert page.figures["Highest wind speed"].value == "10.0 m/s"
    choose(page, f":{AIR}:unit", "°F")
    assert page.click("Read this way").figures["Highest air temperature"].value == "-6.11 °C"


def test_switching_a_rule_changes_the_record():
    hours = weather()
    hours.loc["2021-01-12 03:00", GUST] = 44
    page = Dashboard("station", station_files={"a.csv": inmet_file(hours)})
    assert "1 suspect gust" in page.warnings
    assert page.set("station.options.rules.suspect_gust", False).figures["Highest gust"].value == "44.0 m/s"


def test_a_guess_is_confirmed_before_it_is_used():
    text = b"Time (UTC),Temp mast (C),Wind (m/s)\n2024-02-01 10:00,20,3\n2024-02-01 11:00,21,4\n"
    page = Dashboard("station").upload("station", {"mast.csv": text})
    assert "('mast') was not recognised" in page.warnings
    assert "Greensboro" in page.sentence
    assert page.click("Read this way").sentence.startswith("mast.csv: 2 hours")
    assert "not recognised" not in page.warnings
    assert page.upload("station", {"clear.csv": text.replace(b" mast", b"")}).sentence.startswith("clear.csv")


def test_local_time_is_asked_on_the_page_without_naming_a_flag():
    page = Dashboard("station").upload("station", {"lcd.csv": samples.lcd(weather())})
    assert page.warnings.startswith("lcd.csv is in local time")
    assert "--" not in page.warnings
    choose(page, ":zone", "UTC-3")
    assert "72 hours from 11 Jan 2021" in page.click("Read this way").sentence
