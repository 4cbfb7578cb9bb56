"""One reader for each format. A reader returns nothing for a sheet that is not in its format."""

from analysis.errors import InputError
from analysis.stations.formats import airports, any_table, inmet, modelled, open_meteo, typical
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Source
from analysis.tables.sheet import Sheet

_KNOWN = (
    inmet.read,
    airports.read_isd,
    airports.read_asos,
    typical.read_epw,
    typical.read_tmy3,
    modelled.read_power,
    open_meteo.read,
)


def read_known(sheet: Sheet, options: ReadOptions) -> list[Source]:
    if not sheet.head:
        raise InputError(f"{sheet.name} holds only empty cells. Download or export it again.")
    return next((sources for read in _KNOWN if (sources := read(sheet, options))), [])


def read_sheet(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """One source for each station in the sheet."""
    return read_known(sheet, options) or any_table.read(sheet, options)
