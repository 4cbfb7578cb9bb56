"""The tower-top geometry describes the insulator strings and the steel that faces each phase."""

import math
from typing import Any, Literal, Self

from analysis.errors import InputError, stated
from analysis.inputs import REQUIRED, Inputs, fact, option, quantity

Formula = Literal["paris", "gallet", "epri"]
PHASES = ("A", "B", "C")
FORMULAS = {"paris": "Paris", "gallet": "Gallet", "epri": "EPRI"}
# Paris's gap factors (Esmeraldo 1976, table 1) for the gap from the conductor to each part of the tower.
_TO_ARM = 1.3
_TO_BODY = 1.35
_TO_BELOW = 1.3
_IN_WINDOW = 1.2
_ARM_DEPTH = 0.25  # A cross-arm's depth is this share of the spacing between cross-arms.


class Point(Inputs):
    """A point is one corner of the steel outline, together with the segment that runs to the next corner."""

    x_m: float = quantity(
        REQUIRED,
        "x",
        "m",
        ge=-50,
        le=50,
        aliases=("abscissa",),
        help="Enter the horizontal distance to the right of the point from which the insulator string hangs.",
    )
    y_m: float = quantity(
        REQUIRED,
        "y",
        "m",
        ge=-50,
        le=50,
        aliases=("ordenada",),
        help="Enter the vertical distance below the point from which the insulator string hangs.",
    )
    gap_factor: float | None = quantity(
        None,
        "Gap factor",
        ge=1,
        le=2,
        aliases=("K", "fator de gap"),
        help="Enter the gap factor K of the segment from this point to the next. The EPRI formula does not need a "
        "gap factor.",
    )
    name: str = option(
        "",
        "Segment",
        max_length=30,
        aliases=("name", "nome", "segmento"),
        help="The results use this name for the segment from this point to the next.",
    )


class Phase(Inputs):
    """This model describes one phase's insulator string and the steel around it."""

    string: Literal["I", "V"] = option(
        "I",
        "String",
        choices={"I": "I", "V": "V"},
        help="An I string hangs from one point and swings in the wind. A V string has two legs and does not swing.",
    )
    formula: Formula = option(
        "gallet",
        "Strength formula",
        choices=FORMULAS,
        help="Choose the formula for the flashover voltage. Paris and Gallet apply to each air gap, and the EPRI "
        "(Electric Power Research Institute) formula applies to a V string.",
    )
    extra_discs: int = quantity(
        0,
        "Extra discs",
        ge=-20,
        le=20,
        help="Enter how many more insulator discs this phase has than the number entered for all phases.",
    )
    fittings_m: float = quantity(
        0.2,
        "Fittings",
        "m",
        ge=0,
        le=5,
        help="Enter the length that hardware, such as eyes and clamps, adds to the insulator string.",
    )
    spacer_m: float = quantity(
        0.0, "V spacer", "m", ge=0, le=10, help="Enter the length of the extension link in each leg of a V string."
    )
    half_width_m: float | None = quantity(
        None,
        "V half-width",
        "m",
        gt=0,
        le=25,
        blank="x of point 2",
        help="Enter the horizontal distance from the centre of the V string to the point where each leg is fixed.",
    )
    is_window: bool = option(
        False,
        "Closed window",
        help="Switch this on if steel surrounds the conductor. The last point of the outline is then joined to the "
        "first.",
    )
    outline: tuple[Point, ...] = option(
        (), "Outline", max_length=16, help="List the corners of the steel that faces the conductor, in order."
    )
    x_m: float = quantity(
        0.0,
        "Distance from the axis",
        "m",
        ge=-60,
        le=60,
        help="Enter how far to the right of the tower's axis the string hangs. Lightning and corona depend on this.",
    )
    y_m: float = quantity(
        0.0,
        "Distance below the top phase",
        "m",
        ge=-60,
        le=60,
        help="Enter how far below the highest phase the string hangs. Lightning and corona depend on this.",
    )

    def mirrored(self) -> Self:
        """Return the same phase on the other side of the tower."""
        outline = tuple(point.replace(x_m=0 - point.x_m) for point in self.outline)
        return self.replace(outline=outline, x_m=0 - self.x_m)


class Dimensions(Inputs):
    """These few dimensions are enough to build a tower top of typical shape."""

    layout: Literal["stacked", "flat"] = option(
        "flat",
        "Phase arrangement",
        choices={"stacked": "Stacked", "flat": "Flat"},
        help="Stacked phases hang one above another, each from a cross-arm. Flat phases hang side by side, with the "
        "middle phase in the tower window.",
    )
    string: Literal["I", "V"] = option(
        "I",
        "Strings",
        choices={"I": "I", "V": "V"},
        help="An I string hangs from one point and swings in the wind. A V string has two legs and does not swing.",
    )
    arm_m: float | None = fact(
        "Cross-arm length",
        "m",
        ge=0.5,
        le=20,
        help="Enter the distance from the point where an outer phase hangs to the face of the tower body.",
    )
    spacing_m: float | None = fact(
        "Phase spacing", "m", ge=1, le=30, help="Enter the distance between neighbouring phases."
    )


_OUTLINED = ("source", "outline")


class Head(Inputs):
    """The tower-top geometry is given either by a few dimensions or by an outline for each phase."""

    source: Literal["dimensions", "outline"] | None = option(
        None,
        "Tower top defined by",
        choices={"dimensions": "Dimensions", "outline": "Outline"},
        help="Choose Dimensions to build a typical shape from a few measurements. Choose Outline to enter the steel "
        "around each phase, corner by corner.",
    )
    dimensions: Dimensions = option(
        Dimensions(),
        "Dimensions",
        used_when=("source", "dimensions", None),
        help="These dimensions define a tower top of typical shape.",
    )
    discs: int | None = fact(
        "Insulator discs",
        ge=1,
        le=80,
        help="Enter the number of insulator discs in each I string, or in each leg of a V string.",
    )
    disc_spacing_m: float = quantity(
        0.14605,
        "Disc spacing",
        "mm",
        scale=1e3,
        ge=0.05,
        le=0.3,
        help="Enter the length that one insulator disc adds to the string.",
    )
    built_for_drop_m: float | None = fact(
        "Design string length of the tower top",
        "m",
        ge=0.1,
        le=30,
        blank="the present strings",
        used_when=("source", "dimensions", None),
        help="This is the distance from the cross-arm to the centre of the conductor when the towers were built. It "
        "keeps the steel in place when the strings are changed, and an alternative fills it in by itself.",
    )
    corona_radius_m: float = quantity(
        0.05,
        "Radius of live parts",
        "m",
        ge=0,
        le=2,
        help="Enter the radius of the clamp, conductor bundle or corona ring. Air gaps are measured from the edge of "
        "these live parts, or from the edge of the bundle if that is wider.",
    )
    tower_width_m: float = quantity(
        1.5,
        "Tower width",
        "m",
        ge=0.1,
        le=10,
        help="Enter the width of the tower along the line. It corrects the flashover voltage only in the EPRI "
        "(Electric Power Research Institute) formula.",
    )
    strength_deviation: float = quantity(
        0.05,
        "Standard deviation of flashover voltage",
        "%",
        scale=100,
        ge=0.03,
        le=0.1,
        help="Enter the standard deviation as a percentage of the critical (50 %) flashover voltage.",
    )
    a: Phase = option(
        Phase(),
        "Phase A",
        used_when=_OUTLINED,
        help="These inputs describe the phase's insulator string and the steel around it.",
    )
    b: Phase = option(
        Phase(),
        "Phase B",
        used_when=_OUTLINED,
        help="These inputs describe the phase's insulator string and the steel around it.",
    )
    c: Phase = option(
        Phase(),
        "Phase C",
        used_when=_OUTLINED,
        help="These inputs describe the phase's insulator string and the steel around it.",
    )

    @property
    def phases(self) -> dict[str, Phase]:
        """The three phases by their letters, as outlined or as built from the dimensions."""
        phases = (self.a, self.b, self.c) if self.source == "outline" else self._typical_shape()
        return dict(zip(PHASES, phases, strict=True))

    @property
    def drop_m(self) -> float:
        """The distance from the cross-arm to the centre of the conductor, for an I string with the usual fittings."""
        discs = stated(self.discs, "the number of insulator discs")
        return discs * self.disc_spacing_m + self.corona_radius_m + Phase().fittings_m

    @property
    def steel_corners(self) -> tuple[tuple[float, float], ...]:
        """The corners of the steel around all the phases, whatever hangs in it. An unusable tower top has none."""
        try:
            # The shortest string leaves the tower body at the length with which it was first drawn.
            phases = self.with_discs(1).phases.values()
        except InputError:
            return ()
        return tuple((point.x_m, point.y_m) for phase in phases for point in phase.outline)

    def with_discs(self, discs: int) -> Self:
        """Return the same steel with another number of discs in its strings."""
        return self.updated({"discs": discs, "built_for_drop_m": self.built_for_drop_m or self.drop_m})

    def _typical_shape(self) -> tuple[Phase, Phase, Phase]:
        """Build the outlines of the three phases from the dimensions, around the strings that they were built for."""
        size = self.dimensions
        width_m = self.tower_width_m
        arm_m = stated(size.arm_m, "the cross-arm length")
        spacing_m = stated(size.spacing_m, "the phase spacing")
        drop_m = self.built_for_drop_m or self.drop_m

        def phase(room_m: float, corners: list[tuple[float, float, float, str]], **options: Any) -> Phase:
            """Return a phase with this outline. A V string gets spacers, so that it hangs as low as an I string."""
            if size.string == "V":
                half_m = round(min(drop_m, room_m), 3)
                options |= {"half_width_m": half_m, "spacer_m": round(math.hypot(drop_m, half_m) - drop_m, 3)}
            outline = tuple(Point(x_m=x, y_m=y, gap_factor=factor, name=name) for x, y, factor, name in corners)
            return Phase(string=size.string, outline=outline, **options)

        tip_m = round(min(drop_m, arm_m), 3) if size.string == "V" else 0
        arm = [(tip_m, 0.0, _TO_ARM, "Cross-arm"), (-arm_m, 0.0, _TO_BODY, "Tower body")]
        # The tower body goes on down to the ground, so even a much longer string never hangs below its end.
        open_below = [*arm, (-arm_m, round(max(2 * drop_m, self.drop_m), 3), _TO_BODY, "")]
        if size.layout == "stacked":
            over_arm = [
                *arm,
                (-arm_m, (1 - _ARM_DEPTH) * spacing_m, _TO_BELOW, "Arm below"),
                (tip_m, spacing_m, _TO_BELOW, ""),
            ]
            top, middle, bottom = (
                phase(arm_m, corners, x_m=arm_m + width_m / 2, y_m=level * spacing_m)
                for level, corners in enumerate((over_arm, over_arm, open_below))
            )
            return top, middle, bottom
        half_m = round(spacing_m - arm_m - width_m, 3)
        if half_m <= self.corona_radius_m:
            raise InputError(
                f"A phase spacing of {spacing_m:g} m leaves the middle phase no window, because the cross-arm is "
                f"{arm_m:g} m long and the tower body is {width_m:g} m wide. Increase the phase spacing, or choose "
                "stacked phases."
            )
        depth_m = round(drop_m + half_m, 3)
        sides = (half_m, 0.0, "Beam"), (-half_m, 0.0, "Left"), (-half_m, depth_m, "Waist"), (half_m, depth_m, "Right")
        outer = phase(arm_m, open_below, x_m=spacing_m)
        middle = phase(half_m, [(x, y, _IN_WINDOW, name) for x, y, name in sides], is_window=True)
        return outer, middle, outer.mirrored()
