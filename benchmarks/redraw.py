"""From pressing Enter to the last change in any chart, beside a bare Streamlit page with as many charts."""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.measure import Row
from tests.support.browser import Planner, launch, serve

# Page: the tab to open, the field to change, and its first value.
EDITS = {
    "": (None, "Thermal rating", 6),
    "station": (None, "Line bearing", 91),
    "capacity": (None, "Design temperature", 60),
    "rating": (None, "Current (A)", 541),
    "sag": (None, "Design temperature", 60),
    "surge": (None, "Voltage", 139),
    "wind": (None, "Design wind (m/s)", 31),
    "strength": (None, "Critical bars", 46),
    "members": (None, "Typical span", 351),
    "foundations": (None, "Limit on residual", 26),
    "compare": ("Life-cycle cost", "Discount rate", 9),
}
_BARE = """
import numpy as np, plotly.graph_objects as go, streamlit as st
st.title("Bare")
value = float(st.text_input("Value", "1"))
st.text(value)
for index in range(int(st.query_params["charts"])):
    st.plotly_chart(go.Figure(go.Scatter(y=np.sin(value * np.linspace(0, 1, 500)))), key=str(index))
"""
_WATCH = """() => {
    window.observer?.disconnect();
    window.last = window.pressed = 0;
    addEventListener('keydown', () => window.pressed = performance.now(), {once: true, capture: true});
    const main = document.querySelector('[data-testid=stMain]');
    const watched = '.js-plotly-plot, [data-testid=stPlotlyChart]';
    const isWatched = ({target}) => (target.closest ? target : target.parentElement)?.closest(watched);
    // Painted, not just changed: wait for the frame after each change.
    const note = () => requestAnimationFrame(() => window.last = performance.now());
    window.observer = new MutationObserver(changes => changes.some(isWatched) && note());
    window.observer.observe(main, {subtree: true, childList: true, characterData: true, attributes: true});
}"""


def run():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as tool:
        (script := Path(folder) / "bare.py").write_text(_BARE)
        bare_command = (sys.executable, "-m", "streamlit", "run", str(script))
        with serve(folder) as address, serve(folder, command=bare_command) as bare_address:
            browser = launch(tool)
            for page, (tab, label, first) in EDITS.items():
                planner = Planner(browser, address).open(page)
                if tab:
                    planner.open_tab(tab)
                ours_ms, charts = _time_edits(planner.settle(1500), label, first)
                bare_ms, _ = _time_edits(Planner(browser, bare_address).open(f"?charts={charts}"), "Value", 2)
                what = f"/{page} with {charts} chart{'s' * (charts != 1)}: {ours_ms:.0f} ms against {bare_ms:.0f} ms"
                yield Row(what, ours_ms / bare_ms, "× the time", at_most=3)


def _time_edits(planner, label, first):
    box, times_ms = planner.page.get_by_role("textbox", name=label).first, []
    for value in range(first, first + 10):
        box.fill(str(value))
        planner.page.evaluate(_WATCH)
        planner.page.keyboard.press("Enter")
        planner.page.wait_for_function(
            "window.last > window.pressed && performance.now() - window.last > 700", polling=200
        )
        times_ms.append(planner.page.evaluate("window.last - window.pressed"))
    charts = planner.page.locator(".js-plotly-plot").count()
    planner.page.context.close()
    return statistics.median(times_ms[1:]), charts
