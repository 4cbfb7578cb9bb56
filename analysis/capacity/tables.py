"""This module builds the tables of ratings. Every current in them meets all the line's limits."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Mask
from analysis.capacity import basis, nbr5422, short
from analysis.capacity.inputs import BASES, Regimes
from analysis.capacity.limits import CLEARANCE, TEMPERATURE, TERMINAL, Capacity, Hourly, RatingLimits
from analysis.probability.empirical import HourlySample
from analysis.rating import seasonal
from analysis.rating.inputs import Emergency, RatingTable, StaticWeather, emergency_temperature_c
from analysis.results import Estimate, labelled
from analysis.thermal.balance import ampacity, temperature
from analysis.thermal.weather import Weather

CURRENT = "Current (A)"
POWER = "Power (MVA)"
LOW = "Band, low (A)"
HIGH = "Band, high (A)"
LIMITED_BY = "Limited by"
RISK = "Above design temperature (% of hours)"
_REGIME_CURRENT = "Regime's current (A)"
# The words that screens and the report show in place of the released names of columns and cells.
_LABELS = {
    "Long": "Normal",
    "Short": "Emergency",
    "Hours": "Time of day",
    "Duration": "Rating",
    "Row": "Condition",
    "At (°C)": "Conductor temperature (°C)",
    "Margin (m)": "Margin in the clearance (m)",
    _REGIME_CURRENT: "Rating of the regime (A)",
    "Gain over static (%)": "Gain over deterministic rating (%)",
    "Long (A)": "Normal (A)",
    "Long (MVA)": "Normal (MVA)",
    "Long, limited by": "Normal rating limited by",
    "Short (A)": "Emergency (A)",
    "Short (MVA)": "Emergency (MVA)",
    "Short, limited by": "Emergency rating limited by",
}
_USUAL_MINUTES = (5, 10, 15, 30, 60)


def seasonal_table(periods: Mapping[tuple[str, str], Mask], normal: Hourly, emergency: Hourly) -> pd.DataFrame:
    """Return the normal and emergency rating of each season and time of day, with the thermal risk at each."""
    rows = []
    for (season, hours), kept in periods.items():
        in_period = normal.among(kept)
        if emergency.samples is normal.samples:  # A factor on the same hours can reuse their quantiles.
            in_emergency = replace(emergency, samples=in_period.samples)
        else:
            in_emergency = emergency.among(kept)
        for duration, hourly in (("Long", in_period), ("Short", in_emergency)):
            capacity = hourly.capacity()
            risk = float(in_period.samples[TEMPERATURE].point_shares(capacity.current_a.value))
            cells = _cells(capacity, normal.limits)
            rows.append({"Season": season, "Hours": hours, "Duration": duration, **cells, RISK: 100 * risk})
    return _table(rows)


def each_limit(capacity: Capacity, limits: RatingLimits) -> pd.DataFrame:
    """Return a table of the current that each limit allows by itself, with the limit's temperature and risk."""
    rows = []
    for name, allowed in capacity.by_limit.items():
        temperature_c, risk = limits.thermal.get(name, (np.nan, np.nan))
        cells = _cells(Capacity({name: allowed}), limits)
        rows.append(
            {"Limit": cells.pop(LIMITED_BY), "At (°C)": temperature_c, "Risk (% of hours)": 100 * risk, **cells}
        )
    return _table(rows)


def by_period(inputs: RatingTable, static: StaticWeather, normal: Hourly) -> seasonal.SeasonalRatings:
    """Return the rating of each month or season, by day and by night, at several levels of thermal risk.

    The clearance limit keeps its accepted risk at every level.
    """
    limits = normal.limits
    columns = ["Rating (A)", LOW, HIGH]

    def rated(name: str, table: RatingTable) -> seasonal.SeasonalRatings:
        return seasonal.seasonal_ratings(table, static, limits.line, normal.selection, normal.samples[name])

    ratings = rated(TEMPERATURE, inputs)
    rows = ratings.rows
    allowed = {TEMPERATURE: rows[columns].to_numpy()}
    if limits.clearance:
        lowest = rated(CLEARANCE, inputs.replace(risks=(limits.clearance.risk,))).rows
        allowed[CLEARANCE] = rows[["Period", "Hours"]].merge(lowest, how="left")[columns].to_numpy()
    if limits.terminal_a:
        allowed[TERMINAL] = np.full((len(rows), len(columns)), limits.terminal_a)
    currents_a = np.array(list(allowed.values()))
    rows = rows.assign(**dict(zip(columns, currents_a.min(axis=0).T, strict=True)))
    rows["Gain over static (%)"] = 100 * (rows[columns[0]] / (ratings.static_a or np.nan) - 1)
    rows[LIMITED_BY] = np.array(list(allowed))[currents_a[:, :, 0].argmin(axis=0)]
    if limits.voltage_kv:
        rows[POWER] = rows[columns[0]].map(limits.mva)
    return replace(ratings, rows=labelled(rows, _LABELS))


def month_by_hour(normal: Hourly) -> pd.DataFrame:
    """Return the rating in A under all limits, with a row for each month and a column for each hour of the day."""
    thermal = normal.limits.thermal.items()
    by_limit = (seasonal.month_by_hour(limit.risk, normal.selection, normal.samples[name]) for name, limit in thermal)
    return reduce(lambda least, other: least.clip(upper=other), by_limit).clip(upper=normal.limits.terminal_a)


def regimes(entered: Regimes, emergency_c: float | None, normal: Hourly) -> pd.DataFrame:
    """Return the ratings of the nominal and overcurrent regimes of NBR 5422:2024.

    Each regime has a typical and a limit condition, each with a risk, a temperature and a required clearance. The
    regime's rating is the lower of the two. `entered` holds the temperatures that replace the defaults.
    """
    limits = normal.limits
    rows = []
    for condition in nbr5422.conditions(entered, emergency_temperature_c(emergency_c, limits.design_c), limits):
        capacity, _ = basis.meeting(basis.of_condition(condition, limits), normal, with_intervals=True)
        rows.append(
            {
                "Regime": condition.regime,
                "Row": condition.name,
                "At (°C)": min(limit.temperature_c for limit in condition.limits.values()),
                "Risk (% of hours)": 100 * condition.risk,
                "Margin (m)": condition.margin_m,
                **_cells(capacity, limits),
                _REGIME_CURRENT: 0.0,
                "Required clearance lowered by (m)": condition.clearance_reduction_m,
            }
        )
    table = _table(rows)
    table[_REGIME_CURRENT] = table.groupby("Regime")[CURRENT].transform("min")
    return table


def by_duration(emergency: Emergency, factor: float | None, normal: Hourly) -> pd.DataFrame:
    """Return the whole-year rating: continuous, by the emergency factor, and for emergencies of several durations.

    The risk column is for a current that flows constantly, so it is empty for the transient ratings. The temperature
    is the one that the conductor exceeds at the accepted thermal risk, or may reach by the end of a transient.
    """
    limits = normal.limits
    by_factor = short.by_factor(factor, normal).hourly
    steady = {"Continuous": normal, f"Factor of {by_factor.factor:.2f}": by_factor}
    rows = []
    for name, hourly in steady.items():
        capacity = hourly.capacity()
        current_a = capacity.current_a.value
        risk = float(normal.samples[TEMPERATURE].point_shares(current_a))
        conductor_c = _temperature_at_risk_c(current_a, normal)
        rows.append({"Duration": name, **_cells(capacity, limits), RISK: 100 * risk, "At (°C)": conductor_c})
    for minutes in sorted({*_USUAL_MINUTES, emergency.minutes}, reverse=True):
        rated = short.by_transient(emergency.replace(minutes=minutes), normal)
        assert rated.transient is not None
        capacity = rated.hourly.capacity()
        allowed_c = {TEMPERATURE: rated.transient.temperature_c, TERMINAL: np.nan}.get(capacity.limited_by)
        if allowed_c is None:
            allowed_c = limits.thermal[CLEARANCE].temperature_c
        about = {"At (°C)": allowed_c, "Before the emergency (A)": rated.transient.preload_a}
        rows.append({"Duration": f"{minutes:g} min", **_cells(capacity, limits), **about})
    return _table(rows)


def _temperature_at_risk_c(current_a: float, normal: Hourly) -> float:
    """Return the steady temperature that the hottest span exceeds at the accepted thermal risk, at this current."""
    line = normal.limits.line
    selection = normal.selection
    model = selection.exposure.settings.model
    conductor_a = current_a / line.bundle
    # Temperatures are negated, so that the lowest values are the hottest hours.
    negated_c = selection.least(
        lambda weather: -temperature(line.conductor, weather, current_a=conductor_a, model=model)
    )
    return -HourlySample.of(negated_c, selection.hours, selection.plan).point_quantile(normal.limits.risk)


def by_basis(criteria: basis.Criteria, declared_a: float | None, normal: Hourly) -> pd.DataFrame:
    """Return the rating under each basis and the declared rating, with the thermal risk of each over the whole year."""
    limits = normal.limits
    rows = []
    for key, name in BASES.items():
        rated = basis.rate(replace(criteria, basis=key), normal, with_intervals=True)
        cells = _cells(rated.capacity, limits)
        if key == "deterministic":
            cells |= {LOW: np.nan, HIGH: np.nan}
        rows.append({"Basis": name, "Governs": "Yes" if key == criteria.basis else "", **cells})
    if declared_a:
        rows.append({"Basis": "Declared", "Governs": "", CURRENT: declared_a, POWER: limits.mva(declared_a)})
    for row in rows:
        row[RISK] = 100 * float(normal.samples[TEMPERATURE].point_shares(row[CURRENT]))
    table = _table(rows)
    if declared_a:  # The column of currents is rounded, so the label gives the value as it was entered.
        return labelled(table, {"Declared": f"Declared as {declared_a:g} A"})
    return table


def by_air_temperature(steps: str, static: StaticWeather, emergency: short.Short) -> pd.DataFrame:
    """Return the normal and emergency ratings at each air temperature, in the deterministic wind and sun.

    The rows are 5 °C or 5 °F apart, and reach two steps beyond the recorded temperatures. Night has no sun.
    """
    limits = emergency.hourly.limits
    exposure = emergency.hourly.selection.exposure
    unit, scale, zero = ("°F", 1.8, 32) if steps == "fahrenheit" else ("°C", 1, 0)
    recorded_c = np.concatenate([site.conditions.air_temperature_c[exposure.usable()] for site in exposure.sites])
    first, last = (scale * air_c + zero for air_c in (recorded_c.min(), recorded_c.max()))
    levels = 5 * np.arange(np.floor(first / 5) - 2, np.ceil(last / 5) + 3)
    rows = []
    line = limits.line
    model = exposure.settings.model
    for hours, sun_wm2 in (("Day", static.irradiance_wm2), ("Night", 0)):
        air = {"air_temperature_c": (levels - zero) / scale, "irradiance_wm2": sun_wm2}
        weather = Weather(**dict(static) | air, altitude_m=exposure.altitude_m)
        normal_a = {
            name: line.bundle * ampacity(line.conductor, weather, max_temperature_c=limit.temperature_c, model=model)
            for name, limit in limits.thermal.items()
        }
        emergency_a = normal_a | {TEMPERATURE: emergency.hourly.factor * normal_a[TEMPERATURE]}
        if emergency.transient:
            emergency_a = {name: emergency.transient.ampacity(limits, name, weather, model) for name in normal_a}
        for row, level in enumerate(levels.astype(int).tolist()):
            cells: dict[str, Any] = {f"Air ({unit})": level, "Hours": hours}
            for duration, by_limit in (("Long", normal_a), ("Short", emergency_a)):
                capacity = limits.within(
                    {name: Estimate(float(currents_a[row])) for name, currents_a in by_limit.items()}
                )
                current_a = capacity.current_a.value
                cells |= {f"{duration} (A)": current_a, f"{duration} (MVA)": limits.mva(current_a)}
                cells[f"{duration}, limited by"] = capacity.limited_by
            rows.append(cells)
    return _table(rows)


def _cells(capacity: Capacity, limits: RatingLimits) -> dict[str, Any]:
    """Return the cells that describe one rating: its current, power, confidence interval and governing limit."""
    current = capacity.current_a
    amounts = {CURRENT: current.value, POWER: limits.mva(current.value), LOW: current.value, HIGH: current.value}
    if current.low is not None:
        amounts |= {LOW: current.low, HIGH: current.high or 0.0}
    return amounts | {LIMITED_BY: capacity.limited_by}


def _table(rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    """Return the rows as a table with display labels and decimals. Empty columns, such as unknown MVA, are dropped."""
    table = pd.DataFrame(rows).dropna(axis="columns", how="all")
    places = {"(°C)": 1, "(% of hours)": 1, "(m)": 1}
    floats = table.select_dtypes("float")
    table.attrs["decimals"] = {name: digits for name in floats for unit, digits in places.items() if unit in str(name)}
    return labelled(table, _LABELS)
