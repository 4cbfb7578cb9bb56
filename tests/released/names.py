"""Collecting the names that programs read. fixtures/release-0.2.0-names.json has those of that release."""

import json

import pandas as pd

import linerisk
from linerisk.cli import main
from tests.fleet import synthetic as fleet
from tests.released import projects


def _with_load():
    hours = pd.date_range("2021-01-01 01:00", periods=8760, freq="h")
    record = pd.DataFrame({"Time": hours, "Current (A)": 500}).to_csv(index=False).encode()
    return projects.on_station(projects.THIN | {"line.voltage_kv": None}).with_load({"load.csv": record})


def _sag_without_station():
    return linerisk.example().updated({"rating.current_a": None, "members.basis": "design"})


LINES = {
    **{
        name: projects.PROJECTS[name] for name in ("needed and met", "example on a station", "strung to limits", "twin")
    },
    "with a load": _with_load,
    "without a current": _sag_without_station,
}


def _paths(value, prefix=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield prefix + key
            yield from _paths(inner, f"{prefix}{key}.")
    elif isinstance(value, list):
        for inner in value[:6]:
            yield from _paths(inner, prefix)


def of_report(project, folder):
    for suffix in ("json", "xlsx"):
        assert main(["report", str(project), "-o", str(folder / f"report.{suffix}")]) == 0
    document = json.loads((folder / "report.json").read_bytes())
    scenario = document.pop("scenarios")[document["active"]]
    studies = scenario["studies"]
    sheets = pd.read_excel(folder / "report.xlsx", sheet_name=None, nrows=0)
    return {
        "keys": sorted({*_paths(document), *_paths(scenario, "scenarios.*.")}),
        "figures": {key: [[row["name"], row["unit"]] for row in study["figures"]] for key, study in studies.items()},
        "targets": {key: study["target"] for key, study in studies.items()},
        "verdicts": {key: study["verdict"] for key, study in studies.items()},
        "example_data": {key: sorted(study["example_data"]) for key, study in studies.items()},
        "sheets": {name: list(map(str, rows.columns)) for name, rows in sheets.items() if not name.startswith("In, ")},
    }


def of_fleet():
    table = fleet.rated().table
    return {"columns": list(table.columns), "verdicts": sorted(set(table["verdict"]))}
