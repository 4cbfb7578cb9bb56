"""The flashover risk of one switching operation, for each gap and phase and for the line."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Array
from analysis.line.head import PHASES, Head
from analysis.surge.climate import Climate
from analysis.surge.geometry import Suspension
from analysis.surge.integration import Stress, any_of
from analysis.surge.strength import critical_kv
from analysis.surge.surges import Surge, base_kv


@dataclass(frozen=True, eq=False)
class Insulation:
    """A tower head in its weather. `extra_clearance_m` moves all the steel away from the conductors."""

    head: Head
    climate: Climate
    extra_clearance_m: float = 0.0

    @cached_property
    def suspensions(self) -> dict[str, Suspension]:
        return {name: Suspension.of(name, self.head) for name in PHASES}

    @cached_property
    def gaps_m(self) -> dict[str, Array]:
        """(gaps, cells) for each phase."""
        swing_deg = self.climate.swing_deg
        return {name: phase.gaps_m(swing_deg) + self.extra_clearance_m for name, phase in self.suspensions.items()}

    @cached_property
    def strengths_kv(self) -> dict[str, Array]:
        """(gaps, cells) for each phase."""
        air, width_m = self.climate.air, self.head.tower_width_m
        return {name: critical_kv(phase, self.gaps_m[name], air, width_m) for name, phase in self.suspensions.items()}

    @property
    def clearance_m(self) -> float:
        """The shortest gap in still air."""
        return float(min(phase.still_gaps_m.min() for phase in self.suspensions.values())) + self.extra_clearance_m


@dataclass(frozen=True, eq=False)
class Risks:
    """Per operation. `gaps` holds each gap's risk by itself, and `cells` the line's in each cell of the weather."""

    gaps: dict[str, Array]
    phases: dict[str, float]
    line: float
    cells: Array

    @property
    def shares(self) -> dict[str, Array]:
        """Each gap's part of the sum over all gaps."""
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
        return base_kv(self.voltage_kv)

    def stress(self, phase: str) -> Stress:
        return Stress(self.surges[phase], self.towers, self.insulation.head.strength_deviation)

    def risks(self) -> Risks:
        climate = self.insulation.climate
        gaps, in_cells = {}, {}
        for name, strengths_kv in self.insulation.strengths_kv.items():
            stress, strengths_pu = self.stress(name), strengths_kv / self.base_kv
            alone = stress.risk_alone(strengths_pu)
            if not self.gaps_share_surge:
                alone = np.where(self.insulation.gaps_m[name] > 0, alone * stress.surge.kept, alone)
                in_cells[name] = any_of(alone)
            elif self.insulation.head.phases[name].formula == "epri":
                in_cells[name] = alone.max(axis=0)
            else:
                in_cells[name] = stress.risk_together(strengths_pu, alone, climate.neighbourhoods, climate.weight)
            gaps[name] = alone @ climate.weight
        cells = any_of(np.array(list(in_cells.values())))
        phases = {name: min(float(risk @ climate.weight), 1.0) for name, risk in in_cells.items()}
        return Risks(gaps, phases, min(float(cells @ climate.weight), 1.0), cells)
