"""This module finds the prices on which a report's costs depend, so that it lists no others."""

from contextlib import suppress

from analysis.cost import assessment, losses, pricing
from analysis.errors import InputError
from analysis.scenario.prices import CostInputs
from analysis.scenario.scenario import Scenario
from analysis.studies.evaluation import Evaluation
from linerisk.report.contents import Contents

_OF_THE_APPRAISAL = ("discount_rate", "collapse", "reinforcing", "added_strength")


def in_use(contents: Contents) -> set[str]:
    """Return the paths of the prices that change a printed cost."""
    names: set[str] = set()
    if contents.appraisal:
        names.update(_OF_THE_APPRAISAL)
    if contents.is_proposal:
        for evaluation in contents.evaluations.values():
            with suppress(InputError):  # The notes on cost say why a line cannot be priced.
                names |= _moving_the_cost(evaluation, contents.project.existing_scenario)
    return {f"cost.{name}" for name in names}


def _moving_the_cost(evaluation: Evaluation, existing: Scenario) -> set[str]:
    """Return the names of the prices that change one line's life-cycle cost when they are raised."""
    line, hazards = evaluation.unpriced.remembered(pricing.quantities_of)
    before = pricing.standing_works(evaluation, existing)
    lost_mwh = losses.lost_mwh(evaluation, existing)
    prices = evaluation.scenario.cost

    def total(varied: CostInputs) -> float:
        """Return the life-cycle cost at these prices."""
        return assessment.run(varied, line, before, evaluation.scenario.wind.life_years, hazards, lost_mwh).total

    as_entered = total(prices)
    numbers = {name: value for name, value in prices if not isinstance(value, str)}
    names = {
        name for name, value in numbers.items() if total(prices.model_copy(update={name: value + 1})) != as_entered
    }
    if lost_mwh:
        names.add("loss_factor")  # It acts on the lost energy, before that is priced.
    return names
