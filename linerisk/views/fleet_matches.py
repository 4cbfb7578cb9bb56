"""This view lets the user review the matches between a fleet's routes and ONS's table of lines."""

import streamlit as st

from analysis.fleet import matching
from analysis.fleet.sources import Sources
from analysis.formatting import count
from linerisk.hosting.fleet_jobs import Desk
from linerisk.widgets import messages


def summary(desk: Desk, sources: Sources) -> str:
    """Return sentences that count the routes with a match, those with only a proposal, and the rest."""
    assert sources.ons_table is not None
    proposed = {match.route for match in sources.matches}
    applied = {match.route for match in sources.matches if match.is_applied(desk.review)}
    return (
        f"The table of ONS, Brazil's system operator, is matched to {len(applied)} of the "
        f"{count(len(sources.routes), 'route')}. A match is proposed but not used for "
        f"{count(len(proposed - applied), 'route')}, and none was found for {len(sources.routes) - len(proposed)}. "
        f"Decommissioned lines were skipped ({count(sources.ons_table.decommissioned)})."
    )


def review(desk: Desk, sources: Sources) -> None:
    """Show the proposed matches, the doubtful ones first, each with a box that says whether it is used."""
    messages.caption(f"{summary(desk, sources)} Tick a match to use its declared rating, and then rate the fleet.")
    if not sources.matches:
        return
    matches = sorted(sources.matches, key=lambda match: not match.doubts)
    key = f"fleet:matches:{hash(tuple(match.key for match in matches))}"

    def keep_decisions() -> None:
        edits = st.session_state[key]["edited_rows"]
        desk.review = desk.review | {matches[int(row)].key: cells["applied"] for row, cells in edits.items()}

    columns = {
        "applied": st.column_config.CheckboxColumn("Use", width=70, pinned=True),
        "line": st.column_config.Column("Route"),
        "ons_line": st.column_config.Column("Line in ONS's table"),
        "length_km": st.column_config.NumberColumn("Route (km)", format="%.1f"),
        "ons_length_km": st.column_config.NumberColumn("ONS (km)", format="%.1f"),
        "declared_a": st.column_config.NumberColumn("Declared (A)", format="%.0f"),
        "doubts": st.column_config.Column("Doubts"),
    }
    st.data_editor(
        matching.table(matches, desk.review)[list(columns)],
        column_config=columns,
        disabled=[name for name in columns if name != "applied"],
        hide_index=True,
        placeholder="",
        key=key,
        on_change=keep_decisions,
    )
