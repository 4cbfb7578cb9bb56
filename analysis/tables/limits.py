"""How much will be read."""

from analysis.errors import InputError
from analysis.formatting import count

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_ROWS = 5_000_000


def check_file_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name} is over the limit of {MAX_FILE_BYTES >> 20} MB a file. Split it, or remove columns.")


def check_unpacked_size(name: str, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} takes the data over the limit of {MAX_UNPACKED_BYTES >> 30} GB unpacked. "
            "Unpack it yourself, and upload only the files that you need."
        )


def check_rows(name: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"{name} takes the data over the limit of {count(MAX_ROWS, 'row')}. Use fewer years, or hourly values."
        )
