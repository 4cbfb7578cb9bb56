"""This module describes a line in one sentence."""

from analysis import formatting
from analysis.line.line import Line


def description(line: Line) -> str:
    """Describe the entered facts, as in `230 kV, 1 circuit of 2 × Grosbeak at 60 °C, 280 towers over 120 km`."""
    parts = []
    if line.voltage_kv:
        parts.append(f"{line.voltage_kv:g} kV")
    if line.conductor_choice.name:
        circuits = f"{formatting.count(line.circuits, 'circuit')} of {line.bundle} × {line.conductor.name}"
        if line.max_temperature_c is not None:
            circuits += f" at {line.max_temperature_c:g} °C"
        parts.append(circuits)
    extent = []
    if line.towers:
        extent.append(formatting.count(line.towers, "tower"))
    if line.length_m:
        extent.append(f"{formatting.number(line.length_m / 1000)} km")
    if extent:
        parts.append(" over ".join(extent))
    return ", ".join(parts) or "No line data has been entered yet"
