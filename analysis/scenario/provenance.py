"""What a scenario holds that is not the user's own, or not of this release."""

from typing import Literal

from analysis.inputs import REQUIRED, Inputs, option, quantity

Origin = Literal["example", "published", "typical"]


class Borrowed(Inputs):
    """A fact that the user has neither entered nor accepted."""

    path: str = option(REQUIRED, "Fact", max_length=80, help="Its path.")
    origin: Origin = option(
        REQUIRED,
        "From",
        choices={"example": "Example", "published": "Published", "typical": "Typical"},
        help="The example line, a published case, or what is typical of the voltage.",
    )


class Earlier(Inputs):
    """What a project of format 1 held in a second place, where that differed, and its targets that are gone."""

    steel_wind_ms: float | None = quantity(
        None, "Design wind of Tower members", "m/s", ge=5, le=80, help="A 10-minute mean."
    )
    surge_circuits: int | None = quantity(None, "Circuits of Switching surge", ge=1, le=2, help="Two were mirrored.")
    towers: int | None = quantity(
        None, "Towers of Switching surge and Foundations", ge=1, le=10_000, help="They did not follow the stretches."
    )
    one_bearing: bool = option(False, "One bearing", help="Rating, sag and surge did not follow the stretches.")
    members_target: float | None = quantity(None, "Accepted tower failure", "%", scale=100, ge=0, le=1, help="Unused.")
    strength_target_pct: float | None = quantity(None, "Least mean failure speed", "%", ge=0, le=300, help="Unused.")


# Each second value, and the fact of the line that it differs from.
STATED_TWICE = {
    "earlier.steel_wind_ms": "line.tower.design_speed_ms",
    "earlier.surge_circuits": "line.circuits",
    "earlier.towers": "line.towers",
}
