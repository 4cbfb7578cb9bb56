"""Keep each user's fleet files on the server's disk, and rate the fleets one at a time from a queue."""

import hashlib
import logging
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

from analysis.errors import InputError
from analysis.fleet.inputs import Options
from analysis.fleet.result import Fleet
from analysis.fleet.sources import Sources
from analysis.fleet.sources import read as read_sources
from linerisk.hosting import scratch
from linerisk.paths import PACKAGE

Kind = Literal["routes", "stations", "table"]
MOST_BYTES = 2**30
MOST_FLEETS = 20
LIFE_S = 86_400
_LOCK = threading.RLock()
_DESKS: dict[str, "Desk"] = {}
_QUEUE: deque["Job"] = deque()  # The first is running.


@dataclass(frozen=True)
class Order:
    """The inputs of one fleet rating. `files` maps each kind of file to {uploaded name: path on disk}."""

    files: Mapping[Kind, Mapping[str, Path]]
    options: Options


@dataclass(eq=False)
class Job:
    """A fleet rating that is queued or running. `share` is the fraction of the work that is done."""

    order: Order
    desk: "Desk"
    share: float = 0.0
    is_cancelled: bool = False

    @property
    def ahead(self) -> int:
        """Return the number of jobs before this one in the queue."""
        with _LOCK:
            return _QUEUE.index(self) if self in _QUEUE else 0


class Desk:
    """One user's fleet workspace: the uploaded files, the current job, and the last result with its inputs."""

    def __init__(self) -> None:
        self.files: dict[Kind, dict[str, Path]] = {"routes": {}, "stations": {}, "table": {}}
        self.entries: dict[str, Any] = {}
        self.holds_example = False
        self.review: dict[tuple[str, int], bool] = {}
        self.job: Job | None = None
        self.rated: tuple[Order, Fleet] | None = None
        self.failure = ""
        self.used_at = time.monotonic()
        self._folder = TemporaryDirectory(dir=scratch.folder())
        self._sources: tuple[object, Sources | str] | None = None

    def add(self, kind: Kind, uploads: Mapping[str, bytes]) -> None:
        """Save uploaded files. Routes replace the earlier ones, and stations and tables are added to them.

        The first upload removes the example and its result, so that neither can be taken for part of a real fleet.
        """
        if self.holds_example:
            self.holds_example = False
            self.cancel()
            self.rated = None
            for held in self.files:
                self.remove(held)
        kept = {} if kind == "routes" else dict(self.files[kind])
        if sum(path.stat().st_size for path in kept.values()) + sum(map(len, uploads.values())) > MOST_BYTES:
            raise InputError(f"A fleet's files are limited to {MOST_BYTES >> 30} GB. Upload fewer years of weather.")
        try:
            for name, content in uploads.items():
                kept[name] = Path(self._folder.name, hashlib.sha256(content).hexdigest())
                if not kept[name].exists():
                    kept[name].with_suffix(".part").write_bytes(content)
                    kept[name].with_suffix(".part").rename(kept[name])
        except OSError as error:
            raise InputError(
                f"The server cannot save the uploaded file ({error.strerror}). Tell the server's administrator."
            ) from None
        self._hold(kind, kept)

    def sources(self, crs: str) -> Sources:
        """Return what the routes and the tables say about the lines, or raise an InputError. The outcome is cached."""
        files = self.files
        key = files["routes"], files["table"], crs
        cached = self._sources
        if cached is None or cached[0] != key:
            try:
                cached = key, read_sources(contents(files["routes"]), contents(files["table"]), crs)
            except InputError as refusal:
                cached = key, str(refusal)
            self._sources = cached
        if isinstance(cached[1], str):
            raise InputError(cached[1])
        return cached[1]

    def remove(self, kind: Kind) -> None:
        """Remove all the files of one kind."""
        self._hold(kind, {})

    def start(self, order: Order) -> None:
        """Queue a fleet rating, and cancel this user's previous job if it has not finished."""
        with _LOCK:
            self.cancel()
            self.job = Job(order, self)
            self.failure = ""
            _QUEUE.append(self.job)
            if len(_QUEUE) == 1:
                threading.Thread(target=_work_through_queue, daemon=True).start()

    def cancel(self) -> None:
        """Cancel this user's job, whether it is waiting or running."""
        with _LOCK:
            if job := self.job:
                job.is_cancelled = True
                self.job = None
                if job.ahead:
                    _QUEUE.remove(job)

    def _hold(self, kind: Kind, files: dict[str, Path]) -> None:
        """Set the files of one kind, and delete from disk those that no upload, job or result still needs."""
        with _LOCK:
            if kind != "stations":
                self._sources = None
                if not self.files[kind].items() <= files.items():
                    self.review = {}  # The decisions were about a file that is now gone.
            self.files = {**self.files, kind: files}
            orders = []
            if self.job:
                orders.append(self.job.order)
            if self.rated:
                orders.append(self.rated[0])
            held = (self.files, *(order.files for order in orders))
            needed = {path for kinds in held for named in kinds.values() for path in named.values()}
            for path in set(Path(self._folder.name).iterdir()) - needed:
                path.unlink(missing_ok=True)


def contents(paths: Mapping[str, Path]) -> dict[str, bytes]:
    """Return the content of each saved file, by its uploaded name."""
    return {name: path.read_bytes() for name, path in paths.items()}


def desk(owner: str) -> Desk:
    """Return a user's fleet workspace, creating it if needed, and drop other users' expired workspaces."""
    with _LOCK:
        _drop_old_desks(spared_owner=owner)
        if owner not in _DESKS:
            _DESKS[owner] = Desk()
        _DESKS[owner].used_at = time.monotonic()
        return _DESKS[owner]


def _drop_old_desks(spared_owner: str) -> None:
    """Drop idle workspaces that have expired, and the oldest ones while too many users have files.

    A workspace's folder is deleted when nothing refers to the workspace any longer.
    """
    desks_with_files = sum(any(workspace.files.values()) for workspace in _DESKS.values())
    for owner, workspace in sorted(_DESKS.items(), key=lambda item: item[1].used_at):
        if owner == spared_owner or workspace.job:
            continue
        has_files = any(workspace.files.values())
        has_expired = time.monotonic() - workspace.used_at > LIFE_S
        if has_expired or (has_files and desks_with_files > MOST_FLEETS):
            del _DESKS[owner]
            if has_files:
                desks_with_files -= 1


def _work_through_queue() -> None:
    """Run the queued jobs in order, and give each result or failure to its user, until the queue is empty."""
    while True:
        job = _QUEUE[0]
        try:
            outcome = _run(job)
        except Exception:
            logging.getLogger(__name__).exception("A fleet's job failed")
            outcome = "The fleet rating ended unexpectedly. Ask the administrator to look for the cause in the log."
        with _LOCK:
            if not job.is_cancelled:
                if isinstance(outcome, Fleet):
                    job.desk.rated = job.order, outcome
                else:
                    job.desk.failure = outcome
                job.desk.job = None
            _QUEUE.popleft()
            if not _QUEUE:
                return


def _run(job: Job) -> Fleet | str:
    """Rate a fleet in a separate process, and return the result or an error message.

    The process reports its progress as fractions, and then its outcome. It stops when its pipe is closed, which also
    happens when the server ends.
    """
    command = [sys.executable, "-m", "linerisk.hosting.fleet_process"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=PACKAGE.parent) as process:
        assert process.stdin is not None
        assert process.stdout is not None
        process.stdin.write(pickle.dumps(job.order))
        process.stdin.close()
        while not job.is_cancelled:
            report: float | Fleet | str = pickle.load(process.stdout)
            if not isinstance(report, float):
                return report
            job.share = report
    return ""
