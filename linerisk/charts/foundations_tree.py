"""This module draws the fault tree, from the line on the left to the two displacements on the right."""

from typing import Any

from analysis.formatting import count, probability
from analysis.foundations.assessment import FoundationsResult
from analysis.foundations.inputs import MODES
from linerisk.charts.figure import Chart
from linerisk.charts.foundations import soil_colour, soil_name
from linerisk.charts.template import GREY, chart, translucent

_LINE, _TOWER, _GUY, _MODE = range(4)
_HALF_WIDTH = 0.33
_HALF_HEIGHT = 0.4
_ROW_PIXELS = 72


class _Drawing:
    """A drawing collects the Plotly shapes and annotations of a fault tree."""

    def __init__(self) -> None:
        self.shapes: list[dict[str, Any]] = []
        self.labels: list[dict[str, Any]] = []

    def event(self, column: int, row: float, name: str, chance: float, colour: str, *, bold: bool = False) -> None:
        """Add a box with an event's name and probability."""
        corners = {"x0": column - _HALF_WIDTH, "x1": column + _HALF_WIDTH}
        corners |= {"y0": row - _HALF_HEIGHT, "y1": row + _HALF_HEIGHT}
        style = {
            "fillcolor": translucent(colour, 0.3 if bold else 0.1),
            "line": {"color": colour, "width": 2 if bold else 1},
        }
        self.shapes.append({"type": "rect", **corners, **style})
        self.labels.append({"x": column, "y": row, "text": f"{name}<br><b>{probability(chance)}</b>"})

    def gate(self, column: int, row: float, inputs: list[tuple[float, str]]) -> None:
        """Add an OR gate to the right of an event. Each of `inputs` is a row to connect and that connection's label."""
        start = column + _HALF_WIDTH
        end = column + 1 - _HALF_WIDTH
        fork = column + 0.54
        nose = start + 0.04
        back = start + 0.17
        body = (
            f"M{nose},{row} Q{nose + 0.04},{row - 0.26} {back},{row - 0.26} Q{back - 0.03},{row} {back},{row + 0.26} "
            f"Q{nose + 0.04},{row + 0.26} {nose},{row}Z"
        )
        wires = f"M{start},{row} L{nose},{row} M{back - 0.015},{row} L{fork},{row}"
        wires += "".join(f" M{fork},{row} L{fork},{input_row} L{end},{input_row}" for input_row, _ in inputs)
        line = {"color": GREY, "width": 1.3}
        self.shapes.append({"type": "path", "path": body, "line": line, "fillcolor": translucent(GREY)})
        self.shapes.append({"type": "path", "path": wires, "line": line})
        self.labels.append({"x": nose + 0.068, "y": row, "text": "OR", "font": {"size": 10}})
        self.labels += [
            {"x": (fork + end) / 2, "y": input_row - 0.17, "text": text} for input_row, text in inputs if text
        ]


def fault_tree(result: FoundationsResult) -> Chart:
    """Draw how the probabilities per displacement combine into those per guy, per tower and for the line."""
    drawing = _Drawing()
    rows = len(MODES) * len(result.risks)
    branches = []
    for index, risk in enumerate(result.risks):
        colour = soil_colour(index)
        row = 2 * index + 0.5
        branches.append((row, f"×{count(risk.towers)}"))
        drawing.event(_TOWER, row, f"{soil_name(risk.soil)},<br>one tower", risk.per_tower.value, colour)
        drawing.gate(_TOWER, row, [(row, f"×{result.guys}")])
        drawing.event(_GUY, row, "One guy<br>foundation", risk.per_guy.value, colour)
        drawing.gate(_GUY, row, [(row - 0.5, ""), (row + 0.5, "")])
        for input_row, (mode, label) in zip((row - 0.5, row + 0.5), MODES.items(), strict=True):
            name = f"{label} displacement<br>exceeds {result.inputs.limits.mm(mode):g} mm"
            chance = risk.per_mode[mode].value
            drawing.event(_MODE, input_row, name, chance, colour, bold=chance > 0 and mode == risk.dominant_mode)
    drawing.event(_LINE, (rows - 1) / 2, "Anywhere<br>on the line", result.per_line.value, GREY)
    drawing.gate(_LINE, (rows - 1) / 2, branches)
    hidden = {"visible": False, "fixedrange": True}
    return chart(
        height=_ROW_PIXELS * rows + 40,
        shapes=drawing.shapes,
        annotations=[{"showarrow": False, "font": {"size": 13}, **label} for label in drawing.labels],
        xaxis={"range": [_LINE - _HALF_WIDTH - 0.01, _MODE + _HALF_WIDTH + 0.01], **hidden},
        yaxis={"range": [rows - 0.5, -0.5], **hidden},
    )
