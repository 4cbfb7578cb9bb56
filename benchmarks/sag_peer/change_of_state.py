"""One change of state by mechaphlowers, in its own environment: a case in, its time and tensions out, as JSON."""

import json
import statistics
import sys
import time

import mechaphlowers
import numpy as np
import pandas as pd

case = json.load(sys.stdin)
string_m = np.array(case["string_m"])
towers = {
    "name": [str(tower) for tower in range(len(string_m))],
    "suspension": string_m > 0,
    "conductor_attachment_altitude": case["crossarm_m"],
    "crossarm_length": 0.0,
    "line_angle": 0.0,
    "insulator_length": string_m.clip(0.01),  # It gives a dead end a string too.
    "span_length": [*case["span_m"], np.nan],
    "insulator_mass": case["string_kg"],
}
sample = mechaphlowers.sample_cable_catalog.get_as_object(["ASTER600"]).data_original


def solve():
    """Each time from the reference state, as ours starts. Only the change of state is timed."""
    cable = mechaphlowers.CableArray(sample.assign(**case["cable"], a1=case["cable"]["young_modulus"]))
    section = mechaphlowers.SectionArray(
        pd.DataFrame(towers), case["tension_n"] / case["weight_nm"], case["reference_c"]
    )
    engine = mechaphlowers.BalanceEngine(cable, section)
    engine.solve_adjustment()
    start = time.perf_counter()
    engine.solve_change_state(new_temperature=case["hot_c"])
    return time.perf_counter() - start, engine.span_model.parameter[:-1] * case["weight_nm"]


times, tensions = zip(*(solve() for _ in range(6)), strict=True)
print(json.dumps({"seconds": statistics.median(times[1:]), "tension_n": tensions[-1].tolist()}))
