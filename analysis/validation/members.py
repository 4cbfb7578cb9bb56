"""These cases are the tower members and the design wind of Hatashita et al. 2008."""

from collections.abc import Iterator

from analysis.members import bars, demands, published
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
_INFERRED = "The paper does not state its load factor. The value of 1.32 was inferred from these same five forces."
_BY_PROGRAM = (
    "The paper's utilisation came from a design program. Its own factored force divided by its own capacity is 0.805."
)
_LOW_FORCES = "The paper's wind forces are 3.3 % below those that its own pressures and equation give."
# The target, tolerance and reason of each load whose independent solution is not the printed value.
_OTHER_TARGETS = {
    "conductor_design_speed_ms": (38.661, 0.001, ""),
    "conductor_wind_kn": (916.23 * 0.9 * 0.01988 * 450 / 1e3, 0.002, _LOW_FORCES),
    "shield_wind_kn": (986.33 * 0.9 * 0.0117 * 450 / 1e3, 0.002, _LOW_FORCES),
}


def cases() -> Iterator[Case]:
    """Yield the reliability indices and design checks of five members, and the applied loads."""
    by_mean_resistance = variables(MemberScatter(resistance_bias=1))
    for row in PAPER_FORCES:
        mean_kn, printed, target = _BARS[row.bar]
        beta = float(bars.reliability(1e3 * mean_kn, -row.dead_n, -row.wind_n, by_mean_resistance).beta)
        source = "Hatashita et al. 2008, Table 3"
        yield Case(
            f"members.{row.bar}_beta",
            f"Reliability index β of member {row.bar}",
            source,
            printed,
            target,
            0.0005,
            beta,
            _REASONS.get(row.bar, ""),
        )
    yield from _design_checks()
    yield from _applied_loads()


def _design_checks() -> Iterator[Case]:
    """Yield the factored force in each member, and the utilisation of the most loaded one."""
    forces = demands.factored(demands.from_table(PAPER_FORCES), published.LOAD_FACTOR)
    utilisation = forces.utilisation_by_bar().tolist()
    source = "Hatashita et al. 2008, Table 3"
    for row, ratio in zip(PAPER_FORCES, utilisation, strict=True):
        printed_kn, _ = published.DESIGN_CHECKS[row.bar]
        text = f"Factored force in member {row.bar} (kN)"
        force_kn = ratio * row.capacity_n / 1e3
        yield Case(f"members.{row.bar}_factored_kn", text, source, printed_kn, printed_kn, 0.002, force_kn, _INFERRED)
    printed_kn, printed_ratio = published.DESIGN_CHECKS["278-2Y"]
    target = 1e3 * printed_kn / PAPER_FORCES[0].capacity_n
    text = "Utilisation of member 278-2Y under factored loads"
    yield Case("members.278-2Y_utilisation", text, source, printed_ratio, target, 0.002, utilisation[0], _BY_PROGRAM)


def _applied_loads() -> Iterator[Case]:
    """Yield the weights, wind speeds, pressures and wind forces of the conductor and the shield wire."""
    for load in published.applied_loads():
        target, tolerance, reason = _OTHER_TARGETS.get(load.key, (load.published, 0.002, ""))
        source = f"Hatashita et al. 2008, Table {load.table}"
        yield Case(
            f"members.{load.key}", load.label, source, load.published, target, tolerance, load.calculated, reason
        )
