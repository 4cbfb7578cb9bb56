"""Cache the results of all a server's users, keyed by the content of their inputs and bounded in size."""

import gc
import logging
import os
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from analysis.errors import InputError
from linerisk.project import footprint

_ENTRY_BYTES = 5_000  # An allowance for each entry's key and bookkeeping.
_DEFAULT_LIMIT_MB = 1500


@dataclass(eq=False)
class _Entry:
    """A cached result or InputError, with the pieces of memory that it holds and the number of its uses."""

    value: Any
    is_refusal: bool = False
    parts: set[footprint.Part] = field(default_factory=set)
    uses: int = 0


class BoundedMemory:
    """A cache that drops the least recently used results once it exceeds `max_bytes`.

    An InputError is cached like a result, because it may have taken as long to calculate.
    """

    def __init__(self, max_bytes: int) -> None:
        self.max_bytes = max_bytes
        self.used_bytes = 0
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._holders: Counter[footprint.Part] = Counter()
        self._known: dict[int, set[footprint.Part]] = {}
        self._lock = threading.Lock()
        self._thread = threading.local()

    def remember(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        """Return the cached result for a key, calling `compute` if there is none. A cached error is raised again."""
        with self._lock:
            if entry := self._entries.get(key):
                self._entries.move_to_end(key)
        if entry is None:
            try:
                entry = _Entry(compute())
            except InputError as refusal:
                self._count(key, _Entry(_without_traceback(refusal), is_refusal=True))
                raise
        entry.uses += 1
        # A result works out some of its properties on first use, so it is sized again on its 2nd, 4th, 8th... use.
        if entry.uses.bit_count() == 1:
            self._count(key, entry)
        if entry.is_refusal:
            raise _without_traceback(entry.value)
        return entry.value

    @contextmanager
    def counting_afterwards(self) -> Iterator[None]:
        """Postpone measuring this thread's results until the block ends, so that a page is drawn first.

        This costs no extra memory, because the page holds those results until then in any case.
        """
        uncounted: dict[Hashable, _Entry] = {}
        self._thread.uncounted = uncounted
        try:
            yield
        finally:
            del self._thread.uncounted
            for key, entry in uncounted.items():
                self._count(key, entry, has_settled=True)

    def _count(self, key: Hashable, entry: _Entry, *, has_settled: bool = False) -> None:
        """Measure an entry and store it. Inside `counting_afterwards`, store it now and measure it later.

        A result can still grow while its lazy parts are read. Its size is reused only once it `has_settled`, at the end
        of a page's run, or has been asked for again.
        """
        if (uncounted := getattr(self._thread, "uncounted", None)) is not None:
            uncounted[key] = entry
            self._keep(key, entry, entry.parts, is_known=False)
        else:
            parts = footprint.parts(entry.value, self._known)
            self._keep(key, entry, parts, is_known=has_settled or entry.uses > 1)

    def _keep(self, key: Hashable, entry: _Entry, parts: set[footprint.Part], *, is_known: bool) -> None:
        """Store a measured entry, and drop the oldest entries until the cache fits its limit.

        With `is_known`, the measurement is reused for other results that contain this one.
        """
        with self._lock:
            if key in self._entries:
                self._drop(key)
            if sum(size for _, size in parts) > self.max_bytes:
                return  # It would only push out everything else.
            self._entries[key] = entry
            entry.parts = parts
            if is_known:
                self._known[id(entry.value)] = parts
            self._hold(parts, +1)
            while self.used_bytes > self.max_bytes:
                self._drop(next(iter(self._entries)))

    def _drop(self, key: Hashable) -> None:
        entry = self._entries.pop(key)
        self._known.pop(id(entry.value), None)
        self._hold(entry.parts, -1)

    def _hold(self, parts: set[footprint.Part], change: int) -> None:
        """Add (+1) or remove (-1) one holder of these pieces of memory. A shared piece counts once in `used_bytes`."""
        self.used_bytes += change * _ENTRY_BYTES
        for part in parts:
            before = self._holders.pop(part, 0)
            if before + change:
                self._holders[part] = before + change
            if 0 in (before, before + change):
                self.used_bytes += change * part[1]


def limit_bytes() -> int:
    """Return the size of the server's cache, which the operator can set. An invalid setting is logged and ignored."""
    text = os.environ.get("LINERISK_CACHE_MB") or str(_DEFAULT_LIMIT_MB)
    if text.isdecimal() and int(text) > 0:
        return int(text) * 10**6
    logging.getLogger("linerisk").error(
        "The setting LINERISK_CACHE_MB is '%s', but must be a whole number above zero. The default of %s is used.",
        text,
        _DEFAULT_LIMIT_MB,
    )
    return _DEFAULT_LIMIT_MB * 10**6


@cache
def freeze_libraries() -> None:
    """Exclude the loaded libraries from garbage collection, which would otherwise delay reruns to scan them."""
    gc.collect()
    gc.freeze()


def _without_traceback(refusal: InputError) -> InputError:
    """Return a copy of an error without its traceback, whose frames would keep the refused files in memory."""
    copy = type(refusal).__new__(type(refusal), *refusal.args)
    vars(copy).update(vars(refusal))
    return copy
