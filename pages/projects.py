"""The user's projects on this server."""

import datetime
from functools import partial

import streamlit as st

from analysis import formatting
from linerisk.hosting import all_projects, drafts, sign_in
from linerisk.hosting.store import Entry, Store, StoreError
from linerisk.output.escaping import for_markdown
from linerisk.session import navigation, state
from linerisk.widgets import messages
from linerisk.widgets.header import heading

LISTED_AT_ONCE = 15


def saved_on(entry: Entry) -> str:
    """Return the date and time at which a project was last saved, in the user's time zone."""
    zone = datetime.timezone(-datetime.timedelta(minutes=st.context.timezone_offset or 0))
    return f"{datetime.datetime.fromtimestamp(entry.saved_at, zone):%d %b %Y, %H:%M}"


def row(entry: Entry) -> None:
    """Show one saved project, with buttons to open, copy, rename and delete it."""
    is_open = entry.id == drafts.open_draft()
    key = f"{entry.id}:{entry.saved_at}"
    caption = f"Last changed {saved_on(entry)}"
    if is_open:
        caption += " · :blue-badge[Open in this tab]"
    with st.container(horizontal=True, vertical_alignment="center", border=True, gap="xsmall", key=f"entry-{entry.id}"):
        with st.container(gap=None):
            st.text(entry.title)
            st.caption(caption)
        messages.button("Open", partial(drafts.reopen, entry.id), key=f"open:{key}", disabled=is_open)
        messages.button("Copy", partial(drafts.copy, entry.id), key=f"copy:{key}")
        with st.popover("Rename", key=f"rename:{key}"), st.form(f"form:{key}", border=False, width=320):
            st.text_input("New name", key=f"name:{key}", max_chars=state.scenario().spec("line.name").most_items)
            rename = entry.id, lambda: drafts.rename(entry.id, st.session_state[f"name:{key}"])
            st.form_submit_button("Save the name", type="primary", on_click=messages.attempt, args=rename)
            messages.show_refusal(entry.id)
        with st.popover("Delete", key=f"delete:{key}"):
            st.markdown(f"Delete {for_markdown(entry.title)} permanently? This cannot be undone.")
            messages.button("Yes, delete", partial(drafts.delete, entry.id), key=f"confirm:{key}", type="primary")


def listing(entries: list[Entry]) -> None:
    """Show the user's saved projects, newest first and one page at a time."""
    if not entries:
        messages.sentence("You have no saved project yet. A project is saved here as soon as you change it.")
        return
    messages.sentence(f"You have {formatting.count(len(entries), 'project')} on this server.")
    days = Store.from_environment().draft_days
    st.caption(
        f"Every change is saved automatically. A project that is not opened for {days:g} days is deleted from the "
        "server."
    )
    if len(entries) > LISTED_AT_ONCE:
        starts = range(0, len(entries), LISTED_AT_ONCE)
        labels = {start: f"{start + 1}–{min(start + LISTED_AT_ONCE, len(entries))}" for start in starts}
        first = st.pills("Newest first", starts, default=0, required=True, format_func=labels.__getitem__)
        entries = entries[first : first + LISTED_AT_ONCE]
    for entry in entries:
        row(entry)


def download_of_all() -> None:
    """Show the button that downloads all the user's projects in one zip."""
    st.download_button(
        "Download all projects",
        partial(all_projects.archive, Store.from_environment(), sign_in.owner() or ""),
        "linerisk-projects.zip",
        help="To open one of these projects later, unpack the zip and choose its file under Project.",
        on_click="ignore",
        icon=":material/download:",
    )


heading("Projects")
actions = st.container(horizontal=True, vertical_alignment="center")
with actions:
    navigation.link("new")
    messages.button("Open the example", drafts.open_example, icon=":material/school:")
if not sign_in.is_required():
    st.caption(
        ":orange[:material/warning:] This server has no sign-in, so your projects belong to a cookie in this browser. "
        "If you clear your cookies or use another browser, you lose them. Download the projects that you want to keep."
    )
try:
    saved = drafts.entries("draft")
    if saved:
        with actions:
            download_of_all()
    listing(saved)
except StoreError as error:
    messages.error(error)
