"""A line in a sentence."""

from analysis import formatting
from analysis.line.line import Line


def description(line: Line) -> str:
    """Of what is stated: `230 kV, 1 circuit of 2 × Grosbeak at 60 °C, 280 towers over 120 km`."""
    wires = (
        line.conductor_choice.name
        and f"{formatting.count(line.circuits, 'circuit')} of {line.bundle} × {line.conductor.name}"
    )
    temperature = "" if line.max_temperature_c is None else f" at {line.max_temperature_c:g} °C"
    length = f"{formatting.number(line.length_m / 1000)} km" if line.length_m else ""
    parts = (
        f"{line.voltage_kv:g} kV" if line.voltage_kv else "",
        wires and wires + temperature,
        " over ".join(filter(None, (formatting.count(line.towers, "tower") if line.towers else "", length))),
    )
    return ", ".join(filter(None, parts)) or "Nothing is stated yet"
