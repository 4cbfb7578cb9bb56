"""The inputs of the tower-strength study. The defaults are those that Menezes 1988 found for Brazilian towers."""

from analysis.inputs import REQUIRED, Inputs, option, quantity


class PrototypeReading(Inputs):
    load_pct: float = quantity(
        REQUIRED, "Load", "%", ge=0, le=400, aliases=("carga", "carregamento"), help="Of the design load."
    )
    displacement_m: float = quantity(
        REQUIRED,
        "Displacement",
        "mm",
        scale=1e3,
        ge=0,
        le=10,
        aliases=("deslocamento",),
        help="Of one point of the tower.",
    )


class TestResult(Inputs):
    name: str = option("", "Test", max_length=40, aliases=("name", "ensaio", "tower", "torre"), help="What to call it.")
    load_pct: float = quantity(
        REQUIRED,
        "Failure load",
        "%",
        ge=20,
        le=400,
        aliases=("load", "ruptura", "carga de ruptura"),
        help="Of the design load.",
    )


class TowerModel(Inputs):
    bars: int = quantity(
        45, "Critical bars", ge=1, le=1000, help="Those whose failure is the tower's. 45 reproduce the source."
    )
    analysis_error: float = quantity(
        0.18, "Analysis error", "%", scale=100, ge=0, le=0.25, help="The deviation of computed over real bar force."
    )
    spare_capacity: float = quantity(
        1.05,
        "Most spare capacity",
        "%",
        scale=100,
        ge=0,
        le=3,
        help="Commercial sizes leave each bar from none to this much.",
    )
    resistance_mean: float = quantity(1.4, "Real over nominal resistance", ge=0.8, le=3, help="Its mean over all bars.")
    resistance_deviation: float = quantity(
        0.25, "Deviation of that ratio", ge=0.01, le=0.4, help="From material, holes and erection."
    )
    acceptance: float = quantity(
        0.97,
        "Prototype acceptance",
        "% of design",
        scale=100,
        ge=0.5,
        le=1.2,
        help="Bars that fail below it are replaced.",
    )
    foundation_ratio: float | None = quantity(
        1.25, "Foundation ratio", ge=0.8, le=4, blank="no foundations", help="Their design load over the tower's."
    )
    foundation_variation: float = quantity(
        0.2, "Foundation variation", "%", scale=100, ge=0, le=0.3, help="Of a footing's uplift capacity."
    )
    drag_deviation: float = quantity(
        0.15, "Drag deviation", "%", scale=100, ge=0, le=0.2, help="Of the real drag over the assumed."
    )
    drag_inside_root: bool = option(
        False,
        "Drag inside the square root",
        help="On is the source's equation. Off gives its published figures, and is conservative.",
    )
    simulations: int = quantity(
        20_000, "Towers simulated", ge=2000, le=100_000, numerical=True, help="More narrow the sampling band."
    )
    seed: int = quantity(0, "Seed", ge=0, le=1_000_000, numerical=True, help="The same seed gives the same towers.")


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
    model: TowerModel = option(TowerModel(), "Tower model", help="How towers are designed, made and founded.")
    readings: tuple[PrototypeReading, ...] = option(
        (), "Prototype readings", max_length=200, help="A row for each load step of one test."
    )
    tests: tuple[TestResult, ...] = option(
        (), "Test results", max_length=1000, help="The failure loads of accepted prototypes."
    )
