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
    """Return the report as an Excel workbook. Programs read the names of its sheets and columns."""
    project = contents.project
    station = contents.station
    rating = contents.rating_outcome
    about = {
        "Line": contents.scenario.line.name,
        "Scenario of the detailed sheets": project.label(project.active),
        "Author": project.sign_off.author,
        "Approver": project.sign_off.approver,
        "Revision": project.sign_off.revision,
        "Recommendation": project.recommendation,
        "Capacity": rating.result.summary.sentence if rating.result else rating.failure,
        "Summary": sentence(contents.with_verdicts),
        "Station": station.description if station else "",
        "Changes are from": project.label(project.existing_name),
        "Probabilities": "Probabilities are given as fractions, not as percentages.",
        "Linerisk version": __version__,
        "Band": "The columns named Band hold the limits of the 95 % confidence interval.",
    }
    sections = [key for key in Scenario.model_fields if key != "cost" or contents.is_costed]
    inputs = [
        input_table(evaluation.scenario, sections).assign(Scenario=name)
        for name, evaluation in contents.by_label.items()
    ]
    notes = {
        "Station": station.findings if station else (),
        **{outcome.study.title: outcome.notes for outcome in contents.answered},
        "Life-cycle cost": contents.cost_notes(),
    }
    sheets = {
        "About": pd.DataFrame(about.items(), columns=["Item", "Value"]),
        "Results": _results(contents),
        "Checks": _checks(contents),
        "Life-cycle cost": contents.costs,
        "Inputs": pd.concat(inputs),
        "Notes": pd.DataFrame(
            [(title, note.finding) for title, listed in notes.items() for note in listed], columns=["Study", "Note"]
        ),
        "Station files": contents.station_files(),
    }
    sheets |= contents.works_tables
    if station:
        sheets["Station quality"] = station.quality
    if (stations := contents.station_table()) is not None:
        sheets["Stations"] = stations
    if contents.limits:
        sheets["Limiting spans"] = contents.limits.table()
    for outcome in contents.answered:
        if outcome.result:
            tables = {"curve": outcome.result.summary.curve.table()}
            tables |= {
                released.table_name(outcome.study.key, table.key): table.rows for table in outcome.result.summary.tables
            }
            if outcome is rating:
                tables |= contents.capacity_tables()
            sheets |= {f"{outcome.study.key.title()}, {name.lower()}": table for name, table in tables.items()}
    return exports.to_excel(sheets | {f"In, {name}": table for name, table in input_tables(contents.scenario).items()})


def _results(contents: Contents) -> pd.DataFrame:
    """Return every figure of every scenario, with the studies that have a verdict first."""
    rows: list[dict[str, object]] = []
    for scenario, outcomes in contents.outcomes.items():
        for outcome in sorted(outcomes.values(), key=lambda outcome: not outcome.study.has_verdict(outcome.scenario)):
            key = outcome.study.key
            where = {"Scenario": contents.project.label(scenario), "Study": released.study_title(outcome.study)}
            if outcome.result is None:
                rows.append({**where, "Verdict": f"Not judged. {outcome.failure}"})
            rows += [
                where | _row(outcome, figure, contents.change(scenario, key, figure)) for figure in outcome.figures
            ]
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
    """Return one figure's cells in the Results sheet. Only the main check's figure has a target and a verdict."""
    estimate = figure.estimate
    has_target = figure is outcome.target_figure
    return {
        "Figure": released.figure_heading(outcome.study.key, figure),
        "Condition": figure.detail,
        "Value": estimate.value,
        "Band, low": estimate.low,
        "Band, high": estimate.high,
        "Target": outcome.target if has_target else None,
        "Verdict": outcome.verdict if has_target else None,
        "Example data": ", ".join(released.borrowed_facts(outcome)),
        "Change": change and change.value,
        "Change's band, low": change and change.low,
        "Change's band, high": change and change.high,
        "Key": figure.key,
        "Label": figure.label,
    }
