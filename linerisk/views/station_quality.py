"""The Station page's tabs on quality control."""

import pandas as pd
import streamlit as st

from analysis.formatting import count, listing
from analysis.inputs import specs
from analysis.stations import Station
from analysis.stations.inputs import KeptGust, QualityRules
from analysis.stations.quality.checks import STAMP_FORMAT, why_idle
from analysis.stations.variables import GUST
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.fields import field
from linerisk.widgets.outputs import show_table

_SPELLS_SHOWN = 500


def rules(station: Station) -> None:
    for rule, spec in specs(QualityRules).items():
        outcome = st.container(horizontal=True, vertical_alignment="center", wrap=False)
        with outcome, st.container(width=230):
            is_on = field(f"station.options.rules.{rule}")
        rows = station.quality[station.quality["Rule"] == spec.label].itertuples(index=False)
        affected = listing(f"{count(hours, 'hour')} of {variable.lower()}" for _, variable, hours in rows)
        if not is_on:
            outcome.caption("Switched off.")
        elif affected:
            outcome.text(f"{affected} {'set to zero' if rule == 'night_zero' else 'removed'}.")
        else:
            outcome.caption(why_idle(rule, station) or "Nothing found.")
    if len(station.rejected):
        st.markdown("#### What was rejected")
        if len(station.rejected) > _SPELLS_SHOWN:
            st.caption(f"The longest {_SPELLS_SHOWN} of {count(len(station.rejected), 'spell')}.")
        show_table(station.rejected.head(_SPELLS_SHOWN))
    if remarks := [note.text for note in station.findings if not note.is_warning]:
        st.markdown("#### Notes")
        messages.bullets(remarks)


def gusts(station: Station) -> None:
    suspects, options = station.suspect_gusts, state.scenario().station.options
    if suspects.empty:
        reason = why_idle("suspect_gust", station) or "No gust is suspect."
        st.caption(reason if options.rules.suspect_gust else "This rule is switched off, so every gust is kept.")
        return
    stamps = pd.DatetimeIndex(suspects.index).strftime(STAMP_FORMAT)
    table = pd.DataFrame(
        {
            "Keep": suspects["kept"],
            "Hour (UTC)": stamps,
            "Gust (m/s)": suspects[GUST],
            "Why it is suspect": suspects["reason"],
        }
    )
    table = table.sort_values("Gust (m/s)", ascending=False, kind="stable", ignore_index=True)
    key = f"gusts:{state.scenario().station.digest()[:12]}"

    def decide() -> None:
        keep = dict(enumerate(table["Keep"]))
        keep |= {int(row): cells["Keep"] for row, cells in st.session_state[key]["edited_rows"].items()}
        kept = sorted(table["Hour (UTC)"][row] for row, is_kept in keep.items() if is_kept)
        state.update({"station.options.kept_gusts": tuple(KeptGust(time_utc=stamp) for stamp in kept)})

    st.caption("These are left out of every study until you keep them. One false gust can set a year's maximum.")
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
