"""This module states the name, unit and physical range of each variable in a record."""

from dataclasses import dataclass

HOURS_A_YEAR = 8760


@dataclass(frozen=True)
class WeatherVariable:
    """A variable has a label, the units that a file may use, and a physical range in the first of those units."""

    label: str
    units: tuple[str, ...]
    low: float
    high: float

    @property
    def unit(self) -> str:
        """The unit in which the record stores this variable."""
        return self.units[0]

    @property
    def heading(self) -> str:
        """The label and the unit, for a column or an axis."""
        return f"{self.label} ({self.unit})" if self.unit else self.label


AIR = "air_temperature_c"
SPEED = "wind_speed_ms"
DIRECTION = "wind_direction_deg"
GUST = "gust_ms"
IRRADIANCE = "irradiance_wm2"
PRESSURE = "pressure_hpa"
HUMIDITY = "relative_humidity_pct"
THUNDER = "thunder"
EAST = "wind_east_ms"
NORTH = "wind_north_ms"
DEW_POINT = "dew_point_c"
WET_BULB = "wet_bulb_c"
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
    WET_BULB: WeatherVariable("Wet-bulb temperature", VARIABLES[AIR].units, -70, 40),
}
