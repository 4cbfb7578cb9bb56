"""This reader handles the files of INMET, Brazil's National Institute of Meteorology.

It reads yearly files, exports of the BDMEP database and the web table, also after a spreadsheet has saved them again.
"""

import re
from dataclasses import replace

from analysis.errors import InputError
from analysis.formatting import listing
from analysis.stations.formats.layout import Layout, WeatherTable, to_record_unit
from analysis.stations.formats.preamble import facts, stated_site
from analysis.stations.formats.sites import place_columns, split_by_place
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Site, Source
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, IRRADIANCE, PRESSURE, SPEED
from analysis.tables.dates import HOUR_S, split_zone
from analysis.tables.headers import Column
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain
from analysis.tables.units import split_unit

_HEADERS = {
    AIR: (("temperatura do ar bulbo seco", "temp ins"), "°C"),
    SPEED: (("vento velocidade horaria", "vel vento"), "m/s"),
    DIRECTION: (("vento dire", "dir vento"), "°"),
    GUST: (("vento rajada maxima", "raj vento"), "m/s"),
    IRRADIANCE: (("radiacao global", "radiacao"), "kJ/m²"),
    PRESSURE: (("pressao atmosferica ao nivel da estacao", "pressao ins"), "hPa"),
    HUMIDITY: (("umidade relativa do ar horaria", "umi ins"), "%"),
}
_FILE_NAME = re.compile(r"INMET_[A-Z]+_([A-Z]{2})_([A-Z]\d{3})_(.+?)_\d\d-\d\d-\d{4}|dados_([A-Z]\d{3})_H_")
_CODE_LINE = re.compile(rb"\nC(?:ODIGO \(WMO\)|odigo Estacao):[;, ]*([A-Z]\d{3})")
_UTC_OFFSETS_H = {"AC": -5, "AM": -4, "MS": -4, "MT": -4, "RO": -4, "RR": -4}
_BRASILIA_H = -3


def read(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Return one source for each station in an INMET sheet, or an empty list if the sheet is in another format."""
    if not (header := _header(sheet)):
        period = plain(facts(sheet.head[:12]).get("periodicidade da medicao", ""))
        if kind := {"diaria": "daily", "mensal": "monthly"}.get(period):
            raise InputError(
                f"{sheet.name} contains {kind} values, but the studies need hourly values. Request hourly data "
                "from INMET's database (BDMEP)."
            )
        return []
    is_web_table = any(name.startswith("temp ins") for name in _words(header))
    if is_web_table:
        kind = "web table"
    elif "medicao" in plain(header.cells[0]):
        kind = "BDMEP"
    else:
        kind = "yearly"
    stamp = {"date": 0, "time": 1}
    zone_h = 0 if kind == "BDMEP" else split_zone(header.cells[1])[1]
    # Only the web table is published day first; any other file got its slashes from a spreadsheet.
    order = "day" if is_web_table else None
    layout = Layout(header, stamp, _variables(header), zone_h, likely_order=order, energy_period_s=HOUR_S)
    if len(codes := sorted(set(_CODE_LINE.findall(sheet.content)))) > 1:
        raise InputError(
            f"{sheet.name} contains the files of several stations, one after another: "
            f"{listing(code.decode() for code in codes[:6])}. Upload the original files separately."
        )
    places = place_columns(header)
    table = WeatherTable(sheet, layout, options, tuple(places.values()))
    observations = table.observations()
    whole = Source(sheet.name, f"INMET {kind}", _site(sheet, header), observations, tuple(table.notes))
    if not places:
        return [whole]
    text = {name: table.text(column) for name, column in places.items()}
    return split_by_place(whole, text, only_overlapping=options.table.accepts_guesses)


def site_of(sheet: Sheet) -> Site | None:
    """Return the station of an INMET sheet, or None for another format. The start of the file is enough."""
    return _site(sheet, header) if (header := _header(sheet)) else None


def _header(sheet: Sheet) -> Row | None:
    """Return INMET's header row, or None if there is none.

    A file whose headers were reworded is left to the general table reader, which shows its guess to the user.
    """
    for row in sheet.head[:20]:
        if re.match(r"data.*;hora (\(?utc|medicao)", plain(f"{row.cell(0)};{row.cell(1)}")):
            names = _words(row)
            is_known = any(name.startswith((*_HEADERS[AIR][0], _HEADERS[SPEED][0][0])) for name in names)
            return row if is_known else None
    return None


def _words(header: Row) -> list[str]:
    """Return each header as lower-case words, without accents, digits or punctuation."""
    return [" ".join(re.findall("[a-z]+", plain(cell))) for cell in header.cells]


def _variables(header: Row) -> dict[str, Column]:
    """Return the column and the unit of each weather variable in an INMET header."""
    names = _words(header)
    columns = {}
    for variable, (prefixes, usual_unit) in _HEADERS.items():
        index = next((index for index, name in enumerate(names) if name.startswith(prefixes)), None)
        if index is not None:
            # The web table labels its direction m/s, so a stated unit counts only if it is of the right kind.
            stated = split_unit(header.cells[index])[1]
            columns[variable] = Column(index, stated if to_record_unit(variable, stated) else usual_unit)
    return columns


def _site(sheet: Sheet, header: Row) -> Site:
    """Return the station that the lines above the header name, or else the one in the file's name.

    The UTC offset is that of the station's Brazilian state.
    """
    stated = facts(row for row in sheet.head if row.line < header.line)
    site = stated_site(stated)
    state = stated.get("uf", "").upper()
    if not site.code and (named := _FILE_NAME.search(sheet.name)):
        site = site.filled_from(Site(named[2] or named[4], (named[3] or "").replace("_", " ").title()))
        state = named[1]
    return replace(site, utc_offset_h=_UTC_OFFSETS_H.get(state, _BRASILIA_H))
