"""Result tables for reading, on a page or in a report."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from analysis import formatting

_STYLED_CELLS = 4000  # Styling costs about 15 µs a cell.


def formats(table: pd.DataFrame) -> dict[Any, Callable[[Any], str]]:
    """For each column of decimals. A table lists its probabilities' columns in `attrs["probabilities"]`."""
    probabilities = table.attrs.get("probabilities", ())
    decimals = table.select_dtypes("float").columns
    return {name: formatting.probability if name in probabilities else formatting.number for name in decimals}


def readable(table: pd.DataFrame) -> Any:
    """What st.dataframe should show."""
    if table.size <= _STYLED_CELLS:
        return table.style.format({**formats(table)}, na_rep="")
    return table.assign(**{name: table[name].map(lambda value: float(f"{value:.3g}")) for name in formats(table)})
