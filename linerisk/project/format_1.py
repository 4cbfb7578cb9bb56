"""Read projects of format 1, in which each study held its own copy of the towers."""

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

# The old and the current path of each input that has become a fact of the line.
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
_EXAMPLE_PHASES = "f544e3e256261e20"
_EXAMPLE_KV = 138
_EXAMPLE_FEET = {
    *((0, 702), (320, 708), (700, 716), (980, 724), (1440, 719), (1760, 716)),
    *((2130, 713), (2380, 708), (2800, 703), (3160, 706), (3500, 711)),
}
Document = dict[str, Any]


def current_path(path: str) -> str:
    """Return the current path of an input, given its path in any format."""
    for old, new in (MOVED | format_2.MOVED).items():
        if within(path, old):
            return new + path.removeprefix(old)
    return path


def scenario(inputs: Document) -> Scenario:
    """Convert the inputs of a format 1 scenario, changing the `inputs` document in place.

    The towers are taken as designed for the line as it was saved, so opening an old project overloads nothing.
    """
    is_mirrored = _take(inputs, "surge.head.is_mirrored")
    steel_wind_ms = _take(inputs, "members.design_speed_ms")
    targets = {
        "members_target": _take(inputs, "members.target"),
        "strength_target_pct": _take(inputs, "strength.target_pct"),
    }
    for old, new in MOVED.items():
        _put(inputs, new, _take(inputs, old))
    for path, value in {"strength.source": "typed", "head.source": "outline", "guys.present": "yes"}.items():
        _put(inputs, f"line.tower.{path}", value)
    _put(inputs, "sag.elongation", "linear")
    _put(inputs, format_2.MIN_ATTACK_ANGLE, 0.0)
    for station in (inputs["station"], *inputs["other_stations"]):
        station["is_example"] = not station["files"]
        if station["files"]:  # They were read without today's questions, and open without them.
            station["options"]["table"]["accepts_guesses"] = True
    example_paths = _settle_example_tables(inputs)
    saved = Scenario(**inputs)
    opened = resolved(saved)
    line = opened.line
    if line.stretches:  # The studies that ignored the stretches keep the bearing that they had.
        opened = opened.updated({"line.azimuth_deg": saved.line.azimuth_deg})
    surge_circuits = None
    if is_mirrored != (line.circuits > 1):
        surge_circuits = 2 if is_mirrored else 1
    overrides = Overrides(
        steel_wind_ms=None if math.isclose(steel_wind_ms, design_wind_ms(opened)) else steel_wind_ms,
        surge_circuits=surge_circuits,
        towers=None if saved.line.towers == line.towers else saved.line.towers,
        one_bearing=bool(line.stretches),
        **targets,
    )
    example_paths += [
        path for path in facts.NAMES if example().origin(path) and opened.get(path) == example().get(path)
    ]
    return opened.replace(
        overrides=overrides, borrowed=tuple(Borrowed(path=path, origin="example") for path in example_paths)
    )


def with_old_paths(scenario: Scenario) -> Document:
    """Return the inputs as a document that also has each moved input at its old path, for the JSON report."""
    inputs = scenario.model_dump(mode="json")
    overrides = scenario.overrides
    for old, new in (MOVED | format_2.MOVED).items():
        value = _get(inputs, new)
        _put(inputs, old, dict(value) if isinstance(value, dict) else value)
    try:
        steel_wind_ms = towers.steel_wind_ms(scenario)
    except InputError:
        steel_wind_ms = None
    _put(inputs, "members.design_speed_ms", steel_wind_ms)
    _put(inputs, "members.target", overrides.members_target or scenario.wind.target)
    _put(inputs, "strength.target_pct", overrides.strength_target_pct)
    _put(inputs, "surge.head.is_mirrored", towers.line_as_saved(scenario).circuits > 1)
    return inputs


def _settle_example_tables(inputs: Document) -> list[str]:
    """Return the paths of the tables that still hold the example's data, and adjust `inputs` in place.

    Format 1 ignored the example's ground and obstacles under a user's own towers, so they are removed in that case.
    """
    example_paths = [path for path, digest in _EXAMPLE_TABLES.items() if _digest(_get(inputs, path)) == digest]
    feet = [(tower["distance_m"], tower["ground_m"]) for tower in _get(inputs, "line.section.towers")]
    if 2 * sum(foot in _EXAMPLE_FEET for foot in feet) > len(feet):
        example_paths.append("line.section.towers")
    else:
        for path in [path for path in example_paths if within(path, "line.section")]:
            _put(inputs, path, [])
            example_paths.remove(path)
    if _digest({name: _get(inputs, f"line.tower.head.{name}") for name in "abc"}) == _EXAMPLE_PHASES:
        _put(inputs, "line.tower.built_for_kv", _EXAMPLE_KV)
        example_paths.append("line.tower.head.a.outline")
    return example_paths


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def _holder(document: Document, path: str) -> tuple[Document, str]:
    """Return the dict that holds a dotted path's value, and the value's key. Missing dicts are created."""
    *groups, name = path.split(".")
    for group in groups:
        document = document.setdefault(group, {})
    return document, name


def _get(document: Document, path: str) -> Any:
    holder, name = _holder(document, path)
    return holder[name]


def _take(document: Document, path: str) -> Any:
    """Remove the value at a dotted path, and return it."""
    holder, name = _holder(document, path)
    return holder.pop(name)


def _put(document: Document, path: str, value: object) -> None:
    holder, name = _holder(document, path)
    holder[name] = value
