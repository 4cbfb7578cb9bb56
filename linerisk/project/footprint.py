"""Measure the memory that a cached result keeps alive."""

import gc
import sys
from collections.abc import Hashable, Mapping, Sequence
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any
from weakref import ReferenceType

import numpy as np
from pandas.core.base import PandasObject
from pydantic import BaseModel

Part = tuple[Hashable, int]
_SHARED_BYTES = 4096  # A smaller part counts for each result that holds it.
_BLOCK = 128
_ATOMS = frozenset((str, int, float, bool, type(None), ReferenceType))
_CODE = (type, ModuleType, BuiltinFunctionType)


def parts(value: object, known: Mapping[int, set[Part]]) -> set[Part]:
    """Return the pieces of memory that a value keeps alive, each as (identity, bytes).

    The identities let a piece that several results share, such as a station's hours, be counted once. `known` holds the
    pieces of results that were already measured, by the id of each result.
    """
    pieces: set[Part] = set()
    seen: set[int] = set()
    waiting = [value]
    small_bytes = 0
    while waiting:
        item = waiting.pop()
        if id(item) in seen:
            continue
        seen.add(id(item))
        if item is not value and (known_pieces := known.get(id(item))):
            pieces |= known_pieces
            continue
        if type(item) in _ATOMS:
            size = sys.getsizeof(item)
        else:
            size, inner = _size_and_referents(item)
            if len(inner) > _BLOCK and (type(inner[0]) in _ATOMS or isinstance(inner[0], BaseModel)):
                pieces.update(_blocks(inner))
            else:
                waiting += inner
        if size < _SHARED_BYTES:
            small_bytes += size
        else:
            pieces.add((id(item), size))
    return {*pieces, (id(value), small_bytes)}


def _size_and_referents(item: Any) -> tuple[int, Sequence[object]]:
    """Return an object's own size in bytes, and the objects that it refers to."""
    if isinstance(item, np.ndarray):
        if isinstance(item.base, np.ndarray | bytes):  # A view keeps the whole alive.
            return sys.getsizeof(item), [item.base]
        size = max(sys.getsizeof(item), item.nbytes)
        if item.dtype == object:
            return size, item.ravel().tolist()
        return size, ()
    if isinstance(item, _CODE):
        return 0, ()
    if isinstance(item, FunctionType):
        return 0, item.__closure__ or ()
    if isinstance(item, dict):
        return sys.getsizeof(item), list(item.values())
    if isinstance(item, PandasObject):
        # The size that pandas reports includes the arrays, which are counted separately as referents.
        return object.__sizeof__(item), gc.get_referents(item)
    return sys.getsizeof(item), gc.get_referents(item)


def _blocks(column: Sequence[object]) -> list[Part]:
    """Split a long sequence into blocks, and estimate the size of each from a sample of the items.

    A block is identified by its items, so an edited table shares most of its blocks with the original.
    """
    sample = column[:: len(column) // 16]
    bytes_per_item = sum(size for _, size in parts(tuple(sample), {})) // len(sample)
    blocks = (tuple(map(id, column[start : start + _BLOCK])) for start in range(0, len(column), _BLOCK))
    return [(hash(block), bytes_per_item * len(set(block))) for block in blocks]
