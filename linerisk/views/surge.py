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
    "Discs": (
        "The tower and the fittings are unchanged, so a longer string can swing the conductor closer to the tower."
    ),
    "Clearance": "Every air gap changes by the same length, and the swing angles are unchanged.",
    "Towers": "Every tower receives the same surge, so each added tower is one more place where a flashover can occur.",
    "Surge level": "The surges of all phases are scaled in proportion, with the same standard deviation in per cent.",
    "Truncation": (
        "The highest surges cause most flashovers, so the result depends on where the surge distribution is truncated."
    ),
}


def risks(result: SurgeResult) -> None:
    """Show the flashover risk of each phase and each air gap."""
    show_table(result.summary.table("by_phase"))
    show_table(result.summary.table("by_gap"))
    messages.caption(
        "U50 is the critical flashover voltage in still, standard air. Each gap's risk is for that gap alone, on "
        "all towers together. The curve of EPRI (Electric Power Research Institute) uses only the shortest gap "
        "of a phase."
    )
    download("Tables as Excel", "surge risks", result.summary.tables_by_label, excel=True)


def causes(result: SurgeResult) -> None:
    """Show the Causes tab: the surges that flash over, or the weather in which they do."""
    views = {"Stress and strength": _stress_and_strength, "Weather": _weather}
    one_of("surge:cause", views, result)


def _stress_and_strength(result: SurgeResult) -> None:
    """Show one phase's surge distribution against its flashover probability."""
    phase = phase_picker("stress", result.risks.worst[0])
    table = study.stress_and_strength(state.evaluation(), phase)
    show_chart(charts.stress_and_strength(table), "surge:stress")
    messages.caption(
        "The red curve is the product of the other two curves, magnified to be visible. Its unmagnified area is "
        f"the phase's flashover risk, {formatting.probability(result.risks.phases[phase])} per operation. The "
        "flashover probability is averaged over the weather."
    )


def _weather(result: SurgeResult) -> None:
    """Show the distributions of air strength and swing, and the risk by the published method."""
    left, right = st.columns(2)
    with left:
        show_chart(charts.air_histogram(result), "surge:air")
    with right:
        show_chart(charts.swing_histogram(result), "surge:swing")
    messages.caption(" ".join(texts(result.weather.notes)))
    st.markdown("**Comparison with the published method (Esmeraldo 1976)**")
    show_table(assessment.side_by_side(study.by_treatment(state.evaluation())))


def sensitivity(result: SurgeResult) -> None:
    """Show flashovers a year against the input that the user chooses."""
    name = st.segmented_control(
        "Show flashovers against", list(sweeps.SWEEPS), default="Discs", required=True, key="surge:sweep"
    )
    existing_sweep = None
    if existing := state.existing_line():
        with suppress(InputError):
            existing_sweep = study.sweep(existing, name)
    sweep = study.sweep(state.evaluation(), name)
    show_chart(charts.sweep(sweep, result, existing_sweep, log_x=name == "Towers"), "surge:sweep")
    messages.caption(_SWEEP_CAPTIONS[name])
    download("This curve as CSV", f"surge against {name}", sweep.curve.table)


def meet_target(result: SurgeResult) -> None:
    """Show the smallest clearance and the highest voltage that meet the target."""
    design = study.design(state.evaluation())
    operation = result.operation
    messages.caption(
        f"Each value below gives {result.inputs.target_per_year:g} flashovers a year, with all other inputs "
        "unchanged. Lightning, pollution, corona and live-line work set separate limits, which usually govern "
        "below about 400 kV."
    )
    left, right = st.columns(2)
    with left:
        now = f"the shortest gap in still air, now {operation.insulation.clearance_m:.2f} m"
        if design.clearance_m is None:
            st.warning(
                f"No clearance up to {sweeps.CLEARANCES_M[1]:g} m meets the flashover target. Reduce the surges, "
                "for example with closing resistors."
            )
        else:
            key_figures([_solution("Minimum air gap", design.clearance_m, "m", now, sweeps.CLEARANCES_M)])
        show_chart(charts.sweep(study.sweep(state.evaluation(), "Clearance"), result, None), "surge:clearance")
        messages.caption(
            "Every air gap changes by the same length. Lengthening the gap along a string needs more discs or "
            "longer fittings."
        )
    with right:
        now = f"now {operation.voltage_kv:g} kV"
        if design.voltage_kv is None:
            st.warning(
                "No line voltage meets the flashover target. Check whether a conductor touches the tower, or "
                "accept more flashovers."
            )
        else:
            key_figures([_solution("Highest voltage", design.voltage_kv, "kV", now, sweeps.VOLTAGES_KV)])
        show_chart(
            charts.sweep(sweeps.SurgeSweep(result.summary.curve, operation.voltage_kv), result, None), "surge:kv"
        )
        if design.voltage_kv:
            changes = study.at_voltage(state.scenario(), design.voltage_kv)
            apply_button(
                f"Set the line to {design.voltage_kv:g} kV",
                changes,
                done=f"The line's voltage is now {design.voltage_kv:g} kV.",
            )
    messages.warnings(design.notes)


def surge_editor() -> None:
    """Show the surge inputs for editing, with the resulting distribution of each phase."""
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
            messages.caption(
                "To fit the surge distributions to a transient study, upload or paste its peak overvoltages, "
                "with one column per phase."
            )


def phase_picker(key: str, default: str) -> str:
    """Show a choice of phase A, B or C, and return the chosen one."""
    return st.segmented_control("Phase", PHASES, default=default, required=True, key=f"surge:phase:{key}")


def _solution(name: str, value: float, unit: str, detail: str, searched: tuple[float, float]) -> KeyFigure:
    """Return a solved value as a figure, and say so if the value is at an end of the searched range."""
    if value in searched:
        detail = f"{detail}; this is the end of the searched range"
    return KeyFigure("solution", name, Estimate(value), unit, detail)
