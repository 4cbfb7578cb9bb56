"""One state of a section, with its sags, tensions and clearances as arrays, tables and a profile."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.arrays import Array, Indices, Mask
from analysis.results import labelled
from analysis.sag.clearance import Clearances, conductor_level_m, least_clearances
from analysis.sag.equilibrium import Shape
from analysis.sag.stringing import UPLIFT_N, Stringing

_POINTS_A_SPAN = 41


@dataclass(frozen=True, eq=False)
class Profile:
    """Points along the conductor, each with the surface below it that leaves the least margin.

    The clearance is NaN in a span that is not checked. A surveyed span has it only at its tightest point.
    """

    span: Indices
    distance_m: Array
    level_m: Array
    clearance_m: Array
    required_m: Array


@dataclass(frozen=True, eq=False)
class State:
    """A section at one temperature and load. `name` describes the condition, such as "75 °C"."""

    name: str
    stringing: Stringing
    shape: Shape

    @cached_property
    def clearances(self) -> Clearances:
        """The point with the smallest clearance margin in each span."""
        least = least_clearances(self.shape, self.stringing.terrain.surfaces)
        return Clearances(**{name: values[0] for name, values in vars(least).items()})

    @property
    def is_checked(self) -> Mask:
        """Whether each span is intact and has the data that its clearance check needs."""
        return self.shape.intact & self.stringing.terrain.is_checked

    @property
    def tightest_span(self) -> int:
        """The index of the checked span with the smallest clearance margin."""
        return int(np.where(self.is_checked, self.clearances.margin_m, np.inf).argmin())

    @property
    def is_violated(self) -> Mask:
        """Whether each span is checked and below its required clearance."""
        return self.is_checked & (self.clearances.margin_m < 0)

    @property
    def sag_m(self) -> Array:
        """The sag of each span, which is NaN for a broken span."""
        return self._of_intact(self.shape.spans.sag_m[0])

    @property
    def horizontal_tension_n(self) -> Array:
        """The horizontal tension of one conductor in each span, which is NaN if it is broken or not known."""
        return self._where_known(self.shape.spans.horizontal_tension_n[0])

    @property
    def strength_share(self) -> Array:
        """The tension at each span's more heavily loaded end, as a share of the rated strength."""
        return self._where_known(self.shape.spans.greatest_tension_n[0] / self.stringing.conductor.rated_strength_n)

    @property
    def clamps_m(self) -> Array:
        """The position of the attachment point at each tower, after the strings have swung."""
        clamps_m: Array = self.shape.clamps_m[0]
        return clamps_m

    @property
    def phase_load_n(self) -> Array:
        """The force that all conductors of one phase exert on each tower."""
        load_n: Array = self.stringing.bundle * self.shape.conductor_load_n[0]
        return load_n

    @property
    def is_lifted(self) -> Mask:
        """Whether each tower has uplift, which means that the conductor puts no weight on its suspension string."""
        weightless: Mask = (-self.shape.conductor_load_n[0, :, 2] < UPLIFT_N) & (self._spans_on_tower > 0)
        return weightless & (self.stringing.is_suspension | self.stringing.held)

    def string_angle_deg(self, axis: int = 0) -> Array:
        """Return each string's angle from the vertical, or NaN for a fixed attachment point.

        Axis 0 gives the swing along the line, positive towards the next tower. Axis 1 gives the swing across the line.
        """
        direction = self.shape.string_direction[0]
        angle_deg = np.degrees(np.arctan2(direction[:, axis], -direction[:, 2])).round(2) + 0.0
        return np.where(self.shape.supports.string_length_m > 0, angle_deg, np.nan)

    def profile(self, drawn: Sequence[int]) -> Profile:
        """Return points along the conductor in the `drawn` spans, including each span's point of smallest margin."""
        spans = np.intersect1d(np.flatnonzero(self.shape.intact), drawn)
        clamp_m = self.clamps_m[:, 0]
        evenly_m = np.linspace(clamp_m[spans], clamp_m[spans + 1], _POINTS_A_SPAN, axis=1)
        tightest_m = self.clearances.distance_m[spans].clip(clamp_m[spans], clamp_m[spans + 1])
        points_m = np.sort(np.column_stack([evenly_m, tightest_m]), axis=1)
        span = spans.repeat(points_m.shape[1])
        distance_m = points_m.ravel()
        level_m = conductor_level_m(self.shape, span, distance_m)[0]
        surface_m, required_m = self.stringing.terrain.below(distance_m)
        clearance_m = np.where(self.is_checked[span], level_m - surface_m, np.nan)
        if surveyed := self.stringing.terrain.surveyed:
            is_tightest = self.is_checked[span] & (distance_m == tightest_m.repeat(points_m.shape[1]))
            at_points_m = np.where(is_tightest, self.clearances.clearance_m[span], np.nan)
            clearance_m = np.where(surveyed.has_points[span], at_points_m, clearance_m)
            required_m = np.where(is_tightest, self.clearances.required_m[span], required_m)
        return Profile(span, distance_m, level_m, clearance_m, required_m)

    def span_table(self) -> pd.DataFrame:
        """Return one row per span, with its sag, tension and clearance."""
        terrain = self.stringing.terrain
        least = self.clearances
        spans = range(len(terrain.span_m))
        columns = {
            "Span": np.array(spans) + 1,
            "Towers": [f"{terrain.tower_name(span)}–{terrain.tower_name(span + 1)}" for span in spans],
            "Length (m)": terrain.span_m,
            "Sag (m)": self.sag_m,
            "Tension (kN)": self.horizontal_tension_n / 1e3,
            "Peak (% of strength)": 100 * self.strength_share,
            "String (°)": self.string_angle_deg()[1:],
            "Clearance (m)": self._of_checked(least.clearance_m),
            "Margin (m)": self._of_checked(least.margin_m),
            "At (m)": pd.Series(self._of_checked(least.distance_m.round()), dtype="Int64"),
            "Over": np.where(self.is_checked, [terrain.surface_name(row) for row in least.obstacle], ""),
        }
        labels = {
            "Peak (% of strength)": "Tension at support (%)",
            "String (°)": "Swing (°)",
            "At (m)": "Distance (m)",
            "Over": "Above",
        }
        return labelled(pd.DataFrame(columns), labels)

    def tower_table(self) -> pd.DataFrame:
        """Return one row per tower, with the angles of its string and the loads from one phase."""
        stringing = self.stringing
        along_kn, across_kn, up_kn = (self.phase_load_n.T / 1e3).round(3) + 0.0
        columns = {
            "Tower": [stringing.terrain.tower_name(tower) for tower in range(len(up_kn))],
            "Kind": np.select([stringing.held, stringing.is_suspension], ["Held down", "Suspension"], "Strain"),
            "String along the line (°)": self.string_angle_deg(),
            "String across (°)": self.string_angle_deg(axis=1),
            "Vertical load (kN)": 0.0 - up_kn,
            "Load along the line (kN)": along_kn,
            "Load across (kN)": across_kn,
        }
        labels = {
            "Kind": "Type",
            "Held down": "Uplift, modelled as fixed",
            "String along the line (°)": "Longitudinal swing (°)",
            "String across (°)": "Transverse swing (°)",
            "Load along the line (kN)": "Longitudinal load (kN)",
            "Load across (kN)": "Transverse wind load (kN)",
        }
        return labelled(pd.DataFrame(columns), labels)

    @property
    def _spans_on_tower(self) -> Indices:
        """The number of intact spans attached to each tower."""
        return np.convolve(self.shape.intact.astype(np.intp), [1, 1])

    def _where_known(self, tensions: Array) -> Array:
        """Return these tensions per span, with NaN for a broken span and for one whose tension is only assumed."""
        return np.where(self.shape.intact & self.stringing.knows_tension, tensions, np.nan)

    def _of_checked(self, values: Array) -> Array:
        """Return these values per span, with NaN for a span whose clearance is not checked."""
        return np.where(self.is_checked, values, np.nan)

    def _of_intact(self, values: Array) -> Array:
        """Return these values per span, with NaN for a broken span."""
        return np.where(self.shape.intact, values, np.nan)
