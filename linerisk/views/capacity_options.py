"""This tab of the Line rating page shows the uprating options."""

from functools import partial

import streamlit as st
from pydantic_core import to_json

from analysis import formatting
from analysis.capacity import required
from analysis.capacity.assessment import LOADING, CapacityResult
from analysis.cost import quantities, tables
from analysis.errors import InputError, stated
from analysis.scenario import facts
from analysis.studies import capacity, conclusion, outcomes
from analysis.uprating import search
from analysis.uprating.candidates import KINDS
from analysis.uprating.findings import UpratingOptions
from analysis.uprating.options import OBJECTIVES, VERDICTS, Objective, Option
from linerisk.charts.capacity_options import works_against_life_cycle
from linerisk.output.escaping import for_markdown
from linerisk.project.uprating import start_of
from linerisk.session import navigation, state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, fields
from linerisk.widgets.outputs import download, show_table

_INCREASES_PERCENT = (10, 20, 30, 50, 100)
_COLUMN_WIDTHS = (2.6, 1.1, 1.6, 1.6, 4.8, 2.3)


def ways(result: CapacityResult) -> None:
    """Show the uprating options for the required rating, or ask for that rating."""
    stated(result.limits.voltage_kv, "the voltage, on the Line page")
    if not result.inputs.needed_mva or not result.needed_a:
        _ask(result)
        return
    if result.needed_a <= result.governing.current_a:
        _already_reached(result, result.inputs.needed_mva)
        return
    if lacking := facts.missing(state.scenario(), quantities.FACTS):
        st.markdown("Enter these facts about the existing line, so that the uprating options can be priced.")
        with st.container(width=420):
            fields(*lacking)
        return
    _increase(result, result.inputs.needed_mva)
    objective = st.radio(
        "Rank the options by",
        list(OBJECTIVES),
        format_func=OBJECTIVES.__getitem__,
        key="options:objective",
        horizontal=True,
        persist_state="session",
    )
    if state.project().alternative:
        st.info(
            "These options add to the works of the alternative that you are editing, and their costs include those "
            "works. If the alternative changes the conductor, every option keeps that conductor. Switch to the "
            "existing line at the top of the page to see all the options for the line as it stands.",
            icon=":material/info:",
        )
    found = _searched(objective)
    messages.sentence(found.sentence)
    messages.warnings(found.notes)
    if found.options:
        _ranked_table(found)
    left, right = st.columns(2, gap="medium")
    with left:
        _missing_kinds(found)
        _remarks(found)
    if len(found.options) + len(found.nearly_passing) > 1:
        with right:
            show_chart(works_against_life_cycle(found), "capacity:options")
    _rejections(found)


def _ask(result: CapacityResult) -> None:
    """Offer required ratings that are round percentages above the declared rating, or else the calculated one."""
    if declared_a := state.scenario().line.declared_rating_a:
        present_a = declared_a
        prompt = "Enter a required rating, or choose an increase over the declared rating of {} MVA:"
    elif result.governing.current_a:
        present_a = result.governing.current_a
        prompt = "Enter a required rating, or choose an increase over the line's rating of {} MVA:"
    else:
        present_a = result.capacity.but_for_clearance_a
        prompt = "Enter a required rating, or choose an increase over the {} MVA that the other limits allow:"
    present_mva = result.limits.mva(present_a)
    if present_mva < 1:
        st.markdown("Enter a required rating to see the uprating options.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(prompt.format(formatting.rating(present_mva)), width="content")
        for percent in _INCREASES_PERCENT:
            needed_mva = round(present_mva * (1 + percent / 100), 1)
            apply_button(
                f"{percent} % more",
                {"capacity.needed_mva": needed_mva},
                done=f"The required rating is now {needed_mva:g} MVA.",
            )


def _increase(result: CapacityResult, needed_mva: float) -> None:
    """Say how far the required rating is above the declared rating and above the calculated one."""
    ratings_a = {
        "The required rating differs from the declared rating of {mva} MVA by {percent:+.0f} %.": (
            state.scenario().line.declared_rating_a
        ),
        "The required rating differs from the calculated rating of {mva} MVA by {percent:+.0f} %.": (
            result.governing.current_a
        ),
    }
    sentences = []
    for sentence, rating_a in ratings_a.items():
        if rating_a:
            mva = result.limits.mva(rating_a)
            sentences.append(sentence.format(percent=100 * (needed_mva / mva - 1), mva=formatting.rating(mva)))
    messages.caption(" ".join(sentences))


def _already_reached(result: CapacityResult, needed_mva: float) -> None:
    """Say how surely the required rating is reached without an option, and where to go next."""
    checks = outcomes.of_study(capacity.STUDY, state.evaluation()).checks
    sentences = [required.reached_sentence(check, needed_mva) for check in checks if check.key == LOADING]
    if failed := [check for check in checks if check.expected_status == "fail"]:
        sentences.append(f"The rating cannot be used while these checks fail: {conclusion.labels(failed)}.")
    if result.doubt:
        sentences.append("Ground clearance has not been confirmed and may allow less.")
    messages.sentence(" ".join(sentences))
    if state.project().alternative:
        st.caption("You are editing an alternative. Switch to the existing line to see its uprating options again.")
        navigation.link("compare", "Compare with the existing line")


def _searched(objective: Objective) -> UpratingOptions:
    """Return the options for the line that is being edited, with a progress bar while they are searched for."""
    bar = st.empty()

    def show(share: float, doing: str) -> None:
        bar.progress(share, f"Searching for the best option. {for_markdown(doing)}…")

    start = start_of(state.project())
    key = search.search, start.existing.digest(), to_json(start.alternative), objective
    try:
        found: UpratingOptions = state.MEMORY.remember(
            key, lambda: search.search(state.evaluation(), start, objective, show)
        )
    except InputError:
        bar.empty()
        raise
    bar.empty()
    return found


def _ranked_table(found: UpratingOptions) -> None:
    """Show one row for each option, with its rating, its costs, its checks and its buttons."""
    if found.never_checked:
        never_checked = for_markdown(conclusion.labels(found.never_checked))
        st.markdown(f"**Not checked, or only preliminary, in every option:** {never_checked}.")
    headings = ("Option", "Rating", "Cost of works", "Life-cycle cost", "Checks")
    for column, heading in zip(st.columns(_COLUMN_WIDTHS), headings, strict=False):
        column.markdown(f"**{heading}**")
    for rank, option in enumerate(found.options, 1):
        with st.container(border=True, gap=None):
            _row(found, rank, option)


def _row(found: UpratingOptions, rank: int, option: Option) -> None:
    """Show one option."""
    name, rating, works_cost, life_cycle_cost, checks, buttons = st.columns(_COLUMN_WIDTHS)
    name.markdown(f"**{for_markdown(option.name)}**  \n:small[Option {rank}: {KINDS[option.candidate.kind]}]")
    rating.markdown(f"{formatting.rating(option.rating_mva)} MVA  \n{formatting.rating(option.rating_a)} A")
    works_cost.markdown(for_markdown(found.money(option.cost.initial)))
    life_cycle_cost.markdown(for_markdown(found.money(option.cost.total)))
    badge = f":orange-badge[{VERDICTS[option.verdict]}]"
    if option.passes_clearly:
        badge = ":green-badge[Passes]"
    elif option.verdict == "passes":
        badge = ":yellow-badge[Passes, with reservations]"
    reservations = for_markdown(
        " ".join(option.reservations(found.never_checked)) or "Of the checks that were made, none fails or is marginal."
    )
    checks.markdown(f"{badge} :small[{reservations}]")
    with buttons:
        messages.button("Add as an alternative", partial(_take, option), key=f"option:{rank}", width="stretch")
        details = st.popover("Table of works", key=f"works:{rank}", on_change="rerun", width="stretch")
        if details.open:
            with details:
                _works(rank, option)
    messages.caption(" ".join(f"{item.description}." for item in option.works))


def _works(rank: int, option: Option) -> None:
    """Show an option's complete table of works, and each tower that it raises."""
    existing = state.project().existing_scenario
    show_table(tables.works_table(state.evaluation().of(option.design.scenario), existing))
    if len(raised := tables.raised_towers_table(option.design.scenario, existing)):
        show_table(raised)
        download("Raised towers as CSV", "raised towers", lambda: raised, key=f"raised:{rank}")


def _missing_kinds(found: UpratingOptions) -> None:
    """Say why a kind of option is not in the table, by the reason for its most promising candidate."""
    if missing := found.missing_kinds:
        st.markdown("**Why other kinds of option are not listed**")
        messages.bullets(
            f"{KINDS[kind]}, such as {rejection.candidate.name()}. {rejection.reason}"
            for kind, rejection in missing.items()
        )
        if found.options:
            st.caption("Only a few candidates of these kinds were designed, so a more expensive one may pass.")


def _remarks(found: UpratingOptions) -> None:
    """Show what the search covered and assumed, and where the prices are set."""
    st.caption(
        f"The search covered {formatting.count(found.candidate_count)} combinations of conductor, bundle and towers. "
        "The options after the first show other kinds of works. Each was chosen from only a few candidates, so a "
        "cheaper option of its kind may exist."
    )
    messages.remarks(found.notes)
    with st.container(horizontal=True, vertical_alignment="center"):
        if state.scenario().cost.is_illustrative:
            st.badge("Illustrative prices", color="orange")
        navigation.link("compare", "Set the prices under Life-cycle cost")
        if found.options:
            download("Options as CSV", "options", found.table)


def _rejections(found: UpratingOptions) -> None:
    """Show every rejected candidate with its reason, in a closed panel."""
    label = f"{formatting.count(len(found.rejections), 'rejected option')}, with the reason for each"
    panel = st.expander(label, key="options:rejected", on_change="rerun")
    if panel.open:
        with panel:
            show_table(found.rejections_table())


def _take(option: Option) -> None:
    """Add the option to the project as an alternative, and start editing it."""
    state.set_project(state.project().with_alternative(option.name, option.design.alternative), f"Add {option.name}")
    messages.confirm("You are now editing this alternative. Compare shows it beside the existing line.")
