"""The variables of a record: each one's name, unit and physical range, stated once."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Variable:
    """`units` are those offered for a file's column; the record holds the first."""

    label: str
    units: tuple[str, ...]
    low: float
    high: float

    @property
    def unit(self) -> str:
        return self.units[0]

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


AIR, SPEED, DIRECTION, GUST = "air_temperature_c", "wind_speed_ms", "wind_direction_deg", "gust_ms"
IRRADIANCE, PRESSURE, HUMIDITY, THUNDER = "irradiance_wm2", "pressure_hpa", "relative_humidity_pct", "thunder"
_SPEEDS = ("m/s", "km/h", "kt", "mph")

VARIABLES = {
    AIR: Variable("Air temperature", ("°C", "°F", "K"), -70, 57),
    SPEED: Variable("Wind speed", _SPEEDS, 0, 60),
    DIRECTION: Variable("Wind direction", ("°", "rad"), 0, 360),
    GUST: Variable("Gust", _SPEEDS, 0, 90),
    IRRADIANCE: Variable("Irradiance", ("W/m²", "kW/m²", "kJ/m²", "MJ/m²", "Wh/m²"), -50, 1400),
    PRESSURE: Variable("Pressure", ("hPa", "kPa", "Pa", "mmHg", "inHg"), 480, 1090),
    HUMIDITY: Variable("Relative humidity", ("%", "fraction"), 0, 105),
    THUNDER: Variable("Thunder", ("",), 0, 1),
}
COLUMNS = tuple(VARIABLES)
