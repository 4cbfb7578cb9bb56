"""These cases are published initial and final sag-tension tables of Drake conductor.

The tables are based on Alcoa's stress-strain chart 1-537, and list the mean tension.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from scipy.constants import foot, g, inch, pound_force
from scipy.optimize import newton

from analysis import conductors
from analysis.conductors.curves import ACSR_26_7
from analysis.line.load_cases import LoadCase
from analysis.line.section import Section, SectionTower
from analysis.sag.change import Material
from analysis.sag.elongation import Metals, Stage
from analysis.sag.stringing import Stringing, string_up
from analysis.sag.terrain import survey
from analysis.sag.weather import LoadingWeather
from analysis.validation.case import Case

Climate = tuple[float, float, float, float]  # °F, inches of ice, psf of wind, and a constant in lb/ft.
_HEAVY = (0, 0.5, 4, 0.3)
_EVERYDAY = (60, 0, 0, 0)
_SAG_TOLERANCE_M = 0.05
_TENSION_TOLERANCE = 0.005


@dataclass(frozen=True)
class PublishedSagTable:
    """Each row holds a load case with its final sag (ft) and tension (lb), and then the initial values.

    The initial tension is `strung_lb` in the load case `strung_in`. The load case `stretched_in` causes permanent
    stretch.
    """

    key: str
    source: str
    span_ft: float
    strung_in: Climate
    strung_lb: float
    stretched_in: Climate
    rows: tuple[tuple[Climate, tuple[float, float, float, float]], ...]


_HANDBOOK = "Electric Power Engineering Handbook (title inferred), Table 14.5"
TABLES = (
    PublishedSagTable(
        "ice",
        "Alcoa's SAG10 manual, Appendix G4",
        1000,
        _HEAVY,
        10_000,
        (0, 1.5, 0, 0),
        (
            ((0, 1.5, 0, 0), (41.11, 18287, 41.11, 18287)),
            ((0, 0.5, 4, 0.3), (34.86, 9054, 31.53, 10000)),
            ((32, 0.5, 0, 0), (35.47, 7429, 31.49, 8358)),
            ((-20, 0, 0, 0), (30.11, 4564, 24.72, 5549)),
            ((0, 0, 0, 0), (31.25, 4399, 25.84, 5311)),
            ((30, 0, 0, 0), (32.77, 4197, 27.48, 4996)),
            ((60, 0, 0, 0), (33.63, 4091, 29.09, 4721)),
            ((90, 0, 0, 0), (34.49, 3990, 30.67, 4482)),
            ((120, 0, 0, 0), (35.33, 3896, 32.2, 4271)),
            ((167, 0, 0, 0), (36.64, 3759, 34.51, 3988)),
            ((212, 0, 0, 0), (37.87, 3638, 36.64, 3759)),
        ),
    ),
    PublishedSagTable(
        "700ft",
        _HANDBOOK,
        700,
        _EVERYDAY,
        6300,
        _HEAVY,
        (
            ((0, 0.5, 4, 0.3), (13.61, 11318, 13.55, 11361)),
            ((32, 0.5, 0, 0), (13.93, 9224, 13.33, 9643)),
            ((-20, 0, 0, 0), (8.22, 8161, 7.6, 8824)),
            ((0, 0, 0, 0), (9.19, 7301, 8.26, 8115)),
            ((30, 0, 0, 0), (10.75, 6242, 9.39, 7142)),
            ((60, 0, 0, 0), (12.36, 5429, 10.65, 6300)),
            ((90, 0, 0, 0), (13.96, 4809, 11.99, 5596)),
            ((120, 0, 0, 0), (15.52, 4330, 13.37, 5020)),
            ((167, 0, 0, 0), (16.97, 3960, 15.53, 4326)),
            ((212, 0, 0, 0), (18.04, 3728, 17.52, 3837)),
        ),
    ),
    PublishedSagTable(
        "1000ft",
        f"{_HANDBOOK}, assuming the same stringing as the 700 ft span",
        1000,
        _EVERYDAY,
        6300,
        _HEAVY,
        (
            ((0, 0.5, 4, 0.3), (25.98, 12116, 25.98, 12116)),
            ((32, 0.5, 0, 0), (26.3, 9990, 25.53, 10290)),
        ),
    ),
)


def cases() -> Iterator[Case]:
    """Yield one case per column of each table, for the row that is furthest from its published value."""
    columns: dict[Stage, int] = {"final": 0, "initial": 2}
    for table in TABLES:
        stringing = strung(table)
        loads = [load_case(climate) for climate, _ in table.rows]
        for stage, column in columns.items():
            spans = stringing.under(LoadingWeather.of_cases(loads), "strings", stage).spans
            sags_m = [foot * figures[column] for _, figures in table.rows]
            tensions_kn = [pound_force * figures[column + 1] / 1e3 for _, figures in table.rows]
            compared = (
                ("sag", "m", sags_m, [_SAG_TOLERANCE_M / sag_m for sag_m in sags_m], spans.sag_m),
                ("tension", "kN", tensions_kn, [_TENSION_TOLERANCE] * len(loads), spans.mean_tension_n / 1e3),
            )
            for quantity, unit, published, tolerances, results in compared:
                rows = (
                    Case(
                        f"sag.plastic_{table.key}_{stage}_{quantity}_{unit.lower()}",
                        f"{stage.title()} {quantity} of a {table.span_ft:g} ft span of Drake, in the load case that "
                        f"agrees least of {len(loads)}: "
                        f"{load.name} ({unit})",
                        table.source,
                        figure,
                        figure,
                        tolerance,
                        float(computed),
                    )
                    for load, figure, tolerance, computed in zip(
                        loads, published, tolerances, results[:, 0], strict=True
                    )
                )
                yield max(rows, key=lambda case: abs(case.difference) / case.tolerance)


def load_case(climate: Climate) -> LoadCase:
    """Convert a load case from the tables' US units to a `LoadCase`."""
    fahrenheit, ice_in, wind_psf, constant_lb_ft = climate
    name = f"{fahrenheit:g} °F"
    if ice_in:
        name = f"{fahrenheit:g} °F, {ice_in:g} in of ice"
    return LoadCase(
        name=name,
        temperature_c=(fahrenheit - 32) / 1.8,
        wind_pa=wind_psf * pound_force / foot**2,
        ice_m=ice_in * inch,
        constant_nm=constant_lb_ft * pound_force / foot,
    )


def strung(table: PublishedSagTable) -> Stringing:
    """String the table's span at the everyday tension that reproduces its stated tension in its stringing weather."""
    figures = {
        "diameter_m": 1.108 * inch,
        "mass_kg_m": 1.094 * pound_force / g / foot,
        "aluminium_area_m2": 0.6247 * inch**2,
        "steel_area_m2": (0.7264 - 0.6247) * inch**2,
    }
    drake = conductors.get("Drake").updated(figures)
    everyday_c = load_case(_EVERYDAY).temperature_c
    material = Material(
        drake, Metals.of_curves(ACSR_26_7, drake.area_m2), 0, everyday_c, (load_case(table.stretched_in),)
    )
    ends = (
        SectionTower(distance_m=x, ground_m=0, attachment_m=50, string_length_m=0) for x in (0, table.span_ft * foot)
    )
    terrain = survey(Section(towers=tuple(ends), ground_clearance_m=0))

    def excess_n(tension_n: float) -> float:
        stringing = string_up(terrain, material, 1, tension_n, everyday_c)
        spans = stringing.under(LoadingWeather.of_cases([load_case(table.strung_in)]), "strings", "initial").spans
        return float(spans.mean_tension_n.item() - table.strung_lb * pound_force)

    return string_up(terrain, material, 1, newton(excess_n, 20e3, x1=25e3, tol=0.1), everyday_c)
