"""How the line's rating depends on single spans, and on the temperature that was assumed for the survey."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.capacity import basis
from analysis.capacity.limits import Hourly
from analysis.errors import MissingFactsError
from analysis.line.section import COLDEST_C
from analysis.rating.inputs import Period
from analysis.results import labelled
from analysis.sag.tensioning import Tensioned
from analysis.studies import capacity, sag
from analysis.studies.clearance import clearance
from analysis.studies.evaluation import Evaluation

ERROR_K = 10
_FEWEST_LISTED = 5
_MOST_RATED = 60
_RATING = "Rating once fixed (A)"


def in_order(evaluation: Evaluation) -> pd.DataFrame:
    """Return the spans in order of their temperature limit, with the rating once each and those before it are fixed.

    The list ends when clearance no longer limits the rating. A fixed span is taken to limit nothing.
    """
    limit, doubt = clearance(evaluation)
    if limit is None:
        raise MissingFactsError(doubt.text if doubt else "")
    year = capacity.long_duration(evaluation, Period())
    return evaluation.step(_in_order, capacity.criteria(evaluation), year, sag.tensioned(evaluation))


def sentence(evaluation: Evaluation) -> str:
    """Return the line's rating, and how many spans have to be fixed before clearance no longer limits it."""
    table = in_order(evaluation)
    rating = formatting.rating(capacity.governing_rating_a(evaluation))
    if limiting := int((table["Limits the rating"] == "Yes").sum()):
        return (
            f"The line's rating is {rating} A, and is limited by the clearance of {formatting.count(limiting, 'span')}."
        )
    return f"The line's rating is {rating} A, and is not limited by the clearance of any checked span."


def by_survey_temperature(evaluation: Evaluation) -> pd.DataFrame:
    """Return the line's rating at the survey's conductor temperature, and if that was 10 °C lower or higher."""
    survey_c = sag.survey_c(evaluation)
    scenario = evaluation.scenario
    rows = []
    for true_c in (max(survey_c - ERROR_K, COLDEST_C), survey_c, survey_c + ERROR_K):
        survey = scenario.line.survey.replace(temperature_from="entered", conductor_temperature_c=true_c)
        varied = evaluation.of(scenario.replace(line=scenario.line.replace(survey=survey)))
        limit_c = sag.clearance_limits(varied).critical_c
        rows.append((true_c, limit_c if np.isfinite(limit_c) else np.nan, capacity.governing_rating_a(varied)))
    columns = ["Temperature during the survey (°C)", "Clearance-limited temperature (°C)", "Line rating (A)"]
    table = pd.DataFrame(rows, columns=columns)
    table["Change in rating (A)"] = table[columns[2]].round() - round(table[columns[2]][1])
    table.attrs["decimals"] = dict(zip(table.columns, (1, 1, 0, 0), strict=True))
    return table


def _in_order(criteria: basis.Criteria, year: Hourly, strung: Tensioned) -> pd.DataFrame:
    """Return the table of limiting spans. Only the first spans of a very long list get a rating."""
    limit = year.limits.clearance
    assert limit is not None
    spans = limit.spans
    order = np.lexsort((spans.margin_m[0], spans.temperature_c))
    order = order[spans.is_checked[order]]
    design_c = year.limits.design_c

    def rating_a(fixed: int) -> float:
        """Return the line's rating once this many spans are fixed."""
        temperature_c = spans.temperature_c.copy()
        temperature_c[order[:fixed]] = np.inf
        limits = replace(year.limits, clearance=replace(limit, spans=replace(spans, temperature_c=temperature_c)))
        samples = {name: year.at(thermal.temperature_c) for name, thermal in limits.thermal.items()}
        return basis.governing_rating_a(criteria, replace(year, limits=limits, samples=samples))

    unlimited_a = rating_a(len(order))
    before_a = rating_a(0)
    terrain = strung.stringing.terrain
    rows = []
    for place, span in enumerate(order.tolist()):
        limit_c = spans.temperature_c[span]
        is_limiting = limit_c < design_c if np.isnan(before_a) else before_a < unlimited_a
        if not is_limiting and place >= _FEWEST_LISTED:
            break
        if is_limiting:
            before_a = rating_a(place + 1) if place < _MOST_RATED else np.nan
        rows.append(
            {
                "Span": span + 1,
                "Towers": f"{terrain.tower_name(span)}–{terrain.tower_name(span + 1)}",
                "Temperature limit (°C)": limit_c if np.isfinite(limit_c) else np.nan,
                "Margin at the design temperature (m)": np.interp(design_c, spans.grid_c, spans.margin_m[:, span]),
                "Limits the rating": "Yes" if is_limiting else "No",
                _RATING: before_a,
            }
        )
    table = pd.DataFrame(rows)
    table.attrs["decimals"] = {"Temperature limit (°C)": 1, "Margin at the design temperature (m)": 2, _RATING: 0}
    return labelled(table, {_RATING: "Rating with this and earlier spans corrected (A)"})
