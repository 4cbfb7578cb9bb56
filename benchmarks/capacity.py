"""Time the search for uprating options, on a synthetic line of 150 spans with 20 years of weather."""

import itertools
import time

from analysis.studies import capacity, outcomes
from analysis.studies.evaluation import Evaluation
from analysis.uprating import search
from analysis.uprating.design import OptionDesign
from analysis.uprating.options import OBJECTIVES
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
    present_mva = capacity.STUDY.evaluate(evaluation).summary.figure("governing_power").estimate.value
    start = OptionDesign(project.existing.updated({"capacity.needed_mva": round(1.25 * present_mva)}))
    for objective in OBJECTIVES:
        yield from _search_rows(Evaluation(start.scenario, project.files), start, objective, studies_s)


def _search_rows(evaluation, start, objective, studies_s):
    """Time one search of the whole catalogue. As in the dashboard, the line's own studies have already run."""
    outcomes.of_all_studies(evaluation)
    progress_times = [time.perf_counter()]
    processor_s = time.process_time()
    found = search.search(evaluation, start, objective, lambda *_: progress_times.append(time.perf_counter()))
    progress_times.append(time.perf_counter())
    search_s = progress_times[-1] - progress_times[0]
    ranking = OBJECTIVES[objective].lower()
    yield Row(f"Search of {found.candidate_count} candidates for 25 % more, by {ranking}", search_s, "s", at_most=10)
    yield Row("Processor time of that search", time.process_time() - processor_s, "s")
    yield Row("Time of that search over that of running every study once", search_s / studies_s, "×")
    yield Row("Options that it lists", len(found.options), "", at_least=3)
    longest_s = max(later - earlier for earlier, later in itertools.pairwise(progress_times))
    yield Row("Longest wait between updates of its progress bar", longest_s, "s")
