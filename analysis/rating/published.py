"""This module holds the Linnet case of Furtado 2008, section 4.5, and the thermal risks that were published for it.

The weather records behind those risks are unpublished, so Linerisk cannot reproduce the values.
"""

from typing import Any

import pandas as pd

from analysis.rating.inputs import MONTHS, Period

LINNET_CASE: dict[str, Any] = {
    "line.conductor_choice.name": "Linnet",
    "line.bundle": 1,
    "line.max_temperature_c": 75,
    "rating.current_a": 600,
    "rating.period": Period(),
    "rating.compared_months": (1, 7),
    "rating.weather.model": "electra144",
    "rating.weather.correct_height": False,
    "rating.weather.attack_angle_deg": None,
    "rating.weather.min_attack_angle_deg": 0,
    "rating.weather.sheltering_factor": 1,
    "rating.weather.min_wind_speed_ms": 0,
}
PRESETS = {"Furtado 2008: Linnet at 600 A": LINNET_CASE}
CURRENTS_A = (540, 560, 580, 600, 620, 640)
_PERIODS = ((1, "Day"), (1, "Night"), (7, "Day"), (7, "Night"))
# Tables 4.2 to 4.4, in % of hours. Each row is one current, with the Monte Carlo and the bootstrap of each period.
_RISKS = {
    "Viçosa": (
        (10.5, 10.5, 22.5, 22.5, 12.1, 12.2, 21.1, 21.2),
        (13.0, 13.0, 28.8, 29.0, 16.5, 16.5, 27.3, 27.2),
        (17.5, 17.5, 36.0, 36.0, 21.2, 21.1, 34.5, 34.3),
        (22.0, 22.0, 44.0, 44.0, 27.0, 27.2, 41.5, 41.4),
        (27.5, 27.5, 53.5, 53.5, 34.0, 33.9, 49.0, 48.7),
        (33.0, 33.0, 61.5, 62.0, 41.2, 41.0, 57.2, 57.5),
    ),
    "Camargos": (
        (15.0, 15.1, 12.4, 12.5, 16.2, 14.5, 21.5, 20.8),
        (17.5, 17.5, 14.0, 13.8, 19.5, 18.0, 25.5, 23.5),
        (20.5, 20.5, 16.6, 15.5, 23.5, 21.5, 28.0, 26.5),
        (23.8, 23.8, 20.5, 19.5, 27.3, 25.5, 31.5, 29.0),
        (27.8, 28.0, 25.0, 24.3, 30.5, 28.0, 34.0, 32.2),
        (31.9, 32.0, 30.0, 30.0, 33.5, 30.7, 37.0, 35.7),
    ),
    "Juiz de Fora": (
        (14.5, 14.5, 15.6, 15.6, 14.2, 13.8, 20.5, 20.6),
        (17.0, 17.0, 17.5, 17.6, 17.0, 16.0, 22.6, 22.5),
        (20.7, 20.7, 21.2, 21.4, 19.5, 18.7, 24.5, 24.9),
        (25.8, 25.8, 24.8, 25.0, 22.3, 21.7, 26.0, 26.1),
        (30.0, 30.0, 29.5, 29.2, 25.0, 25.1, 27.7, 27.5),
        (35.4, 35.4, 34.5, 34.0, 28.8, 28.8, 30.5, 30.3),
    ),
}
STATIONS = tuple(_RISKS)


def risks(station: str) -> pd.DataFrame:
    """Return the published risks at one of the source's stations, with the columns of `by_month.risks`."""
    rows = [
        (MONTHS[month], hours, float(current_a), row[2 * place], row[2 * place + 1])
        for place, (month, hours) in enumerate(_PERIODS)
        for current_a, row in zip(CURRENTS_A, _RISKS[station], strict=True)
    ]
    return pd.DataFrame(rows, columns=["Month", "Time of day", "Current (A)", "Monte Carlo (%)", "Bootstrap (%)"])
