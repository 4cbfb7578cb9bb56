"""How long work tells its caller the share that is done."""

from collections.abc import Callable

Progress = Callable[[float], object]


def ignored(_: float) -> None:
    """For a caller that does not show it."""


def part(progress: Progress, index: int, count: int) -> Progress:
    """Of one among `count` equal parts of the work."""
    return lambda share: progress((index + share) / count)
