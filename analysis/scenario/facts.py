"""Facts: the inputs that only the user can know. This module says what messages call them, and which are missing."""

from collections.abc import Iterable

from analysis import formatting
from analysis.errors import MissingFactsError
from analysis.inputs import Inputs

# A fact that is not listed here is called by its label.
NAMES = {
    "line.voltage_kv": "voltage",
    "line.conductor_choice.name": "conductor",
    "line.max_temperature_c": "design temperature",
    "line.azimuth_deg": "line bearing",
    "line.route.points": "route",
    "line.towers": "number of towers",
    "line.span_m": "typical span",
    "line.tower_height_m": "tower height",
    "line.conductor_height_m": "conductor height",
    "line.tower.design_speed_ms": "design wind speed",
    "line.tower.strength": "tower strength",
    "line.tower.steel.geometry": "tower member data",
    "line.tower.steel.forces": "tower member data",
    "line.tower.head.discs": "number of insulator discs",
    "line.tower.head.dimensions.arm_m": "cross-arm length",
    "line.tower.head.dimensions.spacing_m": "phase spacing",
    "line.tower.head.a.outline": "tower-top outline",
    "line.tower.guys.towers": "number of guyed towers",
    "line.insulation.pollution": "pollution class",
    "line.insulation.disc_creepage_m": "disc creepage distance",
    "line.insulation.shield_wires": "number of shield wires",
    "line.insulation.peak_height_m": "height of the shield wires",
    "line.insulation.shield_offset_m": "distance of the shield wires from the axis",
    "line.insulation.footing_ohm": "footing resistance",
    "insulation.flash_density": "ground flash density",
    "line.section.towers": "tower table of a tension section",
    "line.section.ground": "ground profile",
    "line.section.obstacles": "obstacles",
    "line.section.ground_clearance_m": "required ground clearance",
    "line.stringing.strength_share": "everyday tension",
    "line.stringing.tension_n": "everyday tension",
    "station": "weather station data",
    "capacity.needed_mva": "required rating",
    "rating.current_a": "operating current",
    "surge.operations_per_year": "number of switching operations per year",
    "surge.surges.mean_pu": "mean switching overvoltage",
    "surge.surges.deviation": "standard deviation of the overvoltage",
    "surge.weather.source": "weather during switching",
    "wind.climate.source": "wind climate",
    "foundations.evidence.summaries": "results of pull-out tests",
    "foundations.evidence.tests": "results of pull-out tests",
}


def name(scenario: Inputs, path: str) -> str:
    """Return what a sentence calls the fact at this path."""
    if path in NAMES:
        return NAMES[path]
    label = scenario.spec(path).label
    return label[0].lower() + label[1:]


def listing(scenario: Inputs, paths: Iterable[str]) -> str:
    """Return the names of these facts as a list in words, each name once."""
    return formatting.listing(dict.fromkeys(name(scenario, path) for path in paths))


def is_entered(value: object) -> bool:
    """Return whether an input has a value. A group of inputs that can be empty says so with `is_stated`."""
    if isinstance(value, Inputs):
        return bool(getattr(value, "is_stated", True))
    return value is not None and value != ()


def missing(scenario: Inputs, paths: Iterable[str]) -> list[str]:
    """Return the paths of the facts that are in use and have not been entered."""
    return [path for path in paths if scenario.is_in_use(path) and not is_entered(scenario.get(path))]


def require(scenario: Inputs, paths: Iterable[str]) -> None:
    """Raise `MissingFactsError`, naming the facts, unless all these facts have been entered."""
    if lacking := missing(scenario, paths):
        raise MissingFactsError(f"Enter the {listing(scenario, lacking)} to get this result.")
