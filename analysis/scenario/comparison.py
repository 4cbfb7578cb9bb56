"""How two scenarios differ, in their inputs and in their results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from analysis import formatting
from analysis.inputs import FieldSpec, Inputs, specs
from analysis.results import Estimate, KeyFigure
from analysis.scenario.scenario import Scenario
from analysis.stations.inputs import FileReference

NO_CHANGE = "no change"
_NEGLIGIBLE_RISK = 1e-9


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
    return label if where in (label, "Line") else f"{label} ({where.rpartition(' › ')[2]})"


def differing_inputs(scenarios: Sequence[Scenario]) -> list[Difference]:
    found = []
    for path, spec, values in _differing(scenarios):
        first = values[0]
        in_use = [scenario.is_in_use(path) for scenario in scenarios]
        if any(in_use):
            texts = (
                _text(spec, value, first) if used else "not used" for value, used in zip(values, in_use, strict=True)
            )
            found.append(Difference(path, *place(scenarios[0], path), tuple(texts)))
    return found


def _differing(groups: Sequence[Inputs], prefix: str = "") -> Iterator[tuple[str, FieldSpec, list[Any]]]:
    """Scenarios share most of their groups, which need no look inside."""
    for name, spec in specs(type(groups[0])).items():
        first, *others = values = [getattr(group, name) for group in groups]
        if all(value is first for value in others):
            continue
        if isinstance(first, Inputs):
            yield from _differing(values, f"{prefix}{name}.")
        elif any(value != first for value in others):
            yield prefix + name, spec, values


def _text(spec: FieldSpec, value: Any, first: Any) -> str:
    if spec.model is FileReference:
        return formatting.listing(file.name for file in value[:2]) + " and more" * (len(value) > 2) or "none"
    is_edited = spec.kind == "table" and len(value) == len(first) and value != first
    if spec.kind == "choice":  # A conductor's caption goes on to its sizes.
        return spec.text(value).partition(" · ")[0]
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
    """`+12.0 A`, or `-1.20 points` between two percentages. Nothing, if the digits shown do not change."""
    new, old = figure.estimate.value, baseline.estimate.value
    larger = max(abs(new), abs(old))
    is_risk = figure.is_probability or figure.unit.startswith("per ")
    if figure.format(new) == figure.format(old) or (is_risk and larger < _NEGLIGIBLE_RISK):
        return ""
    size = figure.notation.digits(abs(new - old), like=larger)
    return "" if size == "0" else ("-" if new < old else "+") + size + _change_unit(figure)


def direction(figure: KeyFigure, baseline: KeyFigure) -> Literal["better", "worse", ""]:
    """Of a figure that has changed. Empty where neither way is the better one."""
    if figure.better == "neither":
        return ""
    return "better" if (figure.estimate.value > baseline.estimate.value) == (figure.better == "higher") else "worse"


def change_band(figure: KeyFigure, low: float, high: float) -> str:
    return " to ".join("+" * (end > 0) + figure.notation.digits(end) for end in (low, high)) + _change_unit(figure)


def _change_unit(figure: KeyFigure) -> str:
    return figure.format(0).removeprefix("0").replace(" %", " points")


def matching(figure: KeyFigure, among: Sequence[KeyFigure]) -> KeyFigure | None:
    """The same figure in another scenario's summary, if it has one."""
    return next((other for other in among if other.name == figure.name), None)
