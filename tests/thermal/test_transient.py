import numpy as np
import pytest

from analysis import conductors, thermal
from analysis.thermal.convection import MODEL_NAMES
from analysis.thermal.transient import heating_curve, transient_ampacity
from tests.support.thermal_peers import random_weather


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize(
    ("name", "limit_c", "minutes"), [("Raven", 90, 5), ("Drake", 90, 15), ("Falcon", 200, 5), ("Linnet", 150, 60)]
)
def test_integrating_in_time_at_the_emergency_current_ends_at_the_limit(model, name, limit_c, minutes):
    conductor, weather = conductors.get(name), random_weather(8, seed=minutes)
    start_c = thermal.temperature(conductor, weather, current_a=100, model=model)
    shared = {"duration_s": 60 * minutes, "model": model}
    currents_a = transient_ampacity(conductor, weather, start_c=start_c, limit_c=limit_c, **shared)
    for hour, current_a in enumerate(currents_a):
        one = thermal.Weather(**{key: np.broadcast_to(values, 8)[hour] for key, values in vars(weather).items()})
        heating = heating_curve(conductor, one, start_c=start_c[hour], current_a=current_a, **shared)
        assert heating.temperature_c[-1] == pytest.approx(limit_c, abs=0.1)


def test_shorter_emergencies_allow_more_and_none_allows_less_than_the_steady_rating():
    drake, weather = conductors.get("Drake"), random_weather(500)
    start_c = np.linspace(45, 110, 500)
    steady_a = thermal.ampacity(drake, weather, max_temperature_c=90)
    short_a, long_a, endless_a = (
        transient_ampacity(drake, weather, start_c=start_c, limit_c=90, duration_s=seconds, model="electra144")
        for seconds in (300, 1800, 50_000)
    )
    assert (short_a >= long_a - 1e-6).all()
    np.testing.assert_allclose(endless_a, steady_a, rtol=1e-6)
    np.testing.assert_allclose(short_a[start_c >= 90], steady_a[start_c >= 90], rtol=1e-6)
