"""This module declares the inputs of the tower-strength study. The defaults are from Menezes 1988."""

from analysis.inputs import REQUIRED, Inputs, option, quantity


class PrototypeReading(Inputs):
    """The load and displacement at one step of a prototype test."""

    load_pct: float = quantity(
        REQUIRED,
        "Load",
        "%",
        ge=0,
        le=400,
        aliases=("carga", "carregamento"),
        help="Enter the test load as a percentage of the tower's design load.",
    )
    displacement_m: float = quantity(
        REQUIRED,
        "Displacement",
        "mm",
        scale=1e3,
        ge=0,
        le=10,
        aliases=("deslocamento",),
        help="Enter the displacement under this load. Use the same point of the tower in every row.",
    )


class TestResult(Inputs):
    """The failure load of one tested prototype."""

    name: str = option(
        "",
        "Test",
        max_length=40,
        aliases=("name", "ensaio", "tower", "torre"),
        help="Enter a name that identifies the test.",
    )
    load_pct: float = quantity(
        REQUIRED,
        "Failure load",
        "%",
        ge=20,
        le=400,
        aliases=("load", "ruptura", "carga de ruptura"),
        help="Enter the load at which the prototype failed, as a percentage of its design load.",
    )


class TowerModel(Inputs):
    """The statistical model of a tower's members, foundations and drag."""

    bars: int = quantity(
        45,
        "Critical members",
        ge=1,
        le=1000,
        help="This is the number of members whose failure would bring the tower down. The default of 45 "
        "reproduces Menezes 1988.",
    )
    analysis_error: float = quantity(
        0.18,
        "Analysis error",
        "%",
        scale=100,
        ge=0,
        le=0.25,
        help="This is the standard deviation of the ratio of a member's calculated force to its real force.",
    )
    spare_capacity: float = quantity(
        1.05,
        "Maximum spare capacity",
        "%",
        scale=100,
        ge=0,
        le=3,
        help="Members come in commercial sizes, so each has a spare capacity between zero and this value.",
    )
    resistance_mean: float = quantity(
        1.4,
        "Ratio of real to nominal resistance",
        ge=0.8,
        le=3,
        help="This is a member's real resistance divided by its nominal resistance, averaged over all members.",
    )
    resistance_deviation: float = quantity(
        0.25,
        "Standard deviation of the resistance ratio",
        ge=0.01,
        le=0.4,
        help="The ratio of real to nominal resistance varies by this much because of the material, bolt holes and "
        "erection.",
    )
    acceptance: float = quantity(
        0.97,
        "Prototype acceptance load",
        "% of design",
        scale=100,
        ge=0.5,
        le=1.2,
        help="In a prototype test, members that fail below this share of the design load are replaced.",
    )
    foundation_ratio: float | None = quantity(
        1.25,
        "Foundation strength ratio",
        ge=0.8,
        le=4,
        blank="no foundations",
        help="This is the design load of the foundations divided by that of the tower. Leave it blank to ignore "
        "foundation failures.",
    )
    foundation_variation: float = quantity(
        0.2,
        "Variation of foundation strength",
        "%",
        scale=100,
        ge=0,
        le=0.3,
        help="This is the coefficient of variation of a footing's uplift capacity.",
    )
    drag_deviation: float = quantity(
        0.15,
        "Standard deviation of drag",
        "%",
        scale=100,
        ge=0,
        le=0.2,
        help="This is the standard deviation of the ratio of the real drag coefficient to the one assumed in design.",
    )
    drag_inside_root: bool = option(
        False,
        "Apply the scatter of drag to the load",
        help="Turn this on to apply the scatter of the drag coefficient to the wind load, as the equation in Menezes "
        "1988 does. If it is off, the scatter applies directly to the failure speed. That reproduces the figures "
        "published there, and is conservative.",
    )
    simulations: int = quantity(
        20_000,
        "Towers simulated",
        ge=2000,
        le=100_000,
        numerical=True,
        help="Simulating more towers narrows the confidence interval and takes longer.",
    )
    seed: int = quantity(
        0,
        "Random seed",
        ge=0,
        le=1_000_000,
        numerical=True,
        help="The same random seed always gives the same simulated towers.",
    )


# Synthetic: readings on a parabola that peaks near 107 %, as the source's tower BZ does.
EXAMPLE_READINGS = tuple(
    PrototypeReading(load_pct=load, displacement_m=mm / 1e3)
    for load, mm in ((50, 108), (75, 181), (90, 241), (95, 265), (100, 298))
)
# Table 3.2.1.
EXAMPLE_TESTS = tuple(
    TestResult(name=name, load_pct=load)
    for name, load in zip("abcdefgh", (108.9, 123.6, 100.9, 104.5, 109.4, 116.3, 123.6, 119.6), strict=True)
)


class StrengthInputs(Inputs):
    """The model of the tower-strength study, and the test data to compare with it."""

    model: TowerModel = option(
        TowerModel(),
        "Tower model",
        help="These inputs describe how the design, manufacture and foundations of towers affect their strength.",
    )
    readings: tuple[PrototypeReading, ...] = option(
        (), "Prototype readings", max_length=200, help="Enter one row for each load step of a single prototype test."
    )
    tests: tuple[TestResult, ...] = option(
        (),
        "Test results",
        max_length=1000,
        help="Enter the failure load of each prototype tower that passed its acceptance test.",
    )
