"""This module places the line's wires on a typical tower, with typical values in place of the facts that are blank."""

from dataclasses import dataclass

import numpy as np

from analysis.errors import InputError, stated
from analysis.insulation import typical
from analysis.insulation.wires import CrossSection
from analysis.line import Line
from analysis.line.head import Head
from analysis.line.insulation import LineInsulation
from analysis.notes import Note
from analysis.surge.geometry import Points, Suspension

NO_POSITIONS = Note.preliminary(
    "phases_not_placed",
    "The tower-top outline does not say where each phase hangs, so the lightning and corona results use typical "
    "positions.",
    "Enter each phase's distance from the tower's axis and below the top phase.",
    "line.tower.head",
)
_PHASE_ANGLES_DEG = (0.0, 120.0, 240.0)
_SHIELD_SAG = 0.9  # A shield wire's sag is this share of the conductor's.
_BASE_RADIUS = 0.1  # The radius of a tower's base is this share of its height.
_USUAL_EVERYDAY_SHARE = 0.18
_LOWEST_ATTACHMENT_M = 6.0
_LOWEST_MID_SPAN_M = 5.0
_GRAVITY_M_S2 = 9.80665


@dataclass(frozen=True, eq=False)
class Layout:
    """A typical tower of the line, with no fact left blank except the footings.

    `hung_from` holds the point from which each phase of `section` hangs. A second circuit mirrors the first.
    """

    head: Head
    facts: LineInsulation
    suspensions: tuple[Suspension, ...]
    hung_from: Points
    height_m: float
    section: CrossSection
    notes: tuple[Note, ...]

    @property
    def fewest_discs(self) -> int:
        """The number of discs in the shortest string."""
        extra_discs = min(suspension.phase.extra_discs for suspension in self.suspensions)
        return stated(self.head.discs, "the number of insulator discs") + extra_discs


def of_line(line: Line) -> Layout:
    """Return the layout of a line that has at least a voltage and a conductor."""
    head = typical.completed_head(line)
    suspensions = tuple(Suspension.of(name, head, line.bundle_radius_m) for name in head.phases)
    usual = typical.values(line)
    facts = line.insulation.updated({name: value for name, value in usual.items() if line.insulation.get(name) is None})
    hung_from, notes = _hanging_points(line, head)
    circuits = len(hung_from) // len(suspensions)
    hung_from = hung_from - 1j * stated(facts.peak_height_m, "the height of the tower top above the cross-arm")
    phases = hung_from - 1j * np.tile([suspension.drop_m for suspension in suspensions], circuits)
    height_m = (line.tower_height_m or typical.tower_height_m(line)) + line.alterations.mean_raise_m
    lowest_tower_m = _LOWEST_ATTACHMENT_M - float(phases.imag.min())
    if height_m < lowest_tower_m:
        notes.append(_too_low(height_m, lowest_tower_m))
        height_m = lowest_tower_m
    hung_from = hung_from + 1j * height_m
    phases = phases + 1j * height_m
    span_m = line.span_m or typical.span_m(line)
    # A long span crosses a valley, so its sag does not bring the conductor down to the ground.
    sag_m = min(_everyday_sag_m(line, span_m), float(phases.imag.min()) - _LOWEST_MID_SPAN_M)
    section = CrossSection(
        phases=phases,
        # The usual reversed order of a second circuit also gives the higher surface gradients.
        angles_deg=np.array(_PHASE_ANGLES_DEG + _PHASE_ANGLES_DEG[::-1])[: len(phases)],
        arms_m=hung_from.imag,
        insulation_m=np.tile([_flashover_distance_m(head, suspension) for suspension in suspensions], circuits),
        radius_m=line.conductor.diameter_m / 2,
        bundle=line.bundle,
        bundle_spacing_m=facts.bundle_spacing_m,
        sag_m=sag_m,
        shields=_shield_offsets_m(facts) + 1j * height_m,
        shield_radius_m=facts.shield_diameter_m / 2,
        shield_sag_m=_SHIELD_SAG * sag_m,
        span_m=span_m,
        base_radius_m=_BASE_RADIUS * height_m,
    )
    _require_separate_phases(section)
    return Layout(head, facts, suspensions, hung_from, height_m, section, tuple(notes))


def _hanging_points(line: Line, head: Head) -> tuple[Points, list[Note]]:
    """Return the points from which the phases hang, with the highest at a height of 0, and notes on the assumptions."""
    notes = []
    if not typical.has_positions(head):
        head = typical.whole_head(line)
        notes.append(NO_POSITIONS)
    points = np.array([complex(phase.x_m, -phase.y_m) for phase in head.phases.values()])
    points -= 1j * points.imag.max()
    circuits = 1
    if line.circuits > 1 and ((points.real > 0).all() or (points.real < 0).all()):
        points = np.append(points, -points.conj())
        circuits = 2
    if line.circuits > circuits:
        finding = (
            f"The tower-top geometry has room for only {circuits} of the line's {line.circuits} circuits. The "
            "lightning and corona results leave out the other conductors, and may be too low."
        )
        remedy = "For a double-circuit tower, enter stacked phases."
        notes.append(Note.warning("circuits_left_out", finding, remedy, "line.tower.head"))
    return points, notes


def _shield_offsets_m(facts: LineInsulation) -> Points:
    """Return the horizontal position of each shield wire."""
    if facts.shield_wires == 2:
        offset_m = stated(facts.shield_offset_m, "the shield wires' distance from the axis")
        return np.array([-offset_m, offset_m], dtype=complex)
    return np.zeros(facts.shield_wires or 0, dtype=complex)


def _flashover_distance_m(head: Head, suspension: Suspension) -> float:
    """Return the length of the discs or the shortest air gap in still air, whichever is less."""
    discs = (head.discs or 0) + suspension.phase.extra_discs
    return min(discs * head.disc_spacing_m, float(suspension.still_gaps_m.min()))


def _everyday_sag_m(line: Line, span_m: float) -> float:
    """Return the sag of a level span at the everyday tension, by the parabola."""
    rule = line.stringing.rule
    tension_n = rule.tension_n or (rule.strength_share or _USUAL_EVERYDAY_SHARE) * line.conductor.rated_strength_n
    return _GRAVITY_M_S2 * line.conductor.mass_kg_m * span_m**2 / (8 * tension_n)


def _require_separate_phases(section: CrossSection) -> None:
    """Raise `InputError` if a phase touches another phase or a shield wire."""
    wires = np.concatenate([section.phases, section.shields])
    first, second = np.triu_indices(len(wires), 1)
    nearest_m = np.abs(wires[first] - wires[second])[first < len(section.phases)].min()
    width_m = 2 * (section.bundle_radius_m + section.radius_m)
    if nearest_m <= width_m:
        raise InputError(
            f"A phase is only {nearest_m:.2f} m from another wire, but its conductors take up {width_m:.2f} m. "
            "Check the positions of the phases and the bundle spacing."
        )


def _too_low(height_m: float, used_m: float) -> Note:
    """Return the warning that the tower top does not fit on a tower of the entered height."""
    finding = (
        f"On a tower {height_m:.0f} m high, the lowest phase would hang less than {_LOWEST_ATTACHMENT_M:g} m above the "
        f"ground. The lightning and corona results use a height of {used_m:.0f} m instead."
    )
    return Note.warning("tower_too_low", finding, "Check the tower height and the tower top.", "line.tower_height_m")
