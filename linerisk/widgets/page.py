"""The layout that every study's page shares: inputs on the left, the answer on the right, detail in tabs below."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Generic, TypeVar, TypeVarTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from analysis.errors import InputError, MissingFactsError
from analysis.notes import Note, Severity, merged, texts
from analysis.results import StudyResult
from analysis.studies.outcomes import of_study
from analysis.studies.study import Study
from linerisk.charts.figure import Chart
from linerisk.output.escaping import for_markdown
from linerisk.paths import METHODS
from linerisk.session import state
from linerisk.widgets import messages, standing
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button
from linerisk.widgets.header import heading
from linerisk.widgets.outputs import download, key_figures

Result = TypeVar("Result", bound=StudyResult)
Arguments = TypeVarTuple("Arguments")
_ANSWER_WIDTH = 3.3  # Times that of the inputs.


class StudyPage(Generic[Result]):
    """Fill `inputs`, then call `answer` and `tabs`. If the study cannot run, the page says why and stays editable."""

    def __init__(self, study: Study[Result]) -> None:
        self.study = study
        self.evaluation = state.evaluation()
        self.result: Result | None = None
        self.baseline: Result | None = None
        self._notes: tuple[Note, ...] = ()
        self._badges = heading(study.title)
        self.inputs, self.main = inputs_and_answer()

    def answer(self, main_chart: Callable[[Result, Result | None], Chart]) -> Result | None:
        """The sentence, the figures, the main chart and the cautions."""
        with self.main:
            if not self.study.applies(self.evaluation.scenario):
                self._left_out()
                return None
            with st.spinner("Working it out…"):
                found = of_study(self.study, self.evaluation)
            self.result, self._notes = found.result, found.notes
            with self._badges:
                standing.badges(found)
            if (result := found.result) is None:
                (messages.sentence if found.lacks_facts else messages.error)(found.failure)
                standing.remedies(self.study)
                return None
            if baseline := state.existing_line():
                self.baseline = of_study(self.study, baseline).result
            summary = result.summary
            messages.sentence(summary.sentence)
            # A failure or a preliminary value changes how the figures are read, so its warning comes before them.
            warnings = merged(found.warnings)
            decisive = [note for note in warnings[: messages.MOST_OPEN_WARNINGS] if note.severity > Severity.WARNING]
            messages.warnings(decisive)
            standing.remedies(self.study)
            key_figures(summary.cards, self.baseline.summary.figures if self.baseline else ())
            show_chart(main_chart(result, self.baseline), f"{self.study.key}:main")
            messages.warnings(warnings[len(decisive) :], messages.MOST_OPEN_WARNINGS - len(decisive))
            download("Curve as CSV", f"{self.study.key} curve", lambda: summary.curve.table())
        return result

    def _left_out(self) -> None:
        switched_off = self.evaluation.scenario.switched_off
        messages.sentence(self.study.why_left_out(self.evaluation.scenario))
        if self.study.key not in switched_off:
            return
        others = tuple(key for key in switched_off if key != self.study.key)
        apply_button("Switch it on", {"switched_off": others}, done=f"{self.study.title} is on.")

    def tabs(
        self,
        details: Mapping[str, Callable[[Result], object]],
        editors: Mapping[str, Callable[[], object]] | None = None,
    ) -> None:
        """`details` need a result. `editors` hold input tables, and stay when there is none. Method comes last."""
        contents: dict[str, Callable[[], object]] = {
            name: partial(self._detail, show) for name, show in details.items()
        }
        lazy_tabs(self.study.key, {**contents, **(editors or {}), "Method": self._method})

    def _detail(self, show: Callable[[Result], object]) -> None:
        if self.result is None:
            st.caption("This appears once the study has a result.")
        else:
            show(self.result)

    def _method(self) -> None:
        if self._notes:
            st.markdown("#### In this result")
            messages.bullets(texts(self._notes))
        st.markdown("#### What it answers")
        method(self.study.key)


def inputs_and_answer(answer_width: float = _ANSWER_WIDTH) -> tuple[DeltaGenerator, DeltaGenerator]:
    """The two sides of a page. The style sheet stacks them on a narrow screen."""
    inputs, answer = st.columns([1, answer_width], gap="medium")
    return inputs.container(key="inputs"), answer


def tab_columns() -> list[DeltaGenerator]:
    """A tab's own inputs and its result, in line with the page's."""
    return st.columns([1, _ANSWER_WIDTH], gap="medium")


def advanced(show: Callable[[], None]) -> None:
    """Decorates the inputs that most users leave alone. They are drawn only while open, as each slows every rerun."""
    panel = st.expander("Advanced", icon=":material/tune:", key="advanced", on_change="rerun")
    if panel.open:
        with panel:
            show()


def lazy_tabs(key: str, contents: Mapping[str, Callable[[], object]]) -> None:
    """Only the open tab is computed, and bad input in it affects nothing else."""
    for tab, show in zip(st.tabs(list(contents), key=f"tab:{key}", on_change="rerun"), contents.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    with st.spinner("Working it out…"):
                        show()
                except MissingFactsError as lack:
                    st.info(for_markdown(str(lack)), icon=":material/info:")
                except InputError as refusal:
                    messages.error(refusal)


def one_of(key: str, views: Mapping[str, Callable[[*Arguments], object]], *arguments: *Arguments) -> None:
    """Views that share a tab. Only the chosen one is computed, from these arguments."""
    names = list(views)
    chosen = st.segmented_control("Show", names, default=names[0], required=True, key=key, label_visibility="collapsed")
    views[chosen](*arguments)


def method(key: str) -> None:
    """The method's text from the manual, below its title and with smaller headings."""
    text = (METHODS / f"{key}.md").read_text(encoding="utf-8").partition("\n")[2]
    with st.container(width=900):
        st.markdown(text.replace("\n## ", "\n#### "))
