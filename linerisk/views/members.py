"""This module draws the tabs of the Tower members page."""

import numpy as np
import streamlit as st

from analysis import formatting
from analysis.members import bars, published
from analysis.members.assessment import MembersResult
from analysis.members.example import PAPER_FORCES
from analysis.studies import members as study
from linerisk.charts import members as charts
from linerisk.charts import members_tower
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field
from linerisk.widgets.outputs import download, show_table

_WEAKEST = 12


def ranking(result: MembersResult) -> None:
    """Show the table of members with the least reliable first, and offer a 3D view of the tower."""
    table = result.summary.table("members")
    messages.caption(
        f"The least reliable members are listed first. Failure probabilities are {result.basis}, and "
        "tension forces are positive."
    )
    shows_all = len(table) <= _WEAKEST or st.toggle(
        f"Show all {formatting.count(len(table), 'member')}", key="members:all"
    )
    show_table(table if shows_all else table.head(_WEAKEST))
    download("All members as CSV", "tower members", lambda: table)
    demands = result.betas.demands
    if demands.structure is not None and st.toggle("Turn the tower in 3D", key="members:3d"):
        used_pct = 100 * demands.utilisation_by_bar()
        view = members_tower.in_three_dimensions(demands.structure, used_pct, 100 * result.inputs.utilisation_limit)
        show_chart(view, "members:tower")
    if _is_published_case():
        st.markdown("**The design check, beside Table 3 of Hatashita et al. 2008**")
        show_table(published.checks_table(result.inputs.load_factor))
        messages.caption(
            f"A load factor of {published.LOAD_FACTOR:g} reproduces the paper's factored forces. The paper's "
            "utilisations came from a design program, and are lower than those forces over the printed capacities."
        )


def loads(result: MembersResult) -> None:
    """Show the weight and the wind that the conductors apply to the tower."""
    table = study.applied_loads(state.evaluation())
    if table is not None:
        loading = result.inputs.loading
        messages.caption(
            f"These loads act at the attachment points when a 10-minute mean wind of {result.design_speed_ms:.3g} m/s "
            f"blows perpendicular to the line. They include the factor of {loading.weight_factor:g} on conductor "
            f"weight and the span factor of {loading.span_factor:g}, but not the load factor. The tower's own weight "
            "and the wind on its lattice also load the members."
        )
        show_table(table)
        messages.remarks(note for note in result.notes if note.code in ("design_spans", "height_factor"))
        download("Loads as CSV", "applied loads", lambda: table)
    elif _is_published_case():
        st.markdown("**The applied loads, beside Tables 1 and 2 of Hatashita et al. 2008**")
        show_table(published.loads_table())
        st.caption("The paper's wind forces are 3.3 % below those that its own pressures give.")
    else:
        st.caption("A force table holds only the members' forces. Enter the tower's geometry to see the applied loads.")


def _is_published_case() -> bool:
    """Return whether the member data is the force table of Hatashita et al. 2008."""
    steel = state.scenario().line.tower.steel
    return steel.source == "forces" and steel.forces == PAPER_FORCES


def one_bar(result: MembersResult) -> None:
    """Show the design point and the reliability calculation of the member that the user selects."""
    betas = result.betas
    solved = betas.governing[np.isfinite(betas.beta[betas.governing])]
    checks = {betas.demands.names[betas.demands.bar[check]]: int(check) for check in solved}
    if not checks:
        st.caption("Every member is too far from failure for its most likely failure point to be calculated.")
        return
    left, right = st.columns(2, gap="medium")
    with left:
        detail = bars.one_bar(betas, checks[st.selectbox("Member (least reliable first)", list(checks))])
        show_table(detail.design_point)
        bias = result.inputs.scatter.resistance_bias
        messages.caption(
            "The table above shows the most likely combination of resistance and loads at which this "
            f"member fails. The mean resistance is {bias:.2f} times the nominal capacity. The table below "
            "compares the first-order (FORM) and second-order (SORM) reliability methods with simulation."
        )
        show_table(detail.methods)
    with right:
        show_chart(charts.iterations(detail.history), "members:iterations")


def reinforcement(result: MembersResult) -> None:
    """Show the capacity that members need to meet the utilisation limit or a target reliability index."""
    with st.container(width=220):
        beta = field("members.target_beta")
    limit = result.inputs.utilisation_limit
    if beta is None:
        table = bars.over_the_limit(result.betas.demands, limit)
        aim = f"To keep the utilisation within {100 * limit:g} % at a load factor of {result.inputs.load_factor:g}"
    else:
        table = bars.reinforcement(result.betas, beta)
        aim = f"To reach a reliability index β of {beta:g} ({result.basis})"
    weak_members = formatting.count(table["Bar"].nunique(), "member")
    messages.sentence(f"{aim}, more capacity is needed in {weak_members}.")
    if len(table):
        st.caption(
            "The required capacities assume the present forces. Larger members attract more load and "
            "wind, so check the reinforced tower again."
        )
        show_table(table)
        download("Capacities as CSV", "needed capacities", lambda: table)


def whole_tower(result: MembersResult, existing: MembersResult | None) -> None:
    """Show the tower's fragility curve and the bounds on its failure probability."""
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show_chart(charts.fragility(result, existing), "members:fragility")
    with right:
        show_table(result.bounds())
        messages.caption(
            f"The table shows the tower's failure probability {result.basis}. It is far below the sum "
            "over the members, because the same wind loads them all. The bounds come from the "
            "approximate first-order reliability method (FORM), so the integrated value may lie slightly "
            "outside them."
        )
