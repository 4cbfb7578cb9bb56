import pytest

from analysis import InputError
from analysis.inputs import FieldSpec, Inputs, quantity, specs
from analysis.scenario.scenario import Scenario
from analysis.tables.rows import parse_cell, parse_list

BLANK = Scenario()


@pytest.mark.parametrize(
    ("path", "text", "stored"),
    [
        ("line.tower_height_m", "130 ft", 39.624),
        ("line.tower_height_m", "130,5ft", 39.7764),
        ("line.span_m", "1,200 ft", 365.76),
        ("line.span_m", "0,4 km", 400),
        ("line.max_temperature_c", "212 °F", 100),
        ("line.max_temperature_c", "212ºF", 100),
        ("line.max_temperature_c", "32 degrees Fahrenheit", 0),
        ("line.stringing.temperature_c", "-4 F", -20),
        ("line.tower.design_speed_ms", "90 mph", 40.2336),
        ("line.tower.design_speed_ms", "108,0 km/h", 30),
        ("line.stringing.strength_share", "18,5 %", 0.185),
        ("line.stringing.tension_n", "2000 kgf", 19_613.3),
    ],
)
def test_a_typed_unit_is_converted(path, text, stored):
    assert parse_cell(BLANK.spec(path), text) == stored


def test_a_unit_of_another_quantity_is_refused():
    with pytest.raises(InputError, match="mph cannot be converted to m"):
        parse_cell(BLANK.spec("line.tower_height_m"), "90 mph")


def test_a_temperature_difference_is_converted_without_an_offset():
    class Creep(Inputs):
        rise_k: float = quantity(15.0, "Temperature rise", "K", help="A difference.")

    assert [parse_cell(specs(Creep)["rise_k"], text) for text in ("15 °C", "27 °F", "15 K")] == [15, 15, 15]


@pytest.mark.parametrize("text", ["50 100", "50, 100", "122 °F; 100", "122 °F 100 °C", "122; 212 °F", "122 212°F"])
def test_a_list_takes_a_unit_after_each_number_or_after_the_last(text):
    assert parse_list(FieldSpec("Temperatures", "", "°C", kind="numbers"), text) == (50, 100)
