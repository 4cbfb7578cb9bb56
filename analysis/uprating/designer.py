"""Designs, prices and checks candidates in stages. Each stage costs more time and gives a closer bound on the cost."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from analysis import formatting
from analysis.conductors import Conductor
from analysis.cost import assessment, losses, pricing, quantities
from analysis.cost.assessment import Hazards, LifeCycleCost
from analysis.cost.works import Works
from analysis.errors import InputError, stated
from analysis.line.line import USUAL_TEMPERATURE_C
from analysis.rating.inputs import Period
from analysis.rating.still_air import in_thin_air
from analysis.scenario.alternative import NEW_TOWERS
from analysis.scenario.existing import resolved
from analysis.scenario.facts import require
from analysis.studies import capacity, outcomes, studies_with_verdicts
from analysis.studies.evaluation import Evaluation
from analysis.uprating import design, options
from analysis.uprating.candidates import Candidate
from analysis.uprating.design import OptionDesign
from analysis.uprating.options import Failure, Option
from analysis.uprating.thermal import Demand, Demands, Temperatures

# New towers are designed for their final height, so raising them changes their collapse probability only through the
# resizing of their members. A bound takes this share of the probability before raising.
_NEW_TOWER_COLLAPSE_SHARE = 0.9


class Designer:
    """Turns candidates into options that add to the works of `start`, whose line `evaluation` evaluates.

    A candidate that cannot be built raises `InputError` with the reason.
    """

    def __init__(self, evaluation: Evaluation, start: OptionDesign) -> None:
        """Prepare what all designs share: the present checks, and the currents that the required rating demands."""
        scenario = evaluation.scenario
        self.needed_mva = stated(scenario.capacity.needed_mva, "the required rating")
        require(scenario, (*quantities.FACTS, *capacity.STUDY.reads(scenario).required))
        if scenario.line.section.towers:
            require(scenario, ["line.max_temperature_c"])  # The present clearance cannot be checked without it.
        self.evaluation = evaluation
        self.existing = resolved(start.existing)
        self.present = outcomes.of_all_studies(evaluation)
        self._start = start
        rated = capacity.STUDY.evaluate(evaluation)
        self._limits = rated.limits
        self._demands = _demands(evaluation, stated(rated.needed_a, "the voltage"))
        # An option operates at the required current, so it must also pass the annual risk checks at that current.
        self._operating = Demand(
            math.floor(self.needed_mva / self._limits.mva(1)),
            replace(capacity.criteria(evaluation), basis="annual"),
            capacity.long_duration(evaluation, Period()),
        )
        self._before = pricing.standing_works(evaluation, self.existing)
        self._unchanged = {
            False: quantities.works_of(scenario),
            True: quantities.works_of(start.choosing({NEW_TOWERS: True}).scenario),
        }
        self._loading = losses.loading(evaluation, self.existing)
        self._repairs = pricing.hazards(evaluation).foundations_to_redo
        self._bundles = range(1, max(scenario.line.bundle, 4) + 1)
        self._collapses: dict[Candidate, float] = {}
        # These results are shared by several candidates, or are asked for again by a later pass of the search.
        self._lost_mwh = cache(self._lost_mwh_by_bundle)
        self._most_a = cache(self._demands.demands[0].most_a)
        self._temperatures = cache(self._demands.temperatures)
        self.draft = cache(self._draft)
        self.structural_failures = cache(self._structural_failures)

    @property
    def current_a(self) -> float:
        """The rating that an option needs, in A."""
        return self._demands.demands[0].current_a

    def most_mva(self, candidate: Candidate) -> float:
        """Return an upper bound on the candidate's rating, at its conductor's maximum continuous temperature."""
        return self._limits.mva(candidate.bundle * self._most_a(candidate.conductor))

    def require_rating(self, candidate: Candidate) -> None:
        """Raise `InputError` if the candidate cannot reach the required rating at any temperature."""
        if self.most_mva(candidate) < self._limits.mva(self.current_a):
            raise InputError(
                f"Its rating is at most {formatting.rating(self.most_mva(candidate))} MVA at the conductor's maximum "
                f"continuous temperature of {candidate.conductor.highest_c:g} °C."
            )

    def first_bound(self, candidate: Candidate) -> LifeCycleCost:
        """Return the cost of the candidate's conductors, towers and losses, without building a scenario.

        The existing towers are at least as likely to collapse as under any narrower and lighter phase studied so far.
        """
        line = replace(self._unchanged[candidate.on_new_towers], conductor=candidate.conductor, bundle=candidate.bundle)
        line = replace(line, design_temperature_c=min(line.design_temperature_c, candidate.conductor.highest_c))
        if candidate.on_new_towers:
            built_for = line.towers.built_for.replace(conductor=candidate.named, bundle=candidate.bundle)
            line = replace(line, towers=replace(line.towers, built_for=built_for))
            return self._priced(candidate, line, 0)
        known = [value for other, value in self._collapses.items() if candidate.loads_towers_as_much_as(other)]
        return self._priced(candidate, line, max(known, default=0))

    def bound(self, candidate: Candidate, unfinished: OptionDesign, *, with_collapses: bool) -> LifeCycleCost:
        """Return a lower bound on the cost of any design that adds to the works of this one."""
        probability = 0.0
        if with_collapses:
            probability = design.collapse_probability(self.evaluation.of(unfinished.scenario))
            if not candidate.on_new_towers:
                self._collapses.setdefault(candidate, probability)  # The first bound is that of the unraised draft.
        if candidate.on_new_towers:
            probability *= _NEW_TOWER_COLLAPSE_SHARE
        return self._priced(candidate, quantities.works_of(unfinished.scenario), probability)

    def designs(self, candidate: Candidate) -> Iterator[OptionDesign]:
        """Yield the candidate's design as it is completed on all the hours. The last one is the finished design."""
        needed = self._needed(candidate, is_bound=False)
        current = self.draft(candidate).choosing({"line.max_temperature_c": needed.design_c})
        for raised in design.raisings(current, self.evaluation, needed.clearance_c):
            current = raised
            yield current
        if candidate.on_new_towers:
            current = design.strong_enough(current, self.evaluation)
        yield self._at_required_current(candidate, current, needed)

    def option(self, candidate: Candidate, finished: OptionDesign) -> Option:
        """Run every study on a finished design, and price it as Compare does."""
        tried = self.evaluation.of(finished.scenario)
        results = outcomes.of_all_studies(tried)
        rated = capacity.STUDY.evaluate(tried)
        rating_a = rated.governing.current_a
        return Option(
            candidate,
            finished,
            rating_a,
            rated.limits.mva(rating_a),
            pricing.cost(tried, self.existing),
            tuple(pricing.work_items(tried, self.existing)),
            tuple(results),
            tuple(failure for outcome in results for failure in options.failures(outcome, self.present)),
            has_clearance=rated.doubt is None,
        )

    def failures_in(self, study_key: str, finished: OptionDesign) -> list[Failure]:
        """Return the design's failures in one study, without running the others."""
        tried = self.evaluation.of(finished.scenario)
        studies = [study for study in studies_with_verdicts(finished.scenario) if study.key == study_key]
        return [
            failure for study in studies for failure in options.failures(outcomes.of_study(study, tried), self.present)
        ]

    def _at_required_current(self, candidate: Candidate, finished: OptionDesign, needed: Temperatures) -> OptionDesign:
        """Return the design with the required current as its operating current, so that its risks refer to that load.

        A deterministic or NBR 5422 rating may carry more risk than the user accepts. That risk must not overrule the
        rating basis, so such a design keeps the line's operating current.
        """
        operating = self._operating
        if operating.current_a <= (finished.scenario.rating.current_a or 0):
            return finished
        if capacity.criteria(self.evaluation).basis != "annual":
            annual = operating.temperatures(candidate.conductor, candidate.bundle, needed.design_c, is_bound=False)
            if annual is None or annual.design_c > needed.design_c or annual.clearance_c > needed.clearance_c:
                return finished
        return finished.choosing({"rating.current_a": operating.current_a})

    def _draft(self, candidate: Candidate) -> OptionDesign:
        """Return the design before any raising, at a design temperature that may still be too low."""
        design_c = self._needed(candidate, is_bound=True).design_c
        draft = design.rewired(self._start, candidate, design_c, self._demands.highest_a)
        if candidate.on_new_towers:
            return design.strong_enough(draft, self.evaluation)
        return draft

    def _structural_failures(self, candidate: Candidate) -> list[Failure]:
        """Return the structural checks that the candidate's conductors fail on the existing towers, before raising."""
        unraised = design.rewired(self._start, candidate, self._demands.least_c, 0)
        self._collapses[candidate] = design.collapse_probability(self.evaluation.of(unraised.scenario))
        found: list[Failure] = []
        for study in studies_with_verdicts(unraised.scenario):
            if study.topic == "structures" and all(failure.is_inherited for failure in found):
                found += self.failures_in(study.key, unraised)
        return found

    def _needed(self, candidate: Candidate, *, is_bound: bool) -> Temperatures:
        """Return the temperatures that the candidate needs, or lower bounds on them."""
        needed = self._temperatures(candidate.conductor, candidate.bundle, is_bound=is_bound)
        if needed is None:
            raise InputError(
                f"It cannot carry {formatting.rating(self._demands.highest_a)} A within the conductor's maximum "
                f"continuous temperature of {candidate.conductor.highest_c:g} °C."
            )
        return needed

    def _lost_mwh_by_bundle(self, conductor: Conductor) -> dict[int, float]:
        """Return the yearly losses of this conductor in each bundle, in MWh."""
        return dict(zip(self._bundles, self._loading.lost_mwh(conductor, *self._bundles), strict=True))

    def _priced(self, candidate: Candidate, line: Works, collapse_probability: float) -> LifeCycleCost:
        """Return the life-cycle cost of this line without its flashovers and other outages."""
        scenario = self.evaluation.scenario
        hazards = Hazards(collapse_probability, 0, self._repairs)
        lost_mwh = self._lost_mwh(candidate.conductor)[candidate.bundle]
        return assessment.run(scenario.cost, line, self._before, scenario.wind.life_years, hazards, lost_mwh)


def _demands(evaluation: Evaluation, needed_a: float) -> Demands:
    """Return the required current under the rating basis, and the operating current if that could need more."""
    scenario = evaluation.scenario
    year = capacity.long_duration(evaluation, Period())
    criteria = capacity.criteria(evaluation)
    # An option that reached the required rating only at sea level could not be approved.
    demands = [Demand(needed_a, criteria, replace(year, selection=in_thin_air(year.selection)))]
    # The thermal and clearance risks are checked at the operating current, over all the chosen hours together.
    annual = replace(criteria, basis="annual")
    operating_a = scenario.rating.current_a
    if operating_a and (operating_a > needed_a or criteria != annual):
        demands.append(Demand(operating_a, annual, year))
    return Demands(tuple(demands), scenario.line.max_temperature_c or USUAL_TEMPERATURE_C)
