"""Emergency ratings: what the line can carry for some minutes, starting from a steady preload."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.errors import InputError, stated
from analysis.line import StatedLine
from analysis.probability.empirical import HourlySample
from analysis.results import Caution, Estimate
from analysis.thermal.balance import temperature
from analysis.thermal.exposure import Selection
from analysis.thermal.inputs import Emergency
from analysis.thermal.transient import Heating, heating_curve, transient_ampacity

_USUAL_MINUTES = (5, 10, 15, 30, 60)


@dataclass(frozen=True, eq=False)
class EmergencyRatings:
    """`heating` follows the hour that sets the rating for the chosen duration."""

    inputs: Emergency
    by_minutes: dict[float, Estimate]
    continuous_a: Estimate
    heating: Heating
    sentence: str
    notes: tuple[str, ...]

    def table(self) -> pd.DataFrame:
        ratings = {f"{minutes:g} min": rating for minutes, rating in self.by_minutes.items()}
        rows = [(name, r.value, r.low, r.high) for name, r in {**ratings, "Continuous": self.continuous_a}.items()]
        return pd.DataFrame(rows, columns=["Duration", "Rating (A)", "Band, low (A)", "Band, high (A)"])


def emergency_ratings(inputs: Emergency, risk: float, line: StatedLine, selection: Selection) -> EmergencyRatings:
    preload_a = stated(inputs.preload_a, "the preload: the steady current before the emergency")
    conductor, weathers, model = line.conductor, selection.weathers, selection.exposure.settings.model
    starts_c = [temperature(conductor, at, current_a=preload_a / line.bundle, model=model) for at in weathers]
    is_hot = np.max(starts_c, axis=0) >= inputs.temperature_c
    already_hot = float(np.average(is_hot, weights=selection.plan.weigh(selection.hours)))
    if already_hot > risk:
        raise InputError(
            f"The preload of {preload_a:g} A alone takes the conductor past {inputs.temperature_c:g} °C in "
            f"{formatting.probability(already_hot)} of hours, more than the accepted risk. "
            "Lower the preload or raise the emergency temperature."
        )

    def at_sites(minutes: float) -> Array:
        limit_c, duration_s = inputs.temperature_c, 60 * minutes
        return np.array(
            [
                transient_ampacity(conductor, at, start_c=start_c, limit_c=limit_c, duration_s=duration_s, model=model)
                for at, start_c in zip(weathers, starts_c, strict=True)
            ]
        )

    each_a = {minutes: at_sites(minutes) for minutes in sorted({*_USUAL_MINUTES, inputs.minutes})}
    samples = {
        minutes: HourlySample.of(line.bundle * amperes.min(axis=0), selection.hours, selection.plan)
        for minutes, amperes in each_a.items()
    }
    by_minutes = {minutes: sample.quantile(risk) for minutes, sample in samples.items()}
    chosen, rating = samples[inputs.minutes], by_minutes[inputs.minutes]
    hour = chosen.hours[np.searchsorted(chosen.values, rating.value)]
    row = np.searchsorted(selection.hours, hour)
    site = int(each_a[inputs.minutes][:, row].argmin())
    heating = heating_curve(
        conductor,
        selection.exposure.sites[site].weather(np.array([hour])),
        start_c=min(float(starts_c[site][row]), inputs.temperature_c),
        current_a=rating.value / line.bundle,
        duration_s=60 * inputs.minutes,
        model=model,
    )
    sentence = (
        f"From {preload_a:g} A, the line can carry {rating.value:.0f} A for {inputs.minutes:g} minutes before "
        f"it reaches {inputs.temperature_c:g} °C, at {100 * risk:g} % risk "
        f"(band {rating.low:.0f} to {rating.high:.0f} A)."
    )
    notes = [Caution("Check the clearance at the emergency temperature: it is above the design temperature.")]
    continuous_a = selection.ampacities(line, inputs.temperature_c).quantile(risk)
    hotter = inputs.temperature_c > line.max_temperature_c
    return EmergencyRatings(inputs, by_minutes, continuous_a, heating, sentence, tuple(notes if hotter else ()))
