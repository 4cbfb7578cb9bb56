"""The change of state, beside mechaphlowers, and the Sag page on 20 synthetic years.

mechaphlowers needs an environment of its own: put the path of its Python in MECHAPHLOWERS_PYTHON.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from scipy.constants import g

from analysis.scenario.studies import rating
from analysis.scenario.studies import sag as study
from benchmarks.measure import Row, rerun_ms, seconds, timed
from tests.sag.sections import rolling, strung
from tests.support import synthetic
from tests.support.app import Dashboard, evaluation_with

HOT_C = 100.0


def run():
    ten, two_hundred = strung(rolling(10)), strung(rolling(200))
    ten_s = seconds(lambda: ten.at(HOT_C), repeats=51)
    yield Row("Change of state, 10 spans", 1000 * ten_s, "ms", at_most=10)
    yield Row("200 spans against 10", seconds(lambda: two_hundred.at(HOT_C), repeats=51) / ten_s, "×", at_most=25)
    if python := os.environ.get("MECHAPHLOWERS_PYTHON"):
        peer = _mechaphlowers(python, ten)
        yield Row("mechaphlowers, the same 10 spans", 1000 * peer["seconds"], "ms")
        yield Row("Speed against mechaphlowers", peer["seconds"] / ten_s, "×", at_least=30)
        difference = np.abs(ten.at(HOT_C).spans.horizontal_tension_n[0] / peer["tension_n"] - 1).max()
        yield Row("Greatest difference in tension from mechaphlowers", 100 * difference, "%", at_most=0.3)
    else:
        print("MECHAPHLOWERS_PYTHON is not set, so there is no comparison with mechaphlowers.", file=sys.stderr)

    files = synthetic.station_files(years=20)
    evaluation = evaluation_with(station_files=files)
    rating.evaluate(evaluation)
    yield Row("The study, once the station is rated", 1000 * timed(lambda: study.evaluate(evaluation)), "ms")
    page, temperatures = Dashboard("sag", station_files=files), [str(degrees) for degrees in range(60, 150, 10)]
    yield Row("Rerun on a new temperature", rerun_ms(page, "sag.temperature_c", temperatures), "ms", at_most=300)


def _mechaphlowers(python, stringing):
    conductor, supports = stringing.conductor, stringing.supports
    case = {
        "span_m": stringing.terrain.span_m.tolist(),
        "crossarm_m": (supports.clamps_m[:, 2] + supports.string_length_m).tolist(),
        "string_m": supports.string_length_m.tolist(),
        "string_kg": (supports.string_weight_n / g).tolist(),
        "cable": {
            "section": 1e6 * conductor.area_m2,
            "diameter": 1e3 * conductor.diameter_m,
            "linear_mass": conductor.mass_kg_m,
            "young_modulus": conductor.modulus_pa / 1e6,
            "dilatation_coefficient": conductor.expansion_per_k,
        },
        "weight_nm": conductor.mass_kg_m * g,
        "tension_n": stringing.tension_n[0],
        "reference_c": stringing.temperature_c,
        "hot_c": HOT_C,
    }
    command = [python, Path(__file__).with_name("sag_peer") / "change_of_state.py"]
    answer = subprocess.run(command, input=json.dumps(case), stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(answer.stdout.splitlines()[-1])
