"""This module compares the Camaquã line with its published results (Menezes 1988, Table 6.2.1)."""

import math

import pandas as pd

from analysis.wind.risk import Risk

_CALIBRATED = "The storm model is calibrated to the source."
# Each wind's annual failure probability and a remark, in the order of the threats of the published case.
_PUBLISHED = {
    "Extratropical, sector 3": (0.0061, _CALIBRATED),
    "Extratropical, sector 7": (0.0286, _CALIBRATED),
    "Thunderstorm, sector 3": (0.0029, "The printed parameters and equations do not give the published value."),
    "Thunderstorm, sector 7": (0.0588, "The source prints no parameters for this sector, so sector 3's are used."),
}


def beside_published(risk: Risk) -> pd.DataFrame:
    """Tabulate the published annual probabilities beside those of `risk`, which must be that of the published case."""
    rows = [
        (wind, published, risk.annual([index]), remark)
        for index, (wind, (published, remark)) in enumerate(_PUBLISHED.items())
    ]
    total = 1 - math.prod(1 - published for published, _ in _PUBLISHED.values())
    rows.append(("Total", total, risk.annual(), "The four published values are combined as independent events."))
    table = pd.DataFrame(rows, columns=["Wind", "Published, per year", "Linerisk, per year", "Remark"])
    table.attrs["probabilities"] = ("Published, per year", "Linerisk, per year")
    return table
