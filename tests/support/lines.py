"""Random synthetic lines, through the public interface."""

from functools import cache

from hypothesis import strategies as st

import linerisk
from analysis import conductors
from tests.support import synthetic

EXAMPLE = linerisk.example()
BY_DIAMETER = sorted(conductors.names(), key=lambda name: conductors.get(name).diameter_m)
FORCES = [
    {"bar": "leg", "capacity_n": 200e3, "dead_n": -25e3, "wind_n": -150e3, "tension_capacity_n": 260e3},
    {"bar": "tie", "capacity_n": 30e3, "dead_n": 15e3, "wind_n": 4e3},
    {"bar": "brace", "capacity_n": 28e3, "dead_n": 1e3, "wind_n": -22e3},
]
_STEEL = {
    "geometry": {"line.tower.steel": EXAMPLE.get("line.tower.steel") | {"drawn_for": {}, "drawn_for_ms": None}},
    "forces": {"line.tower.steel.forces": FORCES},
}
climates = st.one_of(
    st.sampled_from(["bage", "porto_alegre"]).map(
        lambda site: {"wind.climate.source": "published", "wind.climate.site": site}
    ),
    st.lists(st.sampled_from(["extratropical", "thunderstorm"]), min_size=1, unique=True).map(
        lambda storms: {
            "wind.climate.source": "typed",
            "wind.climate.typed": [{"storm": storm, "mean_ms": 23, "deviation_ms": 3.5} for storm in storms],
        }
    ),
    st.lists(
        st.fixed_dictionaries(
            {
                "storm": st.sampled_from(["extratropical", "thunderstorm"]),
                "sector": st.integers(1, 8),
                "mean_ms": st.integers(14, 24),
                "deviation_ms": st.integers(3, 5),
            }
        ),
        min_size=2,
        max_size=8,
        unique_by=lambda row: row["sector"],
    ).map(lambda rows: {"wind.climate.source": "typed", "wind.climate.typed": rows}),
    st.just({"wind.climate.source": "station"}),
)
stretches = st.fixed_dictionaries(
    {"towers": st.integers(2, 150), "azimuth_deg": st.floats(0, 179), "terrain": st.sampled_from(["I", "II", "III"])}
)


@st.composite
def facts(draw):
    return {
        "line.voltage_kv": draw(st.sampled_from([138, 230, 345])),
        "line.conductor_choice.name": draw(st.sampled_from(BY_DIAMETER[2:-8])),
        "line.bundle": draw(st.integers(1, 2)),
        "line.max_temperature_c": draw(st.integers(55, 90)),
        "line.towers": draw(st.integers(1, 400)),
        "line.span_m": draw(st.integers(200, 500)),
        "line.tower_height_m": draw(st.integers(25, 45)),
        "line.azimuth_deg": draw(st.none() | st.floats(0, 360)),
        "line.terrain": draw(st.sampled_from(["II", "III"])),
        "line.tower.design_speed_ms": draw(st.integers(24, 40)),
        "line.tower.strength.source": draw(st.sampled_from(["statistics", "steel", "typed"])),
        "line.tower.head.discs": 12,
        "line.tower.head.dimensions": {"layout": "stacked", "arm_m": 3, "spacing_m": 5.5},
        "wind.climate.replicates": 200,
        **_STEEL[draw(st.sampled_from(list(_STEEL)))],
        **draw(climates),
    }


@cache
def _station_files():
    return synthetic.station_files(years=5)


def _line(facts):
    line = linerisk.new(facts)
    return line.with_station(_station_files()) if facts["wind.climate.source"] == "station" else line


lines = facts().map(_line)


def utilisation(line):
    return line.result("members").figures["highest_utilisation"].value


def works_cost(line):
    return line.result("cost").figures["initial"].value
