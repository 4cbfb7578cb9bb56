"""The tabs of the Foundations page that show its result."""

import streamlit as st

from analysis.formatting import count, probability_range
from analysis.foundations import simulation, soils, tables
from analysis.foundations.assessment import FoundationsResult
from analysis.foundations.inputs import FAMILIES, MM, MODES, FamilyChoice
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
    st.caption("The chance of failing an acceptance test: not of collapse, and not per year.")
    show_table(result.summary.table("by_soil"))
    show_table(result.summary.table("by_mode"))
    download(
        "Tables and every soil's curves as Excel",
        "foundations",
        lambda: {**result.summary.tables_by_label(), "Curves": tables.curves(result.curves.values())},
        excel=True,
    )


def fits(result: FoundationsResult) -> None:
    one_of("foundations:fit", {"Distributions": _families, "Correlation": _correlation}, result)


def _families(result: FoundationsResult) -> None:
    by_name = {risk.soil.name: risk.soil for risk in result.risks}
    first, second, third = st.columns(3)
    soil = by_name[first.selectbox("Soil", list(by_name), key="view:foundations:soil")]
    mode = second.segmented_control(
        "Displacement",
        list(MODES),
        format_func=MODES.__getitem__,
        default="residual",
        required=True,
        width="stretch",
        key="view:foundations:mode",
    )
    displacement, limits = soil.modes[mode], result.inputs.limits
    with third:
        _family_choice(soil, mode)
    show_table(tables.families(displacement, limits, mode))
    if (sample := displacement.sample) is None:
        st.caption(
            "Each family has the stated mean and deviation. The histogram, the probability plot and the tests of fit "
            "need the tests one by one: enter them in the Data tab, or load the synthetic ones as a published case."
        )
    else:
        st.caption(
            "The lowest AIC is best. A p-value under 0.05 speaks against a family. Those of Kolmogorov-Smirnov (KS), "
            "Anderson-Darling (AD) and chi-square all allow for the fitted parameters."
        )
        named = {FAMILIES[family]: candidate for family, candidate in displacement.candidates.items()}
        drawings = {"histogram": fit_charts.histogram, "paper": fit_charts.probability_plot}
        for column, (key, draw) in zip(st.columns(2), drawings.items(), strict=True):
            with column:
                figure = draw(sample, named, f"{MODES[mode]} displacement (mm)", chosen=FAMILIES[displacement.family])
                show_chart(figure, f"foundations:{key}")
    low, high = tables.plausible_range(displacement, limits, mode)
    st.markdown(f"**At {limits.mm(mode):g} mm the plausible families give {probability_range(low, high)}**")
    show_chart(charts.tails(result, displacement, mode), "foundations:tails")


def _family_choice(soil: soils.Soil, mode: str) -> None:
    displacement, key = soil.modes[mode], "foundations:family"
    choices = state.scenario().foundations.families
    others = tuple(choice for choice in choices if (plain(choice.soil), choice.mode) != (plain(soil.name), mode))
    st.session_state[key] = displacement.family if others != choices else "automatic"

    def store() -> None:
        family = st.session_state[key]
        own = () if family == "automatic" else (FamilyChoice(soil=soil.name, mode=mode, family=family),)
        # Choices for soils that are gone would pile up, and come back unseen with a soil of the same name.
        present = {plain(name) for name in state.scenario().foundations.evidence.soil_names}
        state.update({"foundations.families": (*(c for c in others if plain(c.soil) in present), *own)})

    automatic = f"{'Best' if displacement.fits else 'As stated'}: {FAMILIES[displacement.automatic]}"
    labels = {"automatic": automatic, **FAMILIES}
    st.selectbox(
        "Family in use",
        list(labels),
        format_func=labels.__getitem__,
        key=key,
        on_change=messages.attempt,
        args=(key, store),
    )
    messages.show_refusal(key)


def _correlation(result: FoundationsResult) -> None:
    left, right = st.columns([2.3, 1], gap="medium")
    shown = tuple(risk.soil for risk in result.risks)
    with left:
        if result.inputs.evidence.source == "summaries":
            st.caption("Synthetic points, drawn from the summary statistics to show the scatter that they imply.")
        show_chart(charts.scatter(shown, result.inputs.limits), "foundations:scatter")
    with right:
        st.markdown("**Correlation of the two displacements**")
        show_table(tables.correlations(result.risks))
        st.caption("The nearer to 1, the more often the two modes fail together. The fault tree uses the copula's.")


def fault_tree(result: FoundationsResult) -> None:
    show_chart(foundations_tree.fault_tree(result), "foundations:tree")
    st.caption("Any input of an OR gate fails its output. The dominant mode of each soil is in a stronger colour.")
    st.markdown("**Bounds on the point value**")
    show_table(result.summary.table("bounds"))
    st.caption(
        "Uni-modal bounds run from perfectly correlated to independent. Ditlevsen's use the correlation of each pair. "
        "They bound the way that modes combine, not the uncertainty of the fits."
    )
    st.markdown(f"**Check by simulating {count(simulation.TOWERS, 'tower')} in each soil**")
    show_table(study.simulated(state.evaluation()))


def limits_for_target(_: FoundationsResult) -> None:
    solved = study.target_limits(state.evaluation())
    st.markdown(f"**{solved.sentence}**")
    if solved.together_mm:
        changes = {f"foundations.limits.{mode}_m": round(mm / MM, 7) for mode, mm in solved.together_mm.items()}
        apply_button("Use these limits", changes, done="The limits now meet the target.")
    st.caption(
        "Below, each soil and displacement meets the target by itself. Whether the tower tolerates a wider limit is "
        "for its designer to say."
    )
    show_table(solved.table)
