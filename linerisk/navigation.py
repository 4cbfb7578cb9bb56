"""The pages and their addresses."""

from pathlib import Path

import streamlit as st

from analysis.scenario.studies import all_studies
from linerisk.paths import PAGES

ICONS = {
    "overview": ":material/dashboard:",
    "station": ":material/partly_cloudy_day:",
    "rating": ":material/thermostat:",
    "sag": ":material/height:",
    "surge": ":material/bolt:",
    "wind": ":material/air:",
    "strength": ":material/fitness_center:",
    "members": ":material/cell_tower:",
    "foundations": ":material/foundation:",
    "compare": ":material/compare_arrows:",
    "projects": ":material/folder_copy:",
    "validation": ":material/verified:",
}


def script(key: str) -> Path:
    return PAGES / f"{key}.py"


def sections() -> dict[str, list[st.Page]]:
    return {
        "": [_page("overview", "Overview"), _page("station", "Station")],
        "Studies": [_page(study.key, study.title) for study in all_studies()],
        "Review": [_page("compare", "Compare"), _page("validation", "Validation"), _page("projects", "Projects")],
    }


def _page(key: str, title: str) -> st.Page:
    return st.Page(script(key), title=title, icon=ICONS[key], url_path=key, default=key == "overview")
