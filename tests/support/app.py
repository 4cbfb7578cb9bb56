"""Driving the dashboard without a browser."""

import json
import sys
from collections import namedtuple
from functools import cache
from xml.etree import ElementTree

import pandas as pd
import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

from analysis.scenario.alternative import Alternative
from analysis.scenario.edits import Edit, spelled_out
from analysis.scenario.example import example
from analysis.studies.evaluation import Evaluation
from linerisk.paths import SHELL
from linerisk.project.history import History
from linerisk.project.model import Project, refer_to
from linerisk.project.what_if import WhatIf
from linerisk.session import navigation
from linerisk.session.state import Tab

Figure = namedtuple("Figure", "value change")
EXAMPLE = Project().scenario
TYPED_CLIMATE = {"wind.climate.source": "typed", "wind.climate.typed": [{"mean_ms": 26, "deviation_ms": 4}]}
TYPED_STRENGTH = {"line.tower.strength.source": "typed"}


def project_with(changes=None, station_files=None):
    """Return the example project with these changes on the same towers, and with these station files."""
    references, files = refer_to(station_files or {})
    station = {"station.files": references} if references else {}
    return WhatIf(Project()).updated(station | (changes or {}), files).project


def example_with(changes):
    """Return the example's scenario with these changes on the same towers."""
    return project_with(changes).scenario


def alternative_with(changes):
    """Return the scenario of an alternative that makes these changes to the example."""
    return Alternative().edited(example(), Edit(spelled_out(EXAMPLE, changes))).applied_to(example())


def evaluation_with(changes=None, station_files=None):
    """Return an evaluation of the example with these changes and station files."""
    project = project_with(changes, station_files)
    return Evaluation(project.scenario, project.files)


@cache
def check_chart(spec):
    """Raise `ValueError` unless a chart's JSON fits Plotly's schema. The dashboard skips this check for speed."""
    sent = json.loads(spec)
    figure = {"data": sent["traces"], "layout": sent["layout"]}
    unknown = set(_paths(figure)) - set(_paths(go.Figure(figure).to_plotly_json()))
    if unknown:
        raise ValueError(f"Invalid in the browser: {unknown}")


def _paths(part, path=""):
    """Yield the dotted path of every single value in a nested chart specification."""
    if isinstance(part, dict):
        for name, value in part.items():
            yield from _paths(value, f"{path}.{name}")
    elif isinstance(part, list | tuple) and part and isinstance(part[0], dict):
        for item in part:
            yield from _paths(item, path)
    elif not isinstance(part, list | tuple | None):
        yield path


class Dashboard:
    """The dashboard under Streamlit's AppTest, which is in `app`. Any exception on a page fails the test."""

    def __init__(self, page, changes=None, station_files=None):
        self.checks_charts = True
        self.app = AppTest.from_file(str(SHELL), default_timeout=120)
        self.app.session_state["tab"] = Tab(History(project_with(changes, station_files)))
        self._opened = {}
        self._menu = None
        self._uploads = 0
        self.run().go(page)

    def run(self):
        """Rerun the page with the same tabs and menus open, and check it for exceptions and invalid charts."""
        for key, label in self._opened.items():
            self.app.session_state[key] = label
        if self._menu:
            self.app.session_state[f"menu:{self._menu}:{self._uploads}"] = True
        main = sys.modules["__main__"]
        self.app.run()
        sys.modules["__main__"] = main  # Streamlit puts the shell there, and a spawned process would run it.
        assert not self.app.exception, [(error.message, error.stack_trace) for error in self.app.exception]
        for chart in self.charts if self.checks_charts else ():
            check_chart(chart)
        return self

    def go(self, page):
        self.page = page
        self.app.switch_page(str(navigation.script(page)))
        return self.run()

    def set(self, key, value):
        """Enter a value in a widget; a field's key is its path."""
        if key not in self.app.session_state:
            self.open_advanced()
        self.app.get_by_key(key).set_value(value)
        return self.run()

    def click(self, label):
        next(button for button in self.app.button if button.label == label).click()
        return self.run()

    def upload(self, key, files):
        """Upload {name: content} to the uploader with this key."""
        uploader = next(widget for widget in self.app.file_uploader if widget.key.startswith(f"upload:{key}:"))
        for name, content in files.items():
            uploader.upload(name, content)
        self.run()
        if key == "project":
            self._uploads += 1
        return self.run() if self._menu else self

    def open_tab(self, label):
        assert label in self.tabs
        self._opened[f"tab:{self.page}"] = label
        return self.run()

    def every_view(self):
        """Open each tab, and each view inside a tab, and yield the tab's label every time."""
        assert len(self.tabs) <= 6
        assert self.tabs[-1:] in ([], ["Method"])
        for label in self.tabs:
            self.open_tab(label)
            yield label
            for control in [element for element in self.app.segmented_control if element.label == "Show"]:
                for view in control.options[1:]:
                    self.set(control.key, view)
                    yield label

    def open_advanced(self):
        self._opened["advanced"] = True
        return self.run()

    def open_popover(self, key):
        """Open the pop-up that holds the uploader with this key."""
        turn = self.app.session_state[f"uploads:{key}"] if f"uploads:{key}" in self.app.session_state else 0  # noqa: SIM401
        self._opened[f"popover:{key}:{turn}"] = True
        return self.run()

    def open_menu(self, label):
        self._menu = label
        return self.run()

    @property
    def tabs(self):
        return [name for bar in self._components("tab_bar") for name in json.loads(bar.json)["names"]]

    @property
    def project(self):
        return self.app.session_state["tab"].history.project

    @property
    def scenario(self):
        return self.project.scenario

    @property
    def sentence(self):
        return _unescaped(self.app.subheader[0].value)

    @property
    def figures(self):
        return {
            card.get("aria-label"): Figure(card.findtext(".//strong"), card.findtext("span/span"))
            for row in self._html("lr-figures")
            for card in row
        }

    @property
    def checks(self):
        """The status of each check in the overview's list, by the check's label."""
        return {
            row.findtext("td"): row.findtext("td/span")
            for table in self._html("lr-table lr-checks")
            for row in table.find("table/tbody")
        }

    @property
    def charts(self):
        """The JSON that the browser receives for each chart."""
        return [chart.bytes.decode() for chart in self._components("chart")]

    def _components(self, name):
        return [element.proto for element in self.app.get("bidi_component") if element.proto.component_name == name]

    @property
    def tables(self):
        """The page's tables: first the short ones, with cells as text, and then the long ones."""
        short = [
            pd.DataFrame(
                [[cell.text or "" for cell in row] for row in table.find("table/tbody")],
                columns=[cell.text for cell in table.find("table/thead/tr")],
            )
            for table in self._html("lr-table snug")
        ]
        return [*short, *(element.value for element in self.app.dataframe)]

    def _html(self, name):
        """Return the parsed HTML elements that contain this CSS class."""
        bodies = (element.proto.body for element in self.app.get("html"))
        return [ElementTree.fromstring(body) for body in bodies if f'class="{name}' in body]

    @property
    def errors(self):
        return [_unescaped(error.value) for error in self.app.error]

    @property
    def warnings(self):
        return " ".join(_unescaped(warning.value) for warning in self.app.warning)


def _unescaped(markdown):
    return markdown.replace("\\", "").replace("\N{WORD JOINER}", "")
