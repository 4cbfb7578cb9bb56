"""This module finds each member's forces in tension and compression, from a geometry or from a force table."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array, Indices
from analysis.errors import InputError, stated
from analysis.line.duty import TowerLoad, height_factor
from analysis.line.steel import Geometry, Steel
from analysis.line.steel_rows import BarForce
from analysis.members import structure, truss
from analysis.members.capacity import capacities
from analysis.members.inputs import TowerLoading
from analysis.members.loads import Wires, nodal_loads
from analysis.members.structure import Structure
from analysis.notes import Note

_NEGLIGIBLE = 1e-6  # Of a bar's capacity: what rounding leaves in a bar that carries nothing.
_DECIMALS = 9


@dataclass(frozen=True, eq=False)
class Demands:
    """The forces and capacity of each check. A check is a member, mode and load case that could govern.

    `bar` holds each check's index into `names`. Forces are positive in the direction of that mode's failure. A wind
    force that relieves a member counts as zero, because the wind does not always blow. The forces are
    unfactored, and `load_factor` applies to the utilisation alone.
    """

    names: list[str]
    bar: Indices
    mode: list[str]
    case: list[str]
    capacity_n: Array
    dead_n: Array
    wind_n: Array
    notes: tuple[Note, ...]
    structure: Structure | None = None
    load_factor: float = 1.0

    @property
    def utilisation(self) -> Array:
        """Each check's factored force under the design wind divided by its design capacity, and at least zero."""
        return self.load_factor * (self.dead_n + self.wind_n).clip(0) / self.capacity_n

    def utilisation_by_bar(self, *, is_exact: bool = False) -> Array:
        """Return the highest utilisation among each member's checks.

        It is rounded unless `is_exact`, because rounding error must not put a resized member just above its limit.
        """
        highest = np.zeros(len(self.names))
        np.maximum.at(highest, self.bar, self.utilisation)
        return highest if is_exact else highest.round(_DECIMALS)

    @property
    def is_overloaded(self) -> bool:
        """Whether the factored force in any member exceeds its capacity."""
        return bool(self.utilisation_by_bar().max() > 1)


def on_force_table(steel: Steel, duty: TowerLoad, wind_ratio: float, wires_share: float) -> Demands:
    """Return the forces of a force table, scaled to `duty` and to `wind_ratio` times the wind that it was made for.

    `wires_share` is the share of that wind load that came from the conductors.
    """
    drawn = steel.drawn_for
    forces = from_table(steel.forces)
    weight = max(duty.weight_ratio(drawn), 1)
    wind = duty.wind_ratio(drawn, wires_share) * wind_ratio**2
    # The table does not say which forces the wires cause. Weight that relieves a bar is left as it is.
    dead_n = np.where(forces.dead_n > 0, weight * forces.dead_n, forces.dead_n)
    finding = (
        "The member forces that were entered belong to the towers' original conductors, spans and design wind. For "
        f"this line, their wind forces were multiplied by {wind:.2f} and their dead-load forces by {weight:.2f}. The "
        "real forces in a cross-arm may be higher."
    )
    doubt = Note.warning("forces_scaled", finding, "Have the member forces recalculated before you approve the result.")
    notes = forces.notes
    if weight * wind != 1:
        notes = (doubt, *notes)
    return replace(forces, dead_n=dead_n, wind_n=wind * forces.wind_n, notes=notes)


def on_truss(assembled: truss.Truss, steel: Steel, loading: TowerLoading, duty: TowerLoad, wind_ms: float) -> Demands:
    """Return the member forces when the truss of this member data carries `duty` in this 10-minute mean wind."""
    forces = from_geometry(assembled, loading, wires_on(steel, duty), wind_ms)
    taller = height_factor(duty.ratio(steel.drawn_for, "height_m"))
    if taller == 1:
        return forces
    note = Note.info(
        "height_factor",
        f"The tower height differs from that of the member data, so every wind force is multiplied by {taller:.2f}.",
    )
    return replace(forces, wind_n=taller * forces.wind_n, notes=(note, *forces.notes))


def wires_on(steel: Steel, duty: TowerLoad) -> Wires:
    """Return the conductors and spans of the tower in the member data, when the line's typical tower carries `duty`."""
    drawn = steel.drawn_for
    span_m = stated(duty.span_m, "the typical span")
    longer = duty.ratio(drawn, "span_m")
    spans_m = (span_m if rated_m is None else longer * rated_m for rated_m in (steel.wind_span_m, steel.weight_span_m))
    return Wires(duty.conductor.construction, (duty.bundle or 1) * duty.ratio(drawn, "circuits"), *spans_m)


def reinforced(forces: Demands, added_strength: float) -> Demands:
    """Return the demands with every member's capacity raised by this fraction."""
    return replace(forces, capacity_n=(1 + added_strength) * forces.capacity_n)


def factored(forces: Demands, load_factor: float) -> Demands:
    """Return the demands with this load factor in their utilisation."""
    return replace(forces, load_factor=load_factor)


def in_stronger_wind(forces: Demands, speed_ratio: float) -> Demands:
    """Return the demands in a wind that is `speed_ratio` times as fast. Wind forces grow with its square."""
    return replace(forces, wind_n=speed_ratio**2 * forces.wind_n)


def resized(present: Demands, as_built: Demands, as_drawn: Demands, limit: float) -> Demands:
    """Return `present` with capacities resized for a new tower design.

    Each member gets the same utilisation under the new design basis (`as_built`) as it had under the old one
    (`as_drawn`), but no more than `limit`.
    """
    new = as_built.utilisation_by_bar(is_exact=True)
    old = as_drawn.utilisation_by_bar(is_exact=True).clip(max=limit)
    growth = np.divide(new, old, out=np.maximum(new / limit, 1), where=(old > 0) & (new > 0))
    return replace(present, capacity_n=present.capacity_n * growth[present.bar])


def truss_of(geometry: Geometry) -> truss.Truss:
    """Return the tower as a truss that is ready to be solved. No load affects it."""
    return truss.assemble(structure.build(geometry))


def from_geometry(assembled: truss.Truss, loading: TowerLoading, wires: Wires, design_speed_ms: float) -> Demands:
    """Solve the tower as a truss, and return each member's worst compression and tension over the wind directions."""
    if not loading.directions_deg:
        raise InputError("Enter at least one wind direction in degrees, such as 0; 45; 90.")
    tower = assembled.structure
    solution = assembled.solve(nodal_loads(tower, loading, wires, design_speed_ms))
    compression_n, tension_n, notes = capacities(tower)
    dead_n = solution.forces_n[:, 0]
    winds_n = solution.forces_n[:, 1:]
    cases = np.array([f"wind at {direction:g}°" for direction in loading.directions_deg])
    notes.append(
        Note.info(
            "design_spans",
            f"The member forces are calculated for a wind span of {wires.wind_span_m:.0f} m and a weight "
            f"span of {wires.weight_span_m:.0f} m.",
        )
    )
    if len(solution.planar):
        nodes = formatting.count(len(solution.planar), "node")
        notes.append(
            Note.info(
                "planar_nodes",
                f"At {nodes}, all the members lie in one plane or along one line. The truss model restrains "
                "such a node in the other directions, as the members' bending stiffness would.",
            )
        )
    if np.abs(solution.reactions_n[:, 2, 0]).min() == 0:
        notes.append(
            Note.warning(
                "unloaded_support",
                "One of the tower's supports carries no weight, so the geometry may be incomplete.",
                "Check that members are connected to every support node.",
            )
        )
    return _demands(
        [bar.name for bar in tower.geometry.bars],
        np.arange(len(dead_n)),
        np.concatenate([cases[winds_n.argmin(axis=1)], cases[winds_n.argmax(axis=1)]]),
        np.concatenate([compression_n, tension_n]),
        np.concatenate([-dead_n, dead_n]),
        np.concatenate([-winds_n.min(axis=1), winds_n.max(axis=1)]),
        notes,
        tower,
    )


def from_table(rows: tuple[BarForce, ...]) -> Demands:
    """Validate a force table, and return a compression check and a tension check for its rows."""
    if not rows:
        raise InputError("The force table is empty. Enter the tower's member data.")
    if (repeated := pd.Index([(row.bar, row.case) for row in rows]).duplicated()).any():
        row = int(repeated.argmax())
        raise InputError(
            f"Force table, row {row + 1}: member {rows[row].bar} is listed twice in the same load case. "
            "Give each load case a different name, or remove the repeated row."
        )
    bar, names = pd.factorize(np.array([row.bar for row in rows], dtype=object))
    dead_n, wind_n = np.array([(row.dead_n, row.wind_n) for row in rows]).T
    capacity_n = [row.capacity_n for row in rows] + [row.tension_capacity_n or row.capacity_n for row in rows]
    notes: list[Note] = [
        Note.info(
            "force_table_scope", "Only the members and load cases that are listed in the force table are checked."
        )
    ]
    if (wind_n >= 0).all() and (dead_n >= 0).all() and any(row.tension_capacity_n for row in rows):
        notes.append(
            Note.warning(
                "all_forces_positive",
                "Every force in the force table is positive, so all members are checked in tension and none "
                "for buckling.",
                "Enter compression forces as negative numbers.",
            )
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
    notes: list[Note],
    tower: Structure | None = None,
) -> Demands:
    """Build the demands from the checks that carry a force. The arrays list compression first, then tension."""
    dead_n = np.where(np.abs(dead_n) > _NEGLIGIBLE * capacity_n, dead_n, 0)
    wind_n = np.where(wind_n > _NEGLIGIBLE * capacity_n, wind_n, 0)
    if not (loaded := (dead_n > 0) | (wind_n > 0)).any():
        raise InputError("No member of the tower carries any force. Check the loads in the member data.")
    modes = np.repeat(["compression", "tension"], len(bar))
    return Demands(
        names,
        np.tile(bar, 2)[loaded],
        modes[loaded].tolist(),
        cases[loaded].tolist(),
        capacity_n[loaded],
        dead_n[loaded],
        wind_n[loaded],
        tuple(notes),
        tower,
    )
