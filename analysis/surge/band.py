"""The confidence interval of a flashover risk, from the limited length of the weather record."""

import numpy as np

from analysis.arrays import Array
from analysis.probability import year_effect
from analysis.probability.resampling import TAIL, Plan, band_tail, widening
from analysis.results import Estimate
from analysis.surge.risk import Risks
from analysis.surge.weather import Hours


def with_band(risks: Risks, hours: Hours | None, plan: Plan | None) -> Estimate:
    """Return the line's risk per operation, with a 95 % confidence interval if there are hours to resample."""
    if hours is None or plan is None or plan.weights is None:
        return Estimate(risks.line)
    if (degrees_of_freedom := plan.degrees_of_freedom(hours.hour)) < 1:
        return Estimate(risks.line)
    risk, time = (plan.by_block(hours.hour, part) for part in (hours.weight * risks.states[hours.cell], hours.weight))
    replicates = (plan.weights @ risk) / (plan.weights @ time)
    tail = band_tail(degrees_of_freedom)
    if plan.calendar is not None and risks.line > 0:
        by_days = (replicates / risks.line) ** widening(degrees_of_freedom)
        replicates = (by_days * _in_other_years(risks.states, hours, plan)).clip(max=1)
        tail = TAIL
    low, high = map(float, np.quantile(replicates, [tail, 1 - tail]))
    return Estimate(risks.line, min(low, risks.line), max(high, risks.line), replicates, plan.identity, tail)


def _in_other_years(states: Array, hours: Hours, plan: Plan) -> Array:
    """Return each replicate's mean risk, with the year-to-year variation in how common the riskier hours are.

    `states` holds the line's risk in each state of the weather.
    """
    assert plan.calendar is not None
    assert plan.weights is not None
    order = np.argsort(-states)
    falling = states[order]
    weight = np.bincount(hours.cell, hours.weight, len(states))[order].astype(float)
    is_worst = states[hours.cell] >= falling[np.searchsorted(weight.cumsum(), year_effect.REFERENCE_SHARE)]
    in_hours = hours.weight * len(hours.hour)
    all_by_block, worst_by_block = (plan.by_block(hours.hour, part) for part in (in_hours, in_hours * is_worst))
    shifts = year_effect.estimate(plan.calendar, all_by_block, worst_by_block, plan.weights).shifts
    return year_effect.shifted_means(falling, weight, shifts)
