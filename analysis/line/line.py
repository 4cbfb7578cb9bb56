"""The line: stated once, and shared by every study."""

from collections.abc import Mapping
from typing import Any, Protocol, Self, cast

import numpy as np

from analysis.conductors.conductor import Conductor
from analysis.errors import InputError, stated
from analysis.inputs import Inputs, fact, option, quantity, touches, within
from analysis.line.conductor_choice import ConductorChoice
from analysis.line.duty import Duty
from analysis.line.route import LineRoute
from analysis.line.section import Reference, Section
from analysis.line.stretches import MOST_TOWERS, TERRAINS, Leg, Stretch, Terrain, end_to_end_deg
from analysis.line.tower import TowerDesign

USUAL_TEMPERATURE_C = 75.0  # That at which makers rate ACSR.
_MAY_BE_BLANK = ("azimuth_deg", "altitude_m")


class StatedLine(Protocol):
    """What `Line.only` gives a study: the facts that it asked for, none of them missing."""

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
    """A new one states nothing."""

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
    span_m: float | None = fact("Typical span", "m", ge=20, le=2500, help="The mean distance between towers.")
    tower_height_m: float | None = fact("Tower height", "m", ge=5, le=200, help="From the ground to the top.")
    conductor_height_m: float | None = fact(
        "Conductor height", "m", ge=3, le=150, help="The conductors' mean height above the ground."
    )
    tower: TowerDesign = option(TowerDesign(), "Towers", help="As they were built.")
    section: Section = option(Section(), "Section", help="Surveyed towers, and what lies under the conductor.")
    stringing: Reference = option(Reference(), "Stringing", help="How tightly the conductor was strung.")

    @property
    def conductor(self) -> Conductor:
        return self.conductor_choice.conductor

    @property
    def duty(self) -> Duty:
        """What the towers carry now."""
        return Duty(
            conductor=self.conductor_choice.named(),
            bundle=self.bundle,
            circuits=self.circuits,
            span_m=self.span_m,
            height_m=self.tower_height_m,
        )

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

    def only(self, *fields: str) -> StatedLine:
        """Just the named facts, so that a result is not recomputed when another one changes.

        Reading any other raises AttributeError: an undeclared dependency fails instead of going stale.
        """
        part = self.but(max_temperature_c=USUAL_TEMPERATURE_C) if self.max_temperature_c is None else self.but()
        for name in type(self).model_fields:
            if name not in fields:
                del part.__dict__[name]
            elif name not in _MAY_BE_BLANK:
                stated(getattr(part, name), f"the {self.spec(name).label.lower()}")
        return cast(StatedLine, part)

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """The towers stay: they are built for each fact as it is first stated, and for no later value of it."""
        line = super().updated(changes)
        is_rerouted = touches(changes, "route")
        # Stretches replace a route. So does a straight line that is stated whole, as a published case is.
        is_typed = "stretches" in changes and (line.stretches or {"azimuth_deg", "towers"} & changes.keys())
        if is_typed and not is_rerouted:
            line = line.but(route=LineRoute())
        if line.route.points:
            line = line._on_route(self, changes) if is_rerouted else line._filled_from_route(changes)
        if line.stretches:
            if "stretches" in changes:
                line = line.but(azimuth_deg=end_to_end_deg(line.stretches))
            towers = sum(stretch.towers for stretch in line.stretches)
            if changes.get("towers", towers) != towers:
                raise InputError(f"The stretches hold {towers} towers, and so set the line's. Change them there.")
            line = type(self)(**{**dict(line), "towers": towers})
        built_for, built_for_kv = (
            line.tower.built_for.filled_from(line.duty),
            line.tower.built_for_kv or line.voltage_kv,
        )
        tower = line.tower.but(built_for=built_for, built_for_kv=built_for_kv)
        if not any(within(path, "tower.steel.drawn_for") or path == "tower" for path in changes):
            tower = _steel_following(self.tower, tower)
        line = line.but(tower=tower)
        return line.but(stringing=_stringing_following(self, line))

    def _on_route(self, before: Self, changes: Mapping[str, Any]) -> Self:
        """A new route says more of the same towers, so its mean span is no added load on them."""
        segments, length_m = self.route.segments, self.route.length_m
        facts: dict[str, Any] = {"stretches": (), "azimuth_deg": segments.end_to_end_deg}
        if self.route.are_towers:
            facts |= {"towers": len(self.route.points), "span_m": round(length_m / len(segments.names), 1)}
            if self.tower.built_for.span_m == before.span_m:
                facts["tower"] = self.tower.updated({"built_for.span_m": facts["span_m"]})
        elif before.route.points and before.span_m and "towers" not in changes:
            was_derived = before.route.are_towers or before.towers == _towers_in(before.route.length_m, before.span_m)
            facts |= {"towers": None} if was_derived and self.span_m else {}
        return type(self)(**{**dict(self), **facts})._filled_from_route({})

    def _filled_from_route(self, changes: Mapping[str, Any]) -> Self:
        """A tower list sets the towers and the span. On a drawn route, either gives the other if that is blank."""
        if self.route.are_towers:
            listed: dict[str, float] = {"towers": len(self.route.points)}
            if "span_m" in changes:
                listed["span_m"] = round(self.route.length_m / len(self.route.segments.names), 1)
            if any(changes.get(name, value) != value for name, value in listed.items()):
                raise InputError("The tower list sets the towers and their span. Load another, or remove the route.")
        elif self.span_m and not self.towers:
            return self.but(towers=_towers_in(self.route.length_m, self.span_m))
        elif self.towers and not self.span_m:
            span_m, limits = round(self.route.length_m / self.towers, 1), self.spec("span_m")
            return self.but(span_m=span_m) if (limits.low or 0) <= span_m <= (limits.high or span_m) else self
        return self

    def is_in_use(self, path: str) -> bool:
        return not (path == "azimuth_deg" and self.has_shape) and super().is_in_use(path)

    def new_towers(self) -> dict[str, Any]:
        """The changes that redesign the towers for the line as it now is. Entered steel is resized."""
        return {
            "tower.built_for": self.duty,
            "tower.years_in_service": 0,
            "tower.steel.is_redesigned": self.tower.steel.is_stated,
            "stringing.built_for_n": None,
            "tower.steel.drawn_for": self.tower.steel.drawn_for.filled_from(self.duty),
        }


def _towers_in(length_m: float, span_m: float) -> int:
    return max(round(length_m / span_m), 1)


def _steel_following(before: TowerDesign, after: TowerDesign) -> TowerDesign:
    """Steel belongs to the towers as they are when it is entered, and to a corrected record of those towers."""
    steel = after.steel
    if not (before.steel.is_stated and steel.is_stated):
        return after.updated(after.steel_as_built())
    is_theirs = before.steel.drawn_for == before.built_for
    drawn_for = after.built_for if is_theirs else steel.drawn_for.filled_from(after.built_for)
    return after.but(steel=steel.but(drawn_for=drawn_for, drawn_for_ms=steel.drawn_for_ms or after.design_speed_ms))


def _stringing_following(before: Line, after: Line) -> Reference:
    """It keeps the rule that held when the wires changed, for as long as the towers are those of the old wires."""
    if not after.is_reconductored:
        return after.stringing.but(as_built=())
    if after.stringing.as_built or not before.stringing.is_stated:
        return after.stringing
    return after.stringing.but(as_built=(before.stringing.rule_as_built,))
