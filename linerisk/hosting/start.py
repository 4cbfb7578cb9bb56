"""Prepare the server before it serves anyone."""

import logging
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager

from linerisk.hosting import scratch, serving, sign_in, warm_up
from linerisk.hosting.store import Store, StoreError

_LOG = logging.getLogger("linerisk")


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Log the state of sign-in and of the store, remove abandoned folders, mark the store as served, and warm up."""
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
    scratch.remove_abandoned()
    with ExitStack() as while_serving:
        try:
            store = Store.from_environment()
        except StoreError as error:
            _LOG.error("%s", error)
        else:
            _LOG.info("Projects are stored in %s.", store.path)
            while_serving.enter_context(serving.marked(store.folder))
        while_serving.enter_context(warm_up.in_background())
        yield
