"""The short duration: by the regulator's factor, or by the heat balance through an emergency."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Array
from analysis.capacity.limits import TEMPERATURE, Hourly, RatingLimits
from analysis.notes import Note
from analysis.probability.empirical import HourlySample
from analysis.rating.inputs import Emergency
from analysis.thermal.balance import temperature
from analysis.thermal.convection import Model
from analysis.thermal.transient import transient_ampacity
from analysis.thermal.weather import Weather

# By design temperature (ANEEL, in the Diário Oficial da União of 30 October 2025).
_FACTORS = {50: 1.42, 55: 1.33, 60: 1.26, 64: 1.24, 65: 1.23, 70: 1.19, 75: 1.17, 80: 1.15, 90: 1.12}


@dataclass(frozen=True)
class Transient:
    preload_a: float
    temperature_c: float
    minutes: float

    def ampacity(self, limits: RatingLimits, name: str, weather: Weather, model: Model) -> Array:
        """The bundle's current that just reaches the named limit as the time ends."""
        conductor, bundle = limits.line.conductor, limits.line.bundle
        limit_c = self.temperature_c if name == TEMPERATURE else limits.thermal[name].temperature_c
        start_c = temperature(conductor, weather, current_a=self.preload_a / bundle, model=model)
        each_a = transient_ampacity(
            conductor, weather, start_c=start_c, limit_c=limit_c, duration_s=60 * self.minutes, model=model
        )
        return bundle * np.nan_to_num(each_a)  # No current keeps it under a limit that is colder than the air.


@dataclass(frozen=True, eq=False)
class Short:
    """`transient` is None where the factor is used."""

    hourly: Hourly
    transient: Transient | None
    notes: tuple[Note, ...]


def regulators_factor(design_c: float) -> float:
    """The table ends at 90 °C, and nothing is allowed for a hotter design."""
    return float(np.interp(design_c, list(_FACTORS), list(_FACTORS.values()), right=1))


def by_factor(typed: float | None, long: Hourly) -> Short:
    design_c = long.limits.design_c
    factor = typed or regulators_factor(design_c)
    note = Note.info(
        "emergency_method",
        f"The short duration is {factor:.2f} times what the conductor's temperature allows, within the other limits.",
    )
    if not typed and design_c > max(_FACTORS):
        note = Note.warning(
            "no_emergency_factor",
            f"The regulator has no factor for {design_c:g} °C.",
            "Type one, or use the transient.",
        )
    return Short(replace(long, factor=factor), None, (note,))


def by_transient(emergency: Emergency, long: Hourly) -> Short:
    """Without a preload, the emergency starts from the long-duration capacity."""
    limits, selection, capacity_a = long.limits, long.selection, long.capacity().current_a.value
    preload_a = capacity_a if emergency.preload_a is None else emergency.preload_a
    transient = Transient(preload_a, max(emergency.temperature_c, limits.design_c), emergency.minutes)

    def sample(name: str) -> HourlySample:
        model = selection.exposure.settings.model
        each_a = selection.least(lambda weather: transient.ampacity(limits, name, weather, model))
        return HourlySample.of(each_a, selection.hours, selection.plan)

    notes: list[Note] = [
        Note.info(
            "emergency_method",
            f"The short duration lasts {transient.minutes:g} minutes, from {preload_a:.0f} A, up to "
            f"{transient.temperature_c:g} °C and within the other limits.",
        )
    ]
    if preload_a > capacity_a:
        notes.append(
            Note.warning(
                "preload_above_rating", f"The preload is above the capacity of {capacity_a:.0f} A.", "Lower it."
            )
        )
    if not limits.clearance and transient.temperature_c > limits.design_c:
        notes.append(
            Note.warning(
                "emergency_clearance",
                "Check the clearance at the emergency temperature: it is above the design temperature.",
            )
        )
    return Short(replace(long, samples={name: sample(name) for name in long.samples}), transient, tuple(notes))
