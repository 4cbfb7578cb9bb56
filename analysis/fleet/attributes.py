"""This module interprets a route's attributes: the line's data, and whether it is an overhead AC line."""

import re
from contextlib import suppress
from functools import lru_cache

from analysis.errors import InputError
from analysis.fleet import cells
from analysis.fleet.inputs import Facts
from analysis.inputs import specs
from analysis.routes import Route
from analysis.tables.text import plain

_TYPE_KEYS = re.compile(r"type|tipo|kind|location|constru|instal|categor|class|folder|^(current|corrente)$")
# These words mean the same in a line's name. The short ones, such as DC, count only in an attribute for the type.
_DIRECT_CURRENT = r"hvdc|ccat|direct current|corrente continua|±|^(lt )?cc \d|kv (dc|cc)\b"
_UNDERGROUND = r"underground|subterrane|enterrad"
_UNDERWATER = r"underwater|submarin|subsea|subaquatic|subfluvial"
_OVERHEAD = r"overhead|\baere[ao]"
_OSM_TYPES = {("power", "cable"): "underground", ("frequency", "0"): "dc"}


@lru_cache(maxsize=1000)
def field_of(attribute: str) -> str | None:
    """Return the field of `Facts` that a route attribute's name stands for, or None."""
    for field, spec in specs(Facts).items():
        if plain(attribute) in map(plain, (field, spec.label, spec.heading, *spec.aliases)):
            return field
    return None


def parse(route: Route, key: str) -> tuple[Facts, list[str]]:
    """Return the data in one of the route's attributes, with any warning, or raise an InputError."""
    field = field_of(key)
    assert field is not None
    text = route.attributes[key]
    place = f"The route's {key}"
    if field != "voltage_kv":
        return cells.parse(place, {field: text}, Facts), []
    # OpenStreetMap gives volts, and lists the voltage of every circuit on the towers.
    units = {field: "V"} if key == "voltage" and "power" in route.attributes else {}
    circuits = {cells.parse(place, {field: part}, Facts, units=units).voltage_kv for part in text.split(";")}
    voltages_kv = sorted(filter(None, circuits))
    if not voltages_kv:
        return Facts(), []
    warnings = []
    if len(voltages_kv) > 1:
        warnings.append(
            f"The route has circuits of several voltages, and the highest, {voltages_kv[-1]:g} kV, is used."
        )
    return Facts(voltage_kv=voltages_kv[-1]), warnings


def voltage_kv(route: Route) -> float | None:
    """Return the voltage that the route's attributes state, or None if they state none that can be read."""
    for key in route.attributes:
        if field_of(key) == "voltage_kv":
            with suppress(InputError):
                if stated_kv := parse(route, key)[0].voltage_kv:
                    return stated_kv
    return None


def construction(route: Route, stated_type: str | None) -> tuple[str, list[str]]:
    """Return why the line cannot be rated as an overhead AC line, or an empty string, and any warning.

    `stated_type` is the type in the table of lines, which overrides the route's name and attributes.
    """
    name = ""
    types = [plain(stated_type or "")]
    if not stated_type:
        name = plain(route.name)
        for key, text in route.attributes.items():
            if _TYPE_KEYS.search(plain(key)):
                types.append(plain(text))
            types.append(_OSM_TYPES.get((key, text), ""))
    described = " ".join((name, *types))
    remedy = "If that is wrong, give its Type as Overhead AC in the table of lines."
    if re.search(_DIRECT_CURRENT, described) or any(re.search(r"\b(dc|cc)\b", text) for text in types):
        return f"The line is marked as direct current (DC), and only AC lines are rated. {remedy}", []
    if not re.search(f"{_UNDERGROUND}|{_UNDERWATER}", described):
        return "", []
    if re.search(_OVERHEAD, " ".join(types)):
        return "", ["Part of the line is a cable, which is not rated and may allow less than the overhead part."]
    if re.search(_UNDERWATER, described):
        return f"The line is marked as an underwater cable, and only overhead lines are rated. {remedy}", []
    return f"The line is marked as an underground cable, and only overhead lines are rated. {remedy}", []
