"""Serve `/health` for monitoring. Streamlit's own health check says only that the process is running."""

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
# A scan reads the whole store and delays saves, so scans may take only this share of the time.
_SCAN_SHARE = 0.001


class Monitor:
    """Checks sign-in and the store. Anyone may call `/health`, so each answer is reused for a second."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._problem: str | None = None
        self._check_at = time.monotonic()
        self._scan_at = self._check_at

    def problem(self) -> str | None:
        """Return what is wrong with the server, or None if it is healthy."""
        with self._lock:
            if time.monotonic() >= self._check_at:
                if sign_in.fault():
                    self._problem = "Sign-in is broken, so the site is closed. The server's log gives the cause."
                else:
                    self._problem = self._store_problem()
                self._check_at = time.monotonic() + _FRESH_S
            return self._problem

    def _store_problem(self) -> str | None:
        """Return why the store cannot be used, or None. Scan it for damage if a scan is due."""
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
    """Answer 200 with `ok`, or 503 with the problem."""
    problem = _MONITOR.problem()
    return PlainTextResponse(problem or "ok", 503 if problem else 200, {"Cache-Control": "no-store"})


ROUTES = [Route(str(PurePosixPath("/", st.get_option("server.baseUrlPath").strip("/"), "health")), _answer)]
