"""What keeps the largest inputs cheap changes no result, and what is too large is refused."""

import numpy as np
import pandas as pd
import pytest

from analysis import InputError, stations
from analysis.line.steel_rows import BarForce
from analysis.members import bars, demands, system
from analysis.members.inputs import MemberScatter
from analysis.members.variables import variables
from analysis.sag import clearance
from analysis.sag.terrain import survey
from tests.sag.sections import section, strung, towers
from tests.support import synthetic
from tests.support.app import Dashboard


@pytest.fixture(scope="module")
def forces():
    shares = np.random.default_rng(1).uniform([-0.3, -0.9], [0.9, 0.9], (120, 2)) * 1e5
    return demands.from_table(
        tuple(
            BarForce(bar=str(row // 3), case=str(row % 3), capacity_n=1e5, dead_n=dead_n, wind_n=wind_n)
            for row, (dead_n, wind_n) in enumerate(shares)
        )
    )


@pytest.mark.parametrize(
    "scatter",
    [{}, {"resistance_variation": 0.02, "resistance_bias": 2}, {"resistance_family": "normal", "dead_variation": 0.3}],
)
def test_a_tower_taken_a_few_pressures_at_a_time_has_the_same_fragility(forces, scatter, monkeypatch):
    chosen = variables(MemberScatter(**scatter))
    at_once = system.fragility(forces, chosen)
    monkeypatch.setattr(system, "_CELLS", 1)
    assert system.fragility(forces, chosen).probability == pytest.approx(at_once.probability, rel=1e-9, abs=1e-24)


def test_checks_that_go_on_alone_reach_the_same_betas(forces, monkeypatch):
    chosen = variables(MemberScatter())
    together = bars.betas(forces, chosen)
    monkeypatch.setattr(bars, "_ITERATIONS", (5, 300))
    assert bars.betas(forces, chosen).beta == pytest.approx(together.beta, rel=1e-9)


GROUND = [{"distance_m": x, "ground_m": np.sin(x / 40)} for x in range(1, 700, 2)]
ROAD = {"kind": "road", "distance_m": 350, "width_m": 700, "height_m": 0, "clearance_m": 8}


def test_ground_taken_in_batches_has_the_same_clearances(monkeypatch):
    stringing = strung(towers([300, 400]), GROUND, [ROAD | {"width_m": 200}])
    arguments = stringing.at(np.array([[20.0], [90.0]])), stringing.terrain.surfaces
    at_once = clearance.least_clearances(*arguments)
    monkeypatch.setattr(clearance, "_AT_ONCE", 100)
    assert clearance.least_clearances(*arguments).margin_m == pytest.approx(at_once.margin_m)


def test_obstacles_that_overlap_too_much_are_refused():
    survey(section(towers([300, 400]), GROUND, [ROAD] * 100))
    with pytest.raises(InputError, match=r"overlap too much.*Row 1 is 700 m wide"):
        survey(section(towers([300, 400]), GROUND, [ROAD] * 120))


def test_a_record_of_over_a_hundred_years_is_refused_at_upload_and_still_read_by_a_script():
    day = synthetic.weather().iloc[100:124]
    days = pd.concat(day.set_axis(day.index - pd.DateOffset(years=back)) for back in reversed(range(101)))
    files = {"long.csv": synthetic.inmet_file(days)}
    page = Dashboard("station").upload("station", files)
    assert "101 calendar years, and the limit is 100" in page.errors[0]
    assert not page.scenario.station.files
    assert stations.read(files).records.index.year.nunique() == 101
