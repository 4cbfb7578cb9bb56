"""The pages and their addresses."""

from pathlib import Path

import streamlit as st

from analysis.studies import all_studies
from analysis.studies.study import Topic
from linerisk.paths import PAGES

_PAGES_OF_GROUPS = {"further_stations": "station", "cost": "compare"}
_ICONS = {
    "overview": ":material/dashboard:",
    "new": ":material/add:",
    "line": ":material/timeline:",
    "station": ":material/partly_cloudy_day:",
    "capacity": ":material/speed:",
    "rating": ":material/thermostat:",
    "sag": ":material/height:",
    "surge": ":material/bolt:",
    "insulation": ":material/thunderstorm:",
    "wind": ":material/air:",
    "strength": ":material/fitness_center:",
    "members": ":material/cell_tower:",
    "foundations": ":material/foundation:",
    "fleet": ":material/hub:",
    "compare": ":material/compare_arrows:",
    "report": ":material/description:",
    "projects": ":material/folder_copy:",
    "validation": ":material/verified:",
}


def script(key: str) -> Path:
    """Return the path of the script that draws the page with this key."""
    return PAGES / f"{key}.py"


def icon(key: str) -> str:
    """Return a page's icon. A study that has none of its own gets a general one."""
    return _ICONS.get(key, ":material/analytics:")


def page_of_input(path: str) -> str:
    """Return the key of the page on which the input at this path is entered."""
    if path.startswith("line.insulation."):
        return "insulation"
    if path.startswith("line.survey"):
        return "sag"
    group = path.partition(".")[0]
    return _PAGES_OF_GROUPS.get(group, group)


def title(key: str) -> str:
    """Return the title of the page with this key."""
    return {"new": "New line", **{study.key: study.title for study in all_studies()}}.get(key, key.title())


def sections() -> dict[str, list[st.Page]]:
    """Return the pages of the navigation, grouped by the planner's task."""
    keys = {
        "": ["overview", "projects", "new"],
        "Describe the line": ["line", "station"],
        "Ratings": studies_of("ratings"),
        "Insulation": studies_of("insulation"),
        "Structures": studies_of("structures"),
        "Decide": ["compare", "report", "fleet", "validation"],
    }
    return {section: [_page(key) for key in listed] for section, listed in keys.items()}


def studies_of(topic: Topic) -> list[str]:
    """Return the keys of a topic's studies. A study with no check is supporting evidence, so it comes last."""
    studies = [study for study in all_studies() if study.topic == topic]
    return [study.key for study in sorted(studies, key=lambda study: not study.declared_checks)]


def link(key: str, label: str = "") -> None:
    """Show a link to the page with this key. The label defaults to the page's title."""
    st.page_link(script(key), label=f":primary[{label or title(key)}]", icon=icon(key))


def _page(key: str) -> st.Page:
    return st.Page(
        script(key),
        title=title(key),
        icon=icon(key),
        url_path=key,
        default=key == "overview",
        visibility="hidden" if key == "new" else "visible",
    )
