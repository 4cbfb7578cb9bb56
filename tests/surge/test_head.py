import numpy as np
import pytest

from analysis.errors import InputError
from analysis.line.head import Point
from analysis.surge import air, foz, published, strength
from analysis.surge.geometry import Suspension
from tests.support.app import EXAMPLE, example_with

# Esmeraldo 1976, appendix VIII, for each wind of the histogram.
PRINTED_SWINGS = {
    "TOWER_735": "0 .06 .22 .37 .46 .64 .81 .98 1.14 1.35 1.61 1.95 2.25 2.56 2.96 3.29 3.64 4.54 5.62 6.69 17.82 "
    "22.39 30.67 42.81",
    "TOWER_500": "0 .06 .24 .39 .50 .68 .87 1.05 1.23 1.45 1.73 2.10 2.42 2.76 3.18 3.54 3.91 4.88 6.04 7.19 19.08 "
    "23.92 32.60 45.07",
}


def outline(*points):
    return tuple(Point(x_m=x, y_m=y, gap_factor=1.3) for x, y in points)


@pytest.mark.parametrize("tower", PRINTED_SWINGS)
def test_every_printed_swing_angle(tower, evaluation_of):
    scenario = evaluation_of(getattr(published, tower)).scenario
    ratio = scenario.surge.weather.weight_span_ratio
    ours = air.swing_deg(np.array(list(foz.WIND_MS)), scenario.line.conductor, ratio)
    assert ours == pytest.approx(np.array(PRINTED_SWINGS[tower].split(), float), abs=0.05)


def test_swing_grows_with_the_wind_and_takes_its_sign():
    assert (np.diff(air.swing_deg(np.linspace(-60, 60, 601), EXAMPLE.line.conductor, 0.7)) > 0).all()


def test_air_meets_tabulated_figures():
    assert air.absolute_humidity_gm3(np.array([0, 20, 30]), 100) == pytest.approx([4.85, 17.3, 30.4], rel=0.005)
    assert air.standard_pressure_hpa(2000) == pytest.approx(795.0, abs=0.1)
    assert air.relative_strength(1013.25, 25, 15, "ansi") == air.relative_strength(1013.25, 20, 11, "iec") == 1
    assert air.relative_strength(700 / 0.750062, 30, 20, "ansi") == pytest.approx(0.392 * 700 / 303 / 0.955, rel=1e-3)


def test_epri_meets_the_table_of_the_source_with_its_width_correction():
    gaps_m = np.arange(5.0, 11)
    printed_kv = [1553.8, 1736.8, 1889.1, 2015.4, 2120.7, 2210.0]
    assert strength.epri_kv(gaps_m, 1.2, is_outer=False) == pytest.approx(printed_kv, abs=0.1)
    assert strength.standard_gap_m(gaps_m, 1.2) == pytest.approx([4.84, 6, 7.25, 8.51, 9.89, 11.29], rel=0.005)
    assert strength.standard_gap_m(np.array([4.8]), 2.3) == pytest.approx([4.14], rel=0.005)
    outer, window = (strength.epri_kv(np.array([4.2, 5.5]), 1.2, is_outer=flag) for flag in (True, False))
    assert outer / window == pytest.approx([1.06, 1])


@pytest.mark.parametrize("width_m", [0.1, 1.2, 2, 10])
def test_a_longer_gap_is_never_weaker(width_m):
    assert (np.diff(strength.epri_kv(np.linspace(0.1, 20, 2000), width_m, is_outer=True)) >= 0).all()


def test_gaps_are_the_distances_to_densely_sampled_steel():
    phase = Suspension.of("A", published.TOWER_500["line.tower.head"])
    angles = np.random.default_rng(0).uniform(-70, 70, 30)
    length = 26 * 0.14605 + 0.323 + 0.454
    x = length * np.sin(np.radians(angles))
    y = length * np.cos(np.radians(angles))
    corners = [(point.x_m, point.y_m) for point in phase.phase.outline]
    for gaps, start, end in zip(phase.gaps_m(angles), corners, corners[1:], strict=False):
        steel = np.linspace(start, end, 3000)
        assert gaps == pytest.approx(np.hypot(steel[:, :1] - x, steel[:, 1:] - y).min(axis=0) - 0.323, abs=1e-4)


def test_a_conductor_that_swings_through_the_steel_does_not_get_its_gap_back():
    phase = Suspension.of(
        "A", example_with({"line.tower.head.a.outline": outline((0, 0), (-0.6, 0), (-0.6, 3))}).line.tower.head
    )
    assert (phase.gaps_m(np.array([0.0, -15, -25, -70]))[1] > 0).tolist() == [True, True, False, False]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"outline": outline((0, 0), (-3, 0), (-2, 3), (-2, -1))}, "point 1 crosses the one from point 3"),
        ({"outline": outline((3, 0), (-3, 0), (3, 5), (-3, 5)), "is_window": True}, "crosses itself"),
        ({"string": "V"}, "too short to reach: each leg is 1.42 m long, but is attached 2.25 m"),
        ({"outline": ()}, "needs at least 2 points"),
        ({"outline": outline((0, 0), (-2, 0), (-2, 0))}, "Points 2 and 3 .* are the same"),
        ({"outline": outline((2, 1), (-2, 1))}, "touches the tower"),
        ({"outline": outline((2, 0), (-2, 0), (0, -4)), "is_window": True}, "outside its tower window"),
        ({"extra_discs": -8}, "left with 0 discs"),
        ({"outline": (Point(x_m=0, y_m=0), Point(x_m=-2, y_m=0))}, "Point 1 .* has no gap factor"),
    ],
)
def test_a_head_that_makes_no_sense_is_explained(changes, message, result_of):
    with pytest.raises(InputError, match=message):
        result_of({f"line.tower.head.b.{name}": value for name, value in changes.items()})
