"""A synthetic line on which every limit of capacity is assessed."""

import itertools

import linerisk
from tests.support import routes, synthetic
from tests.support.lines import EXAMPLE

_COPIED = (
    *("line.tower.head", "surge", "foundations", "line.tower.guys", "wind.climate"),
    *("line.voltage_kv", "line.tower_height_m", "line.conductor_height_m", "line.insulation", "insulation"),
)


def surveyed_line(spans=8, years=1):
    facts = {path: EXAMPLE.get(path) for path in _COPIED} | {
        "line.conductor_choice.name": "Grosbeak",
        "line.max_temperature_c": 60,
        "line.tower.design_speed_ms": 25,
        "line.tower.steel": EXAMPLE.get("line.tower.steel") | {"drawn_for": {}, "drawn_for_ms": None},
        "line.tower.guys.present": "no",
        "line.stringing.strength_share": 0.18,
        "line.section.ground_clearance_m": 9.5,
        "rating.current_a": 450,
        "wind.target": 0.3,
    }
    line = linerisk.new(facts).with_station(synthetic.station_files(years))
    line = line.with_route({"towers.csv": routes.surveyed(routes.winding(spans))}, string_length_m=1.5)
    towers = line.get("line.section.towers")
    ground = [
        {"distance_m": (a["distance_m"] + b["distance_m"]) / 2, "ground_m": (a["ground_m"] + b["ground_m"]) / 2 - 1}
        for a, b in itertools.pairwise(towers)
    ]
    return line.updated({"line.section.ground": ground})
