"""This module reads a fleet's stations and then rates its lines, in parallel on an executor."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeVar

from analysis.fleet import lines, network, row, sources
from analysis.fleet.inputs import Options, check_limit
from analysis.fleet.result import Fleet
from analysis.progress import Progress, ignored

Result = TypeVar("Result")
_IN_FLIGHT = 32
_LINES_A_TASK = 12
_HEARTBEAT_S = 1.0
_READING_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Request:
    """A fleet to rate. Files are given as {name: content}."""

    routes: Mapping[str, bytes]
    stations: Mapping[str, bytes]
    table: Mapping[str, bytes] = field(default_factory=dict)
    options: Options = field(default_factory=Options)


def run(request: Request, executor: Executor, progress: Progress = ignored) -> Fleet:
    """Rate every line of the request.

    `progress` is called with the share done, at least once a second while the executor works. It may raise to stop
    the work.
    """
    options = request.options
    read_sources = sources.read(request.routes, request.table, options.crs)
    described = lines.describe(read_sources, options)
    if needs := lines.needs(described):
        raise lines.MissingDefaultsError(needs)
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
    rated = _mapped(
        executor,
        row.rate_lines,
        ((batch, options) for batch in batches),
        lambda done: progress(_READING_SHARE + (1 - _READING_SHARE) * done / len(batches)),
    )
    for batch, batch_rows in zip(batches, rated, strict=True):
        rows |= {line: rated_row for (line, _, _), rated_row in zip(batch, batch_rows, strict=True)}
    return Fleet.of(rows, readings, options, read_sources)


def _read(groups: Sequence[network.Group], executor: Executor, progress: Progress) -> list[network.StationReading]:
    """Read each group of files as a station, in parallel, and refuse a fleet with too many hours."""
    readings = []
    hours = 0
    tasks = ((group.site, network.contents(group.files), group.code) for group in groups)
    for reading in _mapped(executor, network.read, tasks, lambda done: progress(done / len(groups))):
        readings.append(reading)
        hours += reading.hours
        check_limit("hour", hours)
    return readings


def _mapped(
    executor: Executor,
    function: Callable[..., Result],
    tasks: Iterable[tuple[Any, ...]],
    report: Callable[[int], object],
) -> Iterator[Result]:
    """Yield the function's result for each task in order, and report how many are done.

    Only a few tasks are submitted at once. `Executor.map` would unpack every station's files before it read the first.
    """
    tasks = iter(tasks)
    waiting: deque[Future[Result]] = deque()
    done = 0
    try:
        while True:
            waiting.extend(executor.submit(function, *task) for task in islice(tasks, _IN_FLIGHT - len(waiting)))
            if not waiting:
                return
            wait([waiting[0]], _HEARTBEAT_S)
            if waiting[0].done():
                yield waiting.popleft().result()
                done += 1
            report(done)
    finally:
        for future in waiting:
            future.cancel()
