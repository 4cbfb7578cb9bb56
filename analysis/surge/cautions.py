"""Warnings on a surge result, such as contact with the tower and formulas used outside their range."""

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
    """Yield the warnings and assumptions that apply to this result."""
    insulation = operation.insulation
    yield from _contact(insulation)
    yield from ranges(operation, risks)
    phases = insulation.suspensions.values()
    if misused := [phase.name for phase in phases if phase.swings and phase.phase.formula == "epri"]:
        yield Note.warning(
            "epri_on_i_string",
            "The gap strength curve of EPRI (Electric Power Research Institute) was measured on V strings, but "
            f"is used here for an I string ({_phases(misused)}). The flashover risk may be wrong.",
            "Choose the Paris or Gallet formula for I strings.",
        )
    if weather.wind_ms > HIGHEST_TESTED_WIND_MS and any(phase.swings for phase in phases):
        yield Note.warning(
            "swing_formula_range",
            f"The formula for insulator swing was tested up to {HIGHEST_TESTED_WIND_MS:g} m/s, but the wind "
            f"reaches {weather.wind_ms:.1f} m/s. The largest swing angles are extrapolated.",
        )
    if hours := weather.hours:
        share = np.bincount(hours.hour, hours.weight * risks.states[hours.cell]).max() / risks.line
        if share > _ONE_HOUR_SHARE:
            yield Note.warning(
                "one_hour_dominates",
                f"One hour of the weather record causes {100 * share:.0f} % of the flashover risk, so the result "
                "and its confidence interval depend heavily on that one reading.",
                "Check the record's highest wind speeds for a faulty reading, and load more years of weather.",
            )
    if risks.line < SMALLEST_MEANINGFUL_RISK:
        yield Note.info(
            "negligible_flashover_risk",
            "The flashover risk is so small that it comes from the far tail of a normal distribution, which no "
            "laboratory test supports. The risk is practically zero.",
        )
    if weather.is_mirrored:
        yield Note.info(
            "mirrored_circuits",
            "Each flashover risk is the mean of the two circuits, because a wind that swings one circuit towards "
            "the tower swings the other away from it.",
        )
    yield Note.info(
        "surge_base_voltage",
        f"A surge of 1 per unit (p.u.) is {operation.base_kv:.1f} kV, the peak phase-to-earth voltage. Every "
        "tower is assumed to receive the full surge, which is conservative.",
    )


def _contact(insulation: Insulation) -> Iterator[Note]:
    """Yield a warning if the wind swings a conductor against the tower."""
    touching = {name: (gaps_m <= 0).any(axis=0) for name, gaps_m in insulation.gaps_m.items()}
    if names := [name for name, cells in touching.items() if cells.any()]:
        cells = np.any(list(touching.values()), axis=0)
        climate = insulation.climate
        yield Note.warning(
            "conductor_touches_tower",
            f"The conductor touches the tower ({_phases(names)}) at a swing of "
            f"{np.abs(climate.swing_deg[cells]).min():.0f}°, {formatting.probability(climate.weight[cells].sum())} "
            "of the time. Contact causes a fault even without switching, and the flashover rate does not include "
            "those faults.",
            "Check the tower-top geometry and the weight span. If they are correct, restrain the strings or add "
            "counterweights.",
        )


def ranges(operation: Operation, risks: Risks) -> Iterator[Note]:
    """Yield a warning for each gap formula that is used outside its tested range for over 1 % of the risk."""
    insulation = operation.insulation
    for formula, (low_m, high_m) in RANGES_M.items():
        lengths_m = []
        outside = 0.0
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
            finding = (
                f"The {FORMULAS[formula]} formula for air gap strength is valid for gaps of {low_m:g} to {high_m:g} "
                f"m, but {100 * share:.0f} % of the flashover risk comes from gaps outside that range (about "
                f"{gap_m:.1f} m). The risk is therefore an extrapolation."
            )
            if formula == "gallet" and gap_m < low_m:
                finding += " For such gaps, this formula is more conservative than the Paris formula."
            elif formula == "paris":
                finding += " For such gaps, the Gallet formula is more conservative."
            yield Note.warning("gap_formula_range", finding, "Read the flashover risk as an order of magnitude.")


def _phases(names: list[str]) -> str:
    """Return names such as "phase A" or "phases A and B"."""
    if len(names) == 1:
        return f"phase {names[0]}"
    return f"phases {formatting.listing(names)}"
