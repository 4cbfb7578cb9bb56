"""The costs of several scenarios side by side. The first scenario is the existing line."""

from collections.abc import Mapping
from contextlib import suppress

import pandas as pd

from analysis import formatting
from analysis.cost import pricing
from analysis.cost.assessment import LABELS, LifeCycleCost
from analysis.errors import InputError
from analysis.notes import Note
from analysis.results import labelled
from analysis.scenario.alterations import raises_by_site
from analysis.scenario.scenario import Scenario
from analysis.studies import outcomes
from analysis.studies.evaluation import Evaluation

ILLUSTRATIVE_PRICES = Note.warning(
    "illustrative_prices",
    "The costs use illustrative default prices, so they are not an estimate for this line.",
    "Enter your own prices.",
    "cost",
)
_SCREEN_LABELS = {
    "Scenario": "Line or alternative",
    "In": "Unit",
    "Initial": "Initial works",
    "Repair": "Foundation repair",
    "Losses": "Electrical losses",
    "Targets missed": "Studies that fail",
    "none, but not all are checked": "none, but some checks were not made",
}


def costs(evaluations: Mapping[str, Evaluation]) -> dict[str, LifeCycleCost]:
    """Return the cost of each scenario that can be priced. `notes` says why any other cannot."""
    by_name = {}
    for name, evaluation in evaluations.items():
        with suppress(InputError):
            by_name[name] = pricing.cost(evaluation, _existing(evaluations))
    return by_name


def in_millions(cost: LifeCycleCost) -> dict[str, float]:
    """Return the parts of a life-cycle cost and their total, by key, in millions."""
    amounts = cost.parts() | {"total": cost.total}
    return {key: amount / pricing.MILLION for key, amount in amounts.items()}


def cost_table(evaluations: Mapping[str, Evaluation]) -> pd.DataFrame:
    """Return each scenario's cost in millions, with the studies that it fails, since the cheapest may not serve."""
    priced = costs(evaluations)
    rows = []
    for name, evaluation in evaluations.items():
        row: dict[str, object] = {"Scenario": name, "In": f"{evaluation.scenario.cost.currency} million"}
        if name in priced:
            row |= {LABELS[key]: amount for key, amount in in_millions(priced[name]).items()}
        row["Targets missed"] = evaluation.unpriced.remembered(_failed_studies)
        rows.append(row)
    return for_screens(pd.DataFrame(rows))


def for_screens(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table of costs with the labels that readers see in place of the released names."""
    return labelled(table, _SCREEN_LABELS)


def works_table(evaluation: Evaluation, existing: Scenario) -> pd.DataFrame:
    """Return every item of an alternative's works with its quantity and its cost, and the total in the last row.

    The table is empty if the alternative needs no works. A line that cannot be priced raises `InputError`.
    """
    cost_column = f"Cost ({evaluation.scenario.cost.currency} million)"
    items = pricing.work_items(evaluation, existing)
    rows = [(item.description, item.quantity_text, item.cost / pricing.MILLION) for item in items]
    if items:
        rows.append(("Total", "", sum(item.cost for item in items) / pricing.MILLION))
    table = pd.DataFrame(rows, columns=["Work", "Quantity", cost_column])
    table.attrs["decimals"] = {cost_column: 2}
    return table


def raised_towers_table(scenario: Scenario, existing: Scenario) -> pd.DataFrame:
    """Return each tower of the section whose attachment point an alternative raises, with the old and new height."""
    towers = scenario.line.section.towers
    raises_m = raises_by_site(existing.line.section.towers, towers)
    rows = [
        (tower.name or f"T{number}", tower.distance_m, tower.attachment_m - raise_m, raise_m, tower.attachment_m)
        for number, (tower, raise_m) in enumerate(zip(towers, raises_m, strict=True), 1)
        if raise_m and raise_m > 0
    ]
    heights = ["Existing attachment height (m)", "Raise (m)", "New attachment height (m)"]
    table = pd.DataFrame(rows, columns=["Tower", "Distance (m)", *heights])
    table.attrs["decimals"] = {"Distance (m)": 0, **dict.fromkeys(heights, 1)}
    return table


def notes(evaluations: Mapping[str, Evaluation]) -> list[Note]:
    """Return how each scenario is priced and what its cost leaves out. A note that several share is given once."""
    existing = _existing(evaluations)
    names_by_note: dict[Note, list[str]] = {}
    for name, evaluation in evaluations.items():
        try:
            pricing.cost(evaluation, existing)
            own_notes = [*pricing.basis_notes(evaluation, existing), *pricing.omissions(evaluation, existing)]
        except InputError as error:
            own_notes = [Note.warning("not_priced", f"The cost could not be calculated. {error}")]
        for note in own_notes:
            names_by_note.setdefault(note, []).append(name)
    return [
        note if len(names) == len(evaluations) else note.about(formatting.listing(names))
        for note, names in names_by_note.items()
    ]


def _existing(evaluations: Mapping[str, Evaluation]) -> Scenario | None:
    """Return the line that the others are changes to. A line with no alternative is priced as a whole."""
    if len(evaluations) == 1:
        return None
    return next(iter(evaluations.values())).scenario


def _failed_studies(evaluation: Evaluation) -> str:
    """Return the titles of the studies that fail or would fail on preliminary values, as a table's cell."""
    results = outcomes.of_all_studies(evaluation)
    failed = [
        f"{outcome.study.title} (preliminary)" if outcome.is_preliminary else outcome.study.title
        for outcome in results
        if outcome.expected_status == "fail"
    ]
    if failed:
        return ", ".join(failed)
    if any(outcome.status == "not_checked" for outcome in results):
        return "none, but not all are checked"
    return "none"
