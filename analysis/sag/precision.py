"""Sags are read to the centimetre, which three significant digits would lose."""

import pandas as pd

_TO_A_TENTH = ("(°C)", "strength)", "(%)", "Length (m)", "Ruling span (m)")


def to_the_centimetre(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table marked for display with two decimals, or one for temperatures, shares and spans."""
    shown = table.copy(deep=False)
    shown.attrs["decimals"] = {
        name: 1 if str(name).endswith(_TO_A_TENTH) else 2 for name in table.select_dtypes("float")
    }
    return shown
