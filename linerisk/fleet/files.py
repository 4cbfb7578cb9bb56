"""The files that a rated fleet is written to."""

import json

import pandas as pd

from analysis.fleet.result import SCOPE, Fleet
from analysis.notes import texts
from linerisk.output import exports


def to_workbook(fleet: Fleet) -> bytes:
    basis = f"Ratings are at a risk of {100 * fleet.risk:g} % of hours, with 95 % bands. declared_risk is a fraction."
    notes = pd.DataFrame({"note": [fleet.sentence, SCOPE, basis, *texts(fleet.notes)]})
    return exports.to_excel({"Lines": fleet.table, "Stations": fleet.stations, "Notes": notes})


def to_geojson(fleet: Fleet) -> bytes:
    features = []
    for line, properties in zip(fleet.lines, json.loads(fleet.table.to_json(orient="records")), strict=True):
        parts = [part.round(7).tolist() for part in line.route.parts]
        geometry = {"type": "MultiLineString", "coordinates": parts} if parts else None
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


WRITERS = {".xlsx": to_workbook, ".csv": lambda fleet: exports.to_csv(fleet.table), ".geojson": to_geojson}
