"""Time the rating of a winding route, against linerate on every span and against a straight line."""

from dataclasses import replace

import numpy as np

import linerisk
from analysis import thermal
from analysis.rating.bearings import Bearings
from analysis.studies import rating
from analysis.studies.evaluation import Evaluation
from analysis.thermal.weather import folded
from benchmarks.measure import Row, rerun_ms, seconds, timed
from tests.support import routes, synthetic
from tests.support.app import Dashboard
from tests.support.thermal_peers import DRAKE, linerate_model, random_weather


def on_route(spans):
    """Return the example line on a synthetic winding route with this many spans."""
    return linerisk.example().with_route({"towers.csv": routes.table(routes.winding(spans))})._project.scenario.line


def run():
    yield from against_linerate()
    files = synthetic.station_files(years=20)
    route = on_route(1000).route
    shapes = {"straight": {"line.azimuth_deg": 90}, "route": {"line.route": route}}
    pages = {name: Dashboard("rating", changes, files) for name, changes in shapes.items()}
    edits = {
        "current": ("rating.current_a", [str(amperes) for amperes in range(500, 590, 10)]),
        "conductor": ("line.conductor_choice.name", ["Linnet", "Hawk", "Dove", "Drake", "Rail", "Penguin", "Tern"]),
    }
    for what, (key, values) in edits.items():
        ms = {name: rerun_ms(page, key, values) for name, page in pages.items()}
        yield Row(f"1000 spans on 20 years, a new {what}, over a straight line", ms["route"] / ms["straight"], "×", 1.5)
    evaluation = Evaluation(pages["route"].scenario, pages["route"].project.files)
    rating.evaluate(evaluation)
    yield Row(
        "Finding the critical spans for that route's map", 1000 * timed(lambda: rating.limiting_parts(evaluation)), "ms"
    )


def against_linerate():
    """Yield the speed and the difference of the worst span's hourly ampacity, against linerate on every span."""
    weather = random_weather(8760)
    azimuths_deg = on_route(149).route.segments.azimuth_deg
    direction_deg = np.random.default_rng(0).uniform(0, 360, 8760)

    def ours():
        worst = replace(weather, attack_angle_deg=direction_deg - Bearings.of(azimuths_deg).nearest(direction_deg))
        return thermal.ampacity(DRAKE, worst, max_temperature_c=75, model="cigre601")

    def theirs():
        spans = (replace(weather, attack_angle_deg=folded(direction_deg - azimuth)) for azimuth in azimuths_deg)
        return np.min([linerate_model(span, "cigre601").compute_steady_state_ampacity(75) for span in spans], axis=0)

    least_a = []
    theirs_s = timed(lambda: least_a.append(theirs()))
    yield Row("A year on 149 spans, times as fast as linerate", theirs_s / seconds(ours, 25), "×", at_least=1000)
    yield Row("linerate's time", theirs_s, "s")
    yield Row("Median difference from linerate", float(np.median(np.abs(ours() - least_a[0]))), "A")
