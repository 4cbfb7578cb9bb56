"""This module checks whether heat damages the conductor itself."""

from analysis import formatting
from analysis.checks import Check, status_against
from analysis.conductors.families import ANNEALING_C
from analysis.line import StatedLine
from analysis.notes import Note
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.stations.variables import HOURS_A_YEAR


def softening_currents(line: StatedLine, whole_year: Selection) -> HourlySample:
    """Return the current in each hour that heats the conductor to the temperature at which annealing begins."""
    return whole_year.ampacities(line, ANNEALING_C)


TEMPERATURE_CHECK = "Conductor temperature limit"


def temperature_check(line: StatedLine) -> Check:
    """Check the design temperature against the highest temperature that the conductor withstands continuously."""
    conductor = line.conductor
    design_c = line.max_temperature_c
    status = status_against(conductor.highest_c, design_c)
    reason = (
        f"The design temperature of {design_c:g} °C is within the {conductor.highest_c:g} °C that {conductor.name} "
        f"withstands."
    )
    remedy = ""
    if status == "fail":
        reason = (
            f"The design temperature of {design_c:g} °C is above the {conductor.highest_c:g} °C "
            f"that {conductor.name} withstands continuously."
        )
        remedy = "Lower the design temperature, or choose a high-temperature conductor."
    return Check(
        "conductor_temperature", TEMPERATURE_CHECK, status, reason, design_c, conductor.highest_c, "°C", remedy
    )


def notes(line: StatedLine, softening_a: HourlySample, current_a: float) -> tuple[Note, ...]:
    """Return a note on the hours per year in which the current anneals the aluminium, unless it is made for heat."""
    conductor = line.conductor
    if conductor.is_made_for_heat:
        return ()
    hours = HOURS_A_YEAR * float(softening_a.point_shares(current_a))
    if not hours:
        finding = (
            f"At {current_a:g} A, the conductor never exceeds {ANNEALING_C:g} °C in the recorded weather. Hard-drawn "
            "aluminium begins to anneal (lose strength) above that temperature."
        )
        return (Note.info("annealing", finding),)
    note = Note.warning(
        "annealing",
        f"At a constant {current_a:g} A, the conductor spends {formatting.number(hours)} hours a year above "
        f"{ANNEALING_C:g} °C, where hard-drawn aluminium begins to anneal. The resulting loss of strength is not "
        "calculated.",
        "Check the loss of strength separately, or lower the current.",
    )
    return (note,)
