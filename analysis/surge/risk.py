"""The flashover risk of one switching operation, for each gap and phase and for the line."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.arrays import Array
from analysis.line.head import PHASES, Head
from analysis.surge import winding
from analysis.surge.climate import SwingClimate
from analysis.surge.geometry import Suspension
from analysis.surge.integration import Stress, any_of
from analysis.surge.strength import critical_kv
from analysis.surge.surges import Surge, base_kv


@dataclass(frozen=True, eq=False)
class Insulation:
    """A tower top in its weather. `extra_clearance_m` lengthens every air gap by the same amount."""

    head: Head
    climate: SwingClimate
    extra_clearance_m: float = 0.0
    bundle_radius_m: float = 0.0

    @cached_property
    def suspensions(self) -> dict[str, Suspension]:
        """The string and surrounding steel of each phase."""
        return {name: Suspension.of(name, self.head, self.bundle_radius_m) for name in PHASES}

    @cached_property
    def gaps_m(self) -> dict[str, Array]:
        """The length of each air gap in each cell of the weather, as (gaps, cells) for each phase."""
        swing_deg = self.climate.swing_deg
        return {name: phase.gaps_m(swing_deg) + self.extra_clearance_m for name, phase in self.suspensions.items()}

    @cached_property
    def strengths_kv(self) -> dict[str, Array]:
        """The critical flashover voltage of each air gap in each cell, as (gaps, cells) for each phase."""
        air = self.climate.air
        width_m = self.head.tower_width_m
        return {name: critical_kv(phase, self.gaps_m[name], air, width_m) for name, phase in self.suspensions.items()}

    @property
    def clearance_m(self) -> float:
        """The shortest gap in still air."""
        return float(min(phase.still_gaps_m.min() for phase in self.suspensions.values())) + self.extra_clearance_m


@dataclass(frozen=True, eq=False)
class Risks:
    """Flashover risks per operation, for each gap taken separately, for each phase and for the line.

    `cells` holds the line's risk in each cell of the weather, and `states` its risk in each state of the weather. On a
    straight line, the states are the cells.
    """

    gaps: dict[str, Array]
    phases: dict[str, float]
    line: float
    cells: Array
    states: Array

    @property
    def shares(self) -> dict[str, Array]:
        """Each gap's risk as a share of the sum over all gaps, by phase."""
        total = sum(risks.sum() for risks in self.gaps.values())
        return {name: risks / total for name, risks in self.gaps.items()}

    @property
    def worst(self) -> tuple[str, int]:
        """The phase and segment of the gap with the highest risk."""
        name = max(self.gaps, key=lambda phase: self.gaps[phase].max())
        return name, int(self.gaps[name].argmax())


@dataclass(frozen=True, eq=False)
class Operation:
    """One switching operation on a line."""

    insulation: Insulation
    surges: dict[str, Surge]
    voltage_kv: float
    towers: int
    gaps_share_surge: bool

    @property
    def base_kv(self) -> float:
        """The voltage of 1 p.u., which is the peak phase-to-earth voltage."""
        return base_kv(self.voltage_kv)

    def stress(self, phase: str) -> Stress:
        """Return the surges of this phase, applied to all the line's towers."""
        return Stress(self.surges[phase], self.towers, self.insulation.head.strength_deviation)

    def risks(self) -> Risks:
        """Calculate the flashover risk of each gap, each phase and the line, averaged over the weather."""
        climate = self.insulation.climate
        spread = self.insulation.climate.spread
        weight = spread.weight if spread else climate.weight
        gaps = {}
        in_cells = {}
        in_states = {}
        for name in self.insulation.strengths_kv:
            alone, in_cells[name] = self._in_cells(name, self.towers)
            gaps[name] = alone @ climate.weight
            in_states[name] = in_cells[name]
            if spread:
                in_states[name] = self._along_bends(name, in_cells[name], spread)
                gaps[name] *= _ratio(in_states[name] @ weight, in_cells[name] @ climate.weight)
        states = any_of(np.array(list(in_states.values())))
        line = min(float(states @ weight), 1.0)
        cells = any_of(np.array(list(in_cells.values()))) if spread else states
        phases = {name: min(float(risk @ weight), 1.0) for name, risk in in_states.items()}
        return Risks(gaps, phases, line, cells * _ratio(line, cells @ climate.weight), states)

    def _in_cells(self, phase: str, towers: float) -> tuple[Array, Array]:
        """Return each gap's separate risk and the phase's risk in each cell of the weather, for this many towers."""
        insulation = self.insulation
        climate = self.insulation.climate
        stress = replace(self.stress(phase), towers=towers)
        strengths_pu = insulation.strengths_kv[phase] / self.base_kv
        alone = stress.risk_alone(strengths_pu)
        if not self.gaps_share_surge:
            alone = np.where(insulation.gaps_m[phase] > 0, alone * stress.surge.kept, alone)
            return alone, any_of(alone)
        if insulation.head.phases[phase].formula == "epri":
            return alone, alone.max(axis=0)
        return alone, stress.risk_together(strengths_pu, alone, climate.neighbourhoods, climate.weight)

    def _along_bends(self, phase: str, with_all: Array, spread: winding.Spread) -> Array:
        """Return a phase's risk in each weather state on a line that bends.

        A cell is one combination of swing angle and air conditions. `with_all` is the phase's risk if all the towers
        were in each cell, and `spread` says how the line's bearings divide its towers among the cells.
        """
        return winding.together(
            lambda towers: with_all if towers == self.towers else self._in_cells(phase, towers)[1], self.towers, spread
        )


def _ratio(part: float | Array, whole: float | Array) -> float:
    """Return `part / whole`, or 1 if `whole` is zero."""
    return float(part / whole) if whole else 1.0
