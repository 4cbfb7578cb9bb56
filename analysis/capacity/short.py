"""This module calculates the emergency rating, by the regulator's factor or by a transient heat balance."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Mask
from analysis.capacity import periods
from analysis.capacity.limits import CLEARANCE, TEMPERATURE, TERMINAL, Hourly, RatingLimits
from analysis.notes import Note
from analysis.probability.empirical import HourlySample
from analysis.rating.inputs import Emergency, emergency_temperature_c
from analysis.thermal.balance import temperature
from analysis.thermal.convection import Model
from analysis.thermal.transient import transient_ampacity
from analysis.thermal.weather import Weather

# By design temperature (ANEEL, in the Diário Oficial da União of 30 October 2025).
_FACTORS = {50: 1.42, 55: 1.33, 60: 1.26, 64: 1.24, 65: 1.23, 70: 1.19, 75: 1.17, 80: 1.15, 90: 1.12}
_SAME_RATING = 1.005  # An emergency rating within this ratio of the normal rating needs an explanation.


@dataclass(frozen=True)
class Transient:
    """An emergency: the current before it, the temperature that the conductor may reach, and its duration."""

    preload_a: float
    temperature_c: float
    minutes: float

    def ampacity(self, limits: RatingLimits, name: str, weather: Weather, model: Model) -> Array:
        """Return the phase current, in A, that reaches the named limit exactly at the end of the emergency."""
        conductor = limits.line.conductor
        bundle = limits.line.bundle
        limit_c = self.temperature_c if name == TEMPERATURE else limits.thermal[name].temperature_c
        start_c = temperature(conductor, weather, current_a=self.preload_a / bundle, model=model)
        conductor_a = transient_ampacity(
            conductor, weather, start_c=start_c, limit_c=limit_c, duration_s=60 * self.minutes, model=model
        )
        return bundle * np.nan_to_num(conductor_a)  # A limit colder than the air allows no current.


@dataclass(frozen=True, eq=False)
class Short:
    """The hourly emergency (short-duration) ampacities. `transient` is None if the factor is used."""

    hourly: Hourly
    transient: Transient | None
    notes: tuple[Note, ...]


def regulators_factor(design_c: float) -> float:
    """Return ANEEL's emergency rating factor for a design temperature. It is 1 above 90 °C, where the table ends."""
    return float(np.interp(design_c, list(_FACTORS), list(_FACTORS.values()), right=1))


def by_factor(entered_factor: float | None, normal: Hourly) -> Short:
    """Return the emergency rating as the normal rating times `entered_factor`, which defaults to ANEEL's factor."""
    design_c = normal.limits.design_c
    factor = entered_factor or regulators_factor(design_c)
    note = Note.info(
        "emergency_method",
        f"The emergency rating is {factor:.2f} times the normal thermal rating at {design_c:g} °C, unless clearance or "
        "terminal equipment allows less. The factor is a fixed rule, so it does not depend on the emergency "
        "temperature or on the current before the emergency.",
    )
    if not entered_factor and design_c > max(_FACTORS):
        note = Note.warning(
            "no_emergency_factor",
            "ANEEL, the Brazilian regulator, gives no emergency rating factor for a design temperature of "
            f"{design_c:g} °C, so the emergency rating equals the normal rating.",
            "Enter an emergency rating factor, or choose the transient method.",
        )
    return Short(replace(normal, factor=factor), None, (note,))


def by_transient(emergency: Emergency, normal: Hourly) -> Short:
    """Return the emergency rating by a transient heat balance. The preload defaults to the annual rating."""
    limits = normal.limits
    selection = normal.selection
    capacity_a = normal.point_capacity().current_a.value
    preload_a = capacity_a if emergency.preload_a is None else emergency.preload_a
    transient = Transient(
        preload_a, emergency_temperature_c(emergency.temperature_c, limits.design_c), emergency.minutes
    )

    def sample(name: str) -> HourlySample:
        model = selection.exposure.settings.model
        hourly_a = selection.least(lambda weather: transient.ampacity(limits, name, weather, model))
        return HourlySample.of(hourly_a, selection.hours, selection.plan)

    preload = f"{preload_a:g} A"
    if emergency.preload_a is None:
        preload = f"{formatting.rating(preload_a)} A (the annual rating)"
    notes: list[Note] = [
        Note.info(
            "emergency_method",
            f"The emergency rating is the current that heats the conductor to {transient.temperature_c:g} °C in "
            f"{transient.minutes:g} minutes, after a steady {preload}, unless clearance or terminal equipment "
            "allows less.",
        )
    ]
    if preload_a > capacity_a:
        notes.append(
            Note.warning(
                "preload_above_rating",
                f"The current before the emergency is above the annual rating of {formatting.rating(capacity_a)} A, so "
                "the line is already overloaded when the emergency starts.",
                "Lower the current before the emergency.",
            )
        )
    if not limits.clearance and transient.temperature_c > limits.design_c:
        notes.append(
            Note.warning(
                "emergency_clearance",
                "The emergency temperature is above the design temperature and ground clearance was not checked, so "
                "the conductor may hang too low in an emergency.",
                "Check the ground clearance at the emergency temperature.",
            )
        )
    return Short(replace(normal, samples={name: sample(name) for name in normal.samples}), transient, tuple(notes))


def equal_rating_notes(short: Short, normal: Hourly, quarters: Mapping[tuple[str, str], Mask]) -> list[Note]:
    """Return a note for each reason why some periods' emergency rating equals, or almost equals, the normal one."""
    by_cause: dict[tuple[bool, str], list[str]] = {}
    for period, hours in quarters.items():
        emergency = short.hourly.among(hours).point_capacity()
        continuous = normal.among(hours).point_capacity()
        if emergency.current_a.value <= _SAME_RATING * continuous.current_a.value:
            is_equal = math.isclose(emergency.current_a.value, continuous.current_a.value)
            reason = _why_equal(emergency.limited_by, continuous.limited_by, short)
            by_cause.setdefault((is_equal, reason), []).append(periods.name_of(period))
    notes = []
    for (is_equal, reason), names in by_cause.items():
        when = (
            "every period"
            if len(names) == len(quarters)
            else formatting.listing(f"the {name} period" for name in names)
        )
        if is_equal:
            finding = f"In {when}, the emergency rating equals the normal rating. {reason}"
        else:
            finding = f"In {when}, the emergency rating is almost the same as the normal rating. {reason}"
        notes.append(Note.info("emergency_equals_normal", finding))
    return notes


def _why_equal(limited_by: str, normal_limited_by: str, short: Short) -> str:
    """Return a sentence on why the emergency rating's limit, `limited_by`, allows little or no more current."""
    limits = short.hourly.limits
    if limited_by == TERMINAL:
        return f"The terminal equipment's rating of {limits.terminal_a:g} A also applies in an emergency."
    limit_c = limits.thermal[limited_by].temperature_c
    if short.transient and (limited_by == CLEARANCE or short.transient.temperature_c <= limit_c):
        return (
            f"The conductor may not exceed {limit_c:.0f} °C, and in the worst hours the current before the emergency "
            "has already heated it to about that temperature."
        )
    if short.transient:
        return f"The emergency temperature of {short.transient.temperature_c:g} °C leaves almost no room for heating."
    if limited_by == CLEARANCE and normal_limited_by != CLEARANCE:
        return (
            f"The normal rating is limited by {limits.cause(normal_limited_by)}, but the clearance limit is only "
            "slightly higher, and it applies in an emergency too."
        )
    if limited_by == CLEARANCE:
        return "Ground clearance limits both ratings, and the required clearance must be kept in an emergency too."
    return f"The emergency rating factor is {short.hourly.factor:g}."
