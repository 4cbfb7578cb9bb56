"""The distribution of each phase's surges: as stated, or fitted to a transient study's sample."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy
from scipy import special

from analysis import formatting
from analysis.arrays import Array
from analysis.errors import InputError, stated
from analysis.inputs import specs
from analysis.line.head import PHASES
from analysis.notes import Note
from analysis.results import labelled
from analysis.surge.inputs import Surges

_LEAST_SHOTS = 10
_FEW_SHOTS = 100
_REJECTED_BELOW = 0.01


@dataclass(frozen=True)
class Surge:
    """A normal distribution, cut off `truncation` deviations above its mean. `deviation` is a share of the mean."""

    mean_pu: float
    deviation: float
    truncation: float | None

    @property
    def kept(self) -> float:
        """The share of the normal distribution that is below the truncation."""
        return 1.0 if self.truncation is None else float(special.ndtr(self.truncation))

    def at(self, deviations: float) -> float:
        """Return the surge, in p.u., that is this many standard deviations above the mean."""
        return self.mean_pu * (1 + deviations * self.deviation)

    def density(self, surge_pu: Array) -> Array:
        """Return the probability density of the truncated distribution at each surge."""
        sd_pu = self.mean_pu * self.deviation
        score = (surge_pu - self.mean_pu) / sd_pu
        normal = np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi) / sd_pu
        return np.where(surge_pu <= self.at(self.truncation or np.inf), normal / self.kept, 0.0)


@dataclass(frozen=True, eq=False)
class PhaseSurges:
    """The surge distribution of each phase. `samples_pu` is empty unless they were fitted to a sample."""

    by_phase: dict[str, Surge]
    samples_pu: dict[str, Array]
    notes: tuple[Note, ...] = ()

    def table(self) -> pd.DataFrame:
        """Return one row per phase, with its distribution and, if there is a sample, the sample's size and maximum."""
        rows = []
        for name, surge in self.by_phase.items():
            row = {
                "Phase": name,
                "Mean (p.u.)": surge.mean_pu,
                "Deviation (%)": 100 * surge.deviation,
                "Cut off at (p.u.)": surge.at(surge.truncation or np.nan),
            }
            if name in self.samples_pu:
                row["Values"] = len(self.samples_pu[name])
                row["Highest (p.u.)"] = self.samples_pu[name].max()
            rows.append(row)
        labels = {
            "Deviation (%)": "Standard deviation (%)",
            "Cut off at (p.u.)": "Truncated at (p.u.)",
            "Values": "Sample size",
        }
        return labelled(pd.DataFrame(rows).dropna(axis="columns", how="all"), labels)


def base_kv(voltage_kv: float) -> float:
    """Return the voltage of 1 p.u., which is the peak phase-to-earth voltage, from the nominal line voltage."""
    return voltage_kv * math.sqrt(2 / 3)


def describe(inputs: Surges, voltage_kv: float) -> PhaseSurges:
    """Return the surge distribution of each phase, as stated or as fitted to the sample."""
    if inputs.source == "stated":
        return _stated(inputs)
    shots = inputs.sample_pu if inputs.source == "sample_pu" else inputs.sample_kv
    if not shots:
        raise InputError(
            "There is no surge sample yet. Upload or paste the peaks from a transient study, or enter a mean and "
            "standard deviation instead."
        )
    base = 1 if inputs.source == "sample_pu" else base_kv(inputs.sample_voltage_kv or voltage_kv)
    return _fitted(np.abs(np.array([(shot.a, shot.b, shot.c) for shot in shots], float)) / base, inputs.truncation)


def _stated(inputs: Surges) -> PhaseSurges:
    """Return the stated distribution for every phase, except for phases that have their own row."""
    overrides = {
        row.phase: Surge(row.mean_pu, row.deviation, row.truncation or inputs.truncation) for row in inputs.by_phase
    }
    if len(overrides) < len(inputs.by_phase):
        raise InputError(
            "A phase is listed twice in the table of phases with different surges. Remove one of the two rows."
        )
    common = Surge(
        stated(inputs.mean_pu, "the mean surge"),
        stated(inputs.deviation, "the surge standard deviation"),
        inputs.truncation,
    )
    notes = [
        Note.info(
            "own_phase_surges", f"Phase {name} uses the surge distribution that was entered separately for that phase."
        )
        for name in overrides
    ]
    return PhaseSurges(
        dict.fromkeys(PHASES, common) | {str(name): overrides[name] for name in overrides}, {}, tuple(notes)
    )


def _fitted(peaks_pu: Array, truncation: float | None) -> PhaseSurges:
    """Fit each phase's distribution to peaks of shape (operations, phases), and warn about a poor sample."""
    pooled_pu = peaks_pu[~np.isnan(peaks_pu)]
    notes: list[Note] = []
    samples_pu = {}
    for name, column in zip(PHASES, peaks_pu.T, strict=True):
        samples_pu[name] = column[~np.isnan(column)]
        if not len(samples_pu[name]):
            samples_pu[name] = pooled_pu
            notes.append(
                Note.info(
                    "phase_not_sampled",
                    f"The surge sample has no values for phase {name}, so that phase uses the values of the other "
                    "phases.",
                )
            )
    surges = {name: _fit(name, sample_pu, truncation) for name, sample_pu in samples_pu.items()}
    if (fewest := min(map(len, samples_pu.values()))) < _FEW_SHOTS:
        notes.append(
            Note.warning(
                "small_surge_sample",
                f"The surge sample has only {fewest} values for a phase, so the highest surges are poorly known. "
                "The confidence interval does not include this uncertainty.",
                f"Use at least {_FEW_SHOTS} simulated operations.",
            )
        )
    truncated = [
        name for name, surge in surges.items() if samples_pu[name].max() > surge.at(surge.truncation or np.inf)
    ]
    if truncated:
        notes.append(
            Note.warning(
                "surges_above_truncation",
                "The surge sample has values above the truncation of the fitted distribution (phase "
                f"{formatting.listing(truncated)}). Such surges are left out, so the flashover risk may be "
                "understated.",
                "Increase the truncation, or leave it blank.",
            )
        )
    if not_normal := [
        name for name, sample in samples_pu.items() if scipy.stats.shapiro(sample[:5000]).pvalue < _REJECTED_BELOW
    ]:
        notes.append(
            Note.warning(
                "sample_not_normal",
                f"The surge sample does not follow a normal distribution (phase {formatting.listing(not_normal)}; "
                "Shapiro-Wilk test at the 1 % level), so the fitted distribution may misrepresent the highest "
                "surges.",
                "Compare the highest values of the sample with the fitted curve.",
            )
        )
    return PhaseSurges(surges, samples_pu, tuple(notes))


def _fit(name: str, sample_pu: Array, truncation: float | None) -> Surge:
    """Return the normal distribution with the sample's mean and standard deviation, if both are plausible."""
    if len(sample_pu) < _LEAST_SHOTS:
        values = formatting.count(len(sample_pu), "value")
        raise InputError(
            f"The surge sample has {values} for phase {name}, but needs at least {_LEAST_SHOTS}. Add more "
            "simulated operations."
        )
    mean_pu = float(sample_pu.mean())
    limits = specs(Surges)
    if not (limits["mean_pu"].low or 0) <= mean_pu <= (limits["mean_pu"].high or np.inf):
        raise InputError(
            f"The surge sample of phase {name} has a mean of {formatting.number(mean_pu)} p.u., but the mean must "
            "be 1 to 6 p.u. "
            "Check the sample's unit and the voltage of the transient study."
        )
    deviation = float(sample_pu.std(ddof=1)) / mean_pu
    if not (limits["deviation"].low or 0) <= deviation <= (limits["deviation"].high or np.inf):
        raise InputError(
            f"The surge sample of phase {name} has a standard deviation of {100 * deviation:.1f} % of its mean, "
            "but 1 to 30 % is needed. "
            f"Check the sample's values, which run from {sample_pu.min():.3g} to {sample_pu.max():.3g} p.u."
        )
    return Surge(mean_pu, deviation, truncation)
