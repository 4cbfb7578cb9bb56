"""Long calculations report the share of their work that is done, from 0 to 1, through a callback."""

from collections.abc import Callable

Progress = Callable[[float], object]


def ignored(_: float) -> None:
    """Discard a report of progress. This is the callback for a caller that shows no progress."""


def part(progress: Progress, index: int, count: int) -> Progress:
    """Return the callback for part number `index`, counted from 0, of `count` equal parts of the work."""
    return lambda share: progress((index + share) / count)
