"""What a route file leaves open, and how much of one will be read."""

from collections.abc import Sequence

from analysis.errors import InputError
from analysis.formatting import count

MAX_BYTES = 50 * 2**20
MAX_VERTICES = 1_000_000


class UnknownSystemError(InputError):
    """The file can be read once its coordinate system is given."""


class WhichLineError(InputError):
    def __init__(self, message: str, names: Sequence[str]) -> None:
        super().__init__(message)
        self.names = tuple(names)


class NoPositionsError(InputError):
    """A table without coordinates, which may still list towers by chainage."""


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name} is over the limit of {MAX_BYTES >> 20} MB for a route. Export only your lines.")


def check_vertices(name: str, vertices: int) -> None:
    if vertices > MAX_VERTICES:
        raise InputError(f"{name} is over the limit of {count(MAX_VERTICES)} vertices. Export only your lines.")
