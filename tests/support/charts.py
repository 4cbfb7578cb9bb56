"""The check that the dashboard skips for speed: a chart must fit Plotly's schema."""

import json
from functools import cache

import plotly.graph_objects as go


@cache
def check_chart(spec):
    sent = json.loads(spec)
    sent["layout"].pop("template", None)
    checked = go.Figure(sent).to_dict()
    # Python's Plotly expands shorthands such as marker_color, which the browser's would ignore.
    assert _paths(sent) <= _paths(checked), _paths(sent) - _paths(checked)


def _paths(value, prefix=""):
    """The dotted name of every property that is set."""
    if isinstance(value, dict) and "bdata" not in value:
        return {path for name, inner in value.items() for path in _paths(inner, f"{prefix}.{name}")}
    if isinstance(value, list | tuple) and value and isinstance(value[0], dict):
        return {path for item in value for path in _paths(item, prefix)}
    return set() if value is None or (isinstance(value, list) and not value) else {prefix}
