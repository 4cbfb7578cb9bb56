"""This module calculates each member's reliability by the first-order reliability method (FORM).

The limit state is g = R - D - W, for resistance R, dead load D and wind load W.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from analysis.arrays import Array, Indices, Values
from analysis.members.demands import Demands
from analysis.members.variables import Variables
from analysis.probability.checks import importance_sampling, sorm
from analysis.probability.first_order import FormResult, form
from analysis.results import labelled

SAFE_BETA = 8.0
"""Above this reliability index the failure probability is below 1e-15, and no exact value is reported."""
_ITERATIONS = 15, 50, 300
_LABELS = {
    "Bar": "Member",
    "Beta": "Reliability index β",
    "Probability": "Failure probability",
    "Dead force (kN)": "Dead-load force (kN)",
    "Needed (kN)": "Required capacity (kN)",
    "Share (%)": "Share of variance (%)",
    f"beta above {SAFE_BETA:g}": f"β above {SAFE_BETA:g}",
}


@dataclass(frozen=True, eq=False)
class Betas:
    """The reliability index `beta` and the sensitivities `alpha` of every check in `demands`.

    The index is infinite above `SAFE_BETA`, and NaN where FORM did not converge. `governing` holds the least reliable
    check of each loaded member, with the least reliable member first.
    """

    demands: Demands
    variables: Variables
    beta: Array
    alpha: Array
    governing: Indices

    def by_bar(self) -> Array:
        """Return each member's lowest reliability index, which is infinite for an unloaded member."""
        betas = np.full(len(self.demands.names), np.inf)
        betas[self.demands.bar[self.governing]] = self.beta[self.governing]
        return betas

    def table(self) -> pd.DataFrame:
        """Tabulate each member's governing check, with the least reliable first and unloaded members last."""
        demands = self.demands
        checks = self.governing
        beta = self.beta[checks]
        sign = np.where(np.array(demands.mode)[checks] == "tension", 1e-3, -1e-3)
        loaded = pd.DataFrame(
            {
                "Bar": np.array(demands.names)[demands.bar[checks]],
                "Beta": np.where(np.isinf(beta), np.nan, beta),
                "Probability": np.where(np.isinf(beta), np.nan, special.ndtr(-beta)),
                "Utilisation (%)": 100 * demands.utilisation[checks],
                "Mode": np.array(demands.mode)[checks],
                "Load case": np.array(demands.case)[checks],
                "Capacity (kN)": demands.capacity_n[checks] / 1e3,
                "Dead force (kN)": sign * demands.dead_n[checks],
                "Wind force (kN)": sign * demands.wind_n[checks],
                "Note": np.select(
                    [np.isnan(beta), np.isinf(beta)], ["did not converge", f"beta above {SAFE_BETA:g}"], ""
                ),
            }
        )
        idle = np.delete(np.array(demands.names), demands.bar[checks])
        table = pd.concat(
            [loaded, pd.DataFrame({"Bar": idle, "Probability": 0.0, "Note": "unloaded"})], ignore_index=True
        )
        table.attrs = {"probabilities": ("Probability",), "decimals": {"Beta": 2, "Utilisation (%)": 1}}
        return labelled(table, _LABELS | _utilisation_label(demands))


@dataclass(frozen=True, eq=False)
class OneBar:
    """The design point of one check, its probability by three methods, and the iterations of FORM."""

    design_point: pd.DataFrame
    methods: pd.DataFrame
    history: Array


def reliability(
    capacity_n: Values, dead_n: Values, wind_n: Values, variables: Variables, iterations: int = _ITERATIONS[-1]
) -> FormResult:
    """Run FORM for members with these nominal capacities, dead-load forces and wind forces."""
    return form(
        lambda resistance, dead, wind: capacity_n * resistance - dead_n * dead - wind_n * wind,
        {"resistance": variables.resistance, "dead": variables.dead, "wind": variables.wind},
        max_iterations=iterations,
    )


def _solved(capacity_n: Array, dead_n: Array, wind_n: Array, variables: Variables) -> tuple[Array, Array]:
    """Return the reliability index and the sensitivities of each check.

    A batch iterates until its slowest check converges, so unconverged checks are retried separately with more
    iterations.
    """
    beta = np.full(len(capacity_n), np.nan)
    alpha = np.full((3, len(capacity_n)), np.nan)
    for iterations in _ITERATIONS:
        if (left := np.isnan(beta)).any():
            result = reliability(capacity_n[left], dead_n[left], wind_n[left], variables, iterations)
            beta[left] = result.beta
            alpha[:, left] = list(result.sensitivities.values())
    return beta, alpha


def betas(demands: Demands, variables: Variables) -> Betas:
    """Calculate the reliability index of every check, and find the check that governs each member."""
    # A check that holds with all three variables at their worst within that distance is at least that far from failing.
    extremes = np.array([-SAFE_BETA, SAFE_BETA])
    worst_n = (
        np.outer(demands.dead_n, variables.dead.from_normal(extremes)).max(axis=1)
        + demands.wind_n * variables.wind.from_normal(extremes)[1]
    )
    doubtful = demands.capacity_n * variables.resistance.from_normal(extremes)[0] <= worst_n
    beta = np.full(len(doubtful), np.inf)
    alpha = np.zeros((3, len(doubtful)))
    beta[doubtful], alpha[:, doubtful] = _solved(
        demands.capacity_n[doubtful], demands.dead_n[doubtful], demands.wind_n[doubtful], variables
    )
    beta[beta > SAFE_BETA] = np.inf
    utilisation = (demands.dead_n + demands.wind_n) / demands.capacity_n
    weakest_first = np.lexsort((-utilisation, np.where(np.isnan(beta), -np.inf, beta)))
    first_of_bar = np.sort(np.unique(demands.bar[weakest_first], return_index=True)[1])
    return Betas(demands, variables, beta, alpha, weakest_first[first_of_bar])


def one_bar(indices: Betas, check: int) -> OneBar:
    """Return the design point of one check, and its failure probability by FORM, SORM and importance sampling."""
    nominal_n = np.array(
        [values[check] for values in (indices.demands.capacity_n, indices.demands.dead_n, indices.demands.wind_n)]
    )
    result = reliability(nominal_n[0], nominal_n[1], nominal_n[2], indices.variables)
    alpha = np.array(list(result.sensitivities.values()))
    point = {
        "Variable": ["Resistance", "Dead load", "Wind load"],
        "Nominal (kN)": nominal_n / 1e3,
        "At failure (kN)": nominal_n * list(result.design_point.values()) / 1e3,
        "Sensitivity": alpha,
        "Share (%)": 100 * alpha**2,
    }
    sampled = importance_sampling([result], rng=np.random.default_rng(0))
    probabilities = np.array([result.failure_probability, sorm(result), sampled.value])
    beta = -special.ndtri(probabilities)
    methods = pd.DataFrame(
        {
            "Method": ["FORM", "SORM", "Importance sampling"],
            "Beta": np.where(np.isinf(beta), np.nan, beta),
            "Probability": probabilities,
        }
    )
    methods.attrs["probabilities"] = ("Probability",)
    return OneBar(labelled(pd.DataFrame(point), _LABELS), labelled(methods, _LABELS), result.history)


def reinforcement(indices: Betas, target_beta: float) -> pd.DataFrame:
    """Tabulate the capacity that each member needs to reach `target_beta`, in each mode where it falls short."""
    demands = indices.demands
    variables = indices.variables
    weak = np.flatnonzero(indices.beta < target_beta)
    weak = weak[np.argsort(indices.beta[weak], kind="stable")]
    dead_n = demands.dead_n[weak]
    wind_n = demands.wind_n[weak]
    alpha = indices.alpha[:, weak]
    needed_n = demands.capacity_n[weak]
    # Put the design point at the target's distance, size the bar to fail there, and turn to the new design point.
    for _ in range(5 if len(weak) else 0):
        resistance, dead, wind = (
            v.from_normal(z) for v, z in zip(vars(variables).values(), target_beta * alpha, strict=True)
        )
        needed_n = np.where(resistance > 0, (dead_n * dead + wind_n * wind) / resistance, np.nan)
        alpha = _solved(needed_n, dead_n, wind_n, variables)[1]
    table = pd.DataFrame(
        {
            "Bar": np.array(demands.names)[demands.bar[weak]],
            "Mode": np.array(demands.mode)[weak],
            "Beta": indices.beta[weak],
            "Capacity (kN)": demands.capacity_n[weak] / 1e3,
            "Needed (kN)": needed_n / 1e3,
            "Increase (%)": 100 * (needed_n / demands.capacity_n[weak] - 1),
        }
    )
    greatest_kn = table.groupby(["Bar", "Mode"], sort=False)["Needed (kN)"].transform("max")
    return labelled(table.loc[greatest_kn == table["Needed (kN)"]], _LABELS)


def over_the_limit(demands: Demands, limit: float) -> pd.DataFrame:
    """Tabulate the capacity that each overloaded member needs to meet the utilisation limit, in each mode."""
    over = np.flatnonzero(demands.utilisation > limit)
    table = pd.DataFrame(
        {
            "Bar": np.array(demands.names)[demands.bar[over]],
            "Mode": np.array(demands.mode)[over],
            "Utilisation (%)": 100 * demands.utilisation[over],
            "Capacity (kN)": demands.capacity_n[over] / 1e3,
            "Needed (kN)": (demands.utilisation * demands.capacity_n)[over] / limit / 1e3,
            "Increase (%)": 100 * (demands.utilisation[over] / limit - 1),
        }
    )
    worst_first = table.sort_values("Utilisation (%)", ascending=False, kind="stable")
    return labelled(worst_first.drop_duplicates(["Bar", "Mode"]), _LABELS | _utilisation_label(demands))


def _utilisation_label(demands: Demands) -> dict[str, str]:
    """Return the heading of the utilisation column, which states the load factor."""
    return {"Utilisation (%)": f"Utilisation at load factor {demands.load_factor:g} (%)"}
