"""A table of survey points is read from a CSV file or a workbook."""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analysis import formatting
from analysis.arrays import Array
from analysis.errors import InputError
from analysis.routes import columns, systems
from analysis.survey import codes
from analysis.survey.points import Kind, Points
from analysis.tables import roles
from analysis.tables.columns import Body
from analysis.tables.limits import MAX_ROWS
from analysis.tables.roles import Match, Role
from analysis.tables.sheet import Row, Sheet, read_sheets

_ROWS_AT_ONCE = 500_000
_ROLES = (
    *(role for role in columns.ROLES if role.key in ("latitude", "longitude", "x", "y")),
    Role(
        "level",
        "Elevation",
        "z, cota, elevation, elevacao, elev, level, altitude, height, h",
        True,
        "m",
        qualifiers="point ponto coord coordenada asl msl orthometric ortometrica",
    ),
    Role(
        "class",
        "Class",
        "class, classe, classification, classificacao, feature code, feature, feicao, code, codigo, cod, description, "
        "descricao, desc, type, tipo, layer, camada",
        qualifiers="point ponto",
    ),
)


def read(name: str, data: bytes, crs: str, given: Mapping[str, Kind]) -> Iterator[tuple[Points, int, float]]:
    """Yield the table's points in parts, each with the number of rows that it stands for and the share now read."""
    sheet, header, last_header_line, matches = _find_header(name, data)
    where = [match.column.index for match in matches]
    if sheet.content.count(b"\n") > MAX_ROWS + header.line:
        raise InputError(
            f"{name} is over the limit of {formatting.count(MAX_ROWS, 'row')} for a table. Save it as LAS or LAZ."
        )
    *number_columns, class_column = where
    body = Body(sheet, header, where, last_header_line)
    x, y, level = _numbers(body, number_columns)
    classes = body[class_column]
    is_point = np.isfinite(x) | np.isfinite(y)
    if not is_point.any():
        raise InputError(f"{name} has no row with coordinates. Write them as decimal numbers, in metres or degrees.")
    texts = classes.values()
    found = {texts[index] for index in np.unique(classes.rows[is_point])}
    if found == {""}:
        raise InputError(_no_classes(name))
    kinds = codes.kinds_of(name, found, given)
    kind = np.array([kinds.get(text, Kind.IGNORED) for text in texts], dtype=np.intp)[classes.rows]
    is_used = kind != Kind.IGNORED
    for column, values in zip(number_columns, (x, y, level), strict=True):
        if len(unread := np.flatnonzero(is_used & ~np.isfinite(values) & (is_point | ~classes.is_blank()))):
            row = int(unread[0])
            raise InputError(
                f"{body.place(row)}: '{body[column][row][:40]}' under '{header.cells[column]}' is not a number. "
                "Correct or remove that row."
            )
    del body
    level = level * matches[2].factor
    coordinates = np.column_stack([x, y])
    for axis, match in enumerate(matches[:2]):
        if columns.is_negated(match):
            coordinates[:, axis] = -np.abs(coordinates[:, axis])
    for start in range(0, len(kind), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        rows = start + np.flatnonzero((is_used & is_point)[part])
        position_deg = coordinates[rows]
        if len(rows):
            position_deg = systems.to_degrees(name, position_deg, "", crs)
        yield Points(position_deg, level[rows], kind[rows]), int(is_point[part].sum()), min(part.stop / len(kind), 1)


def _find_header(name: str, data: bytes) -> tuple[Sheet, Row, int, list[Match]]:
    """Return the first sheet that is a survey, its header, the header's last line, and its x, y, level and class."""
    problem = (
        f"{name} has no columns of coordinates. A survey table needs the headers Latitude and Longitude (or Easting "
        "and Northing), Elevation and Class."
    )
    for sheet in read_sheets(name, data):
        for row in sheet.head:
            if not columns.axes(columns.named_roles(row.cells, {})):
                continue
            under, last_line = roles.columns_under(sheet, row)
            matches = roles.assign(_ROLES, under, {})
            if not (axes := columns.axes(matches)):
                continue
            if "level" not in matches:
                problem = f"{name} has no column of levels. Give that column the header Elevation, Cota or Z."
            elif "class" not in matches:
                problem = _no_classes(name)
            else:
                return sheet, row, last_line, [matches[key] for key in (*axes, "level", "class")]
    raise InputError(problem)


def _no_classes(name: str) -> str:
    """Return the message for a table that does not say what its points lie on."""
    return (
        f"{name} has no classes, so the conductor cannot be told from the ground. Add a column with the header Class "
        "or Code that says what each point lies on."
    )


def _numbers(body: Body, wanted: list[int]) -> list[Array]:
    """Return the columns as numbers, with NaN for any other text.

    A survey has millions of distinct numbers, so plain ones are converted directly, which is many times faster.
    """
    for mark, other in (".,", ",."):
        if any(pc.any(pc.match_substring(body[column].distinct, other)).as_py() for column in wanted):
            continue
        try:
            texts = (pc.replace_substring(body[column].distinct, mark, ".") for column in wanted)
            values = [pc.cast(text, pa.float64()).to_numpy() for text in texts]
        except pa.ArrowInvalid:
            break
        return [distinct[body[column].rows] for column, distinct in zip(wanted, values, strict=True)]
    by_column = body.numbers(wanted)
    return [by_column[column] for column in wanted]
