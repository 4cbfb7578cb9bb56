"""The change of state of spans on their supports, for linear and for plastic elongation."""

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
    """A conductor and the model of its elongation.

    Without `metals`, the conductor is linear, and creep acts as a temperature rise of `creep_k`. With stress-strain
    curves in `metals`, the load `cases` and ten years at `everyday_c` stretch it permanently.
    """

    conductor: Construction
    metals: Metals | None = None
    creep_k: float = 0.0
    everyday_c: float = 20.0
    cases: tuple[LoadCase, ...] = ()

    @property
    def has_curves(self) -> bool:
        """Whether the elongation follows stress-strain curves, and not straight lines."""
        return self.metals is not None and self.metals.crept is None


@dataclass(frozen=True, eq=False)
class Spans:
    """A row of spans on their supports. `strung` holds their catenaries as strung, at `temperature_c`."""

    material: Material
    supports: Supports
    strung: Catenary
    temperature_c: float

    def at(self, weather: LoadingWeather, stage: Stage, broken: int | None = None, as_strung: int = 0) -> Shape:
        """Return the equilibrium of the spans in this weather, at this stage of the conductor's life.

        `broken` is the index of a span that carries nothing. The first `as_strung` states are initial whatever the
        stage, so that initial and final states can be solved together, which is faster.
        """
        count = self.strung.length_m.size
        material = self.material
        intact = np.arange(count) != broken
        temperature_c = weather.by_span(count)[0]
        cable = weather.cable(material.conductor, count)
        is_aged = np.arange(len(temperature_c))[:, None] >= as_strung
        if material.metals:
            return self._yielded(self._law(material.metals, temperature_c, stage, is_aged), cable, intact)[0]
        creep_k = np.where(is_aged & (stage in ("creep", "final")), material.creep_k, 0.0)
        warming_k = temperature_c + creep_k - self.temperature_c
        length_m = self.strung.length_m * (1 + material.conductor.expansion_per_k * warming_k)
        pull_n = self._parabola_n(cable, self.strung.horizontal_tension_n)
        return settle(Shape(self.supports, Catenary(cable, length_m, pull_n), intact))

    def aluminium_n(self, metals: Metals, temperature_c: Array, stage: Stage) -> Array:
        """Return the aluminium's part of the tension in still air, which is negative above the knee point."""
        count = self.strung.length_m.size
        law = self._law(metals, temperature_c, stage)
        _, strain = self._yielded(
            law, LoadingWeather(temperature_c).cable(self.material.conductor, count), np.ones(count, bool)
        )
        force_n: Array = law.forces_n(strain)[0][0]
        return force_n

    def _law(self, metals: Metals, temperature_c: Array, stage: Stage, is_aged: Mask | bool = True) -> Law:
        """Return the tension-strain law at these temperatures.

        States that are `is_aged` have the stage's permanent strain.
        """
        histories = []
        if stage != "initial":
            histories = [strain for name, strain in self._permanent.items() if stage in (name, "final")]
        if not histories:
            return metals.law(temperature_c)
        return metals.law(temperature_c, np.where(is_aged, histories, -np.inf))

    @cached_property
    def _permanent(self) -> dict[Stage, Array]:
        """The permanent strain by metal and span, after ten years of creep and after the worst load case."""
        material = self.material
        count = self.strung.length_m.size
        assert material.metals
        if material.metals.crept is not None:
            return {"creep": material.metals.crept}
        cases = LoadCase(name="", temperature_c=material.everyday_c, wind_pa=0), *material.cases
        weather = LoadingWeather.of_cases(cases)
        law = material.metals.law(weather.by_span(count)[0], creeping=np.arange(len(cases)) == 0)
        _, strain = self._yielded(law, weather.cable(material.conductor, count), np.ones(count, bool))
        permanent = law.permanent_after(strain)
        by_stage: dict[Stage, Array] = {"creep": permanent[:, :1]}
        if material.cases:
            by_stage["load"] = permanent[:, 1:].max(axis=1, keepdims=True)
        return by_stage

    @cached_property
    def _as_strung(self) -> tuple[Array, Array]:
        """Each span's strain as strung, and its length without that strain."""
        assert self.material.metals
        mean_n = self.strung.mean_tension_n
        strain = self.material.metals.law(np.array(self.temperature_c)).strain_at(mean_n)
        return strain, self.strung.length_m * (1 + mean_n / self.strung.cable.stiffness_n) / (1 + strain)

    def _yielded(self, law: Law, cable: Cable, intact: Mask) -> tuple[Shape, Array]:
        """Return the equilibrium and the strains of spans that follow a non-linear tension-strain law.

        This is Newton's method on the strains. Each pass solves elastic spans whose stiffness is the law's tangent.
        """
        _, unstrained_m = self._as_strung
        strain, horizontal_n = self._first_guess(law, cable)
        pull_n = self._parabola_n(cable, horizontal_n)
        span_load_n = cable.load_nm * self.strung.length_m
        tension_n, slope_n = law.tension_n(strain)
        for attempt in range(_MAX_PASSES):
            slope_n = law.safe_slope_n(slope_n, attempt)
            unloaded = 1 + strain - tension_n / slope_n
            length_m = unstrained_m * unloaded
            spans = Catenary(Cable(span_load_n / length_m, cable.up, slope_n * unloaded), length_m, pull_n)
            shape = Shape(self.supports, spans, intact)
            shape = settle(shape) if attempt else settle(shape, _ROUGH_M)
            pull_n = shape.spans.pull_n
            mean_n = shape.spans.mean_tension_n
            strain = strain + intact * (mean_n - tension_n) / slope_n
            tension_n, slope_n = law.tension_n(strain)
            if attempt and np.abs(intact * (mean_n - tension_n) / slope_n).max() < _STRAIN_TOLERANCE:
                return shape, strain
        raise InputError(
            "The sag calculation found no tension that fits the conductor's stress-strain curves. Check the "
            "curves and the load cases."
        )

    def _first_guess(self, law: Law, cable: Cable) -> tuple[Array, Array]:
        """Return a first estimate of each span's strain and horizontal tension, from the ruling span's parabola."""
        span_m = np.diff(self.supports.clamps_m[:, 0])
        stretch = self.supports.stretch_of_span
        slack_m2 = ruling_span_m(span_m, stretch)[stretch] ** 2 / 24
        tension_n = self.strung.horizontal_tension_n
        strain = self._as_strung[0]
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
        """Return each span's pull on its first support if the span were a parabola, as a starting value."""
        chord_m = np.diff(self.supports.clamps_m, axis=0)
        half_load_n = (cable.load_nm * self.strung.length_m / 2)[..., None] * cable.up
        pull_n: Array = horizontal_n[..., None] * chord_m / chord_m[:, :1] - half_load_n
        return pull_n


def ruling_span_m(span_m: Array, stretch: Indices) -> Array:
    """Return the ruling span of each tension section. `stretch` gives the tension section of each span."""
    return np.sqrt(np.bincount(stretch, span_m**3) / np.bincount(stretch, span_m))
