"""These limits bound how much of an upload is read."""

from analysis.errors import InputError
from analysis.formatting import count

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_ROWS = 5_000_000
MAX_INPUT_ROWS = 100_000
MAX_INPUT_CELLS = 5_000_000
MAX_LINE_BYTES = 2**20
EXCEL_ROWS = 2**20


def check_file_size(name: str, size: int) -> None:
    """Raise `InputError` if one file has too many bytes."""
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is over the limit of {MAX_FILE_BYTES >> 20} MB a file. Split the file, or remove the "
            "columns that you do not need."
        )


def check_unpacked_size(name: str, size: int) -> None:
    """Raise `InputError` if the data has too many bytes after unpacking."""
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} takes the data over the limit of {MAX_UNPACKED_BYTES >> 30} GB unpacked. "
            "Unpack the archive yourself, and upload only the files that you need."
        )


def check_rows(name: str, rows: int) -> None:
    """Raise `InputError` if the data has too many rows."""
    if rows > MAX_ROWS:
        raise InputError(
            f"{name} takes the data over the limit of {count(MAX_ROWS, 'row')}. Use fewer years, or hourly values."
        )


def check_input_rows(name: str, rows: int) -> None:
    """Raise `InputError` if a table of inputs, such as a tower list, has too many rows."""
    if rows > MAX_INPUT_ROWS:
        raise InputError(
            f"{name} is over the limit of {count(MAX_INPUT_ROWS, 'row')}. Remove some rows and upload it again."
        )


def check_input_cells(name: str, cells: int) -> None:
    """Raise `InputError` if a table of inputs has too many cells."""
    if cells > MAX_INPUT_CELLS:
        raise InputError(
            f"{name} is over the limit of {count(MAX_INPUT_CELLS, 'cell')}. Remove the columns that you do not need, "
            "and any empty rows at the end."
        )
