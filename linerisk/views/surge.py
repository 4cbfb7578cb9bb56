"""The tabs of the Switching surge page."""

from contextlib import suppress

import streamlit as st

from analysis import formatting
from analysis.errors import InputError
from analysis.line.head import PHASES
from analysis.notes import texts
from analysis.probability.distributions import distribution
from analysis.results import Estimate, KeyFigure
from analysis.studies import surge as study
from analysis.surge import assessment, sweeps
from analysis.surge.assessment import SurgeResult
from linerisk.charts import fits
from linerisk.charts import surge as charts
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, field, field_row
from linerisk.widgets.outputs import download, key_figures, show_table
from linerisk.widgets.page import one_of
from linerisk.widgets.table_input import table_input

_SWEEP_CAPTIONS = {
    "Discs": "The steel stays where it is, so a longer string comes nearer to the tower. Fittings are unchanged.",
    "Clearance": "Every gap grows by the same length, and the conductors swing as they do now.",
    "Towers": "Each tower is one more place to flash over, under the same surge.",
    "Surge level": "All phases in proportion, with the same deviation in per cent.",
    "Truncation": "Flashovers come from the highest surges, so where they are cut off matters.",
}


def risks(result: SurgeResult) -> None:
    show_table(result.summary.table("by_phase"))
    show_table(result.summary.table("by_gap"))
    messages.caption(
        "Strength is the critical flashover voltage in still, standard air. A gap's risk is its own, on all towers. "
        "EPRI rates a phase by its shortest gap."
    )
    download("Tables as Excel", "surge risks", result.summary.tables_by_label, excel=True)


def causes(result: SurgeResult) -> None:
    views = {"Stress and strength": _stress_and_strength, "Weather": _weather}
    one_of("surge:cause", views, result)


def _stress_and_strength(result: SurgeResult) -> None:
    phase = phase_picker("stress", result.risks.worst[0])
    table = study.stress_and_strength(state.evaluation(), phase)
    show_chart(charts.stress_and_strength(table), "surge:stress")
    messages.caption(
        "The red curve is the product of the other two, magnified. Its true area is the phase's risk, "
        f"{formatting.probability(result.risks.phases[phase])} per operation. Strength is averaged over the weather."
    )


def _weather(result: SurgeResult) -> None:
    left, right = st.columns(2)
    with left:
        show_chart(charts.air_histogram(result), "surge:air")
    with right:
        show_chart(charts.swing_histogram(result), "surge:swing")
    messages.caption(" ".join(texts(result.weather.notes)))
    st.markdown("**What the source's treatment would give**")
    show_table(assessment.side_by_side(study.by_treatment(state.evaluation())))


def what_if(result: SurgeResult) -> None:
    name = st.segmented_control("Risk against", list(sweeps.SWEEPS), default="Discs", required=True, key="surge:sweep")
    before = None
    if baseline := state.existing_line():
        with suppress(InputError):
            before = study.sweep(baseline, name)
    found = study.sweep(state.evaluation(), name)
    show_chart(charts.sweep(found, result, before, log_x=name == "Towers"), "surge:sweep")
    messages.caption(_SWEEP_CAPTIONS[name])
    download("This curve as CSV", f"surge against {name}", found.curve.table)


def meet_target(result: SurgeResult) -> None:
    design, operation = study.design(state.evaluation()), result.operation
    messages.caption(
        f"What gives {result.inputs.target_per_year:g} flashovers a year, with all else unchanged. Lightning, "
        "pollution, corona and live working set limits of their own, which below about 400 kV usually come first."
    )
    left, right = st.columns(2)
    with left:
        now = f"the shortest gap in still air, now {operation.insulation.clearance_m:.2f} m"
        if design.clearance_m is None:
            st.warning(f"No clearance up to {sweeps.CLEARANCES_M[1]:g} m meets the target. Lower the surges.")
        else:
            key_figures([_solution("Least clearance", design.clearance_m, "m", now, sweeps.CLEARANCES_M)])
        show_chart(charts.sweep(study.sweep(state.evaluation(), "Clearance"), result, None), "surge:clearance")
        messages.caption("Every gap changes by the same length. One along a string needs discs or fittings to grow.")
    with right:
        now = f"now {operation.voltage_kv:g} kV"
        if design.voltage_kv is None:
            st.warning("No voltage meets the target. Look for a conductor that reaches the steel, or relax the target.")
        else:
            key_figures([_solution("Highest voltage", design.voltage_kv, "kV", now, sweeps.VOLTAGES_KV)])
        show_chart(
            charts.sweep(sweeps.SurgeSweep(result.summary.curve, operation.voltage_kv), result, None), "surge:kv"
        )
        if design.voltage_kv:
            changes = study.at_voltage(state.scenario(), design.voltage_kv)
            apply_button(f"Set the line to {design.voltage_kv:g} kV", changes, done="The line's voltage is set.")
    messages.warnings(design.notes)


def surge_editor() -> None:
    left, right = st.columns([1.15, 1], gap="medium")
    with left:
        field_row("surge.surges.source", "surge.surges.truncation")
        source = state.scenario().surge.surges.source
        if source == "stated":
            table_input("surge.surges.by_phase")
        sample = "sample_kv" if source == "sample_kv" else "sample_pu"
        table_input(f"surge.surges.{sample}", also_set={"surge.surges.source": sample})
        if source == "sample_kv":
            field("surge.surges.sample_voltage_kv")
    with right:
        surges = study.phase_surges(state.evaluation())
        show_table(surges.table())
        if surges.samples_pu:
            name = phase_picker("sample", PHASES[0])
            surge = surges.by_phase[name]
            normal = distribution("normal", mean=surge.mean_pu, sd=surge.mean_pu * surge.deviation)
            figure = fits.histogram(surges.samples_pu[name], {"Normal fit": normal}, "Surge (p.u.)", height=300)
            show_chart(charts.with_truncation(figure, surge), "surge:sample")
        else:
            messages.caption("Upload or paste the peaks of a transient study, a column a phase, to fit these to them.")


def phase_picker(key: str, default: str) -> str:
    return st.segmented_control("Phase", PHASES, default=default, required=True, key=f"surge:phase:{key}")


def _solution(name: str, value: float, unit: str, detail: str, searched: tuple[float, float]) -> KeyFigure:
    return KeyFigure(
        "solution", name, Estimate(value), unit, f"{detail}; the search ends here" if value in searched else detail
    )
