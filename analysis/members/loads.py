"""This module calculates the weight and wind loads on a suspension tower.

It follows Hatashita et al. 2008, eqs. 2.11 and 2.12, which are based on NBR 5422:1985.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis import conductors
from analysis.arrays import Array, Values
from analysis.conductors.conductor import Construction
from analysis.line.steel_rows import LINE, Attachment
from analysis.members.inputs import TowerLoading
from analysis.members.structure import Structure

GRAVITY_MS2 = 9.81
_AIR_KG_M3 = 1.226
_STEEL_KG_M3 = 7850
_STRING_DRAG = 1.2
_PANEL_M = 3.0
# Gust factor and height exponent in open country: over 30 s for conductors, and over 2 s for the tower.
_ON_CONDUCTORS = (1.21, 11)
_ON_STEEL = (1.41, 12)


class Wires(NamedTuple):
    """The conductors at each attachment point of the line, and their wind span and weight span."""

    conductor: Construction
    count_at_each: float
    wind_span_m: float
    weight_span_m: float


class AttachmentLoad(NamedTuple):
    """The loads at one attachment point. The speed and the pressure are those on the wire."""

    wire_name: str
    wire_weight_n: float
    speed_ms: float
    pressure_pa: float
    wind_on_wire_n: float
    wind_on_string_n: float


def design_speed_ms(basic_ms: float, height_m: Values, gust: tuple[float, float] = _ON_CONDUCTORS) -> Array:
    """Convert the 10-minute mean at 10 m to the design speed at a height (eq. 2.11).

    `gust` holds the gust factor and the height exponent. Heights below 10 m are treated as 10 m.
    """
    factor, exponent = gust
    return np.asarray(factor * basic_ms * (np.maximum(height_m, 10) / 10) ** (1 / exponent))


def nodal_loads(structure: Structure, loading: TowerLoading, wires: Wires, basic_ms: float) -> Array:
    """Return the loads in N, with axes (node, xyz, case). The cases are the weight and then each wind direction."""
    angles = np.radians(loading.directions_deg)
    towards = np.array([np.cos(angles), np.sin(angles), np.zeros_like(angles)])
    on_bars_n = np.zeros((len(structure.ends), 3, 1 + len(angles)))
    on_bars_n[:, 2, 0] = -_STEEL_KG_M3 * GRAVITY_MS2 * structure.area_m2 * structure.length_m
    on_bars_n[:, :, 1:] = _lattice_wind_n(structure, angles, loading.roughness_factor * basic_ms)[:, None, :] * towards
    loads_n = np.zeros((len(structure.points_m), *on_bars_n.shape[1:]))
    np.add.at(loads_n, structure.ends, on_bars_n[:, None] / 2)

    for node, attachment in zip(structure.attached_at, structure.geometry.attachments, strict=True):
        load = attachment_load(attachment, structure.points_m[node, 2], loading, wires, basic_ms)
        loads_n[node, 2, 0] -= load.wire_weight_n + attachment.string_weight_n
        loads_n[node, 0, 1:] += load.wind_on_wire_n * towards[0] * np.abs(towards[0])
        loads_n[node, :, 1:] += load.wind_on_string_n * towards
    return loads_n


def attachment_load(
    attachment: Attachment, height_m: float, loading: TowerLoading, wires: Wires, basic_ms: float
) -> AttachmentLoad:
    """Return the loads at an attachment point, for the 10-minute mean `basic_ms` perpendicular to the line."""
    if attachment.conductor == LINE:
        wire = wires.conductor
        count = wires.count_at_each
    else:
        wire = conductors.get(attachment.conductor)
        count = 1
    local_ms = loading.roughness_factor * basic_ms
    speed_ms = design_speed_ms(local_ms, height_m)
    pressure_pa = float(_pressure_pa(speed_ms))
    on_string_pa = float(_pressure_pa(design_speed_ms(local_ms, height_m, _ON_STEEL)))
    return AttachmentLoad(
        wire.name,
        wire_weight_n=loading.weight_factor * count * wire.mass_kg_m * GRAVITY_MS2 * wires.weight_span_m,
        speed_ms=float(speed_ms),
        pressure_pa=pressure_pa,
        wind_on_wire_n=pressure_pa * loading.span_factor * count * wire.diameter_m * wires.wind_span_m,
        wind_on_string_n=on_string_pa * _STRING_DRAG * attachment.string_area_m2,
    )


def applied_loads(structure: Structure, loading: TowerLoading, wires: Wires, basic_ms: float) -> pd.DataFrame:
    """Tabulate the weight and the perpendicular wind at each attachment point, as the paper's Tables 1 and 2 do."""
    rows = []
    for node, attachment in zip(structure.attached_at, structure.geometry.attachments, strict=True):
        height_m = structure.points_m[node, 2]
        load = attachment_load(attachment, height_m, loading, wires, basic_ms)
        rows.append(
            {
                "Node": attachment.node,
                "Conductor": load.wire_name,
                "Height (m)": height_m,
                "Conductor weight (kN)": load.wire_weight_n / 1e3,
                "With the string (kN)": (load.wire_weight_n + attachment.string_weight_n) / 1e3,
                "Wind speed (m/s)": load.speed_ms,
                "Pressure (Pa)": load.pressure_pa,
                "Wind on the conductor (kN)": load.wind_on_wire_n / 1e3,
                "Wind on the string (kN)": load.wind_on_string_n / 1e3,
            }
        )
    return pd.DataFrame(rows)


def _lattice_wind_n(structure: Structure, angles: Array, basic_ms: float) -> Array:
    """Return the wind force on each member from each direction.

    A member takes its share of the drag on its 3 m panel, which depends on the solidity of the panel's two faces.
    """
    tips_m = structure.points_m[structure.ends]
    height_m = tips_m[:, :, 2].mean(axis=1)
    panel = ((height_m - height_m.min()) // _PANEL_M).astype(np.intp)
    lowest_m = np.full((panel.max() + 1, 3), np.inf)
    highest_m = np.full((panel.max() + 1, 3), -np.inf)
    np.minimum.at(lowest_m, panel, tips_m.min(axis=1))
    np.maximum.at(highest_m, panel, tips_m.max(axis=1))
    size_m = (highest_m - lowest_m)[panel]
    drag_m2 = []
    for along, across in ((0, 1), (1, 0)):
        run_along = np.abs(structure.axis[:, along])
        run_across = np.abs(structure.axis[:, across])
        # Bars of the side faces hide behind the legs; of the rest, half make up the windward face.
        is_facing = run_along <= np.maximum(run_across, 0.25) + 1e-6
        area_m2 = is_facing * structure.width_m * structure.length_m * np.sqrt((1 - run_along**2).clip(0)) / 2
        outline_m2 = np.maximum(size_m[:, across] * size_m[:, 2], 1e-9)
        solidity = (np.bincount(panel, area_m2)[panel] / outline_m2).clip(max=0.75)
        drag_m2.append(area_m2 * (4.1727 * solidity**2 - 6.1681 * solidity + 4.0088))
    oblique = 1 + 0.2 * np.sin(2 * angles) ** 2
    facing_m2 = np.outer(drag_m2[0], np.cos(angles) ** 2) + np.outer(drag_m2[1], np.sin(angles) ** 2)
    return np.asarray(_pressure_pa(design_speed_ms(basic_ms, height_m, _ON_STEEL))[:, None] * oblique * facing_m2)


def _pressure_pa(speed_ms: Array) -> Array:
    return _AIR_KG_M3 * speed_ms**2 / 2
