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
    traces: list[Trace] = field(default_factory=list)
    layout: dict[str, Any] = field(default_factory=dict)
    sets_current: bool = False

    def add(self, kind: str, **properties: Any) -> Self:
        return self.add_traces([{"type": kind, **properties}])

    def add_traces(self, traces: Iterable[Trace]) -> Self:
        self.traces += traces
        return self

    def update_layout(self, **changes: Any) -> Self:
        self.layout = _merged(self.layout, changes)
        return self

    def update_x_axis(self, **changes: Any) -> Self:
        return self.update_layout(xaxis=changes)

    def update_y_axis(self, **changes: Any) -> Self:
        return self.update_layout(yaxis=changes)

    def figure(self) -> go.Figure:
        return go.Figure({"data": self.traces, "layout": self.layout})


def _merged(old: Any, new: Any) -> Any:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return {**old, **{name: _merged(old.get(name), value) for name, value in new.items()}}
    return new
