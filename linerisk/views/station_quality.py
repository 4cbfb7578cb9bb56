"""These tabs of the Station page show quality control."""

import pandas as pd
import streamlit as st

from analysis.formatting import count, listing
from analysis.inputs import specs
from analysis.stations import Station
from analysis.stations.inputs import KeptGust, QualityRules
from analysis.stations.quality.checks import STAMP_FORMAT, why_idle
from analysis.stations.quality.ledger import RULE_NAMES
from analysis.stations.variables import GUST
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.fields import field
from linerisk.widgets.outputs import show_table

_SPELLS_SHOWN = 500


def rules(station: Station) -> None:
    """Show each quality rule's switch and effect, followed by the rejected periods and the notes."""
    for rule in specs(QualityRules):
        outcome = st.container(horizontal=True, vertical_alignment="center", wrap=False)
        with outcome, st.container(width=230):
            is_on = field(f"station.options.rules.{rule}")
        rows = station.quality[station.quality["Rule"] == RULE_NAMES[rule]].itertuples(index=False)
        affected = listing(f"{count(hours, 'hour')} of {variable.lower()}" for _, variable, hours in rows)
        if not is_on:
            outcome.caption("This rule is switched off.")
        elif affected and rule == "night_zero":
            outcome.text(f"This rule set {affected} to zero.")
        elif affected:
            outcome.text(f"This rule removed {affected}.")
        else:
            outcome.caption(why_idle(rule, station) or "This rule changed no readings.")
    rejected_and_notes(station)


def rejected_and_notes(station: Station) -> None:
    """Show the periods whose readings were rejected, and the notes on the record."""
    if len(station.rejected):
        st.markdown("#### Rejected readings")
        if len(station.rejected) > _SPELLS_SHOWN:
            st.caption(
                f"The table shows the longest {_SPELLS_SHOWN} of {count(len(station.rejected), 'rejected period')}."
            )
        show_table(station.rejected.head(_SPELLS_SHOWN))
    if remarks := [note.text for note in station.findings if not note.is_warning]:
        st.markdown("#### Notes")
        messages.bullets(remarks)


def gusts(station: Station) -> None:
    """Show the suspect gusts in a table in which the user can tick those to keep."""
    suspects = station.suspect_gusts
    options = state.scenario().station.options
    if suspects.empty:
        reason = why_idle("suspect_gust", station) or "Quality control found no suspect gusts."
        st.caption(
            reason
            if options.rules.suspect_gust
            else "The suspect gust rule is switched off, so no gusts are listed for review."
        )
        return
    stamps = pd.DatetimeIndex(suspects.index).strftime(STAMP_FORMAT)
    table = pd.DataFrame(
        {
            "Keep": suspects["kept"],
            "Hour (UTC)": stamps,
            "Gust (m/s)": suspects[GUST],
            "Why the gust is suspect": suspects["reason"],
        }
    )
    table = table.sort_values("Gust (m/s)", ascending=False, kind="stable", ignore_index=True)
    key = f"gusts:{state.scenario().station.digest()[:12]}"

    def decide() -> None:
        """Store the gusts that are ticked in the table as kept."""
        keep = dict(enumerate(table["Keep"]))
        keep |= {int(row): cells["Keep"] for row, cells in st.session_state[key]["edited_rows"].items()}
        kept = sorted(table["Hour (UTC)"][row] for row, is_kept in keep.items() if is_kept)
        state.update({"station.options.kept_gusts": tuple(KeptGust(time_utc=stamp) for stamp in kept)})

    st.caption(
        "These suspect gusts are excluded from every study. Tick Keep only for a gust that you know was real, "
        "because one false gust can become a year's maximum."
    )
    st.data_editor(
        table,
        key=key,
        hide_index=True,
        width="content",
        disabled=list(table.columns[1:]),
        column_config={"Gust (m/s)": st.column_config.NumberColumn(format="%.1f")},
        on_change=messages.attempt,
        args=("gusts", decide),
    )
    messages.show_refusal("gusts")
