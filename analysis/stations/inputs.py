"""Which files make up a station, and what the user says about them."""

from analysis.inputs import REQUIRED, Inputs, option, quantity


class FileReference(Inputs):
    name: str = option(REQUIRED, "File", help="Its name when it was uploaded.")
    sha256: str = option(REQUIRED, "Digest", help="The SHA-256 of its content.")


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
        None, "UTC offset", "h", ge=-12, le=14, blank="from the file", help="Of local time; -3 for Brasília."
    )


class StationInputs(Inputs):
    files: tuple[FileReference, ...] = option((), "Station files", max_length=200, help="With none, the example.")
    options: ReadOptions = option(ReadOptions(), "Reading", help="What the files do not say themselves.")
