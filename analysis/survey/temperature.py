"""The conductor's temperature during a survey."""

from analysis.errors import InputError, stated
from analysis.line.section import HOTTEST_C
from analysis.line.survey import Survey
from analysis.thermal.balance import temperature
from analysis.thermal.convection import Model
from analysis.thermal.weather import Weather


def survey_temperature_c(survey: Survey, altitude_m: float, model: Model) -> float:
    """Return the entered temperature, or else the steady temperature at the survey's current and weather, to 0.1 °C."""
    if survey.temperature_from == "entered":
        return stated(survey.conductor_temperature_c, "the conductor temperature during the survey")
    weather = Weather(
        air_temperature_c=stated(survey.air_temperature_c, "the air temperature during the survey"),
        wind_speed_ms=stated(survey.wind_speed_ms, "the wind speed during the survey"),
        attack_angle_deg=survey.wind_angle_deg,
        irradiance_wm2=survey.irradiance_wm2,
        altitude_m=altitude_m,
    )
    current_a = stated(survey.current_a, "the current during the survey")
    conductor = survey.basis.conductor[0].conductor
    temperature_c = float(
        temperature(conductor, weather, current_a=current_a / (survey.basis.bundle or 1), model=model)
    )
    if temperature_c > HOTTEST_C:
        raise InputError(
            f"The current of {current_a:g} A during the survey would heat the conductor above {HOTTEST_C:g} °C. Check "
            "the current, the conductor and the number of conductors per phase."
        )
    return round(temperature_c, 1)
