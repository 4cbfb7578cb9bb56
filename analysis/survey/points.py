"""Classified survey points, and the compact text in which a project stores them."""

import base64
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError

MOST_STORED = 500_000
HIGHEST_LEVEL_M = 10_000
# Longitude and latitude are stored to about a centimetre, and the level to a millimetre. The kind is a whole number.
_STEPS = np.array([1e-7, 1e-7, 1e-3, 1])
_BYTES_A_POINT = 16


class Kind(IntEnum):
    """What a point lies on. Projects store these numbers."""

    GROUND = 0
    VEGETATION = 1
    BUILDING = 2
    ROAD = 3
    CONDUCTOR = 4
    IGNORED = 5


@dataclass(frozen=True, eq=False)
class Points:
    """Survey points. `position_deg` has rows of longitude and latitude on WGS 84, and `kind` holds values of `Kind`."""

    position_deg: Array
    level_m: Array
    kind: Indices

    def __len__(self) -> int:
        return len(self.kind)

    @classmethod
    def joined(cls, parts: Sequence["Points"]) -> "Points":
        """Return the points of all these parts."""
        return cls(*(np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0])))

    def where(self, kept: Indices | Mask) -> "Points":
        """Return the selected points."""
        return Points(self.position_deg[kept], self.level_m[kept], self.kind[kept])

    def packed(self) -> str:
        """Return the points as text. Differences between neighbours, grouped byte by byte, compress best."""
        longitude_deg = (self.position_deg[:, 0] + 180) % 360 - 180
        columns = np.array([longitude_deg, self.position_deg[:, 1], self.level_m, self.kind])
        steps = np.rint(columns / _STEPS[:, None]).astype(np.int64)
        differences = np.diff(steps, axis=1, prepend=0).astype("<i4")
        return base64.b64encode(zlib.compress(differences.view(np.uint8).reshape(-1, 4).T.tobytes())).decode()

    @classmethod
    def unpacked(cls, text: str) -> "Points":
        """Return the points that `packed` wrote. Raise `InputError` if the text is damaged."""
        try:
            content = zlib.decompressobj().decompress(base64.b64decode(text), MOST_STORED * _BYTES_A_POINT + 1)
            differences = np.frombuffer(content, np.uint8).reshape(4, -1).T.copy().view("<i4").reshape(4, -1)
        except (ValueError, zlib.error):
            raise InputError("The survey that is stored in this project is damaged. Load the survey again.") from None
        columns = differences.cumsum(axis=1, dtype=np.int32) * _STEPS[:, None]
        return cls(columns[:2].T, columns[2], columns[3].astype(np.intp))
