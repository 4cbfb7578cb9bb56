"""The search for ways to carry more, on a synthetic line of 150 spans with 20 years of weather."""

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
        "Capacity, once the other studies have run",
        timed(lambda: capacity.STUDY.evaluate(evaluation).summary.tables_by_label()),
        "s",
    )
    yield Row("Every table that is handed in", timed(lambda: capacity.handed_in(evaluation)), "s")
    present_mva = capacity.STUDY.evaluate(evaluation).summary.figure("power").estimate.value
    start = OptionDesign(project.existing.updated({"capacity.needed_mva": round(1.25 * present_mva)}))
    asked = evaluation.of(start.scenario)
    marks, processor_s = [time.perf_counter()], time.process_time()
    ways = search.search(asked, start, lambda *_: marks.append(time.perf_counter()))
    marks.append(time.perf_counter())
    yield Row(f"25 % more, from {len(ways.options)} options", marks[-1] - marks[0], "s", at_most=10)
    yield Row("Its processor time", time.process_time() - processor_s, "s")
    yield Row("Its time over that of every study once", (marks[-1] - marks[0]) / studies_s, "×")
    yield Row("Options run through every study", sum(each.is_run for each in ways.options), "", at_least=3)
    yield Row("Longest wait for the progress bar", max(b - a for a, b in itertools.pairwise(marks)), "s")
