"""These cases are the two towers of Esmeraldo 1976, calculated from the presets that users can load."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.line import Line
from analysis.surge import air, published, strength, surges, weather
from analysis.surge.inputs import SurgeInputs
from analysis.surge.risk import Insulation, Operation
from analysis.validation.case import Case

_SOURCE = "Esmeraldo 1976, appendix VIII"
_STEPS = (
    "The 1976 program read the flashover probability at the top of each step of its integral, which overstates the "
    "risk. Accurate integration gives 0.65 to 0.85 times the published values."
)


def cases() -> list[Case]:
    """Return the cases for insulator swing, gap strength and flashover risk."""
    line, inputs = _load(published.TOWER_500)
    swings_deg = air.swing_deg(np.array([26.7, 42.7]), line.conductor, inputs.weather.weight_span_ratio)
    figures = [
        (
            "swing_at_26.7ms_deg",
            "Swing angle of the 500 kV insulator string in a wind of 26.7 m/s (°)",
            23.92,
            23.929,
            swings_deg[0],
        ),
        (
            "swing_at_42.7ms_deg",
            "Swing angle of the 500 kV insulator string in a wind of 42.7 m/s (°)",
            45.07,
            45.063,
            swings_deg[1],
        ),
    ]
    geometry_cases = [
        Case(f"surge.{name}", text, _SOURCE, printed, target, 0.005, float(computed))
        for name, text, printed, target, computed in figures
    ]
    window_kv = float(strength.epri_kv(np.array([6.0]), 1.2, is_outer=False)[0])
    text = (
        "Critical flashover voltage of a 6 m tower window gap, by the Electric Power Research Institute (EPRI) "
        "formula (kV)"
    )
    geometry_cases.append(
        Case("surge.epri_cfo_6m_kv", text, "Esmeraldo 1976, section 2.2.2", 1736.8, 1736.9, 0.001, window_kv)
    )
    tower_735kv = _risks(published.TOWER_735, 1)
    one_tower = _risks(published.TOWER_500, 1)
    hundred_towers = _risks(published.TOWER_500, 100)
    risks = [
        ("735kv_phase_b", "735 kV tower window, one tower", 1.513644e-08, 1.2796e-08, tower_735kv["B"]),
        ("500kv_1towers_phase_a", "500 kV outer phase, one tower", 6.340747e-11, 4.2969e-11, one_tower["A"]),
        ("500kv_1towers_phase_b", "500 kV tower window, one tower", 1.197664e-07, 7.7397e-08, one_tower["B"]),
        ("500kv_100towers_phase_a", "500 kV outer phase, 100 towers", 4.980595e-09, 3.8978e-09, hundred_towers["A"]),
        ("500kv_100towers_phase_b", "500 kV tower window, 100 towers", 1.045125e-05, 7.4593e-06, hundred_towers["B"]),
    ]
    return geometry_cases + [
        Case(
            f"surge.{name}_risk",
            f"Flashover risk per switching operation, {text}",
            _SOURCE,
            printed,
            target,
            0.1,
            computed,
            _STEPS,
        )
        for name, text, printed, target, computed in risks
    ]


def _load(preset: Mapping[str, Any]) -> tuple[Line, SurgeInputs]:
    """Return the line and the switching surge inputs that a preset describes."""
    line, study = (
        {path.removeprefix(prefix): value for path, value in preset.items() if path.startswith(prefix)}
        for prefix in ("line.", "surge.")
    )
    return Line().updated(line), SurgeInputs().updated(study)


def _risks(preset: Mapping[str, Any], towers: int) -> dict[str, float]:
    """Return each phase's flashover risk per switching operation, for this many towers of a preset."""
    whole, inputs = _load(preset)
    line = whole.subset("voltage_kv", *weather.line_fields(inputs.weather))
    insulation = Insulation(whole.tower.head, weather.published(inputs.weather, line).climate)
    by_phase = surges.describe(inputs.surges, line.voltage_kv).by_phase
    return Operation(insulation, by_phase, line.voltage_kv, towers, inputs.gaps_share_surge).risks().phases
