"""Whether reinforcing the towers pays: the expected life-cycle cost against the strength that is added."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.cost import works
from analysis.cost.assessment import annuity
from analysis.cost.pricing import MILLION
from analysis.line.reinforcement import Reinforcement
from analysis.notes import Note, Severity
from analysis.results import Estimate, KeyFigure
from analysis.scenario.facts import require
from analysis.scenario.prices import CostInputs
from analysis.scenario.scenario import Scenario
from analysis.studies import outcomes, wind
from analysis.studies.evaluation import Evaluation
from analysis.wind.assessment import with_band
from analysis.wind.line_risk import WindExposedLine

_LEVELS = np.arange(1, 11) / 10
_PRICES = ("collapse", "reinforcing", "added_strength")
# The wind study's warnings that the collapse probability, and so the benefit, may be far from the truth.
_DOUBTS = (
    "storm_type_missing",
    "sheltered_station",
    "unlikely_collapses",
    "unlikely_survival",
    "against_observed",
    "collapses_not_stated",
    "collapses_without_years",
    "no_bearing_for_gusts",
    "published_storm_model",
)


@dataclass(frozen=True, eq=False)
class Level:
    """One level of reinforcement. Its costs are present values, and `benefit` is the cost of collapses avoided."""

    added_strength: float
    probability: Estimate
    works_cost: float
    collapse_cost: float
    benefit: Estimate

    @property
    def total_cost(self) -> float:
        """The price of the works plus the expected cost of collapses."""
        return self.works_cost + self.collapse_cost

    @property
    def benefit_cost_ratio(self) -> Estimate | None:
        """The benefit divided by the price, with its 95 % confidence interval. It is None if the price is zero."""
        if not self.works_cost or self.benefit.replicates is None:
            return None
        return with_band(self.benefit.value / self.works_cost, self.benefit.replicates / self.works_cost)


@dataclass(frozen=True, eq=False)
class Appraisal:
    """The costs of reinforcing `towers` towers to each level. The first of `levels` is the line without the works.

    `target` is the accepted annual probability of a collapse. `doubts` are the warnings about that probability which
    could change the decision. `chosen_strength` is the added strength that the appraised scenario has.
    """

    levels: tuple[Level, ...]
    towers: int
    target: float
    prices: CostInputs
    doubts: tuple[Note, ...] = ()
    chosen_strength: float = 0.0

    @property
    def chosen(self) -> Level | None:
        """The level that the scenario proposes, or None if it adds no strength to the existing line."""
        return next((level for level in self.levels[1:] if level.added_strength == self.chosen_strength), None)

    @property
    def best(self) -> Level:
        """The level with the lowest expected life-cycle cost, which is the first level if no reinforcement pays."""
        return min(self.levels, key=lambda level: level.total_cost)

    @property
    def pays(self) -> bool:
        """Whether some reinforcement lowers the expected life-cycle cost."""
        return self.best is not self.levels[0]

    @property
    def candidate(self) -> Level:
        """The best level if it pays, and otherwise the level that recovers the greatest share of its price."""
        priced = [level for level in self.levels if level.works_cost]
        if self.pays or not priced:
            return self.best
        return max(priced, key=lambda level: level.benefit.value / level.works_cost)

    @property
    def meeting_target(self) -> Level | None:
        """The lowest level whose collapse probability is within the accepted value, or None if there is none."""
        return next((level for level in self.levels if level.probability.value <= self.target), None)

    @property
    def sentence(self) -> str:
        """Whether the chosen reinforcement pays, if there is one, and which level is best."""
        sentences = [self._conclusion()]
        if self.chosen:
            sentences = [self._conclusion_on(self.chosen)]
        ratio = (self.chosen or self.candidate).benefit_cost_ratio
        if ratio and (ratio.low or 0) < 1 < (ratio.high or 0):
            sentences.append(
                "This is uncertain, because the 95 % confidence interval of the benefit-cost ratio includes 1."
            )
        if self.chosen and not self.pays:
            sentences.append("No other level is expected to pay.")
        elif self.chosen and self.chosen is not self.best:
            sentences.append(f"The cost is lowest with {100 * self.best.added_strength:g} % of added strength.")
        if any(note.severity == Severity.PRELIMINARY for note in self.doubts):
            sentences.insert(0, "This appraisal is preliminary.")
        return " ".join(sentences)

    def _conclusion_on(self, level: Level) -> str:
        """Return whether this level pays, with its effect on the life-cycle cost."""
        towers = formatting.count(self.towers, "tower")
        added = f"{100 * level.added_strength:g}"
        saving = self.levels[0].total_cost - level.total_cost
        if saving > 0:
            return (
                f"Reinforcing {towers} by {added} % is expected to pay, because it lowers the expected life-cycle "
                f"cost by {self._money(saving)}."
            )
        return (
            f"Reinforcing {towers} by {added} % is not expected to pay, because it raises the expected "
            f"life-cycle cost by {self._money(abs(saving))}."
        )

    def _conclusion(self) -> str:
        """Return the best level and its saving, or the highest benefit-cost ratio if no level pays."""
        level = self.candidate
        towers = formatting.count(self.towers, "tower")
        added = f"{100 * level.added_strength:g}"
        ratio = level.benefit_cost_ratio
        if self.pays:
            saving = self._money(self.levels[0].total_cost - level.total_cost)
            return (
                f"Reinforcing {towers} is expected to pay. The most economical level is {added} % of added "
                f"strength, which lowers the expected life-cycle cost by {saving}."
            )
        if ratio is None:
            return f"No further reinforcement of {towers} lowers the expected life-cycle cost."
        return (
            f"Reinforcing {towers} is not expected to pay. The highest benefit-cost ratio is "
            f"{formatting.number(ratio.value)}, with {added} % of added strength."
        )

    @property
    def figures(self) -> tuple[KeyFigure, ...]:
        """The best level, and the benefit-cost ratio, price and risk of the chosen level, or else of the candidate."""
        level = self.chosen or self.candidate
        detail = f"if {100 * level.added_strength:g} % of strength is added"
        best = Estimate(100 * self.best.added_strength)
        reason = "of added strength"
        if not self.pays:
            reason = "of added strength, because adding more does not pay"
        figures = [KeyFigure("best_level", "Most economical level", best, "%", reason, better="neither")]
        if ratio := level.benefit_cost_ratio:
            figures.append(KeyFigure("benefit_cost_ratio", "Benefit-cost ratio", ratio, "", detail, better="higher"))
        price = Estimate(level.works_cost / MILLION)
        return (
            *figures,
            KeyFigure("works_cost", f"Price of the works ({self.prices.currency})", price, "million", detail),
            KeyFigure("collapse_risk", "Collapse probability", level.probability, "per year", detail, "probability"),
        )

    @property
    def notes(self) -> tuple[Note, ...]:
        """What could change the decision, and the reinforcement that the accepted probability needs."""
        notes = []
        if self.doubts:
            findings = " ".join(note.finding for note in self.doubts)
            finding = f"The benefit is only as reliable as the collapse probability. {findings}"
            notes.append(Note.warning("risk_in_doubt", finding))
        defaults = CostInputs()
        if unchanged := [name for name in _PRICES if self.prices.get(name) == defaults.get(name)]:
            labels = formatting.listing(f"'{defaults.spec(name).label}'" for name in unchanged)
            finding = f"These prices are illustrative defaults, so they are not an estimate for this line: {labels}."
            notes.append(Note.warning("illustrative_prices", finding, "Enter your own prices."))
        level = self.chosen or self.candidate
        ratio = level.benefit_cost_ratio
        if self.pays and self.best is self.levels[-1]:
            finding = "The cost is still falling at the highest level that was tried, so new towers may be better."
            notes.append(Note.warning("best_at_limit", finding, "Compare an alternative with new towers."))
        if ratio and ratio.value > 0:
            finding = (
                f"Adding {100 * level.added_strength:g} % of strength pays if one collapse costs more than "
                f"{self._money(self.prices.collapse / ratio.value)}."
            )
            notes.append(Note.info("break_even", finding))
        return (*notes, self._target_note())

    def table(self) -> pd.DataFrame:
        """Tabulate the collapse probability, the costs and the benefit-cost ratio of every level."""
        money = f"{self.prices.currency} million"
        rows = []
        for level in self.levels:
            ratio = level.benefit_cost_ratio
            rows.append(
                {
                    "Added strength (%)": 100 * level.added_strength,
                    "Collapse probability per year": level.probability.value,
                    f"Works ({money})": level.works_cost / MILLION,
                    f"Expected collapses ({money})": level.collapse_cost / MILLION,
                    f"Total ({money})": level.total_cost / MILLION,
                    "Benefit-cost ratio": ratio.value if ratio else np.nan,
                }
            )
        table = pd.DataFrame(rows)
        table.attrs = {"probabilities": ("Collapse probability per year",), "decimals": {"Added strength (%)": 0}}
        return table

    def _target_note(self) -> Note:
        """Return a note on the lowest level that meets the accepted probability, whether or not that level pays."""
        accepted = formatting.probability(self.target)
        level = self.meeting_target
        if level is None:
            finding = (
                f"Even {100 * self.levels[-1].added_strength:g} % of added strength on these towers does not lower "
                f"the collapse probability to the accepted {accepted} per year."
            )
        elif level is self.levels[0]:
            finding = f"The estimate is within the accepted {accepted} per year without these works."
        else:
            finding = (
                f"Lowering the collapse probability to the accepted {accepted} per year takes "
                f"{100 * level.added_strength:g} % of added strength, at a price of {self._money(level.works_cost)}."
            )
        return Note.info("level_for_target", finding)

    def _money(self, amount: float) -> str:
        """Return an amount in millions, with its currency."""
        return f"{self.prices.currency} {formatting.number(amount / MILLION)} million"


def appraise(evaluation: Evaluation, existing: Scenario | None = None) -> Appraisal:
    """Return the cost curve, the benefit-cost ratios and the best level of reinforcing the scenario's chosen towers.

    Every level is compared with the same line without the reinforcement. If the scenario is an alternative,
    `existing` is its existing line. A missing wind climate or fact raises `MissingFactsError`.
    """
    scenario = evaluation.scenario
    require(scenario, wind.STUDY.reads(scenario).required)
    design = wind.design(evaluation)
    chosen = scenario.line.tower.reinforcement
    standing = (existing or scenario).line.tower.reinforcement
    if existing and scenario.has_new_towers:
        standing = Reinforcement()
    sufficient = evaluation.step(_least_sufficient, design, chosen, scenario.wind.target)
    levels = np.union1d(_LEVELS, [chosen.added_strength, sufficient]).tolist()
    options = (standing, *(chosen.replace(added_strength=level) for level in levels if level > standing.added_strength))
    probabilities = evaluation.step(_probabilities, design, options)
    prices = scenario.cost
    # A line that collapses is rebuilt as it was, so every year has the same expected cost, as in the life-cycle cost.
    per_probability = prices.collapse * annuity(prices.discount_rate, scenario.wind.life_years)
    before, before_by_replicate = probabilities[0]
    appraised = []
    for option, (value, replicates) in zip(options, probabilities, strict=True):
        benefit = with_band(per_probability * (before - value), per_probability * (before_by_replicate - replicates))
        price = works.reinforcement(prices, standing, option, design.towers)
        probability = with_band(value, replicates)
        appraised.append(Level(option.added_strength, probability, price, per_probability * value, benefit))
    warnings = outcomes.of_study(wind.STUDY, evaluation).warnings
    doubts = tuple(note for note in warnings if note.code in _DOUBTS or note.severity == Severity.PRELIMINARY)
    towers = int(chosen.is_chosen(design.towers).sum())
    return Appraisal(tuple(appraised), towers, scenario.wind.target, prices, doubts, chosen.added_strength)


def _least_sufficient(design: WindExposedLine, towers: Reinforcement, target: float) -> float:
    """Return the least added strength, to the next whole per cent, that meets the target, or else the highest level."""

    def is_sufficient(percent: int) -> bool:
        return design.risk_with(towers.replace(added_strength=percent / 100).parts(design.towers)).annual() <= target

    return bisect_left(range(round(100 * _LEVELS[-1])), True, key=is_sufficient) / 100


def _probabilities(design: WindExposedLine, options: tuple[Reinforcement, ...]) -> list[tuple[float, Array]]:
    """Return the annual collapse probability with each reinforcement, and its replicates."""
    risks = (design.risk_with(option.parts(design.towers)) for option in options)
    return [(risk.annual(), risk.within(np.ones(1), band=True)[0]) for risk in risks]
