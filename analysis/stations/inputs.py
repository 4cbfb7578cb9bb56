"""Which files make up a station, and what the user says about them."""

from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.stations.variables import DEW_POINT, MEASURED

MAX_FILES = 200
ROLES = {
    "date": "Date",
    "time": "Time of day",
    **{name: variable.label for name, variable in MEASURED.items() if name != DEW_POINT},
    "station": "Station",
}


class FileReference(Inputs):
    name: str = option(REQUIRED, "File", help="Its name when it was uploaded.")
    sha256: str = option(REQUIRED, "Digest", help="The SHA-256 of its content.")


class ColumnChoice(Inputs):
    role: str = option(REQUIRED, "Holds", choices=ROLES, help="What the column holds.")
    header: str | None = option(None, "Column", max_length=200, blank="as guessed", help="Its header; empty for none.")
    unit: str = option("", "Unit", max_length=20, blank="from the header", help="The unit of its values.")


class TableOptions(Inputs):
    columns: tuple[ColumnChoice, ...] = option(
        (), "Columns", max_length=len(ROLES), help="Corrections to the guess, for a table in no known format."
    )
    date_order: str = option(
        "auto",
        "Dates",
        choices={
            "auto": "As the dates show",
            "day": "Day first (31/12)",
            "month": "Month first (12/31)",
            "year": "Year first (24/12/31)",
        },
        help="Needed only when the dates could be read more than one way.",
    )
    decimal_mark: str = option(
        "auto",
        "Decimal mark",
        choices={"auto": "As the numbers show", "comma": "Comma (2,5)", "point": "Point (2.5)"},
        help="Needed only when every number could be read both ways, like 1,200.",
    )
    clock_offset_h: float | None = quantity(
        None,
        "Stamps' UTC offset",
        "h",
        ge=-12,
        le=14,
        blank="from the file",
        help="The time zone that the stamps are written in, whatever the file says: 0 for UTC, -3 for Brasília.",
    )
    stamp_at: str = option(
        "auto",
        "A stamp marks",
        choices={
            "auto": "What the file says, or the end",
            "end": "The end of its interval",
            "start": "The start of its interval",
        },
        help="For a table in no known format. Most loggers stamp the end.",
    )
    accepts_guesses: bool = option(
        False, "Accept guesses", help="A doubt about a table is a caution, not a question, as in projects of format 1."
    )


class KeptGust(Inputs):
    time_utc: str = option(REQUIRED, "Hour (UTC)", max_length=16, help="Its stamp, as 2018-03-16 04:00.")


class QualityRules(Inputs):
    physical_range: bool = option(True, "Physical range", help="Removes values that weather cannot take.")
    stuck_sensor: bool = option(
        True, "Dead or stuck sensor", help="Removes days on end of one value, with any stray readings among them."
    )
    above_sun: bool = option(
        True, "Brighter than the sun", help="Removes irradiance above what the sun's height allows."
    )
    night_zero: bool = option(
        True, "Night is dark", help="Sets blank night radiation, and slightly negative readings, to zero."
    )
    sea_level_pressure: bool = option(
        True, "Sea-level pressure", help="Removes pressure that belongs to sea level, not to the station's altitude."
    )
    suspect_gust: bool = option(
        True, "Suspect gust", help="Sets aside strong gusts that nothing else supports, for you to decide."
    )


class ReadOptions(Inputs):
    latitude_deg: float | None = quantity(
        None, "Latitude", "°", ge=-90, le=90, blank="from the file", help="South is negative."
    )
    longitude_deg: float | None = quantity(
        None, "Longitude", "°", ge=-180, le=180, blank="from the file", help="West is negative."
    )
    altitude_m: float | None = quantity(
        None, "Station altitude", "m", ge=-400, le=5500, blank="from the file", help="Above sea level."
    )
    utc_offset_h: float | None = quantity(
        None,
        "UTC offset",
        "h",
        ge=-12,
        le=14,
        blank="from the file",
        help="Of local standard time; -3 for Brasília. Stamps that state no time zone are taken to be in it.",
    )
    anemometer_height_m: float | None = quantity(
        None, "Anemometer height", "m", ge=1, le=200, blank="from the file", help="10 m where the file does not say."
    )
    station_code: str = option(
        "", "Station code", max_length=100, blank="the only one", help="Which station, where the files hold several."
    )
    table: TableOptions = option(TableOptions(), "Table", help="How to read the table.")
    rules: QualityRules = option(QualityRules(), "Quality rules", help="Each can be switched off.")
    kept_gusts: tuple[KeptGust, ...] = option((), "Kept gusts", max_length=2000, help="Suspect gusts that you accept.")

    def for_parsing(self) -> "ReadOptions":
        """Only what affects how the files are parsed, so that other edits do not parse them again."""
        return ReadOptions(utc_offset_h=self.utc_offset_h, station_code=self.station_code, table=self.table)

    def for_placing(self) -> "ReadOptions":
        """Only what says where the station is."""
        return self.updated({"rules": QualityRules(), "kept_gusts": ()})


class StationInputs(Inputs):
    files: tuple[FileReference, ...] = option((), "Station files", max_length=MAX_FILES, help="Of one station.")
    is_example: bool = option(False, "The example station", help="It serves while there are no files.")
    options: ReadOptions = option(ReadOptions(), "Reading", help="What the files do not say themselves.")

    @property
    def is_stated(self) -> bool:
        return bool(self.files) or self.is_example

    def is_in_use(self, path: str) -> bool:
        if path == "options.table.accepts_guesses":
            return self.options.table.accepts_guesses
        return path != "is_example" and super().is_in_use(path)
