"""Life-cycle cost rests on what is built, and on the wind, surge and foundation studies."""

from analysis import formatting
from analysis.cost import assessment, changes, losses, quantities, records, works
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
from analysis.studies import foundations, insulation, outcomes, surge, wind
from analysis.studies.evaluation import Evaluation
from analysis.studies.study import Study

MILLION = 1e6
Quantities = tuple[works.Works, Hazards]  # What is built, and what is expected to go wrong.


def cost(evaluation: Evaluation, existing: Scenario | None = None) -> LifeCycleCost:
    """Return the life-cycle cost of changing the `existing` line into this one, or of the whole line without it."""
    return evaluation.remembered(_cost, existing)


def _cost(evaluation: Evaluation, existing: Scenario | None) -> LifeCycleCost:
    line, expected = evaluation.unpriced.remembered(quantities_of)
    scenario = evaluation.scenario
    before = None
    if existing is not None:
        existing = _as_it_stands(evaluation, existing)
        before = _works_of(evaluation, existing)
    lost_mwh = losses.lost_mwh(evaluation, existing)
    return assessment.run(scenario.cost, line, before, scenario.wind.life_years, expected, lost_mwh)


def quantities_of(evaluation: Evaluation) -> Quantities:
    """Return what is built and the expected failures."""
    return quantities.works_of(evaluation.scenario), hazards(evaluation)


def work_items(evaluation: Evaluation, existing: Scenario) -> list[changes.WorkItem]:
    """Return every item of the works that change the `existing` line into this one."""
    before = standing_works(evaluation, existing)
    return changes.items(evaluation.scenario.cost, before, _works_of(evaluation, evaluation.scenario))


def standing_works(evaluation: Evaluation, existing: Scenario) -> works.Works:
    """Return the `existing` line in the units in which it is priced, as the starting point of this line's works."""
    return _works_of(evaluation, _as_it_stands(evaluation, existing))


def _works_of(evaluation: Evaluation, scenario: Scenario) -> works.Works:
    """Return a line in the units in which it is priced. Editing a price does not recalculate them."""
    return evaluation.step(quantities.works_of, evaluation.of(scenario).unpriced.scenario)


def _as_it_stands(evaluation: Evaluation, existing: Scenario) -> Scenario:
    """Return the existing line as it is priced. A fact that only the alternative states describes what stands."""
    stated = {
        path: values[1] for path, _, values in differing_values([existing, evaluation.scenario]) if edits.is_works(path)
    }
    if touches(stated, "line.route"):
        stated = {path: value for path, value in stated.items() if not within(path, "line.route")}
        stated["line.route"] = evaluation.scenario.line.route
    is_entry = edits.enters_fact(existing, stated)
    # Replacing a typical value is priced, because the studies assess it as works.
    entries, _ = Edit(stated).split(lambda path: is_entry(path) and existing.source(path) != "typical")
    if not entries.values:
        return existing
    return resolved(entries.applied_to(existing))


def basis_sentence(evaluation: Evaluation, existing: Scenario | None) -> str:
    """Return what the initial cost covers, and the load at which the losses are priced."""
    return " ".join(note.finding for note in basis_notes(evaluation, existing))


def basis_notes(evaluation: Evaluation, existing: Scenario | None) -> list[Note]:
    """Return a note on what the initial cost covers, and one on the load at which the losses are priced."""
    scenario = evaluation.scenario
    if existing is None and scenario.has_new_towers:
        sentence = "The initial cost is that of building the whole line and then replacing its towers."
    elif existing is None:
        sentence = "The initial cost is that of building the whole line."
    elif scenario == existing:
        sentence = "The line is already built, so it has no initial cost."
    else:
        sentence = "The initial cost is that of the works on the existing line."
    notes = [Note.info("cost_basis", sentence)]
    if carried := losses.priced_load(evaluation, existing and _as_it_stands(evaluation, existing)):
        notes.append(Note.info("priced_load", f"{carried.sentence} Corona losses are not included."))
    return notes


def hazards(evaluation: Evaluation) -> Hazards:
    """Return the failures that the studies expect. A study that has no result counts as zero."""
    expected = evaluation.unpriced.remembered(_hazards)
    collapses, flashovers, repairs = (
        expected.get(study) or 0 for study in (wind.STUDY, surge.STUDY, foundations.STUDY)
    )
    return Hazards(collapses, flashovers, repairs, insulation.priced_outages_per_year(evaluation))


def omissions(evaluation: Evaluation, existing: Scenario | None) -> list[Note]:
    """Return a warning for each thing that the cost leaves out."""
    notes = []
    if existing is not None:
        notes += records.restated(evaluation.scenario, existing)
        existing = _as_it_stands(evaluation, existing)
        before = _works_of(evaluation, existing)
        line = _works_of(evaluation, evaluation.scenario)
        if unpriced := formatting.listing(changes.unpriced(before, line)):
            finding = f"The cost leaves out {unpriced}, because that work has no unit price."
            notes.append(Note.warning("unpriced_works", finding, "Add your own estimate to the total."))
    lacking = [study.title for study, value in evaluation.unpriced.remembered(_hazards).items() if value is None]
    if losses.priced_load(evaluation, existing) is None:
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
