"""The report as an Excel workbook, and as JSON."""

import json
import math
from typing import Any

import pandas as pd

from analysis.results import KeyFigure
from analysis.scenario.overview import Outcome, outages, sentence
from analysis.scenario.scenario import Scenario
from linerisk import __version__, exports
from linerisk.report.contents import Contents
from linerisk.tabulation import input_table, input_tables


def workbook(contents: Contents) -> bytes:
    project, station = contents.project, contents.station
    about = {
        "Line": project.scenario.line.name,
        "Scenario of the detailed sheets": project.active,
        "Summary": sentence(contents.active),
        "Station": station.description if station else "",
        "Probabilities": "are fractions, not percentages",
        "Linerisk version": __version__,
    }
    inputs = [
        input_table(scenario, Scenario.model_fields).assign(Scenario=name)
        for name, scenario in project.scenarios.items()
    ]
    notes = [(each.study.title, note) for each in contents.active if each.result for note in each.result.notes]
    sheets = {
        "About": pd.DataFrame(about.items(), columns=["Item", "Value"]),
        "Results": contents.results(),
        "Life-cycle cost": contents.costs,
        "Inputs": pd.concat(inputs),
        "Notes": pd.DataFrame(
            [*(("Station", note) for note in (station.notes if station else ())), *notes], columns=["Study", "Note"]
        ),
        "Station files": contents.station_files(),
        **({"Station quality": station.quality} if station else {}),
    }
    for outcome in contents.active:
        if outcome.result:
            tables = {"curve": outcome.result.summary.curve.table(), **outcome.result.summary.tables}
            sheets |= {f"{outcome.study.key.title()}, {name.lower()}": table for name, table in tables.items()}
    return exports.to_excel(sheets | {f"In, {name}": table for name, table in input_tables(project.scenario).items()})


def json_document(contents: Contents) -> bytes:
    project = contents.project
    costs = _records(contents.costs)
    scenarios = {
        name: {
            "inputs": project.scenarios[name].model_dump(mode="json"),
            "studies": {outcome.study.key: _study(outcome) for outcome in outcomes},
            "outages_per_year": total.estimate.value if (total := outages(outcomes)) else None,
            "cost_millions": {
                part.lower().replace(" ", "_"): value for part, value in cost.items() if isinstance(value, float)
            },
        }
        for (name, outcomes), cost in zip(contents.outcomes.items(), costs, strict=True)
    }
    document = {"version": __version__, "active": project.active, "baseline": project.baseline, "scenarios": scenarios}
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False).encode()


def _study(outcome: Outcome) -> dict[str, Any]:
    if outcome.result is None:
        return {"error": outcome.failure}
    summary = outcome.result.summary
    return {
        "sentence": summary.sentence,
        "figures": [_figure(figure) for figure in summary.figures],
        "target": outcome.target,
        "verdict": outcome.verdict,
        "example_data": summary.example_data,
        "notes": outcome.result.notes,
    }


def _figure(figure: KeyFigure) -> dict[str, Any]:
    numbers = {"value": figure.estimate.value, "low": figure.estimate.low, "high": figure.estimate.high}
    finite = {name: value if value is not None and math.isfinite(value) else None for name, value in numbers.items()}
    return {"name": figure.name, "unit": figure.unit, "condition": figure.detail, **finite}


def _records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return [row.dropna().to_dict() for _, row in table.iterrows()]
