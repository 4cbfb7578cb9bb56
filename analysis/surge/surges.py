"""The distribution of each phase's surges: as stated, or fitted to a transient study's sample."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special, stats

from analysis import formatting
from analysis.arrays import Array
from analysis.errors import InputError, stated
from analysis.inputs import specs
from analysis.line.head import PHASES
from analysis.notes import Note
from analysis.surge.inputs import Surges

_LEAST_SHOTS, _FEW_SHOTS = 10, 100
_REJECTED_BELOW = 0.01


@dataclass(frozen=True)
class Surge:
    """A normal distribution, cut off `truncation` deviations above its mean. `deviation` is a share of the mean."""

    mean_pu: float
    deviation: float
    truncation: float | None

    @property
    def kept(self) -> float:
        """The share of the normal distribution below the cut."""
        return 1.0 if self.truncation is None else float(special.ndtr(self.truncation))

    def at(self, deviations: float) -> float:
        return self.mean_pu * (1 + deviations * self.deviation)

    def density(self, surge_pu: Array) -> Array:
        normal = stats.norm.pdf(surge_pu, self.mean_pu, self.mean_pu * self.deviation)
        return np.where(surge_pu <= self.at(self.truncation or np.inf), normal / self.kept, 0.0)


@dataclass(frozen=True, eq=False)
class PhaseSurges:
    """`samples_pu` is empty when the surges are stated."""

    by_phase: dict[str, Surge]
    samples_pu: dict[str, Array]
    notes: tuple[Note, ...] = ()

    def table(self) -> pd.DataFrame:
        rows = [
            {
                "Phase": name,
                "Mean (p.u.)": surge.mean_pu,
                "Deviation (%)": 100 * surge.deviation,
                "Cut off at (p.u.)": surge.at(surge.truncation or np.nan),
            }
            | ({"Values": len(sample), "Highest (p.u.)": sample.max()} if sample is not None else {})
            for name, surge in self.by_phase.items()
            for sample in [self.samples_pu.get(name)]
        ]
        return pd.DataFrame(rows).dropna(axis="columns", how="all")


def base_kv(voltage_kv: float) -> float:
    """1 p.u.: the peak voltage to earth."""
    return voltage_kv * math.sqrt(2 / 3)


def describe(inputs: Surges, voltage_kv: float) -> PhaseSurges:
    if inputs.source == "stated":
        return _stated(inputs)
    shots = inputs.sample_pu if inputs.source == "sample_pu" else inputs.sample_kv
    if not shots:
        raise InputError("There is no surge sample yet. Upload or paste one, or use stated figures.")
    base = 1 if inputs.source == "sample_pu" else base_kv(inputs.sample_voltage_kv or voltage_kv)
    return _fitted(np.abs(np.array([(shot.a, shot.b, shot.c) for shot in shots], float)) / base, inputs.truncation)


def _stated(inputs: Surges) -> PhaseSurges:
    own = {row.phase: Surge(row.mean_pu, row.deviation, row.truncation or inputs.truncation) for row in inputs.by_phase}
    if len(own) < len(inputs.by_phase):
        raise InputError("A phase is listed twice among the phases that differ. Remove one row.")
    common = Surge(
        stated(inputs.mean_pu, "the mean surge"), stated(inputs.deviation, "its deviation"), inputs.truncation
    )
    notes = [Note.info("own_phase_surges", f"Phase {name} has surges of its own.") for name in own]
    return PhaseSurges(dict.fromkeys(PHASES, common) | {str(name): own[name] for name in own}, {}, tuple(notes))


def _fitted(peaks_pu: Array, truncation: float | None) -> PhaseSurges:
    pooled_pu = peaks_pu[~np.isnan(peaks_pu)]
    notes: list[Note] = []
    samples_pu = {}
    for name, column in zip(PHASES, peaks_pu.T, strict=True):
        samples_pu[name] = column[~np.isnan(column)]
        if not len(samples_pu[name]):
            samples_pu[name] = pooled_pu
            notes.append(
                Note.info("phase_not_sampled", f"The sample has no phase {name}, which takes the other phases' values.")
            )
    surges = {name: _fit(name, sample_pu, truncation) for name, sample_pu in samples_pu.items()}
    if (fewest := min(map(len, samples_pu.values()))) < _FEW_SHOTS:
        notes.append(
            Note.warning(
                "small_surge_sample",
                f"A sample of {fewest} fixes the surges' tail poorly, and the band does not show that.",
            )
        )
    cut = [name for name, surge in surges.items() if samples_pu[name].max() > surge.at(surge.truncation or np.inf)]
    if cut:
        notes.append(
            Note.warning(
                "surges_above_truncation",
                f"The sample has surges above the truncation ({formatting.listing(cut)}).",
                "Raise it.",
            )
        )
    if unfit := [name for name, sample in samples_pu.items() if stats.shapiro(sample[:5000]).pvalue < _REJECTED_BELOW]:
        notes.append(
            Note.warning(
                "sample_not_normal",
                f"The sample is not normal ({formatting.listing(unfit)}; Shapiro-Wilk at 1 %).",
                "Check its tail.",
            )
        )
    return PhaseSurges(surges, samples_pu, tuple(notes))


def _fit(name: str, sample_pu: Array, truncation: float | None) -> Surge:
    if len(sample_pu) < _LEAST_SHOTS:
        values = formatting.count(len(sample_pu), "value")
        raise InputError(f"The surge sample has {values} for phase {name}, but needs at least {_LEAST_SHOTS}.")
    mean_pu, limits = float(sample_pu.mean()), specs(Surges)
    if not (limits["mean_pu"].low or 0) <= mean_pu <= (limits["mean_pu"].high or np.inf):
        raise InputError(
            f"Phase {name}'s sample averages {formatting.number(mean_pu)} p.u., but surges average 1 to 6 p.u. "
            "Check its unit and the voltage of the transient study."
        )
    deviation = float(sample_pu.std(ddof=1)) / mean_pu
    if not (limits["deviation"].low or 0) <= deviation <= (limits["deviation"].high or np.inf):
        raise InputError(
            f"Phase {name}'s sample deviates by {100 * deviation:.1f} % of its mean, but 1 to 30 % is needed. "
            f"Its values run from {sample_pu.min():.3g} to {sample_pu.max():.3g} p.u.; check them."
        )
    return Surge(mean_pu, deviation, truncation)
