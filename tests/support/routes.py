"""Synthetic routes near the synthetic station, and files that hold them."""

import io
import json
import sqlite3
import zipfile

import numpy as np
import shapefile
import shapely
from pyproj import CRS, Geod, Transformer

from tests.support import synthetic

EARTH = Geod(ellps="WGS84")


def walk(bearings_deg, step_m=400.0, start=(synthetic.LONGITUDE, synthetic.LATITUDE)):
    """(longitude, latitude) of each tower."""
    points = [start]
    for bearing_deg in bearings_deg:
        points.append(EARTH.fwd(*points[-1], bearing_deg, step_m)[:2])
    return points


def winding(spans, seed=0):
    return walk(120 + np.random.default_rng(seed).uniform(-60, 60, spans))


def table(points, header="Tower,Latitude,Longitude", row="T{n},{y:.9f},{x:.9f}"):
    return "\n".join([header, *(row.format(n=n, x=x, y=y) for n, (x, y) in enumerate(points, 1))]).encode()


def surveyed(points):
    """With a strain tower every tenth, on gently rolling ground."""
    rows = (
        f"T{n},{y:.9f},{x:.9f},{'Strain' if n % 10 == 0 else 'Suspension'},{700 + 3 * np.sin(n):.1f},24"
        for n, (x, y) in enumerate(points)
    )
    return "\n".join(["Tower,Latitude,Longitude,Type,Ground level (m),Attachment height (m)", *rows]).encode()


def geojson(lines, **members):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name, "kV": 230},
            "geometry": shapely.LineString(points).__geo_interface__,
        }
        for name, points in lines.items()
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": features}, ensure_ascii=False).encode()


def kml(points, prologue="", extra=""):
    coordinates = " ".join(f"{x:.9f},{y:.9f},0" for x, y in points)
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>{prologue}\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{extra}\n'
        f"<Placemark><name>São João</name><LineString><coordinates>{coordinates}</coordinates></LineString></Placemark>"
        "\n</Document></kml>"
    ).encode()


def projected(points, code=31983):
    return list(Transformer.from_crs(4326, code, always_xy=True).itransform(points))


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def shapefile_parts(points):
    streams = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**streams, encoding="cp1252") as writer:
        writer.field("Nome", "C")
        writer.line([projected(points)])
        writer.record("São João")
    files = {f"line.{suffix}": stream.getvalue() for suffix, stream in streams.items()}
    return files | {"line.prj": CRS.from_epsg(31983).to_wkt("WKT1_ESRI").encode()}


def geopackage(points):
    database = sqlite3.connect(":memory:")
    database.executescript(
        """PRAGMA page_size = 512;
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
        CREATE TABLE lines (geom, name);
        INSERT INTO gpkg_spatial_ref_sys VALUES (1, 'EPSG', 31983, '');
        INSERT INTO gpkg_geometry_columns VALUES ('lines', 'geom', 1)"""
    )
    blob = b"GP\x00\x01\x01\x00\x00\x00" + shapely.LineString(projected(points)).wkb
    database.execute("INSERT INTO lines VALUES (?, 'São João')", [blob])
    database.commit()
    return database.serialize()
