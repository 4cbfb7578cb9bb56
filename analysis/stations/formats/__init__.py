"""This package has one reader for each format. A reader returns an empty list for a sheet in another format."""

from analysis.errors import InputError
from analysis.stations.formats import airports, any_table, inmet, isd_lite, modelled, open_meteo, typical
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Source
from analysis.tables.sheet import Sheet

_FIXED_FORMAT_READERS = (
    inmet.read,
    airports.read_isd,
    airports.read_asos,
    isd_lite.read,
    typical.read_epw,
    typical.read_tmy3,
    modelled.read_power,
    open_meteo.read,
)


def read_known(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Read a sheet with the first fixed-format reader that recognises it. Return an empty list if none does."""
    if not sheet.head:
        raise InputError(f"{sheet.name} contains only empty cells. Download or export the file again.")
    return next((sources for read in _FIXED_FORMAT_READERS if (sources := read(sheet, options))), [])


def read_sheet(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Return one source for each station in the sheet, reading it as a general table if its format is unknown."""
    return read_known(sheet, options) or any_table.read(sheet, options)
