"""The band that the weather record leaves on a flashover risk."""

import numpy as np

from analysis.arrays import Array
from analysis.probability import year_effect
from analysis.probability.resampling import TAIL, Plan, band_tail, widening
from analysis.results import Estimate
from analysis.surge.risk import Risks
from analysis.surge.weather import Hours


def with_band(risks: Risks, hours: Hours | None, plan: Plan | None) -> Estimate:
    if hours is None or plan is None or plan.weights is None:
        return Estimate(risks.line)
    if (freedom := plan.degrees_of_freedom(hours.hour)) < 1:
        return Estimate(risks.line)
    risk, time = (plan.by_block(hours.hour, part) for part in (hours.weight * risks.states[hours.cell], hours.weight))
    replicates, tail = (plan.weights @ risk) / (plan.weights @ time), band_tail(freedom)
    if plan.calendar is not None and risks.line > 0:
        by_days = (replicates / risks.line) ** widening(freedom)
        replicates, tail = (by_days * _in_other_years(risks.states, hours, plan)).clip(max=1), TAIL
    low, high = map(float, np.quantile(replicates, [tail, 1 - tail]))
    return Estimate(risks.line, min(low, risks.line), max(high, risks.line), replicates, plan.identity, tail)


def _in_other_years(states: Array, hours: Hours, plan: Plan) -> Array:
    """The mean risk, as each replicate's years make the riskier hours more or less common."""
    assert plan.calendar is not None
    assert plan.weights is not None
    order = np.argsort(-states)
    falling, weight = states[order], np.bincount(hours.cell, hours.weight, len(states))[order].astype(float)
    is_worst = states[hours.cell] >= falling[np.searchsorted(weight.cumsum(), year_effect.REFERENCE_SHARE)]
    in_hours = hours.weight * len(hours.hour)
    every, worst = (plan.by_block(hours.hour, part) for part in (in_hours, in_hours * is_worst))
    shifts = year_effect.estimate(plan.calendar, every, worst, plan.weights).shifts
    return year_effect.shifted_means(falling, weight, shifts)
