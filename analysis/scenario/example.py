"""The example is a synthetic 138 kV double-circuit line of 35 km.

Its tension section, its member data and its tower-top geometry all describe the same tower.
"""

from functools import cache

from analysis.foundations.inputs import PUBLISHED_SOILS
from analysis.foundations.sheet_inputs import PUBLISHED_READINGS
from analysis.line.route import LineRoute, RoutePoint
from analysis.members.example import ExampleTower
from analysis.sag import example as section
from analysis.scenario.edits import Edit
from analysis.scenario.scenario import Scenario
from analysis.strength.inputs import EXAMPLE_READINGS, EXAMPLE_TESTS
from analysis.surge.published import OPERATIONS

# The angle points of a synthetic route past the example's station, as (latitude, longitude).
_BENDS = (
    (36.135000, -80.130000),
    (36.134994, -80.091115),
    (36.151686, -80.027705),
    (36.146490, -79.966926),
    (36.125325, -79.917885),
    (36.131427, -79.846070),
    (36.143815, -79.811749),
    (36.135000, -79.755924),
)


def _route() -> LineRoute:
    points = tuple(RoutePoint(latitude_deg=latitude, longitude_deg=longitude) for latitude, longitude in _BENDS)
    return LineRoute(name="Synthetic route", points=points)


@cache
def example() -> Scenario:
    """Return the example as it would have been entered."""
    guyed = [{"soil": soil, "towers": towers} for soil, towers in (("I", 5), ("II", 11), ("III", 8))]
    line = {
        "name": "Example line",
        "voltage_kv": 138,
        "circuits": 2,
        "conductor_choice.name": "Ibis",
        "max_temperature_c": 75,
        "azimuth_deg": _route().segments.end_to_end_deg,
        "route": _route(),
        "towers": 100,
        "span_m": 350,
        "tower_height_m": 30,
        "conductor_height_m": 18,
        "stringing.strength_share": 0.18,
        "section": {
            "towers": section.TOWERS,
            "ground": section.GROUND,
            "obstacles": section.OBSTACLES,
            "ground_clearance_m": 7,
        },
        "tower.design_speed_ms": 30,
        "tower.strength.source": "steel",
        "tower.steel": {
            "source": "geometry",
            "geometry": ExampleTower().geometry(),
            "wind_span_m": 450,
            "weight_span_m": 900,
        },
        "tower.head.discs": 8,
        "tower.head.dimensions": {"layout": "stacked", "arm_m": 2.25, "spacing_m": 3.6},
        "insulation": {
            "pollution": "light",
            "disc_creepage_m": 0.292,
            "shield_wires": 1,
            "peak_height_m": 3,
            "footing_ohm": 10,
        },
        "tower.guys": {"present": "yes", "towers": guyed},
    }
    studies = {
        "station": {"is_example": True},
        "rating.current_a": 540,
        "rating.emergency.preload_a": 400,
        "sag.breakage.span": 4,
        "surge.operations_per_year": 20,
        **OPERATIONS["Reclosing, no resistors"],
        "insulation.flash_density": 2,
        "insulation.lightning_target": 5,
        "wind.climate.source": "published",
        "wind.climate.site": "bage",
        "strength.readings": EXAMPLE_READINGS,
        "strength.tests": EXAMPLE_TESTS,
        "foundations.evidence.summaries": PUBLISHED_SOILS,
        "foundations.sheet.readings": PUBLISHED_READINGS,
    }
    values = {f"line.{path}": value for path, value in line.items()} | studies
    return Edit(values, "example").applied_to(Scenario())
