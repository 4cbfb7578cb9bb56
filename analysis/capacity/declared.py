"""This module explains, step by step, why a line's rating differs from its declared rating."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.capacity import basis, periods
from analysis.capacity.basis import BasisRating, Criteria
from analysis.capacity.limits import CLEARANCE, TEMPERATURE, TERMINAL, Hourly, RatingLimits, mva_per_ampere
from analysis.errors import InputError
from analysis.line import Line
from analysis.notes import Note
from analysis.rating.assessment import hours_of
from analysis.rating.at_spans import angles_to_spans
from analysis.rating.bearings import Bearings
from analysis.rating.exposure import SiteWeather
from analysis.rating.inputs import Period
from analysis.results import KeyFigure
from analysis.tables.rows import parse_cell
from analysis.thermal.weather import Conditions, Weather

CONSTANT_CURRENT = "A thermal risk assumes that this current flows in every hour, which a real line's load seldom does."
_IN_MVA = re.compile(r"(.*?)\s*MVA", re.IGNORECASE)
_DECLARED = "declared_rating_a"


class Step(NamedTuple):
    """One step of the reconciliation: its cause, the change that it makes, and the rating after it, in A."""

    key: str
    label: str
    explanation: str
    change_a: float
    rating_a: float


@dataclass(frozen=True, eq=False)
class Reconciliation:
    """The steps from the declared rating, through the deterministic rating, to the line's rating.

    Without a declared rating, the steps start at `deterministic_a`, which is the conductor's rating in the stated
    weather before any clearance or terminal limit. The changes add up to `rating_a` less `start_a`.
    """

    limits: RatingLimits
    declared_a: float | None
    deterministic_a: float
    steps: tuple[Step, ...]
    rating_a: float

    @property
    def start_a(self) -> float:
        """The declared rating, or the deterministic rating if none is declared."""
        return self.declared_a or self.deterministic_a

    @property
    def sentence(self) -> str:
        """A comparison of the line's rating with the starting one, which names the largest cause of the difference."""
        start = f"the deterministic rating of the conductor, {formatting.rating(self.start_a)} A"
        if self.declared_a:
            start = f"the declared rating of {self.declared_a:g} A"
        rating = f"The line rating of {formatting.rating(self.rating_a)} A"
        if not self.start_a:
            return f"{rating} cannot be compared with {start}."
        percentage = round(100 * (self.rating_a / self.start_a - 1), 1)
        if not percentage:
            return f"{rating} agrees with {start}."
        if percentage > 0:
            largest = max(self.steps, key=lambda step: step.change_a)
            comparison = f"{rating} is {percentage:g} % above {start}."
            cause = f"The largest gain is from the step “{largest.label}”."
        else:
            largest = min(self.steps, key=lambda step: step.change_a)
            comparison = f"{rating} is {-percentage:g} % below {start}."
            cause = f"The largest loss is from the step “{largest.label}”."
        if largest.key == "assumptions":
            cause = (
                "The largest part of the difference is there even in fixed weather, so the declared rating probably "
                "assumes another weather condition, conductor or temperature."
            )
        return f"{comparison} {cause}"

    def table(self) -> pd.DataFrame:
        """Return a row for each step, with what it changes and the rating after it."""
        rows = [(step.label, step.explanation, step.change_a, step.rating_a) for step in self.steps]
        table = pd.DataFrame(rows, columns=["Step", "What changes", "Change (A)", "Rating after the step (A)"])
        table.attrs["decimals"] = {"Change (A)": 0}
        return table


def parse(text: str, voltage_kv: float | None) -> float | None:
    """Return the current in A of a declared rating that was typed in A or in MVA, or None if the text is blank."""
    spec = Line().spec(_DECLARED)
    if not text.strip():
        return None
    power = _IN_MVA.fullmatch(text.strip())
    if not power:
        return float(parse_cell(spec, text))
    if not voltage_kv:
        raise InputError(
            "A declared rating in MVA needs the line's voltage. Enter the voltage, or give the rating in A."
        )
    power_mva = float(parse_cell(replace(spec, unit="MVA"), power[1]))
    return float(round(power_mva / mva_per_ampere(voltage_kv)))


def is_barred(declared_a: float, governing: BasisRating) -> bool:
    """Return whether clearance or terminal equipment keeps the line below its declared rating.

    The thermal risk covers neither limit, so a low risk would then be a false reassurance.
    """
    return governing.capacity.limited_by != TEMPERATURE and governing.current_a < declared_a


def risk_figure(declared_a: float, governing: BasisRating, year: Hourly) -> KeyFigure:
    """Return the share of all hours in which the declared rating would overheat the conductor."""
    risk = year.samples[TEMPERATURE].share_below(declared_a)
    detail = f"at a constant {declared_a:g} A"
    if is_barred(declared_a, governing):
        detail += (
            f", but {governing.capacity.limited_by.lower()} allows only {formatting.rating(governing.current_a)} A"
        )
    return KeyFigure("declared_risk", "Thermal risk at declared rating", risk, "of hours", detail, kind="share")


def notes(declared_a: float | None, governing: BasisRating) -> list[Note]:
    """Return a note on the declared rating, which is a warning if it is above the rating's confidence interval."""
    if not declared_a:
        return []
    rating = governing.capacity.current_a
    if declared_a <= (rating.high or rating.value):
        return [Note.info("declared_rating", f"The declared rating is {declared_a:g} A. {CONSTANT_CURRENT}")]
    explanation = CONSTANT_CURRENT
    if is_barred(declared_a, governing):
        explanation = (
            f"The line is limited by {governing.capacity.limited_by.lower()}, which a thermal risk does not cover."
        )
    warning = Note.warning(
        "declared_rating",
        f"The declared rating of {declared_a:g} A is above the line rating of {formatting.rating(rating.value)} A. "
        f"{explanation}",
        "Review the steps between the two ratings, and check that the rating basis is the one that your rules require.",
    )
    return [warning]


def reconcile(declared_a: float | None, criteria: Criteria, straight_deg: float | None, year: Hourly) -> Reconciliation:
    """Return the steps from the declared rating to the rating under the chosen basis.

    Each weather step replaces one more stated value with the recorded one, so the size of a step depends on the steps
    before it. `straight_deg` is the bearing between the ends of a line with bends, and None for any other line.
    """
    limits = year.limits
    exposure = year.selection.exposure
    stated = Weather(**dict(criteria.static), altitude_m=exposure.altitude_m)
    deterministic_a = basis.in_weather(limits, stated, exposure.settings.model).by_limit[TEMPERATURE].value
    governing = basis.rate(criteria, year)
    stages = []
    if declared_a:
        explanation = (
            f"The conductor is rated at {limits.design_c:g} °C in air at {criteria.static.air_temperature_c:g} °C, a "
            f"crosswind of {criteria.static.wind_speed_ms:g} m/s and {criteria.static.irradiance_wm2:g} W/m² of sun. "
            "The declared rating may assume other values."
        )
        stages.append(_Stage("assumptions", "In fixed weather", explanation, deterministic_a))
    if criteria.basis != "deterministic":
        stages += _weather_stages(criteria, straight_deg, year)
        stages += _basis_stages(criteria, governing, year)
    stages += _limit_stages(governing, limits)
    steps = []
    before_a = declared_a or deterministic_a
    for stage in stages:
        steps.append(Step(stage.key, stage.label, stage.explanation, stage.rating_a - before_a, stage.rating_a))
        before_a = stage.rating_a
    return Reconciliation(limits, declared_a, deterministic_a, tuple(steps), governing.current_a)


class _Stage(NamedTuple):
    """A step before its change is known."""

    key: str
    label: str
    explanation: str
    rating_a: float


def _weather_stages(criteria: Criteria, straight_deg: float | None, year: Hourly) -> Iterator[_Stage]:
    """Yield the annual thermal rating as each stated value of the weather gives way to the recorded one."""
    limits = year.limits
    settings = year.selection.exposure.settings
    stated = {
        "irradiance_wm2": np.array([criteria.static.irradiance_wm2]),
        "wind_speed_ms": np.array([criteria.static.wind_speed_ms]),
        "attack_angle_deg": np.array([90.0]),
    }

    def rating_a(conditions_of: Callable[[SiteWeather], Conditions]) -> float:
        sample = year.selection.with_conditions(conditions_of).ampacities(limits.line, limits.design_c)
        return sample.point_quantile(limits.risk)

    def with_stated(*names: str) -> float:
        values: dict[str, Array] = {name: stated[name] for name in names}
        return rating_a(lambda site: site.conditions._replace(**values))

    yield _Stage(
        "air_temperature",
        "Air temperature",
        f"The recorded air temperature replaces the stated one, at a thermal risk of {100 * limits.risk:g} %.",
        with_stated("irradiance_wm2", "wind_speed_ms", "attack_angle_deg"),
    )
    yield _Stage(
        "sun",
        "Sun",
        "The recorded sun, with its nights and clouds, replaces the stated one.",
        with_stated("wind_speed_ms", "attack_angle_deg"),
    )
    yield _Stage(
        "wind_speed",
        "Wind speed",
        "The recorded wind speed, with its calms, replaces the stated one.",
        with_stated("attack_angle_deg"),
    )
    thermal_a = year.samples[TEMPERATURE].point_quantile(limits.risk)
    direction = "The wind no longer blows always across the line, so it cools less."
    if straight_deg is None or settings.attack_angle_deg is not None:
        yield _Stage("wind_direction", "Wind direction", direction, thermal_a)
        return
    straight = Bearings.of(np.array([straight_deg]))

    def on_straight_line(site: SiteWeather) -> Conditions:
        _, attack_deg = angles_to_spans(site.direction_deg, straight, settings.min_attack_angle_deg)
        return site.conditions._replace(attack_angle_deg=attack_deg)

    yield _Stage("wind_direction", "Wind direction", direction, rating_a(on_straight_line))
    bends = "The real route replaces a straight line, and its worst-cooled span sets each hour's ampacity."
    yield _Stage("bends", "Route's bends", bends, thermal_a)


def _basis_stages(criteria: Criteria, governing: BasisRating, year: Hourly) -> Iterator[_Stage]:
    """Yield the step from the annual thermal rating to that of the chosen basis, if they are not the same."""
    thermal_a = governing.capacity.by_limit[TEMPERATURE].value
    if criteria.basis == "worst_period":
        thermal = [required for required in basis.requirements(criteria, year) if required.name == TEMPERATURE]
        period = basis.meeting(thermal, year, with_intervals=False)[1].period
        assert period is not None
        explanation = f"The accepted risk must also hold in the worst period, the {periods.name_of(period)}."
        yield _Stage("basis", "Worst period", explanation, thermal_a)
    elif criteria.basis == "nbr5422":
        explanation = "The risks and temperatures of the nominal regime replace the accepted risk."
        yield _Stage("basis", "NBR 5422", explanation, thermal_a)
    elif criteria.period != Period():
        yield _Stage("basis", "Chosen period", f"Only the {hours_of(criteria.period)} are rated.", thermal_a)


def _limit_stages(governing: BasisRating, limits: RatingLimits) -> Iterator[_Stage]:
    """Yield the rating after the clearance limit, and then after the terminal equipment's."""
    allowed_a = {name: current.value for name, current in governing.capacity.by_limit.items()}
    rating_a = min(allowed_a[TEMPERATURE], allowed_a.get(CLEARANCE, np.inf))
    clearance = "Ground clearance was not checked."
    if limits.clearance:
        clearance = f"Ground clearance allows {formatting.rating(allowed_a[CLEARANCE])} A."
    yield _Stage("clearance", "Clearance", clearance, rating_a)
    terminal = "No rating has been entered for the terminal equipment."
    if limits.terminal_a:
        terminal = f"The terminal equipment allows {limits.terminal_a:g} A."
    yield _Stage("terminal", "Terminal equipment", terminal, min(rating_a, allowed_a.get(TERMINAL, np.inf)))
