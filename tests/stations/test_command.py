import pytest

from linerisk.cli import main
from tests.stations.samples import GUST, weather
from tests.support.synthetic import inmet_file


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *flags):
        (path := tmp_path / "station.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["station", str(path), *flags]), *capsys.readouterr()

    return run


def test_it_says_what_was_read_and_rejected(run):
    hours = weather()
    hours.loc["2021-01-12 03:00", GUST] = 44
    status, out, _ = run(inmet_file(hours))
    assert status == 0
    assert out.startswith("Synthetic (Z999): 72 hours from 11 Jan 2021 to 13 Jan 2021")
    assert "2021-01-12 03:00" in out.partition("Suspect gusts")[2]
    for flags in (["--keep-gust", "2021-01-12T03:00"], ["--skip-rule", "suspect_gust"]):
        assert ",44.0," in run(inmet_file(hours), "--csv", *flags)[1].splitlines()[28]
    assert run(inmet_file(hours), "--keep-gust", "2021-01-12T04:00")[0] == 2


def test_its_csv_reads_back_unchanged(run):
    _, out, _ = run(inmet_file(weather()), "--csv")
    assert out.startswith("time_utc,air_temperature_c,")
    assert run(out, "--csv")[1] == out


def test_each_question_names_the_flag_that_answers_it(run):
    text = "Data;Hora;X\n01/02/2024;10:00;36\n"
    flags = ["--csv", "--utc-offset", "-3"]
    for answer in (["--column", "wind_speed_ms=X"], ["--date-order", "day"], ["--unit", "wind_speed_ms=km/h"]):
        status, out, error = run(text, *flags)
        assert (status, out) == (2, "")
        assert answer[0] in error
        flags += answer
    assert run(text, *flags)[1].splitlines()[1] == "2024-02-01T13:00:00Z,,10.0,,,,,,"
