"""This module names the weather formats that can be recognised but are not read."""

import re

from analysis.errors import InputError

_START_BYTES = 2000
_AS_CSV = "Export the hourly values at one location as CSV, or download them again as CSV."
_FROM_LOGGER = "Convert the file to text with the logger's software, and upload the result."
_FROM_NOAA = "Download the station's global-hourly CSV file or its ISD-Lite file from NOAA."
_DECODED = "Download decoded reports instead, such as Iowa Mesonet's ASOS files or NOAA's global-hourly CSV files."
# Each format has a pattern for the start of its files, a description and a remedy.
_FORMATS = (
    (rb"CDF[\x01\x02\x05]|\x89HDF", "a NetCDF or HDF5 file", _AS_CSV),
    (rb"GRIB.{3}[\x01\x02]", "a GRIB file", _AS_CSV),
    (rb"BUFR.{3}[\x02-\x04]", "a BUFR file", _AS_CSV),
    (rb"PAR1\x15", "a Parquet file", _AS_CSV),
    (rb'"TOB[123]"', "a Campbell binary logger file (TOB)", _FROM_LOGGER),
    (rb"\d{4}\w{6}\d{17}.[-+]\d{5}[-+]\d{6}", "a fixed-width Integrated Surface Database (ISD) file", _FROM_NOAA),
    (rb"[A-Z]{2}\w{9}\d{6}[A-Z]{4}[- \d]{5}", "a GHCN-Daily file of daily values", _FROM_NOAA),
    (rb"\d{5} .{22} .. +-?\d+ [NS] +\d+ +\d+ [EW] ", "a TMY2 typical year", "Download the EPW or TMY3 file instead."),
    (
        rb"(#[^\n]*\n\s*+)*+([\d/: -]{10,20}\s)?((METAR|SPECI) )?(COR )?[A-Z]\w{3} \d{6}Z ",
        "a list of coded airport reports (METAR)",
        _DECODED,
    ),
    (rb"(#[^\n]*\n\s*+)*+([\d,]{12,24}[ ,])?AAXX\s+\d{5}\s", "a list of coded synoptic reports (SYNOP)", _DECODED),
    (
        rb"#?YY(YY)? +MM +DD +hh ",
        "a National Data Buoy Center (NDBC) file with spaces between its columns",
        "Open the file in a spreadsheet, split the columns at the spaces, and save it as CSV.",
    ),
    (
        rb"\d{4}-\d\d-\d\d,\d\d?(,[-\d.]*){11}\r?\n",
        "a Meteostat bulk file without a header",
        "Add this first line to the file: date,hour,temp,dwpt,rhum,prcp,snow,wdir,wspd,wpgt,pres,tsun,coco",
    ),
    (rb'(\[\s*)?\{\s*"[^"\n]*"\s*:', "a JSON file", _AS_CSV),
    (rb"(?i)<!doctype html|<html", "a web page (HTML)", "Download the data itself as CSV or xlsx."),
    (rb"<\?xml", "an XML file", _AS_CSV),
)


def refuse_if_recognised(name: str, data: bytes) -> None:
    """Raise an `InputError` that names the file's format, if the format is one that is recognised but not read."""
    start = data[:_START_BYTES].removeprefix(b"\xef\xbb\xbf").lstrip()
    for pattern, description, remedy in _FORMATS:
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"{name} seems to be {description}, and Linerisk does not read that format. {remedy}")
