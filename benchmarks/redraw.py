"""Time each page from Enter to the last change in any chart, against a bare Streamlit page with as many charts."""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from analysis.formatting import count
from benchmarks.measure import Row
from tests.support.browser import Planner, launch, serve

# For each page: the tab to open, the path of the input to change, and the first value to type, in its screen unit.
# Each later edit adds a half, or 1 if the first value is an integer, so that no edit finds its result in the cache.
EDITS = {
    "Overview": (None, "rating.risk", 6.0),
    "Line": ("Tower top", "line.tower.head.disc_spacing_m", 147.0),
    "Station": (None, "line.azimuth_deg", 91.0),
    "Line rating": (None, "line.max_temperature_c", 80.0),
    "Thermal rating": (None, "rating.current_a", 541.0),
    "Sag and clearance": (None, "line.max_temperature_c", 50.0),
    "Switching surge": (None, "line.voltage_kv", 139.0),
    "Lightning and corona": (None, "line.insulation.footing_ohm", 11.0),
    "Extreme wind": (None, "line.tower.design_speed_ms", 31.0),
    "Tower strength": (None, "strength.model.bars", 46),
    "Tower members": (None, "line.span_m", 351.0),
    "Foundations": (None, "foundations.limits.residual_m", 26.0),
    "Compare": ("Life-cycle cost", "cost.discount_rate", 9.0),
}
_PAIRS = 19
_BARE = """
import numpy as np, plotly.graph_objects as go, streamlit as st
st.title("Bare")
value = float(st.text_input("Value", "1", key="value"))
st.text(value)
for index in range(int(st.text_input("Charts", "1"))):
    st.plotly_chart(go.Figure(go.Scatter(y=np.sin(value * np.linspace(0, 1, 500)))), key=str(index))
"""
_WATCH = """() => {
    window.observer?.disconnect();
    window.last = window.pressed = 0;
    window.redrawn = new Set();
    addEventListener('keydown', () => window.pressed = performance.now(), {once: true, capture: true});
    const chartOf = ({target}) => (target.closest ? target : target.parentElement)?.closest('.js-plotly-plot');
    window.observer = new MutationObserver(changes => {
        const charts = changes.map(chartOf).filter(Boolean);
        charts.forEach(chart => redrawn.add(chart));
        // Painted, not just changed: wait for the frame after each change.
        if (charts.length) requestAnimationFrame(() => window.last = performance.now());
    });
    observer.observe(document.body, {subtree: true, childList: true, characterData: true, attributes: true});
}"""
_IS_DRAWN = "window.last > window.pressed && performance.now() - window.last > 500"


def run():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        script = Path(folder) / "bare.py"
        script.write_text(_BARE)
        bare_command = (sys.executable, "-m", "streamlit", "run", str(script))
        with serve(folder) as address, serve(folder, command=bare_command) as bare_address:
            browser = launch(playwright)
            planner = Planner(browser, address).open()
            bare = Planner(browser, bare_address).open()
            for page, (tab, path, first) in EDITS.items():
                planner.click("Project").click("Open the example").go(page)
                if tab:
                    planner.open_tab(tab)
                _redraw_ms(planner, path, first)
                step = 1 if isinstance(first, int) else 0.5
                values = [first + step * number for number in range(1, _PAIRS + 1)]
                pairs = [_pair(planner, bare, path, value) for value in values]
                ours_ms, bare_ms, charts = map(statistics.median, zip(*pairs, strict=True))
                what = f"{page}, {count(charts, 'chart')}: {ours_ms:.0f} ms against {bare_ms:.0f} ms"
                yield Row(what, ours_ms / bare_ms, "× the time", at_most=2.5)


def _pair(planner, bare, path, value):
    """Time one edit, and then a bare page with as many charts as that edit redrew. Return both times and that number.

    The two are timed in turn, so that a slow moment of the machine falls on both.
    """
    ours_ms = _redraw_ms(planner, path, value)
    charts = planner.page.evaluate("[...redrawn].filter(chart => chart.isConnected).length")
    if bare.page.get_by_role("textbox", name="Charts").input_value() != str(charts):
        bare.type("Charts", str(charts))
    return ours_ms, _redraw_ms(bare, "value", value), charts


def _redraw_ms(planner, path, value):
    """Type a value in the box of this input, and return the milliseconds from Enter until the charts are painted."""
    # Streamlit makes a class from each widget's key, and the key of an input's box is the input's path.
    planner.page.locator(f".st-key-{path.replace('.', '-')} input").fill(str(value))
    planner.page.evaluate(_WATCH)
    planner.page.keyboard.press("Enter")
    planner.page.wait_for_function(_IS_DRAWN, polling=200)
    return planner.page.evaluate("window.last - window.pressed")
