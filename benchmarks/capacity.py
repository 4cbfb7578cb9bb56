"""Time the search for uprating options, on a synthetic line of 150 spans with 20 years of weather."""

import itertools
import time

from analysis.studies import capacity, outcomes
from analysis.studies.evaluation import Evaluation
from analysis.uprating import search
from analysis.uprating.options import OptionDesign
from benchmarks.measure import Row, timed
from tests.support.uprating import surveyed_line


def run():
    project = surveyed_line(spans=150, years=20)._project
    evaluation = Evaluation(project.scenario, project.files)
    evaluation.station()
    studies_s = timed(lambda: outcomes.of_all_studies(evaluation))
    yield Row(
        "Line rating, once the other studies have run",
        timed(lambda: capacity.STUDY.evaluate(evaluation).summary.tables_by_label()),
        "s",
    )
    yield Row("All the rating tables for the system operator", timed(lambda: capacity.handed_in(evaluation)), "s")
    present_mva = capacity.STUDY.evaluate(evaluation).summary.figure("power").estimate.value
    start = OptionDesign(project.existing.updated({"capacity.needed_mva": round(1.25 * present_mva)}))
    asked = evaluation.of(start.scenario)
    progress_times = [time.perf_counter()]
    processor_s = time.process_time()
    uprating = search.search(asked, start, lambda *_: progress_times.append(time.perf_counter()))
    progress_times.append(time.perf_counter())
    yield Row(
        f"Search for a 25 % higher rating, among {len(uprating.options)} options",
        progress_times[-1] - progress_times[0],
        "s",
        at_most=10,
    )
    yield Row("Processor time of that run", time.process_time() - processor_s, "s")
    yield Row(
        "Time of the search over that of running every study once",
        (progress_times[-1] - progress_times[0]) / studies_s,
        "×",
    )
    yield Row("Options run through every study", sum(option.is_run for option in uprating.options), "", at_least=3)
    yield Row(
        "Longest wait between updates of the progress bar",
        max(b - a for a, b in itertools.pairwise(progress_times)),
        "s",
    )
