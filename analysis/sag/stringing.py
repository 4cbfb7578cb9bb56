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
    """One conductor of the phase. `held` marks strings that the reference state would lift: they are fixed."""

    terrain: Terrain
    material: Material
    bundle: int
    supports: Supports
    held: Mask
    strung: Catenary
    temperature_c: float

    @property
    def conductor(self) -> Construction:
        return self.material.conductor

    @property
    def tension_n(self) -> Array:
        """Horizontal, by span, in the reference state."""
        tension_n: Array = self.strung.horizontal_tension_n[0]
        return tension_n

    @property
    def unstressed_m(self) -> Array:
        length_m: Array = self.strung.length_m[0]
        return length_m

    @property
    def is_suspension(self) -> Mask:
        return self.supports.string_length_m > 0

    @property
    def stretch_of_span(self) -> Indices:
        return self.supports.stretch_of_span

    @property
    def ruling_span_m(self) -> Array:
        return ruling_span_m(self.terrain.span_m, self.stretch_of_span)

    def at(
        self,
        temperature_c: ArrayLike,
        wind_pa: ArrayLike = 0.0,
        model: Model = "strings",
        stage: Stage = "initial",
        broken: int | None = None,
    ) -> Shape:
        """The change of state without ice. Temperatures and pressures broadcast to (states, spans)."""
        return self.under(LoadingWeather(temperature_c, wind_pa), model, stage, broken)

    def under(
        self, weather: LoadingWeather, model: Model, stage: Stage, broken: int | None = None, as_strung: int = 0
    ) -> Shape:
        if model != "ruling":
            return self._spans[model].at(weather, stage, broken, as_strung)
        ruling = self._ruling.at(self._of_ruling_spans(weather), stage, None, as_strung)
        fixed, tension_n = self._spans["single"].supports, ruling.spans.horizontal_tension_n[:, self.stretch_of_span]
        return Shape(fixed, _hung(self.conductor, fixed, tension_n, weather), np.full(len(self.tension_n), True))

    def knee_c(self, span: int, model: Model) -> float | None:
        """Where the span's aluminium goes slack in the final state, if it does so between COLDEST_C and HOTTEST_C."""
        metals = self.material.metals
        if metals is None or len(metals.stiffness_n) == 1:
            return None
        spans, index = (self._ruling, self.stretch_of_span[span]) if model == "ruling" else (self._spans[model], span)
        # Creep and load each leave a knee. The one that counts is of the history that sags more when hot.
        histories: tuple[Stage, ...] = "creep", "load"
        hot_m = [spans.at(LoadingWeather(HOTTEST_C), each).spans.sag_m[0, index] for each in histories]
        stage = histories[int(self.material.has_curves and bool(self.material.cases) and hot_m[1] > hot_m[0])]
        low_c, high_c = COLDEST_C, HOTTEST_C
        for _ in range(3):
            grid_c = np.linspace(low_c, high_c, 8)
            force_n = spans.aluminium_n(metals, grid_c[:, None], stage)[:, index]
            if not (slack := int((force_n <= 0).argmax())):
                return None
            low_c, high_c = grid_c[slack - 1 : slack + 1]
        return float(np.interp(0, -force_n[slack - 1 : slack + 1], [low_c, high_c]))

    @cached_property
    def _spans(self) -> dict[Model, Spans]:
        swinging = Spans(self.material, self.supports, self.strung, self.temperature_c)
        return {"strings": swinging, "single": replace(swinging, supports=_fixed(self.supports.clamps_m))}

    @cached_property
    def _ruling(self) -> Spans:
        level = _fixed(np.outer(np.append(0, self.ruling_span_m.cumsum()), [1.0, 0, 0]))
        strung = _hung(self.conductor, level, self.tension_n[self._first_spans], LoadingWeather(self.temperature_c))
        return Spans(self.material, level, strung, self.temperature_c)

    @property
    def _first_spans(self) -> Indices:
        return np.flatnonzero(np.diff(self.stretch_of_span, prepend=-1))

    def _of_ruling_spans(self, weather: LoadingWeather) -> LoadingWeather:
        """Spans that differ count as they do in the sum of their parabolas' lengths."""
        span_m, starts = self.terrain.span_m, self._first_spans

        def mean(values: Array, weights: Array) -> Array:
            return np.add.reduceat(values * weights, starts, axis=1) / np.add.reduceat(weights, starts)

        temperature_c, wind_pa, ice_m, constant_nm = weather.by_span(len(span_m))
        wind_pa = np.sqrt(mean(wind_pa**2, span_m**3))
        return LoadingWeather(mean(temperature_c, span_m), wind_pa, ice_m[:, starts], constant_nm[:, starts])


def string_up(
    terrain: Terrain, material: Material, bundle: int, tension_n: ArrayLike, temperature_c: float
) -> Stringing:
    """At one horizontal tension, or at one for each span."""
    tensions_n = np.broadcast_to(np.asarray(tension_n, dtype=float), terrain.span_m.shape)
    _check_tension(terrain, material.conductor, tensions_n)
    plumb = replace(_fixed(terrain.clamps_m), string_weight_n=terrain.string_mass_kg * g / bundle)
    spans = _hung(material.conductor, plumb, tensions_n, LoadingWeather(temperature_c))
    strung = Shape(plumb, spans, np.full(len(tensions_n), True))
    held = (terrain.string_length_m > 0) & (-strung.string_load_n[0, :, 2] < UPLIFT_N)
    supports = replace(plumb, string_length_m=np.where(held, 0, terrain.string_length_m))
    return Stringing(terrain, material, bundle, supports, held, spans, temperature_c)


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


def _hung(conductor: Construction, supports: Supports, tension_n: Array, weather: LoadingWeather) -> Catenary:
    chord_m = np.diff(supports.clamps_m, axis=0)
    cable = weather.cable(conductor, len(chord_m))
    _check_depth(cable.load_nm * chord_m[:, 0] / (2 * tension_n), 4 * DEEPEST_HANG)
    return cable.hung(chord_m, tension_n)


def _check_depth(depth: Array, deepest: float) -> None:
    if depth.max() > deepest:
        row = int(np.atleast_2d(depth).max(axis=0).argmax()) + 1
        raise InputError(
            f"Towers, rows {row} and {row + 1}: there is no equilibrium, as the tension is too low to hold up the span "
            "between them. Raise the reference tension, or shorten the span."
        )


def _check_tension(terrain: Terrain, conductor: Construction, tension_n: Array) -> None:
    weight_nm, strength_n = conductor.mass_kg_m * g, conductor.rated_strength_n
    if tension_n.max() >= min(0.1 * conductor.modulus_pa * conductor.area_m2, strength_n):
        raise InputError(
            f"The reference tension of {tension_n.max() / 1e3:.4g} kN would break {conductor.name}, whose rated "
            f"strength is {strength_n / 1e3:.4g} kN. Lower it, and check the conductor's area and modulus."
        )
    _check_depth(weight_nm * terrain.span_m / (2 * tension_n), DEEPEST_HANG)
    slope = np.diff(terrain.clamps_m[:, 2]) / terrain.span_m
    if (too_steep := tension_n * np.hypot(1, slope) > strength_n).any():
        row = int(too_steep.argmax()) + 1
        raise InputError(
            f"Towers, rows {row} and {row + 1}: there is no equilibrium, as the span between them is so steep that the "
            "reference tension would break the conductor. Check their ground levels, or lower the tension."
        )


def check_above_ground(stringing: Stringing) -> None:
    terrain = stringing.terrain
    strung = Shape(_fixed(terrain.clamps_m), stringing.strung, np.full(len(terrain.span_m), True))
    ground = terrain.surfaces.where(np.flatnonzero(terrain.surfaces.obstacle == GROUND))
    least = least_clearances(strung, replace(ground, required_m=0 * ground.required_m))
    span = int(least.clearance_m[0].argmin())
    if (depth_m := -least.clearance_m[0, span]) > 0:
        raise InputError(
            f"Towers, rows {span + 1} and {span + 2}: already in the reference state, the conductor between them is "
            f"{depth_m:.1f} m below the ground at {least.distance_m[0, span]:.0f} m. "
            "Check their heights, the ground profile and the reference tension."
        )
