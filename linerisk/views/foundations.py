"""These tabs of the Foundations page show the study's result."""

from collections.abc import Callable

import streamlit as st

from analysis.formatting import count, probability_range
from analysis.foundations import simulation, soils, tables
from analysis.foundations.assessment import FoundationsResult
from analysis.foundations.inputs import FAMILIES, MM, MODES, FamilyChoice
from analysis.foundations.published import PUBLISHED_BINS, PUBLISHED_TESTS
from analysis.probability.binned import fit_binned
from analysis.studies import foundations as study
from analysis.tables.text import plain
from linerisk.charts import fits as fit_charts
from linerisk.charts import foundations as charts
from linerisk.charts import foundations_tree
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button
from linerisk.widgets.outputs import download, show_table
from linerisk.widgets.page import one_of


def by_soil(result: FoundationsResult) -> None:
    """Show the rejection risk by soil and by displacement, with a download."""
    st.caption(
        "Each risk is the probability that a foundation fails a pull-out acceptance test. It is not a probability of "
        "collapse, and it is not per year. CI means confidence interval."
    )
    show_table(result.summary.table("by_soil"))
    show_table(result.summary.table("by_mode"))
    download(
        "Download the tables and curves as Excel",
        "foundations",
        lambda: {**result.summary.tables_by_label(), "Curves": tables.curves(result.curves.values())},
        excel=True,
    )


def fits(result: FoundationsResult) -> None:
    """Show the fitted distributions, the correlation between the displacements, or the published case's tests."""
    views: dict[str, Callable[[FoundationsResult], None]] = {"Distributions": _families, "Correlation": _correlation}
    evidence = result.inputs.evidence
    if evidence.source == "bins" and evidence.bins == PUBLISHED_BINS:
        views["Azevedo's chi-square tests"] = _published_tests
    one_of("foundations:fit", views, result)


def _families(result: FoundationsResult) -> None:
    """Compare the candidate distributions for the soil and displacement that the user selects."""
    by_name = {risk.soil.name: risk.soil for risk in result.risks}
    soil_column, mode_column, family_column = st.columns(3)
    soil = by_name[soil_column.selectbox("Soil", list(by_name), key="view:foundations:soil")]
    mode = mode_column.segmented_control(
        "Displacement",
        list(MODES),
        format_func=MODES.__getitem__,
        default="residual",
        required=True,
        width="stretch",
        key="view:foundations:mode",
    )
    displacement = soil.modes[mode]
    limits = result.inputs.limits
    with family_column:
        _family_choice(soil, mode)
    show_table(tables.families(displacement, limits, mode))
    if displacement.binned_fits:
        _binned_fit(displacement, mode)
    elif (sample := displacement.sample) is None:
        st.caption(
            "Each distribution is matched to the stated mean and standard deviation (SD). The histogram, the "
            "probability plot and the goodness-of-fit tests need more than statistics. Enter individual pull-out "
            "tests or binned counts in the Data tab, or load the published case with histograms."
        )
    else:
        st.caption(
            "The distribution with the lowest Akaike information criterion (AIC) fits best. A p-value below 0.05 in "
            "the chi-square (χ²), Kolmogorov-Smirnov (KS) or Anderson-Darling (AD) test indicates a poor fit. All "
            "three tests allow for the fitted parameters. SD is the standard deviation, and df the degrees of "
            "freedom."
        )
        named = {FAMILIES[family]: candidate for family, candidate in displacement.candidates.items()}
        drawings = {"histogram": fit_charts.histogram, "paper": fit_charts.probability_plot}
        for column, (key, draw) in zip(st.columns(2), drawings.items(), strict=True):
            with column:
                figure = draw(sample, named, f"{MODES[mode]} displacement (mm)", chosen=FAMILIES[displacement.family])
                show_chart(figure, f"foundations:{key}")
    low, high = tables.plausible_range(displacement, limits, mode)
    st.markdown(
        f"**The plausible distributions give a probability of {probability_range(low, high)} that the {mode} "
        f"displacement exceeds {limits.mm(mode):g} mm.**"
    )
    show_chart(charts.tails(result, displacement, mode), "foundations:tails")


def _binned_fit(displacement: soils.Displacement, mode: str) -> None:
    """Show the histogram of binned counts with the fitted curves, beside the observed and expected counts."""
    st.caption(
        "Each distribution is fitted to the binned counts, and the one with the lowest Akaike information criterion "
        "(AIC) fits best. A p-value below 0.05 in the chi-square (χ²) test indicates a poor fit. The test merges bins "
        "that expect fewer than 5 tests. SD is the standard deviation, and df the degrees of freedom. The last bin "
        "has no upper edge, and is drawn as wide as the bin before it."
    )
    fitted = displacement.binned_fits[displacement.family]
    named = {FAMILIES[family]: candidate for family, candidate in displacement.candidates.items()}
    left, right = st.columns([2, 1], gap="medium")
    with left:
        title = f"{MODES[mode]} displacement (mm)"
        figure = fit_charts.binned_histogram(fitted.histogram, named, title, chosen=FAMILIES[displacement.family])
        show_chart(figure, "foundations:bins")
    with right:
        show_table(tables.bin_counts(fitted.histogram, fitted.expected))


def _published_tests(_: FoundationsResult) -> None:
    """Show the chi-square tests of Azevedo 2007, and the histogram of the test that the user selects."""
    by_title = {
        f"Table {test.table}: soil {test.soil}, {test.mode} displacement, {FAMILIES[test.family]}": test
        for test in PUBLISHED_TESTS
    }
    test = by_title[st.selectbox("Table of Azevedo 2007", list(by_title), key="view:foundations:published", width=480)]
    left, right = st.columns([2, 1], gap="medium")
    with left:
        fitted = fit_binned(test.histogram, test.family).distribution
        figure = fit_charts.binned_histogram(
            test.histogram,
            {f"{FAMILIES[test.family]}, fitted to the bins": fitted},
            f"{MODES[test.mode]} displacement (mm)",
            expected={"Expected by Azevedo": test.expected},
        )
        show_chart(figure, "foundations:published")
    with right:
        show_table(tables.bin_counts(test.histogram, test.expected))
    show_table(tables.published_tests())
    st.caption(
        "Every chi-square (χ²) statistic here uses the observed and expected counts that Azevedo prints. He accepts "
        "a distribution at the 1 % level. The corrected test merges bins that expect fewer than 5 tests, and "
        "subtracts the fitted parameters from the degrees of freedom (df). A p-value below 0.01 rejects the "
        "distribution at his level."
    )
    st.caption(
        "Tables 5.8 to 5.10 give three different histograms of the same tests, and the study uses Table 5.10. The "
        "expected counts of Table 5.7 add up to 217.68, although there are 211 tests."
    )


def _family_choice(soil: soils.Soil, mode: str) -> None:
    """Show the box that chooses the distribution of one displacement in one soil, and store the choice."""
    displacement = soil.modes[mode]
    key = "foundations:family"
    choices = state.scenario().foundations.families
    others = tuple(choice for choice in choices if (plain(choice.soil), choice.mode) != (plain(soil.name), mode))
    st.session_state[key] = displacement.family if others != choices else "automatic"

    def store() -> None:
        family = st.session_state[key]
        # Choices for soils that are gone would pile up, and come back unseen with a soil of the same name.
        present = {plain(name) for name in state.scenario().foundations.evidence.soil_names}
        kept = [choice for choice in others if plain(choice.soil) in present]
        if family != "automatic":
            kept.append(FamilyChoice(soil=soil.name, mode=mode, family=family))
        state.update({"foundations.families": tuple(kept)})

    if displacement.fits or displacement.binned_fits:
        automatic = f"Best fit: {FAMILIES[displacement.automatic]}"
    else:
        automatic = f"As stated: {FAMILIES[displacement.automatic]}"
    labels = {"automatic": automatic, **FAMILIES}
    st.selectbox(
        "Distribution in use",
        list(labels),
        format_func=labels.__getitem__,
        key=key,
        on_change=messages.attempt,
        args=(key, store),
    )
    messages.show_refusal(key)


def _correlation(result: FoundationsResult) -> None:
    """Show the scatter of residual against maximum displacement, and each soil's correlation."""
    left, right = st.columns([2.3, 1], gap="medium")
    shown = tuple(risk.soil for risk in result.risks)
    with left:
        if result.inputs.evidence.source != "tests":
            st.caption(
                "These points are synthetic, not measured. They were drawn at random to show the scatter that the "
                "distributions and their correlation imply."
            )
        show_chart(charts.scatter(shown, result.inputs.limits), "foundations:scatter")
    with right:
        st.markdown("**Correlation of the two displacements**")
        show_table(tables.correlations(result.risks))
        st.caption(
            "The closer the correlation is to 1, the more often both displacement limits are exceeded together. The "
            "fault tree uses the copula correlation, which is measured after both displacements are transformed to "
            "normal variables."
        )


def fault_tree(result: FoundationsResult) -> None:
    """Show the fault tree, the bounds on its probabilities and the check by simulation."""
    show_chart(foundations_tree.fault_tree(result), "foundations:tree")
    st.caption(
        "Each box gives the probability of at least one rejected foundation. The event to the left of an OR gate "
        "occurs if any event to its right occurs. The governing displacement of each soil has a stronger colour."
    )
    st.markdown("**Bounds on the calculated risk**")
    show_table(result.summary.table("bounds"))
    st.caption(
        "The uni-modal bounds range from perfectly correlated to independent failures. Ditlevsen's bounds are "
        "narrower, because they use the correlation of each pair of failures. Neither includes the uncertainty of "
        "the fitted distributions."
    )
    st.markdown(f"**Check by simulating {count(simulation.TOWERS, 'tower')} in each soil**")
    show_table(study.simulated(state.evaluation()))


def limits_for_target(_: FoundationsResult) -> None:
    """Show the displacement limits that would meet the target, with a button that applies them."""
    solved = study.target_limits(state.evaluation())
    st.markdown(f"**{solved.sentence}**")
    if solved.together_mm:
        changes = {f"foundations.limits.{mode}_m": round(mm / MM, 7) for mode, mm in solved.together_mm.items()}
        apply_button(
            "Use these limits",
            changes,
            done="The displacement limits were changed, and the rejection risk now meets the target.",
        )
    st.caption(
        "The table gives the limit at which each soil and displacement, taken alone, meets the target rejection "
        "risk. Ask the tower's designer whether the tower tolerates a larger displacement before you raise a limit."
    )
    show_table(solved.table)
