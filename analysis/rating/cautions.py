"""What heat does to the conductor itself."""

from analysis import formatting
from analysis.conductors.families import ANNEALING_C
from analysis.line import StatedLine
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.results import Breach, Caution
from analysis.stations.variables import HOURS_A_YEAR


def softening_currents(line: StatedLine, whole_year: Selection) -> HourlySample:
    return whole_year.ampacities(line, ANNEALING_C)


def breaches(line: StatedLine) -> tuple[Breach, ...]:
    conductor = line.conductor
    too_hot = Breach(
        f"The design temperature of {line.max_temperature_c:g} °C is above the {conductor.highest_c:g} °C "
        f"that {conductor.name} stands continuously. Lower it, or choose a conductor that is made for it."
    )
    return (too_hot,) * (line.max_temperature_c > conductor.highest_c)


def notes(line: StatedLine, softening_a: HourlySample, current_a: float) -> tuple[str, ...]:
    conductor, found = line.conductor, breaches(line)
    if conductor.metals.is_annealed or conductor.highest_c > conductor.metals.highest_c:
        return found
    hours = HOURS_A_YEAR * float(softening_a.point_shares(current_a))
    softening = f"{ANNEALING_C:g} °C, where hard-drawn aluminium begins to soften"
    if not hours:
        return *found, f"At {current_a:g} A the conductor is in no hour on record above {softening}."
    return *found, Caution(
        f"Held at {current_a:g} A, the conductor spends {formatting.number(hours)} hours a year above {softening}. "
        "The loss of strength is not counted: check it, or lower the current."
    )
