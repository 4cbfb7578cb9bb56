"""A chart as plain data, in Plotly's own schema.

Plotly's classes check every property as it is set, which takes longer than most studies do. The page tests make that
check instead.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import plotly.graph_objects as go

Trace = dict[str, Any]


@dataclass
class Chart:
    """The traces and the layout of a chart. With `sets_current`, a click on it sets the operating current."""

    traces: list[Trace] = field(default_factory=list)
    layout: dict[str, Any] = field(default_factory=dict)
    sets_current: bool = False

    def add(self, kind: str, **properties: Any) -> Self:
        """Add one trace of a Plotly type such as "scatter", and return the chart."""
        return self.add_traces([{"type": kind, **properties}])

    def add_traces(self, traces: Iterable[Trace]) -> Self:
        """Add these traces, and return the chart."""
        self.traces += traces
        return self

    def update_layout(self, **changes: Any) -> Self:
        """Merge these settings into the layout, keeping nested settings that they omit, and return the chart."""
        self.layout = _merged(self.layout, changes)
        return self

    def update_x_axis(self, **changes: Any) -> Self:
        """Merge these settings into the x axis, and return the chart."""
        return self.update_layout(xaxis=changes)

    def update_y_axis(self, **changes: Any) -> Self:
        """Merge these settings into the y axis, and return the chart."""
        return self.update_layout(yaxis=changes)

    def figure(self) -> go.Figure:
        """Return the chart as a Plotly figure, which checks every property."""
        return go.Figure({"data": self.traces, "layout": self.layout})


def _merged(old: Any, new: Any) -> Any:
    """Return two nested mappings merged, without changing either. Where they conflict, `new` wins."""
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return {**old, **{name: _merged(old.get(name), value) for name, value in new.items()}}
    return new
