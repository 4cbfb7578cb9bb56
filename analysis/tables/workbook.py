"""The sheets of an xlsx workbook are converted to tab-separated text, so that one reader serves both formats."""

import datetime as dt
import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from analysis.errors import InputError
from analysis.formatting import count
from analysis.tables import limits
from analysis.tables.numbers import unambiguous

_MOST_TAGS = 40_000_000  # A cell with a value has four tags.
_CHUNK_BYTES = 2**22
_WIDEST_PADDED = 256
_MOST_MERGED_CELLS = 5_000_000
_FORMULA = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}f"
Grid = dict[int, dict[int, str]]


@dataclass(eq=False)
class Worksheet:
    """This is one sheet as text. `unsaved` maps a column index to the lines whose formula has no saved value."""

    text: bytes = b""
    hidden_rows: int = 0
    unsaved: dict[int, list[int]] = field(default_factory=dict)


@dataclass
class _PartSize:
    """These are lower bounds on the numbers of filled rows and of values in one part of a workbook."""

    filled_rows: int = 0
    values: int = 0


def is_workbook(data: bytes) -> bool:
    """Return whether these bytes are an xlsx workbook."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    try:
        return "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()
    except Exception:  # A damaged archive fails in many ways.
        return False


def worksheets(name: str, data: bytes, *, is_input: bool = False) -> Iterator[Worksheet]:
    """Yield each visible sheet that is not empty. With `is_input`, a sheet has the limits of a table of inputs."""
    limits.check_unpacked_size(name, sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()))
    try:
        sizes = _measure(name, data)
        if is_input:
            # Opening a workbook can take seconds, so one whose sheets are all too long is refused first.
            fewest_rows = min((size.filled_rows for size in sizes.values() if size.filled_rows), default=0)
            limits.check_input_rows(name, fewest_rows - 1)
        from openpyxl import load_workbook

        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, which are not read.
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            if sheet.sheet_state != "visible":
                continue
            if is_input:
                size = sizes[sheet._worksheet_path]  # type: ignore[attr-defined]
                limits.check_input_rows(name, size.filled_rows - 1)
                limits.check_input_cells(name, size.values)
            if (worksheet := _read(name, sheet)).text.strip():
                yield worksheet
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise InputError(f"{name} is a damaged workbook. Open it in Excel and save it again.") from None


def _measure(name: str, data: bytes) -> dict[str, _PartSize]:
    """Return the size of every part of a workbook, and refuse the workbook as soon as it proves too large.

    Counting tags in the raw bytes is about a hundred times faster than parsing them.
    """
    sizes = {}
    rows = 0
    tags = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for part in archive.infolist():
            size = sizes[part.filename] = _PartSize()
            with archive.open(part) as stream:
                while chunk := stream.read(_CHUNK_BYTES):
                    rows += chunk.count(b"<row") + chunk.count(b":row ")
                    tags += chunk.count(b"<")
                    size.filled_rows += chunk.count(b"</c></row>")
                    size.values += chunk.count(b"</c>")
                    if rows > 2 * limits.EXCEL_ROWS or tags > _MOST_TAGS:
                        raise InputError(
                            f"{name} is over the limit of {count(2 * limits.EXCEL_ROWS, 'row')} or "
                            f"{count(_MOST_TAGS // 4, 'cell')} for a workbook. Save the sheet that you need as CSV."
                        )
    return sizes


def _read(name: str, sheet: Any) -> Worksheet:
    """Convert one openpyxl sheet to text, and record its hidden rows and unsaved formulas.

    This uses openpyxl's parser directly, because its rows hide merged ranges and formulas, and are padded to the last
    formatted column.
    """
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import WorkSheetParser

    worksheet = Worksheet()
    book = sheet.parent

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> Any:
            if not len(element) and element.get("r"):
                return None
            cell = super().parse_cell(element)
            # A formula that gave "" is saved as an empty string.
            if cell["value"] is None and element.get("t") != "str" and element.find(_FORMULA) is not None:
                worksheet.unsaved.setdefault(cell["column"] - 1, []).append(cell["row"])
            return cell

    grid: Grid = {}
    size = 0
    with sheet._get_source() as source, warnings.catch_warnings(action="ignore"):
        parser: Any = Parser(
            source, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
        )
        for line, cells in parser.parse():
            filled = (cell for cell in cells if cell and cell["value"] is not None)
            row = {cell["column"]: text for cell in filled if (text := _cell_text(ReadOnlyCell(sheet, **cell)))}
            if row and line <= limits.EXCEL_ROWS:
                grid[line] = row
                worksheet.hidden_rows += parser.row_dimensions.get(str(line), {}).get("hidden") in ("1", "true")
                size += max(row) + sum(map(len, row.values()))
                limits.check_file_size(name, size)
            parser.row_dimensions.clear()
    if grid:
        _fill_merged(name, grid, parser.merged_cells.mergeCell if parser.merged_cells else ())
        worksheet.text = _as_text(name, grid)
    return worksheet


def _fill_merged(name: str, grid: Grid, ranges: Any) -> None:
    """Copy each merged cell's value to all the cells that it covers, except for a title that is alone in its row."""
    last_line = max(grid)
    width = max(map(max, grid.values()))
    cells = 0
    for merged in ranges:
        first = grid.get(merged.min_row, {})
        if merged.min_col not in first or (len(first) == 1 and merged.max_col > merged.min_col):
            continue
        covered = dict.fromkeys(range(merged.min_col, min(merged.max_col, width) + 1), first[merged.min_col])
        lines = range(merged.min_row, min(merged.max_row, last_line) + 1)
        cells += len(lines) * len(covered)
        if cells > _MOST_MERGED_CELLS:
            raise InputError(f"{name} has too many merged cells. Save the data as CSV.")
        for line in lines:
            if line in grid:
                grid[line].update(covered)


def _as_text(name: str, grid: Grid) -> bytes:
    """Return the grid as tab-separated lines, emptying the grid to save memory.

    Lines are padded to one width, which is faster to read. The padding is limited, so that one distant cell does not
    widen every line.
    """
    width = min(max(map(max, grid.values())), _WIDEST_PADDED)
    text = io.BytesIO()
    for line in range(1, max(grid) + 1):
        row = grid.pop(line, {})
        cells = [""] * max(width, *row) if row else []
        for column, cell in row.items():
            cells[column - 1] = cell
        text.write("\t".join(cells).encode() + b"\n")
        limits.check_file_size(name, text.tell())
    return text.getvalue()


def _cell_text(cell: Any) -> str:
    """Return a cell's value as text that the readers of numbers and dates cannot misread."""
    match value := cell.value:
        case None:
            return ""
        case bool():
            return str(value)
        case int() | float() if "%" in cell.number_format and not any(mark in cell.number_format for mark in '"\\'):
            return unambiguous(f"{100 * value:.15g}") + "%"
        case int() | float():
            return unambiguous(f"{value:.15g}")
        case dt.datetime():
            # Excel holds times as fractions of a day, so 01:00 may come back as 00:59:59.997.
            return (value + dt.timedelta(seconds=0.5)).isoformat(" ", "seconds")
        case dt.time():
            return _clock(3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6)
        case dt.timedelta():
            return _clock(value.total_seconds())
    text = " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _clock(seconds: float) -> str:
    """Format a number of seconds as HH:MM:SS."""
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"
