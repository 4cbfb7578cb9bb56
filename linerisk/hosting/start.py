"""Prepare the server before it serves anyone."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from linerisk.hosting import scratch, sign_in
from linerisk.hosting.store import Store, StoreError

_LOG = logging.getLogger("linerisk")


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Set up logging, log the state of sign-in and of the store, and remove abandoned temporary folders."""
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    _LOG.addHandler(handler)
    _LOG.setLevel(logging.INFO)
    if cause := sign_in.fault():
        _LOG.error("Sign-in is broken, so the site is closed: %s", cause)
    elif sign_in.is_required():
        _LOG.info("Sign-in is on.")
    else:
        _LOG.warning("Sign-in is off: anyone who can reach this server can use it.")
    try:
        _LOG.info("Projects are stored in %s.", Store.from_environment().path)
    except StoreError as error:
        _LOG.error("%s", error)
    scratch.remove_abandoned()
    yield
