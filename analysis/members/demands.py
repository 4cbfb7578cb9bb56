"""What each bar has to carry, in tension and in compression, from a geometry or from a force table."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.line import Line
from analysis.members import structure, truss
from analysis.members.capacity import capacities
from analysis.members.inputs import Geometry, Loading
from analysis.members.loads import nodal_loads
from analysis.members.rows import BarForce
from analysis.members.structure import Structure
from analysis.results import Caution

_NEGLIGIBLE = 1e-6  # Of a bar's capacity: what rounding leaves in a bar that carries nothing.


@dataclass(frozen=True, eq=False)
class Demands:
    """A check for each bar, mode and load case that could govern. Forces are positive towards that mode's failure.

    A wind that relieves a bar counts as none, since it does not always blow.
    """

    names: list[str]
    bar: Indices
    mode: list[str]
    case: list[str]
    capacity_n: Array
    dead_n: Array
    wind_n: Array
    notes: tuple[str, ...]
    structure: Structure | None = None


def from_geometry(geometry: Geometry, loading: Loading, line: Line, design_speed_ms: float) -> Demands:
    if not loading.directions_deg:
        raise InputError("Give at least one wind direction, such as 0; 45; 90.")
    tower = structure.build(geometry)
    solution = truss.solve(tower, nodal_loads(tower, loading, line, design_speed_ms))
    compression_n, tension_n, notes = capacities(tower)
    dead_n, winds_n = solution.forces_n[:, 0], solution.forces_n[:, 1:]
    cases = np.array([f"wind at {direction:g}°" for direction in loading.directions_deg])
    if loading.wind_span_m is not None or loading.weight_span_m is not None:
        notes.append("The tower has its own wind and weight spans and its own height. Blank spans follow the line's.")
    if len(solution.planar):
        nodes = formatting.count(len(solution.planar), "node")
        notes.append(
            f"The bars at {nodes} lie in one plane or line. They are held out of it, as bending would hold them."
        )
    if np.abs(solution.reactions_n[:, 2, 0]).min() == 0:
        notes.append(Caution("A support carries no weight. Check that bars reach it."))
    return _demands(
        [bar.name for bar in geometry.bars],
        np.arange(len(dead_n)),
        np.concatenate([cases[winds_n.argmin(axis=1)], cases[winds_n.argmax(axis=1)]]),
        np.concatenate([compression_n, tension_n]),
        np.concatenate([-dead_n, dead_n]),
        np.concatenate([-winds_n.min(axis=1), winds_n.max(axis=1)]),
        notes,
        tower,
    )


def from_table(rows: tuple[BarForce, ...]) -> Demands:
    if not rows:
        raise InputError("The force table is empty. Fill it in under Tower data.")
    if (repeated := pd.Index([(row.bar, row.case) for row in rows]).duplicated()).any():
        row = int(repeated.argmax())
        raise InputError(
            f"Force table, row {row + 1}: bar {rows[row].bar} is listed twice in one load case. Name the cases."
        )
    bar, names = pd.factorize(np.array([row.bar for row in rows], dtype=object))
    dead_n, wind_n = np.array([(row.dead_n, row.wind_n) for row in rows]).T
    capacity_n = [row.capacity_n for row in rows] + [row.tension_capacity_n or row.capacity_n for row in rows]
    notes: list[str] = ["Only the bars and load cases of the table are counted."]
    if (wind_n >= 0).all() and (dead_n >= 0).all() and any(row.tension_capacity_n for row in rows):
        notes.append(
            Caution("Every force is positive, so all bars are checked in tension. Compression must be negative.")
        )
    cases = np.array([row.case for row in rows] * 2)
    return _demands(
        list(names), bar, cases, np.array(capacity_n), np.append(-dead_n, dead_n), np.append(-wind_n, wind_n), notes
    )


def _demands(
    names: list[str],
    bar: Indices,
    cases: np.ndarray,
    capacity_n: Array,
    dead_n: Array,
    wind_n: Array,
    notes: list[str],
    tower: Structure | None = None,
) -> Demands:
    """The arrays hold every bar's compression, then every bar's tension."""
    dead_n = np.where(np.abs(dead_n) > _NEGLIGIBLE * capacity_n, dead_n, 0)
    wind_n = np.where(wind_n > _NEGLIGIBLE * capacity_n, wind_n, 0)
    if not (loaded := (dead_n > 0) | (wind_n > 0)).any():
        raise InputError("No bar carries any force. Check the loads.")
    modes = np.repeat(["compression", "tension"], len(bar))
    checks = (values[loaded] for values in (capacity_n, dead_n, wind_n))
    return Demands(
        names,
        np.tile(bar, 2)[loaded],
        modes[loaded].tolist(),
        cases[loaded].tolist(),
        next(checks),
        next(checks),
        next(checks),
        tuple(notes),
        tower,
    )
