"""Published cases, computed live."""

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
    "bootstrap": "Resampling",
    "sag": "Sag and clearance",
    "surge": "Switching surge",
    "wind": "Extreme wind",
    "strength": "Tower strength",
    "members": "Tower members",
    "foundations": "Foundations",
}


def table(cases: list[Case]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Case": case.description,
            "Published": "not published" if case.published is None else f"{case.published:.5g}",
            "Independent": f"{case.target:.5g}",
            "Ours": f"{case.computed:.5g}",
            "Difference": f"{100 * case.difference:+.2f} %",
            "Tolerance": f"{100 * case.tolerance:g} %",
            "Agrees": "yes" if case.agrees else "NO",
        }
        for case in cases
    )


def show_group(title: str, cases: list[Case]) -> None:
    st.header(title, anchor=False)
    messages.caption("; ".join(dict.fromkeys(case.source for case in cases)) + ".")
    marks = {reason: number for number, reason in enumerate(dict.fromkeys(c.reason for c in cases if c.reason), 1)}
    rows = table(cases).assign(Note=[str(marks.get(case.reason, "")) for case in cases])
    st.table(rows.map(for_markdown), hide_index=True, border="horizontal")
    st.markdown("\n".join(f"{number}. {for_markdown(reason)}" for reason, number in marks.items()))


st.title("Validation", anchor=False)
with st.spinner("Computing every case…"):
    cases = state.evaluation().step(all_cases)
messages.sentence(f"{sum(case.agrees for case in cases)} of {len(cases)} cases agree with an independent solution.")
st.markdown(
    "**Published** is what the source prints, **independent** is a separate solution of the same problem, and "
    "**ours** was computed by this server. The difference is ours against the independent one. A note says why "
    "wherever the published figure is not ours. Agreement here is no claim of compliance with any standard."
)
download("Cases as CSV", "validation", lambda: table(cases).assign(Note=[case.reason for case in cases]))
for prefix, title in GROUPS.items():
    if group := [case for case in cases if case.id.startswith(f"{prefix}.")]:
        show_group(title, group)
