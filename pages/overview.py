"""The home page: the line's rating, followed by every check with its status and its reason."""

import streamlit as st

from analysis.compare import consequences
from analysis.line.description import description
from analysis.progress import part
from analysis.results import StudyResult
from analysis.scenario import facts
from analysis.studies import all_studies, capacity, conclusion, outcomes, shared_warnings
from linerisk.charts.overview import against_targets
from linerisk.output.escaping import for_markdown
from linerisk.session import navigation, state
from linerisk.views import route
from linerisk.widgets import messages, standing
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field
from linerisk.widgets.header import heading
from linerisk.widgets.outputs import key_figures
from linerisk.widgets.page import tab_columns

Outcome = outcomes.Outcome[StudyResult]


def example_inputs(results: list[Outcome]) -> list[str]:
    """Return the paths of the example's facts that any of these results still uses."""
    return [path for outcome in results for path in outcome.borrowed.get("example", ())]


def line_and_next_step(results: list[Outcome]) -> None:
    """Describe the line, and link to the page that the user most probably needs next."""
    scenario = state.scenario()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(width="content"):
            messages.caption(f"{scenario.line.name}: {description(scenario.line)}.")
        if example_inputs(results):
            navigation.link("new", "Start your own line")
        elif not scenario.station.files:
            navigation.link("station", "Load a weather station")
        else:
            navigation.link("capacity", "See the uprating options")


def limits_of_the_checks(results: list[Outcome]) -> None:
    """State what the checks assume, and which studies were not run on this line."""
    scenario = state.scenario()
    sentences = [conclusion.assumptions(results)]
    for study in all_studies():
        if study.declared_checks and not study.applies(scenario):
            sentences.append(f"{study.title} was not checked. {study.why_left_out(scenario)}")
    if any(outcome.warnings for outcome in results):
        sentences.append("A study that is marked ⚠ has warnings on its page.")
    if text := " ".join(sentences).strip():
        messages.caption(text)


def target_inputs(results: list[Outcome]) -> None:
    """Show the input that holds each study's limit."""
    scenario = state.scenario()
    st.markdown("**Targets**")
    for outcome in results:
        study = outcome.study
        if study.target and study.target.asked_by:
            field(study.target.asked_by)
        elif study.target:
            unit = scenario.spec(study.target.path).unit
            field(study.target.path, label=f"{study.target.label} ({unit})")
    field("switched_off")


badges = heading("Overview")
evaluation = state.evaluation()
existing_line = state.existing_line()
with messages.progress("Running every study…") as progress:
    lines_to_run = 2 if existing_line else 1
    results = outcomes.of_all_studies(evaluation, part(progress, 0, lines_to_run))
    rating = outcomes.of_study(capacity.STUDY, evaluation)
    existing_results = []
    existing_rating = None
    if existing_line:
        existing_results = outcomes.of_all_studies(existing_line, part(progress, 1, lines_to_run))
        existing_rating = outcomes.of_study(capacity.STUDY, existing_line)

# The rating is listed even when the user has not entered a required rating.
if capacity.STUDY.applies(evaluation.scenario):
    results = [rating, *(outcome for outcome in results if outcome.study is not capacity.STUDY)]

if examples := example_inputs(results):
    details = f"These inputs still have the example's values: {facts.listing(evaluation.scenario, examples)}."
    badges.badge("Example data", color="orange", help=for_markdown(details))
standing_sentence = conclusion.short_sentence(results)
tower_warnings = []
if existing_line:
    effects = consequences.of("", evaluation.scenario, results, existing_line.scenario, existing_results)
    if tower_warnings := effects.tower_warnings:
        standing_sentence += " The towers would exceed their design load, and need a structural check."
if rating.result:
    messages.sentence(f"{rating.result.summary.sentence} {standing_sentence}")
    key_figures(rating.result.summary.cards, existing_rating.figures if existing_rating else ())
else:
    messages.sentence(f"The line has no rating yet. {standing_sentence}")
line_and_next_step(results)
for failure in dict.fromkeys(outcome.failure for outcome in results if outcome.failure and not outcome.lacks_facts):
    messages.error(failure)
messages.warnings(tower_warnings)
standing.list_of_checks(results, existing_results)
limits_of_the_checks(results)
messages.warnings(shared_warnings.among(results))

inputs, main = tab_columns()
with inputs:
    target_inputs(results)
with main:
    if chart := against_targets(results, existing_results):
        st.markdown("**How close each study is to its limit**")
        show_chart(chart, "overview")
    if evaluation.scenario.line.route.points:
        route.pictures()
