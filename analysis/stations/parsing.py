"""Uploaded files are parsed into the record of one station, before quality control."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath

from analysis.errors import InputError
from analysis.formatting import count, listing
from analysis.notes import Note, Severity
from analysis.stations import formats
from analysis.stations.archives import Member, members
from analysis.stations.formats import inmet, planning, preview, unread
from analysis.stations.hourly import to_hours
from analysis.stations.inputs import ReadOptions
from analysis.stations.merging import WeatherRecord, merge
from analysis.stations.source import Site, Source
from analysis.tables import limits
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import Sheet, read_sheets
from analysis.tables.text import decoding_doubt, plain

_PEEK_BYTES = 2000
_RECOGNITION_BYTES = 50_000
_NOTES_ROWS = 24  # A sheet this short is a cover or a legend.
_STATIONS_NAMED = 6
_MAX_FILES_PREVIEWED = 12


def parse(files: Mapping[str, bytes], options: ReadOptions) -> WeatherRecord:
    """Parse files, given as {name: content}, into one station's hourly record before quality control.

    An `OpenQuestionError` is raised if the user has to choose a station, a column, a unit or a time zone.
    """
    if not files:
        raise InputError("There are no station files to read. Upload the files of a weather station.")
    reader = _Reader(options)
    candidates, sites = _candidates(files, options.station_code)
    try:
        sources = [source for member in candidates for source in reader.read(member)]
    except OpenQuestionError:
        if any(choice.header for choice in options.table.columns) and (guess := first_guess(files, options)):
            _check_chosen_columns(guess.file, guess.headers, options)
        raise
    if tables := [source for source in sources if source.headers]:
        _check_chosen_columns(
            tables[0].file, list(dict.fromkeys(name for table in tables for name in table.headers)), options
        )
    if not sources or len({source.site.code for source in sources} - {""}) > 1:
        raise _which_station([*sites, *reader.sites], options.station_code)
    return merge(sources, reader.notes)


def only_station(files: Mapping[str, bytes], code: str) -> dict[str, bytes]:
    """Return the files without those of other stations, so that a project need not store a national archive."""
    kept, _ = _candidates(files, code)
    if len(kept) == len(members(files)):
        return dict(files)
    names = [PurePosixPath(member.name).name for member in kept]
    return {
        name if names.count(name) == 1 else member.name: member.read() for name, member in zip(names, kept, strict=True)
    }


def first_guess(files: Mapping[str, bytes], options: ReadOptions) -> preview.Guess | None:
    """Return how the tables with selectable columns would be read, or None if there are no such tables.

    If the tables have different headers, each variable is taken from the first table that has it.
    """
    layouts: dict[tuple[str, ...], preview.Guess] = {}
    with suppress(InputError):
        for member in _candidates(files, options.station_code)[0][:_MAX_FILES_PREVIEWED]:
            sheets = read_sheets(member.name, member.read())
            guesses = (preview.guess(sheet, options) for sheet in sheets if _has_unknown_format(sheet, options))
            if best := max(
                guesses, key=lambda guess: sum(bool(choice.header) for choice in guess.columns), default=None
            ):
                layouts.setdefault(tuple(best.headers), best)
    if not layouts:
        return None
    first, *others = layouts.values()
    by_role = zip(*(guess.columns for guess in layouts.values()), strict=True)
    columns = tuple(next((choice for choice in choices if choice.header), choices[0]) for choices in by_role)
    stated = frozenset(role for guess in layouts.values() for role in guess.stated)
    return replace(first, columns=columns, stated=stated, others=tuple(others))


def _check_chosen_columns(name: str, headers: list[str], options: ReadOptions) -> None:
    """Raise an `InputError` if the user chose a column that is not among the headers of the file `name`."""
    known = {plain(header) for header in headers}
    for choice in options.table.columns:
        if choice.header and plain(choice.header) not in known:
            raise planning.no_such_column(name, choice.header, headers) from None


class _Reader:
    """This reader applies the size and row limits to all files together, and collects their notes and sites."""

    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.notes: list[Note] = []
        self.sites: list[Site] = []
        self._bytes = self._rows = 0

    def read(self, member: Member) -> Iterator[Source]:
        """Yield the chosen station's sources from a file. The refusal of a file names its format, if that is known."""
        data = member.read()
        self._bytes += len(data)
        limits.check_unpacked_size(member.name, self._bytes)
        try:
            yield from self._read_sheets(member, data)
        except InputError:
            unread.refuse_if_recognised(member.name, data)
            raise

    def _read_sheets(self, member: Member, data: bytes) -> Iterator[Source]:
        """Yield the chosen station's sources from every sheet of a file that contains weather.

        Workbooks often keep one sheet per year. An unreadable sheet becomes a note, unless no sheet can be read.
        """
        refusals: list[tuple[int, InputError]] = []
        has_weather = False
        for sheet in read_sheets(member.name, data):
            rows = sheet.content.count(b"\n") - 1
            self._rows += rows
            limits.check_rows(member.name, self._rows)
            try:
                sources = formats.read_sheet(sheet, self.options)
                wanted = [source for source in sources if _matches_code(source.site, self.options.station_code)]
                if len({source.site.code for source in wanted} - {""}) > 1:
                    # The user will be asked to choose a station, so reducing the rows to hours would be wasted.
                    yield from wanted
                else:
                    yield from [to_hours(source) for source in wanted]
            except InputError as refusal:
                refusals.append((rows, refusal))
            else:
                self.sites += [source.site for source in sources]
                self.notes += sheet.notes
                if doubt := decoding_doubt(sheet.name, sheet.content[:_PEEK_BYTES].decode(errors="ignore")):
                    self.notes.append(Note.warning("doubtful_encoding", doubt))
                has_weather = True
        if not has_weather:
            raise max(refusals, key=lambda refused: refused[0])[1]
        for rows, reason in refusals:
            severity = Severity.WARNING if rows > _NOTES_ROWS else Severity.INFO
            self.notes.append(
                Note(
                    "sheet_left_out",
                    severity,
                    f"A sheet of the station workbook could not be read and was skipped. {reason}",
                )
            )


def _candidates(files: Mapping[str, bytes], code: str) -> tuple[list[Member], list[Site]]:
    """Return the files that may belong to the station `code`, and all the stations that were identified.

    Only the start of each file is read. If there are several stations and no code, the user is asked to choose.
    """
    all_members = members(files)
    sites = {member: site for member in all_members if (site := _peek_inmet_site(member)) and site.code}
    if not code and len({site.code for site in sites.values()}) > 1:
        raise _which_station(sites.values(), code)
    return [member for member in all_members if member not in sites or _matches_code(sites[member], code)], list(
        sites.values()
    )


def _peek_inmet_site(member: Member) -> Site | None:
    """Return the station named at the start of an INMET file, or None for any other file."""
    try:
        return inmet.site_of(next(read_sheets(member.name, member.read(_PEEK_BYTES).rpartition(b"\n")[0])))
    except InputError:
        return None


def _matches_code(site: Site, code: str) -> bool:
    """Return whether the site may be the station `code`. An empty code on either side matches any station."""
    return not code or not site.code or site.code.casefold() == code.casefold()


def _has_unknown_format(sheet: Sheet, options: ReadOptions) -> bool:
    """Return whether none of the fixed-format readers recognises the start of the sheet."""
    start = replace(sheet, content=sheet.content[:_RECOGNITION_BYTES])
    try:
        return not formats.read_known(start, options)
    except InputError:
        return False


def _which_station(sites: Iterable[Site], code: str) -> OpenQuestionError:
    """Build the question that asks the user to choose a station. `code` is a choice that was not found, if any."""
    labels = dict(sorted({site.code: site.label for site in sites if site.code}.items(), key=lambda item: item[1]))
    named = list(labels.values())[:_STATIONS_NAMED]
    if len(labels) > len(named):
        named.append(count(len(labels) - len(named), "other"))
    if code:
        question = f"There is no station '{code}' in these files. Choose one of the following: {listing(named)}."
    else:
        question = f"These files contain different stations: {listing(named)}. Choose the station to use."
    return OpenQuestionError(question, "station", labels)
