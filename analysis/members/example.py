"""This module holds an illustrative double-circuit 138 kV suspension tower and the members of Hatashita et al. 2008."""

from itertools import pairwise

from analysis.line.steel import Geometry
from analysis.line.steel_rows import AngleSection, Attachment, Bar, BarForce, Node, Role

_LEVELS_M = (0, 2.7, 5.2, 7.5, 9.7, 11.8, 13.7, 15.4, 17.0, 18.5, 19.8, 20.7, 22.05, 23.4, 24.3, 25.65, 27.0, 27.9)
_WAIST = 10
_ARM_LEVELS = (10, 13, 16)
_BASE_M = 2.4
_BODY_M = 0.75
_ARM_M = 3.0
_PEAK_M = 30.0
_CORNERS = {"A": (1, 1), "B": (-1, 1), "C": (-1, -1), "D": (1, -1)}
_FACES = ("AB", "BC", "CD", "DA")
# Width and thickness in mm, by panel from the ground: sized for 30 m/s, within the limits of slenderness.
_LOWER_LEGS = ((125, 8), (100, 10), (100, 8), (100, 7), (100, 7), (90, 6), (90, 6), (75, 6), (75, 5), (65, 5))
_LEGS = _LOWER_LEGS + ((60, 5),) * 3 + ((50, 4),) * 4
_DIAGONALS = ((75, 5),) * 2 + ((60, 4),) * 4 + ((50, 4), (45, 4), (45, 4)) + ((40, 3),) * 8
_STRUTS = ((65, 5), (60, 4), (60, 4), (60, 4), (50, 4), (65, 5), (60, 5), (60, 4), (60, 4)) + ((45, 4),) * 8
_ARM = (65, 5)
_TIE = (75, 5)
_PEAK = (65, 5)

PAPER_FORCES = tuple(
    BarForce(bar=bar, capacity_n=1e3 * capacity, dead_n=-1e3 * dead, wind_n=-1e3 * wind)
    for bar, capacity, dead, wind in (
        ("278-2Y", 28.21, 3.54, 13.65),
        ("278-2P", 28.21, 3.54, 13.65),
        ("1-2P", 10.48, 1.12, 4.23),
        ("112H-4P", 196.03, 19.86, 78.84),
        ("71H-2YP", 174.95, 17.54, 67.47),
    )
)


class ExampleTower:
    """A square, X-braced body that tapers to a waist, with three pairs of cross-arms and a shield-wire peak."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.bars: list[Bar] = []
        self.sections: dict[str, AngleSection] = {}
        self.attachments: list[Attachment] = []
        for level, z_m in enumerate(_LEVELS_M):
            for corner, (x, y) in _CORNERS.items():
                self._node(f"{level}{corner}", x * _half_width_m(level), y * _half_width_m(level), z_m)
        for low, high in pairwise(range(len(_LEVELS_M))):
            self._panel(low, high)
        for number, level in enumerate(_ARM_LEVELS, start=1):
            self._arm(f"{number}R", level, "AD", _ARM_M)
            self._arm(f"{number}L", level, "BC", -_ARM_M)
        self._node("Peak", 0, 0, _PEAK_M)
        self.attachments.append(Attachment(node="Peak", conductor="Petrel"))
        for corner in _CORNERS:
            self._bar(f"Peak {corner}", f"{len(_LEVELS_M) - 1}{corner}", "Peak", _PEAK)

    def geometry(self) -> Geometry:
        """Return the tower's nodes, members, sections and attachments."""
        return Geometry(
            nodes=tuple(self.nodes),
            bars=tuple(self.bars),
            sections=tuple(self.sections.values()),
            attachments=tuple(self.attachments),
        )

    def _panel(self, low: int, high: int) -> None:
        """Add the legs, diagonals and struts between two levels."""
        below_m = _half_width_m(low)
        above_m = _half_width_m(high)
        crossing = below_m / (below_m + above_m)
        for corner in _CORNERS:
            self._bar(f"Leg {high}{corner}", f"{low}{corner}", f"{high}{corner}", _LEGS[low], "leg")
        for face in _FACES:
            x, y = ((first + second) / 2 for first, second in zip(*(_CORNERS[corner] for corner in face), strict=True))
            out_m = below_m + crossing * (above_m - below_m)
            middle = f"{high}{face}"
            self._node(middle, x * out_m, y * out_m, _LEVELS_M[low] + crossing * (_LEVELS_M[high] - _LEVELS_M[low]))
            for number, end in enumerate((f"{level}{corner}" for level in (low, high) for corner in face), start=1):
                self._bar(f"Diagonal {middle}{number}", end, middle, _DIAGONALS[low])
            self._bar(
                f"Strut {middle}",
                f"{high}{face[0]}",
                f"{high}{face[1]}",
                _STRUTS[low],
                unbraced_share=0.5 if above_m > 1.3 else 1,
            )
        if high in _ARM_LEVELS:
            self._bar(f"Plan {high}", f"{high}A", f"{high}C", _PEAK)

    def _arm(self, name: str, level: int, corners: str, x_m: float) -> None:
        """Add a cross-arm with its ties and attachment point, from two corners of a level to a tip at `x_m`."""
        tip = f"Tip {name}"
        self._node(tip, x_m, 0, _LEVELS_M[level])
        self.attachments.append(Attachment(node=tip, string_weight_n=600, string_area_m2=0.2))
        for corner in corners:
            self._bar(f"Arm {name}{corner}", f"{level}{corner}", tip, _ARM)
            self._bar(f"Tie {name}{corner}", f"{level + 1}{corner}", tip, _TIE)

    def _node(self, name: str, x_m: float, y_m: float, z_m: float) -> None:
        """Add a node, which is a support if it is on the ground."""
        self.nodes.append(Node(name=name, x_m=round(x_m, 4), y_m=round(y_m, 4), z_m=round(z_m, 4), is_support=z_m == 0))

    def _bar(
        self,
        name: str,
        start: str,
        end: str,
        size_mm: tuple[int, int],
        role: Role = "eccentric",
        unbraced_share: float = 1,
    ) -> None:
        """Add a member, and its angle section if that is new. `size_mm` is the leg width and the thickness."""
        section = "L{}x{}".format(*size_mm)
        yield_pa = 250e6
        if role == "leg":
            section += " H"  # Legs are of high-strength steel.
            yield_pa = 345e6
        if section not in self.sections:
            width_m, thickness_m = (size / 1e3 for size in size_mm)
            self.sections[section] = AngleSection(
                name=section, width_m=width_m, thickness_m=thickness_m, yield_pa=yield_pa
            )
        self.bars.append(
            Bar(name=name, start=start, end=end, section=section, role=role, unbraced_share=unbraced_share)
        )


def _half_width_m(level: int) -> float:
    """Return half the width of the tower body at a level. The body tapers up to the waist."""
    return _BODY_M + (_BASE_M - _BODY_M) * max(1 - _LEVELS_M[level] / _LEVELS_M[_WAIST], 0)
