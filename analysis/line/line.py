"""The line: stated once, and shared by every study."""

from typing import Protocol, cast

import numpy as np

from analysis.conductors.conductor import Conductor
from analysis.errors import stated
from analysis.inputs import Inputs, fact, option, quantity
from analysis.line.alterations import Alterations
from analysis.line.conductor_choice import ConductorChoice
from analysis.line.duty import USUAL_SPAN_M, USUAL_TOWER_HEIGHT_M, TowerLoad
from analysis.line.route import LineRoute
from analysis.line.section import LineStringing, Section
from analysis.line.stretches import MOST_TOWERS, TERRAINS, Leg, Stretch, Terrain
from analysis.line.tower import TowerDesign
from analysis.line.tower_list import TowerList

USUAL_TEMPERATURE_C = 75.0  # That at which makers rate ACSR.
_MAY_BE_BLANK = ("azimuth_deg", "altitude_m")


class StatedLine(Protocol):
    """What `Line.subset` gives a study: the facts that it asked for, none of them missing."""

    voltage_kv: float
    circuits: int
    conductor: Conductor
    bundle: int
    max_temperature_c: float
    azimuth_deg: float | None
    altitude_m: float | None
    terrain: Terrain
    route: LineRoute
    stretches: tuple[Stretch, ...]
    towers: int
    span_m: float
    tower_height_m: float
    conductor_height_m: float


class Line(Inputs):
    """The physical description of a line. Facts that the user has not entered are None."""

    name: str = option("New line", "Line name", max_length=80, help="It names the project and heads the report.")
    voltage_kv: float | None = fact("Voltage", "kV", ge=1, le=1200, help="Nominal, between phases.")
    circuits: int = quantity(1, "Circuits", ge=1, le=6, help="Of three phases each. A second mirrors the first.")
    conductor_choice: ConductorChoice = option(ConductorChoice(), "Conductor", help="The phase conductor.")
    bundle: int = quantity(1, "Conductors per phase", ge=1, le=8, help="Currents are for the whole bundle.")
    max_temperature_c: float | None = fact(
        "Design temperature",
        "°C",
        ge=0,
        le=300,
        blank=f"{USUAL_TEMPERATURE_C:g}, assumed",
        usual=(40, 120),
        help="The highest conductor temperature that the line allows.",
    )
    terminal_limit_a: float | None = fact(
        "Terminal equipment",
        "A",
        gt=0,
        le=20_000,
        blank="no limit",
        help="The lowest rated current among a circuit's breakers, switches, transformers and traps.",
    )
    azimuth_deg: float | None = fact(
        "Line bearing",
        "°",
        ge=0,
        le=360,
        blank="the worst",
        help="Clockwise from north; 90 runs east to west. Without it, every wind comes from the worst direction. "
        "A route or stretches replace it, and it then shows their bearing from end to end.",
    )
    altitude_m: float | None = fact(
        "Line altitude", "m", ge=-400, le=5500, blank="the station's", help="Thinner air cools and insulates less."
    )
    terrain: Terrain = option("II", "Terrain", choices=TERRAINS, help="Its roughness, by NBR 6123's categories.")
    route: LineRoute = option(LineRoute(), "Route", help="Where the line runs, from a file.")
    stretches: tuple[Stretch, ...] = option(
        (), "Stretches", max_length=50, help="In place of a route. With neither, the line is one straight stretch."
    )
    towers: int | None = fact(
        "Towers", ge=1, le=MOST_TOWERS, help="How many the line has. Stretches or a tower list set it."
    )
    span_m: float | None = fact(
        "Typical span", "m", ge=20, le=2500, usual=USUAL_SPAN_M, help="The mean distance between towers."
    )
    tower_height_m: float | None = fact(
        "Tower height", "m", ge=5, le=200, usual=USUAL_TOWER_HEIGHT_M, help="From the ground to the top."
    )
    conductor_height_m: float | None = fact(
        "Conductor height", "m", ge=3, le=150, usual=(5, 60), help="The conductors' mean height above the ground."
    )
    tower: TowerDesign = option(TowerDesign(), "Towers", help="As they were built.")
    section: Section = option(Section(), "Section", help="Surveyed towers, and what lies under the conductor.")
    stringing: LineStringing = option(LineStringing(), "Stringing", help="How tightly the conductor was strung.")
    tower_list: TowerList = option(TowerList(), "Tower list", help="It gives the section's towers if those are blank.")
    alterations: Alterations = option(Alterations(), "Effects of the works", help="They follow from the changes.")

    @property
    def conductor(self) -> Conductor:
        return self.conductor_choice.conductor

    @property
    def duty_before_raising(self) -> TowerLoad:
        """What the towers carry, without the effect of raised attachment points."""
        return TowerLoad(
            conductor=self.conductor_choice.named(),
            bundle=self.bundle,
            circuits=self.circuits,
            span_m=self.span_m,
            height_m=self.tower_height_m,
        )

    @property
    def duty(self) -> TowerLoad:
        """What a typical tower carries. A raised attachment point counts as a tower that is taller by as much."""
        return self.duty_before_raising.raised(self.alterations.mean_raise_m)

    @property
    def greatest_duty(self) -> TowerLoad:
        """What the tower whose attachment points are raised most carries."""
        return self.duty_before_raising.raised(self.alterations.greatest_raise_m)

    @property
    def legs(self) -> tuple[Leg, ...]:
        """In order along the line."""
        towers, span_m = stated(self.towers, "the number of towers"), stated(self.span_m, "the typical span")
        if self.route.points:
            segments = self.route.segments
            columns = (towers * self.route.tower_shares, segments.length_m, segments.azimuth_deg)
            return tuple(
                Leg(name, share, length_m, azimuth_deg, self.terrain, None)
                for name, (share, length_m, azimuth_deg) in zip(
                    segments.names, np.column_stack(columns).tolist(), strict=True
                )
            )
        if not self.stretches:
            return (Leg("Whole line", towers, towers * span_m, self.azimuth_deg, self.terrain, None),)
        return tuple(
            Leg(
                each.name,
                each.towers,
                each.towers * span_m,
                each.azimuth_deg,
                each.terrain or self.terrain,
                each.design_speed_ms,
            )
            for each in self.stretches
        )

    @property
    def has_shape(self) -> bool:
        """Whether more is known of its course than one bearing."""
        return bool(self.route.points or self.stretches)

    @property
    def length_m(self) -> float | None:
        if self.route.points:
            return self.route.length_m
        return self.towers * self.span_m if self.towers and self.span_m else None

    @property
    def is_as_built(self) -> bool:
        built_for = self.tower.built_for
        return self.duty.filled_from(built_for) == built_for.filled_from(self.duty)

    @property
    def is_reconductored(self) -> bool:
        """Whether the conductor or the bundle differs from the one that the towers were designed for."""
        built = self.tower.built_for.filled_from(self.duty)
        return (built.conductor, built.bundle) != (self.duty.conductor, self.bundle)

    def subset(self, *fields: str) -> StatedLine:
        """Just the named facts, so that a result is not recomputed when another one changes.

        Reading any other raises AttributeError: an undeclared dependency fails instead of going stale.
        """
        part = self.replace(max_temperature_c=USUAL_TEMPERATURE_C) if self.max_temperature_c is None else self.replace()
        for name in type(self).model_fields:
            if name not in fields:
                del part.__dict__[name]
            elif name not in _MAY_BE_BLANK:
                stated(getattr(part, name), f"the {self.spec(name).label.lower()}")
        return cast(StatedLine, part)

    def usual_range(self, path: str) -> tuple[float, float] | None:
        """Return the usual range of an input. A high-temperature conductor may run up to its own limit."""
        usual = super().usual_range(path)
        if usual and path == "max_temperature_c" and self.conductor_choice.name:
            return usual[0], max(usual[1], self.conductor_choice.construction.highest_c)
        return usual

    def is_in_use(self, path: str) -> bool:
        return not (path == "azimuth_deg" and self.has_shape) and super().is_in_use(path)
