"""What a search for uprating options found, as data and in words."""

from dataclasses import dataclass

import pandas as pd

from analysis import formatting
from analysis.checks import Check
from analysis.cost import losses
from analysis.cost.pricing import MILLION
from analysis.notes import Note
from analysis.studies import capacity, conclusion
from analysis.uprating.candidates import KINDS, Candidate, Kind
from analysis.uprating.designer import Designer
from analysis.uprating.options import VERDICTS, Objective, Option, amount

_LEADS: dict[Objective, str] = {
    "works": "The option with the lowest cost of works is {name}. It reaches {mva} MVA for {works}.",
    "life_cycle": "The option with the lowest life-cycle cost is {name}, at {total}. It reaches {mva} MVA for {works} "
    "in works.",
}


@dataclass(frozen=True, eq=False)
class Rejection:
    """A candidate that cannot be built or fails a check.

    `most_mva` is set if the conductor cannot reach the required rating. Otherwise `least_cost` is a lower bound on the
    cost by which the options are ranked.
    """

    candidate: Candidate
    reason: str
    most_mva: float | None = None
    least_cost: float | None = None


@dataclass(frozen=True, eq=False)
class UpratingOptions:
    """The result of a search.

    `options` holds at most one option of each kind, the cheapest first, and those that keep a failure of the existing
    line last. `also_studied` holds the other options that went through every study. If the search `is_complete`, no
    candidate that fails no check is cheaper than the first option.
    """

    objective: Objective
    needed_mva: float
    present_mva: float
    currency: str
    options: list[Option]
    also_studied: list[Option]
    rejections: list[Rejection]
    candidate_count: int
    is_complete: bool
    notes: tuple[Note, ...]

    @property
    def sentence(self) -> str:
        """The best option with its rating and cost, or why there is none."""
        if not self.options:
            return self._why_none()
        best = self.options[0]
        if not best.works and best.verdict == "passes":
            sentence = f"The line reaches {self.needed_mva:g} MVA without any works."
            return " ".join([sentence, *best.reservations(best.checks("not_checked"))])
        lead = _LEADS[self.objective].format(
            name=best.name,
            mva=formatting.rating(best.rating_mva),
            works=self.money(best.cost.initial),
            total=self.money(best.cost.total),
        )
        if any(amount(other.cost, self.objective) < amount(best.cost, self.objective) for other in self.options):
            lead += " The cheaper options below it still fail a check that the existing line fails."
        match best.verdict:
            case "still_fails":
                failed = conclusion.labels([failure.check for failure in best.failures])
                return f"{lead} Like the existing line, it fails these checks: {failed}."
            case "clearance_not_checked":
                return f"{lead} Check its ground clearance before you approve it, which needs the ground profile."
            case "towers_not_checked":
                return f"{lead} It adds load to the towers, so it needs a structural check before you approve it."
        return lead

    @property
    def nearly_passing(self) -> list[Option]:
        """The options that went through every study, and fail no check by more than 5 % of its limit."""
        return [
            option
            for option in self.also_studied
            if option.verdict == "fails"
            and all(failure.is_inherited or failure.is_narrow for failure in option.failures)
        ]

    @property
    def missing_kinds(self) -> dict[Kind, Rejection]:
        """For each kind that has no option, its most promising rejection.

        That is the candidate which loads the towers least among those that could reach the rating, or else the one
        with the highest rating.
        """
        offered = {option.candidate.kind for option in self.options}
        ranked = self._ranked_rejections()
        found = {}
        for kind in KINDS:
            rejected = [rejection for rejection in ranked if rejection.candidate.kind == kind]
            if rejected and kind not in offered:
                reaching = [rejection for rejection in rejected if rejection.most_mva is None]
                found[kind] = min(reaching, key=lambda rejection: rejection.candidate.width_m, default=rejected[0])
        return found

    @property
    def never_checked(self) -> list[Check]:
        """The checks that were made for none of the options."""
        keys = [{check.key for check in option.checks("not_checked")} for option in self.options]
        return [
            check
            for option in self.options[:1]
            for check in option.checks("not_checked")
            if all(check.key in not_made for not_made in keys)
        ]

    def money(self, amount: float) -> str:
        """Return an amount of money as text, such as "R$ 38.2 million"."""
        return f"{self.currency} {formatting.number(amount / MILLION)} million"

    def table(self) -> pd.DataFrame:
        """Return the options in order, each with its rating, works, costs and checks."""
        rows = [
            {
                "Kind": KINDS[option.candidate.kind],
                "Option": option.name,
                "Verdict": VERDICTS[option.verdict],
                "Rating (A)": option.rating_a,
                "Rating (MVA)": option.rating_mva,
                f"Works ({self.currency} million)": option.cost.initial / MILLION,
                f"Life-cycle cost ({self.currency} million)": option.cost.total / MILLION,
                "Works needed": "; ".join(f"{item.description}: {item.quantity_text}" for item in option.works),
                "Checks": " ".join(option.reservations()),
            }
            for option in self.options
        ]
        return pd.DataFrame(rows)

    def rejections_table(self) -> pd.DataFrame:
        """Return every rejected candidate with its reason, the cheapest first."""
        rows = [
            (KINDS[rejection.candidate.kind], rejection.candidate.name(), rejection.reason)
            for rejection in self._ranked_rejections()
        ]
        return pd.DataFrame(rows, columns=["Kind", "Option", "Reason"])

    def _ranked_rejections(self) -> list[Rejection]:
        """Return the rejections that could reach the rating, the cheapest first, and then the others by rating."""
        return sorted(
            self.rejections,
            key=lambda rejection: (rejection.least_cost is None, rejection.least_cost or -(rejection.most_mva or 0)),
        )

    def _why_none(self) -> str:
        """Return why the cheapest candidate is rejected, or how near the best one comes to the required rating."""
        first = self._ranked_rejections()[0]
        if first.most_mva is None:
            return f"No option passes every check. The cheapest is {first.candidate.name()}. {first.reason}"
        return (
            f"No option reaches {self.needed_mva:g} MVA. The nearest is {first.candidate.name()}, whose rating is at "
            f"most {formatting.rating(first.most_mva)} MVA."
        )


def notes(designer: Designer, *, is_complete: bool) -> tuple[Note, ...]:
    """Return what the options assume, and what could not be checked for any of them."""
    evaluation = designer.evaluation
    line = evaluation.scenario.line
    found = []
    if doubt := capacity.clearance(evaluation)[1]:
        finding = f"No uprating option can pass until ground clearance is checked. {doubt.finding}"
        found.append(Note.warning("options_without_clearance", finding, doubt.remedy, doubt.input_path))
    elif len(line.section.towers) < (line.towers or 0):
        finding = (
            "Towers to raise are found only in the tension section that was entered, and their cost is scaled up to "
            "the whole line."
        )
        found.append(Note.info("partial_section_priced", finding))
    if not is_complete:
        finding = (
            "The existing line fails a check that none of the cheapest options corrects, so the search for one that "
            "does was stopped. A more expensive option may pass every check."
        )
        found.append(
            Note.warning("search_stopped", finding, "Correct that failure in an alternative, and search from it.")
        )
    if carried := losses.priced_load(evaluation, designer.existing):
        found.append(Note.info("priced_load", f"{carried.sentence} That load is the same for every option."))
    return tuple(found)
