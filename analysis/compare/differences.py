"""The inputs in which scenarios differ."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from analysis import formatting
from analysis.inputs import FieldSpec, differing_values
from analysis.scenario.scenario import Scenario
from analysis.stations.inputs import FileReference

_FILES_NAMED = 2


@dataclass(frozen=True)
class Difference:
    """One input that differs, with its value in each scenario as text."""

    path: str
    section: str
    label: str
    values: tuple[str, ...]


def place(scenario: Scenario, path: str) -> tuple[str, str]:
    """Return where an input is and what it is called, such as ("Thermal rating › Emergency", "Preload")."""
    *groups, label = _labels_along(scenario, path)
    return " › ".join(group for group in groups if group != label) or label, label


def nearest_group(scenario: Scenario, path: str) -> str:
    """Return the label of the innermost group that holds an input, or the input's own label if no group holds it."""
    *groups, label = _labels_along(scenario, path)
    return next((group for group in reversed(groups) if group != label), label)


def short_name(scenario: Scenario, path: str) -> str:
    """Return an input's label with its nearest group, such as "Preload (Emergency)"."""
    label = scenario.spec(path).label
    group = nearest_group(scenario, path)
    if group in (label, scenario.spec("line").label):
        return label
    return f"{label} ({group})"


def differing_inputs(scenarios: Sequence[Scenario]) -> list[Difference]:
    """Return the inputs that differ between these scenarios and are in use in at least one of them."""
    differences = []
    for path, spec, values in differing_values(scenarios):
        in_use = [scenario.is_in_use(path) for scenario in scenarios]
        if not any(in_use):
            continue
        texts = [
            value_text(spec, value, values[0]) if is_used else "not used"
            for value, is_used in zip(values, in_use, strict=True)
        ]
        differences.append(Difference(path, *place(scenarios[0], path), tuple(texts)))
    return differences


def clearance_change(existing: Scenario, alternative: Scenario) -> str:
    """Return a sentence on a required ground clearance that changes together with the voltage, or an empty string.

    A typical clearance follows the voltage without being entered, so it is not among the alternative's own changes.
    """
    before_m = existing.line.section.ground_clearance_m
    after_m = alternative.line.section.ground_clearance_m
    voltage_kv = alternative.line.voltage_kv
    if not (before_m and after_m and voltage_kv) or before_m == after_m or voltage_kv == existing.line.voltage_kv:
        return ""
    return f"At {voltage_kv:g} kV, the required ground clearance changes from {before_m:g} m to {after_m:g} m."


def value_text(spec: FieldSpec, value: Any, reference: Any) -> str:
    """Return an input's value as short text that tells it apart from the `reference` value."""
    if spec.model is FileReference:
        names = [file.name for file in value[:_FILES_NAMED]]
        if len(value) > _FILES_NAMED:
            names.append("more")
        return formatting.listing(names) or "none"
    if spec.kind == "choice":
        # A conductor's caption continues with its sizes, which are too long for a table's cell.
        return spec.text(value).partition(" · ")[0]
    if spec.kind == "number" and value is not None:
        # A calculated value, such as a tension, can have many digits that mean nothing to the reader.
        needs_all_digits = reference not in (None, value) and f"{value:.5g}" == f"{reference:.5g}"
        return spec.text(value if needs_all_digits else float(f"{value:.5g}"))
    if spec.kind == "table" and len(value) == len(reference) and value != reference:
        return f"{spec.text(value)}, edited"
    return spec.text(value)


def _labels_along(scenario: Scenario, path: str) -> list[str]:
    """Return the labels of the groups that hold an input, from the outermost, and then the input's own label."""
    names = path.split(".")
    return [scenario.spec(".".join(names[: depth + 1])).label for depth in range(len(names))]
