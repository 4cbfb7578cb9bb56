"""This module reproduces the Monte Carlo simulation and the bootstrap statistics of Furtado 2008."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.line import StatedLine
from analysis.probability.bootstrap import describe
from analysis.probability.empirical import HourlySample
from analysis.rating.assessment import RatingResult
from analysis.rating.exposure import Selection
from analysis.rating.inputs import MonteCarlo
from analysis.results import Curve
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Weather, pick


def conditional_monte_carlo(inputs: MonteCarlo, result: RatingResult) -> Curve:
    """Return the median and the 95 % range of the simulated risk curves (Furtado 2008, section 4.4)."""
    historical = result.summary.curve
    shares = simulated_risks(inputs, result.line, result.selection, historical.x)
    low, median, high = np.quantile(shares, [0.025, 0.5, 0.975], axis=0, method="nearest")
    return Curve(historical.x, median, historical.x_title, historical.y_title, low, high)


def simulated_risks(inputs: MonteCarlo, line: StatedLine, selection: Selection, currents_a: Array) -> Array:
    """Return the thermal risk in each run of the Monte Carlo (rows) at each of these currents (columns)."""
    runs_a = np.sort(_simulated_ampacities(inputs, line, selection), axis=1)
    return np.array([np.searchsorted(run_a, currents_a) for run_a in runs_a]) / inputs.draws


def bands_at(current_a: float, curves: Mapping[str, Curve]) -> pd.DataFrame:
    """Return a table of each curve's risk and confidence interval at one current."""
    rows = [
        (name, *(float(np.interp(current_a, curve.x, values)) for values in (curve.y, curve.low, curve.high)))
        for name, curve in curves.items()
        if curve.low is not None and curve.high is not None
    ]
    table = pd.DataFrame(rows, columns=["Method", f"Risk at {current_a:g} A", "Band, low", "Band, high"])
    table.attrs["probabilities"] = tuple(table.columns[1:])
    return table


def ampacity_statistics(ampacities: HourlySample) -> pd.DataFrame:
    """Return the mean, median and standard deviation of the hourly ampacity, with their bootstrap errors, in A.

    This follows Furtado 2008, chapter 3, and leaves out the variation between years.
    """
    ampacities = replace(ampacities, plan=replace(ampacities.plan, calendar=None))
    mean, deviation = ampacities.mean_and_deviation()
    rows = []
    for name, estimate in {"Mean": mean, "Median": ampacities.quantile(0.5), "Standard deviation": deviation}.items():
        row: dict[str, object] = {"Ampacity": name, "Estimate (A)": estimate.value}
        if estimate.replicates is not None:
            errors = describe(estimate.value, estimate.replicates, estimate.tail)
            intervals = {"Percentile": errors.percentile, "Standard": errors.standard, "Bootstrap t": errors.pivotal}
            row |= {"Standard error (A)": errors.standard_error, "Bias (A)": errors.bias}
            row |= {f"{kind} interval (A)": f"{low:.1f} to {high:.1f}" for kind, (low, high) in intervals.items()}
        rows.append(row)
    return pd.DataFrame(rows)


def _simulated_ampacities(inputs: MonteCarlo, line: StatedLine, selection: Selection) -> Array:
    """Return the simulated phase ampacities in A, with one row per run.

    Each draw takes an air temperature, and then wind speed, direction and sun from separate hours about as warm.
    """
    rng = np.random.default_rng(selection.plan.seed)
    ((conditions, _),) = selection.exposure.sites
    by_air = selection.hours[np.argsort(conditions.air_temperature_c[selection.hours])]
    sorted_air_c = conditions.air_temperature_c[by_air]
    weight = selection.plan.weigh(by_air)
    drawn_c = rng.choice(sorted_air_c, size=(inputs.runs, inputs.draws), p=weight / weight.sum())
    window_k = np.maximum(inputs.window * np.abs(drawn_c), inputs.least_window_k)
    first = np.searchsorted(sorted_air_c, drawn_c - window_k, side="left")
    last = np.searchsorted(sorted_air_c, drawn_c + window_k, side="right")
    weather = Weather(
        air_temperature_c=drawn_c + window_k * rng.uniform(-1, 1, drawn_c.shape),
        wind_speed_ms=conditions.wind_speed_ms[by_air[rng.integers(first, last)]],
        attack_angle_deg=pick(conditions.attack_angle_deg, by_air[rng.integers(first, last)]),
        irradiance_wm2=conditions.irradiance_wm2[by_air[rng.integers(first, last)]],
        altitude_m=selection.exposure.altitude_m,
    )
    model = selection.exposure.settings.model
    return line.bundle * ampacity(line.conductor, weather, max_temperature_c=line.max_temperature_c, model=model)
