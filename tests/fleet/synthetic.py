"""A synthetic fleet: stations on a grid, and winding lines among them."""

import json
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from analysis.fleet import assessment
from analysis.fleet.inputs import Facts, Options
from tests.support import routes, synthetic

DEFAULT = Facts(conductor="Linnet", bundle=1, max_temperature_c=75)
EAST, NORTH = synthetic.LONGITUDE, synthetic.LATITUDE
LINES = {
    "Long": routes.walk([80, 110] * 20, step_m=1000),
    "Short": routes.winding(12),
    "Spare": routes.winding(8, seed=1),
    "Typo": routes.winding(5, seed=2),
}
ROUTES = {"grid.geojson": routes.geojson(LINES)}
TABLE = {
    "lines.csv": "Linha;Condutor;Feixe;Tensão (kV);Temperatura de projeto;Capacidade declarada (A)\n"
    "long;Drake;2;345;62,5;1800\nShort;Linnet;1;;75;200\nTypo;Linnet;1;;hot;400\nNowhere;Drake;1;;75;500\n".encode()
}


def moved(content, code, east, north):
    """One of `synthetic.inmet_file`'s, as another station's."""
    for old, new in (("Z999", code), (f"LATITUDE:;{NORTH}", f"LATITUDE:;{north:.4f}"), (f":;{EAST}", f":;{east:.4f}")):
        content = content.replace(old.replace(".", ",").encode(), new.replace(".", ",").encode(), 1)
    return content


@cache
def station_files():
    """Two good stations, and between them a thin and a dead one."""
    records = {
        "Z001": (synthetic.weather(seed=1), 0),
        "Z002": (synthetic.weather(seed=2), 0.4),
        "Z003": (synthetic.weather(seed=3).iloc[:2000], 0.2),
        "Z004": (synthetic.weather(seed=4).iloc[:100] * float("nan"), 0.25),
    }
    return {
        f"{code}.csv": moved(synthetic.inmet_file(hours), code, EAST + east_deg, NORTH)
        for code, (hours, east_deg) in records.items()
    }


@cache
def stations():
    return {"2021.zip": routes.zipped(station_files() | {"notes.txt": b"Not weather."})}


def named_routes(names, attributes=None):
    """A route file in which each name has a line of 10 km."""
    geometry = {"type": "LineString", "coordinates": [list(point) for point in routes.walk([80] * 10, step_m=1000)]}
    features = [
        {"type": "Feature", "properties": {"name": name} | (attributes or {}), "geometry": geometry} for name in names
    ]
    return {"named.geojson": json.dumps({"type": "FeatureCollection", "features": features}).encode()}


def ons_row(circuit=1, **changes):
    """A synthetic row in the layout of ONS's table, by its column names."""
    facts = {"start": "STA CLARA2", "end": "P.BELO", "voltage_kv": 230, "length_km": 10, "normal_a": 400} | changes
    return {
        "nom_subestacao_de": facts["start"],
        "nom_subestacao_para": facts["end"],
        "val_niveltensao_kv": facts["voltage_kv"],
        "nom_tipolinha": facts.get("kind", "LINHA DE TRANSMISSÃO"),
        "nom_linhadetransmissao": f"LT  {facts['voltage_kv']} kV {facts['start']}  / {facts['end']}  C {circuit}  MG",
        "dat_desativacao": facts.get("decommissioned", ""),
        "val_comprimento": facts["length_km"],
        "val_resistencia": facts.get("resistance_pct", ""),
        "val_capacoperlongasemlimit": facts["normal_a"],
        "val_capacoperlongacomlimit": facts.get("limited_a", facts["normal_a"]),
        "val_capacopercurtasemlimit": facts.get("emergency_a", ""),
    }


def ons_table(rows):
    lines = [rows[0], *(row.values() for row in rows)]
    return {"ons.csv": "\n".join(";".join(map(str, cells)) for cells in lines).encode()}


def request(routes=ROUTES, table=TABLE, station_files=None, **options):
    return assessment.Request(routes, station_files or stations(), table, Options(**{"default": DEFAULT} | options))


def rate(**changes):
    with ThreadPoolExecutor(1) as executor:
        return assessment.run(request(**changes), executor)


rated = cache(rate)
