"""Tables as CSV and Excel files, in which text never becomes a formula."""

import io
import re
from collections.abc import Mapping

import pandas as pd

from linerisk.output.escaping import for_csv

_SHEET_NAME_LENGTH = 31


def to_csv(table: pd.DataFrame) -> bytes:
    """Return a table as a CSV file. It starts with a byte-order mark, without which Excel garbles accents."""
    safe = table.map(lambda cell: for_csv(cell) if isinstance(cell, str) else cell)
    safe.columns = pd.Index([for_csv(str(column)) for column in table.columns])
    return safe.to_csv(index=False, float_format="%.10g").encode("utf-8-sig")


def to_excel(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """Return an Excel workbook with one sheet for each table. Text is always stored as text, never as a formula."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for title, table in sheets.items():
        # Two characters are left for the number that openpyxl adds to a repeated name.
        sheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]']", " ", title)[: _SHEET_NAME_LENGTH - 2])
        rows = [list(table.columns), *table.astype(object).where(table.notna(), None).to_numpy().tolist()]
        for row_number, row in enumerate(rows, start=1):
            for column_number, value in enumerate(row, start=1):
                is_text = isinstance(value, str)
                cell = sheet.cell(row_number, column_number, ILLEGAL_CHARACTERS_RE.sub("", value) if is_text else value)
                if is_text:
                    cell.data_type = "s"
        for column_number, column in enumerate(zip(*rows[:50], strict=True), start=1):
            sheet.cell(1, column_number).font = Font(bold=True)
            longest = max(len(value) if isinstance(value, str) else 10 for value in column)
            sheet.column_dimensions[get_column_letter(column_number)].width = min(longest + 3, 70)
        sheet.freeze_panes = "A2"
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
