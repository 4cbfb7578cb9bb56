"""Finding a study's main chart."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from analysis.results import StudyResult
from linerisk.charts.figure import Chart
from linerisk.charts.template import curves_chart


def main_chart_of(study_key: str) -> Callable[[Any, Any], Chart]:
    """Return the function that draws a study's result beside the existing line's result.

    This is `main_chart` in the module named after the study. A study without such a module gets its main curve.
    """
    module = f"{__package__}.{study_key}"
    if find_spec(module) is None:
        return _main_curve
    draw: Callable[[Any, Any], Chart] = import_module(module).main_chart
    return draw


def _main_curve(result: StudyResult, existing: StudyResult | None) -> Chart:
    """Return a chart of a study's main curve, beside the existing line's curve if there is one."""
    curves = {"Result": result.summary.curve}
    if existing:
        curves["Existing line"] = existing.summary.curve
    return curves_chart(curves)
