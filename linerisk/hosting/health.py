"""`/health`, for a monitor. Streamlit's own address says only that the process runs."""

import threading
import time
from pathlib import PurePosixPath

import streamlit as st
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.routing import Route

from linerisk.hosting import database, sign_in
from linerisk.hosting.store import Store, StoreError

_FRESH_S = 1.0
_SCAN_SHARE = 0.001  # Of the time: a scan reads the whole store, and holds up saves meanwhile.


class Monitor:
    """Anyone may ask, so answers are reused."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._problem: str | None = None
        self._check_at = self._scan_at = time.monotonic()

    def problem(self) -> str | None:
        with self._lock:
            if time.monotonic() >= self._check_at:
                self._problem = "Sign-in is broken, so the site is closed." if sign_in.fault() else self._of_store()
                self._check_at = time.monotonic() + _FRESH_S
            return self._problem

    def _of_store(self) -> str | None:
        try:
            store = Store.from_environment()
            store.check_writable()
            if (start := time.monotonic()) >= self._scan_at:
                with database.reading(store.path) as connection:
                    database.check_whole(connection)
                self._scan_at = start + (time.monotonic() - start) / _SCAN_SHARE
        except StoreError as error:
            return str(error)
        # A disk may have room for this check's write, and none for a project.
        return database.recent_fault(store.path)


_MONITOR = Monitor()


def _answer(_: Request) -> PlainTextResponse:
    problem = _MONITOR.problem()
    return PlainTextResponse(problem or "ok", 503 if problem else 200, {"Cache-Control": "no-store"})


ROUTES = [Route(str(PurePosixPath("/", st.get_option("server.baseUrlPath").strip("/"), "health")), _answer)]
