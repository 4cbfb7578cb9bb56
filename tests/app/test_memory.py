import gc
import tracemalloc
import weakref
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pytest
from scipy import interpolate

from analysis.line.steel_rows import Node
from analysis.results import Table
from analysis.tables.questions import OpenQuestionError
from analysis.tables.rows import parse_row
from linerisk.project.memory import BoundedMemory


def test_the_least_recently_used_result_goes_first():
    memory = BoundedMemory(max_bytes=3_500_000)
    computed = []
    for key in "abcada":
        memory.remember(key, lambda key=key: computed.append(key) or np.zeros(1_000_000, np.uint8))
    memory.remember("b", lambda: computed.append("b"))
    assert "".join(computed) == "abcdb"
    assert memory.used_bytes <= memory.max_bytes


def test_an_array_that_results_share_counts_once():
    memory = BoundedMemory(max_bytes=2_000_000)
    shared = np.zeros(1_000_000, np.uint8)
    for key in range(10):
        memory.remember(key, lambda: {"hours": (shared,)})
    assert memory.remember(0, lambda: None)["hours"][0] is shared


def nodes(first_x="0"):
    """Return 2000 parsed rows of a table of nodes, in which only the first row depends on the argument."""
    return tuple(
        parse_row("", {"name": f"node {row}", "x_m": "1" if row else first_x, "y_m": "2", "z_m": "3"}, Node)
        for row in range(2000)
    )


@dataclass
class Lazy:
    @cached_property
    def hours(self):
        return np.zeros(100_000)


KINDS = {
    "text": lambda: [f"bar {number}" for number in range(20_000)],
    "rows": lambda: tuple(Node(name=f"node {row}", x_m=row / 9, y_m=0, z_m=0) for row in range(2000)),
    "a view": lambda: np.zeros(200_000)[:10],
    "a table": lambda: pd.DataFrame(np.zeros((50_000, 3)), pd.date_range("2000", periods=50_000, freq="h")),
    "an object": lambda: interpolate.PchipInterpolator(np.arange(30_000), np.arange(30_000)),
    "a closure": lambda: (lambda held: lambda: held)(np.zeros(200_000)),
}


@pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)
def test_the_counted_size_agrees_with_tracemalloc(make):
    memory = BoundedMemory(max_bytes=10**9)
    make()
    tracemalloc.start()
    memory.remember("key", make)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert memory.used_bytes == pytest.approx(held, rel=0.2)


def test_what_a_result_works_out_later_is_counted():
    memory = BoundedMemory(max_bytes=10**9)
    hours = memory.remember("key", Lazy).hours
    memory.remember("key", Lazy)
    assert memory.used_bytes > hours.nbytes


def test_an_edited_table_shares_its_other_rows_and_they_count_once():
    memory = BoundedMemory(max_bytes=10**9)
    before = memory.remember("before", nodes)
    one_table = memory.used_bytes
    after = memory.remember("after", lambda: nodes(first_x="5"))
    assert [row for row in range(2000) if before[row] is not after[row]] == [0]
    assert memory.used_bytes < 1.1 * one_table


def test_a_result_too_large_to_keep_pushes_out_nothing():
    memory = BoundedMemory(max_bytes=100_000)
    memory.remember("small", lambda: "kept")
    memory.remember("large", lambda: np.zeros(100_000))
    assert memory.remember("small", lambda: "lost") == "kept"


def test_a_cached_error_does_not_keep_the_refused_upload_in_memory():
    memory = BoundedMemory(max_bytes=100_000)
    uploads = []

    def read():
        uploads.append(weakref.ref(upload := np.zeros(9)))
        raise OpenQuestionError(f"Which of {len(upload)}?", "station", {"A": "One"})

    for _ in range(2):
        with pytest.raises(OpenQuestionError, match="Which of 9") as refusal:
            memory.remember("key", read)
        assert refusal.value.choices == {"A": "One"}
    gc.collect(0)
    assert [upload() for upload in uploads] == [None]


def test_postponed_counting_still_bounds_the_cache_when_a_page_is_interrupted():
    memory = BoundedMemory(max_bytes=3_000_000)

    def page():
        with memory.counting_afterwards():
            for key in range(5):
                memory.remember(key, lambda: np.zeros(125_000))
            assert memory.remember(0, list).size == 125_000
            raise InterruptedError

    with pytest.raises(InterruptedError):
        page()
    assert 2_000_000 < memory.used_bytes <= 3_000_000


def test_counting_a_result_makes_none_of_its_tables():
    made = []
    BoundedMemory(max_bytes=10**6).remember("key", lambda: Table("slow", "Slow", lambda: made.append(1)))
    assert made == []
