"""The tables that are handed in. Every current in them is within every limit."""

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
from analysis.results import Estimate
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Weather

CURRENT, POWER, LOW, HIGH, LIMITED_BY = "Current (A)", "Power (MVA)", "Band, low (A)", "Band, high (A)", "Limited by"
RISK = "Above design temperature (% of hours)"
_SOUTHERN_SUMMER = (10, 11, 12, 1, 2, 3)
_USUAL_MINUTES = (5, 10, 15, 30, 60)
# NBR 5422:2024, at second hand: each row's thermal risk, and its margin on the clearance in m.
_REGIMES = {
    "Nominal": {"Typical": (0.15, 0.9), "Limit": (0.01, 0.6)},
    "Overcurrent": {"Typical": (0.05, 0.6), "Limit": (0.01, 0.0)},
}


def summer_of(chosen: tuple[int, ...], long: Hourly) -> tuple[int, ...]:
    if len(set(chosen)) == len(MONTHS):
        raise InputError("Every month is in summer. Leave some for winter.")
    is_southern = (long.selection.exposure.station.latitude_deg or 0) < 0
    return chosen or tuple(month for month in MONTHS if (month in _SOUTHERN_SUMMER) == is_southern)


def quarters(summer: tuple[int, ...], exposure: Exposure) -> dict[tuple[str, str], Mask]:
    """The hours of each season's days and nights. Empty ones are left out."""
    in_summer, usable = np.isin(exposure.month, summer), exposure.usable()
    return {
        (season, hours): kept
        for season, in_season in (("Summer", in_summer), ("Winter", ~in_summer))
        for hours, in_hours in (("Day", exposure.is_day), ("Night", ~exposure.is_day))
        if (kept := in_season & in_hours & usable).any()
    }


def eight(periods: Mapping[tuple[str, str], Mask], long: Hourly, brief: Hourly) -> pd.DataFrame:
    """By season, hours and duration: the capacity, and the thermal risk of holding it."""
    rows = []
    for (season, hours), kept in periods.items():
        held = long.among(kept)
        for duration, hourly in (("Long", held), ("Short", brief.among(kept))):
            capacity = hourly.capacity()
            risk = float(held.samples[TEMPERATURE].point_shares(capacity.current_a.value))
            cells = _cells(capacity, long.limits)
            rows.append({"Season": season, "Hours": hours, "Duration": duration, **cells, RISK: 100 * risk})
    return _table(rows)


def each_limit(capacity: Capacity, limits: RatingLimits) -> pd.DataFrame:
    rows = []
    for name, allowed in capacity.by_limit.items():
        temperature_c, risk = limits.thermal.get(name, (np.nan, np.nan))
        cells = _cells(Capacity({name: allowed}), limits)
        rows.append(
            {"Limit": cells.pop(LIMITED_BY), "At (°C)": temperature_c, "Risk (% of hours)": 100 * risk, **cells}
        )
    return _table(rows)


def by_period(inputs: RatingTable, static: StaticWeather, long: Hourly) -> seasonal.SeasonalRatings:
    """The risk levels are those of the conductor's temperature. The clearance keeps its own accepted risk."""
    limits, columns = long.limits, ["Rating (A)", LOW, HIGH]

    def rated(name: str, table: RatingTable) -> seasonal.SeasonalRatings:
        return seasonal.seasonal_ratings(table, static, limits.line, long.selection, long.samples[name])

    ratings = rated(TEMPERATURE, inputs)
    rows = ratings.rows
    allowed = {TEMPERATURE: rows[columns].to_numpy()}
    if limits.clearance:
        lowest = rated(CLEARANCE, inputs.replace(risks=(limits.clearance.risk,))).rows
        allowed[CLEARANCE] = rows[["Period", "Hours"]].merge(lowest, how="left")[columns].to_numpy()
    if limits.terminal_a:
        allowed[TERMINAL] = np.full((len(rows), len(columns)), limits.terminal_a)
    each = np.array(list(allowed.values()))
    rows = rows.assign(**dict(zip(columns, each.min(axis=0).T, strict=True)))
    rows["Gain over static (%)"] = 100 * (rows[columns[0]] / (ratings.static_a or np.nan) - 1)
    rows[LIMITED_BY] = np.array(list(allowed))[each[:, :, 0].argmin(axis=0)]
    if limits.voltage_kv:
        rows[POWER] = rows[columns[0]].map(limits.mva)
    return replace(ratings, rows=rows)


def month_by_hour(long: Hourly) -> pd.DataFrame:
    thermal = long.limits.thermal.items()
    each = (seasonal.month_by_hour(limit.risk, long.selection, long.samples[name]) for name, limit in thermal)
    return reduce(lambda least, other: least.clip(upper=other), each).clip(upper=long.limits.terminal_a)


def regimes(typed: Regimes, emergency_c: float, long: Hourly) -> pd.DataFrame:
    """A regime's current is the lower of its two rows'."""
    limits, rows = long.limits, list[dict[str, Any]]()
    others = {name: each for name, each in long.capacity().by_limit.items() if name == CLEARANCE}
    for regime, pair in _REGIMES.items():
        own = []
        for row, (risk, margin_m) in pair.items():
            usual_c = limits.design_c if (regime, row) == ("Nominal", "Typical") else max(emergency_c, limits.design_c)
            chosen_c = typed.get(f"{regime}_{row}_c".lower())
            hottest_c = usual_c if chosen_c is None else chosen_c
            if regime == "Nominal":
                hottest_c = min(hottest_c, limits.line.conductor.highest_c)
            at_c = min(hottest_c, limits.clearance.temperature_c(margin_m)) if limits.clearance else hottest_c
            allowed = long.selection.ampacities(limits.line, at_c).quantile(risk)
            name = CLEARANCE if at_c < hottest_c else TEMPERATURE
            by_limit = others | {name: Capacity({**others, "Row": allowed}).current_a if name in others else allowed}
            about = {"At (°C)": at_c, "Risk (% of hours)": 100 * risk, "Margin (m)": margin_m}
            own.append({"Regime": regime, "Row": row, **about, **_cells(limits.within(by_limit), limits)})
        rows += [row | {"Regime's current (A)": min(each[CURRENT] for each in own)} for row in own]
    return _table(rows)


def by_duration(emergency: Emergency, factor: float | None, long: Hourly) -> pd.DataFrame:
    """Over the whole year. The risk is that of holding the current, so a transient has none."""
    steady = {
        "Continuous": long,
        f"Factor of {(by_factor := short.by_factor(factor, long).hourly).factor:.2f}": by_factor,
    }
    rows = []
    for name, hourly in steady.items():
        capacity = hourly.capacity()
        risk = long.samples[TEMPERATURE].share_below(capacity.current_a.value).value
        rows.append({"Duration": name, **_cells(capacity, long.limits), RISK: 100 * risk})
    for minutes in sorted({*_USUAL_MINUTES, emergency.minutes}, reverse=True):
        capacity = short.by_transient(emergency.replace(minutes=minutes), long).hourly.capacity()
        rows.append({"Duration": f"{minutes:g} min", **_cells(capacity, long.limits)})
    return _table(rows)


def by_air_temperature(steps: str, static: StaticWeather, brief: short.Short) -> pd.DataFrame:
    """In the static rating's wind, with its sun by day. The range is the record's, and two steps beyond."""
    limits, exposure = brief.hourly.limits, brief.hourly.selection.exposure
    unit, scale, zero = ("°F", 1.8, 32) if steps == "fahrenheit" else ("°C", 1, 0)
    seen = np.concatenate([site.conditions.air_temperature_c[exposure.usable()] for site in exposure.sites])
    first, last = (scale * air_c + zero for air_c in (seen.min(), seen.max()))
    levels = 5 * np.arange(np.floor(first / 5) - 2, np.ceil(last / 5) + 3)
    rows, line, model = [], limits.line, exposure.settings.model
    for hours, sun_wm2 in (("Day", static.irradiance_wm2), ("Night", 0)):
        air = {"air_temperature_c": (levels - zero) / scale, "irradiance_wm2": sun_wm2}
        weather = Weather(**dict(static) | air, altitude_m=exposure.altitude_m)
        long = {
            name: line.bundle * ampacity(line.conductor, weather, max_temperature_c=limit.temperature_c, model=model)
            for name, limit in limits.thermal.items()
        }
        briefly = long | {TEMPERATURE: brief.hourly.factor * long[TEMPERATURE]}
        if brief.transient:
            briefly = {name: brief.transient.ampacity(limits, name, weather, model) for name in long}
        for row, level in enumerate(levels.astype(int).tolist()):
            cells: dict[str, Any] = {f"Air ({unit})": level, "Hours": hours}
            for duration, by_limit in (("Long", long), ("Short", briefly)):
                capacity = limits.within({name: Estimate(float(each[row])) for name, each in by_limit.items()})
                current_a = capacity.current_a.value
                cells |= {f"{duration} (A)": current_a, f"{duration} (MVA)": limits.mva(current_a)}
                cells[f"{duration}, limited by"] = capacity.limited_by
            rows.append(cells)
    return _table(rows)


def _cells(capacity: Capacity, limits: RatingLimits) -> dict[str, Any]:
    current = capacity.current_a
    amounts = {CURRENT: current.value, POWER: limits.mva(current.value), LOW: current.low, HIGH: current.high}
    return amounts | {LIMITED_BY: capacity.limited_by}


def _table(rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    """Without a voltage there is no column of MVA."""
    table = pd.DataFrame(rows).dropna(axis="columns", how="all")
    places = {"(A)": 0, "(MVA)": 1, "(°C)": 1, "(% of hours)": 1, "(m)": 1}
    floats = table.select_dtypes("float")
    table.attrs["decimals"] = {name: digits for name in floats for unit, digits in places.items() if unit in str(name)}
    return table
