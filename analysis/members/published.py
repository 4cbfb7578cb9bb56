"""This module sets the published loads and design checks of Hatashita et al. 2008 beside the calculated ones."""

from typing import NamedTuple

import pandas as pd

from analysis import conductors
from analysis.line.steel_rows import Attachment
from analysis.members import loads
from analysis.members.example import PAPER_FORCES
from analysis.members.inputs import TowerLoading

# The paper does not state this factor. Its factored forces in Table 3 are this multiple of the sum of the loads.
LOAD_FACTOR = 1.32
_BASIC_MS = 30
# Table 3: each member's factored force in kN, and the utilisation that the paper's design program reported.
DESIGN_CHECKS = {
    "278-2Y": (22.70, 0.7439),
    "278-2P": (22.70, 0.7439),
    "1-2P": (7.07, 0.6627),
    "112H-4P": (130.31, 0.6283),
    "71H-2YP": (112.26, 0.6235),
}


class PublishedLoad(NamedTuple):
    """One value of Table 1 or Table 2, and the value that this study calculates for the same wire."""

    key: str
    label: str
    table: int
    published: float
    calculated: float


def applied_loads() -> list[PublishedLoad]:
    """Return the loads from the paper's Ibis conductor at 20 m and its Petrel shield wire at 30 m."""
    wires = loads.Wires(conductors.get("Ibis"), 1, wind_span_m=450, weight_span_m=900)
    string_n = 600
    phase = loads.attachment_load(Attachment(node="Arm"), 20, TowerLoading(), wires, _BASIC_MS)
    shield = loads.attachment_load(Attachment(node="Peak", conductor="Petrel"), 30, TowerLoading(), wires, _BASIC_MS)
    phase_kn = (phase.wire_weight_n + string_n) / 1e3
    return [
        PublishedLoad("conductor_weight_kn", "Weight of a conductor and its string (kN)", 1, 9.22, phase_kn),
        PublishedLoad("shield_weight_kn", "Weight of the shield wire (kN)", 1, 4.00, shield.wire_weight_n / 1e3),
        PublishedLoad("conductor_design_speed_ms", "Design wind speed on a conductor (m/s)", 2, 38.66, phase.speed_ms),
        PublishedLoad(
            "shield_design_speed_ms", "Design wind speed on the shield wire (m/s)", 2, 40.11, shield.speed_ms
        ),
        PublishedLoad("conductor_pressure_pa", "Wind pressure on a conductor (Pa)", 2, 916.23, phase.pressure_pa),
        PublishedLoad("shield_pressure_pa", "Wind pressure on the shield wire (Pa)", 2, 986.33, shield.pressure_pa),
        PublishedLoad("conductor_wind_kn", "Wind force on a conductor (kN)", 2, 7.13, phase.wind_on_wire_n / 1e3),
        PublishedLoad("shield_wind_kn", "Wind force on the shield wire (kN)", 2, 4.52, shield.wind_on_wire_n / 1e3),
    ]


def loads_table() -> pd.DataFrame:
    """Tabulate the loads of Tables 1 and 2 beside the calculated ones."""
    rows = [(load.label, load.published, load.calculated) for load in applied_loads()]
    return pd.DataFrame(rows, columns=["Load", "Published", "Linerisk"])


def checks_table(load_factor: float) -> pd.DataFrame:
    """Tabulate the factored forces and utilisations of Table 3 beside those that this load factor gives."""
    rows = []
    for row in PAPER_FORCES:
        published_kn, published_ratio = DESIGN_CHECKS[row.bar]
        force_n = -load_factor * (row.dead_n + row.wind_n)
        rows.append(
            {
                "Member": row.bar,
                "Published force (kN)": published_kn,
                f"Force at load factor {load_factor:g} (kN)": force_n / 1e3,
                "Published utilisation (%)": 100 * published_ratio,
                "Published force over capacity (%)": 1e5 * published_kn / row.capacity_n,
                f"Utilisation at load factor {load_factor:g} (%)": 100 * force_n / row.capacity_n,
            }
        )
    return pd.DataFrame(rows)
