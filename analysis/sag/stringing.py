"""A conductor strung on a section, and its change of state by each model."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import g

from analysis.arrays import Array, Indices, Mask
from analysis.conductors.conductor import Construction
from analysis.errors import InputError
from analysis.line.section import COLDEST_C, HOTTEST_C
from analysis.sag.catenary import Catenary
from analysis.sag.change import Material, Spans, ruling_span_m
from analysis.sag.clearance import least_clearances
from analysis.sag.elongation import Stage
from analysis.sag.equilibrium import Shape, Supports
from analysis.sag.inputs import Model, SpanCondition
from analysis.sag.terrain import GROUND, Terrain
from analysis.sag.weather import LoadingWeather

UPLIFT_N = 10.0  # A string with less weight than this on it is as good as lifted.
DEEPEST_HANG = 1.2  # Span over twice the catenary parameter. Past it, slackening a span raises its tension.


@dataclass(frozen=True, eq=False)
class Stringing:
    """One conductor of a phase, strung on a section at `temperature_c`.

    `held` marks the suspension strings that have uplift as strung. They are modelled as fixed attachment points.
    `knows_tension` is False for a span whose tension a survey could not show. Such a tension is assumed, and is neither
    reported nor checked.
    """

    terrain: Terrain
    material: Material
    bundle: int
    supports: Supports
    held: Mask
    strung: Catenary
    temperature_c: float
    knows_tension: Mask | bool = True

    @property
    def conductor(self) -> Construction:
        """The conductor's construction."""
        return self.material.conductor

    @property
    def tension_n(self) -> Array:
        """The horizontal tension of each span, as strung."""
        tension_n: Array = self.strung.horizontal_tension_n[0]
        return tension_n

    @property
    def unstressed_m(self) -> Array:
        """The conductor's length in each span without tension, at the stringing temperature."""
        length_m: Array = self.strung.length_m[0]
        return length_m

    @property
    def is_suspension(self) -> Mask:
        """Whether each tower has a string that is free to swing."""
        return self.supports.string_length_m > 0

    @property
    def stretch_of_span(self) -> Indices:
        """The index of each span's tension section."""
        return self.supports.stretch_of_span

    @property
    def ruling_span_m(self) -> Array:
        """The ruling span of each tension section."""
        return ruling_span_m(self.terrain.span_m, self.stretch_of_span)

    def at(
        self,
        temperature_c: ArrayLike,
        wind_pa: ArrayLike = 0.0,
        model: Model = "strings",
        stage: Stage = "initial",
        broken: int | None = None,
    ) -> Shape:
        """Return the section's equilibrium without ice. Temperatures and pressures broadcast to (states, spans)."""
        return self.under(LoadingWeather(temperature_c, wind_pa), model, stage, broken)

    def under(
        self, weather: LoadingWeather, model: Model, stage: Stage, broken: int | None = None, as_strung: int = 0
    ) -> Shape:
        """Return the section's equilibrium in this weather, by this span model.

        `Spans.at` explains the other arguments.
        """
        if model != "ruling":
            return self._spans[model].at(weather, stage, broken, as_strung)
        ruling = self._ruling.at(self._of_ruling_spans(weather), stage, None, as_strung)
        fixed = self._spans["single"].supports
        tension_n = ruling.spans.horizontal_tension_n[:, self.stretch_of_span]
        return Shape(
            fixed, _catenaries_at_tension(self.conductor, fixed, tension_n, weather), np.full(len(self.tension_n), True)
        )

    def knee_c(self, span: int, model: Model) -> float | None:
        """Return the temperature at which the span's aluminium goes slack in the final state.

        The result is None for a conductor of one metal, or if the knee point is not between COLDEST_C and HOTTEST_C.
        """
        metals = self.material.metals
        if metals is None or len(metals.stiffness_n) == 1:
            return None
        spans, index = (self._ruling, self.stretch_of_span[span]) if model == "ruling" else (self._spans[model], span)
        # Creep and load each leave a knee. The one that counts is of the history that sags more when hot.
        histories: tuple[Stage, ...] = "creep", "load"
        hot_m = [spans.at(LoadingWeather(HOTTEST_C), history).spans.sag_m[0, index] for history in histories]
        stage = histories[int(self.material.has_curves and bool(self.material.cases) and hot_m[1] > hot_m[0])]
        low_c = COLDEST_C
        high_c = HOTTEST_C
        for _ in range(3):
            grid_c = np.linspace(low_c, high_c, 8)
            force_n = spans.aluminium_n(metals, grid_c[:, None], stage)[:, index]
            if not (slack := int((force_n <= 0).argmax())):
                return None
            low_c, high_c = grid_c[slack - 1 : slack + 1]
        return float(np.interp(0, -force_n[slack - 1 : slack + 1], [low_c, high_c]))

    @cached_property
    def _spans(self) -> dict[Model, Spans]:
        """The spans on swinging strings, and the same spans between fixed attachment points."""
        swinging = Spans(self.material, self.supports, self.strung, self.temperature_c)
        return {"strings": swinging, "single": replace(swinging, supports=_fixed_supports(self.supports.clamps_m))}

    @cached_property
    def _ruling(self) -> Spans:
        """One level span of the ruling length for each tension section."""
        level = _fixed_supports(np.outer(np.append(0, self.ruling_span_m.cumsum()), [1.0, 0, 0]))
        strung = _catenaries_at_tension(
            self.conductor, level, self.tension_n[self._first_spans], LoadingWeather(self.temperature_c)
        )
        return Spans(self.material, level, strung, self.temperature_c)

    @property
    def _first_spans(self) -> Indices:
        """The index of the first span of each tension section."""
        return np.flatnonzero(np.diff(self.stretch_of_span, prepend=-1))

    def _of_ruling_spans(self, weather: LoadingWeather) -> LoadingWeather:
        """Return the equivalent weather of each ruling span, from the weather of the individual spans.

        Each span is weighted by its effect on the total conductor length of its tension section, taken as parabolas.
        """
        span_m = self.terrain.span_m
        starts = self._first_spans

        def mean(values: Array, weights: Array) -> Array:
            """Return the weighted mean over the spans of each tension section."""
            return np.add.reduceat(values * weights, starts, axis=1) / np.add.reduceat(weights, starts)

        temperature_c, wind_pa, ice_m, constant_nm = weather.by_span(len(span_m))
        wind_pa = np.sqrt(mean(wind_pa**2, span_m**3))
        return LoadingWeather(mean(temperature_c, span_m), wind_pa, ice_m[:, starts], constant_nm[:, starts])


def string_up(
    terrain: Terrain, material: Material, bundle: int, tension_n: ArrayLike, temperature_c: float
) -> Stringing:
    """String the conductor with vertical strings, at one horizontal tension or at one for each span."""
    tensions_n = np.broadcast_to(np.asarray(tension_n, dtype=float), terrain.span_m.shape)
    _check_tension(terrain, material.conductor, tensions_n)
    plumb = replace(_fixed_supports(terrain.clamps_m), string_weight_n=terrain.string_mass_kg * g / bundle)
    spans = _catenaries_at_tension(material.conductor, plumb, tensions_n, LoadingWeather(temperature_c))
    strung = Shape(plumb, spans, np.full(len(tensions_n), True))
    held = (terrain.string_length_m > 0) & (-strung.string_load_n[0, :, 2] < UPLIFT_N)
    supports = replace(plumb, string_length_m=np.where(held, 0, terrain.string_length_m))
    return Stringing(terrain, material, bundle, supports, held, spans, temperature_c)


def by_span(conditions: tuple[SpanCondition, ...], spans: int, wind_pa: float = 0.0) -> tuple[Array, Array]:
    """Return each span's extra temperature in K and wind pressure in Pa. Unlisted spans take 0 K and `wind_pa`."""
    extra_k = np.zeros(spans)
    pressure_pa = np.full(spans, wind_pa)
    seen = set()
    for row, condition in enumerate(conditions, 1):
        if condition.span in seen:
            raise InputError(
                f"Spans with different conditions, row {row}: span {condition.span} is listed twice. Correct or "
                "remove the row."
            )
        if condition.span > spans:
            raise InputError(
                f"Spans with different conditions, row {row}: span {condition.span} does not exist, because the "
                f"section ends with span {spans}. Correct or remove the row."
            )
        seen.add(condition.span)
        extra_k[condition.span - 1] = condition.extra_temperature_k
        if condition.wind_pressure_pa is not None:
            pressure_pa[condition.span - 1] = condition.wind_pressure_pa
    return extra_k, pressure_pa


def _fixed_supports(clamps_m: Array) -> Supports:
    """Return supports that hold the conductor fixed at these points."""
    return Supports(clamps_m, np.zeros(len(clamps_m)), np.zeros(len(clamps_m)))


def _catenaries_at_tension(
    conductor: Construction, supports: Supports, tension_n: Array, weather: LoadingWeather
) -> Catenary:
    """Return the catenary of each span at this horizontal tension, with the strings vertical."""
    chord_m = np.diff(supports.clamps_m, axis=0)
    cable = weather.cable(conductor, len(chord_m))
    _check_depth(cable.load_nm * chord_m[:, 0] / (2 * tension_n), 4 * DEEPEST_HANG)
    return cable.hung(chord_m, tension_n)


def _check_depth(depth: Array, deepest: float) -> None:
    """Raise InputError if a span is too slack. `depth` is the span over twice the catenary parameter."""
    if depth.max() > deepest:
        row = int(np.atleast_2d(depth).max(axis=0).argmax()) + 1
        raise InputError(
            f"Towers, rows {row} and {row + 1}: there is no equilibrium, as the tension is too low to hold up the span "
            "between these towers. Raise the everyday tension, or shorten the span."
        )


def _check_tension(terrain: Terrain, conductor: Construction, tension_n: Array) -> None:
    """Raise InputError if the stringing tension would break the conductor or cannot hold up a span."""
    weight_nm = conductor.mass_kg_m * g
    strength_n = conductor.rated_strength_n
    if tension_n.max() >= min(0.1 * conductor.modulus_pa * conductor.area_m2, strength_n):
        raise InputError(
            f"The everyday tension of {tension_n.max() / 1e3:.4g} kN would break {conductor.name}, whose rated "
            f"strength is {strength_n / 1e3:.4g} kN. Lower the tension, and check the conductor's area and modulus."
        )
    _check_depth(weight_nm * terrain.span_m / (2 * tension_n), DEEPEST_HANG)
    slope = np.diff(terrain.clamps_m[:, 2]) / terrain.span_m
    if (too_steep := tension_n * np.hypot(1, slope) > strength_n).any():
        row = int(too_steep.argmax()) + 1
        raise InputError(
            f"Towers, rows {row} and {row + 1}: there is no equilibrium, as the span between these towers is so "
            "steep that the everyday tension would break the conductor. Check the ground levels of both towers, "
            "or lower the tension."
        )


def check_above_ground(stringing: Stringing) -> None:
    """Raise InputError if the conductor, as strung, is below the entered ground profile in any checked span."""
    terrain = stringing.terrain
    strung = Shape(_fixed_supports(terrain.clamps_m), stringing.strung, np.full(len(terrain.span_m), True))
    if terrain.surveyed:
        return
    ground = terrain.surfaces.where(np.flatnonzero(terrain.surfaces.obstacle == GROUND))
    least = least_clearances(strung, replace(ground, required_m=0 * ground.required_m))
    clearance_m = np.where(terrain.is_checked, least.clearance_m[0], np.inf)
    span = int(clearance_m.argmin())
    if (depth_m := -clearance_m[span]) > 0:
        raise InputError(
            f"Towers, rows {span + 1} and {span + 2}: even as strung, the conductor between these towers is "
            f"{depth_m:.1f} m below the ground, at a distance of {least.distance_m[0, span]:.0f} m. "
            "Check the attachment heights, the ground profile and the everyday tension."
        )
