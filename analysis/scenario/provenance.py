"""Where a scenario's values come from, when they are not simply the user's own."""

import hashlib
from typing import Literal, Self

from pydantic_core import to_json

from analysis.inputs import REQUIRED, Inputs, option, quantity

Origin = Literal["example", "published", "typical"]


class _Sourced(Inputs):
    path: str = option(REQUIRED, "Input", max_length=80, help="The dotted path of the input.")
    origin: Origin = option(
        REQUIRED,
        "From",
        choices={"example": "Example", "published": "Published", "typical": "Typical"},
        help="The example line, a published case, or what is typical of the voltage.",
    )


class Borrowed(_Sourced):
    """A value that the user has not entered."""

    follows_line: bool = option(
        False, "Follows the line", help="The typical value is calculated again when the facts behind it change."
    )


class Accepted(_Sourced):
    """A typical or published value that the user has seen and accepted."""

    value_digest: str = option(REQUIRED, "Value seen", max_length=16, help="A digest of the value that was accepted.")

    @classmethod
    def of(cls, mark: Borrowed, value: object) -> Self:
        """Return the acceptance of this value for a borrowed input."""
        return cls(path=mark.path, origin=mark.origin, value_digest=hashlib.sha256(to_json(value)).hexdigest()[:16])


class Overrides(Inputs):
    """Values that single studies use in place of the line's own, and targets that no study uses."""

    steel_wind_ms: float | None = quantity(
        None, "Design wind of Tower members", "m/s", ge=5, le=80, help="This is a 10-minute mean."
    )
    surge_circuits: int | None = quantity(
        None, "Circuits of Switching surge", ge=1, le=2, help="A second circuit mirrors the first."
    )
    towers: int | None = quantity(
        None, "Towers of Switching surge and Foundations", ge=1, le=10_000, help="These studies ignore the stretches."
    )
    one_bearing: bool = option(False, "One bearing", help="The rating, sag and surge studies ignore the stretches.")
    members_target: float | None = quantity(
        None, "Accepted tower failure", "%", scale=100, ge=0, le=1, help="No study uses this target."
    )
    strength_target_pct: float | None = quantity(
        None, "Least mean failure speed", "%", ge=0, le=300, help="No study uses this target."
    )


# Each override, and the fact of the line that it replaces.
OVERRIDDEN_FACTS = {
    "overrides.steel_wind_ms": "line.tower.design_speed_ms",
    "overrides.surge_circuits": "line.circuits",
    "overrides.towers": "line.towers",
}
