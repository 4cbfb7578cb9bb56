import json

import openpyxl
import pytest

from analysis.studies import rating
from linerisk.cli import main
from linerisk.project import file as project_file
from tests.support import synthetic
from tests.support.app import evaluation_with, project_with

RATING = ["--conductor", "LINNET", "--max-temperature", "75", "--azimuth", "90", "--current", "540"]


@pytest.fixture
def station_file(tmp_path):
    ((name, content),) = synthetic.station_files().items()
    (tmp_path / name).write_bytes(content)
    return str(tmp_path / name)


def test_rating_prints_what_the_page_shows(station_file, capsys):
    assert main(["rating", station_file, *RATING, "--model", "ieee738", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    changes = {"line.conductor_choice.name": "Linnet", "rating.weather.model": "ieee738"}
    risk = rating.evaluate(evaluation_with(changes, synthetic.station_files())).risk
    assert [printed[key] for key in ("risk", "low", "high", "hours")] == [risk.value, risk.low, risk.high, 8760]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (["--conductor", "Dodo"], "no conductor 'Dodo'"),
        (["--max-temperature", "5"], "too low"),
        (["--current", "nan"], "not a number"),
        (["--latitude", "123"], "at most 90"),
    ],
)
def test_bad_input_exits_2_with_the_cause(station_file, capsys, change, message):
    assert main(["rating", station_file, *RATING, *change]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert message in printed.err


def test_validate_lists_the_cases(capsys):
    assert main(["validate", "--json"]) == 0
    assert {"id", "published", "target", "computed"} <= set(json.loads(capsys.readouterr().out)[0])


def test_report_takes_a_subject(tmp_path):
    source = tmp_path / "line.linerisk"
    source.write_bytes(project_file.write(project_with()))
    assert main(["report", str(source), "--subject", "structural", "-o", str(tmp_path / "out.html")]) == 0
    assert "Structural risk study" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_report_writes_each_format_from_a_project_file(tmp_path):
    source = tmp_path / "line.linerisk"
    source.write_bytes(project_file.write(project_with({"rating.current_a": 612})))
    for name in ("out.html", "out.xlsx", "out.json"):
        assert main(["report", str(source), "-o", str(tmp_path / name)]) == 0
    (scenario,) = json.loads((tmp_path / "out.json").read_bytes())["scenarios"].values()
    study = scenario["studies"]["rating"]
    assert "612 A" in study["sentence"]
    assert study["checks"]["thermal_risk"]["reason"] in (tmp_path / "out.html").read_text(encoding="utf-8")
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Results"]["E2"].value == pytest.approx(
        study["figures"][0]["value"]
    )


def test_report_refuses_an_unknown_format(tmp_path):
    source = tmp_path / "line.linerisk"
    source.write_bytes(project_file.write(project_with()))
    assert main(["report", str(source), "-o", str(tmp_path / "out.pdf")]) == 2


def test_report_refuses_a_missing_project_file(tmp_path, capsys):
    assert main(["report", str(tmp_path / "absent"), "-o", str(tmp_path / "out.html")]) == 2
    assert "No such file" in capsys.readouterr().err
