"""Measure the time and memory that the largest synthetic inputs need, each in a new process."""

import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import psutil
import pytest

from analysis.errors import InputError
from analysis.line.steel_rows import Bar
from analysis.scenario.edits import Edit
from analysis.studies import members, sag
from analysis.studies.evaluation import Evaluation
from analysis.tables.rows import cell_text, parse_row
from benchmarks.measure import Row, timed
from linerisk.project.history import History
from linerisk.session.state import MEMORY
from tests.sag.sections import rolling
from tests.support import synthetic
from tests.support.app import Dashboard, project_with
from tests.support.towers import mast


def run():
    for case in (tower_edits, longest_station, too_long_a_station, wide_obstacles, scattered_forces):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            yield from process.submit(case).result()


def tower_edits():
    """Measure memory over 25 edits of a large tower. Each edit reads the whole table again and is kept for Undo."""
    history = History(project_with({"line.tower.steel.geometry": mast(923)}))
    members.evaluate(Evaluation(history.project.scenario, memory=MEMORY))
    bars = history.project.scenario.line.tower.steel.geometry.bars
    cells = [{name: cell_text(spec, value) for name, spec, value in bar.leaves()} for bar in bars]
    counted = MEMORY.used_bytes
    resident = _resident_bytes()
    for edit in range(25):
        cells[13 * edit]["section"] = "leg"
        edited = {"line.tower.steel.geometry.bars": tuple(parse_row("", row, Bar) for row in cells)}
        history = history.after(history.project.edited(Edit(edited)))
        members.evaluate(Evaluation(history.project.scenario, memory=MEMORY))
    counted = MEMORY.used_bytes - counted
    grown = _resident_bytes() - resident
    return [
        Row("25 edits of a 12,000-member tower: the process grows by", grown / 1e6, "MB"),
        Row("That growth over what the cache counts", grown / counted, "×", at_most=1.25),
    ]


def longest_station():
    """Measure the cache and the overview's rerun on the longest station that can be uploaded."""
    page = Dashboard("overview", station_files=synthetic.station_files(years=100))
    page.checks_charts = False
    rows = [Row("Cache used by all studies on a 100-year station, the longest allowed", MEMORY.used_bytes / 1e6, "MB")]
    return [*rows, Row("Rerun of the overview on that station", timed(page.run), "s", at_most=1)]


def too_long_a_station():
    """Time the refusal of a 200-year upload, and the overview of a saved project that already holds that station."""
    files = {f"{year}.csv": synthetic.inmet_file(synthetic.weather(year)) for year in range(1900, 2100)}
    page = Dashboard("station")
    refused_s = timed(lambda: page.upload("station", files))
    assert "calendar years" in page.errors[0]
    page = Dashboard("overview", station_files=files)
    page.checks_charts = False
    return [
        Row("A 200-year station is refused at upload in", refused_s, "s"),
        Row("Rerun of the overview on a saved 200-year station", timed(page.run), "s", at_most=1),
    ]


def wide_obstacles():
    """Time the sag study with 500 wide obstacles over the most ground points that a section may have."""
    towers = rolling(14)
    distances_m = np.linspace(0, towers[-1].distance_m, 20_000)
    levels_m = np.interp(distances_m, *np.transpose([(tower.distance_m, tower.ground_m) for tower in towers]))
    ground = [{"distance_m": x, "ground_m": z} for x, z in zip(distances_m, levels_m, strict=True)]

    def section(width_m):
        obstacle = {"kind": "road", "width_m": width_m, "height_m": 1, "clearance_m": 6}
        obstacles = [obstacle | {"distance_m": 2000 + 2 * row} for row in range(500)]
        return {"line.section": {"towers": towers, "ground": ground, "obstacles": obstacles, "ground_clearance_m": 7}}

    too_wide = Evaluation(project_with(section(5000)).scenario)

    def refuse():
        with pytest.raises(InputError, match="overlap"):
            sag.evaluate(too_wide)

    widest_m = 0.99 * 40_000 / 500 * distances_m[1]
    return [
        Row("500 obstacles 5 km wide, on 20,000 ground points, are refused in", timed(refuse), "s", at_most=1),
        *_cost("The widest 500 obstacles that are accepted", sag, section(widest_m)),
    ]


def scattered_forces():
    """Time the member study on 48,000 forces, with extreme coefficients of variation."""
    rng = np.random.default_rng(0)
    capacities_n = rng.uniform(10e3, 250e3, 48_000)
    forces_n = capacities_n * rng.uniform([[0.03], [0.15]], [[0.9], [0.9]], (2, 48_000))
    rows = [
        {"bar": str(row // 4), "case": str(row % 4), "capacity_n": capacity_n, "dead_n": dead_n, "wind_n": wind_n}
        for row, (capacity_n, dead_n, wind_n) in enumerate(zip(capacities_n, *forces_n, strict=True))
    ]
    steel = {"line.tower.steel.source": "forces", "line.tower.steel.forces": rows}
    scatters = {
        "the widest scatter": {"resistance_variation": 0.3, "dead_variation": 0.3, "wind_variation": 0.6},
        "the most scatter in loads and the least in resistance": {"resistance_variation": 0.02, "dead_variation": 0.3},
    }
    return [
        _cost(f"48,000 forces with {name}", members, steel | {"members.scatter": scatter})[0]
        for name, scatter in scatters.items()
    ]


def _cost(what, study, changes):
    """Return two rows: the time of a study on the example with these changes, and its peak memory."""
    scenario = project_with(changes).scenario
    resident = _resident_bytes()
    elapsed_s = timed(lambda: study.evaluate(Evaluation(scenario)))
    peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return [
        Row(what, elapsed_s, "s", at_most=5),
        Row("Peak memory of that study", (peak - resident) / 1e6, "MB", at_most=300),
    ]


def _resident_bytes():
    return psutil.Process().memory_info().rss
