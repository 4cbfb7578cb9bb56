import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import InputError, conductors, thermal
from analysis.thermal.balance import heat_terms
from analysis.thermal.convection import MODEL_NAMES
from analysis.thermal.resistance import alternating_current, direct_current
from tests.support.shared import shared_json
from tests.support.thermal_peers import DRAKE, linerate_model, random_weather

every_model = pytest.mark.parametrize("model", MODEL_NAMES)
any_conductor = st.sampled_from(conductors.names()).map(conductors.get)
seeds = st.integers(0, 10_000)
FAIR = {"air_temperature_c": 30, "wind_speed_ms": 1, "attack_angle_deg": 60, "irradiance_wm2": 800, "altitude_m": 100}


def rating(model, limit_c=75, **changes):
    return thermal.ampacity(DRAKE, thermal.Weather(**FAIR | changes), max_temperature_c=limit_c, model=model)


@pytest.mark.parametrize("example", range(5))
def test_convection_examples_of_electra_144(example):
    case = shared_json("cases/thermal_examples.json")["tb207_convection"][example]
    given_ = case["inputs"]
    weather = thermal.Weather(
        air_temperature_c=given_["air_c"],
        wind_speed_ms=given_["wind_m_s"],
        attack_angle_deg=given_["attack_deg"],
        altitude_m=given_["altitude_m"],
    )
    zebra = conductors.get("zebra").updated({"diameter_m": given_["diameter_m"]})
    cooling = heat_terms(zebra, weather, temperature_c=given_["conductor_c"], current_a=0).convection.item()
    conductivity = 2.42e-2 + 7.2e-5 * (given_["conductor_c"] + given_["air_c"]) / 2
    nusselt = cooling / (np.pi * conductivity * (given_["conductor_c"] - given_["air_c"]))
    assert nusselt == pytest.approx(case["expected"]["Nu"], rel=0.003)


@pytest.mark.parametrize("model", ["cigre601", "ieee738"])
def test_agrees_with_linerate_on_random_weather(model):
    weather = random_weather(5000)
    peer = linerate_model(weather, model)
    ampacity = thermal.ampacity(DRAKE, weather, max_temperature_c=80, model=model)
    np.testing.assert_allclose(ampacity, peer.compute_steady_state_ampacity(80, tolerance=0.01), rtol=0.005)
    expected_c = peer.compute_conductor_temperature(900, weather.air_temperature_c + 0.01, 250, tolerance=0.001)
    np.testing.assert_allclose(thermal.temperature(DRAKE, weather, current_a=900, model=model), expected_c, atol=0.1)


@every_model
@given(any_conductor, seeds, st.floats(70, 300))
def test_temperature_at_the_ampacity_is_the_limit(model, conductor, seed, limit_c):
    weather = random_weather(500, seed)
    ampacity = thermal.ampacity(conductor, weather, max_temperature_c=limit_c, model=model)
    found_c = thermal.temperature(conductor, weather, current_a=ampacity, model=model)
    np.testing.assert_allclose(found_c[ampacity > 0], limit_c, atol=0.01)


@every_model
@given(any_conductor, seeds, st.sampled_from(["air_temperature_c", "irradiance_wm2"]), st.floats(0.001, 30))
def test_hotter_air_or_more_sun_never_raises_a_rating(model, conductor, seed, name, rise):
    weather = random_weather(500, seed)
    worse = thermal.Weather(**vars(weather) | {name: getattr(weather, name) + rise})
    before, after = (thermal.ampacity(conductor, w, max_temperature_c=75, model=model) for w in (weather, worse))
    assert (after <= before).all()


@every_model
def test_calm_and_wind_along_the_line(model):
    calm = rating(model, wind_speed_ms=0, attack_angle_deg=np.array([0, 45, 90]))
    along, across = rating(model, wind_speed_ms=3, attack_angle_deg=np.array([0, 90]))
    assert 0 < calm[0] == calm[1] == calm[2] < along < across
    np.testing.assert_allclose(
        rating(model, attack_angle_deg=np.array([-30, 150, 210, 330])), rating(model, attack_angle_deg=30)
    )


@every_model
def test_air_at_or_past_the_limit_leaves_no_ampacity(model):
    assert rating(model, limit_c=40, air_temperature_c=np.array([40, 55]), irradiance_wm2=0).tolist() == [0, 0]


@every_model
@pytest.mark.parametrize("name", FAIR)
def test_a_nan_spoils_its_own_hour_only(model, name):
    weather = thermal.Weather(**FAIR | {name: np.array([FAIR[name], np.nan, FAIR[name]])})
    ampacity = thermal.ampacity(DRAKE, weather, max_temperature_c=75, model=model)
    temperature = thermal.temperature(DRAKE, weather, current_a=rating(model), model=model)
    np.testing.assert_allclose(ampacity, [rating(model), np.nan, rating(model)])
    np.testing.assert_allclose(temperature, [75, np.nan, 75], atol=0.01)


@every_model
def test_no_current_and_far_too_much(model):
    night = thermal.Weather(air_temperature_c=20, wind_speed_ms=np.array([0, 2]))
    np.testing.assert_allclose(thermal.temperature(DRAKE, night, current_a=0, model=model), 20, atol=0.01)
    assert np.isposinf(thermal.temperature(DRAKE, night, current_a=50_000, model=model)).all()


def test_results_take_the_shape_of_the_inputs():
    grid = thermal.Weather(air_temperature_c=[[10], [20]], wind_speed_ms=[1, 2, 3])
    assert thermal.temperature(DRAKE, grid, current_a=500).shape == (2, 3)
    assert isinstance(thermal.temperature(DRAKE, thermal.Weather(**FAIR), current_a=500), float)
    assert thermal.temperature(DRAKE, thermal.Weather(air_temperature_c=[], wind_speed_ms=[]), current_a=5).shape == (
        0,
    )


@pytest.mark.parametrize("name", conductors.names())
def test_the_ac_correction_rises_with_current_and_inverts(name):
    conductor, direct_a = conductors.get(name), np.linspace(0, 3000, 30_001)
    alternating_a = alternating_current(conductor, direct_a)
    assert (np.diff(alternating_a) > 0).all()
    np.testing.assert_allclose(direct_current(conductor, alternating_a), direct_a, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "direct_a", "ratio"),
    [
        ("Zebra", 607.89, (607.89 / 600) ** 2),
        ("Linnet", 500, 1.004545),
        ("Raven", 2 * 62.44, 1.04536),
        ("Raven", 400, 1.1),
    ],
)
def test_each_construction_has_its_published_ac_ratio(name, direct_a, ratio):
    assert (direct_a / alternating_current(conductors.get(name), direct_a)) ** 2 == pytest.approx(ratio, rel=1e-4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rating("ieee"), "no thermal model 'ieee'"),
        (lambda: rating("ieee738", wind_speed_ms=-1), "wind_speed_ms contains -1"),
        (lambda: rating("ieee738", wind_speed_ms=[1, 2], irradiance_wm2=[1, 2, 3]), "same length"),
        (lambda: conductors.get("Dodo"), "no conductor 'Dodo'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
