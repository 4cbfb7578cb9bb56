"""The browser component that draws Plotly charts. It imports no study, so that it can load while the server starts."""

import json
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from plotly.io.json import to_json_plotly

from linerisk.hosting import plotly_route
from linerisk.paths import ASSETS

_component = st.components.v2.component(
    "chart", js=(ASSETS / "chart.js").read_text(encoding="utf-8"), isolate_styles=False
)


def draw(spec: Mapping[str, Any], key: str, on_click: Callable[[], None]) -> None:
    """Draw the traces, layout and config in `spec`. The x value of a click is stored as "clicked" under `key`."""
    # The chart is sent as bytes, which Streamlit passes on without parsing them.
    data = to_json_plotly({**spec, "library": plotly_route.ADDRESS}).encode()
    _component(key=key, data=data, on_clicked_change=on_click)


def load_library() -> None:
    """Have the browser load plotly.js, without drawing anything."""
    _component(data=json.dumps({"library": plotly_route.ADDRESS}).encode())
