"""This module builds the tables of ratings. Every current in them meets all the line's limits."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Mask
from analysis.capacity import short
from analysis.capacity.inputs import Regimes
from analysis.capacity.limits import CLEARANCE, TEMPERATURE, TERMINAL, Capacity, Hourly, RatingLimits
from analysis.errors import InputError
from analysis.rating import seasonal
from analysis.rating.exposure import Exposure
from analysis.rating.inputs import MONTHS, Emergency, RatingTable, StaticWeather
from analysis.results import Estimate, labelled
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Weather

CURRENT = "Current (A)"
POWER = "Power (MVA)"
LOW = "Band, low (A)"
HIGH = "Band, high (A)"
LIMITED_BY = "Limited by"
RISK = "Above design temperature (% of hours)"
# The words that screens and the report show in place of the released names of columns and cells.
_LABELS = {
    "Long": "Normal",
    "Short": "Emergency",
    "Hours": "Time of day",
    "Duration": "Rating",
    "Row": "Condition",
    "At (°C)": "Conductor temperature (°C)",
    "Margin (m)": "Clearance margin (m)",
    "Regime's current (A)": "Rating of the regime (A)",
    "Gain over static (%)": "Gain over deterministic rating (%)",
    "Long (A)": "Normal (A)",
    "Long (MVA)": "Normal (MVA)",
    "Long, limited by": "Normal rating limited by",
    "Short (A)": "Emergency (A)",
    "Short (MVA)": "Emergency (MVA)",
    "Short, limited by": "Emergency rating limited by",
}
_SOUTHERN_SUMMER = (10, 11, 12, 1, 2, 3)
_USUAL_MINUTES = (5, 10, 15, 30, 60)
# NBR 5422:2024, at second hand: each row's thermal risk, and its margin on the clearance in m.
_REGIMES = {
    "Nominal": {"Typical": (0.15, 0.9), "Limit": (0.01, 0.6)},
    "Overcurrent": {"Typical": (0.05, 0.6), "Limit": (0.01, 0.0)},
}


def summer_of(chosen: tuple[int, ...], normal: Hourly) -> tuple[int, ...]:
    """Return the chosen summer months, or by default those of the station's hemisphere."""
    if len(set(chosen)) == len(MONTHS):
        raise InputError("All twelve months are selected as summer months. Leave some for winter.")
    is_southern = (normal.selection.exposure.station.latitude_deg or 0) < 0
    return chosen or tuple(month for month in MONTHS if (month in _SOUTHERN_SUMMER) == is_southern)


def quarters(summer: tuple[int, ...], exposure: Exposure) -> dict[tuple[str, str], Mask]:
    """Return a mask of the usable hours for each season and time of day that has any, such as ("Summer", "Day")."""
    in_summer = np.isin(exposure.month, summer)
    usable = exposure.usable()
    return {
        (season, hours): kept
        for season, in_season in (("Summer", in_summer), ("Winter", ~in_summer))
        for hours, in_hours in (("Day", exposure.is_day), ("Night", ~exposure.is_day))
        if (kept := in_season & in_hours & usable).any()
    }


def seasonal_table(periods: Mapping[tuple[str, str], Mask], normal: Hourly, emergency: Hourly) -> pd.DataFrame:
    """Return the normal and emergency rating of each season and time of day, with the thermal risk at each."""
    rows = []
    for (season, hours), kept in periods.items():
        in_period = normal.among(kept)
        for duration, hourly in (("Long", in_period), ("Short", emergency.among(kept))):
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


def regimes(entered: Regimes, emergency_c: float, normal: Hourly) -> pd.DataFrame:
    """Return the ratings of the nominal and overcurrent regimes of NBR 5422:2024.

    Each regime has a typical and a limit condition, each with a risk, a temperature and a clearance margin. The
    regime's rating is the lower of the two. `entered` holds the temperatures that replace the defaults.
    """
    limits = normal.limits
    rows = list[dict[str, Any]]()
    others = {name: current for name, current in normal.capacity().by_limit.items() if name == CLEARANCE}
    for regime, pair in _REGIMES.items():
        conditions = []
        for row, (risk, margin_m) in pair.items():
            usual_c = max(emergency_c, limits.design_c)
            if (regime, row) == ("Nominal", "Typical"):
                usual_c = limits.design_c
            chosen_c = entered.get(f"{regime}_{row}_c".lower())
            hottest_c = usual_c if chosen_c is None else chosen_c
            if regime == "Nominal":
                hottest_c = min(hottest_c, limits.line.conductor.highest_c)
            at_c = hottest_c
            if limits.clearance:
                at_c = min(hottest_c, limits.clearance.temperature_c(margin_m))
            allowed = normal.selection.ampacities(limits.line, at_c).quantile(risk)
            name = CLEARANCE if at_c < hottest_c else TEMPERATURE
            if name in others:
                allowed = Capacity({**others, "Row": allowed}).current_a
            by_limit = others | {name: allowed}
            about = {"At (°C)": at_c, "Risk (% of hours)": 100 * risk, "Margin (m)": margin_m}
            conditions.append({"Regime": regime, "Row": row, **about, **_cells(limits.within(by_limit), limits)})
        regime_a = min(condition[CURRENT] for condition in conditions)
        rows += [condition | {"Regime's current (A)": regime_a} for condition in conditions]
    return _table(rows)


def by_duration(emergency: Emergency, factor: float | None, normal: Hourly) -> pd.DataFrame:
    """Return the whole-year rating: continuous, by the emergency factor, and for emergencies of several durations.

    The risk column is for a current that flows constantly, so it is empty for the transient ratings.
    """
    by_factor = short.by_factor(factor, normal).hourly
    steady = {"Continuous": normal, f"Factor of {by_factor.factor:.2f}": by_factor}
    rows = []
    for name, hourly in steady.items():
        capacity = hourly.capacity()
        risk = normal.samples[TEMPERATURE].share_below(capacity.current_a.value).value
        rows.append({"Duration": name, **_cells(capacity, normal.limits), RISK: 100 * risk})
    for minutes in sorted({*_USUAL_MINUTES, emergency.minutes}, reverse=True):
        capacity = short.by_transient(emergency.replace(minutes=minutes), normal).hourly.capacity()
        rows.append({"Duration": f"{minutes:g} min", **_cells(capacity, normal.limits)})
    return _table(rows)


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
    amounts = {CURRENT: current.value, POWER: limits.mva(current.value), LOW: current.low, HIGH: current.high}
    return amounts | {LIMITED_BY: capacity.limited_by}


def _table(rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    """Return the rows as a table with display labels and decimals. Empty columns, such as unknown MVA, are dropped."""
    table = pd.DataFrame(rows).dropna(axis="columns", how="all")
    places = {"(A)": 0, "(MVA)": 1, "(°C)": 1, "(% of hours)": 1, "(m)": 1}
    floats = table.select_dtypes("float")
    table.attrs["decimals"] = {name: digits for name in floats for unit, digits in places.items() if unit in str(name)}
    return labelled(table, _LABELS)
