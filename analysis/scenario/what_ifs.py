"""Changes that planners often weigh, made from whatever the scenario is now."""

from collections.abc import Callable
from contextlib import suppress

from analysis import conductors
from analysis.errors import InputError
from analysis.scenario.scenario import Scenario

_LARGER_AREA = 1.3
_HOTTER_K = 15
_STRONGER = 1.1


def with_new_towers(scenario: Scenario) -> Scenario:
    """Towers redesigned for the line as it now is. Another voltage gets its typical head."""
    line = scenario.line
    changes = {f"line.{path}": value for path, value in line.new_towers().items()}
    redesigned = scenario.updated(changes | {"has_new_towers": True})
    return redesigned if line.tower.built_for_kv == line.voltage_kv else with_typical_head(redesigned)


def with_typical_head(scenario: Scenario) -> Scenario:
    head = {path: value for path, value in scenario.typical_values().items() if path.startswith("line.tower.")}
    if not head:
        raise InputError("There are typical heads for 69 to 765 kV. Enter this one's dimensions.")
    return scenario.updated({"line.tower.head.source": "dimensions"}).borrowing(head, "typical")


def _next_larger(now: conductors.Conductor) -> str | None:
    """Of the same family, and of the same stranding where the catalogue has one near that size."""
    least_m2 = _LARGER_AREA * now.aluminium_area_m2
    larger = [
        each
        for each in map(conductors.get, conductors.names())
        if each.family == now.family and each.aluminium_area_m2 >= least_m2
    ]
    alike = [each for each in larger if each.stranding == now.stranding and each.aluminium_area_m2 < 1.2 * least_m2]
    return next((each.name for each in (*alike, *larger)), None)


def ready_what_ifs(scenario: Scenario) -> dict[str, Scenario]:
    """By name. One that lacks a fact, or would leave its input's range, is not offered."""
    line, makers = scenario.line, dict[str, Callable[[], Scenario]]()
    if line.conductor_choice.name and (name := _next_larger(line.conductor)):
        makers[f"{name} on new towers"] = lambda: with_new_towers(
            scenario.updated({"line.conductor_choice.name": name})
        )
    if line.max_temperature_c:
        hotter_c = line.max_temperature_c + _HOTTER_K
        makers[f"Hotter design ({hotter_c:g} °C)"] = lambda: scenario.updated({"line.max_temperature_c": hotter_c})
    if line.tower.design_speed_ms:
        speed_ms = round(_STRONGER * line.tower.design_speed_ms, 1)
        makers[f"Stronger towers ({speed_ms:g} m/s)"] = lambda: scenario.updated(
            {"line.tower.design_speed_ms": speed_ms}
        )
    what_ifs = {}
    for title, make in makers.items():
        with suppress(InputError):
            what_ifs[title] = make()
    return what_ifs
