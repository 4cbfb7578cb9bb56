"""Stringing by the line's rule, and the tension in each load case against its limit and the towers'."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.constants import g

from analysis.arrays import Array
from analysis.conductors.conductor import Construction
from analysis.conductors.curves import StressStrainCurve, curves_for
from analysis.errors import InputError, stated
from analysis.line.load_cases import LoadCase
from analysis.line.section import LineStringing, StringingRule
from analysis.sag.change import Material
from analysis.sag.clearance import least_clearances
from analysis.sag.elongation import Metals, Stage
from analysis.sag.equilibrium import Shape
from analysis.sag.inputs import Model
from analysis.sag.state import State
from analysis.sag.stringing import DEEPEST_HANG, Stringing, check_above_ground, string_up
from analysis.sag.terrain import Terrain
from analysis.sag.weather import LoadingWeather

TOWERS = "the towers"
_MAX_TRIALS = 30
_CLOSE = 1e-3  # The tension found is at most this share under its limit, and never over it.
_SAME_TENSION = 1.001
_FIRST_SHARE, _MOST_SHARE = 0.2, 0.8


@dataclass(frozen=True)
class Method:
    """What stringing takes from the study. `cold` is the case that holds where the line has no limits of its own."""

    model: Model
    is_plastic: bool
    creep_k: float
    cold: LoadCase


def method_of(model: Model, elongation: str, creep_k: float, cold_c: float, limit_share: float) -> Method:
    cold = LoadCase(name=f"{cold_c:g} °C before creep", temperature_c=cold_c, wind_pa=0, limit_share=limit_share)
    return Method(model, elongation == "plastic", creep_k, cold)


@dataclass(frozen=True, eq=False)
class Tensioned:
    """`built_for_n` is the towers' limit for a phase."""

    stringing: Stringing
    model: Model
    cases: tuple[LoadCase, ...]
    built_for_n: float | None = None
    is_to_the_limits: bool = False

    @cached_property
    def _both(self) -> Shape:
        return self.stringing.under(
            LoadingWeather.of_cases(2 * self.cases), self.model, "final", as_strung=len(self.cases)
        )

    @cached_property
    def peak_n(self) -> dict[Stage, Array]:
        """The tension at the more loaded clamp, by case and span."""
        initial_n, final_n = np.split(self._both.spans.greatest_tension_n, 2)
        return {"initial": initial_n, "final": final_n}

    @cached_property
    def final_margin_m(self) -> Array:
        """The least over the required clearance, by case."""
        margin_m: Array = least_clearances(
            self._part(len(self.cases), len(self.cases)), self.stringing.terrain.surfaces
        ).margin_m.min(axis=1)
        return margin_m

    @property
    def has_own_limits(self) -> bool:
        """Without them, the last case is the study's cold one."""
        return has_limits(self.stringing.material.cases)

    @property
    def phase_tension_n(self) -> float:
        """The greatest, at any clamp in any case."""
        return self.stringing.bundle * float(self.peak_n["initial"].max())

    @property
    def overloads_towers(self) -> bool:
        """Whether a phase pulls harder than the towers were designed for."""
        return self.built_for_n is not None and self.phase_tension_n > _SAME_TENSION * self.built_for_n

    def state(self, case: int, stage: Stage) -> State:
        return State(self.cases[case].name, self.stringing, self._part(case + len(self.cases) * (stage == "final"), 1))

    def shares_of_limits(self) -> tuple[list[str], Array]:
        """The limits' names, and the tension over each, by limit and span."""
        strength_n, names, shares = self.stringing.conductor.rated_strength_n, [], []
        for row, case in enumerate(self.cases):
            if case.limit_share:
                names.append(case.name)
                shares.append(self.peak_n[case.stage][row] / (case.limit_share * strength_n))
        if self.built_for_n:
            names.append(TOWERS)
            shares.append(self.stringing.bundle * self.peak_n["initial"].max(axis=0) / self.built_for_n)
        return names, np.array(shares)

    def governing(self) -> list[str]:
        """For each stretch between strain towers, the limit that it is nearest to, or furthest over."""
        names, shares = self.shares_of_limits()
        return [names[row] for row in np.maximum.reduceat(shares, self.stringing.terrain.first_spans, axis=1).argmax(0)]

    def _part(self, first: int, states: int) -> Shape:
        return replace(self._both, spans=self._both.spans.of_states(first, first + states))


def material_of(
    conductor: Construction, makers: tuple[StressStrainCurve, ...], reference: LineStringing, method: Method
) -> Material:
    metals = None
    if method.is_plastic and (curves := curves_for(conductor, makers)):
        metals = Metals.of_curves(curves, conductor.area_m2)
    elif method.is_plastic and conductor.steel_area_m2:
        metals = Metals.linear(conductor, method.creep_k)
    everyday_c = reference.temperature_c if reference.everyday_c is None else reference.everyday_c
    return Material(conductor, metals, method.creep_k, everyday_c, reference.load_cases)


def has_limits(cases: tuple[LoadCase, ...]) -> bool:
    return any(case.limit_share for case in cases)


def tension(
    terrain: Terrain,
    material: Material,
    bundle: int,
    rule: StringingRule,
    method: Method,
    built_for_n: float | None = None,
) -> Tensioned:
    def at(tension_n: Array | float) -> Tensioned:
        stringing = string_up(terrain, material, bundle, tension_n, rule.temperature_c)
        return Tensioned(
            stringing, method.model, _cases(rule.load_cases, method), built_for_n, rule.given_as == "limits"
        )

    if rule.given_as == "limits":
        return _to_the_limits(at, terrain, material.conductor)
    if rule.given_as == "share":
        return at(stated(rule.strength_share, "the reference tension") * material.conductor.rated_strength_n)
    return at(stated(rule.tension_n, "the reference tension"))


def tension_checked(
    terrain: Terrain, material: Material, bundle: int, rule: StringingRule, method: Method, built_for_n: float | None
) -> Tensioned:
    """A conductor in surveyed ground is a mistake of entry, unless limits or other wires put it there."""
    tensioned = tension(terrain, material, bundle, rule, method, built_for_n)
    if terrain.has_profile and not (tensioned.is_to_the_limits or built_for_n):
        check_above_ground(tensioned.stringing)
    return tensioned


def tension_as_built_n(terrain: Terrain, material: Material, bundle: int, rule: StringingRule, method: Method) -> float:
    """The greatest tension of the phase that the towers were built for, strung as it was, in today's load cases."""
    built = tension(terrain, replace(material, cases=rule.load_cases), bundle, rule, method)
    return replace(built, cases=_cases(material.cases, method)).phase_tension_n


def _cases(own: tuple[LoadCase, ...], method: Method) -> tuple[LoadCase, ...]:
    return own if has_limits(own) else (*own, method.cold)


def _to_the_limits(at: Callable[[Array], Tensioned], terrain: Terrain, conductor: Construction) -> Tensioned:
    """Each stretch between strain towers gets its own tension, by secant steps on the logarithms for each limit."""
    starts = terrain.first_spans
    stretch = np.searchsorted(starts, np.arange(len(terrain.span_m)), side="right") - 1
    steepness = np.hypot(1, np.diff(terrain.clamps_m[:, 2]) / terrain.span_m)
    least = np.log(1.01 * conductor.mass_kg_m * g * np.maximum.reduceat(terrain.span_m, starts) / (2 * DEEPEST_HANG))
    most = np.log(_MOST_SHARE * conductor.rated_strength_n / np.maximum.reduceat(steepness, starts))
    trial, before = np.clip(np.log(_FIRST_SHARE * conductor.rated_strength_n), least, most), None
    for attempt in range(_MAX_TRIALS):
        tensioned = at(np.exp(trial)[stretch])
        names, shares = tensioned.shares_of_limits()
        excess = np.log(np.maximum.reduceat(shares, starts, axis=1)) + _CLOSE / 2
        worst = excess.max(axis=0)
        # A string that lifts makes the tension jump, so in the end any trial within the limits will do.
        is_found = (worst <= _CLOSE / 2) & ((worst >= -_CLOSE / 2) | (trial >= most) | (attempt > _MAX_TRIALS // 2))
        if is_found.all():
            return tensioned
        slope = np.ones_like(excess)
        if before:
            np.divide(excess - before[1], trial - before[0], out=slope, where=trial != before[0])
        before = trial, excess
        step = (excess / slope.clip(0.1, 3)).max(axis=0).clip(-0.7, 0.7)
        trial = np.where(is_found, trial, np.clip(trial - step, least, most))
    row, span = np.unravel_index(shares.argmax(), shares.shape)
    raise InputError(
        f"No tension keeps {conductor.name} within the limit of {names[row]} in {terrain.span_name(int(span))}. "
        "Raise that limit, or choose another conductor."
    )
