"""Tables of results and of inputs are prepared here for reading, on a page or in a report."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.compare.differences import place, short_name
from analysis.inputs import NOT_STATED, specs
from analysis.scenario.scenario import Scenario
from analysis.stations.inputs import FileReference, StationInputs
from analysis.tables.rows import to_frame

_NOTHING = (NOT_STATED, "0 rows")
_USERS_NAMES = "Scenario"  # The cells of this column are names that the user chose, so they are never relabelled.
_USUAL_LABELS = {
    "Band, low": "95 % CI, low",
    "Band, high": "95 % CI, high",
    "95 % band, low": "95 % CI, low",
    "95 % band, high": "95 % CI, high",
    "Band, low (A)": "95 % CI, low (A)",
    "Band, high (A)": "95 % CI, high (A)",
}


def for_reading(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table with labels in place of the names that programs read. `analysis.results.labelled` sets them."""
    labels = _USUAL_LABELS | table.attrs.get("labels", {})
    shown = _without_attrs(table)
    shown.columns = pd.Index([labels.get(name, name) for name in table.columns], name=table.columns.name)
    if "labels" in table.attrs:
        for position, (name, cells) in enumerate(_without_attrs(table).items()):
            if name != _USERS_NAMES and cells.dtype.kind == "O" and not labels.keys().isdisjoint(cells.tolist()):
                shown.isetitem(position, cells.map(lambda cell: labels.get(cell, cell)).array)
    shown.attrs = {name: value for name, value in table.attrs.items() if name != "labels"}
    shown.attrs["probabilities"] = [labels.get(name, name) for name in table.attrs.get("probabilities", ())]
    shown.attrs["decimals"] = {
        labels.get(name, name): places for name, places in table.attrs.get("decimals", {}).items()
    }
    return shown


def formats(table: pd.DataFrame) -> dict[Any, Callable[[Any], str]]:
    """Return the function that writes the numbers of each column of floats.

    Numbers have three significant digits, unless the table's `attrs` mark it as "exact" or fix a column's "decimals".
    The columns listed in "probabilities" share one notation, because they hold a value and its confidence limits.
    That notation suits all their values, or else the one probability given as "notation_like".
    """
    columns = {name: cells.to_numpy() for name, cells in _without_attrs(table).items() if cells.dtype.kind == "f"}
    if table.attrs.get("exact"):
        return dict.fromkeys(columns, "{:.10g}".format)
    probabilities = [name for name in columns if name in table.attrs.get("probabilities", ())]
    values = table.attrs.get("notation_like", [columns[name] for name in probabilities])
    shared = formatting.Notation.of(np.ravel(values), are_probabilities=True)
    decimals = table.attrs.get("decimals", {})
    formatters: dict[Any, Callable[[Any], str]] = {}
    for name in columns:
        if name in probabilities:
            formatters[name] = shared
        elif name in decimals:
            formatters[name] = f"{{:z.{decimals[name]}f}}".format
        else:
            formatters[name] = formatting.Notation.of(columns[name])
    return formatters


def without_empty_columns(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table without the columns in which every cell is blank."""
    return table.loc[:, (table.notna() & table.ne("")).any()]


def stated_inputs(scenario: Scenario) -> list[tuple[str, str]]:
    """Return the path and the value, as text, of each input that is in use and has a value."""
    texts = ((path, spec.text(value)) for path, spec, value in scenario.leaves() if scenario.is_in_use(path))
    return [(path, text) for path, text in texts if text not in _NOTHING]


def input_table(scenario: Scenario, sections: Collection[str]) -> pd.DataFrame:
    """Return a table of the inputs in these groups of the scenario, with their values as text."""
    rows = [
        (*place(scenario, path), text) for path, text in stated_inputs(scenario) if path.partition(".")[0] in sections
    ]
    return pd.DataFrame(rows, columns=["Where", "Input", "Value"])


def input_tables(scenario: Scenario) -> dict[str, pd.DataFrame]:
    """Return the input tables that are in use, such as towers and members, with every digit that was entered."""
    tables = {}
    for path, spec, rows in scenario.leaves():
        if spec.model and rows and spec.model not in (FileReference, StationInputs) and scenario.is_in_use(path):
            table = to_frame(rows, spec.model)
            numeric = [column.heading for column in specs(spec.model).values() if column.kind in ("number", "integer")]
            table = table.assign(**{name: pd.to_numeric(table[name].replace("", None)) for name in numeric})
            table.attrs["exact"] = True
            tables[short_name(scenario, path)] = table
    return tables


def as_text(table: pd.DataFrame) -> list[list[str]]:
    """Return the cells of each row as the text that a page shows. A missing value is an empty string."""
    number_formats = formats(table)
    formatters = [number_formats.get(column, str) for column in table.columns]
    rows = table.to_numpy(dtype=object).tolist()
    return [
        [
            "" if pd.isna(cell) else text(cell).replace(" %", "\N{NO-BREAK SPACE}%")
            for text, cell in zip(formatters, row, strict=True)
        ]
        for row in rows
    ]


def _without_attrs(table: pd.DataFrame) -> pd.DataFrame:
    """Return a shallow copy of the table without its attrs, which pandas would copy again in every operation."""
    return pd.DataFrame(table)
