"""Ten browser users at once for a minute, each on their own synthetic ten-year station, on one server."""

import statistics
import tempfile
import threading
import time
from contextlib import contextmanager

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from analysis.scenario.studies import rating
from benchmarks.measure import Row
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.browser import Planner, launch, serve

USERS, SECONDS, THINKING_S = 10, 60, 3.0
# In the page, so that the time is the user's and not that of this script taking turns among ten.
_WATCH = """expected => {
    window.answer = null;
    addEventListener('keydown', () => {
        const start = performance.now();
        const timer = setInterval(() => {
            const text = document.querySelector('[data-testid=stMain] h3')?.textContent ?? '';
            if (text.startsWith(expected)) { window.answer = [text, performance.now() - start]; clearInterval(timer); }
        }, 20);
    }, {once: true, capture: true});
}"""


def run():
    stations = [synthetic.station_files(years=10, seed=user, code=f"Z{user:03}") for user in range(USERS)]
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(folder) as address,
        _peak_memory() as peak,
        sync_playwright() as tool,
    ):
        browser = launch(tool)
        planners = [Planner(browser, address) for _ in stations]
        planners[0].open("").go("Thermal rating")
        idle_bytes = peak["bytes"]
        for planner, files in zip(planners, stations, strict=True):
            planner.open("station").upload(files).sentence.filter(has_text="Synthetic").wait_for()
            planner.go("Overview").go("Thermal rating")
        busy_s = -sum(peak["server"].cpu_times()[:2])
        answers = _work(planners)
        busy_s += sum(peak["server"].cpu_times()[:2])
        errors = sum(
            p.page.locator("[data-testid=stException], [data-testid=stAlertContentError]").count() for p in planners
        )
    wrong = 0
    for files, own in zip(stations, answers, strict=True):
        alone = evaluation_with(station_files=files)
        for changes, text, _ in own:
            wrong += text != rating.evaluate(alone.of(alone.scenario.updated(changes))).summary.sentence
    times_ms = [elapsed for own in answers for *_, elapsed in own]
    yield Row("Changes answered", len(times_ms), "")
    yield Row("Response, median", statistics.median(times_ms), "ms")
    yield Row("Response, 95th percentile", np.quantile(times_ms, 0.95), "ms")
    yield Row("Errors", errors, "", at_most=0)
    yield Row("Answers other than that user's own", wrong, "", at_most=0)
    yield Row(
        "Requests that left the machine",
        sum(len(p.outside_requests) for p in planners) + len(peak["outside"]),
        "",
        at_most=0,
    )
    yield Row("Server's memory on the example alone", idle_bytes / 1e9, "GB")
    yield Row("Added by each user", (peak["bytes"] - idle_bytes) / USERS / 1e6, "MB")
    yield Row("Server's processor time for a change", 1000 * busy_s / len(times_ms), "ms")
    yield Row("Server's peak memory", peak["bytes"] / 1e9, "GB", at_most=2)


def _work(planners):
    """Each user changes the current and the design temperature in turn, and reads the answer before going on."""
    answers = [[] for _ in planners]
    inputs = [{"rating.current_a": 540, "line.max_temperature_c": 75} for _ in planners]
    start = time.monotonic()
    due = {user: start + THINKING_S * user / len(planners) for user in range(len(planners))}
    waiting = set()
    while waiting or time.monotonic() < start + SECONDS:
        assert time.monotonic() < start + 2 * SECONDS, "a user got no answer"
        for user, planner in enumerate(planners):
            if user in waiting and (answer := planner.page.evaluate("window.answer")):
                answers[user].append((dict(inputs[user]), *answer))
                waiting.remove(user)
                due[user] = time.monotonic() + THINKING_S
            elif user not in waiting and due[user] <= time.monotonic() < start + SECONDS:
                path = list(inputs[user])[len(answers[user]) % 2]
                inputs[user][path] += 1
                box = planner.page.locator(f".st-key-{path.replace('.', '-')} input")
                box.fill(str(inputs[user][path]))
                planner.page.evaluate(_WATCH, "At {} A, Ibis exceeds {} °C".format(*inputs[user].values()))
                planner.page.keyboard.press("Enter")
                waiting.add(user)
        time.sleep(0.05)
    return answers


@contextmanager
def _peak_memory():
    """Watch the server that was just started: its resident memory, and whom it talks to."""
    server = next(child for child in psutil.Process().children() if "linerisk" in child.cmdline())
    peak, done = {"server": server, "bytes": 0, "outside": set()}, threading.Event()

    def watch():
        while not done.wait(0.2):
            peak["bytes"] = max(peak["bytes"], server.memory_info().rss)
            peak["outside"] |= {each.raddr.ip for each in server.net_connections() if each.raddr} - {"127.0.0.1"}

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peak
    finally:
        done.set()
        watcher.join()
