"""The Validation page calculates published cases and compares them with independent solutions."""

import pandas as pd
import streamlit as st

from analysis.validation import all_cases
from analysis.validation.case import Case
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.outputs import download

GROUPS = {
    "thermal": "Thermal rating",
    "bootstrap": "Bootstrap resampling",
    "sag": "Sag and clearance",
    "surge": "Switching surge",
    "insulation": "Lightning and corona",
    "wind": "Extreme wind",
    "strength": "Tower strength",
    "members": "Tower members",
    "foundations": "Foundations",
}


def table(cases: list[Case]) -> pd.DataFrame:
    """Return one row of text for each validation case."""
    return pd.DataFrame(
        {
            "Case": case.description,
            "Published": "not published" if case.published is None else f"{case.published:.5g}",
            "Independent": f"{case.target:.5g}",
            "Linerisk": f"{case.computed:.5g}",
            "Difference": f"{100 * case.difference:+.2f} %",
            "Tolerance": f"{100 * case.tolerance:g} %",
            "Result": "Pass" if case.agrees else "Fail",
        }
        for case in cases
    )


def show_group(title: str, cases: list[Case]) -> None:
    """Show one study's cases, with their sources and numbered notes on any differences."""
    st.header(title, anchor=False)
    sources = "; ".join(dict.fromkeys(case.source for case in cases))
    messages.caption(f"Sources: {sources}.")
    reasons = dict.fromkeys(case.reason for case in cases if case.reason)
    marks = {reason: number for number, reason in enumerate(reasons, 1)}
    rows = table(cases).assign(Note=[str(marks.get(case.reason, "")) for case in cases])
    st.table(rows.map(for_markdown), hide_index=True, border="horizontal")
    st.markdown("\n".join(f"{number}. {for_markdown(reason)}" for reason, number in marks.items()))


st.title("Validation", anchor=False)
with st.spinner("Calculating the validation cases…"):
    cases = state.evaluation().step(all_cases)
messages.sentence(f"{sum(case.agrees for case in cases)} of {len(cases)} cases agree with an independent solution.")
st.markdown(
    "**Published** is the value printed in the source. **Independent** is a separate solution of the same problem. "
    "**Linerisk** is the value that this server calculated, and **Difference** compares it with the independent "
    "solution. Where Linerisk differs from the published value, a note gives the reason. Passing these cases does "
    "not show compliance with any standard."
)
download("Download the cases as CSV", "validation", lambda: table(cases).assign(Note=[case.reason for case in cases]))
for prefix, title in GROUPS.items():
    if group := [case for case in cases if case.id.startswith(f"{prefix}.")]:
        show_group(title, group)
