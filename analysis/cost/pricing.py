"""Life-cycle cost rests on what is built, and on the wind, surge and foundation studies."""

from analysis import formatting
from analysis.cost import assessment, quantities, works
from analysis.cost.assessment import Hazards, LifeCycleCost
from analysis.errors import InputError
from analysis.notes import Note
from analysis.results import StudyResult, find_figure
from analysis.scenario import late_facts
from analysis.scenario.facts import require
from analysis.scenario.scenario import Scenario
from analysis.studies import foundations, outcomes, surge, wind
from analysis.studies.evaluation import Evaluation
from analysis.studies.study import Study

MILLION = 1e6
Quantities = tuple[works.Works, Hazards, float]  # What is built, what goes wrong, and a year's losses in MWh.


def cost(evaluation: Evaluation, existing: Scenario | None = None) -> LifeCycleCost:
    """Of changing the `existing` line into this one, or of the whole line."""
    line, expected, lost_mwh = evaluation.unpriced.remembered(quantities_of)
    scenario, before = evaluation.scenario, _standing(evaluation, existing)
    return assessment.run(scenario.cost, line, before, scenario.wind.life_years, expected, lost_mwh)


def quantities_of(evaluation: Evaluation) -> Quantities:
    return quantities.works_of(evaluation.scenario), hazards(evaluation), quantities.lost_mwh(evaluation)


def _standing(evaluation: Evaluation, existing: Scenario | None) -> works.Works | None:
    """A survey that came later describes what stands, and builds nothing."""
    if existing is None:
        return None
    surveyed, tower = late_facts.completed(evaluation.scenario, existing), evaluation.scenario.line.tower
    is_same_steel = tower.strength.source == "steel" and not tower.is_resized
    if is_same_steel and tower.design_speed_ms == existing.line.tower.design_speed_ms:
        # Another basis for its design wind only corrects the record.
        surveyed = surveyed.updated({"line.tower.design_basis": tower.design_basis})
    return evaluation.step(quantities.works_of, evaluation.of(surveyed).unpriced.scenario)


def basis(scenario: Scenario, existing: Scenario | None) -> str:
    """What the price is of."""
    what = "as it stands" if scenario == existing else "as a change"
    if existing is None:
        what = "as a whole line" + ", then new towers" * scenario.has_new_towers
    return f"{what}, at {scenario.rating.current_a:g} A" if scenario.rating.current_a else what


def hazards(evaluation: Evaluation) -> Hazards:
    found = evaluation.unpriced.remembered(_hazards)
    return Hazards(*(found.get(study) or 0 for study in (wind.STUDY, surge.STUDY, foundations.STUDY)))


def omissions(evaluation: Evaluation, existing: Scenario | None) -> list[Note]:
    """Return a warning for each thing that the cost leaves out."""
    notes = []
    if before := _standing(evaluation, existing):
        line = evaluation.unpriced.remembered(quantities_of)[0]
        if unpriced := formatting.listing(works.unpriced(before, line)):
            notes.append(Note.warning("unpriced_works", f"No price is set for {unpriced}.", "Add yours to the total."))
    lacking = [study.title for study, value in evaluation.unpriced.remembered(_hazards).items() if value is None]
    if evaluation.scenario.rating.current_a is None:
        lacking.append("electrical losses")
    if lacking:
        finding = f"The cost leaves out {formatting.listing(lacking)}, for want of a result."
        notes.append(Note.warning("costs_left_out", finding))
    return notes


def _hazards(evaluation: Evaluation) -> dict[Study[StudyResult], float | None]:
    """Return what each study that applies expects to go wrong, or None for a study that has no result."""
    found: dict[Study[StudyResult], float | None] = {}
    if wind.STUDY.applies(evaluation.scenario):
        found[wind.STUDY] = collapse_probability(evaluation)
    for study, key in ((surge.STUDY, "flashover_rate"), (foundations.STUDY, "foundations_to_redo")):
        if study.applies(evaluation.scenario):
            figure = find_figure(key, outcomes.of_study(study, evaluation).figures)
            found[study] = figure.estimate.value if figure else None
    return found


def collapse_probability(evaluation: Evaluation) -> float | None:
    """Without the study's band and tables, which a search over design winds would work out for nothing."""
    try:
        require(evaluation.scenario, wind.STUDY.reads(evaluation.scenario).required)
        return wind.design(evaluation).probability()
    except InputError:
        return None
