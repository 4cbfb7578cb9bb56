"""These inputs hold the readings of one pull-out test.

The example is from Azevedo 2007, Figs. 5.17 and 5.18, with 1 tf taken as 10 kN.
"""

from typing import Literal

from analysis.inputs import REQUIRED, Inputs, option, quantity


def _gauge(number: int) -> float | None:
    """Declare the optional field for the reading of gauge 1 or gauge 2."""
    aliases = tuple(f"{name}{number}" for name in ("E", "leitura E", "leitura ", "extensometro ", "relogio ", "gauge"))
    reading: float | None = quantity(
        None,
        f"Gauge {number}",
        "mm",
        scale=1000,
        ge=-1,
        le=1,
        aliases=aliases,
        help="Enter the displacement gauge's reading as it was taken. The first reading need not be zero.",
    )
    return reading


class GaugeReading(Inputs):
    """One row of a field sheet holds a load and the gauge readings at that load."""

    cycle: int | None = quantity(
        None,
        "Cycle",
        ge=1,
        le=10,
        aliases=("ciclo",),
        help="This is the number of the load cycle. Leave it blank to continue the cycle of the row above.",
    )
    load_n: float = quantity(
        REQUIRED,
        "Load",
        "kN",
        scale=1e-3,
        ge=0,
        le=1e8,
        aliases=("carga", "force"),
        help="This is the tensile load on the anchor when the gauges were read.",
    )
    first_gauge_m: float | None = _gauge(1)
    second_gauge_m: float | None = _gauge(2)


# The load in kN and the two gauges in mm: the last reading of each step, and the first under the full load.
_PUBLISHED_CYCLES = (
    (
        *((40, 0, 0), (80, 1.21, 1.23), (120, 2.43, 2.50), (160, 3.75, 3.80), (200, 5.13, 5.16), (240, 7.00, 7.10)),
        *((240, 12.09, 12.20), (200, 12.04, 12.04), (160, 11.13, 11.14), (120, 9.95, 10.00), (80, 8.94, 8.99)),
        *((40, 7.73, 7.81), (0, 6.58, 6.78)),
    ),
    (
        *((40, 0, 0), (80, 1.02, 1.03), (120, 2.16, 2.17), (160, 3.02, 3.03), (200, 4.16, 4.22), (240, 6.75, 6.85)),
        *((240, 10.90, 11.29), (200, 10.88, 11.29), (160, 10.28, 10.80), (120, 9.30, 9.83), (80, 8.13, 8.63)),
        *((40, 6.93, 6.93), (0, 5.14, 5.44)),
    ),
)
PUBLISHED_READINGS = tuple(
    GaugeReading(
        cycle=cycle, load_n=1000 * kn, first_gauge_m=round(first / 1000, 5), second_gauge_m=round(second / 1000, 5)
    )
    for cycle, rows in enumerate(_PUBLISHED_CYCLES, 1)
    for kn, first, second in rows
)


class FieldSheet(Inputs):
    """A field sheet holds the readings of one pull-out test, and says which cycle to report."""

    readings: tuple[GaugeReading, ...] = option(
        (),
        "Field sheet",
        max_length=2000,
        help="Enter the readings of one pull-out test in the order in which they were taken. Each load cycle must "
        "start at the seating (initial) load and return to that load.",
    )
    reported: Literal["last", "largest"] = option(
        "last",
        "Displacements to report",
        choices={"last": "Last cycle", "largest": "Largest"},
        help="Choose whether to report the displacements of the last load cycle or the largest of any cycle. The "
        "pass or fail verdict always checks every cycle.",
    )
