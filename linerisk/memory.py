"""The results that a server keeps for all its users: keyed by content, and bounded in size."""

import dataclasses
import sys
import threading
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from cachetools import LRUCache

_LEAST_BYTES = 50_000  # Bounds the number of small entries too.


class BoundedMemory:
    def __init__(self, max_bytes: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(max_bytes, getsizeof=lambda entry: entry[1])
        self._lock = threading.Lock()

    def remember(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        with self._lock:
            entry = self._entries.get(key)
            if entry is not None:
                return entry[0]
        value = compute()
        # What two results share is counted in both, since either keeps it alive: the bound errs on the safe side.
        size = _LEAST_BYTES + _size(value, set())
        with self._lock:
            if size <= self._entries.maxsize:
                self._entries[key] = value, size
        return value


def _size(value: object, counted: set[int]) -> int:
    if id(value) in counted:
        return 0
    counted.add(id(value))
    if isinstance(value, np.ndarray):
        return int(value.nbytes)
    if isinstance(value, pd.DataFrame):
        return 8 * (value.size + len(value))
    if isinstance(value, Mapping):
        return sum(_size(item, counted) for item in value.values())
    if isinstance(value, tuple | list):
        return sum(_size(item, counted) for item in value)
    if dataclasses.is_dataclass(value):
        return sum(_size(getattr(value, field.name), counted) for field in dataclasses.fields(value))
    return sys.getsizeof(value)
