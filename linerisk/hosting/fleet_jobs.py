"""Each user's fleet, kept on disk by the server, and the queue in which one at a time is rated."""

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
from typing import Literal

from analysis.errors import InputError
from analysis.fleet.inputs import Facts
from analysis.fleet.result import Fleet
from linerisk.hosting import scratch
from linerisk.paths import PACKAGE

Kind = Literal["routes", "stations", "table"]
MOST_BYTES, MOST_FLEETS, LIFE_S = 2**30, 20, 86_400
_LOCK = threading.RLock()
_DESKS: dict[str, "Desk"] = {}
_QUEUE: deque["Job"] = deque()  # The first is running.


@dataclass(frozen=True)
class Order:
    """`files` holds each kind's as {name: path}."""

    files: Mapping[Kind, Mapping[str, Path]]
    default: Facts
    risk: float
    crs: str


@dataclass(eq=False)
class Job:
    order: Order
    desk: "Desk"
    share: float = 0.0
    is_cancelled: bool = False

    @property
    def ahead(self) -> int:
        with _LOCK:
            return _QUEUE.index(self) if self in _QUEUE else 0


class Desk:
    """One user's files, their job while it lasts, and their last result with the order that it came from."""

    def __init__(self) -> None:
        self.files: dict[Kind, dict[str, Path]] = {"routes": {}, "stations": {}, "table": {}}
        self.entries: dict[str, str | None] = {}
        self.job: Job | None = None
        self.rated: tuple[Order, Fleet] | None = None
        self.failure = ""
        self.used_at = time.monotonic()
        self._folder = TemporaryDirectory(dir=scratch.folder())

    def add(self, kind: Kind, uploads: Mapping[str, bytes]) -> None:
        """Stations join those already there. Routes and the table replace theirs."""
        kept = dict(self.files[kind]) if kind == "stations" else {}
        if sum(path.stat().st_size for path in kept.values()) + sum(map(len, uploads.values())) > MOST_BYTES:
            raise InputError(f"A fleet's files are limited to {MOST_BYTES >> 30} GB. Use fewer years.")
        try:
            for name, content in uploads.items():
                kept[name] = Path(self._folder.name, hashlib.sha256(content).hexdigest())
                if not kept[name].exists():
                    kept[name].with_suffix(".part").write_bytes(content)
                    kept[name].with_suffix(".part").rename(kept[name])
        except OSError as error:
            raise InputError(f"The server cannot keep the file: {error.strerror}.") from None
        self._hold(kind, kept)

    def remove(self, kind: Kind) -> None:
        self._hold(kind, {})

    def start(self, order: Order) -> None:
        with _LOCK:
            self.cancel()
            self.job, self.failure = Job(order, self), ""
            _QUEUE.append(self.job)
            if len(_QUEUE) == 1:
                threading.Thread(target=_work_through_queue, daemon=True).start()

    def cancel(self) -> None:
        with _LOCK:
            if job := self.job:
                job.is_cancelled, self.job = True, None
                if job.ahead:
                    _QUEUE.remove(job)

    def _hold(self, kind: Kind, files: dict[str, Path]) -> None:
        with _LOCK:
            self.files = {**self.files, kind: files}
            orders = [*([self.job.order] if self.job else []), *(self.rated or ())[:1]]
            held = (self.files, *(order.files for order in orders))
            needed = {path for kinds in held for named in kinds.values() for path in named.values()}
            for path in set(Path(self._folder.name).iterdir()) - needed:
                path.unlink(missing_ok=True)


def desk(owner: str) -> Desk:
    """One that nothing refers to any longer takes its folder with it."""
    with _LOCK:
        in_use = sum(any(each.files.values()) for each in _DESKS.values())
        for key, each in sorted(_DESKS.items(), key=lambda item: item[1].used_at):
            is_crowded_out = in_use > MOST_FLEETS and any(each.files.values())
            if key != owner and not each.job and (is_crowded_out or time.monotonic() - each.used_at > LIFE_S):
                in_use -= any(_DESKS.pop(key).files.values())
        found = _DESKS[owner] = _DESKS.get(owner) or Desk()
        found.used_at = time.monotonic()
        return found


def _work_through_queue() -> None:
    while True:
        job = _QUEUE[0]
        try:
            outcome = _run(job)
        except Exception:
            logging.getLogger(__name__).exception("A fleet's job failed")
            outcome = "The job ended unexpectedly. The server's log has the cause."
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
    """The process reports shares, then its outcome. Closing its pipe stops it, and so does the server's end."""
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
