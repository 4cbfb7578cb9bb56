"""These cases are the tower members and the design wind of Hatashita et al. 2008."""

from collections.abc import Iterator

from analysis.members import bars, loads
from analysis.members.example import PAPER_FORCES
from analysis.members.inputs import MemberScatter
from analysis.members.variables import variables
from analysis.validation.case import Case

# The printed mean resistance in kN, and the published and independent betas.
_BARS = {
    "278-2Y": (35.76, 3.426, 3.4267),
    "278-2P": (35.94, 3.4458, 3.4464),
    "1-2P": (13.36, 4.1445, 4.1481),
    "112H-4P": (249.78, 4.1786, 4.1789),
    "71H-2YP": (222.92, 4.3307, 4.3305),
}
_REASONS = {
    "278-2Y": (
        "The paper and Linerisk both use a mean resistance of 35.76 kN for member 278-2Y, although the member's "
        "stated capacity implies 35.94 kN."
    ),
    "1-2P": (
        "The paper prints the forces in the small member 1-2P to three digits, and that rounding explains the "
        "difference in the reliability index β."
    ),
}


def cases() -> Iterator[Case]:
    """Yield the reliability indices of five members, and the design wind speed on a conductor."""
    by_mean_resistance = variables(MemberScatter(resistance_bias=1))
    for row in PAPER_FORCES:
        mean_kn, published, target = _BARS[row.bar]
        beta = float(bars.reliability(1e3 * mean_kn, -row.dead_n, -row.wind_n, by_mean_resistance).beta)
        source = "Hatashita et al. 2008, Table 3"
        yield Case(
            f"members.{row.bar}_beta",
            f"Reliability index β of member {row.bar}",
            source,
            published,
            target,
            0.0005,
            beta,
            _REASONS.get(row.bar, ""),
        )
    speed_ms = float(loads.design_speed_ms(30, 20))
    yield Case(
        "members.conductor_design_speed_ms",
        "Design wind speed on a conductor at a height of 20 m (m/s)",
        "Hatashita et al. 2008, Table 2",
        38.66,
        38.661,
        0.001,
        speed_ms,
    )
