"""The results that a server keeps for all its users: keyed by content, and bounded in size."""

import dataclasses
import gc
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

_ENTRY_BYTES = 50_000  # For all that is not an array; it also bounds the number of entries.


class BoundedMemory:
    """Drops what was used longest ago. An array that several results hold, such as a station's, counts once."""

    def __init__(self, max_bytes: int) -> None:
        self.max_bytes = max_bytes
        self.used_bytes = 0
        self._entries: OrderedDict[Hashable, tuple[Any, dict[int, int]]] = OrderedDict()
        self._holders: Counter[int] = Counter()
        self._lock = threading.Lock()

    def remember(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key][0]
        value = compute()
        sizes = _array_sizes(value, set())
        with self._lock:
            if key not in self._entries:
                self._entries[key] = value, sizes
                self._hold(sizes, +1)
            while self.used_bytes > self.max_bytes:
                self._hold(self._entries.popitem(last=False)[1][1], -1)
        return value

    def _hold(self, sizes: dict[int, int], change: int) -> None:
        self.used_bytes += change * _ENTRY_BYTES
        for array, size in sizes.items():
            before = self._holders.pop(array, 0)
            if before + change:
                self._holders[array] = before + change
            if 0 in (before, before + change):
                self.used_bytes += change * size


@cache
def freeze_libraries() -> None:
    """Once they are loaded: every full garbage collection would walk their objects, and stall a rerun to do it."""
    gc.collect()
    gc.freeze()


def _array_sizes(value: object, seen: set[int]) -> dict[int, int]:
    """Bytes by identity, of the arrays and tables that a result holds."""
    if isinstance(value, str | int | float) or id(value) in seen:
        return {}
    seen.add(id(value))
    if isinstance(value, np.ndarray | pd.Index | pd.Series):
        return {id(value): int(value.nbytes)}
    if isinstance(value, pd.DataFrame):
        return {id(value): 8 * (value.size + len(value))}
    if isinstance(value, bytes):
        return {id(value): len(value)}
    if dataclasses.is_dataclass(value):
        value = getattr(value, "__dict__", {})
    parts = value.values() if isinstance(value, Mapping) else value if isinstance(value, tuple | list) else ()
    return {array: size for part in list(parts) for array, size in _array_sizes(part, seen).items()}
