"""The report as an Excel workbook, and as JSON."""

import json
import math
from typing import Any

import pandas as pd

from analysis.results import KeyFigure, StudyResult
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.overview import Outcome, outages_per_year, outcome, sentence
from analysis.scenario.scenario import Scenario
from analysis.scenario.studies import capacity, strength
from linerisk import __version__
from linerisk.output import exports
from linerisk.output.tabulation import input_table, input_tables
from linerisk.project.format_1 import with_old_paths
from linerisk.report.contents import Contents, borrowed_names


def workbook(contents: Contents) -> bytes:
    project, station = contents.project, contents.station
    about = {
        "Line": project.scenario.line.name,
        "Scenario of the detailed sheets": project.active,
        **{project.sign_off.spec(name).label: text for name, text in project.sign_off if isinstance(text, str)},
        "Capacity": contents.carried.result.summary.sentence if contents.carried.result else contents.carried.failure,
        "Summary": sentence(contents.active),
        "Station": station.description if station else "",
        "Probabilities": "are fractions, not percentages",
        "Linerisk version": __version__,
    }
    sections = [key for key in Scenario.model_fields if key != "cost" or contents.is_costed]
    inputs = [input_table(scenario, sections).assign(Scenario=name) for name, scenario in project.scenarios.items()]
    notes = [(each.study.title, note) for each in contents.answered for note in each.notes]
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
    if (stations := contents.station_table()) is not None:
        sheets["Stations"] = stations
    if contents.limits:
        sheets["Limiting spans"] = contents.limits.table()
    for each in contents.answered:
        if each.result:
            tables = {"curve": each.result.summary.curve.table(), **each.result.summary.tables}
            tables |= contents.handed_in if each is contents.carried else {}
            sheets |= {f"{each.study.key.title()}, {name.lower()}": table for name, table in tables.items()}
    return exports.to_excel(sheets | {f"In, {name}": table for name, table in input_tables(project.scenario).items()})


def json_document(contents: Contents) -> bytes:
    project = contents.project
    costs = _records(contents.costs)
    scenarios = {
        name: {
            "inputs": with_old_paths(project.scenarios[name]),
            "studies": {
                each.study.key: _study(each)
                for each in (*outcomes, *_unjudged(contents.evaluation.of(project.scenarios[name])))
            },
            "outages_per_year": outages_per_year(outcomes),
            "cost_millions": {
                part.lower().replace(" ", "_"): value for part, value in cost.items() if isinstance(value, float)
            },
        }
        for (name, outcomes), cost in zip(contents.outcomes.items(), costs, strict=True)
    }
    document = {
        "version": __version__,
        "active": project.active,
        "baseline": project.baseline,
        "sign_off": dict(project.sign_off),
        "scenarios": scenarios,
    }
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False).encode()


def _unjudged(evaluation: Evaluation) -> list[Outcome[StudyResult]]:
    return [outcome(strength.STUDY, evaluation), outcome(capacity.STUDY, evaluation)]


def _study(found: Outcome[StudyResult]) -> dict[str, Any]:
    if found.result is None:
        return {"error": found.failure, "verdict": found.verdict}
    return {
        "sentence": found.result.summary.sentence,
        "figures": [_figure(figure) for figure in found.figures],
        "target": found.target,
        "verdict": found.verdict,
        "indicative": found.is_indicative,
        "example_data": borrowed_names(found),
        "notes": found.notes,
    }


def _figure(figure: KeyFigure) -> dict[str, Any]:
    numbers = {"value": figure.estimate.value, "low": figure.estimate.low, "high": figure.estimate.high}
    finite = {name: value if value is not None and math.isfinite(value) else None for name, value in numbers.items()}
    return {"name": figure.name, "unit": figure.unit, "condition": figure.detail, **finite}


def _records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return [row.dropna().to_dict() for _, row in table.iterrows()]
