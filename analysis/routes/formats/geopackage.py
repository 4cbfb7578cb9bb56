"""This module reads a GeoPackage in memory. It is an SQLite database with a header before each WKB geometry."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing

from analysis.notes import Note
from analysis.routes.errors import check_vertices
from analysis.routes.formats import wkb
from analysis.routes.formats.layer import Layer

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_LEAST_BYTES_A_VERTEX = 16
_MOST_STEPS = 50_000_000
# A view or a virtual table would run the file's own code.
_LAYERS = """
    SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id) JOIN sqlite_master ON name = table_name
    WHERE type = 'table' AND rootpage > 0
"""


def read(name: str, data: bytes) -> Iterator[Layer]:
    """Yield one layer for every table of features in a GeoPackage."""
    with closing(sqlite3.connect(":memory:")) as database:
        # Bytes 18 and 19 may ask for a write-ahead log, which memory cannot have.
        database.deserialize(data[:18] + b"\x01\x01" + data[20:])
        database.executescript("PRAGMA trusted_schema = OFF; PRAGMA temp_store = MEMORY; PRAGMA query_only = ON")
        database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, len(data))
        database.set_progress_handler(lambda: 1, _MOST_STEPS)
        for table, column, authority, code, definition in database.execute(_LAYERS).fetchall():
            system = f"EPSG:{code}" if str(authority).upper() == "EPSG" else definition
            layer = Layer(name, "" if system == "undefined" else system)
            rows = database.execute('SELECT * FROM "{}"'.format(table.replace('"', '""')))
            headers = [description[0] for description in rows.description]
            for row in rows:
                attributes = dict(zip(headers, row, strict=True))
                if blob := attributes.pop(column):
                    check_vertices(name, len(blob) // (2 * _LEAST_BYTES_A_VERTEX))
                    geometry, has_arcs = wkb.read(blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :])
                    layer.add(geometry, attributes)
                    if has_arcs and not layer.notes:
                        finding = (
                            f"{name} draws some lines with circular arcs. Spans are straight, so every arc was read "
                            "as two straight segments through its middle point."
                        )
                        layer.notes.append(Note.warning("arcs_straightened", finding, "Check the route on the map."))
            yield layer
