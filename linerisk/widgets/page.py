"""The layout that every study's page shares: inputs on the left, the answer on the right, detail in tabs below."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Generic, TypeVar, TypeVarTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from analysis import formatting
from analysis.errors import InputError, MissingFactsError
from analysis.notes import Note, Severity, texts
from analysis.results import StudyResult
from analysis.studies import shared_warnings
from analysis.studies.outcomes import of_study
from analysis.studies.study import Study
from linerisk.charts.figure import Chart
from linerisk.output.escaping import for_markdown
from linerisk.paths import METHODS
from linerisk.session import navigation, state
from linerisk.widgets import messages, standing
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button
from linerisk.widgets.header import heading
from linerisk.widgets.outputs import download, key_figures
from linerisk.widgets.tab_bar import tab_bar

Result = TypeVar("Result", bound=StudyResult)
Arguments = TypeVarTuple("Arguments")
_ANSWER_WIDTH = 3.3  # The answer's column is this many times as wide as the inputs' column.


class StudyPage(Generic[Result]):
    """The page of one study. Fill `inputs`, and then call `answer` and `tabs`.

    If the study cannot run, the page says why and stays editable. While an alternative is being edited, `baseline`
    holds the existing line's result.
    """

    def __init__(self, study: Study[Result]) -> None:
        self.study = study
        self.evaluation = state.evaluation()
        self.result: Result | None = None
        self.baseline: Result | None = None
        self._notes: tuple[Note, ...] = ()
        self._badges = heading(study.title)
        self.inputs, self.main = inputs_and_answer()

    def answer(self, main_chart: Callable[[Result, Result | None], Chart]) -> Result | None:
        """Run the study, and show its sentence, figures, main chart and warnings. Return its result if it has one."""
        with self.main:
            if not self.study.applies(self.evaluation.scenario):
                self._left_out()
                return None
            with st.spinner("Calculating…"):
                outcome = of_study(self.study, self.evaluation)
            self.result = outcome.result
            self._notes = outcome.notes
            with self._badges:
                standing.badges(outcome)
            if outcome.result is None:
                if outcome.lacks_facts:
                    messages.sentence(outcome.failure)
                else:
                    messages.error(outcome.failure)
                standing.remedies(self.study)
                return None
            if existing := state.existing_line():
                self.baseline = of_study(self.study, existing).result
            summary = outcome.result.summary
            messages.sentence(summary.sentence)
            own, shared = shared_warnings.split(outcome.warnings, self.evaluation)
            # A failure or a preliminary value changes how the figures are read, so its warning comes before them.
            decisive = [note for note in own[: messages.MOST_OPEN_WARNINGS] if note.severity > Severity.WARNING]
            messages.warnings(decisive)
            standing.remedies(self.study)
            key_figures(summary.cards, self.baseline.summary.figures if self.baseline else ())
            show_chart(main_chart(outcome.result, self.baseline), f"{self.study.key}:main")
            messages.warnings(own[len(decisive) :], messages.MOST_OPEN_WARNINGS - len(decisive))
            if shared:
                label = f"{formatting.count(len(shared), 'warning')} about the weather station or the route"
                messages.folded_warnings(label, shared)
            download("Curve as CSV", f"{self.study.key} curve", lambda: summary.curve.table())
        return outcome.result

    def _left_out(self) -> None:
        """Say why the study is not run, and offer to switch it on if the user has switched it off."""
        switched_off = self.evaluation.scenario.switched_off
        messages.sentence(self.study.why_left_out(self.evaluation.scenario))
        if self.study.key not in switched_off:
            return
        others = tuple(key for key in switched_off if key != self.study.key)
        apply_button("Switch it on", {"switched_off": others}, done=f"The {self.study.title} study is switched on.")

    def tabs(
        self,
        details: Mapping[str, Callable[[Result], object]],
        editors: Mapping[str, Callable[[], object]] | None = None,
    ) -> None:
        """Show the page's tabs, ending in Method.

        The tabs in `details` need a result. The tabs in `editors` hold input tables, and work without a result.
        """
        contents: dict[str, Callable[[], object]] = {
            name: partial(self._detail, show) for name, show in details.items()
        }
        lazy_tabs({**contents, **(editors or {}), "Method": self._method})

    def _detail(self, show: Callable[[Result], object]) -> None:
        """Fill a tab from the result, or say that there is no result yet."""
        if self.result is None:
            st.caption("This tab is filled once the study has a result. The message above says what is missing.")
        else:
            show(self.result)

    def _method(self) -> None:
        """Fill the Method tab with the notes on this result and the study's page of the manual."""
        if self._notes:
            st.markdown("#### Notes on this result")
            messages.bullets(texts(self._notes))
        st.markdown("#### How the study works")
        method(self.study.key)


def inputs_and_answer(answer_width: float = _ANSWER_WIDTH) -> tuple[DeltaGenerator, DeltaGenerator]:
    """Return a page's columns for the inputs and for the answer. A narrow screen stacks them."""
    inputs, answer = st.columns([1, answer_width], gap="medium")
    return inputs.container(key="inputs"), answer


def tab_columns() -> list[DeltaGenerator]:
    """Return a tab's columns for its inputs and its result, aligned with the page's columns."""
    return st.columns([1, _ANSWER_WIDTH], gap="medium")


def advanced(show: Callable[[], None]) -> None:
    """Put the decorated function's inputs under Advanced. They are drawn only while open, to keep reruns fast."""
    panel = st.expander("Advanced", icon=":material/tune:", key="advanced", on_change="rerun")
    if panel.open:
        with panel:
            show()


def lazy_tabs(contents: Mapping[str, Callable[[], object]]) -> None:
    """Show tabs, and calculate only the open one. An input error in that tab is shown inside it."""
    opened = tab_bar(list(contents))
    with st.container(key="open-tab"):
        try:
            with st.spinner("Calculating…"):
                contents[opened]()
        except MissingFactsError as missing:
            st.info(for_markdown(str(missing)), icon=":material/info:")
        except InputError as refusal:
            messages.error(refusal)


def switch_to_tab(page: str, tab: str) -> None:
    """Go to a study's page, with this tab open."""
    state.open_page_tab(page, tab)
    st.switch_page(navigation.script(page))


def one_of(key: str, views: Mapping[str, Callable[[*Arguments], object]], *arguments: *Arguments) -> None:
    """Show a choice between views that share a tab, and call only the chosen view with these arguments."""
    names = list(views)
    chosen = st.segmented_control("Show", names, default=names[0], required=True, key=key, label_visibility="collapsed")
    views[chosen](*arguments)


def method(key: str) -> None:
    """Show a method's page of the manual, without its title and with smaller headings."""
    text = (METHODS / f"{key}.md").read_text(encoding="utf-8").partition("\n")[2]
    with st.container(width=900):
        st.markdown(text.replace("\n## ", "\n#### "))
