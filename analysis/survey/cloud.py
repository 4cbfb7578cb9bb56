"""A classified LAS or LAZ point cloud is read in chunks."""

import io
import re
import struct
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from analysis import formatting
from analysis.errors import InputError
from analysis.routes import systems
from analysis.survey.codes import ASPRS
from analysis.survey.points import Kind, Points

SIGNATURE = b"LASF"
MOST_POINTS = 100_000_000
_BYTES_AT_ONCE = 16_000_000
_MOST_RECORDS = 1000
_FOOT_M = 0.3048
_SURVEY_FOOT_M = 1200 / 3937
# GeoTIFF keys and their values.
_PROJECTED_SYSTEM = 3072
_GEOGRAPHIC_SYSTEM = 2048
_LINEAR_UNIT = 3076
_VERTICAL_UNIT = 4099
_USER_DEFINED = 32767
_UNITS_M = {9001: 1.0, 9002: _FOOT_M, 9003: _SURVEY_FOOT_M}


def read(name: str, data: bytes, crs: str, given: Mapping[str, Kind]) -> Iterator[tuple[Points, int, float]]:
    """Yield the cloud's points in chunks, each with the number of points that it stands for and the share now read."""
    kind_of_class = np.array([given.get(str(code), ASPRS.get(code, Kind.IGNORED)) for code in range(256)], np.intp)
    points_read = 0
    is_classified = False
    for header, chunk in _chunks(name, data):
        system, unit_m = _system(header)
        kind = kind_of_class[np.asarray(chunk.classification)]
        is_used = (kind != Kind.IGNORED) & (np.asarray(chunk.withheld) == 0)
        position_deg = np.column_stack([np.asarray(chunk.x)[is_used], np.asarray(chunk.y)[is_used]])
        if is_used.any():
            is_classified = True
            position_deg = systems.to_degrees(name, position_deg, system, crs)
        points_read += len(chunk)
        level_m = unit_m * np.asarray(chunk.z)[is_used]
        yield Points(position_deg, level_m, kind[is_used]), len(chunk), points_read / header.point_count
    if not is_classified:
        raise InputError(
            f"{name} has no classes, so the conductor cannot be told from the ground. Ask the surveyor for a "
            "classified point cloud, with the ground in class 2 and the conductors in class 14."
        )


def _chunks(name: str, data: bytes) -> Iterator[tuple[Any, Any]]:
    """Yield the file's header with each chunk of its points. Raise `InputError` if it is too large or damaged."""
    import laspy  # type: ignore[import-untyped]
    import lazrs  # type: ignore[import-untyped]

    damaged = InputError(f"{name} is damaged or incomplete. Export the point cloud again.")
    try:
        _check_record_counts(data)
        with laspy.open(io.BytesIO(data), laz_backend=laspy.LazBackend.Lazrs) as reader:
            header = reader.header
            if not 0 < header.point_count <= MOST_POINTS:
                raise InputError(
                    f"{name} has {formatting.count(header.point_count, 'point')}, but a point cloud must have 1 to "
                    f"{formatting.count(MOST_POINTS)}. Clip a larger cloud to the line's corridor."
                )
            missing = header.point_count
            for chunk in reader.chunk_iterator(_BYTES_AT_ONCE // header.point_format.size):
                missing -= len(chunk)
                yield header, chunk
    except InputError:
        raise
    except (laspy.LaspyException, lazrs.LazrsError, struct.error, ValueError, OverflowError, IndexError):
        raise damaged from None
    if missing:
        raise damaged


def _check_record_counts(data: bytes) -> None:
    """Raise `ValueError` if the header claims so many metadata records that reading them would take minutes."""
    counts = struct.unpack_from("<I", data, 100)
    if data[25] >= 4:  # Version 1.4 added the extended records.
        counts += struct.unpack_from("<I", data, 243)
    if max(counts) > _MOST_RECORDS:
        raise ValueError("The header is damaged.")


def _system(header: Any) -> tuple[str, float]:
    """Return the coordinate system that the file states, or an empty string, and the unit of its levels in metres.

    The definition is passed on as text, because laspy would let PROJ open any file that the definition names.
    """
    keys: dict[int, int] = {}
    for record in (*header.vlrs, *(header.evlrs or ())):
        if text := getattr(record, "string", "").strip("\0 "):
            # The last unit of a definition is that of its levels, or else that of its projection.
            units = re.findall(r'UNIT\[\s*"([^"]*)"', text) or [""]
            if not re.search("foot|feet|ft", units[-1], re.IGNORECASE):
                return text, 1.0
            return text, _SURVEY_FOOT_M if "us" in units[-1].lower() else _FOOT_M
        keys |= {key.id: key.value_offset for key in getattr(record, "geo_keys", ())}
    code = keys.get(_PROJECTED_SYSTEM) or keys.get(_GEOGRAPHIC_SYSTEM)
    unit_m = _UNITS_M.get(keys.get(_VERTICAL_UNIT) or keys.get(_LINEAR_UNIT, 0), 1.0)
    if code in (None, _USER_DEFINED):
        return "", unit_m
    return f"EPSG:{code}", unit_m
