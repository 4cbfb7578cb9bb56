"""Time the change of state against mechaphlowers, and the sag study on 20 synthetic years.

mechaphlowers needs an environment of its own. Put the path of that environment's Python in MECHAPHLOWERS_PYTHON.
"""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
from scipy.constants import g

from analysis import conductors
from analysis.errors import InputError
from analysis.line.load_cases import PRESETS
from analysis.studies import rating
from analysis.studies import sag as study
from analysis.studies.outcomes import of_study
from benchmarks.measure import Row, rerun_ms, seconds, timed
from tests.sag.sections import rolling, section, strung
from tests.support import synthetic
from tests.support.app import Dashboard, evaluation_with

HOT_C = 100.0


def run():
    ten = strung(rolling(10))
    two_hundred = strung(rolling(200))
    ten_s = seconds(lambda: ten.at(HOT_C), repeats=51)
    yield Row("Change of state, 10 spans", 1000 * ten_s, "ms", at_most=10)
    yield Row("200 spans against 10", seconds(lambda: two_hundred.at(HOT_C), repeats=51) / ten_s, "×", at_most=25)
    yield from _plastic()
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
    page = Dashboard("sag", station_files=files)
    temperatures = [str(degrees) for degrees in range(60, 150, 10)]
    yield Row("Rerun on a new temperature", rerun_ms(page, "sag.temperature_c", temperatures), "ms", at_most=300)


def _plastic():
    """Yield the times of the plastic conductor model, of a long line, and of restringing every conductor.

    The permanent elongation is calculated once for a stringing, so only the times of the whole study include it.
    """
    loads = PRESETS["NESC heavy"]
    linear, plastic = (strung(rolling(10), elongation=kind, load_cases=loads) for kind in ("linear", "plastic"))
    ratios = [
        seconds(lambda: plastic.at(HOT_C, stage="final")) / seconds(lambda: linear.at(HOT_C, stage="final"))
        for _ in range(21)
    ]
    yield Row("Plastic change of state against linear", float(np.median(ratios)), "×", at_most=4)

    rated = evaluation_with({"line.stringing.load_cases": loads})
    rating.evaluate(rated)
    shares = iter(np.linspace(0.18, 0.19, 100))

    def study_s(changes):
        """Time the study at a new tension, so that none of its steps is in the cache."""
        evaluation = rated.of(rated.scenario.updated({"line.stringing.strength_share": next(shares), **changes}))
        return timed(lambda: study.evaluate(evaluation))

    ratios = [study_s({}) / study_s({"sag.elongation": "linear"}) for _ in range(11)]
    yield Row("Plastic study against linear", float(np.median(ratios)), "×", at_most=4)
    whole = {"line.section": section(rolling(1500, strain_every=12))}
    yield Row("Sag on 1,500 spans", float(np.median([study_s(whole) for _ in range(3)])), "s", at_most=2)
    whole["line.stringing.given_as"] = "limits"
    yield Row("The same, strung to the limits", float(np.median([study_s(whole) for _ in range(3)])), "s", at_most=2)

    limits = rated.scenario.updated({"line.stringing.given_as": "limits"})
    others = [rated.of(limits.updated({"line.conductor_choice.name": name})) for name in conductors.names()]
    limits_s = timed(lambda: [_critical_c(restrung) for restrung in others])
    yield Row("Every conductor restrung to the limits, and its clearance-limited temperature", limits_s, "s")
    yield Row(
        "The rest of the study for every conductor",
        timed(lambda: [of_study(study.STUDY, restrung) for restrung in others]),
        "s",
    )


def _critical_c(evaluation):
    """Return the clearance-limited temperature, or None if the conductor cannot be strung."""
    with suppress(InputError):  # The thinnest cannot carry the ice.
        return study.clearance_limits(evaluation).critical_c


def _mechaphlowers(python, stringing):
    """Solve the same change of state in mechaphlowers, and return its time and its tensions."""
    conductor = stringing.conductor
    supports = stringing.supports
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
