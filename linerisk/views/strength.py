"""This module draws the tabs of the Tower strength page."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from analysis.inputs import Inputs
from analysis.strength import assessment, prototypes
from analysis.strength.assessment import StrengthResult
from analysis.strength.inputs import EXAMPLE_READINGS, EXAMPLE_TESTS
from linerisk.charts import fits
from linerisk.charts import strength as charts
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button
from linerisk.widgets.outputs import download, show_table
from linerisk.widgets.table_input import table_input


def strengths(result: StrengthResult) -> None:
    """Show the statistics of failure load and failure speed for each kind of tower."""
    table = result.summary.table("strengths")
    show_table(table)
    download("Table as CSV", "tower strengths", lambda: table)


def what_matters(result: StrengthResult) -> None:
    """Show how the mean failure speed changes with each of the main inputs."""
    for column, name in zip(st.columns(len(assessment.SWEEPS)), assessment.SWEEPS, strict=True):
        value = result.model.get(name)
        present = None if value is None else value * result.model.spec(name).scale
        with column:
            show_chart(
                charts.sweep(state.evaluation().step(assessment.sweep, result.model, name), present), f"strength:{name}"
            )


def one_prototype() -> None:
    """Show the editable readings of one prototype test, and the failure load estimated from them."""
    inputs = state.scenario().strength
    with _beside_table("strength.readings", EXAMPLE_READINGS, "Synthetic example readings"):
        parabola = prototypes.failure_load(inputs.readings)
        messages.sentence(parabola.sentence)
        show_chart(charts.parabola(parabola), "strength:parabola")
        messages.warnings(parabola.notes)


def test_results() -> None:
    """Show the editable test results, the distributions fitted to them and the calibration of the model."""
    inputs = state.scenario().strength
    with _beside_table("strength.tests", EXAMPLE_TESTS, "Example: Menezes 1988, Table 3.2.1"):
        ranking = state.evaluation().step(prototypes.rank, inputs.tests, inputs.model.acceptance)
        best = ranking.fits[0].label
        title = f"Failure load in excess of {100 * inputs.model.acceptance:g} % of design (percentage points)"
        messages.sentence(
            f"The {best} distribution fits these {len(inputs.tests)} tests best, according to the Akaike "
            "information criterion (AIC)."
        )
        fitted = {candidate.label: candidate.distribution for candidate in ranking.fits}
        show_chart(fits.histogram(ranking.excess_pct, fitted, title, chosen=best), "strength:fits")
        show_table(ranking.table)
        messages.warnings(ranking.notes)
        calibration = state.evaluation().step(prototypes.calibrate, inputs.tests, inputs.model)
        st.markdown(calibration.sentence)
        change = {"strength.model.resistance_mean": calibration.resistance_mean}
        apply_button(
            "Calibrate the model to these tests",
            change,
            done="The model now matches the mean failure load of the tests.",
        )


def _beside_table(path: str, example: tuple[Inputs, ...], example_label: str) -> DeltaGenerator:
    """Show an editable table on the left, and return the right-hand column for its results."""
    left, right = st.columns([1, 1.8], gap="medium")
    with left:
        if state.scenario().get(path) == example:
            st.badge(example_label, color="orange")
        table_input(path)
    return right
