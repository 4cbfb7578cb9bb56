"""What heat does to the conductor itself."""

from analysis import formatting
from analysis.checks import Check, status_against
from analysis.conductors.families import ANNEALING_C
from analysis.line import StatedLine
from analysis.notes import Note
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.stations.variables import HOURS_A_YEAR


def softening_currents(line: StatedLine, whole_year: Selection) -> HourlySample:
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
            f"that {conductor.name} stands continuously."
        )
        remedy = "Lower it, or choose a conductor that is made for it."
    return Check(
        "conductor_temperature", TEMPERATURE_CHECK, status, reason, design_c, conductor.highest_c, "°C", remedy
    )


def notes(line: StatedLine, softening_a: HourlySample, current_a: float) -> tuple[Note, ...]:
    conductor = line.conductor
    if conductor.metals.is_annealed or conductor.highest_c > conductor.metals.highest_c:
        return ()
    hours = HOURS_A_YEAR * float(softening_a.point_shares(current_a))
    softening = f"{ANNEALING_C:g} °C, where hard-drawn aluminium begins to soften"
    if not hours:
        return (Note.info("annealing", f"At {current_a:g} A the conductor is in no hour on record above {softening}."),)
    note = Note.warning(
        "annealing",
        f"Held at {current_a:g} A, the conductor spends {formatting.number(hours)} hours a year above {softening}. "
        "The loss of strength is not counted.",
        "Check it, or lower the current.",
    )
    return (note,)
