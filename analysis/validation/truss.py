"""These cases are two textbook trusses: a space truss, and a plane truss with a redundant member."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from analysis.line.steel import Geometry
from analysis.line.steel_rows import AngleSection, Bar, Node
from analysis.members import structure, truss
from analysis.validation.case import Case

Point = tuple[float, float, float]
_SPACE_M = {"A": (1.1, -0.4, 0), "B": (1, 0, 0), "C": (0, 0, 0.6), "D": (0, 0, -0.4), "E": (0, 0.8, 0)}
# As printed, and by the equilibrium of joints A and B, in kN.
_SPACE_KN = {"BC": (32.7, 32.653), "BD": (45.2, 45.235), "BE": (-112.1, -112.055)}
_ROUNDED = "The textbook prints the member forces to one decimal place."


def cases() -> Iterator[Case]:
    """Yield the member forces of the two trusses."""
    forces = _forces(_SPACE_M, "AB AC AD BC BD BE", "CDE", load=(10, 60, 20))
    for bar, figures in _SPACE_KN.items():
        source = "Bedford and Fowler, Statics, problem 6.64"
        yield Case(
            f"members.space_truss_{bar}_kn",
            f"Force in member {bar} of a space truss (kN)",
            source,
            *figures,
            0.001,
            forces[bar],
            _ROUNDED,
        )
    cosine = math.cos(math.radians(30))
    out = math.tan(math.radians(30))
    forces = _forces(
        {"A": (0, 0, 0), "B": (-out, 0, 1), "C": (0, 0, 1), "D": (out, 0, 1)}, "AB AC AD", "BCD", (0, 0, -1)
    )
    text = "Share of the load in the middle member of a truss with three members 30° apart"
    exact = 1 / (1 + 2 * cosine**3)
    source = "Popov, Engineering Mechanics of Solids, example 2.14"
    yield Case("members.three_bar_truss_share", text, source, None, exact, 0.001, forces["AC"])


def _forces(points_m: Mapping[str, Point], bars: str, supports: str, load: Point) -> dict[str, float]:
    """Return the axial force in each member, with tension positive, for a load on the first node.

    Nodes have one-letter names. `bars` lists members as in "AB AC", and `supports` lists the fixed nodes as in "BC".
    """
    geometry = Geometry(
        nodes=tuple(
            Node(name=name, x_m=x, y_m=y, z_m=z, is_support=name in supports) for name, (x, y, z) in points_m.items()
        ),
        bars=tuple(Bar(name=name, start=name[0], end=name[1], section="L") for name in bars.split()),
        sections=(AngleSection(name="L", width_m=0.05, thickness_m=0.005),),
    )
    loads = np.zeros((len(points_m), 3, 1))
    loads[0, :, 0] = load
    return dict(
        zip(bars.split(), truss.assemble(structure.build(geometry)).solve(loads).forces_n[:, 0].tolist(), strict=True)
    )
