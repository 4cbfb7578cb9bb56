"""Life-cycle cost rests on what is built, and on the wind, surge and foundation studies."""

from analysis import formatting
from analysis.cost import assessment, changes, quantities, works
from analysis.cost.assessment import Hazards, LifeCycleCost
from analysis.errors import InputError
from analysis.inputs import differing_values, touches, within
from analysis.notes import Note
from analysis.results import StudyResult, find_figure
from analysis.scenario import edits
from analysis.scenario.edits import Edit
from analysis.scenario.existing import resolved
from analysis.scenario.facts import require
from analysis.scenario.scenario import Scenario
from analysis.studies import foundations, outcomes, surge, wind
from analysis.studies.evaluation import Evaluation
from analysis.studies.study import Study

MILLION = 1e6
Quantities = tuple[works.Works, Hazards, float]  # What is built, what goes wrong, and a year's losses in MWh.


def cost(evaluation: Evaluation, existing: Scenario | None = None) -> LifeCycleCost:
    """Return the life-cycle cost of changing the `existing` line into this one, or of the whole line without it."""
    line, expected, lost_mwh = evaluation.unpriced.remembered(quantities_of)
    scenario = evaluation.scenario
    before = _standing(evaluation, existing)
    return assessment.run(scenario.cost, line, before, scenario.wind.life_years, expected, lost_mwh)


def quantities_of(evaluation: Evaluation) -> Quantities:
    """Return what is built, the expected failures, and the electrical losses in MWh per year."""
    return quantities.works_of(evaluation.scenario), hazards(evaluation), quantities.lost_mwh(evaluation)


def _standing(evaluation: Evaluation, existing: Scenario | None) -> works.Works | None:
    """Return the existing line as it is priced. A fact that only the alternative states describes what stands."""
    if existing is None:
        return None
    stated = {
        path: values[1] for path, _, values in differing_values([existing, evaluation.scenario]) if edits.is_works(path)
    }
    if touches(stated, "line.route"):
        stated = {path: value for path, value in stated.items() if not within(path, "line.route")}
        stated["line.route"] = evaluation.scenario.line.route
    is_entry = edits.enters_fact(existing, stated)
    typical = {path for path in stated if existing.source(path) == "typical"}
    entries, _ = Edit(stated).split(lambda path: is_entry(path) and path not in typical)
    if entries.values:
        existing = resolved(entries.applied_to(existing))
    return evaluation.step(quantities.works_of, evaluation.of(existing).unpriced.scenario)


def basis(scenario: Scenario, existing: Scenario | None) -> str:
    """Return a phrase that says what is priced, such as "as a change, at 540 A"."""
    if existing is None:
        phrase = "as a whole line, then new towers" if scenario.has_new_towers else "as a whole line"
    elif scenario == existing:
        phrase = "as it stands"
    else:
        phrase = "as a change"
    if scenario.rating.current_a:
        return f"{phrase}, at {scenario.rating.current_a:g} A"
    return phrase


def basis_sentence(scenario: Scenario, existing: Scenario | None) -> str:
    """Return what the initial cost covers, and the current at which the losses are priced."""
    if existing is None and scenario.has_new_towers:
        sentence = "The initial cost is that of building the whole line and then replacing its towers."
    elif existing is None:
        sentence = "The initial cost is that of building the whole line."
    elif scenario == existing:
        sentence = "The line is already built, so it has no initial cost."
    else:
        sentence = "The initial cost is that of the works on the existing line."
    if scenario.rating.current_a:
        return f"{sentence} Electrical losses are priced at a current of {scenario.rating.current_a:g} A."
    return sentence


def hazards(evaluation: Evaluation) -> Hazards:
    """Return the failures that the studies expect. A study that has no result counts as zero."""
    expected = evaluation.unpriced.remembered(_hazards)
    return Hazards(*(expected.get(study) or 0 for study in (wind.STUDY, surge.STUDY, foundations.STUDY)))


def omissions(evaluation: Evaluation, existing: Scenario | None) -> list[Note]:
    """Return a warning for each thing that the cost leaves out."""
    notes = []
    if before := _standing(evaluation, existing):
        line = evaluation.unpriced.remembered(quantities_of)[0]
        if unpriced := formatting.listing(changes.unpriced(before, line)):
            finding = f"The cost leaves out {unpriced}, because that work has no unit price."
            notes.append(Note.warning("unpriced_works", finding, "Add your own estimate to the total."))
    lacking = [study.title for study, value in evaluation.unpriced.remembered(_hazards).items() if value is None]
    if evaluation.scenario.rating.current_a is None:
        lacking.append("electrical losses")
    if lacking:
        finding = f"The life-cycle cost leaves out these items, which have no result: {formatting.listing(lacking)}."
        notes.append(Note.warning("costs_left_out", finding, "Enter the missing inputs to include their costs."))
    return notes


def _hazards(evaluation: Evaluation) -> dict[Study[StudyResult], float | None]:
    """Return what each study that applies expects to go wrong, or None for a study that has no result."""
    expected: dict[Study[StudyResult], float | None] = {}
    if wind.STUDY.applies(evaluation.scenario):
        expected[wind.STUDY] = collapse_probability(evaluation)
    for study, key in ((surge.STUDY, "flashover_rate"), (foundations.STUDY, "foundations_to_redo")):
        if study.applies(evaluation.scenario):
            figure = find_figure(key, outcomes.of_study(study, evaluation).figures)
            expected[study] = figure.estimate.value if figure else None
    return expected


def collapse_probability(evaluation: Evaluation) -> float | None:
    """Return the yearly probability that wind brings down a tower of the line, or None if it cannot be found.

    This skips the wind study's confidence interval and tables, which a search over design winds does not need.
    """
    try:
        require(evaluation.scenario, wind.STUDY.reads(evaluation.scenario).required)
        return wind.design(evaluation).probability()
    except InputError:
        return None
