"""The names by which programs read results. Labels on screens may be reworded, and these names may not.

A figure or a table that is not listed here goes by its key.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

from analysis.results import KeyFigure, StudyResult, find_figure
from analysis.studies.outcomes import Outcome
from analysis.studies.study import Study

_FIGURES = {
    "capacity": {
        "rating": "Capacity",
        "power": "Power",
        "summer_day_rating": "Summer day",
        "summer_day_power": "Summer day's power",
        "loading": "Loading",
        "recorded_load_risk": "Risk at the real loading",
    },
    "rating": {
        "thermal_risk": "Thermal risk",
        "rating": "Rating",
        "deterministic_rating": "Static rating",
        "deterministic_risk": "Risk at static rating",
    },
    "sag": {
        "clearance_risk": "Clearance risk",
        "least_clearance": "Least clearance",
        "clearance_temperature": "Critical temperature",
        "greatest_sag": "Greatest sag",
        "peak_tension": "Peak tension",
        "clearance_rating": "Allowed current",
    },
    "surge": {
        "flashover_rate": "Surge flashovers",
        "flashover_risk": "Flashover risk",
        "largest_swing": "Largest swing",
    },
    "wind": {
        "collapse_risk": "Line failure",
        "lifetime_collapse_risk": "Lifetime failure",
        "shared_strength": "Shared strength",
        "independent_towers": "Independent towers",
        "observed_collapse_risk": "Observed by utilities",
    },
    "strength": {
        "mean_failure_speed": "Mean failure speed",
        "speed_variation": "Variation of speed",
        "typical_strength": "Typical tower",
        "prototype_strength": "Tested prototype",
    },
    "members": {
        "tower_failure": "Tower failure",
        "highest_utilisation": "Highest utilisation",
        "lowest_reliability_index": "Lowest beta",
        "mean_failure_speed": "Mean failure speed",
    },
    "foundations": {
        "foundation_risk": "Foundation over a limit",
        "tower_risk": "Tower affected",
        "line_risk": "Line affected",
        "foundations_to_redo": "Foundations to redo",
    },
    "cost": {
        "initial": "Initial",
        "inspection": "Inspection",
        "repair": "Repair",
        "expected_failures": "Expected failures",
        "losses": "Losses",
        "total": "Total",
        "conductor": "Conductor and stringing",
        "raising": "Spans raised",
        "towers": "Towers",
        "other_works": "Other works",
    },
}
_TABLES = {
    "capacity": {"seasonal_ratings": "Capacities", "limits": "Limits", "recorded_load": "Real loading"},
    "rating": {"hours_used": "Hours used", "years": "Years"},
    "sag": {"spans": "Spans", "towers": "Towers", "load_cases": "Load cases"},
    "surge": {"by_phase": "Risk by phase", "by_gap": "Risk by gap", "surges": "Surges"},
    "wind": {"by_storm": "By storm"},
    "strength": {"strengths": "Strengths"},
    "members": {"members": "Bars"},
    "foundations": {"by_soil": "By soil", "by_mode": "By mode", "bounds": "Bounds"},
}
CURVE_TABLE = "Curve"
# How the JSON report's `example_data` names each fact.
_FACTS = {
    "line.voltage_kv": "voltage",
    "line.conductor_choice.name": "conductor",
    "line.max_temperature_c": "design temperature",
    "line.azimuth_deg": "bearing",
    "line.route.points": "route",
    "line.towers": "number of towers",
    "line.span_m": "typical span",
    "line.tower_height_m": "tower height",
    "line.conductor_height_m": "conductor height",
    "line.tower.design_speed_ms": "design wind",
    "line.tower.strength": "tower strength",
    "line.tower.steel.geometry": "steel",
    "line.tower.steel.forces": "steel",
    "line.tower.head.discs": "discs",
    "line.tower.head.dimensions.arm_m": "arm length",
    "line.tower.head.dimensions.spacing_m": "phase spacing",
    "line.tower.head.a.outline": "head outline",
    "line.tower.guys.towers": "guyed towers",
    "line.section.towers": "section",
    "line.section.ground": "ground profile",
    "line.section.obstacles": "obstacles",
    "line.section.ground_clearance_m": "ground clearance",
    "line.stringing.strength_share": "stringing tension",
    "line.stringing.tension_n": "stringing tension",
    "rating.current_a": "current",
    "surge.operations_per_year": "operations a year",
    "surge.surges.mean_pu": "mean surge",
    "surge.surges.deviation": "surge deviation",
    "surge.weather.source": "weather",
    "wind.climate.source": "wind climate",
    "foundations.evidence.summaries": "pull-out tests",
    "foundations.evidence.tests": "pull-out tests",
}


def figure_name(study: str, key: str) -> str:
    """Return the name of a figure in the Python interface and the JSON report."""
    return _FIGURES.get(study, {}).get(key, key)


def figure_heading(study: str, figure: KeyFigure) -> str:
    """Return a figure's name with its unit, as the workbook's sheet Results has it."""
    return replace(figure, label=_FIGURES.get(study, {}).get(figure.key, figure.label)).heading


def study_title(study: Study[StudyResult]) -> str:
    """Return a study's title in the workbook's sheet Results."""
    return "Capacity" if study.key == "capacity" else study.title


def table_name(study: str, key: str) -> str:
    """Return the name of a table in the Python interface and the workbook."""
    return _TABLES.get(study, {}).get(key, key)


def borrowed_facts(outcome: Outcome[StudyResult]) -> list[str]:
    """Return the names of the facts behind a result that are not the user's own."""
    return [_FACTS.get(path, path) for paths in outcome.borrowed.values() for path in paths]


def outages_per_year(outcomes: Mapping[str, Outcome[StudyResult]]) -> float | None:
    """Return the yearly rate of collapses in wind plus switching flashovers, or None without both results."""
    if "wind" not in outcomes or "surge" not in outcomes:
        return None
    collapses = find_figure("collapse_risk", outcomes["wind"].figures)
    flashovers = find_figure("flashover_rate", outcomes["surge"].figures)
    if collapses is None or flashovers is None or collapses.estimate.value >= 1:
        return None
    return flashovers.estimate.value - math.log1p(-collapses.estimate.value)
