"""Speed, memory and coverage, measured beside a peer in one run. Each module offers `run()`."""

from linerisk.fleet.workers import limit_threads

limit_threads()
