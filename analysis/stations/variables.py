"""The variables of a record: each one's name, unit and physical range, stated once."""

from dataclasses import dataclass

HOURS_A_YEAR = 8760


@dataclass(frozen=True)
class WeatherVariable:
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
EAST, NORTH, DEW_POINT = "wind_east_ms", "wind_north_ms", "dew_point_c"
_SPEEDS = ("m/s", "km/h", "kt", "mph", "ft/s", "0.1 m/s", "0.1 km/h", "0.1 kt")

VARIABLES = {
    AIR: WeatherVariable("Air temperature", ("°C", "°F", "K", "0.1 °C", "0.1 °F"), -70, 57),
    SPEED: WeatherVariable("Wind speed", _SPEEDS, 0, 60),
    DIRECTION: WeatherVariable("Wind direction", ("°", "tens of degrees", "rad"), 0, 360),
    GUST: WeatherVariable("Gust", _SPEEDS, 0, 90),
    IRRADIANCE: WeatherVariable(
        "Irradiance", ("W/m²", "kW/m²", "kJ/m²", "MJ/m²", "Wh/m²", "kWh/m²", "J/m²", "J/cm²"), -50, 1400
    ),
    PRESSURE: WeatherVariable("Pressure", ("hPa", "kPa", "Pa", "mmHg", "inHg", "0.1 hPa"), 480, 1090),
    HUMIDITY: WeatherVariable("Relative humidity", ("%", "fraction"), 0, 105),
    THUNDER: WeatherVariable("Thunder", ("",), 0, 1),
}
COLUMNS = tuple(VARIABLES)
# A file may also hold these, from which the wind and the humidity are worked out.
MEASURED = VARIABLES | {
    EAST: WeatherVariable("Eastward wind", _SPEEDS, -60, 60),
    NORTH: WeatherVariable("Northward wind", _SPEEDS, -60, 60),
    DEW_POINT: WeatherVariable("Dew point", VARIABLES[AIR].units, -90, 40),
}
