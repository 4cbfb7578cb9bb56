"""Synthetic routes and gust records, a storm-by-storm simulation, and how often the wind's bands hold."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import stats

from analysis import stations
from analysis.line.stretches import Leg
from analysis.wind import climate, failure, return_levels
from analysis.wind.assessment import with_band
from analysis.wind.climate import Gusts
from analysis.wind.inputs import AnnualMaximum, WindInputs
from analysis.wind.line_risk import FailureSpeed, Service, TowerDesignWind, WindExposedLine
from analysis.wind.maxima import station_gusts

SPAN_M = 350


def leg(towers, azimuth_deg, terrain="II"):
    """Return a straight leg of line with this many towers at the standard span."""
    return Leg("", towers, towers * SPAN_M, azimuth_deg, terrain, None)


def route(pieces, seed=0):
    """Return a random winding route, whose pieces range from a fraction of a span to a dozen spans."""
    rng = np.random.default_rng(seed)
    bearings_deg = (rng.uniform(0, 360) + rng.normal(0, 20, pieces).cumsum()) % 360
    return tuple(map(leg, rng.uniform(0.3, 12, pieces).tolist(), bearings_deg.tolist()))


def gusty_station(years=12, seed=0, stronger=1.0):
    """Return a synthetic station with storms of both types, which are strongest from the south-west."""
    rng = np.random.default_rng(seed)
    times = pd.date_range("2000-01-01", f"{1999 + years}-12-31 23:00", freq="h", tz="UTC")
    direction_deg = rng.integers(0, 360, len(times))
    thunder = rng.random(len(times)) < 0.005
    gust_ms = rng.exponential(np.where(thunder, 4, 2.2)) * (1 + 0.2 * np.cos(np.radians(direction_deg - 225)))
    columns = {"gust_ms": stronger * (4 + gust_ms), "wind_direction_deg": direction_deg, "thunder": thunder}
    return stations.Station("Synthetic", pd.DataFrame(columns, times).astype(float))


def design_in(changes, legs, station=None):
    """Return a line with these legs, in the climate that the changed wind inputs or the station give."""
    inputs = WindInputs().updated(changes)
    found = climate.build(inputs.climate, station and station_gusts(station, 0.8))
    return WindExposedLine(
        inputs, legs, TowerDesignWind(30, "ten_minutes", SPAN_M, 30), FailureSpeed(0.967, 0.19), found
    )


def by_sector(storm, means_ms, deviation_ms=4):
    """Return input changes for a typed climate with these mean annual maxima by sector."""
    rows = [
        {"storm": storm, "sector": sector, "mean_ms": mean_ms, "deviation_ms": deviation_ms}
        for sector, mean_ms in enumerate(means_ms, start=1)
    ]
    return {"climate.source": "typed", "climate.typed": rows}


def simulated_first_collapses(design, years, lines, rng):
    """Return the time of each simulated line's first collapse. Thunderstorms are discs on a plane."""
    model = design.inputs.storms
    correlation = design.inputs.strength.correlation
    (storm,) = design.climate.storms
    bearings = np.radians([each.azimuth_deg for each in design.legs]).repeat([each.towers for each in design.legs])
    places_m = (SPAN_M * np.exp(1j * bearings)).cumsum()
    shared = rng.standard_normal((lines, 1))
    own = rng.standard_normal((lines, len(bearings)))
    log_sd = np.sqrt(np.log1p(design.strength.variation**2))
    scores = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    strengths_ms = design.mean_strength_ms() * np.exp(log_sd * scores - log_sd**2 / 2)
    tower = failure.TowerGroups(1, "II", 1, design.averaging_time_s)
    peak = failure.storm_peak(tower, model)
    factor = failure.thunderstorm_factor(tower, model)
    # A disc's mean chord is the footprint. Its centre falls anywhere in a square about the line.
    radius_m = 2 * model.footprint_m / np.pi
    is_local = storm == "thunderstorm"
    half_m = np.abs(places_m - places_m.mean()).max() + radius_m
    per_point = 4 * half_m**2 / (np.pi * radius_m**2) if is_local else 1
    harmless_ms = strengths_ms.min(axis=1) / (factor if is_local else peak.location + 7 * peak.scale)
    first = np.full(lines, np.inf)
    for sector, gusts in enumerate(design.climate.all_round(storm)):
        location_ms, scale_ms = (gusts.distribution.parameters[name] for name in ("loc", "scale"))
        least_ms = harmless_ms.clip(location_ms - scale_ms)
        line = np.arange(lines).repeat(rng.poisson(years * per_point * np.exp((location_ms - least_ms) / scale_ms)))
        size = len(line), 1
        direction = np.radians(45 * (sector + rng.random(size)))
        across_ms = (least_ms[line, None] + rng.exponential(scale_ms, size)) * np.abs(np.sin(direction - bearings))
        if is_local:
            centres_m = places_m.mean() + half_m * (rng.uniform(-1, 1, size) + 1j * rng.uniform(-1, 1, size))
            loads_ms = factor * across_ms * (np.abs(places_m - centres_m) < radius_m)
        else:
            loads_ms = across_ms * rng.gumbel(peak.location, peak.scale, across_ms.shape)
        felled = line[(loads_ms > strengths_ms[line]).any(axis=1)]
        np.minimum.at(first, felled, rng.uniform(0, years, len(felled)))
    return first


@dataclass(frozen=True, eq=False)
class _Known(climate.ListedClimate):
    truth: object

    def all_round(self, storm):
        return [Gusts(storm, climate.ANY_DIRECTION, self.truth, self.inputs)]


def known_and_fitted(truth, years, trials, rng):
    """Give a straight line in the true climate, and in the climate fitted to each record drawn from it."""
    changes = {
        "climate.source": "typed",
        "climate.typed": [{"storm": "extratropical", "mean_ms": 9, "deviation_ms": 1}],
    }
    design = design_in(changes, (leg(100, 90),))
    yield replace(design, climate=_Known(design.inputs.climate, ("extratropical",), (), truth))
    for trial, sample in enumerate(truth.sample((trials, years), rng=rng).tolist()):
        maxima = tuple(
            AnnualMaximum(year=2000 + at, speed_ms=ms, storm="extratropical") for at, ms in enumerate(sample)
        )
        inputs = design.inputs.climate.replace(source="maxima", maxima=maxima, seed=trial)
        yield replace(design, climate=climate.build(inputs))


def bands(truth, years, trials, rng):
    """Return the true value and confidence limits of the line's probability and the 50-year speed: (2, 3, trials)."""
    designs = known_and_fitted(truth, years, trials, rng)
    found = []
    probability = next(designs).probability()
    speed_ms = truth.isf(0.02)
    for design in designs:
        band = with_band(design.risk.annual(), design.risk.within(np.ones(1), band=True))
        level = return_levels.design_speeds(design.climate.record("extratropical")).iloc[0]
        found.append([(probability, band.low, band.high), (speed_ms, level["Band, low"], level["Band, high"])])
    return np.moveaxis(found, 0, -1)


def band_coverage(truth, years, trials, rng):
    """Return the shares of records whose confidence intervals contain the true probability and 50-year speed."""
    true, low, high = bands(truth, years, trials, rng).swapaxes(0, 1)
    return np.mean((low <= true) & (true <= high), axis=1)


def simulated_service(design, years, lines, rng):
    """Return each simulated line's collapses in `years`, and its true probability of a collapse in the next year.

    The line is straight, and its storms have no direction. Every tower has a known strength, and is rebuilt as it was.
    The line's collapse rate is summed from those strengths, and its collapses are drawn at that rate.
    """
    model = design.inputs.storms
    correlation = design.inputs.strength.correlation
    (storm,) = design.climate.storms
    gusts = stats.gumbel_r(**design.climate.record(storm).distribution.parameters)
    towers = design.towers
    log_sd = np.sqrt(np.log1p(design.strength.variation**2))
    scores = np.sqrt(correlation) * rng.standard_normal((lines, 1))
    scores = scores + np.sqrt(1 - correlation) * rng.standard_normal((lines, towers))
    strengths_ms = design.mean_strength_ms() * np.exp(log_sd * scores - log_sd**2 / 2)
    tower = failure.TowerGroups(1, "II", 1, design.averaging_time_s)
    if storm == "thunderstorm":
        # The footprint slides along the line, and each of its positions is struck equally often.
        reach = round(model.footprint_m / SPAN_M)
        padded_ms = np.pad(strengths_ms, ((0, 0), (reach - 1, reach - 1)), constant_values=np.inf)
        weakest_ms = np.lib.stride_tricks.sliding_window_view(padded_ms, reach, axis=1).min(axis=2)
        rate = -gusts.logcdf(weakest_ms / failure.thunderstorm_factor(tower, model)).sum(axis=1) / reach
    else:
        peak = failure.storm_peak(tower, model)
        edges_ms = np.arange(10, 90, 0.5)
        rate = np.zeros(lines)
        for gust_ms, storms in zip(edges_ms[1:] - 0.25, np.diff(gusts.logcdf(edges_ms)), strict=True):
            hazard = np.exp(((peak.location - strengths_ms / gust_ms) / peak.scale).clip(max=30)).sum(axis=1)
            rate += storms * -np.expm1(-hazard)
    return rng.poisson(years * rate), -np.expm1(-rate)


def updating_errors(storm, correlation, lines, rng):
    """Yield the collapses in 45 years, the error of the updated probability, and the coverage of its interval."""
    changes = {
        "climate.source": "typed",
        "climate.typed": [{"storm": storm, "mean_ms": 20, "deviation_ms": 3.5}],
        "storms.footprint_m": 5 * SPAN_M,
        "strength.correlation": correlation,
    }
    design = design_in(changes, (leg(40, 90),))
    counts, true = simulated_service(design, 45, lines, rng)
    for collapses in range(3):
        risk = replace(design, service=Service(45, design.strength, collapses)).risk
        band = with_band(risk.annual(), risk.within(np.ones(1), band=True))
        alike = true[counts == collapses]
        yield collapses, band.value / alike.mean() - 1, np.mean((band.low <= alike) & (alike <= band.high))
