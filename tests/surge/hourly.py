"""The line's risk with no cells, tables or neighbourhoods: a whole integral for every hour."""

import numpy as np

from analysis.surge import air
from analysis.surge.climate import Climate
from analysis.surge.integration import any_of
from analysis.surge.risk import Insulation


def hourly_risk(result, line, station):
    settings, head, operation = result.inputs.weather, line.tower.head, result.operation
    hours = station.records.dropna(subset=["air_temperature_c", "wind_speed_ms", "wind_direction_deg"])
    humidity = air.absolute_humidity_gm3(hours["air_temperature_c"], hours["relative_humidity_pct"])
    strength = air.relative_strength(hours["pressure_hpa"], hours["air_temperature_c"], humidity, settings.reference)
    across = hours["wind_speed_ms"] * np.cos(np.radians(hours["wind_direction_deg"] + 90 - line.azimuth_deg))
    wind = across.to_numpy() * 1.1 * (line.conductor_height_m / station.anemometer_height_m) ** 0.1429
    swing = air.swing_deg(wind, line.conductor, settings.weight_span_ratio)
    risks = []
    for side in (1, -1) if line.circuits > 1 else (1,):
        for part in np.array_split(np.arange(len(hours)), 1 + len(hours) // 2000):
            insulation = Insulation(head, Climate(strength[part], side * swing[part], np.ones(len(part))))
            phases = [
                operation.stress(name).risk(kv / operation.base_kv) for name, kv in insulation.strengths_kv.items()
            ]
            risks.extend(any_of(np.array(phases)))
    return np.mean(risks)
