"""Warnings about inputs that are allowed but unusual, which often means that they were typed in another unit."""

from collections.abc import Iterable, Iterator

from analysis.inputs import FieldSpec, Inputs, specs
from analysis.notes import Note
from analysis.scenario.scenario import Scenario
from analysis.tables.units import conversion

CODE = "unusual_value"
# For each unit of a field, the units that are commonly typed in its place.
_MISTAKEN_UNITS = {"m": ("ft",), "°C": ("°F",), "m/s": ("km/h", "mph")}


def notes(scenario: Scenario, paths: Iterable[str]) -> list[Note]:
    """Return a warning for each input at or under these paths that is outside its usual range.

    Inputs that are not in use and typical values are skipped. A value that is copied to another input, as the tower
    height is to the tower design basis, is reported once.
    """
    warnings: dict[tuple[float, str, tuple[float, float]], Note] = {}
    for group in paths:
        for path in _paths_with_usual_range(scenario.spec(group), group):
            if not scenario.is_in_use(path) or scenario.origin(path) == "typical":
                continue
            for subject, spec, value, usual in _values(scenario, path):
                if value is not None and not usual[0] <= value <= usual[1]:
                    warnings.setdefault((value, spec.unit, usual), _warning(subject, spec, value, usual, path))
    return list(warnings.values())


def warning_for_box(scenario: Scenario, path: str) -> str:
    """Return a short warning to show beside the input at this path, or an empty string if its value is usual."""
    spec = scenario.spec(path)
    if not spec.usual or not notes(scenario, [path]):
        return ""
    usual = scenario.usual_range(path) or spec.usual
    warning = f"The usual range is {_range_text(spec, usual)}."
    if meant := _probably_meant(spec, scenario.get(path), usual):
        warning += f" If you meant {meant}, type the unit too."
    return warning


def _paths_with_usual_range(spec: FieldSpec, path: str) -> Iterator[str]:
    """Yield the paths, at or under this one, of the numbers and tables that declare a usual range."""
    if spec.model is None:
        if spec.usual:
            yield path
    elif spec.kind == "table":
        if any(column.usual for column in specs(spec.model).values()):
            yield path
    else:
        for name, inner in specs(spec.model).items():
            yield from _paths_with_usual_range(inner, f"{path}.{name}")


def _values(scenario: Inputs, path: str) -> Iterator[tuple[str, FieldSpec, float | None, tuple[float, float]]]:
    """Yield the name, declaration, value and usual range of the number at this path, or of each number in its table."""
    spec = scenario.spec(path)
    if usual := scenario.usual_range(path):
        yield spec.label, spec, scenario.get(path), usual
        return
    for number, row in enumerate(scenario.get(path), start=1):
        for name, column in specs(type(row)).items():
            if column.usual:
                yield f"{column.label} in row {number} of the table '{spec.label}'", column, row.get(name), column.usual


def _warning(subject: str, spec: FieldSpec, value: float, usual: tuple[float, float], path: str) -> Note:
    finding = (
        f"{subject} is {spec.text(value)}, which is outside the usual range of {_range_text(spec, usual)} "
        "and may be a typing error that affects the results."
    )
    remedy = f"Check that {spec.text(value)} is correct."
    if meant := _probably_meant(spec, value, usual):
        remedy = f"If you meant {meant}, type the value with its unit."
    return Note.warning(CODE, finding, remedy, path)


def _range_text(spec: FieldSpec, usual: tuple[float, float]) -> str:
    return f"{spec.typed(usual[0])} to {spec.text(usual[1])}"


def _probably_meant(spec: FieldSpec, value: float, usual: tuple[float, float]) -> str:
    """Return the readings of the number in other units that would be usual, such as `130 ft (39.6 m)`."""
    readings = []
    for unit in _MISTAKEN_UNITS.get(spec.unit, ()):
        convert = conversion(unit, spec.unit)
        assert convert is not None
        converted = convert(value * spec.scale)
        if usual[0] <= converted / spec.scale <= usual[1]:
            readings.append(f"{spec.typed(value)} {unit} ({converted:.3g} {spec.unit})")
    return " or ".join(readings)
