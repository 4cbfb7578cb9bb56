"""Three surveyed lines of CEMIG give the clearances that CEMIG's own survey states."""

import io
import json
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import linerisk
from tests.support.shared import shared_files

# The survey does not say what the conductor or its temperature was. Clearance at that temperature depends on neither.
FACTS = {
    "line.voltage_kv": 230,
    "line.conductor_choice.name": "Drake",
    "line.max_temperature_c": 45,
    "line.section.ground_clearance_m": 7.5,
}


def modelled_and_true_m(name):
    """Return the least clearance of each span, by the study and by the survey. NaN is a span that has no value."""
    towers = shared_files(f"routes/surveys/{name}_towers.csv")
    line = linerisk.new(FACTS).with_route(towers)
    line = line.with_survey(shared_files(f"routes/surveys/{name}_points.csv"), conductor_temperature_c=45)
    spans = line.result("sag").tables["Spans"]
    truth = json.loads(shared_files("routes/surveys/truth.json")["truth.json"])[name]["least_clearance_m"]
    # The true values follow the file's sequence numbers, or its rows where it has none.
    rows = pd.read_csv(io.BytesIO(*towers.values()), sep=";").sort_values("NUM_ID_SEQUENCIA", kind="stable")
    by_towers = dict(zip(map("–".join, pairwise(rows["NOM_ESTRUTURA_SAP"])), truth, strict=True))
    return spans["Clearance (m)"].to_numpy(), np.array([by_towers.get(pair) for pair in spans["Towers"]], float)


@pytest.mark.parametrize("name", ["barbacena_lafaiete", "cocais_taquaril", "itabira_taquaril"])
def test_the_least_clearances_match_the_survey(name):
    modelled_m, true_m = modelled_and_true_m(name)
    error_m = modelled_m - true_m
    assert np.mean(np.abs(error_m[np.isfinite(true_m)]) <= 0.5) >= 0.9
    assert np.mean(error_m[np.isfinite(error_m)] > 0.5) <= 0.03
    assert np.nanmin(modelled_m) == pytest.approx(np.nanmin(true_m), abs=0.3)
