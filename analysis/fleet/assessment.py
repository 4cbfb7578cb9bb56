"""This module reads a fleet's stations and then rates its lines, in parallel on an executor."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from typing import Any, TypeVar

from analysis import routes
from analysis.fleet import lines, network, row
from analysis.fleet.inputs import Facts, check_limit
from analysis.fleet.result import Fleet
from analysis.progress import Progress, ignored

Result = TypeVar("Result")
_IN_FLIGHT = 32
_LINES_A_TASK = 6
_READING_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Request:
    """A fleet to rate. Files are given as {name: content}. `crs` is for a route file with no coordinate system."""

    routes: Mapping[str, bytes]
    stations: Mapping[str, bytes]
    table: Mapping[str, bytes] = field(default_factory=dict)
    default: Facts = field(default_factory=Facts)
    risk: float = 0.05
    crs: str = ""


def run(request: Request, executor: Executor, progress: Progress = ignored) -> Fleet:
    """Rate every line of the request. `progress` is called with the share done, and may raise to stop the work."""
    described, notes = lines.describe(routes.read(request.routes, crs=request.crs), request.table, request.default)
    groups = network.group(request.stations)
    read = _read(groups, executor, lambda share: progress(_READING_SHARE * share))
    settled, again = network.regroup(dict(zip(groups, read, strict=True)))
    readings = network.without_thin([*settled, *_read(again, executor, lambda _: progress(_READING_SHARE))])
    stations = network.Network(readings)
    # Neighbours go together, as they share stations.
    rateable = sorted(
        ((line, *stations.near(line.route)) for line in described if not line.fault),
        key=lambda task: [reading.name for reading in task[1]],
    )
    batches = [rateable[start : start + _LINES_A_TASK] for start in range(0, len(rateable), _LINES_A_TASK)]
    rows = {line: row.unrated(line, line.fault) for line in described}
    rated = _mapped(executor, row.rate_lines, ((batch, request.risk) for batch in batches))
    for done, (batch, batch_rows) in enumerate(zip(batches, rated, strict=True), start=1):
        rows |= {line: rated_row for (line, _, _), rated_row in zip(batch, batch_rows, strict=True)}
        progress(_READING_SHARE + (1 - _READING_SHARE) * done / len(batches))
    return Fleet.of(rows, readings, request.risk, notes)


def _read(groups: Sequence[network.Group], executor: Executor, progress: Progress) -> list[network.StationReading]:
    """Read each group of files as a station, in parallel, and refuse a fleet with too many hours."""
    readings = []
    hours = 0
    tasks = ((group.site, network.contents(group.files), group.code) for group in groups)
    for reading in _mapped(executor, network.read, tasks):
        readings.append(reading)
        hours += reading.hours
        check_limit("hour", hours)
        progress(len(readings) / len(groups))
    return readings


def _mapped(executor: Executor, function: Callable[..., Result], tasks: Iterable[tuple[Any, ...]]) -> Iterator[Result]:
    """Yield the function's result for each task in order, with a limited number of tasks submitted at once.

    `Executor.map` would unpack every station's files before it read the first.
    """
    waiting: deque[Future[Result]] = deque()
    try:
        for task in tasks:
            waiting.append(executor.submit(function, *task))
            if len(waiting) >= _IN_FLIGHT:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()
