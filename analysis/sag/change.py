"""The change of state of spans on their supports, for a linear conductor and for one of metals that yield."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Array, Indices, Mask
from analysis.conductors.conductor import Construction
from analysis.errors import InputError
from analysis.line.load_cases import LoadCase
from analysis.sag.catenary import Cable, Catenary
from analysis.sag.elongation import Law, Metals, Stage
from analysis.sag.equilibrium import Shape, Supports, settle
from analysis.sag.weather import LoadingWeather

_MAX_PASSES = 300
_GUESSES = 6
_STRAIN_TOLERANCE = 1e-8
_ROUGH_M = 0.01


@dataclass(frozen=True, eq=False)
class Material:
    """Without `metals` it is linear, and creeps as if `creep_k` warmer. With them, `cases` stretch it for good."""

    conductor: Construction
    metals: Metals | None = None
    creep_k: float = 0.0
    everyday_c: float = 20.0
    cases: tuple[LoadCase, ...] = ()

    @property
    def has_curves(self) -> bool:
        return self.metals is not None and self.metals.crept is None


@dataclass(frozen=True, eq=False)
class Spans:
    """`strung` is the reference state, at `temperature_c`."""

    material: Material
    supports: Supports
    strung: Catenary
    temperature_c: float

    def at(self, weather: LoadingWeather, stage: Stage, broken: int | None = None, as_strung: int = 0) -> Shape:
        """The first `as_strung` states are initial whatever the stage, as one solve of many costs little more."""
        count, material = self.strung.length_m.size, self.material
        intact, temperature_c = np.arange(count) != broken, weather.by_span(count)[0]
        cable = weather.cable(material.conductor, count)
        is_aged = np.arange(len(temperature_c))[:, None] >= as_strung
        if material.metals:
            return self._yielded(self._law(material.metals, temperature_c, stage, is_aged), cable, intact)[0]
        warming_k = temperature_c + material.creep_k * (stage in ("creep", "final")) * is_aged - self.temperature_c
        length_m = self.strung.length_m * (1 + material.conductor.expansion_per_k * warming_k)
        pull_n = self._parabola_n(cable, self.strung.horizontal_tension_n)
        return settle(Shape(self.supports, Catenary(cable, length_m, pull_n), intact))

    def aluminium_n(self, metals: Metals, temperature_c: Array, stage: Stage) -> Array:
        """Its part of the tension in still air, which is negative past the knee."""
        count = self.strung.length_m.size
        law = self._law(metals, temperature_c, stage)
        _, strain = self._yielded(
            law, LoadingWeather(temperature_c).cable(self.material.conductor, count), np.ones(count, bool)
        )
        force_n: Array = law.forces_n(strain)[0][0]
        return force_n

    def _law(self, metals: Metals, temperature_c: Array, stage: Stage, is_aged: Mask | bool = True) -> Law:
        histories = [] if stage == "initial" else [p for name, p in self._permanent.items() if stage in (name, "final")]
        return metals.law(temperature_c, np.where(is_aged, histories, -np.inf) if histories else None)

    @cached_property
    def _permanent(self) -> dict[Stage, Array]:
        """By metal and span: after ten years of everyday weather, and after the worst of the load cases."""
        material, count = self.material, self.strung.length_m.size
        assert material.metals
        if material.metals.crept is not None:
            return {"creep": material.metals.crept}
        cases = LoadCase(name="", temperature_c=material.everyday_c, wind_pa=0), *material.cases
        weather = LoadingWeather.of_cases(cases)
        law = material.metals.law(weather.by_span(count)[0], creeping=np.arange(len(cases)) == 0)
        _, strain = self._yielded(law, weather.cable(material.conductor, count), np.ones(count, bool))
        permanent = law.permanent_after(strain)
        crept: dict[Stage, Array] = {"creep": permanent[:, :1]}
        return crept | {"load": permanent[:, 1:].max(axis=1, keepdims=True)} if material.cases else crept

    @cached_property
    def _as_strung(self) -> tuple[Array, Array]:
        """Each span's strain, and its length without it."""
        assert self.material.metals
        mean_n = self.strung.mean_tension_n
        strain = self.material.metals.law(np.array(self.temperature_c)).strain_at(mean_n)
        return strain, self.strung.length_m * (1 + mean_n / self.strung.cable.stiffness_n) / (1 + strain)

    def _yielded(self, law: Law, cable: Cable, intact: Mask) -> tuple[Shape, Array]:
        """Newton's method on the strains: each pass settles elastic spans that have the law's tangent as their own."""
        _, unstrained_m = self._as_strung
        strain, horizontal_n = self._first_guess(law, cable)
        pull_n, span_load_n = self._parabola_n(cable, horizontal_n), cable.load_nm * self.strung.length_m
        tension_n, slope_n = law.tension_n(strain)
        for attempt in range(_MAX_PASSES):
            slope_n = law.safe_slope_n(slope_n, attempt)
            unloaded = 1 + strain - tension_n / slope_n
            length_m = unstrained_m * unloaded
            spans = Catenary(Cable(span_load_n / length_m, cable.up, slope_n * unloaded), length_m, pull_n)
            shape = Shape(self.supports, spans, intact)
            shape = settle(shape) if attempt else settle(shape, _ROUGH_M)
            pull_n, mean_n = shape.spans.pull_n, shape.spans.mean_tension_n
            strain = strain + intact * (mean_n - tension_n) / slope_n
            tension_n, slope_n = law.tension_n(strain)
            if attempt and np.abs(intact * (mean_n - tension_n) / slope_n).max() < _STRAIN_TOLERANCE:
                return shape, strain
        raise InputError("No tension fits the conductor's stress-strain curves. Check them, and the load cases.")

    def _first_guess(self, law: Law, cable: Cable) -> tuple[Array, Array]:
        """The strain and tension of the ruling span's parabola."""
        span_m, stretch = np.diff(self.supports.clamps_m[:, 0]), self.supports.stretch_of_span
        slack_m2 = ruling_span_m(span_m, stretch)[stretch] ** 2 / 24
        tension_n, strain = self.strung.horizontal_tension_n, self._as_strung[0]
        taut = strain - slack_m2 * (self.strung.cable.load_nm / tension_n) ** 2
        slack_n2 = slack_m2 * cable.load_nm**2
        for _ in range(_GUESSES):
            carried_n, slope_n = law.tension_n(strain)
            slack = slack_n2 / tension_n**2
            excess = strain + (tension_n - carried_n) / slope_n - taut - slack
            tension_n = np.maximum(tension_n - excess / (1 / slope_n + 2 * slack / tension_n), tension_n / 2)
            strain = strain + (tension_n - carried_n) / slope_n
        return strain, tension_n

    def _parabola_n(self, cable: Cable, horizontal_n: Array) -> Array:
        """A parabola's pull is guess enough."""
        chord_m = np.diff(self.supports.clamps_m, axis=0)
        half_load_n = (cable.load_nm * self.strung.length_m / 2)[..., None] * cable.up
        pull_n: Array = horizontal_n[..., None] * chord_m / chord_m[:, :1] - half_load_n
        return pull_n


def ruling_span_m(span_m: Array, stretch: Indices) -> Array:
    """One for each stretch between strain towers."""
    return np.sqrt(np.bincount(stretch, span_m**3) / np.bincount(stretch, span_m))
