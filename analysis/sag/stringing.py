"""A conductor strung on a section, and its change of state by each model."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import g

from analysis.arrays import Array, Indices, Mask
from analysis.conductors import Conductor
from analysis.errors import InputError, stated
from analysis.line import StatedLine
from analysis.line.section import Reference
from analysis.sag.catenary import Cable, Catenary
from analysis.sag.clearance import least_clearances
from analysis.sag.equilibrium import Shape, Supports, settle
from analysis.sag.inputs import Model, SpanCondition
from analysis.sag.terrain import GROUND, Terrain

LINE_FIELDS = ("conductor_choice", "bundle")
UPLIFT_N = 10.0  # A string with less weight than this on it is as good as lifted.
_DEEPEST_HANG = 1.2  # Span over twice the catenary parameter. Past it, slackening a span raises its tension.


@dataclass(frozen=True, eq=False)
class Stringing:
    """One conductor of the phase. `held` marks strings that the reference state would lift: they are fixed."""

    terrain: Terrain
    conductor: Conductor
    bundle: int
    supports: Supports
    held: Mask
    tension_n: float
    temperature_c: float
    unstressed_m: Array

    @property
    def is_suspension(self) -> Mask:
        return self.supports.string_length_m > 0

    @property
    def stretch_of_span(self) -> Indices:
        """Spans between the same two strain towers share a number."""
        return np.cumsum(~self.is_suspension[:-1]) - 1

    @property
    def ruling_span_m(self) -> Array:
        """One for each stretch between strain towers."""
        span_m, stretch = self.terrain.span_m, self.stretch_of_span
        return np.sqrt(np.bincount(stretch, span_m**3) / np.bincount(stretch, span_m))

    def at(
        self, temperature_c: ArrayLike, wind_pa: ArrayLike = 0.0, model: Model = "strings", broken: int | None = None
    ) -> Shape:
        """The change of state. Temperatures, creep included, and pressures broadcast to (states, spans)."""
        warming_k, pressure_pa, _ = np.broadcast_arrays(
            np.atleast_2d(np.subtract(temperature_c, self.temperature_c)), wind_pa, self.unstressed_m
        )
        supports = self.supports if model == "strings" else _fixed(self.supports.clamps_m)
        intact = np.arange(len(self.unstressed_m)) != broken
        if model == "ruling":
            tension_n = self._ruling_tension_n(warming_k, pressure_pa)
            return Shape(supports, _hung(self.conductor, supports, tension_n, pressure_pa), intact)
        return self._changed(supports, self.unstressed_m, warming_k, pressure_pa, intact)

    def _changed(self, supports: Supports, length_m: Array, warming_k: Array, wind_pa: Array, intact: Mask) -> Shape:
        cable, chord_m = _cable(self.conductor, wind_pa), np.diff(supports.clamps_m, axis=0)
        # A parabola at the reference tension is guess enough.
        pull_n = self.tension_n * chord_m / chord_m[:, :1] - (cable.load_nm * length_m / 2)[..., None] * cable.up
        spans = Catenary(cable, length_m * (1 + self.conductor.expansion_per_k * warming_k), pull_n)
        return settle(Shape(supports, spans, intact))

    def _ruling_tension_n(self, warming_k: Array, wind_pa: Array) -> Array:
        """Spans that differ count as they do in the sum of their parabolas' lengths."""
        span_m, stretch = self.terrain.span_m, self.stretch_of_span
        starts = np.flatnonzero(np.diff(stretch, prepend=-1))

        def mean(values: Array, weights: Array) -> Array:
            return np.add.reduceat(values * weights, starts, axis=1) / np.add.reduceat(weights, starts)

        level = _fixed(np.outer(np.append(0, self.ruling_span_m.cumsum()), [1.0, 0, 0]))
        length_m = _hung(self.conductor, level, np.array(self.tension_n), np.zeros(len(starts))).length_m
        state = mean(warming_k, span_m), np.sqrt(mean(wind_pa**2, span_m**3))
        ruling = self._changed(level, length_m, *state, np.full(len(starts), True))
        return ruling.spans.horizontal_tension_n[:, stretch]


def string_up(terrain: Terrain, reference: Reference, line: StatedLine) -> Stringing:
    conductor, towers = line.conductor, terrain.towers
    if reference.given_as == "share":
        tension_n = stated(reference.strength_share, "the reference tension") * conductor.rated_strength_n
    else:
        tension_n = stated(reference.tension_n, "the reference tension")
    _check_tension(terrain, conductor, tension_n)
    clamps_m = np.array([(tower.distance_m, 0, tower.ground_m + tower.attachment_m) for tower in towers])
    length_m = np.array([0, *(tower.string_length_m for tower in towers[1:-1]), 0], dtype=float)
    weight_n = np.array([tower.string_mass_kg * g / line.bundle for tower in towers])
    plumb = replace(_fixed(clamps_m), string_weight_n=weight_n)
    spans = _hung(conductor, plumb, np.array(tension_n), np.zeros((1, len(towers) - 1)))
    strung = Shape(plumb, spans, np.full(len(towers) - 1, True))
    _check_above_ground(terrain, strung)
    held = (length_m > 0) & (-strung.string_load_n[0, :, 2] < UPLIFT_N)
    supports = replace(plumb, string_length_m=np.where(held, 0, length_m))
    return Stringing(
        terrain, conductor, line.bundle, supports, held, tension_n, reference.temperature_c, spans.length_m[0]
    )


def by_span(conditions: tuple[SpanCondition, ...], spans: int, wind_pa: float = 0.0) -> tuple[Array, Array]:
    """Each span's extra temperature and its wind pressure."""
    extra_k, pressure_pa, seen = np.zeros(spans), np.full(spans, wind_pa), set()
    for row, condition in enumerate(conditions, 1):
        if condition.span > spans or condition.span in seen:
            problem = "is listed twice" if condition.span in seen else f"is past the section's last, span {spans}"
            raise InputError(f"Spans that differ, row {row}: span {condition.span} {problem}. Correct or remove it.")
        seen.add(condition.span)
        extra_k[condition.span - 1] = condition.extra_temperature_k
        if condition.wind_pressure_pa is not None:
            pressure_pa[condition.span - 1] = condition.wind_pressure_pa
    return extra_k, pressure_pa


def _fixed(clamps_m: Array) -> Supports:
    return Supports(clamps_m, np.zeros(len(clamps_m)), np.zeros(len(clamps_m)))


def _cable(conductor: Conductor, wind_pa: Array) -> Cable:
    stiffness_n = conductor.modulus_pa * conductor.area_m2
    return Cable.loaded(conductor.mass_kg_m * g, wind_pa * conductor.diameter_m, stiffness_n)


def _hung(conductor: Conductor, supports: Supports, tension_n: Array, wind_pa: Array) -> Catenary:
    cable, chord_m = _cable(conductor, wind_pa), np.diff(supports.clamps_m, axis=0)
    _check_depth(cable.load_nm * chord_m[:, 0] / (2 * tension_n), 4 * _DEEPEST_HANG)
    return cable.hung(chord_m, tension_n)


def _check_depth(depth: Array, deepest: float) -> None:
    if depth.max() > deepest:
        row = int(np.atleast_2d(depth).max(axis=0).argmax()) + 1
        raise InputError(
            f"Towers, rows {row} and {row + 1}: there is no equilibrium, as the tension is too low to hold up the span "
            "between them. Raise the reference tension, or shorten the span."
        )


def _check_tension(terrain: Terrain, conductor: Conductor, tension_n: float) -> None:
    weight_nm, strength_n = conductor.mass_kg_m * g, conductor.rated_strength_n
    if tension_n > 0.1 * conductor.modulus_pa * conductor.area_m2 or tension_n >= strength_n:
        raise InputError(
            f"The reference tension of {tension_n / 1e3:.4g} kN would break {conductor.name}, whose rated strength is "
            f"{strength_n / 1e3:.4g} kN. Lower it, and check the conductor's area and modulus."
        )
    _check_depth(weight_nm * terrain.span_m / (2 * tension_n), _DEEPEST_HANG)
    slope = np.diff([tower.ground_m + tower.attachment_m for tower in terrain.towers]) / terrain.span_m
    if (too_steep := tension_n * np.hypot(1, slope) > strength_n).any():
        row = int(too_steep.argmax()) + 1
        raise InputError(
            f"Towers, rows {row} and {row + 1}: there is no equilibrium, as the span between them is so steep that the "
            "reference tension would break the conductor. Check their ground levels, or lower the tension."
        )


def _check_above_ground(terrain: Terrain, strung: Shape) -> None:
    ground = terrain.surfaces.where(np.flatnonzero(terrain.surfaces.obstacle == GROUND))
    least = least_clearances(strung, replace(ground, required_m=0 * ground.required_m))
    span = int(least.clearance_m[0].argmin())
    if (depth_m := -least.clearance_m[0, span]) > 0:
        raise InputError(
            f"Towers, rows {span + 1} and {span + 2}: already in the reference state, the conductor between them is "
            f"{depth_m:.1f} m below the ground at {least.distance_m[0, span]:.0f} m. "
            "Check their heights, the ground profile and the reference tension."
        )
