"""The facts that only the user can know: what each is called, where it is entered, and whether it is there."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Fact:
    """`page` is the key of the page that takes it."""

    name: str
    page: str = "line"
    is_stated: Callable[[Any], object] = lambda value: value not in (None, ())


def _optional(_: object) -> bool:
    return True


FACTS = {
    "line.voltage_kv": Fact("voltage"),
    "line.conductor_choice.name": Fact("conductor"),
    "line.max_temperature_c": Fact("design temperature"),
    "line.azimuth_deg": Fact("bearing", is_stated=_optional),
    "line.route.points": Fact("route", is_stated=_optional),
    "line.towers": Fact("number of towers"),
    "line.span_m": Fact("typical span"),
    "line.tower_height_m": Fact("tower height"),
    "line.conductor_height_m": Fact("conductor height"),
    "line.tower.design_speed_ms": Fact("design wind"),
    "line.tower.strength": Fact("tower strength"),
    "line.tower.steel.geometry": Fact("steel", is_stated=lambda geometry: geometry.bars),
    "line.tower.steel.forces": Fact("steel"),
    "line.tower.head.discs": Fact("discs"),
    "line.tower.head.dimensions.arm_m": Fact("arm length"),
    "line.tower.head.dimensions.spacing_m": Fact("phase spacing"),
    "line.tower.head.a.outline": Fact("head outline"),
    "line.tower.guys.towers": Fact("guyed towers"),
    "line.section.towers": Fact("section"),
    "line.section.ground": Fact("ground profile", is_stated=_optional),
    "line.section.obstacles": Fact("obstacles", is_stated=_optional),
    "line.section.ground_clearance_m": Fact("ground clearance"),
    "line.stringing.strength_share": Fact("stringing tension"),
    "line.stringing.tension_n": Fact("stringing tension"),
    "station": Fact("station", "station", lambda station: station.is_stated),
    "rating.current_a": Fact("current", "rating"),
    "surge.operations_per_year": Fact("operations a year", "surge"),
    "surge.surges.mean_pu": Fact("mean surge", "surge"),
    "surge.surges.deviation": Fact("surge deviation", "surge"),
    "surge.weather.source": Fact("weather", "surge"),
    "wind.climate.source": Fact("wind climate", "wind"),
    "foundations.evidence.summaries": Fact("pull-out tests", "foundations"),
    "foundations.evidence.tests": Fact("pull-out tests", "foundations"),
}
