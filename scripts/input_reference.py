"""Write docs/inputs.md from the declarations of the inputs: `python -m scripts.input_reference`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic.fields import FieldInfo

from analysis.inputs import FieldSpec, Inputs, specs
from analysis.scenario.scenario import Scenario

COMMAND = "python -m scripts.input_reference"
PAGE = Path(__file__).resolve().parents[1] / "docs" / "inputs.md"

# Linerisk fills these in for its own records, and no user enters them.
_INTERNAL_FIELDS = ("borrowed", "accepted", "overrides")
_MOST_LISTED_CHOICES = 20
_BOUND_SIGNS = {"gt": ">", "ge": "≥", "le": "≤"}
# The stored unit, by the unit on screen and the number of screen units in one stored unit.
_STORED_UNITS = {
    ("mm", 1e3): "m",
    ("cm", 1e2): "m",
    ("km", 1e-3): "m",
    ("mm²", 1e6): "m²",
    ("cm²", 1e4): "m²",
    ("kN", 1e-3): "N",
    ("MPa", 1e-6): "Pa",
    ("GPa", 1e-9): "Pa",
    ("kg/km", 1e3): "kg/m",
    ("Ω/km", 1e3): "Ω/m",
    ("10⁻⁶/K", 1e6): "1/K",
    ("± %", 1e2): "± fraction",
}
_INTRODUCTION = f"""# Inputs

This page lists every input of a line. It is generated from the inputs' declarations by `{COMMAND}`, so do not
edit it by hand.

- The **path** names the input in [Python, in `--set` and in the JSON report](interfaces.md).
- The **range** and the **default** are given in the unit that Python uses, which can differ from the unit on screen.
  For example, 5 % on screen is 0.05 in Python.
- A choice is given by its stored value, followed by its caption on screen if that is different.
- A table is a list of dicts in Python. Its columns are listed under the table's path, followed by `[]`.
- A default of `None` leaves the input blank. The example line has values of its own, which are not shown here.
"""
_TABLE_HEADER = (
    "| Path | Label | Unit on screen | Unit in Python | Range | Default | Help |\n|---|---|---|---|---|---|---|"
)


def reference() -> str:
    """Return the whole page as Markdown, with one section for each top-level group of inputs."""
    blank_line = Scenario()
    listed_tables: dict[type[Inputs], str] = {}
    sections = []
    ungrouped_rows: list[str] = []
    for name, spec in specs(Scenario).items():
        if name in _INTERNAL_FIELDS:
            continue
        rows = _rows(Scenario, name, name, getattr(blank_line, name), listed_tables)
        if spec.kind == "group":
            listed_tables[spec.model] = name
            sections.append(_section(spec.label, list(rows)))
        else:
            ungrouped_rows.extend(rows)
    sections.append(_section("Other inputs", ungrouped_rows))
    return "\n".join([_INTRODUCTION, *sections])


def _section(title: str, rows: list[str]) -> str:
    return "\n".join([f"## {title}", "", _TABLE_HEADER, *rows, ""])


def _rows(
    model: type[Inputs], name: str, path: str, default: Any, listed_tables: dict[type[Inputs], str]
) -> Iterator[str]:
    """Yield the Markdown rows of one field of a model, and of every field inside it.

    `listed_tables` holds the path at which each kind of table row was first listed, so that its columns appear once.
    """
    spec = specs(model)[name]
    if spec.kind != "group":
        allowed = _allowed_values(spec, model.model_fields[name])
        is_repeat = spec.model in listed_tables
        if is_repeat:
            allowed += f", each like `{listed_tables[spec.model]}`"
        cells = [f"`{path}`", spec.label, spec.unit, _stored_unit(spec), allowed, _default(spec, default), spec.help]
        yield "| " + " | ".join(_escaped(cell) for cell in cells) + " |"
        if spec.model is None or is_repeat:
            return
        path += "[]"
        listed_tables[spec.model] = path
    for inner_name, info in spec.model.model_fields.items():
        inner_default = info.default
        if isinstance(default, Inputs):
            inner_default = getattr(default, inner_name)
        elif info.is_required():
            inner_default = ...
        yield from _rows(spec.model, inner_name, f"{path}.{inner_name}", inner_default, listed_tables)


def _stored_unit(spec: FieldSpec) -> str:
    """Return the unit in which Python gives and takes the value."""
    if spec.scale == 1:
        return spec.unit
    if spec.scale == 100 and spec.unit.startswith("%"):
        return "fraction" + spec.unit.removeprefix("%")
    return _STORED_UNITS.get((spec.unit, spec.scale), f"screen value ÷ {spec.scale:g}")


def _allowed_values(spec: FieldSpec, info: FieldInfo) -> str:
    """Describe the values that a field accepts: its choices, its bounds or its greatest length."""
    if spec.choices is not None:
        return _choices(spec)
    if spec.kind == "flag":
        return "`True` or `False`"
    if spec.kind in ("number", "integer"):
        bounds = [
            f"{sign} {getattr(constraint, bound):.10g}"
            for bound, sign in _BOUND_SIGNS.items()
            for constraint in info.metadata
            if hasattr(constraint, bound)
        ]
        if spec.kind == "integer":
            bounds.insert(0, "whole number")
        return ", ".join(bounds)
    items = {"table": "rows", "numbers": "numbers", "text": "characters"}[spec.kind]
    if spec.most_items:
        return f"up to {spec.most_items} {items}"
    return f"any number of {items}"


def _choices(spec: FieldSpec) -> str:
    """List a field's choices. A long list, such as the conductor catalogue, is given by a few examples."""
    if len(spec.choices) > _MOST_LISTED_CHOICES:
        examples = ", ".join(f"`{value!r}`" for value in list(spec.choices)[:3])
        return f"{len(spec.choices)} choices, such as {examples}"
    entries = []
    for value, caption in spec.choices.items():
        if caption == str(value):
            entries.append(f"`{value!r}`")
        else:
            entries.append(f"`{value!r}` ({caption})")
    listed = "; ".join(entries)
    if spec.kind == "choices":
        return f"any of: {listed}"
    return listed


def _default(spec: FieldSpec, value: Any) -> str:
    """Write a default as a Python value. An Ellipsis stands for a column that has no default."""
    if value is ...:
        return "required"
    if value is None and spec.blank:
        return f"`None` ({spec.blank})"
    if spec.kind == "table" and value is not None:
        return spec.text(value)
    if isinstance(value, float):
        return f"`{value:.10g}`"
    if isinstance(value, tuple):
        return f"`{list(value)!r}`"
    return f"`{value!r}`"


def _escaped(cell: str) -> str:
    """Keep a text inside its cell of a Markdown table, and keep a currency sign from starting a formula."""
    return cell.replace("|", r"\|").replace("$", r"\$").replace("\n", " ")


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
    print(f"Wrote {PAGE}.")
