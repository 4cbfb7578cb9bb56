"""Time the start, from a new process to the first drawn chart, against a bare Streamlit page with one chart."""

import compileall
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.measure import Row
from tests.support.browser import Planner, launch, serve
from tests.support.shared import ROOT

PAIRS = 7
_BARE = """
import numpy as np, plotly.graph_objects as go, streamlit as st
st.title("Bare")
st.plotly_chart(go.Figure(go.Scatter(y=np.sin(np.linspace(0, 1, 500)))))
"""
_HAS_CHART = "document.querySelector('.js-plotly-plot .main-svg .trace') !== null"
_NEXT_FRAME = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def run():
    for package in ("analysis", "linerisk"):
        compileall.compile_dir(ROOT / package, quiet=1)  # pip compiles an installed package, as it did Streamlit.
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        script = Path(folder) / "bare.py"
        script.write_text(_BARE)
        bare_command = (sys.executable, "-m", "streamlit", "run", str(script))
        browser = launch(playwright)
        # In turn, so that a slow moment of the machine falls on both. The first pair only fills the disk's cache.
        pairs = [(_start_s(browser), _start_s(browser, command=bare_command)) for _ in range(PAIRS + 1)][1:]
    ours_s, bare_s = map(statistics.median, zip(*pairs, strict=True))
    ratios = [ours / bare for ours, bare in pairs]
    yield Row("Start to the first chart of the Overview", ours_s, "s")
    yield Row("Start to the chart of a bare page", bare_s, "s")
    what = f"Median ratio of {PAIRS} pairs, which range from {min(ratios):.2f} to {max(ratios):.2f}"
    yield Row(what, statistics.median(ratios), "× the time", at_most=1.4)


def _start_s(browser, **server):
    """Return the seconds from starting a server until its first chart is painted, in a browser with an empty cache."""
    page = Planner(browser, address="").page
    with tempfile.TemporaryDirectory() as data_folder:
        start = time.perf_counter()
        with serve(data_folder, **server) as address:
            page.goto(address, wait_until="commit")
            page.wait_for_function(_HAS_CHART, polling=20)
            page.evaluate(_NEXT_FRAME)
            elapsed_s = time.perf_counter() - start
            page.context.close()
    return elapsed_s
