"""The inputs behind one study's answer, for its page of the report."""

from analysis.inputs import within
from analysis.scenario.comparison import place
from analysis.scenario.scenario import Scenario
from linerisk.output.tabulation import stated_inputs

_CONDUCTOR = ("line.conductor_choice", "line.bundle")
_HOURS = ("line.azimuth_deg", "line.route.name", "line.stretches", "line.altitude_m", "line.conductor_height_m")
_HEATING = (*_CONDUCTOR, *_HOURS, "line.max_temperature_c", "rating")
_TOWERS = (
    *("line.conductor_choice.name", "line.bundle", "line.circuits", "line.span_m", "line.tower_height_m"),
    *("line.azimuth_deg", "line.route.name", "line.stretches", "line.terrain", "line.tower", "wind"),
)
_STEEL = ("line.tower.steel", "members.loading", "members.scatter")
_ERRORS = ("strength.model.analysis_error", "strength.model.drag_deviation", "strength.model.drag_inside_root")
_CLEARANCE = ("line.section", "line.stringing", "sag")
_READS = {
    "capacity": (*_HEATING, *_CLEARANCE, "line.voltage_kv", "line.terminal_limit_a", "capacity"),
    "rating": _HEATING,
    "sag": (*_HEATING, *_CLEARANCE),
    "surge": (
        "line.voltage_kv",
        "line.circuits",
        "line.towers",
        "line.conductor_choice.name",
        *_HOURS,
        "line.tower.head",
        "surge",
    ),
    "wind": (*_TOWERS, "line.towers"),
    "members": (*_TOWERS, *_ERRORS, "members"),
    "foundations": ("line.tower.guys", "foundations"),
}
_OF_STRENGTH = {"statistics": ("strength.model",), "steel": (*_STEEL, *_ERRORS), "typed": ()}
# These serve a page's tabs, or another study, and not the answer.
_ASIDE = (
    *(
        "rating.table",
        "rating.temperature_limit_c",
        "rating.emergency",
        "rating.single_condition",
        "rating.monte_carlo",
    ),
    *("sag.breakage", "wind.observed", "members.target_beta", "foundations.sheet"),
)
_NOT_FOR = {
    "capacity": ("rating.current_a", "rating.static", "capacity.air_steps", "capacity.most_raise_m"),
    "sag": ("rating.risk", "rating.static"),
    "wind": ("line.tower.head", "line.tower.guys", "line.tower.built_for_kv"),
    "members": ("line.tower.head", "line.tower.guys", "line.tower.built_for_kv", "line.tower.strength", "wind.target"),
}


def paths(scenario: Scenario, key: str) -> list[str]:
    read, aside = _READS.get(key, (key,)), (*_ASIDE, *_NOT_FOR.get(key, ()))
    if key == "capacity":
        aside = tuple(group for group in aside if group != "rating.emergency")
    if key == "wind":
        source = scenario.line.tower.strength.source
        read, aside = (*read, *_OF_STRENGTH[source]), (*aside, *["line.tower.steel"] * (source != "steel"))
    return [
        path
        for path, _ in stated_inputs(scenario)
        if any(within(path, group) for group in read) and not any(within(path, group) for group in aside)
        if not scenario.spec(path).numerical or path.endswith(".seed")
    ]


def by_group(scenario: Scenario, key: str) -> dict[str, list[tuple[str, str]]]:
    """Labels and values, under the name of their nearest group."""
    texts, groups = dict(stated_inputs(scenario)), dict[str, list[tuple[str, str]]]()
    for path in paths(scenario, key):
        where, label = place(scenario, path)
        groups.setdefault(where.rpartition(" › ")[2], []).append((label, texts[path]))
    return groups
