"""This module builds the result tables of the foundations study."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from analysis.foundations.curves import ModeCurves
from analysis.foundations.exceedance import exceedance
from analysis.foundations.inputs import FAMILIES, MODES, DisplacementLimits
from analysis.foundations.published import PUBLISHED_TESTS
from analysis.foundations.risk import SoilRisk
from analysis.foundations.soils import Displacement
from analysis.probability.binned import BinnedFit, Histogram
from analysis.probability.fitting import Fit
from analysis.probability.series import Bounds, independent_union
from analysis.results import labelled

_BAND = "95 % band, low", "95 % band, high"
CHAIN = "Uni-modal, low", "Ditlevsen, low", "Point value", "Ditlevsen, high", "Uni-modal, high"
_LABELS = {
    "95 % band, low": "95 % CI, lower",
    "95 % band, high": "95 % CI, upper",
    "Per foundation": "Risk per foundation",
    "Per tower": "Risk per tower",
    "Dominant mode": "Governing displacement",
    "Foundations to redo": "Foundations to rebuild",
    "Family": "Distribution",
    "Lightest plausible tail": "Lowest plausible fit",
    "Heaviest plausible tail": "Highest plausible fit",
    "Uni-modal, low": "Uni-modal lower bound",
    "Ditlevsen, low": "Ditlevsen lower bound",
    "Point value": "Calculated risk",
    "Ditlevsen, high": "Ditlevsen upper bound",
    "Uni-modal, high": "Uni-modal upper bound",
    "Standing": "Fit",
    "Over the limit": "Risk at the limit",
    "Sd (mm)": "SD (mm)",
    "Pearson's": "Pearson",
    "Of the copula": "Copula",
}


def _table(rows: Iterable[Mapping[str, Any]], *probabilities: str) -> pd.DataFrame:
    """Return the rows as a table with screen labels, and mark the named columns as probabilities."""
    table = pd.DataFrame(list(rows))
    table.attrs["probabilities"] = list(probabilities)
    return labelled(table, {name: label for name, label in _LABELS.items() if name in table})


def by_soil(risks: Sequence[SoilRisk]) -> pd.DataFrame:
    """Return one row per soil, with the rejection risk per foundation and per tower."""
    rows = (
        {
            "Soil": risk.soil.name,
            "Tests": risk.soil.tests,
            "Guyed towers": risk.towers,
            "Per foundation": risk.per_guy.value,
            **dict(zip(_BAND, (risk.per_guy.low, risk.per_guy.high), strict=True)),
            "Per tower": risk.per_tower.value,
            "Dominant mode": MODES[risk.dominant_mode] if risk.per_guy.value else "",
            "Foundations to redo": risk.towers * risk.system.guys * risk.per_guy.value,
        }
        for risk in risks
    )
    return _table(rows, "Per foundation", *_BAND, "Per tower")


def by_mode(risks: Sequence[SoilRisk], limits: DisplacementLimits) -> pd.DataFrame:
    """Return one row per soil and displacement, with the probability of exceeding that displacement's limit."""
    rows = []
    for risk in risks:
        for mode, displacement in risk.soil.modes.items():
            estimate = risk.per_mode[mode]
            sample = displacement.sample
            low, high = plausible_range(displacement, limits, mode)
            row = {
                "Soil": risk.soil.name,
                "Displacement": MODES[mode],
                "Family": FAMILIES[displacement.family],
                "Limit (mm)": limits.mm(mode),
                "Per foundation": estimate.value,
                **dict(zip(_BAND, (estimate.low, estimate.high), strict=True)),
                "Lightest plausible tail": low,
                "Heaviest plausible tail": high,
            }
            if sample is not None:
                row["Tests over the limit"] = int((sample > limits.mm(mode)).sum())
            rows.append(row)
    return _table(rows, "Per foundation", *_BAND, "Lightest plausible tail", "Heaviest plausible tail")


def plausible_range(displacement: Displacement, limits: DisplacementLimits, mode: str) -> Bounds:
    """Return the lowest and highest probability of exceeding the limit, among the plausible and chosen families."""
    chances = [_at_limit(displacement, name, limits, mode) for name in {*displacement.plausible, displacement.family}]
    return Bounds(min(chances), max(chances))


def _at_limit(displacement: Displacement, family: str, limits: DisplacementLimits, mode: str) -> float:
    """Return the probability that the displacement exceeds its limit, according to one family."""
    return exceedance(displacement.candidates[family], limits.mm(mode), limits.variation(mode)).item()


def bounds(risks: Sequence[SoilRisk]) -> pd.DataFrame:
    """Return the calculated risk per guy, per tower and for the line, between its uni-modal and Ditlevsen bounds.

    Towers are taken as independent, except in the line's uni-modal bounds, which do not need that assumption.
    """
    chains = {}
    for risk in risks:
        system = risk.system
        for level, guys, point in (("Guy", 1, system.per_guy), ("Tower", system.guys, system.per_tower)):
            outer = system.unimodal(guys)
            inner = system.ditlevsen(guys)
            chains[level, risk.soil.name] = np.array([outer.low, inner.low, point, inner.high, outer.high])
    with_towers = [risk for risk in risks if risk.towers]
    towers = np.array([chains["Tower", risk.soil.name] for risk in with_towers]).T
    chains["Line", "All"] = np.append(
        towers[0].max(), independent_union(towers[1:], [risk.towers for risk in with_towers])
    )
    rows = (
        {"Level": level, "Soil": soil, **dict(zip(CHAIN, chain, strict=True))}
        for (level, soil), chain in sorted(chains.items(), key=lambda item: ("Guy", "Tower", "Line").index(item[0][0]))
    )
    return _table(rows, *CHAIN)


def curves(modes: Iterable[ModeCurves]) -> pd.DataFrame:
    """Return the points of every soil's exceedance curves, with their confidence limits, as one long table."""
    parts = []
    for mode in modes:
        for soil, curve in mode.of_soil.items():
            names = {"Soil": soil, "Displacement": MODES[mode.mode], "Limit (mm)": curve.x, "Per foundation": curve.y}
            parts.append(pd.DataFrame(names | {_BAND[0]: curve.low, _BAND[1]: curve.high}))
    table = pd.concat(parts, ignore_index=True)
    table.attrs["probabilities"] = ["Per foundation", *_BAND]
    return table


def families(displacement: Displacement, limits: DisplacementLimits, mode: str) -> pd.DataFrame:
    """Return one row per candidate distribution of one displacement in one soil.

    With individual tests or binned counts, the best fit comes first and the rows include goodness-of-fit tests.
    """
    fits: Mapping[str, Fit | BinnedFit] = displacement.fits or displacement.binned_fits
    rows = []
    for family in sorted(fits, key=lambda name: fits[name].aic) or displacement.candidates:
        candidate = displacement.candidates[family]
        verdict = "Plausible" if family in displacement.plausible else "Unlikely"
        row = {
            "Family": FAMILIES[family],
            "Standing": f"{verdict}, in use" if family == displacement.family else verdict,
            "Over the limit": _at_limit(displacement, family, limits, mode),
            "Mean (mm)": float(candidate.mean()),
            "Sd (mm)": float(candidate.std()),
        }
        if fitted := fits.get(family):
            chi_square = fitted.chi_square
            row |= {"AIC": f"{fitted.aic:.1f}", "χ²": chi_square.statistic, "χ² df": chi_square.degrees_of_freedom}
            row["χ² p"] = _p_text(chi_square.p_value)
        if isinstance(fitted, Fit):
            kolmogorov = fitted.kolmogorov_smirnov
            anderson = fitted.anderson_darling
            row |= {"KS": kolmogorov.statistic, "KS p": _p_text(kolmogorov.p_value)}
            row |= {"AD": anderson.statistic, "AD p": _p_text(anderson.p_value)}
        rows.append(row)
    return _table(rows, "Over the limit")


def bin_counts(histogram: Histogram, expected: Iterable[float]) -> pd.DataFrame:
    """Return one row per bin, with the observed count and the count that a distribution expects."""
    table = _table(
        {"Displacement (mm)": label, "Observed": int(observed), "Expected": expected_count}
        for label, observed, expected_count in zip(histogram.labels, histogram.counts, expected, strict=True)
    )
    table.attrs["decimals"] = {"Expected": 2}
    return table


def published_tests() -> pd.DataFrame:
    """Return the chi-square tests of Azevedo 2007, as printed, as recalculated, and with the method corrected."""
    return _table(
        {
            "Table": test.table,
            "Soil": test.soil,
            "Displacement": MODES[test.mode],
            "Family": FAMILIES[test.family],
            "Printed χ²": f"{test.statistic:.3f}",
            "Recalculated χ²": f"{test.as_published.statistic:.3f}",
            "Corrected χ²": f"{test.corrected.statistic:.3f}",
            "Corrected df": test.corrected.degrees_of_freedom,
            "Corrected p": _p_text(test.corrected.p_value),
        }
        for test in PUBLISHED_TESTS
    )


def _p_text(p_value: float | None) -> str:
    """Format a p-value. The simulation cannot resolve values below 0.002."""
    if p_value is None:
        return "too few bins"
    if p_value <= 0.002:
        return "≤ 0.002"
    return f"{p_value:.3f}"


def correlations(risks: Sequence[SoilRisk]) -> pd.DataFrame:
    """Return each soil's Pearson and copula correlations between its two displacements."""
    return _table(
        {"Soil": risk.soil.name, "Pearson's": risk.soil.pearson, "Of the copula": risk.soil.correlation}
        for risk in risks
    )
