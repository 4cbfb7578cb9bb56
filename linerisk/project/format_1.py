"""Projects of format 1, in which each study held its own copy of the towers."""

import hashlib
import json
import math
from typing import Any

from analysis.errors import InputError
from analysis.inputs import within
from analysis.scenario import facts
from analysis.scenario.design_wind import design_wind_ms
from analysis.scenario.example import example
from analysis.scenario.existing import resolved
from analysis.scenario.provenance import Borrowed, Overrides
from analysis.scenario.scenario import Scenario
from analysis.studies import towers
from linerisk.project import format_2

# Where each input that is now a fact of the line was.
MOVED = {
    "cost.circuits": "line.circuits",
    "foundations.guys": "line.tower.guys.per_tower",
    "foundations.towers": "line.tower.guys.towers",
    "members.forces": "line.tower.steel.forces",
    "members.geometry": "line.tower.steel.geometry",
    "members.loading.weight_span_m": "line.tower.steel.weight_span_m",
    "members.loading.wind_span_m": "line.tower.steel.wind_span_m",
    "members.source": "line.tower.steel.source",
    "sag.reference": "line.stringing",
    "sag.section": "line.section",
    "surge.head": "line.tower.head",
    "wind.design_basis": "line.tower.design_basis",
    "wind.design_speed_ms": "line.tower.design_speed_ms",
    "wind.strength.mean_ratio": "line.tower.strength.mean_ratio",
    "wind.strength.variation": "line.tower.strength.variation",
    "wind.stretches": "line.stretches",
    "wind.terrain": "line.terrain",
}
# Digests of the tables of that format's example, and where its towers stood.
_EXAMPLE_TABLES = {
    "line.section.ground": "1bdd4e7bb5dfc41d",
    "line.section.obstacles": "ecd597d5ad3731a7",
    "line.tower.steel.forces": "39803e0492bebe69",
}
_EXAMPLE_PHASES, _EXAMPLE_KV = "f544e3e256261e20", 138
_EXAMPLE_FEET = {
    *((0, 702), (320, 708), (700, 716), (980, 724), (1440, 719), (1760, 716)),
    *((2130, 713), (2380, 708), (2800, 703), (3160, 706), (3500, 711)),
}
Document = dict[str, Any]


def current_path(path: str) -> str:
    return next(
        (new + path.removeprefix(old) for old, new in (MOVED | format_2.MOVED).items() if within(path, old)), path
    )


def scenario(inputs: Document) -> Scenario:
    """Its towers are taken as built for the line as it was saved, so nothing is overloaded by the opening."""
    is_mirrored, steel_wind_ms = _take(inputs, "surge.head.is_mirrored"), _take(inputs, "members.design_speed_ms")
    targets = {
        "members_target": _take(inputs, "members.target"),
        "strength_target_pct": _take(inputs, "strength.target_pct"),
    }
    for old, new in MOVED.items():
        _put(inputs, new, _take(inputs, old))
    for path, value in {"strength.source": "typed", "head.source": "outline", "guys.present": "yes"}.items():
        _put(inputs, f"line.tower.{path}", value)
    _put(inputs, "sag.elongation", "linear")
    for station in (inputs["station"], *inputs["other_stations"]):
        station["is_example"] = not station["files"]
        if station["files"]:  # They were read without today's questions, and open without them.
            station["options"]["table"]["accepts_guesses"] = True
    of_example = _settle_example_tables(inputs)
    saved = Scenario(**inputs)
    opened = resolved(saved)
    line = opened.line
    if line.stretches:  # The studies that ignored the stretches keep the bearing that they had.
        opened = opened.updated({"line.azimuth_deg": saved.line.azimuth_deg})
    earlier = Overrides(
        steel_wind_ms=None if math.isclose(steel_wind_ms, design_wind_ms(opened)) else steel_wind_ms,
        surge_circuits=None if is_mirrored == (line.circuits > 1) else 1 + is_mirrored,
        towers=None if saved.line.towers == line.towers else saved.line.towers,
        one_bearing=bool(line.stretches),
        **targets,
    )
    of_example += [path for path in facts.NAMES if example().origin(path) and opened.get(path) == example().get(path)]
    return opened.replace(
        overrides=earlier, borrowed=tuple(Borrowed(path=path, origin="example") for path in of_example)
    )


def with_old_paths(scenario: Scenario) -> Document:
    """The inputs, each also where format 1 had it: programs read them there in the JSON report."""
    inputs, earlier = scenario.model_dump(mode="json"), scenario.overrides
    for old, new in (MOVED | format_2.MOVED).items():
        value = _get(inputs, new)
        _put(inputs, old, dict(value) if isinstance(value, dict) else value)
    try:
        steel_wind_ms = towers.steel_wind_ms(scenario)
    except InputError:
        steel_wind_ms = None
    _put(inputs, "members.design_speed_ms", steel_wind_ms)
    _put(inputs, "members.target", earlier.members_target or scenario.wind.target)
    _put(inputs, "strength.target_pct", earlier.strength_target_pct)
    _put(inputs, "surge.head.is_mirrored", towers.line_as_saved(scenario).circuits > 1)
    return inputs


def _settle_example_tables(inputs: Document) -> list[str]:
    """Which are still the example's. Its ground and obstacles did not count under a user's own towers."""
    found = [path for path, digest in _EXAMPLE_TABLES.items() if _digest(_get(inputs, path)) == digest]
    feet = [(tower["distance_m"], tower["ground_m"]) for tower in _get(inputs, "line.section.towers")]
    if 2 * sum(foot in _EXAMPLE_FEET for foot in feet) > len(feet):
        found.append("line.section.towers")
    else:
        for path in [path for path in found if within(path, "line.section")]:
            _put(inputs, path, [])
            found.remove(path)
    if _digest({name: _get(inputs, f"line.tower.head.{name}") for name in "abc"}) == _EXAMPLE_PHASES:
        _put(inputs, "line.tower.built_for_kv", _EXAMPLE_KV)
        found.append("line.tower.head.a.outline")
    return found


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def _holder(document: Document, path: str) -> tuple[Document, str]:
    *groups, name = path.split(".")
    for group in groups:
        document = document.setdefault(group, {})
    return document, name


def _get(document: Document, path: str) -> Any:
    holder, name = _holder(document, path)
    return holder[name]


def _take(document: Document, path: str) -> Any:
    holder, name = _holder(document, path)
    return holder.pop(name)


def _put(document: Document, path: str, value: object) -> None:
    holder, name = _holder(document, path)
    holder[name] = value
