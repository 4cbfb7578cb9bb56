"""Measure one server with 60 simulated users, each of whom has their own synthetic ten-year station.

To find where the goals stop holding, list other numbers of users: `BENCH_USERS=60,80,100 ./run bench hosting`.
The cache has the size that docs/hosting.md advises for those users, unless LINERISK_CACHE_MB is set.
"""

import os
import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field

import numpy as np
import psutil

from analysis.studies import rating
from benchmarks.measure import Row
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.browser import serve
from tests.support.visitor import Visitor

USERS = 60
PAUSE_S = 10.0
PACED_EDITS = 6
UNPACED_EDITS = 14
CACHE_MB_PER_USER = 60
_REFUSED_MB = 45


@dataclass
class User:
    """A simulated user, who changes the current and the design temperature in turn, always to a new value.

    A new temperature takes longer to calculate, so every second user starts with it.
    """

    number: int
    tab: Visitor
    files: dict
    inputs: dict = field(default_factory=lambda: {"rating.current_a": 540, "line.max_temperature_c": 75})
    answers: list = field(default_factory=list)
    errors: int = 0

    def edit(self):
        """Make the next edit, record the answer, and return the response time in seconds."""
        path = list(self.inputs)[(self.number + len(self.answers)) % 2]
        self.inputs[path] += 1
        start = time.perf_counter()
        self.tab.type(path, str(self.inputs[path]))
        self.answers.append((dict(self.inputs), self.tab.sentence))
        self.errors += len(self.tab.errors)
        return time.perf_counter() - start

    def work(self):
        """Yield the response times of the paced edits, made at a random moment in every `PAUSE_S` seconds."""
        start = time.monotonic()
        rng = np.random.default_rng(self.number)
        for turn in range(PACED_EDITS):
            time.sleep(max(start + PAUSE_S * (turn + rng.random()) - time.monotonic(), 0))
            yield self.edit()

    def wrong_answers(self):
        """Count the paced answers that differ from a separate calculation on this user's own station."""
        alone = evaluation_with(station_files=self.files)
        return sum(
            sentence != rating.evaluate(alone.of(alone.scenario.updated(inputs))).summary.sentence
            for inputs, sentence in self.answers[:PACED_EDITS]
        )


def run():
    for user_count in os.environ.get("BENCH_USERS", str(USERS)).split(","):
        yield from _with_users(int(user_count))


def _with_users(user_count):
    """Yield the measurements of a new server with this many users."""
    cache_mb = int(os.environ.get("LINERISK_CACHE_MB") or CACHE_MB_PER_USER * user_count)
    yield Row(f"Size of the cache for {user_count} users", cache_mb, "MB")
    stations = [synthetic.station_files(years=10, seed=user, code=f"Z{user:03}") for user in range(user_count)]
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(folder, LINERISK_CACHE_MB=str(cache_mb)) as address,
        _watched() as server,
        ExitStack() as tabs,
    ):
        yield from _refused_uploads(tabs.enter_context(Visitor(address)), server)
        users = [User(number, tabs.enter_context(Visitor(address)), files) for number, files in enumerate(stations)]
        for user in users:
            user.errors += len(user.tab.open("station").upload(user.files).errors) + len(user.tab.open("rating").errors)
        yield from _paced(users, server)
        yield from _unpaced(users, server)
        yield Row("Server's peak memory", server.peak_bytes / 1e9, "GB", at_most=cache_mb / 1000 + 1)
        yield Row("Outside addresses that the server connected to", len(server.outside), "", at_most=0)
    yield Row("Errors", sum(user.errors for user in users), "", at_most=0)
    yield Row(
        "Paced answers that differ from a separate calculation", sum(map(User.wrong_answers, users)), "", at_most=0
    )


def _refused_uploads(tab, server):
    """Yield the server's memory before, and its growth after, five large uploads that it refuses."""
    tab.open("").open("rating").open("station").upload({"first.pdf": b"%PDF"})
    before = server.resident_bytes()
    yield Row("Server's memory on the example alone", before / 1e9, "GB")
    for seed in range(5):
        noise = np.random.default_rng(seed).bytes(_REFUSED_MB * 10**6)
        (refusal,) = tab.upload({f"{seed}.pdf": b"%PDF" + noise}).errors
        assert not refusal.startswith("Uncaught")
    kept_mb = (server.resident_bytes() - before) / 1e6
    yield Row(f"Memory kept after five refused uploads of {_REFUSED_MB} MB", kept_mb, "MB", at_most=_REFUSED_MB)


def _paced(users, server):
    """Yield the response times while all the users edit at the same time, with pauses."""
    busy_s = -server.busy_s()
    with ThreadPoolExecutor(len(users)) as threads:
        times_s = np.concatenate(list(threads.map(lambda user: list(user.work()), users)))
    busy_s += server.busy_s()
    yield Row(f"Edits by {len(users)} users, each one in every {PAUSE_S:g} s", len(times_s), "")
    yield Row("Response, median", 1000 * statistics.median(times_s), "ms")
    yield Row("Response, 95th percentile", 1000 * np.quantile(times_s, 0.95), "ms", at_most=1000)
    yield Row("Server's processor time for an edit", 1000 * busy_s / len(times_s), "ms")


def _unpaced(users, server):
    """Yield the server's memory while the users edit in turn, without pauses."""
    resident = []
    for edit in range(len(users) * UNPACED_EDITS):
        users[edit % len(users)].edit()
        resident.append(server.resident_bytes())
    middle, last = (statistics.mean(third) for third in np.array_split(np.array(resident, float), 3)[1:])
    edits = sum(len(user.answers) for user in users)
    yield Row(f"Server's memory after {edits:,} edits", resident[-1] / 1e9, "GB")
    yield Row("Mean memory in the last third of the unpaced edits", last / middle, "× the third before", at_most=1.03)


class _Server:
    """The dashboard process that this benchmark started, with its peak memory and its outside connections."""

    def __init__(self):
        self.process = next(child for child in psutil.Process().children() if "linerisk" in child.cmdline())
        self.peak_bytes = 0
        self.outside = set()

    def resident_bytes(self):
        return self.process.memory_info().rss

    def busy_s(self):
        return sum(self.process.cpu_times()[:2])

    def look(self):
        """Record the process's present memory, and any address off this machine that it is connected to."""
        self.peak_bytes = max(self.peak_bytes, self.resident_bytes())
        self.outside |= {link.raddr.ip for link in self.process.net_connections() if link.raddr} - {"127.0.0.1"}


@contextmanager
def _watched():
    """Yield the server, while a thread samples it five times a second."""
    server = _Server()
    done = threading.Event()

    def watch():
        while not done.wait(0.2):
            server.look()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield server
    finally:
        done.set()
        watcher.join()
