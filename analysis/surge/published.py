"""Ready-made inputs, as changes to a scenario: the towers and the typical surges of Esmeraldo 1976."""

from collections.abc import Sequence
from typing import Any

from analysis.line.conductor_choice import CUSTOM, construction_of
from analysis.line.head import Head, Phase, Point
from analysis.surge.inputs import Surges, SurgeWeather

_INCH_M = 0.0254
_POUND_A_FOOT_KG_M = 1.488164
_SURGE_RANGES_PU = {
    "Energising, with resistors": (1.5, 2.2),
    "Energising, no resistors": (2.0, 2.8),
    "Reclosing, with resistors": (1.8, 2.8),
    "Reclosing, no resistors": (2.8, 4.0),
}


def _operation(low_pu: float, high_pu: float) -> dict[str, Any]:
    """Return the input changes for surges in this range, read as the mean ± 3 standard deviations."""
    mean_pu = round((low_pu + high_pu) / 2, 2)
    figures = {"mean_pu": mean_pu, "deviation": round((high_pu - low_pu) / 6 / mean_pu, 3), "truncation": 3.0}
    return {f"surge.surges.{name}": value for name, value in {"source": "stated", "by_phase": (), **figures}.items()}


def _outline(*points: Sequence[Any]) -> tuple[Point, ...]:
    """Return an outline from rows of x, y and, optionally, a segment name and a gap factor."""
    return tuple(Point(**dict(zip(("x_m", "y_m", "name", "gap_factor"), point, strict=False))) for point in points)


def _published(
    voltage_kv: float, towers: int, conductor: tuple[str, float, float], span_ratio: float, surges: Surges, head: Head
) -> dict[str, Any]:
    """Return the input changes that load one published tower with its line, conductor and surges.

    `conductor` is the name of a similar catalogue conductor, the diameter in inches and the weight in lb/ft. The source
    gives only the diameter and weight, so the other properties come from the catalogue.
    """
    similar, inches, pounds_a_foot = conductor
    figures = {"diameter_m": round(inches * _INCH_M, 6), "mass_kg_m": round(pounds_a_foot * _POUND_A_FOOT_KG_M, 5)}
    return {
        "line.voltage_kv": voltage_kv,
        "line.towers": towers,
        "line.conductor_choice.name": CUSTOM,
        "line.conductor_choice.custom": construction_of(similar).updated(figures),
        "line.circuits": 1,
        "line.stretches": (),
        "line.tower.head": head,
        "line.tower.built_for_kv": voltage_kv,
        "surge.weather": SurgeWeather(source="foz", weight_span_ratio=span_ratio),
        "surge.gaps_share_surge": False,
        # An uploaded sample is kept.
        **{f"surge.surges.{name}": value for name, value in surges if not name.startswith("sample")},
    }


# The source does not say how far apart the phases are, so `x_m` is a plausible value. No surge result uses it.
_V_735: dict[str, Any] = {"string": "V", "formula": "epri", "spacer_m": 3.1, "fittings_m": 0}
_OUTER_735 = Phase(
    **_V_735,
    outline=_outline((6.1, 0, "Beam"), (-6.1, 0, "Upper body"), (-8.02, 8.85, "Lower body"), (-10.6, 20.33)),
    x_m=16.5,
)
_WINDOW_735 = Phase(
    **_V_735,
    is_window=True,
    outline=_outline(
        (6.1, 0, "Beam"),
        (-6.1, 0, "Upper left"),
        (-7.19, 8.85, "Lower left"),
        (0, 17.15, "Lower right"),
        (7.19, 8.84, "Upper right"),
    ),
)
_OUTER_500 = Phase(
    formula="paris",
    fittings_m=0.454,
    outline=_outline(
        (0, -0.2, "Cross-arm", 1.5), (-5.45, -0.2, "Upper body", 1.35), (-8.8, 8.2, "Lower body", 1.3), (-7.5, 16.75)
    ),
    x_m=13,
)
_WINDOW_500 = Phase(
    string="V",
    formula="epri",
    spacer_m=0.1,
    fittings_m=0.682,
    is_window=True,
    outline=_outline(
        (0, -2.1, "Top left"),
        (-3.8, 0.1, "Upper left"),
        (-5, 4, "Lower left"),
        (0, 10.3, "Lower right"),
        (5, 4, "Upper right"),
        (3.8, 0.1, "Top right"),
    ),
)


def _flat_head(outer: Phase, window: Phase, **figures: Any) -> Head:
    """Return a flat tower top with a central window and two mirrored outer phases."""
    return Head(**figures, source="outline", a=outer, b=window, c=outer.mirrored())


OPERATIONS = {name: _operation(*range_pu) for name, range_pu in _SURGE_RANGES_PU.items()}
TOWER_735 = _published(
    735,
    1,
    ("Bittern", 1.377, 1.468),
    70 / 100,
    Surges(mean_pu=1.6, deviation=0.096),
    _flat_head(_OUTER_735, _WINDOW_735, discs=35, corona_radius_m=0.457, tower_width_m=2.0),
)
TOWER_500 = _published(
    500,
    100,
    ("Hawk", 0.858, 0.655),
    500 / 550,
    Surges(mean_pu=2.1, deviation=0.06),
    _flat_head(_OUTER_500, _WINDOW_500, discs=26, corona_radius_m=0.323, tower_width_m=1.8),
)
TOWERS = {"500 kV IVI, published": TOWER_500, "735 kV VVV, published": TOWER_735}


def typical(voltage_kv: float) -> dict[str, float]:
    """Return typical surges and operations per year for a line of this voltage, by input path.

    Lines of up to 245 kV seldom have closing resistors, and lines at the highest voltages must keep their surges low.
    """
    if voltage_kv <= 245:
        case = OPERATIONS["Reclosing, no resistors"]
    elif voltage_kv <= 400:
        case = OPERATIONS["Reclosing, with resistors"]
    elif voltage_kv <= 550:
        case = TOWER_500
    else:
        case = TOWER_735
    return {"surge.operations_per_year": 10.0} | {
        path: case[path] for path in ("surge.surges.mean_pu", "surge.surges.deviation")
    }
