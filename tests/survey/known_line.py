"""A synthetic line with known tensions and attachment levels, and synthetic surveys of it.

The conductor is drawn here with the textbook catenary, and with none of the product's code.
"""

import io

import laspy
import numpy as np
from pyproj import CRS, Transformer
from scipy.optimize import brentq

import linerisk
from analysis import conductors
from tests.support import routes, synthetic

WEIGHT_NM = 9.80665 * conductors.get("Drake").mass_kg_m
FACTS = {
    "line.voltage_kv": 230,
    "line.conductor_choice.name": "Drake",
    "line.max_temperature_c": 70,
    "line.section.ground_clearance_m": 7.5,
    "line.tower.design_speed_ms": 28,
    "line.conductor_height_m": 18,
    "rating.current_a": 600,
    "sag.temperature_c": 45,
}
GROUND, TREE, BUILDING, NOISE, ROAD, SHIELD, CONDUCTOR = 2, 5, 6, 7, 11, 13, 14
SPANS_A_SECTION = 4
TREE_SPAN = 1
TREE_GAP_M = 6.0
_TO_UTM = Transformer.from_crs(4326, 31983, always_xy=True)


class KnownLine:
    """A double-circuit line with stacked phases over rolling ground that slopes across the line."""

    def __init__(self, spans=12):
        rng = np.random.default_rng(3)
        self.span_m = rng.uniform(280, 400, spans).round()
        self.bearing_deg = 100 + rng.uniform(-25, 25, spans // SPANS_A_SECTION + 1).repeat(SPANS_A_SECTION)[:spans]
        self.towers = [(synthetic.LONGITUDE, synthetic.LATITUDE)]
        for bearing_deg, span_m in zip(self.bearing_deg, self.span_m, strict=True):
            self.towers.append(routes.EARTH.fwd(*self.towers[-1], bearing_deg, span_m)[:2])
        self.tower_m = np.append(0, np.cumsum(self.span_m))
        self.attachment_m = rng.uniform(25, 29, spans + 1)
        self.level_m = self.ground_m(self.tower_m, 0).round(2) + self.attachment_m
        self.tension_n = rng.uniform(21e3, 27e3, spans // SPANS_A_SECTION + 1).repeat(SPANS_A_SECTION)[:spans]
        self._vertex_m = np.array([self._vertex(span) for span in range(spans)])

    @staticmethod
    def ground_m(distance_m, offset_m):
        return 700 + 25 * np.sin(distance_m / 900) + 1.5 * np.sin(distance_m / 70) + 0.05 * offset_m

    def _vertex(self, span):
        constant_m = self.tension_n[span] / WEIGHT_NM
        rise_m = self.level_m[span + 1] - self.level_m[span]

        def excess_m(vertex_m):
            ends = np.cosh((np.array([0, self.span_m[span]]) - vertex_m) / constant_m)
            return constant_m * (ends[1] - ends[0]) - rise_m

        return brentq(excess_m, -3000, 3000)

    def wire_m(self, span, along_m):
        constant_m = self.tension_n[span] / WEIGHT_NM
        vertex_m = self._vertex_m[span]
        return self.level_m[span] + constant_m * (
            np.cosh((along_m - vertex_m) / constant_m) - np.cosh(vertex_m / constant_m)
        )

    def least_clearance_m(self):
        """The clearance to the ground under the uphill phase of each span."""
        span = np.arange(len(self.span_m))
        along_m = np.linspace(0, self.span_m, 400)
        return (self.wire_m(span, along_m) - self.ground_m(self.tower_m[:-1] + along_m, 4)).min(axis=0)

    def tower_list(self):
        rows = ["Tower,Latitude,Longitude,Type,Ground level (m),Tower height (m)"]
        for number, (x, y) in enumerate(self.towers):
            kind = "Suspension" if number % SPANS_A_SECTION else "Strain"
            rows.append(f"T{number + 1},{y:.9f},{x:.9f},{kind},{self.ground_m(self.tower_m[number], 0):.2f},44")
        return {"towers.csv": "\n".join(rows).encode()}

    def line(self, facts=None):
        return linerisk.new(FACTS | (facts or {})).with_route(self.tower_list())

    def points(self, count, *, noise_m=0.05, trees=False, seed=0):
        """Return columns of easting, northing, level and ASPRS class, and each point's span."""
        rng = np.random.default_rng(seed)
        span = rng.integers(len(self.span_m), size=count)
        along_m = rng.uniform(0, self.span_m[span])
        kind = rng.choice([GROUND, CONDUCTOR, SHIELD, NOISE], count, p=[0.66, 0.3, 0.035, 0.005])
        is_wire = np.isin(kind, (CONDUCTOR, SHIELD))
        offset_m = np.where(is_wire, rng.choice([-4, 4], count), rng.uniform(-20, 20, count))
        wire_m = self.wire_m(span, along_m)
        level_m = np.select(
            [kind == GROUND, kind == CONDUCTOR, kind == SHIELD],
            [
                self.ground_m(self.tower_m[span] + along_m, offset_m),
                wire_m + rng.choice([0, 5.5, 11], count),
                wire_m + 17,
            ],
            wire_m - rng.uniform(2, 30, count),
        )
        # As in a real cloud, some of the shield wire and a little noise are classed as conductor.
        kind[(kind == SHIELD) & (rng.random(count) < 0.3)] = CONDUCTOR
        kind[(kind == NOISE) & (rng.random(count) < 0.02)] = CONDUCTOR
        if trees:
            from_middle_m = np.abs(along_m - self.span_m[span] / 2)
            is_crown = (kind == GROUND) & (from_middle_m < 8) & (rng.random(count) < 0.5)
            # One tree stands under the phases, and a taller one stands beside the line in the next span.
            is_under = is_crown & (span == TREE_SPAN) & (np.abs(offset_m) < 5)
            is_beside = is_crown & (span == TREE_SPAN + 1) & (offset_m > 9)
            level_m = np.select([is_under, is_beside], [wire_m - TREE_GAP_M, wire_m], level_m)
            kind[is_under | is_beside] = TREE
        start = np.array(self.towers)[span]
        bearing_deg = self.bearing_deg[span] + np.degrees(np.arctan2(offset_m, along_m))
        position = routes.EARTH.fwd(start[:, 0], start[:, 1], bearing_deg, np.hypot(along_m, offset_m))[:2]
        east_m, north_m = _TO_UTM.transform(*position)
        return *(values + rng.normal(0, noise_m, count) for values in (east_m, north_m, level_m)), kind, span


def cloud(parts, *, compressed=False, crs=31983, version="1.4"):
    """Return a LAS or LAZ file that holds these parts, each of which is what `KnownLine.points` returns."""
    header = laspy.LasHeader(version=version, point_format=6 if version == "1.4" else 1)
    header.scales = [0.01, 0.01, 0.001]
    header.offsets = [600_000, 7_700_000, 0]
    if crs:
        header.add_crs(CRS.from_user_input(crs))
    stream = io.BytesIO()
    with laspy.open(stream, "w", header=header, do_compress=compressed, closefd=False) as writer:
        for east_m, north_m, level_m, kind, *_ in parts:
            record = laspy.ScaleAwarePointRecord.zeros(len(kind), header=header)
            record.x, record.y, record.z, record.classification = east_m, north_m, level_m, kind
            writer.write_points(record)
    return stream.getvalue()


def table(points, names=None, header="Easting,Northing,Elevation,Code"):
    east_m, north_m, level_m, kind, *_ = points
    codes = [(names or {}).get(code, code) for code in kind.tolist()]
    rows = (f"{x:.2f},{y:.2f},{z:.2f},{code}" for x, y, z, code in zip(east_m, north_m, level_m, codes, strict=True))
    return "\n".join([header, *rows]).encode()


def selected(points, kept):
    return tuple(column[kept] for column in points)
