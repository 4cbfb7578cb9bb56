"""This module names a drawn line from its attributes."""

import re
from collections.abc import Mapping
from functools import lru_cache

from analysis.routes.columns import ROLES
from analysis.tables import roles
from analysis.tables.roles import Column, Role

_LABEL_ROLES = (
    *(role for role in ROLES if role.key in ("line_name", "line")),
    Role("name", "Name", "name, nome, nombre"),
    Role("start", "Start", "sub 1, sub1, from, from sub, from substation, from station, from bus, origem, se origem"),
    Role("end", "End", "sub 2, sub2, to, to sub, to substation, to station, to bus, destino, se destino"),
    Role("reference", "Reference", "ref, circuit, circuito, circuit id, circuit name, label, title, denominacao"),
    Role("number", "Number", "id, objectid"),
    Role("owner", "Owner", "operator, owner, proprietario, concessionaria, agente"),
)
_PLACEHOLDER = re.compile(r"not available|unknown|n/?a|none|null|-9+", re.IGNORECASE)


def label(attributes: Mapping[str, str]) -> str:
    """Return the best name for a line: its own name, its substations, or a code. The result may be empty."""
    facts = _facts(attributes)
    if name := facts.get("line_name") or facts.get("name"):
        return name
    if "start" in facts and "end" in facts:
        ends = f"{facts['start']} - {facts['end']}"
        return f"{ends} ({facts['number']})" if "number" in facts else ends
    return next((facts[key] for key in ("reference", "number", "line", "owner") if key in facts), "")


def identity(attributes: Mapping[str, str]) -> tuple[str, ...]:
    """Return the names and codes that every piece of one line shares, or an empty tuple if the feature has none."""
    facts = _facts(attributes)
    if attributes.get("folder") == facts.get("line"):
        facts.pop("line", None)
    shared = tuple(facts.get(key, "") for key in ("line_name", "name", "reference", "line", "start", "end"))
    return shared if any(shared) else ()


def _facts(attributes: Mapping[str, str]) -> dict[str, str]:
    """Return the attributes that can name a line, by the keys of their roles."""
    filled = tuple(key for key, value in attributes.items() if value and not _PLACEHOLDER.fullmatch(value))
    return {role: attributes[header] for role, header in _headers(filled).items()}


@lru_cache(maxsize=256)
def _headers(titles: tuple[str, ...]) -> dict[str, str]:
    """Return the header that plays each role."""
    columns = [Column(index, title) for index, title in enumerate(titles)]
    return {key: match.column.title for key, match in roles.assign(_LABEL_ROLES, columns, {}).items()}
