"""A fleet's stations and then its lines, mapped over an executor."""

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
_IN_FLIGHT, _LINES_A_TASK = 32, 6
_READING_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Request:
    """Files are {name: content}. `crs` serves a route file that states no coordinate system."""

    routes: Mapping[str, bytes]
    stations: Mapping[str, bytes]
    table: Mapping[str, bytes] = field(default_factory=dict)
    default: Facts = field(default_factory=Facts)
    risk: float = 0.05
    crs: str = ""


def run(request: Request, executor: Executor, progress: Progress = ignored) -> Fleet:
    """`progress` hears the share done, and may raise to stop the work."""
    described, notes = lines.describe(routes.read(request.routes, crs=request.crs), request.table, request.default)
    groups = network.group(request.stations)
    read = _read(groups, executor, lambda share: progress(_READING_SHARE * share))
    settled, again = network.regroup(dict(zip(groups, read, strict=True)))
    readings = network.without_thin([*settled, *_read(again, executor, lambda _: progress(_READING_SHARE))])
    stations = network.Network(readings)
    # Neighbours go together, as they share stations.
    sound = sorted(
        ((line, *stations.near(line.route)) for line in described if not line.fault),
        key=lambda task: [each.name for each in task[1]],
    )
    batches = [sound[start : start + _LINES_A_TASK] for start in range(0, len(sound), _LINES_A_TASK)]
    rows = {line: row.unrated(line, line.fault) for line in described}
    rated = _mapped(executor, row.rate_lines, ((batch, request.risk) for batch in batches))
    for done, (batch, found) in enumerate(zip(batches, rated, strict=True), start=1):
        rows |= {line: each for (line, _, _), each in zip(batch, found, strict=True)}
        progress(_READING_SHARE + (1 - _READING_SHARE) * done / len(batches))
    return Fleet.of(rows, readings, request.risk, notes)


def _read(groups: Sequence[network.Group], executor: Executor, progress: Progress) -> list[network.StationReading]:
    readings, hours = [], 0
    tasks = ((each.site, network.contents(each.files), each.code) for each in groups)
    for reading in _mapped(executor, network.read, tasks):
        readings.append(reading)
        check_limit("hour", hours := hours + reading.hours)
        progress(len(readings) / len(groups))
    return readings


def _mapped(executor: Executor, function: Callable[..., Result], tasks: Iterable[tuple[Any, ...]]) -> Iterator[Result]:
    """`Executor.map` would unpack every station's files before it read the first."""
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
