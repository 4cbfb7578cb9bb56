"""Read synthetic point clouds of a 150-span line, fit them and check the clearance.

Each cloud is read in a process of its own, so that the peak memory includes everything and nothing else. Times are
processor time.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measure import Row
from tests.survey.known_line import KnownLine, cloud

SPANS = 150
POINTS = 5_000_000
_PART = 500_000


def run():
    known = KnownLine(SPANS)
    small = _measured(known, POINTS // 10)
    large = _measured(known, POINTS)
    yield Row("Five million points (LAZ) on 150 spans, read, fitted and checked", large["seconds"], "s", at_most=30)
    yield Row("Peak memory of that process", large["megabytes"], "MB", at_most=1000)
    yield Row("Five million points against half a million", large["seconds"] / small["seconds"], "×", at_most=12)
    yield Row("Spans checked", large["checked"], "", at_least=SPANS)
    yield Row("Stored in the project", large["kilobytes"], "kB")


def _measured(known, points):
    """Write a cloud with this many points, and return what a new process measures on it."""
    parts = (known.points(_PART, trees=True, seed=seed) for seed in range(points // _PART))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cloud.laz")
        path.write_bytes(cloud(parts, compressed=True))
        command = [sys.executable, "-m", "benchmarks.survey", str(path)]
        return json.loads(subprocess.run(command, capture_output=True, check=True, text=True).stdout)


def _study(path):
    """Load the cloud at this path and run the sag study, and return the time, the memory and the result's size."""
    line = KnownLine(SPANS).line()
    start = time.process_time()
    line = line.with_survey({path.name: path.read_bytes()}, conductor_temperature_c=45)
    spans = line.result("sag").tables["Spans"]
    peak_bytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return {
        "seconds": time.process_time() - start,
        "megabytes": peak_bytes / 1e6,
        "checked": int(spans["Clearance (m)"].count()),
        "kilobytes": len(line.get("line.survey.points")) / 1e3,
    }


if __name__ == "__main__":
    print(json.dumps(_study(Path(sys.argv[1]))))
