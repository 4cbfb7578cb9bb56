"""The line's risk with no cells, tables or neighbourhoods: a whole integral for every hour, over every leg."""

import numpy as np
from scipy import special

from analysis.surge import air
from analysis.surge.climate import SwingClimate
from analysis.surge.integration import any_of
from analysis.surge.risk import Insulation


def hourly_risk(result, line, station):
    settings, head, operation = result.inputs.weather, line.tower.head, result.operation
    hours = station.records.dropna(subset=["air_temperature_c", "wind_speed_ms", "wind_direction_deg"])
    humidity = air.absolute_humidity_gm3(hours["air_temperature_c"], hours["relative_humidity_pct"])
    strength = air.relative_strength(hours["pressure_hpa"], hours["air_temperature_c"], humidity, settings.reference)
    wind = hours["wind_speed_ms"].to_numpy() * 1.1 * (line.conductor_height_m / station.anemometer_height_m) ** 0.1429
    risks = []
    for side in (1, -1) if line.circuits > 1 else (1,):
        for part in np.array_split(np.arange(len(hours)), 1 + len(hours) // 2000):
            log_survival = dict.fromkeys(operation.surges, 0)
            for leg in line.legs:
                across = wind * np.cos(np.radians(hours["wind_direction_deg"].to_numpy() + 90 - leg.azimuth_deg))
                swing = side * air.swing_deg(across[part], line.conductor, settings.weight_span_ratio)
                for name, kv in Insulation(
                    head, SwingClimate(strength[part], swing, np.ones(len(part)))
                ).strengths_kv.items():
                    surge_kv = operation.stress(name)._quadrature[0] * operation.base_kv
                    margin = (1 - surge_kv / kv[..., None]) / head.strength_deviation
                    log_survival[name] += leg.towers * special.log_ndtr(margin).sum(axis=0)
            phases = [-np.expm1(logs) @ operation.stress(name)._quadrature[1] for name, logs in log_survival.items()]
            risks.extend(any_of(np.array(phases)))
    return np.mean(risks)
