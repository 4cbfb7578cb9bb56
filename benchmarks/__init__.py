"""Measure speed, memory and the coverage of confidence intervals. Each module's `run()` yields `Row` objects."""

from linerisk.fleet.workers import limit_threads

limit_threads()
