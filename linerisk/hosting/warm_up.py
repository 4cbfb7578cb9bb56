"""Load the studies and calculate the example in the background, while the first browser loads its own libraries.

The server answers that browser at once only because app.py imports neither the studies nor numpy.
"""

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit import delta_generator

# The server needs the interpreter several times for every file that it sends. By default it waits 5 ms each time.
_SWITCH_INTERVAL_S = 0.0005
_IS_READY = threading.Event()
_IS_READY.set()  # Pages also run without a server, and so without a warm-up.


def calculate_example() -> None:
    """Import the studies, and put the results that the example's Overview shows in the shared cache."""
    from analysis.studies import capacity, outcomes
    from analysis.studies.evaluation import Evaluation
    from linerisk.project.model import Project
    from linerisk.session import state

    example = Project()
    evaluation = Evaluation(example.scenario, example.files, state.MEMORY)
    with state.MEMORY.counting_afterwards():
        outcomes.of_all_studies(evaluation)
        outcomes.of_study(capacity.STUDY, evaluation)


def _warm_up() -> None:
    """Calculate the example without garbage collection, which would scan the libraries repeatedly as they load."""
    usual_interval_s = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.disable()
    try:
        calculate_example()
    finally:
        gc.freeze()
        gc.enable()
        sys.setswitchinterval(usual_interval_s)
        _IS_READY.set()


@contextmanager
def in_background() -> Iterator[None]:
    """Start the warm-up in a thread, which has ended by the end of the block."""
    # Before its first element, Streamlit looks up the file of every loaded module, only to warn if it is not running as
    # a server. Beside the warm-up, that takes over half a second.
    delta_generator._use_warning_has_been_displayed = True
    _IS_READY.clear()
    thread = threading.Thread(target=_warm_up, name="warm-up")
    thread.start()
    try:
        yield
    finally:
        thread.join()


def wait() -> None:
    """Hold a page until the warm-up has ended, and have its browser load plotly.js in the meantime.

    Call this before importing the studies, because two threads that import the same libraries can deadlock.
    """
    notice = st.empty()  # Every run has this place, so that the elements after it keep theirs.
    if not _IS_READY.is_set():
        from linerisk.widgets import plot  # A component can be registered only once the server is running.

        with notice.container():
            st.html("<p>Linerisk is starting…</p>")
            plot.load_library()
        _IS_READY.wait()
        notice.empty()
