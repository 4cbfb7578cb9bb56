"""What a reader of a surge result must know: contact with the steel, and formulas outside their range."""

from collections.abc import Iterator

import numpy as np

from analysis import formatting
from analysis.line.head import FORMULAS
from analysis.notes import Note
from analysis.surge.air import HIGHEST_TESTED_WIND_MS
from analysis.surge.risk import Insulation, Operation, Risks
from analysis.surge.strength import RANGES_M
from analysis.surge.weather import LineWeather

SMALLEST_MEANINGFUL_RISK = 1e-20
_MATERIAL_SHARE = 0.01
_ONE_HOUR_SHARE = 0.25


def review(operation: Operation, risks: Risks, weather: LineWeather) -> Iterator[Note]:
    insulation = operation.insulation
    yield from _contact(insulation)
    yield from ranges(operation, risks)
    phases = insulation.suspensions.values()
    if misused := [phase.name for phase in phases if phase.swings and phase.phase.formula == "epri"]:
        yield Note.warning(
            "epri_on_i_string",
            f"EPRI's curve was measured on V strings, but is used on an I string ({_phases(misused)}).",
        )
    if weather.wind_ms > HIGHEST_TESTED_WIND_MS and any(phase.swings for phase in phases):
        yield Note.warning(
            "swing_formula_range",
            f"The swing formula was tested up to {HIGHEST_TESTED_WIND_MS:g} m/s, and the wind exceeds that.",
        )
    if hours := weather.hours:
        share = np.bincount(hours.hour, hours.weight * risks.states[hours.cell]).max() / risks.line
        if share > _ONE_HOUR_SHARE:
            yield Note.warning(
                "one_hour_dominates",
                f"One hour of the record carries {100 * share:.0f} % of the risk, so the figure and its band rest on "
                "that reading.",
                "Check it, and use a longer record.",
            )
    if risks.line < SMALLEST_MEANINGFUL_RISK:
        yield Note.info(
            "negligible_flashover_risk",
            "So small a risk is the far tail of a normal curve, which no test supports. Read it as none.",
        )
    if weather.is_mirrored:
        yield Note.info(
            "mirrored_circuits",
            "Each risk is the mean of the two circuits, which the same wind swings in opposite senses.",
        )
    yield Note.info(
        "surge_base_voltage",
        f"1 p.u. is {operation.base_kv:.1f} kV, and every tower sees the whole surge, which errs on the safe side.",
    )


def _contact(insulation: Insulation) -> Iterator[Note]:
    touching = {name: (gaps_m <= 0).any(axis=0) for name, gaps_m in insulation.gaps_m.items()}
    if names := [name for name, cells in touching.items() if cells.any()]:
        cells, climate = np.any(list(touching.values()), axis=0), insulation.climate
        yield Note.warning(
            "conductor_touches_tower",
            f"The conductor reaches the steel ({_phases(names)}) at a swing of "
            f"{np.abs(climate.swing_deg[cells]).min():.0f}°, {formatting.probability(climate.weight[cells].sum())} "
            "of the time. That is a fault without any switching, and only those during switching are counted.",
        )


def ranges(operation: Operation, risks: Risks) -> Iterator[Note]:
    """A formula's range matters only in the gaps and weather that carry the risk."""
    insulation = operation.insulation
    for formula, (low_m, high_m) in RANGES_M.items():
        lengths_m, outside = [], 0.0
        for name, gaps_m in insulation.gaps_m.items():
            if insulation.head.phases[name].formula == formula:
                beyond = (gaps_m > 0) & ((gaps_m < low_m) | (gaps_m > high_m))
                strengths_pu = insulation.strengths_kv[name] / operation.base_kv
                carried = operation.stress(name).risk_alone(strengths_pu) * insulation.climate.weight * beyond
                outside += carried.sum()
                lengths_m.append((carried.max(), gaps_m.flat[carried.argmax()]))
        share = min(outside / sum(gaps.sum() for gaps in risks.gaps.values()), 1.0)
        if share > _MATERIAL_SHARE:
            gap_m = max(lengths_m)[1]
            advice = {
                "gallet": " It gives less strength there than Paris's." if gap_m < low_m else "",
                "paris": " Gallet's gives less strength there.",
                "epri": "",
            }
            yield Note.warning(
                "gap_formula_range",
                f"{FORMULAS[formula]}'s formula is used outside its {low_m:g} to {high_m:g} m, at about {gap_m:.1f} m, "
                f"for {100 * share:.0f} % of the risk.{advice[formula]}",
            )


def _phases(names: list[str]) -> str:
    return f"phase{'s' if len(names) > 1 else ''} {formatting.listing(names)}"
