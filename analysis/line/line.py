"""The line is described once, and every study shares that description."""

from typing import Protocol, cast

import numpy as np

from analysis.conductors.conductor import Conductor
from analysis.errors import stated
from analysis.inputs import Inputs, fact, option, quantity
from analysis.line.alterations import Alterations
from analysis.line.conductor_choice import ConductorChoice
from analysis.line.duty import USUAL_SPAN_M, USUAL_TOWER_HEIGHT_M, TowerLoad
from analysis.line.insulation import LineInsulation, radius_of_bundle_m
from analysis.line.route import LineRoute
from analysis.line.section import LineStringing, Section
from analysis.line.stretches import MOST_TOWERS, TERRAINS, Leg, Stretch, Terrain
from analysis.line.survey import Survey
from analysis.line.tower import TowerDesign
from analysis.line.tower_list import TowerList

USUAL_TEMPERATURE_C = 75.0  # Manufacturers rate ACSR at this temperature.
_MAY_BE_BLANK = ("azimuth_deg", "altitude_m")


class StatedLine(Protocol):
    """`Line.subset` gives a study this view of the line, in which none of the requested facts is missing."""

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

    name: str = option(
        "New line",
        "Line name",
        max_length=80,
        help="The line name is also the name of the project and the title of the report.",
    )
    voltage_kv: float | None = fact("Voltage", "kV", ge=1, le=1200, help="Enter the nominal phase-to-phase voltage.")
    circuits: int = quantity(
        1,
        "Circuits",
        ge=1,
        le=6,
        help="Enter the number of three-phase circuits on the towers. A second circuit is modelled as the mirror "
        "image of the first.",
    )
    conductor_choice: ConductorChoice = option(
        ConductorChoice(), "Conductor", help="This is the line's phase conductor."
    )
    bundle: int = quantity(
        1,
        "Conductors per phase",
        ge=1,
        le=8,
        help="Enter the number of conductors in each phase bundle. All currents are given for the whole bundle.",
    )
    max_temperature_c: float | None = fact(
        "Design temperature",
        "°C",
        ge=0,
        le=300,
        blank=f"{USUAL_TEMPERATURE_C:g}, assumed",
        usual=(40, 120),
        help="Enter the highest conductor temperature allowed in normal operation. You can type another unit, as in "
        "167 °F.",
    )
    terminal_limit_a: float | None = fact(
        "Terminal equipment rating",
        "A",
        gt=0,
        le=20_000,
        blank="no limit",
        help="Enter the lowest rated current among a circuit's breakers, disconnectors, transformers and line traps.",
    )
    declared_rating_a: float | None = fact(
        "Declared rating",
        "A",
        gt=0,
        le=20_000,
        blank="not declared",
        help="Enter the normal rating that one circuit already has, such as the one declared to the system operator. "
        "You can also type it as a power, as in 250 MVA.",
    )
    azimuth_deg: float | None = fact(
        "Line bearing",
        "°",
        ge=0,
        le=360,
        blank="worst direction",
        help="Enter the line's direction clockwise from north (90° runs east to west), or leave it blank to assume "
        "the worst wind direction. With a route or stretches, this box shows their bearing from end to end.",
    )
    altitude_m: float | None = fact(
        "Line altitude",
        "m",
        ge=-400,
        le=5500,
        blank="station altitude",
        help="Enter the line's height above sea level. Thinner air cools the conductor less and has a lower "
        "insulation strength.",
    )
    terrain: Terrain = option(
        "II",
        "Terrain",
        choices=TERRAINS,
        help="Choose the terrain roughness category of the Brazilian wind standard NBR 6123. Rougher terrain slows "
        "the wind near the ground.",
    )
    route: LineRoute = option(
        LineRoute(),
        "Route",
        help="The route is read from a file, and gives the position and bearing of each part of the line.",
    )
    stretches: tuple[Stretch, ...] = option(
        (),
        "Stretches",
        max_length=50,
        help="If you have no route file, list the straight stretches of the line in order. Without either, the line "
        "is treated as straight.",
    )
    towers: int | None = fact(
        "Towers",
        ge=1,
        le=MOST_TOWERS,
        help="Enter the number of towers on the whole line. A tower list or a table of stretches sets this number "
        "for you.",
    )
    span_m: float | None = fact(
        "Typical span",
        "m",
        ge=20,
        le=2500,
        usual=USUAL_SPAN_M,
        help="Enter the mean distance between neighbouring towers. You can type another unit, as in 1200 ft.",
    )
    tower_height_m: float | None = fact(
        "Tower height",
        "m",
        ge=5,
        le=200,
        usual=USUAL_TOWER_HEIGHT_M,
        help="Enter the height of a typical tower from the ground to its top. You can type another unit, as in 130 ft.",
    )
    conductor_height_m: float | None = fact(
        "Conductor height",
        "m",
        ge=3,
        le=150,
        usual=(5, 60),
        help="Enter the mean height of the conductors above the ground.",
    )
    tower: TowerDesign = option(TowerDesign(), "Towers", help="These inputs describe the towers as they were built.")
    insulation: LineInsulation = option(
        LineInsulation(), "Insulation", help="These inputs describe the shield wires, footings, discs and pollution."
    )
    section: Section = option(
        Section(),
        "Section",
        help="The section is the surveyed part of the line, with its towers, ground profile and obstacles.",
    )
    stringing: LineStringing = option(
        LineStringing(), "Stringing", help="These inputs give the tension at which the conductor was strung."
    )
    tower_list: TowerList = option(
        TowerList(), "Tower list", help="The tower list supplies the section's towers if none have been entered."
    )
    survey: Survey = option(
        Survey(),
        "Survey",
        help="A survey gives the ground, and the attachment heights and tensions as they were built.",
    )
    alterations: Alterations = option(
        Alterations(), "Effects of the works", help="These values are calculated from an alternative's changes."
    )

    @property
    def conductor(self) -> Conductor:
        """The phase conductor, with its surface properties."""
        return self.conductor_choice.conductor

    @property
    def duty_before_raising(self) -> TowerLoad:
        """The load on the towers, without the effect of raised attachment points."""
        return TowerLoad(
            conductor=self.conductor_choice.named(),
            bundle=self.bundle,
            circuits=self.circuits,
            span_m=self.span_m,
            height_m=self.tower_height_m,
        )

    @property
    def duty(self) -> TowerLoad:
        """The load on a typical tower. Raising its attachment points counts as making the tower that much taller."""
        return self.duty_before_raising.raised(self.alterations.mean_raise_m)

    @property
    def greatest_duty(self) -> TowerLoad:
        """The load on the tower whose attachment points are raised most."""
        return self.duty_before_raising.raised(self.alterations.greatest_raise_m)

    @property
    def legs(self) -> tuple[Leg, ...]:
        """The straight pieces of the line in order, taken from the route, the stretches or the single bearing."""
        towers = stated(self.towers, "the number of towers")
        span_m = stated(self.span_m, "the typical span")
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
                stretch.name,
                stretch.towers,
                stretch.towers * span_m,
                stretch.azimuth_deg,
                stretch.terrain or self.terrain,
                stretch.design_speed_ms,
            )
            for stretch in self.stretches
        )

    @property
    def has_shape(self) -> bool:
        """Whether the line has a route or stretches, and not just a single bearing."""
        return bool(self.route.points or self.stretches)

    @property
    def length_m(self) -> float | None:
        """The length of the route, or else the number of towers times the span. It is None if neither is known."""
        if self.route.points:
            return self.route.length_m
        return self.towers * self.span_m if self.towers and self.span_m else None

    @property
    def is_as_built(self) -> bool:
        """Whether the towers carry the load that they were designed for."""
        built_for = self.tower.built_for
        return self.duty.filled_from(built_for) == built_for.filled_from(self.duty)

    @property
    def is_reconductored(self) -> bool:
        """Whether the conductor or the bundle differs from the one that the towers were designed for."""
        built = self.tower.built_for.filled_from(self.duty)
        return (built.conductor, built.bundle) != (self.duty.conductor, self.bundle)

    @property
    def bundle_radius_m(self) -> float:
        """The radius of the circle through the conductors of one phase, or 0 for a single conductor."""
        return radius_of_bundle_m(self.bundle, self.insulation.bundle_spacing_m)

    def subset(self, *fields: str) -> StatedLine:
        """Return a line with only the named facts, so that a result is not recomputed when another fact changes.

        Reading any other fact raises `AttributeError`, so an undeclared dependency fails instead of going stale. A
        named fact that is required and blank raises `InputError`.
        """
        part = self.replace()
        if self.max_temperature_c is None:
            part = self.replace(max_temperature_c=USUAL_TEMPERATURE_C)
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
        """Return whether an input has any effect. A route or stretches replace the single bearing."""
        return not (path == "azimuth_deg" and self.has_shape) and super().is_in_use(path)
