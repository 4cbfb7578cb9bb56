"""A tower's head: its strings, and the steel that faces each phase."""

import math
from typing import Any, Literal, Self

from analysis.errors import InputError, stated
from analysis.inputs import REQUIRED, Inputs, fact, option, quantity

Formula = Literal["paris", "gallet", "epri"]
PHASES = ("A", "B", "C")
FORMULAS = {"paris": "Paris", "gallet": "Gallet", "epri": "EPRI"}
# Paris's gap factors (Esmeraldo 1976, table 1): along a string, beside the body, above steel, and in a window.
_TO_ARM, _TO_BODY, _TO_BELOW, _IN_WINDOW = 1.3, 1.35, 1.3, 1.2
_ARM_DEPTH = 0.25  # Of the spacing between arms.


class Point(Inputs):
    """A corner of the steel, and the segment that runs from it to the next one."""

    x_m: float = quantity(
        REQUIRED, "x", "m", ge=-50, le=50, aliases=("abscissa",), help="To the right of where the string hangs."
    )
    y_m: float = quantity(
        REQUIRED, "y", "m", ge=-50, le=50, aliases=("ordenada",), help="Downwards from where the string hangs."
    )
    gap_factor: float | None = quantity(
        None,
        "Gap factor",
        ge=1,
        le=2,
        aliases=("K", "fator de gap"),
        help="Of the segment from this point to the next. EPRI needs none.",
    )
    name: str = option("", "Segment", max_length=30, aliases=("name", "nome", "segmento"), help="What results call it.")


class Phase(Inputs):
    string: Literal["I", "V"] = option("I", "String", choices={"I": "I", "V": "V"}, help="A V string does not swing.")
    formula: Formula = option(
        "gallet", "Strength formula", choices=FORMULAS, help="Paris and Gallet rate each gap; EPRI rates a V string."
    )
    extra_discs: int = quantity(0, "Extra discs", ge=-20, le=20, help="This phase's discs beyond the head's number.")
    fittings_m: float = quantity(0.2, "Fittings", "m", ge=0, le=5, help="What eyes and clamps add to the string.")
    spacer_m: float = quantity(0.0, "V spacer", "m", ge=0, le=10, help="An extension link in each leg of a V string.")
    half_width_m: float | None = quantity(
        None, "V half-width", "m", gt=0, le=25, blank="x of point 2", help="From the middle to each leg's attachment."
    )
    is_window: bool = option(False, "Closed window", help="The last point joins the first, around the conductor.")
    outline: tuple[Point, ...] = option(
        (), "Outline", max_length=16, help="The steel that faces the conductor, corner by corner."
    )
    x_m: float = quantity(
        0.0, "Drawn at x", "m", ge=-60, le=60, numerical=True, help="From the tower's axis. It changes no result."
    )
    y_m: float = quantity(
        0.0, "Drawn at y", "m", ge=-60, le=60, numerical=True, help="Below the top phase. It changes no result."
    )

    def mirrored(self) -> Self:
        outline = tuple(point.replace(x_m=0 - point.x_m) for point in self.outline)
        return self.replace(outline=outline, x_m=0 - self.x_m)


class Dimensions(Inputs):
    layout: Literal["stacked", "flat"] = option(
        "flat",
        "Phases are",
        choices={"stacked": "Stacked", "flat": "Flat"},
        help="Stacked: one above another, each on its arm. Flat: side by side, the middle one in a window.",
    )
    string: Literal["I", "V"] = option("I", "Strings", choices={"I": "I", "V": "V"}, help="A V string does not swing.")
    arm_m: float | None = fact(
        "Arm length", "m", ge=0.5, le=20, help="From where an outer phase hangs to the face of the tower's body."
    )
    spacing_m: float | None = fact("Phase spacing", "m", ge=1, le=30, help="Between neighbouring phases.")


_OUTLINED = ("source", "outline")


class Head(Inputs):
    source: Literal["dimensions", "outline"] | None = option(
        None,
        "Head from",
        choices={"dimensions": "Dimensions", "outline": "Outline"},
        help="A typical shape built from a few dimensions, or each phase's steel, corner by corner.",
    )
    dimensions: Dimensions = option(
        Dimensions(), "Dimensions", used_when=("source", "dimensions", None), help="Of a head of typical shape."
    )
    discs: int | None = fact("Discs", ge=1, le=80, help="In each string, or in each leg of a V.")
    disc_spacing_m: float = quantity(
        0.14605, "Disc spacing", "mm", scale=1e3, ge=0.05, le=0.3, help="The length that one disc adds."
    )
    corona_radius_m: float = quantity(
        0.05, "Live radius", "m", ge=0, le=2, help="Of the clamp, bundle or corona ring. Gaps start at its edge."
    )
    tower_width_m: float = quantity(
        1.5, "Tower width", "m", ge=0.1, le=10, help="Along the line. It corrects EPRI's strength only."
    )
    strength_deviation: float = quantity(
        0.05, "Strength deviation", "%", scale=100, ge=0.03, le=0.1, help="Of the critical flashover voltage."
    )
    a: Phase = option(Phase(), "Phase A", used_when=_OUTLINED, help="Its string and the steel around it.")
    b: Phase = option(Phase(), "Phase B", used_when=_OUTLINED, help="Its string and the steel around it.")
    c: Phase = option(Phase(), "Phase C", used_when=_OUTLINED, help="Its string and the steel around it.")

    @property
    def phases(self) -> dict[str, Phase]:
        phases = (self.a, self.b, self.c) if self.source == "outline" else self._typical_shape()
        return dict(zip(PHASES, phases, strict=True))

    def _typical_shape(self) -> tuple[Phase, Phase, Phase]:
        size, width_m = self.dimensions, self.tower_width_m
        arm_m, spacing_m = stated(size.arm_m, "the arm length"), stated(size.spacing_m, "the phase spacing")
        drop_m = (
            stated(self.discs, "the number of discs") * self.disc_spacing_m + self.corona_radius_m + Phase().fittings_m
        )

        def hung(room_m: float, corners: list[tuple[float, float, float, str]], **place: Any) -> Phase:
            """A V's legs get spacers, so that its conductor hangs as low as an I string's."""
            half_m = round(min(drop_m, room_m), 3)
            legs = {"half_width_m": half_m, "spacer_m": round(math.hypot(drop_m, half_m) - drop_m, 3)}
            outline = tuple(Point(x_m=x, y_m=y, gap_factor=factor, name=name) for x, y, factor, name in corners)
            return Phase(string=size.string, outline=outline, **(place | legs if size.string == "V" else place))

        tip_m = round(min(drop_m, arm_m), 3) if size.string == "V" else 0
        arm = [(tip_m, 0.0, _TO_ARM, "Cross-arm"), (-arm_m, 0.0, _TO_BODY, "Tower body")]
        open_below = [*arm, (-arm_m, round(2 * drop_m, 3), _TO_BODY, "")]
        if size.layout == "stacked":
            over_arm = [
                *arm,
                (-arm_m, (1 - _ARM_DEPTH) * spacing_m, _TO_BELOW, "Arm below"),
                (tip_m, spacing_m, _TO_BELOW, ""),
            ]
            top, middle, bottom = (
                hung(arm_m, corners, x_m=arm_m + width_m / 2, y_m=level * spacing_m)
                for level, corners in enumerate((over_arm, over_arm, open_below))
            )
            return top, middle, bottom
        if (half_m := round(spacing_m - arm_m - width_m, 3)) <= self.corona_radius_m:
            raise InputError(
                f"A phase spacing of {spacing_m:g} m leaves the middle phase no window, beside an arm of {arm_m:g} m "
                f"and a body {width_m:g} m wide. Widen the spacing, or stack the phases."
            )
        depth_m = round(drop_m + half_m, 3)
        sides = (half_m, 0.0, "Beam"), (-half_m, 0.0, "Left"), (-half_m, depth_m, "Waist"), (half_m, depth_m, "Right")
        outer = hung(arm_m, open_below, x_m=spacing_m)
        return outer, hung(half_m, [(x, y, _IN_WINDOW, name) for x, y, name in sides], is_window=True), outer.mirrored()
