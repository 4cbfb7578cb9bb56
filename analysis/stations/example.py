"""The example station is the real typical meteorological year for Greensboro that pvlib ships."""

from dataclasses import replace
from importlib import resources

from analysis.stations.inputs import ReadOptions
from analysis.stations.parsing import parse
from analysis.stations.quality import check
from analysis.stations.reading import place
from analysis.stations.station import Station

_FILE = "723170TYA.CSV"


def example(options: ReadOptions | None = None) -> Station:
    """Return the example station. Only the quality options apply, because the file states its own position."""
    record = parse({_FILE: (resources.files("pvlib") / "data" / _FILE).read_bytes()}, ReadOptions())
    unchecked = replace(place(record, ReadOptions()), name="Greensboro, North Carolina")
    return check(unchecked, options or ReadOptions())
