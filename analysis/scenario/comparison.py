"""How two scenarios differ, in their inputs and in their results."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.inputs import specs
from analysis.results import Estimate, KeyFigure
from analysis.scenario.scenario import Scenario


@dataclass(frozen=True)
class Difference:
    """One input, as text in each scenario."""

    path: str
    section: str
    label: str
    values: tuple[str, ...]


def differing_inputs(scenarios: Sequence[Scenario]) -> list[Difference]:
    found = []
    for leaves in zip(*(scenario.leaves() for scenario in scenarios), strict=True):
        path, spec, first = leaves[0]
        values = [value for _, _, value in leaves]
        if all(value == first for value in values):
            continue
        texts = [spec.text(value) for value in values]
        if spec.kind == "table":
            texts = [
                f"{text}{', edited' * (len(v) == len(first) and v != first)}"
                for text, v in zip(texts, values, strict=True)
            ]
        found.append(Difference(path, specs(Scenario)[path.partition(".")[0]].label, spec.label, tuple(texts)))
    return found


def change(figure: KeyFigure, baseline: KeyFigure) -> Estimate:
    """The figure less the baseline's. It has a band only where both were resampled together."""
    new, old = figure.estimate, baseline.estimate
    difference = new.value - old.value
    if not new.draws or new.draws != old.draws or new.replicates is None or old.replicates is None:
        return Estimate(difference)
    tail = min(new.tail, old.tail)
    low, high = np.nanquantile(new.replicates - old.replicates, [tail, 1 - tail])
    return Estimate(difference, min(float(low), difference), max(float(high), difference))


def change_text(figure: KeyFigure, baseline: KeyFigure, difference: float | None = None) -> str:
    """`+12.0 A`, `-1.20 points`; for small probabilities, the signed difference itself."""
    if difference is None:
        difference = figure.estimate.value - baseline.estimate.value
    if difference == 0:
        return "0"
    sign = "+" if difference > 0 else "-"
    return sign + figure.format(abs(difference)).replace(" %", " points" if figure.is_probability else " %")


def matching(figure: KeyFigure, among: Sequence[KeyFigure]) -> KeyFigure | None:
    """The same figure in another scenario's summary, if it has one."""
    return next((other for other in among if other.name == figure.name), None)
