"""How two scenarios differ, in their inputs and in their results."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis import formatting
from analysis.inputs import FieldSpec
from analysis.results import Estimate, KeyFigure
from analysis.scenario.scenario import Scenario
from analysis.stations.inputs import FileReference


@dataclass(frozen=True)
class Difference:
    """One input, as text in each scenario."""

    path: str
    section: str
    label: str
    values: tuple[str, ...]


def place(scenario: Scenario, path: str) -> tuple[str, str]:
    """Where an input is and what it is called: ("Thermal rating › Emergency", "Preload")."""
    names = path.split(".")
    *groups, label = (scenario.spec(".".join(names[: depth + 1])).label for depth in range(len(names)))
    return " › ".join(group for group in groups if group != label) or label, label


def short_name(scenario: Scenario, path: str) -> str:
    """An input's label with its nearest group: `Preload (Emergency)`. The line's need none."""
    where, label = place(scenario, path)
    return label if path.startswith("line.") else f"{label} ({where.rpartition(' › ')[2]})"


def differing_inputs(scenarios: Sequence[Scenario]) -> list[Difference]:
    found = []
    for leaves in zip(*(scenario.leaves() for scenario in scenarios), strict=True):
        path, spec, first = leaves[0]
        values = [value for _, _, value in leaves]
        in_use = [scenario.is_in_use(path) for scenario in scenarios]
        if any(in_use) and any(value != first for value in values):
            texts = (
                _text(spec, value, first) if used else "not used" for value, used in zip(values, in_use, strict=True)
            )
            found.append(Difference(path, *place(scenarios[0], path), tuple(texts)))
    return found


def _text(spec: FieldSpec, value: Any, first: Any) -> str:
    if spec.model is FileReference:
        return formatting.listing(file.name for file in value[:2]) + " and more" * (len(value) > 2) or "the example"
    is_edited = spec.kind == "table" and len(value) == len(first) and value != first
    return spec.text(value) + ", edited" * is_edited


def change(figure: KeyFigure, baseline: KeyFigure) -> Estimate:
    """The figure less the baseline's. It has a band only where both were resampled together."""
    new, old = figure.estimate, baseline.estimate
    difference = new.value - old.value
    if not new.draws or new.draws != old.draws or new.replicates is None or old.replicates is None:
        return Estimate(difference)
    tail = min(new.tail, old.tail)
    low, high = np.nanquantile(new.replicates - old.replicates, [tail, 1 - tail])
    return Estimate(difference, min(float(low), difference), max(float(high), difference))


def change_text(figure: KeyFigure, baseline: KeyFigure) -> str:
    """`+12.0 A`, or `-1.20 points` between two percentages."""
    difference = figure.estimate.value - baseline.estimate.value
    size = figure.format(abs(difference))
    return ("-" if difference < 0 else "+") + size.replace(" %", " points")


def change_band(figure: KeyFigure, low: float, high: float) -> str:
    """Both ends on one scale."""
    in_points = figure.is_probability and "×" not in formatting.probability(max(abs(low), abs(high)))
    scale, unit = (100, " points") if in_points else (1, "")
    return " to ".join("+" * (end > 0) + formatting.number(scale * end) for end in (low, high)) + unit


def matching(figure: KeyFigure, among: Sequence[KeyFigure]) -> KeyFigure | None:
    """The same figure in another scenario's summary, if it has one."""
    return next((other for other in among if other.name == figure.name), None)
