"""Synthetic route files that hold many copies of one short line, in each format."""

import io
import json
import sqlite3
from contextlib import closing

import shapefile

from tests.support import routes

LINES = 300_000
_POINTS = [(-43.1, -20.1), (-43.2, -20.2)]


def geojson(lines=LINES):
    geometry = {"type": "LineString", "coordinates": _POINTS}
    feature = json.dumps({"type": "Feature", "properties": {"name": "North"}, "geometry": geometry})
    return f'{{"type": "FeatureCollection", "features": [{",".join([feature] * lines)}]}}'.encode()


def kml(lines=LINES):
    placemark = "<Placemark><LineString><coordinates>-43.1,-20.1 -43.2,-20.2</coordinates></LineString></Placemark>"
    return f"<kml><Document>{placemark * lines}</Document></kml>".encode()


def zipped_shapefile(lines=LINES):
    streams = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**streams) as writer:
        writer.field("Name", "C", 8)
        for _ in range(lines):
            writer.line([_POINTS])
            writer.record("North")
    return routes.zipped({f"lines.{suffix}": stream.getvalue() for suffix, stream in streams.items()})


def geopackage(lines=LINES):
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(routes.geopackage(_POINTS))
        row = database.execute("SELECT * FROM lines").fetchone()
        database.executemany("INSERT INTO lines VALUES (?, ?)", [row] * (lines - 1))
        database.commit()
        return database.serialize()
