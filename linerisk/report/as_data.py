"""The report as an Excel workbook, and as JSON."""

import json
import math
from typing import Any

import pandas as pd

from analysis.results import Estimate, KeyFigure
from analysis.scenario.overview import outages_per_year, sentence
from analysis.scenario.scenario import Scenario
from linerisk import __version__
from linerisk.output import exports
from linerisk.output.tabulation import input_table, input_tables
from linerisk.project.format_1 import with_old_paths
from linerisk.report.contents import Contents, Outcome, borrowed_names
from linerisk.report.findings import finding


def workbook(contents: Contents) -> bytes:
    project, station, carried = contents.project, contents.station, contents.carried
    about = {
        "Line": project.scenario.line.name,
        "Scenario of the detailed sheets": project.active,
        **{project.sign_off.spec(name).label: text for name, text in project.sign_off if isinstance(text, str)},
        "Capacity": carried.result.summary.sentence if carried.result else finding(carried.failure),
        "Summary": sentence(contents.judged),
        "Station": station.description if station else "",
        "Changes are from": next(iter(contents.evaluations)),
        "Probabilities": "are fractions, not percentages",
        "Linerisk version": __version__,
    }
    sections = [key for key in Scenario.model_fields if key != "cost" or contents.is_costed]
    inputs = [input_table(scenario, sections).assign(Scenario=name) for name, scenario in project.scenarios.items()]
    notes = {
        "Station": station.notes if station else (),
        **{each.study.title: each.notes for each in contents.answered},
        "Life-cycle cost": contents.cost_remarks(),
    }
    sheets = {
        "About": pd.DataFrame(about.items(), columns=["Item", "Value"]),
        "Results": _results(contents),
        "Life-cycle cost": contents.costs,
        "Inputs": pd.concat(inputs),
        "Notes": pd.DataFrame(
            [(title, finding(note)) for title, each in notes.items() for note in each], columns=["Study", "Note"]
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
            tables |= contents.capacity_tables() if each is carried else {}
            sheets |= {f"{each.study.key.title()}, {name.lower()}": table for name, table in tables.items()}
    return exports.to_excel(sheets | {f"In, {name}": table for name, table in input_tables(project.scenario).items()})


def _results(contents: Contents) -> pd.DataFrame:
    """Every figure of every scenario, those of the judged studies first."""
    rows: list[dict[str, object]] = []
    for scenario, outcomes in contents.outcomes.items():
        for outcome in sorted(outcomes.values(), key=lambda each: not each.study.is_judged(each.scenario)):
            key, where = outcome.study.key, {"Scenario": scenario, "Study": outcome.study.title}
            if outcome.result is None:
                rows.append({**where, "Verdict": f"Not judged. {finding(outcome.failure)}"})
            rows += [where | _row(outcome, each, contents.change(scenario, key, each)) for each in outcome.figures]
    fullest = max(rows, key=len)
    return pd.DataFrame(rows, columns=list(fullest))


def _row(outcome: Outcome, figure: KeyFigure, change: Estimate | None) -> dict[str, object]:
    estimate, is_judged = figure.estimate, figure is outcome.judged
    return {
        "Figure": figure.heading,
        "Condition": figure.detail,
        "Value": estimate.value,
        "Band, low": estimate.low,
        "Band, high": estimate.high,
        "Target": outcome.target if is_judged else None,
        "Verdict": outcome.verdict if is_judged else None,
        "Example data": ", ".join(borrowed_names(outcome)),
        "Change": change and change.value,
        "Change's band, low": change and change.low,
        "Change's band, high": change and change.high,
    }


def json_document(contents: Contents) -> bytes:
    project = contents.project
    costs = _records(contents.costs)
    scenarios = {
        name: {
            "inputs": with_old_paths(project.scenarios[name]),
            "studies": {key: _study(contents, name, each) for key, each in outcomes.items()},
            "outages_per_year": outages_per_year(list(outcomes.values())),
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


def _study(contents: Contents, scenario: str, found: Outcome) -> dict[str, Any]:
    if found.result is None:
        return {"error": found.failure, "verdict": found.verdict}
    return {
        "sentence": found.result.summary.sentence,
        "figures": [_figure(each, contents.change(scenario, found.study.key, each)) for each in found.figures],
        "target": found.target,
        "verdict": found.verdict,
        "indicative": found.is_indicative,
        "example_data": borrowed_names(found),
        "notes": found.notes,
    }


def _figure(figure: KeyFigure, change: Estimate | None) -> dict[str, Any]:
    about = {"name": figure.name, "unit": figure.unit, "condition": figure.detail}
    return {**about, **_numbers(figure.estimate), "change": change and _numbers(change)}


def _numbers(estimate: Estimate) -> dict[str, float | None]:
    numbers = {"value": estimate.value, "low": estimate.low, "high": estimate.high}
    return {name: value if value is not None and math.isfinite(value) else None for name, value in numbers.items()}


def _records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return [row.dropna().to_dict() for _, row in table.iterrows()]
