"""The memory that a result keeps alive."""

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
    """Each as (identity, bytes), so that what several results hold, such as a station's hours, can count once.

    `known` has those of other results, by their id.
    """
    found: set[Part] = set()
    seen: set[int] = set()
    waiting, small_bytes = [value], 0
    while waiting:
        if id(item := waiting.pop()) in seen:
            continue
        seen.add(id(item))
        if item is not value and (of_another := known.get(id(item))):
            found |= of_another
            continue
        if type(item) in _ATOMS:
            size = sys.getsizeof(item)
        else:
            size, inner = _open(item)
            if len(inner) > _BLOCK and (type(inner[0]) in _ATOMS or isinstance(inner[0], BaseModel)):
                found.update(_blocks(inner))
            else:
                waiting += inner
        if size < _SHARED_BYTES:
            small_bytes += size
        else:
            found.add((id(item), size))
    return {*found, (id(value), small_bytes)}


def _open(item: Any) -> tuple[int, Sequence[object]]:
    """Its own bytes, and what it refers to."""
    if isinstance(item, np.ndarray):
        if isinstance(item.base, np.ndarray | bytes):  # A view keeps the whole alive.
            return sys.getsizeof(item), [item.base]
        return max(sys.getsizeof(item), item.nbytes), item.ravel().tolist() if item.dtype == object else ()
    if isinstance(item, _CODE):
        return 0, ()
    if isinstance(item, FunctionType):
        return 0, item.__closure__ or ()
    if isinstance(item, dict):
        return sys.getsizeof(item), list(item.values())
    # A table's own figure would count again the arrays that it refers to.
    return object.__sizeof__(item) if isinstance(item, PandasObject) else sys.getsizeof(item), gc.get_referents(item)


def _blocks(column: Sequence[object]) -> list[Part]:
    """A long column of text, numbers or rows is sized by a sample. Edited tables share most of their blocks."""
    sample = column[:: len(column) // 16]
    each_bytes = sum(size for _, size in parts(tuple(sample), {})) // len(sample)
    blocks = (tuple(map(id, column[start : start + _BLOCK])) for start in range(0, len(column), _BLOCK))
    return [(hash(block), each_bytes * len(set(block))) for block in blocks]
