"""Varied synthetic lines, built only with names that release 0.2.0 had. fixtures/release-0.2.0.json has its results."""

import linerisk
from tests.support import routes, synthetic
from tests.support.lines import FORCES

STUDIES = ("capacity", "rating", "sag", "surge", "wind", "strength", "members", "foundations", "cost")
THIN = {"line.voltage_kv": 230, "line.conductor_choice.name": "Grosbeak", "rating.current_a": 620}
FULL = THIN | {
    "line.max_temperature_c": 70,
    "line.azimuth_deg": 40,
    "line.towers": 120,
    "line.span_m": 400,
    "line.tower_height_m": 34,
    "line.conductor_height_m": 20,
    "line.tower.design_speed_ms": 32,
    "line.stringing.strength_share": 0.18,
    "line.section.ground_clearance_m": 7.5,
    "line.tower.head.discs": 15,
    "line.tower.head.dimensions": {"layout": "flat", "arm_m": 3.2, "spacing_m": 7.9},
    "surge.operations_per_year": 12,
    "surge.surges.mean_pu": 2.2,
    "surge.surges.deviation": 0.15,
    "wind.climate.source": "typed",
    "wind.climate.typed": [{"mean_ms": 26, "deviation_ms": 4}],
}
STRETCHES = [{"towers": 30, "azimuth_deg": 10}, {"towers": 45, "azimuth_deg": 80, "terrain": "III"}]
LOAD_CASES = [
    {"name": "Everyday", "temperature_c": 20, "wind_pa": 0, "limit_share": 0.2, "stage": "final"},
    {"name": "Wind", "temperature_c": 15, "wind_pa": 800, "limit_share": 0.5},
]
TEAM = [
    {
        "name": "Ours",
        "family": "AAC",
        "diameter_m": 0.022,
        "strand_diameter_m": 0.0044,
        "aluminium_layers": 2,
        "aluminium_area_m2": 2.8e-4,
        "steel_area_m2": 0,
        "mass_kg_m": 0.78,
        "rated_strength_n": 45e3,
        "resistance_ohm_m": 1.02e-4,
    }
]


def example(changes):
    return lambda: linerisk.example().updated(changes)


def on_station(facts):
    return linerisk.new(facts).with_station(synthetic.station_files())


def on_towers(facts):
    return on_station(facts).with_route({"towers.csv": routes.surveyed(routes.winding(12))}, string_length_m=2.5)


def on_drawn_route(facts):
    return on_station(facts).with_route({"line.kml": routes.kml(routes.winding(30))})


def on_guessed_heights(facts):
    towers = routes.surveyed(routes.winding(12)).replace(b"Attachment height", b"Height")
    return on_station(facts).with_route({"towers.csv": towers})


PROJECTS = {
    "example": linerisk.example,
    "twin": example({"line.bundle": 2}),
    "twin on new towers": lambda: example({"line.bundle": 2})().with_new_towers(),
    "triple on the twin's towers": lambda: PROJECTS["twin on new towers"]().updated({"line.bundle": 3}),
    "larger conductor": example({"line.conductor_choice.name": "Drake"}),
    "smaller conductor": example({"line.conductor_choice.name": "Linnet"}),
    "annealed conductor": example({"line.conductor_choice.name": "Ibis/ACSS", "line.max_temperature_c": 150}),
    "custom conductor": example(
        {"line.conductor_choice.name": "custom", "line.conductor_choice.custom.diameter_m": 0.021}
    ),
    "too hot": example({"line.max_temperature_c": 160}),
    "cool": example({"line.max_temperature_c": 55}),
    "stronger towers": example({"line.tower.design_speed_ms": 34}),
    "stronger towers, then a twin": lambda: PROJECTS["stronger towers"]().updated({"line.bundle": 2}),
    "longer spans": example({"line.span_m": 420}),
    "taller towers": example({"line.tower_height_m": 36}),
    "one circuit": example({"line.circuits": 1}),
    "higher voltage": example({"line.voltage_kv": 230}),
    "higher voltage on new towers": lambda: example({"line.voltage_kv": 230})().with_new_towers(),
    "lower tension": example({"line.stringing.strength_share": 0.14}),
    "over-tensioned": example({"line.stringing.strength_share": 0.35, "capacity.needed_mva": 80}),
    "needed and met": example({"capacity.needed_mva": 80, "line.terminal_limit_a": 450}),
    "needed and missed": example({"capacity.needed_mva": 200}),
    "no ground": example({"line.section.ground": [], "line.section.obstacles": [], "capacity.needed_mva": 80}),
    "one bearing": example({"line.azimuth_deg": 20, "rating.risk": 0.15}),
    "stretches": example({"line.stretches": STRETCHES, "wind.target": 0.02}),
    "typed strength": example({"line.tower.strength.mean_ratio": 1.1, "line.tower.years_in_service": 20}),
    "statistics": example({"line.tower.strength.source": "statistics", "wind.climate.site": "porto_alegre"}),
    "switched off": example({"switched_off": ["sag", "surge"], "line.tower.guys.present": "no"}),
    "untested soil": example({"line.tower.guys.towers": [{"soil": "Argila", "towers": 60}]}),
    "night hours": example({"rating.period.daylight": "night", "rating.weather.model": "cigre601"}),
    "example on a station": lambda: linerisk.example().with_station(synthetic.station_files(years=5)),
    "blank": linerisk.new,
    "thin": lambda: linerisk.new(THIN),
    "thin on a station": lambda: on_station(THIN),
    "thin, entered late": lambda: on_station({"line.voltage_kv": 230}).updated(FULL),
    "full": lambda: on_station(FULL),
    "full with forces": lambda: on_station(FULL | {"line.tower.steel.forces": FORCES}).updated({"line.bundle": 2}),
    "full as a gust": lambda: on_station(FULL | {"line.tower.design_basis": "gust", "line.tower.design_speed_ms": 45}),
    "team's conductor": lambda: on_station(FULL).updated(
        {"line.conductor_choice.team": TEAM, "line.conductor_choice.name": "Ours"}
    ),
    "tower list": lambda: on_towers(FULL | {"capacity.needed_mva": 200}),
    "strung to limits": lambda: on_towers(
        FULL | {"line.stringing.given_as": "limits", "line.stringing.load_cases": LOAD_CASES}
    ),
    "guessed heights": lambda: on_guessed_heights(FULL | {"line.tower_height_m": None}),
    "drawn route": lambda: on_drawn_route(FULL | {"line.towers": None}),
    "two stations": lambda: on_drawn_route(FULL).with_station(
        synthetic.station_files(seed=1, code="Z998"), add=True, latitude_deg=-20.8, longitude_deg=-42.78
    ),
}


def _as_released(line, study):
    """The release left the foundations out of the collapse risk when the member data gave the towers' strength."""
    if study in ("wind", "cost") and line.get("line.tower.strength.source") == "steel":
        return line.corrected({"strength.model.foundation_ratio": None})
    return line


def numbers(line):
    """Each study's verdict, and each figure's value and confidence limits."""
    found = {}
    for study in STUDIES:
        result = _as_released(line, study).result(study)
        figures = {name: [figure.value, figure.low, figure.high] for name, figure in result.figures.items()}
        found[study] = {"verdict": result.verdict, "value": result.value, "figures": figures}
    return found


def names(line):
    """Each study's figures with their units, and its tables with their columns."""
    found = {}
    for study in STUDIES:
        result = line.result(study)
        found[study] = {
            "figures": {name: figure.unit for name, figure in result.figures.items()},
            "tables": {name: list(map(str, table.columns)) for name, table in result.tables.items()},
        }
    return found
