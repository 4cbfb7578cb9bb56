"""Changes that planners often weigh, made from whatever the scenario is now."""

from contextlib import suppress
from typing import Any

from analysis import conductors
from analysis.errors import InputError
from analysis.scenario.scenario import Scenario

_LARGER_AREA = 1.3
_HOTTER_K = 15
_STRONGER = 1.1


def ready_what_ifs(scenario: Scenario) -> dict[str, Scenario]:
    """By name. One that would leave its input's range is not offered."""
    line, changes = scenario.line, dict[str, dict[str, Any]]()
    least_m2 = _LARGER_AREA * line.conductor.aluminium_area_m2
    if larger := [name for name in conductors.names() if conductors.get(name).aluminium_area_m2 >= least_m2]:
        changes[f"Larger conductor ({larger[0]})"] = {"line.conductor_choice.name": larger[0]}
    hotter_c = line.max_temperature_c + _HOTTER_K
    changes[f"Hotter design ({hotter_c:g} °C)"] = {"line.max_temperature_c": hotter_c}
    stronger_ms = round(_STRONGER * scenario.get("wind.design_speed_ms"), 1)
    changes[f"Stronger towers ({stronger_ms:g} m/s)"] = {"wind.design_speed_ms": stronger_ms}
    what_ifs = {}
    for name, change in changes.items():
        with suppress(InputError):
            what_ifs[name] = scenario.updated(change)
    return what_ifs
