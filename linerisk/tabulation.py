"""Result tables for reading, on a page or in a report."""

from collections.abc import Callable, Collection
from typing import Any

import pandas as pd

from analysis import formatting
from analysis.scenario.comparison import is_in_use, place
from analysis.scenario.scenario import Scenario

_STYLED_CELLS = 4000  # Styling costs about 15 µs a cell.


def formats(table: pd.DataFrame) -> dict[Any, Callable[[Any], str]]:
    """For each column of decimals. A table lists its probabilities' columns in `attrs["probabilities"]`."""
    probabilities = table.attrs.get("probabilities", ())
    decimals = table.select_dtypes("float").columns
    return {name: formatting.probability if name in probabilities else formatting.number for name in decimals}


def input_table(scenario: Scenario, sections: Collection[str]) -> pd.DataFrame:
    """Every input of these parts of the scenario, as text."""
    rows = [
        (*place(scenario, path), spec.text(value))
        for path, spec, value in scenario.leaves()
        if path.partition(".")[0] in sections and is_in_use(scenario, path)
    ]
    return pd.DataFrame(rows, columns=["Where", "Input", "Value"])


def readable(table: pd.DataFrame) -> Any:
    """What st.dataframe should show."""
    if table.size <= _STYLED_CELLS:
        return table.style.format({**formats(table)}, na_rep="")
    return table.assign(**{name: table[name].map(lambda value: float(f"{value:.3g}")) for name in formats(table)})
