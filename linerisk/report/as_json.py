"""The report as JSON. Programs read it, so a key keeps its unit and its meaning, and new data gets a new key."""

import json
import math
from typing import Any

from analysis.checks import Check
from analysis.cost import tables as cost_tables
from analysis.notes import Note, texts
from analysis.results import Estimate, KeyFigure
from linerisk import __version__
from linerisk.project import released
from linerisk.project.format_1 import with_old_paths
from linerisk.project.model import Project
from linerisk.report.contents import Contents, Outcome


def document(contents: Contents) -> bytes:
    """Return the inputs, results and costs of every scenario of the project."""
    project = contents.project
    costs = cost_tables.costs(contents.evaluations)
    scenarios = {
        name: {
            "inputs": with_old_paths(contents.evaluations[name].scenario),
            "changes": _changes(project, name),
            "recommendation": project.recommendations.get(name, ""),
            "studies": {key: _study(contents, name, outcome) for key, outcome in outcomes.items()},
            "outages_per_year": released.outages_per_year(outcomes),
            "cost_millions": cost_tables.in_millions(costs[name]) if name in costs else {},
        }
        for name, outcomes in contents.outcomes.items()
    }
    whole = {
        "version": __version__,
        "active": project.active,
        "baseline": project.existing_name if project.alternatives else None,
        "sign_off": {**project.sign_off.model_dump(exclude={"logo"}), "recommendation": project.recommendation},
        "scenarios": scenarios,
    }
    return json.dumps(whole, indent=1, ensure_ascii=False, allow_nan=False).encode()


def _changes(project: Project, name: str) -> list[str]:
    """Return the paths of the inputs that an alternative changes. The existing line has none."""
    if name not in project.alternatives:
        return []
    return list(project.alternatives[name].changes)


def _study(contents: Contents, scenario: str, outcome: Outcome) -> dict[str, Any]:
    """Return one study's entry: its figures, checks and notes, or the reason why it has no result."""
    study = outcome.study
    judgement = {
        "verdict": outcome.verdict,
        "status": outcome.status,
        "checks": {check.key: _check(check) for check in outcome.checks},
    }
    if outcome.result is None:
        return {"error": outcome.failure, **judgement}
    return {
        "sentence": outcome.result.summary.sentence,
        "figures": [
            _figure(study.key, figure, contents.change(scenario, study.key, figure))
            for figure in (*outcome.result.summary.blank, *outcome.figures)
        ],
        "target": outcome.target,
        "target_figure": study.target and study.target.figure,
        "target_unit": study.target and study.target.unit,
        **judgement,
        "indicative": outcome.is_preliminary,
        "example_data": released.borrowed_facts(outcome),
        "notes": texts(outcome.notes),
        "findings": [_note(note) for note in outcome.notes],
    }


def _figure(study: str, figure: KeyFigure, change: Estimate | None) -> dict[str, Any]:
    """Return one figure's entry, with its change from the existing line if it has one."""
    return {
        "key": figure.key,
        "name": released.figure_name(study, figure.key),
        "label": figure.label,
        "unit": figure.unit,
        "condition": figure.detail,
        **_numbers(figure.estimate),
        "change": change and _numbers(change),
    }


def _check(check: Check) -> dict[str, Any]:
    return {
        "key": check.key,
        "label": check.label,
        "value": _finite(check.value),
        "limit": _finite(check.limit),
        "unit": check.unit,
        "status": check.status,
        "reason": check.reason,
        "preliminary_status": check.preliminary_status,
    }


def _note(note: Note) -> dict[str, str]:
    return {"code": note.code, "severity": note.severity.name.lower(), "finding": note.finding, "remedy": note.remedy}


def _numbers(estimate: Estimate) -> dict[str, float | None]:
    return {"value": _finite(estimate.value), "low": _finite(estimate.low), "high": _finite(estimate.high)}


def _finite(value: float | None) -> float | None:
    """Return the value, or None if it is infinite or not a number, which JSON cannot hold."""
    if value is None or not math.isfinite(value):
        return None
    return value
