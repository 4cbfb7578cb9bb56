"""The results of the air gap, creepage and corona calculations, each with its figure, its check and its table."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.checks import Check, Status
from analysis.insulation import power_frequency, swing_wind
from analysis.insulation.power_frequency import Gap, SwingingSpan
from analysis.insulation.swing_wind import SwingWind
from analysis.line.head import PHASES
from analysis.line.insulation import POLLUTION_CLASSES, Pollution
from analysis.results import Estimate, KeyFigure, labelled

CHECK_LABELS = {
    "lightning": "Lightning outages",
    "swing_gap": "Air gap in high wind",
    "creepage": "Creepage distance",
    "corona": "Corona",
}


@dataclass(frozen=True, eq=False)
class SwingGaps:
    """The air gaps at power frequency. `swing_deg` is 0 if all the strings are V strings."""

    wind: SwingWind
    span: SwingingSpan
    swing_deg: float
    gaps: tuple[Gap, ...]

    @property
    def worst(self) -> Gap:
        """The gap that has the least length to spare."""
        return min(self.gaps, key=lambda gap: gap.length_m - gap.required_m)

    @property
    def critical_gust_ms(self) -> float:
        """The 3-second gust that first makes a gap too short, or infinity if none does."""
        return self.span.gust_for_swing_ms(min(gap.critical_swing_deg for gap in self.gaps))

    @property
    def yearly_probability(self) -> float | None:
        """The yearly probability that a gap becomes too short, or None without a wind climate."""
        if self.wind.climate is None:
            return None
        if self.critical_gust_ms == 0:
            return 1.0
        return swing_wind.yearly_exceedance(self.wind.climate, self.critical_gust_ms)

    def figure(self) -> KeyFigure:
        """Return the length of the worst gap."""
        detail = f"at {self.swing_deg:.0f}° of swing; needs {self.worst.required_m:.2f} m"
        return KeyFigure(
            "swing_gap", "Air gap in high wind", Estimate(self.worst.length_m), "m", detail, better="higher"
        )

    def check(self) -> Check:
        """Return the check that every gap keeps its required length."""
        gap = self.worst
        cause = "The V strings do not swing."
        if self.swing_deg:
            cause = (
                f"The {self.wind.name}, a gust of {self.wind.gust_ms:.0f} m/s, swings the strings by "
                f"{self.swing_deg:.0f}°."
            )
        reason = (
            f"{cause} The air gap of phase {gap.phase} ({gap.part}) is {gap.length_m:.2f} m, and the operating "
            f"voltage needs {gap.required_m:.2f} m."
        )
        status: Status = "pass"
        remedy = ""
        if gap.length_m < gap.required_m:
            status = "fail"
            remedy = "Use longer cross-arms, shorter strings or V strings."
        return Check("swing_gap", CHECK_LABELS["swing_gap"], status, reason, gap.length_m, gap.required_m, "m", remedy)

    def table(self) -> pd.DataFrame:
        """Tabulate every gap. The last column is blank for a gap that no swing makes too short."""
        table = pd.DataFrame(
            [(gap.phase, gap.part, gap.length_m, gap.required_m, gap.critical_swing_deg) for gap in self.gaps],
            columns=["Phase", "Gap to", "Shortest gap (m)", "Required gap (m)", "Too short from a swing of (°)"],
        )
        labels = {"Too short from a swing of (°)": "Largest allowed swing (°)"}
        return labelled(table.replace(math.inf, math.nan), labels)


@dataclass(frozen=True)
class Creepage:
    """The creepage distance of the shortest string."""

    discs: int
    disc_mm: float
    pollution: Pollution
    highest_kv: float

    @property
    def length_mm(self) -> float:
        """The creepage distance of the whole string."""
        return self.discs * self.disc_mm

    @property
    def required_mm(self) -> float:
        """The creepage distance that the line's pollution class needs."""
        return power_frequency.required_creepage_mm(self.highest_kv, self.pollution)

    @property
    def required_discs(self) -> int:
        """The fewest discs of this type that give the required distance."""
        return power_frequency.required_discs(self.required_mm, self.disc_mm)

    def figure(self) -> KeyFigure:
        """Return the creepage distance as a percentage of the required distance."""
        share = Estimate(100 * self.length_mm / self.required_mm)
        detail = f"of required; needs {self.required_discs} discs"
        return KeyFigure("creepage", "Creepage distance", share, "%", detail, better="higher")

    def check(self) -> Check:
        """Return the check that the string has the required creepage distance."""
        reason = (
            f"A string of {self.discs} discs has a creepage distance of {self.length_mm:.0f} mm. The line's "
            f"pollution class is “{POLLUTION_CLASSES[self.pollution]}”, which requires {self.required_mm:.0f} mm at "
            f"the highest operating voltage of {self.highest_kv:.4g} kV."
        )
        status: Status = "pass"
        remedy = ""
        if self.length_mm < self.required_mm:
            status = "fail"
            remedy = f"Use at least {self.required_discs} discs, or discs with a longer creepage distance."
        label = CHECK_LABELS["creepage"]
        return Check("creepage", label, status, reason, self.length_mm, self.required_mm, "mm", remedy)

    def table(self) -> pd.DataFrame:
        """Tabulate the distance and the number of discs that each pollution class needs."""
        classes: tuple[Pollution, ...] = ("very_light", "light", "medium", "heavy", "very_heavy")
        required_mm = [power_frequency.required_creepage_mm(self.highest_kv, pollution) for pollution in classes]
        return pd.DataFrame(
            {
                "Pollution class": [POLLUTION_CLASSES[pollution] for pollution in classes],
                "Required creepage (mm)": np.round(required_mm).astype(int),
                "Required discs": [power_frequency.required_discs(length, self.disc_mm) for length in required_mm],
            }
        )


@dataclass(frozen=True, eq=False)
class Corona:
    """The surface gradient of each phase at the highest operating voltage. `margin` is the design limit over onset."""

    gradients_kv_cm: Array
    onset_kv_cm: float
    margin: float

    @property
    def greatest_kv_cm(self) -> float:
        """The gradient of the most stressed phase."""
        return float(self.gradients_kv_cm.max())

    @property
    def ratio(self) -> float:
        """The greatest gradient divided by the onset gradient."""
        return self.greatest_kv_cm / self.onset_kv_cm

    def figure(self) -> KeyFigure:
        """Return the greatest gradient as a percentage of the onset gradient."""
        detail = f"of corona onset; {self.greatest_kv_cm:.1f} kV/cm"
        return KeyFigure("corona", "Surface gradient", Estimate(100 * self.ratio), "%", detail)

    def check(self) -> Check:
        """Return the check that no phase is in corona. It is marginal between the design limit and the onset."""
        reason = (
            f"The conductor's surface gradient is {self.greatest_kv_cm:.1f} kV/cm, which is {100 * self.ratio:.0f} % "
            f"of the corona onset gradient of {self.onset_kv_cm:.1f} kV/cm."
        )
        status: Status = "pass"
        remedy = ""
        if self.ratio > 1:
            status = "fail"
            reason += " The line would be in corona even in dry weather."
            remedy = "Use a thicker conductor, or more conductors per phase."
        elif self.ratio > self.margin:
            status = "marginal"
            reason += f" This exceeds the design limit of {100 * self.margin:g} %."
        label = CHECK_LABELS["corona"]
        return Check("corona", label, status, reason, self.greatest_kv_cm, self.onset_kv_cm, "kV/cm", remedy)

    def table(self) -> pd.DataFrame:
        """Tabulate the gradient of each phase of the first circuit. A second circuit has the same gradients."""
        gradients_kv_cm = self.gradients_kv_cm.reshape(-1, len(PHASES)).max(axis=0)
        return pd.DataFrame(
            {
                "Phase": PHASES,
                "Surface gradient (kV/cm)": gradients_kv_cm,
                "Share of onset (%)": 100 * gradients_kv_cm / self.onset_kv_cm,
            }
        )
