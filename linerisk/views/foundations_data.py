"""These parts of the Foundations page let the user enter data."""

import streamlit as st

from analysis.errors import InputError
from analysis.foundations import example, sheet
from analysis.foundations.inputs import MM, PUBLISHED_SOILS, PullOutTest
from analysis.foundations.published import PUBLISHED_BINS, PUBLISHED_FAMILIES
from linerisk.charts.foundations import load_displacement
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, field, presets
from linerisk.widgets.outputs import show_table
from linerisk.widgets.page import one_of
from linerisk.widgets.table_input import table_input

_SOURCE = "foundations.evidence.source"
_SUMMARIES = "foundations.evidence.summaries"
_TESTS = "foundations.evidence.tests"
_BINS = "foundations.evidence.bins"


def examples() -> None:
    """Offer the published cases, and also synthetic tests unless those would replace the user's own tests."""
    tests = state.evaluation().step(example.synthetic_tests)
    cases = {
        "Azevedo 2007": {_SOURCE: "summaries", _SUMMARIES: PUBLISHED_SOILS, "foundations.families": ()},
        "Azevedo 2007, histograms": {
            _SOURCE: "bins",
            _BINS: PUBLISHED_BINS,
            "foundations.families": PUBLISHED_FAMILIES,
        },
        "Synthetic tests": {_SOURCE: "tests", _TESTS: tests, "foundations.families": ()},
    }
    entered_tests = state.scenario().foundations.evidence.tests
    if not all(test.name.startswith(example.LABEL) for test in entered_tests):
        del cases["Synthetic tests"]  # They would replace the user's own.
    presets("foundations", cases)


def editor() -> None:
    """Show the tables of tests and statistics, the binned counts, or the field sheet of one test."""
    one_of(
        "foundations:data",
        {"Tests and statistics": _tables, "Binned counts": _bins, "One test's field sheet": _field_sheet},
    )


def _tables() -> None:
    """Show the editors of the tests and the summary statistics. Editing a table makes the study use it."""
    with st.container(width=800):
        table_input(_TESTS, also_set={_SOURCE: "tests"})
    table_input(_SUMMARIES, also_set={_SOURCE: "summaries"})
    st.caption(
        "In the summary statistics, Max. is the maximum displacement, Res. is the residual displacement, SD is the "
        "standard deviation, and distr. is the probability distribution."
    )
    st.caption(
        "The study uses the pull-out tests, the summary statistics or the binned counts. Editing one of these tables "
        "selects it, and you can also choose under Pull-out test data."
    )


def _bins() -> None:
    """Show the editor of the binned counts. Editing the table makes the study use it."""
    st.caption(
        "Use binned counts if you have only a histogram of the pull-out tests. Enter the bins of both displacements "
        "for each soil, and leave To blank in a last bin that has no upper edge."
    )
    with st.container(width=800):
        table_input(_BINS, also_set={_SOURCE: "bins"})
    with st.container(width=320):
        field("foundations.evidence.bin_correlation")


def _field_sheet() -> None:
    """Show the field sheet's editor beside its verdict and load-displacement curves."""
    left, right = st.columns([1, 1.1], gap="medium")
    with left:
        table_input("foundations.sheet.readings")
        field("foundations.sheet.reported")
    with right:
        inputs = state.scenario().foundations
        if not inputs.sheet.readings:
            st.caption("Enter or upload the readings of one pull-out test to see whether the foundation passes.")
            return
        try:
            result = sheet.assess(inputs.sheet, inputs.limits)
        except InputError as refusal:
            messages.error(refusal)
            return
        if result.accepted:
            st.success(result.verdict, icon=":material/check_circle:")
        else:
            st.warning(result.verdict, icon=":material/cancel:")
        if result.is_example:
            st.caption(
                "This example is a pull-out test in soil III from Azevedo 2007, with 1 tonne-force (tf) taken as 10 kN."
            )
        show_chart(load_displacement(result), "foundations:sheet")
        messages.warnings(result.notes)
        show_table(result.table())
        _add_to_tests(result)


def _add_to_tests(result: sheet.SheetResult) -> None:
    """Show a button that adds the field sheet's displacements to the pull-out tests of a chosen soil."""
    evidence = state.scenario().foundations.evidence
    with st.container(horizontal=True, vertical_alignment="bottom"):
        soil = st.selectbox(
            "Soil of this test", evidence.soil_names, accept_new_options=True, key="view:foundations:sheet-soil"
        )

        def changes() -> dict[str, tuple[PullOutTest, ...]]:
            displacements_m = {f"{mode}_m": round(mm / MM, 8) for mode, mm in result.reported_mm.items()}
            return {_TESTS: (*evidence.tests, PullOutTest(name="Field sheet", soil=soil, **displacements_m))}

        apply_button(
            "Add to the tests",
            changes,
            done="The result was added to the pull-out tests. It affects the study only when Pull-out test data is "
            "set to Tests.",
            disabled=not soil,
        )
