"""These are the questions that a route file can leave open, and the limits on its size."""

from collections.abc import Sequence

from analysis.errors import InputError
from analysis.formatting import count

MAX_BYTES = 50 * 2**20
MAX_VERTICES = 1_000_000
MAX_ELEMENTS = 1_000_000
MAX_LINES = 25_000  # Five times the limit of a fleet, because a line may be drawn in pieces.
MAX_LINE_POINTS = 20_000


class UnknownSystemError(InputError):
    """The file can be read once its coordinate system is given."""


class WhichLineError(InputError):
    """The file does not single out one line. `names` lists the lines that the user can choose from."""

    def __init__(self, message: str, names: Sequence[str]) -> None:
        super().__init__(message)
        self.names = tuple(names)


class NoPositionsError(InputError):
    """A table has no coordinates, although it may still list towers by chainage."""


def check_size(name: str, size: int) -> None:
    """Raise `InputError` if a route file has too many bytes."""
    if size > MAX_BYTES:
        raise InputError(
            f"{name} is over the limit of {MAX_BYTES >> 20} MB for a route. Export only the lines that you need, and "
            "upload that file."
        )


def check_vertices(name: str, vertices: int) -> None:
    """Raise `InputError` if a route file has too many vertices."""
    if vertices > MAX_VERTICES:
        raise InputError(
            f"{name} is over the limit of {count(MAX_VERTICES)} vertices. Export only the lines that you need, and "
            "upload that file."
        )


def check_elements(name: str, elements: int) -> None:
    """Raise `InputError` if the route files have too many XML elements or JSON objects."""
    if elements > MAX_ELEMENTS:
        raise InputError(
            f"{name} is over the limit of {count(MAX_ELEMENTS)} elements. Export only the lines that you need, and "
            "upload that file."
        )


def check_lines(name: str, lines: int) -> None:
    """Raise `InputError` if a route file has too many drawn lines."""
    if lines > MAX_LINES:
        raise InputError(
            f"{name} is over the limit of {count(MAX_LINES)} lines. Export only the lines that you need, and upload "
            "that file."
        )


def check_line_points(name: str, points: int) -> None:
    """Raise `InputError` if one line has too many towers or bends."""
    if points > MAX_LINE_POINTS:
        raise InputError(
            f"{name} is over the limit of {MAX_LINE_POINTS} towers or bends for one line. Split the route into "
            "shorter lines."
        )
