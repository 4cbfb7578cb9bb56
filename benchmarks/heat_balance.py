"""Time the heat balance against the public solvers of linerate and thermohl, on the same synthetic weather."""

import numpy as np

from analysis import thermal
from benchmarks.measure import Row, peak_bytes, seconds
from tests.support.thermal_peers import DRAKE, linerate_model, random_weather, thermohl_solver

LIMIT_C = 80.0
CURRENT_A = 900.0


def run():
    for hours in (87_600, 876_000):
        yield from _compare(random_weather(hours), f"{hours:,} h".replace(",", " "))


def _compare(weather, size):
    """Yield the speed of our slowest model against the faster peer, and our peak memory.

    The peers solve IEEE 738, the standard that all three libraries share, to 1 A and 0.01 K.
    """
    peer = linerate_model(weather, "ieee738")
    # One solver each: thermohl overwrites its current when it solves for ampacity.
    for_current = thermohl_solver(weather)
    loaded = thermohl_solver(weather, CURRENT_A)
    models = ("electra144", "cigre601", "ieee738")

    def ampacity(model="ieee738"):
        return thermal.ampacity(DRAKE, weather, max_temperature_c=LIMIT_C, model=model)

    def temperature(model="ieee738"):
        return thermal.temperature(DRAKE, weather, current_a=CURRENT_A, model=model)

    peers = {
        ampacity: {
            "linerate": lambda: peer.compute_steady_state_ampacity(LIMIT_C, tolerance=1),
            "thermohl": lambda: for_current.steady_intensity(LIMIT_C, tol=1, return_power=False)["transit"],
        },
        temperature: {
            "linerate": lambda: peer.compute_conductor_temperature(
                CURRENT_A, weather.air_temperature_c + 0.01, 200, tolerance=0.01
            ),
            "thermohl": lambda: loaded.steady_temperature(-20, 200, tol=0.01, return_power=False)["temperature"],
        },
    }
    for ours, goal in ((ampacity, 20), (temperature, 8)):
        for solve in peers[ours].values():
            np.testing.assert_allclose(np.median(solve()), np.median(ours()), rtol=0.005)
        times = {name: seconds(solve, 3) for name, solve in peers[ours].items()}
        faster = min(times, key=times.get)
        slowest = max(seconds(lambda solve=ours, model=model: solve(model), 9) for model in models)
        yield Row(f"Our {ours.__name__} against {faster}, {size}", times[faster] / slowest, "× as fast", at_least=goal)
    hours = len(weather.wind_speed_ms)
    yield Row(f"Peak memory, {size}", max(map(peak_bytes, peers)) / hours, "bytes an hour", at_most=300)
