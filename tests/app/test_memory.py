import numpy as np

from linerisk.project.memory import BoundedMemory


def test_the_least_recently_used_result_goes_first():
    memory, computed = BoundedMemory(max_bytes=3_500_000), []
    for key in "abcada":
        memory.remember(key, lambda key=key: computed.append(key) or np.zeros(1_000_000, np.uint8))
    memory.remember("b", lambda: computed.append("b"))
    assert "".join(computed) == "abcdb"
    assert memory.used_bytes <= memory.max_bytes


def test_an_array_that_results_share_counts_once():
    memory, shared = BoundedMemory(max_bytes=2_000_000), np.zeros(1_000_000, np.uint8)
    for key in range(10):
        memory.remember(key, lambda: {"hours": (shared,)})
    assert memory.remember(0, lambda: None)["hours"][0] is shared
