"""The evidence and the targets of the insulation study. The line's own facts are in `analysis.line.insulation`."""

from analysis.inputs import Inputs, fact, quantity

RATE_UNIT = "per 100 km a year"


class InsulationInputs(Inputs):
    """The lightning activity along the line, and the limits of the checks."""

    flash_density: float | None = fact(
        "Ground flash density",
        "per km² a year",
        gt=0,
        le=100,
        usual=(0.1, 30),
        help="Enter the number of lightning flashes that reach one square kilometre of ground in a year. It is about "
        "4 to 14 over most of Brazil. Do not enter a total that includes flashes within clouds.",
    )
    thunder_days: float | None = fact(
        "Thunder days",
        "per year",
        gt=0,
        le=365,
        help="Enter the number of days in a year on which thunder is heard (the keraunic level). It is used only if "
        "the ground flash density is blank.",
    )
    lightning_target: float = quantity(
        2.0,
        "Accepted outages",
        RATE_UNIT,
        gt=0,
        le=1000,
        help="Enter the highest acceptable rate of lightning outages. Brazilian practice for new lines is 2 at 230 kV "
        "and 1 at higher voltages. Lines below 230 kV commonly have more.",
    )
    surface_factor: float = quantity(
        0.82,
        "Conductor surface factor",
        ge=0.3,
        le=1,
        help="This factor lowers the corona onset gradient for strands, scratches and dirt. A polished tube has 1.",
    )
    corona_margin: float = quantity(
        0.95,
        "Design limit of the gradient",
        "% of onset",
        scale=100,
        ge=0.5,
        le=1,
        help="The corona check is marginal between this share of the onset gradient and the onset gradient itself.",
    )

    def is_in_use(self, path: str) -> bool:
        """Return whether an input has any effect. The flash density, if there is one, replaces the thunder days."""
        if path == "thunder_days":
            return self.flash_density is None and self.thunder_days is not None
        if path == "flash_density":
            return self.flash_density is not None or self.thunder_days is None
        return super().is_in_use(path)
