"""These inputs list a station's files and the user's options for reading them."""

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
    """A reference identifies an uploaded file by its name and by the checksum of its content."""

    name: str = option(REQUIRED, "File", help="This is the name that the file had when it was uploaded.")
    sha256: str = option(REQUIRED, "Checksum", help="The SHA-256 checksum identifies the file's content.")


class ColumnChoice(Inputs):
    """The user's choice of column and unit for one variable overrides automatic detection."""

    role: str = option(REQUIRED, "Variable", choices=ROLES, help="Choose the variable that the column contains.")
    header: str | None = option(
        None,
        "Column",
        max_length=200,
        blank="detected automatically",
        help="Enter the column's header. An empty header leaves the variable out.",
    )
    unit: str = option(
        "", "Unit", max_length=20, blank="from the header", help="Enter the unit of the values in the column."
    )


class TableOptions(Inputs):
    """These options settle what a table of weather readings leaves ambiguous."""

    columns: tuple[ColumnChoice, ...] = option(
        (),
        "Columns",
        max_length=len(ROLES),
        help="These choices correct the columns and units that were detected in a weather table.",
    )
    date_order: str = option(
        "auto",
        "Date order",
        choices={
            "auto": "Detect automatically",
            "day": "Day first (31/12)",
            "month": "Month first (12/31)",
            "year": "Year first (24/12/31)",
        },
        help="Choose the order of day, month and year if the file's dates are ambiguous, such as 01/02/2024.",
    )
    decimal_mark: str = option(
        "auto",
        "Decimal mark",
        choices={"auto": "Detect automatically", "comma": "Comma (2,5)", "point": "Point (2.5)"},
        help="Choose the decimal mark if the file's numbers are ambiguous. For example, 1,200 could mean 1.2 or 1200.",
    )
    clock_offset_h: float | None = quantity(
        None,
        "UTC offset of the timestamps",
        "h",
        ge=-12,
        le=14,
        blank="from the file",
        help=(
            "Enter the time zone of the file's timestamps, such as 0 for UTC or -3 for Brasília. This value "
            "overrides any time zone that the file states."
        ),
    )
    stamp_at: str = option(
        "auto",
        "Timestamp position",
        choices={
            "auto": "From the file (default: end)",
            "end": "End of the interval",
            "start": "Start of the interval",
        },
        help=(
            "Choose whether each timestamp in your table marks the start or the end of its measuring interval. "
            "Most data loggers mark the end."
        ),
    )
    accepts_guesses: bool = option(
        False,
        "Accept uncertain columns",
        help=(
            "An uncertain column or unit in a weather table gives a warning and does not stop the reading. "
            "Projects saved in file format 1 use this setting."
        ),
    )


class KeptGust(Inputs):
    """The user has accepted the suspect gust of this hour as a real reading."""

    time_utc: str = option(
        REQUIRED, "Hour (UTC)", max_length=16, help="Enter the gust's timestamp in UTC, such as 2018-03-16 04:00."
    )


class QualityRules(Inputs):
    """Each switch turns one quality control rule on or off."""

    physical_range: bool = option(
        True,
        "Physical range",
        help="This rule removes physically impossible readings, such as an air temperature above 57 °C.",
    )
    stuck_sensor: bool = option(
        True,
        "Dead or stuck sensor",
        help=(
            "This rule removes periods of two days or more in which a sensor repeats one value, including any "
            "isolated readings within those periods."
        ),
    )
    above_sun: bool = option(
        True,
        "Excessive irradiance",
        help="This rule removes solar irradiance readings that are higher than is possible at the sun's elevation.",
    )
    night_zero: bool = option(
        True,
        "Night-time irradiance",
        help="This rule sets solar irradiance to zero where it is blank at night or slightly negative.",
    )
    sea_level_pressure: bool = option(
        True,
        "Sea-level pressure",
        help=(
            "This rule removes pressure readings that were reduced to sea level, because the studies need the "
            "pressure at the station's altitude."
        ),
    )
    suspect_gust: bool = option(
        True,
        "Suspect gust",
        help=(
            "This rule excludes strong gusts that the neighbouring readings do not support. You can review each "
            "excluded gust and keep it."
        ),
    )


class ReadOptions(Inputs):
    """These options supply or override what a station's files state, and configure quality control."""

    latitude_deg: float | None = quantity(
        None,
        "Latitude",
        "°",
        ge=-90,
        le=90,
        blank="from the file",
        help="Enter the station's latitude in decimal degrees. South is negative.",
    )
    longitude_deg: float | None = quantity(
        None,
        "Longitude",
        "°",
        ge=-180,
        le=180,
        blank="from the file",
        help="Enter the station's longitude in decimal degrees. West is negative.",
    )
    altitude_m: float | None = quantity(
        None,
        "Station altitude",
        "m",
        ge=-400,
        le=5500,
        blank="from the file",
        help="Enter the station's altitude above sea level.",
    )
    utc_offset_h: float | None = quantity(
        None,
        "UTC offset",
        "h",
        ge=-12,
        le=14,
        blank="from the file",
        help=(
            "Enter the offset of the station's local standard time from UTC, such as -3 for Brasília. Timestamps "
            "with no stated time zone are read in this local time."
        ),
    )
    anemometer_height_m: float | None = quantity(
        None,
        "Anemometer height",
        "m",
        ge=1,
        le=200,
        blank="from the file",
        help=(
            "Enter the height of the wind sensor above the ground. If neither you nor the file gives a height, "
            "10 m is assumed."
        ),
    )
    station_code: str = option(
        "",
        "Station code",
        max_length=100,
        blank="the only station",
        help="If the files contain several stations, enter the code of the station to use.",
    )
    table: TableOptions = option(
        TableOptions(),
        "Table options",
        help="These options say how to read the columns, dates and numbers of a weather table.",
    )
    rules: QualityRules = option(
        QualityRules(),
        "Quality rules",
        help="These rules remove faulty weather readings. Each rule can be switched off.",
    )
    kept_gusts: tuple[KeptGust, ...] = option(
        (), "Kept gusts", max_length=2000, help="These are the suspect gusts that you have accepted as real readings."
    )

    def for_parsing(self) -> "ReadOptions":
        """Return only the options that affect parsing, so that other edits do not parse the files again."""
        return ReadOptions(utc_offset_h=self.utc_offset_h, station_code=self.station_code, table=self.table)

    def for_placing(self) -> "ReadOptions":
        """Return the options with quality control at its defaults, since it does not affect the position."""
        return self.updated({"rules": QualityRules(), "kept_gusts": ()})


class StationInputs(Inputs):
    """A station is stored as references to its files and the options for reading them."""

    files: tuple[FileReference, ...] = option(
        (), "Station files", max_length=MAX_FILES, help="All the files must come from the same weather station."
    )
    is_example: bool = option(
        False,
        "Use the example station",
        help="The example station supplies the weather until you upload station files.",
    )
    options: ReadOptions = option(
        ReadOptions(),
        "Reading options",
        help="These options supply or correct what the station files state, such as the position.",
    )

    @property
    def is_stated(self) -> bool:
        """Whether the user has uploaded station files or is using the example station."""
        return bool(self.files) or self.is_example

    def is_in_use(self, path: str) -> bool:
        """Return whether the input at this dotted path applies, and so belongs in a list of the inputs used."""
        if path == "options.table.accepts_guesses":
            return self.options.table.accepts_guesses
        return path != "is_example" and super().is_in_use(path)
