"""The report as an Excel workbook."""

import pandas as pd

from analysis.results import Estimate, KeyFigure
from analysis.scenario.scenario import Scenario
from analysis.studies.conclusion import sentence
from linerisk import __version__
from linerisk.output import exports
from linerisk.output.tabulation import input_table, input_tables
from linerisk.project import released
from linerisk.report.contents import Contents, Outcome


def workbook(contents: Contents) -> bytes:
    project, station, carried = contents.project, contents.station, contents.carried
    about = {
        "Line": contents.scenario.line.name,
        "Scenario of the detailed sheets": project.label(project.active),
        **{project.sign_off.spec(name).label: text for name, text in project.sign_off if isinstance(text, str)},
        "Capacity": carried.result.summary.sentence if carried.result else carried.failure,
        "Summary": sentence(contents.judged),
        "Station": station.description if station else "",
        "Changes are from": project.label(project.existing_name),
        "Probabilities": "are fractions, not percentages",
        "Linerisk version": __version__,
    }
    sections = [key for key in Scenario.model_fields if key != "cost" or contents.is_costed]
    inputs = [input_table(each.scenario, sections).assign(Scenario=name) for name, each in contents.by_label.items()]
    notes = {
        "Station": station.findings if station else (),
        **{each.study.title: each.notes for each in contents.answered},
        "Life-cycle cost": contents.cost_notes(),
    }
    sheets = {
        "About": pd.DataFrame(about.items(), columns=["Item", "Value"]),
        "Results": _results(contents),
        "Checks": _checks(contents),
        "Life-cycle cost": contents.costs,
        "Inputs": pd.concat(inputs),
        "Notes": pd.DataFrame(
            [(title, note.finding) for title, each in notes.items() for note in each], columns=["Study", "Note"]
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
            tables = {"curve": each.result.summary.curve.table()}
            tables |= {
                released.table_name(each.study.key, table.key): table.rows for table in each.result.summary.tables
            }
            tables |= contents.capacity_tables() if each is carried else {}
            sheets |= {f"{each.study.key.title()}, {name.lower()}": table for name, table in tables.items()}
    return exports.to_excel(sheets | {f"In, {name}": table for name, table in input_tables(contents.scenario).items()})


def _results(contents: Contents) -> pd.DataFrame:
    """Every figure of every scenario, those of the judged studies first."""
    rows: list[dict[str, object]] = []
    for scenario, outcomes in contents.outcomes.items():
        for outcome in sorted(outcomes.values(), key=lambda each: not each.study.has_verdict(each.scenario)):
            key, where = outcome.study.key, {"Scenario": contents.project.label(scenario), "Study": outcome.study.title}
            if outcome.result is None:
                rows.append({**where, "Verdict": f"Not judged. {outcome.failure}"})
            rows += [where | _row(outcome, each, contents.change(scenario, key, each)) for each in outcome.figures]
    fullest = max(rows, key=len)
    return pd.DataFrame(rows, columns=list(fullest))


def _checks(contents: Contents) -> pd.DataFrame:
    """Return every check of every scenario, including those that were not made."""
    rows = [
        (
            contents.project.label(scenario),
            outcome.study.title,
            check.label,
            check.status_label,
            check.value,
            check.limit,
            check.unit,
            check.reason,
            check.key,
        )
        for scenario, outcomes in contents.outcomes.items()
        for outcome in outcomes.values()
        for check in outcome.checks
    ]
    return pd.DataFrame(
        rows, columns=["Scenario", "Study", "Check", "Status", "Value", "Limit", "Unit", "Reason", "Key"]
    )


def _row(outcome: Outcome, figure: KeyFigure, change: Estimate | None) -> dict[str, object]:
    estimate, is_judged = figure.estimate, figure is outcome.target_figure
    return {
        "Figure": figure.heading,
        "Condition": figure.detail,
        "Value": estimate.value,
        "Band, low": estimate.low,
        "Band, high": estimate.high,
        "Target": outcome.target if is_judged else None,
        "Verdict": outcome.verdict if is_judged else None,
        "Example data": ", ".join(released.borrowed_facts(outcome)),
        "Change": change and change.value,
        "Change's band, low": change and change.low,
        "Change's band, high": change and change.high,
        "Key": figure.key,
    }
