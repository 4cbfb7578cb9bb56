"""Stringing by the line's rule, and the tension in each load case against the conductor's and towers' limits."""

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
from analysis.sag.surveyed_tension import SurveyedTension
from analysis.sag.terrain import Terrain
from analysis.sag.weather import LoadingWeather

TOWERS = "the towers"
_MAX_TRIALS = 30
_TOLERANCE = 1e-3  # The tension found is at most this share under its limit, and never over it.
_SAME_TENSION = 1.001
_FIRST_SHARE = 0.2
_MOST_SHARE = 0.8


@dataclass(frozen=True)
class Method:
    """The study's settings that affect stringing. `cold` is the limiting case if no load case has a limit."""

    model: Model
    is_plastic: bool
    creep_k: float
    cold: LoadCase


def method_of(model: Model, elongation: str, creep_k: float, cold_c: float, limit_share: float) -> Method:
    """Return the stringing settings, with a cold load case at `cold_c` whose tension limit is `limit_share`."""
    cold = LoadCase(name=f"{cold_c:g} °C before creep", temperature_c=cold_c, wind_pa=0, limit_share=limit_share)
    return Method(model, elongation == "plastic", creep_k, cold)


@dataclass(frozen=True, eq=False)
class Tensioned:
    """A strung conductor in its load cases. `built_for_n` is the towers' design tension for one phase."""

    stringing: Stringing
    model: Model
    cases: tuple[LoadCase, ...]
    built_for_n: float | None = None
    is_to_the_limits: bool = False

    @cached_property
    def _initial_and_final(self) -> Shape:
        """The equilibrium in every load case, first in the initial state and then in the final state."""
        return self.stringing.under(
            LoadingWeather.of_cases(2 * self.cases), self.model, "final", as_strung=len(self.cases)
        )

    @cached_property
    def peak_n(self) -> dict[Stage, Array]:
        """The initial and final tension at the more heavily loaded end, by load case and span, or 0 if not known."""
        peak_n = np.where(self.stringing.knows_tension, self._initial_and_final.spans.greatest_tension_n, 0)
        initial_n, final_n = np.split(peak_n, 2)
        return {"initial": initial_n, "final": final_n}

    @cached_property
    def final_margin_m(self) -> Array:
        """The smallest final clearance margin of any checked span in each load case, or NaN if none is checked."""
        terrain = self.stringing.terrain
        least = least_clearances(self._part(len(self.cases), len(self.cases)), terrain.surfaces)
        margin_m: Array = np.fmin.reduce(np.where(terrain.is_checked, least.margin_m, np.nan), axis=1)
        return margin_m

    @property
    def has_own_limits(self) -> bool:
        """Whether any of the line's load cases has a tension limit. If not, the last case is the study's cold one."""
        return has_limits(self.stringing.material.cases)

    @property
    def phase_tension_n(self) -> float:
        """The highest tension of one phase, at any attachment point and in any load case."""
        return self.stringing.bundle * float(self.peak_n["initial"].max())

    @property
    def overloads_towers(self) -> bool:
        """Whether a phase pulls harder than the towers were designed for."""
        return self.built_for_n is not None and self.phase_tension_n > _SAME_TENSION * self.built_for_n

    def state(self, case: int, stage: Stage) -> State:
        """Return the section's initial or final state in the load case with this index."""
        row = case
        if stage == "final":
            row += len(self.cases)
        return State(self.cases[case].name, self.stringing, self._part(row, 1))

    def shares_of_limits(self) -> tuple[list[str], Array]:
        """Return the names of the tension limits, and the tension divided by the limit, by limit and span."""
        strength_n = self.stringing.conductor.rated_strength_n
        names = []
        shares = []
        for row, case in enumerate(self.cases):
            if case.limit_share:
                names.append(case.name)
                shares.append(self.peak_n[case.stage][row] / (case.limit_share * strength_n))
        if self.built_for_n:
            names.append(TOWERS)
            shares.append(self.stringing.bundle * self.peak_n["initial"].max(axis=0) / self.built_for_n)
        return names, np.array(shares)

    def governing(self) -> list[str]:
        """Return, for each tension section, the name of the limit with the highest ratio of tension to limit."""
        names, shares = self.shares_of_limits()
        return [names[row] for row in np.maximum.reduceat(shares, self.stringing.terrain.first_spans, axis=1).argmax(0)]

    def _part(self, first: int, states: int) -> Shape:
        """Return `states` consecutive states of `_initial_and_final`, starting at index `first`."""
        return replace(self._initial_and_final, spans=self._initial_and_final.spans.of_states(first, first + states))


def material_of(
    conductor: Construction, makers: tuple[StressStrainCurve, ...], reference: LineStringing, method: Method
) -> Material:
    """Return the conductor's elongation model: stress-strain curves, two linear metals, or one linear material.

    `makers` holds the manufacturers' curves that the user has entered.
    """
    metals = None
    if method.is_plastic and (curves := curves_for(conductor, makers)):
        metals = Metals.of_curves(curves, conductor.area_m2)
    elif method.is_plastic and conductor.steel_area_m2:
        metals = Metals.linear(conductor, method.creep_k)
    everyday_c = reference.temperature_c if reference.everyday_c is None else reference.everyday_c
    return Material(conductor, metals, method.creep_k, everyday_c, reference.load_cases)


def has_limits(cases: tuple[LoadCase, ...]) -> bool:
    """Return whether any of these load cases has a tension limit."""
    return any(case.limit_share for case in cases)


def tension(
    terrain: Terrain,
    material: Material,
    bundle: int,
    rule: StringingRule,
    method: Method,
    built_for_n: float | None = None,
    surveyed: SurveyedTension | None = None,
) -> Tensioned:
    """String the conductor by the rule: at a tension or a share of rated strength, to the limits, or as surveyed."""

    def at(tension_n: Array | float, temperature_c: float = rule.temperature_c) -> Tensioned:
        """Return the conductor strung at this horizontal tension."""
        stringing = string_up(terrain, material, bundle, tension_n, temperature_c)
        return Tensioned(
            stringing, method.model, _cases(rule.load_cases, method), built_for_n, rule.given_as == "limits"
        )

    if rule.given_as == "survey":
        if surveyed is None:
            raise InputError(
                "The everyday tension is to be as surveyed, but the line has no survey of its conductor. Load a "
                "survey, or give the tension in another way."
            )
        found = at(*surveyed.for_stringing(terrain, material.conductor))
        return replace(found, stringing=replace(found.stringing, knows_tension=surveyed.is_known_in(terrain)))
    if rule.given_as == "limits":
        return _to_the_limits(at, terrain, material.conductor)
    if rule.given_as == "share":
        return at(stated(rule.strength_share, "the everyday tension") * material.conductor.rated_strength_n)
    return at(stated(rule.tension_n, "the everyday tension"))


def tension_checked(
    terrain: Terrain,
    material: Material,
    bundle: int,
    rule: StringingRule,
    method: Method,
    built_for_n: float | None,
    surveyed: SurveyedTension | None = None,
) -> Tensioned:
    """String the conductor as `tension` does, and raise InputError if it is below the ground profile.

    That is taken as an input mistake, unless tension limits or a replacement conductor could explain it.
    """
    tensioned = tension(terrain, material, bundle, rule, method, built_for_n, surveyed)
    if not (tensioned.is_to_the_limits or built_for_n):
        check_above_ground(tensioned.stringing)
    return tensioned


def tension_as_built_n(
    terrain: Terrain,
    material: Material,
    bundle: int,
    rule: StringingRule,
    method: Method,
    surveyed: SurveyedTension | None = None,
) -> float:
    """Return the highest phase tension of the original conductor, strung as it was, in today's load cases."""
    built = tension(terrain, replace(material, cases=rule.load_cases), bundle, rule, method, None, surveyed)
    return replace(built, cases=_cases(material.cases, method)).phase_tension_n


def _cases(line_cases: tuple[LoadCase, ...], method: Method) -> tuple[LoadCase, ...]:
    """Return the line's load cases, followed by the study's cold case if none of them has a tension limit."""
    return line_cases if has_limits(line_cases) else (*line_cases, method.cold)


def _to_the_limits(at: Callable[[Array], Tensioned], terrain: Terrain, conductor: Construction) -> Tensioned:
    """Return the conductor at the highest tension that exceeds no limit, for each tension section.

    `at` strings the conductor at a trial tension per span. The search takes secant steps in the logarithm of tension.
    """
    starts = terrain.first_spans
    stretch = np.searchsorted(starts, np.arange(len(terrain.span_m)), side="right") - 1
    steepness = np.hypot(1, np.diff(terrain.clamps_m[:, 2]) / terrain.span_m)
    log_lowest = np.log(
        1.01 * conductor.mass_kg_m * g * np.maximum.reduceat(terrain.span_m, starts) / (2 * DEEPEST_HANG)
    )
    log_highest = np.log(_MOST_SHARE * conductor.rated_strength_n / np.maximum.reduceat(steepness, starts))
    trial = np.clip(np.log(_FIRST_SHARE * conductor.rated_strength_n), log_lowest, log_highest)
    previous = None
    for attempt in range(_MAX_TRIALS):
        tensioned = at(np.exp(trial)[stretch])
        names, shares = tensioned.shares_of_limits()
        excess = np.log(np.maximum.reduceat(shares, starts, axis=1)) + _TOLERANCE / 2
        worst = excess.max(axis=0)
        # A string that lifts makes the tension jump, so in the end any trial within the limits will do.
        is_converged = (worst <= _TOLERANCE / 2) & (
            (worst >= -_TOLERANCE / 2) | (trial >= log_highest) | (attempt > _MAX_TRIALS // 2)
        )
        if is_converged.all():
            return tensioned
        slope = np.ones_like(excess)
        if previous:
            np.divide(excess - previous[1], trial - previous[0], out=slope, where=trial != previous[0])
        previous = trial, excess
        step = (excess / slope.clip(0.1, 3)).max(axis=0).clip(-0.7, 0.7)
        trial = np.where(is_converged, trial, np.clip(trial - step, log_lowest, log_highest))
    row, span = np.unravel_index(shares.argmax(), shares.shape)
    raise InputError(
        f"No stringing tension keeps {conductor.name} within the tension limit of {names[row]} in "
        f"{terrain.span_name(int(span))}. "
        "Raise that limit, or choose another conductor."
    )
