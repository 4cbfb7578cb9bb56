"""This module writes a rated fleet as Excel, CSV or GeoJSON."""

import json

import pandas as pd

from analysis.fleet.result import RISK_MEANING, SCOPE, Fleet
from analysis.notes import texts
from linerisk.output import exports


def to_workbook(fleet: Fleet) -> bytes:
    """Return an Excel workbook with the fleet's lines, stations and notes, and any matches with ONS's table."""
    columns = (
        "The governing columns and basis_verdict are on that basis. The rating columns, declared_risk and verdict are "
        f"over all hours of the year, at a thermal risk of {100 * fleet.options.risk:g} %. The low and high columns "
        "are 95 % confidence limits. The column declared_risk is a fraction, not a percentage."
    )
    notes = [fleet.sentence, SCOPE, fleet.basis_sentence, columns, RISK_MEANING, *texts(fleet.notes)]
    sheets = {"Lines": fleet.table, "Stations": fleet.stations, "Notes": pd.DataFrame({"note": notes})}
    if len(fleet.matches):
        sheets["Matches"] = fleet.matches
    return exports.to_excel(sheets)


def to_geojson(fleet: Fleet) -> bytes:
    """Return a GeoJSON file with one feature per line, whose properties are the line's results."""
    features = []
    for line, properties in zip(fleet.lines, json.loads(fleet.table.to_json(orient="records")), strict=True):
        parts = [part.round(7).tolist() for part in line.route.parts]
        geometry = {"type": "MultiLineString", "coordinates": parts} if parts else None
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


WRITERS = {".xlsx": to_workbook, ".csv": lambda fleet: exports.to_csv(fleet.table), ".geojson": to_geojson}
