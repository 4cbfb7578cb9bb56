"""The study's tables."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from analysis.foundations.curves import ModeCurves
from analysis.foundations.exceedance import exceedance
from analysis.foundations.inputs import FAMILIES, MODES, DisplacementLimits
from analysis.foundations.risk import SoilRisk
from analysis.foundations.soils import Displacement
from analysis.probability.series import Bounds, independent_union

_BAND = "95 % band, low", "95 % band, high"
CHAIN = "Uni-modal, low", "Ditlevsen, low", "Point value", "Ditlevsen, high", "Uni-modal, high"


def _table(rows: Iterable[Mapping[str, Any]], *probabilities: str) -> pd.DataFrame:
    table = pd.DataFrame(list(rows))
    table.attrs["probabilities"] = list(probabilities)
    return table


def by_soil(risks: Sequence[SoilRisk]) -> pd.DataFrame:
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
    rows = []
    for risk in risks:
        for mode, displacement in risk.soil.modes.items():
            estimate, sample = risk.per_mode[mode], displacement.sample
            low, high = plausible_range(displacement, limits, mode)
            rows.append(
                {
                    "Soil": risk.soil.name,
                    "Displacement": MODES[mode],
                    "Family": FAMILIES[displacement.family],
                    "Limit (mm)": limits.mm(mode),
                    "Per foundation": estimate.value,
                    **dict(zip(_BAND, (estimate.low, estimate.high), strict=True)),
                    "Lightest plausible tail": low,
                    "Heaviest plausible tail": high,
                    **({} if sample is None else {"Tests over the limit": int((sample > limits.mm(mode)).sum())}),
                }
            )
    return _table(rows, "Per foundation", *_BAND, "Lightest plausible tail", "Heaviest plausible tail")


def plausible_range(displacement: Displacement, limits: DisplacementLimits, mode: str) -> Bounds:
    """The least and the greatest probability at the limit, among the plausible families and the one in use."""
    chances = [_at_limit(displacement, name, limits, mode) for name in {*displacement.plausible, displacement.family}]
    return Bounds(min(chances), max(chances))


def _at_limit(displacement: Displacement, family: str, limits: DisplacementLimits, mode: str) -> float:
    return exceedance(displacement.candidates[family], limits.mm(mode), limits.variation(mode)).item()


def bounds(risks: Sequence[SoilRisk]) -> pd.DataFrame:
    """Towers are independent, except in the line's uni-modal bounds, which assume nothing of the kind."""
    chains = {}
    for risk in risks:
        system = risk.system
        for level, guys, point in (("Guy", 1, system.per_guy), ("Tower", system.guys, system.per_tower)):
            outer, inner = system.unimodal(guys), system.ditlevsen(guys)
            chains[level, risk.soil.name] = np.array([outer.low, inner.low, point, inner.high, outer.high])
    built = [risk for risk in risks if risk.towers]
    towers = np.array([chains["Tower", risk.soil.name] for risk in built]).T
    chains["Line", "All"] = np.append(towers[0].max(), independent_union(towers[1:], [r.towers for r in built]))
    rows = (
        {"Level": level, "Soil": soil, **dict(zip(CHAIN, chain, strict=True))}
        for (level, soil), chain in sorted(chains.items(), key=lambda item: ("Guy", "Tower", "Line").index(item[0][0]))
    )
    return _table(rows, *CHAIN)


def curves(modes: Iterable[ModeCurves]) -> pd.DataFrame:
    parts = []
    for mode in modes:
        for soil in mode.by_soil:
            curve = mode.curve({soil: 1})
            names = {"Soil": soil, "Displacement": MODES[mode.mode], "Limit (mm)": curve.x, "Per foundation": curve.y}
            parts.append(pd.DataFrame(names | {_BAND[0]: curve.low, _BAND[1]: curve.high}))
    table = pd.concat(parts, ignore_index=True)
    table.attrs["probabilities"] = ["Per foundation", *_BAND]
    return table


def families(displacement: Displacement, limits: DisplacementLimits, mode: str) -> pd.DataFrame:
    """Every family for one soil and mode. With tests, the best comes first and the goodness of fit is simulated."""
    fits, rows = displacement.fits, []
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
            chi, ks, ad = fitted.chi_square, fitted.kolmogorov_smirnov, fitted.anderson_darling
            row |= {"AIC": f"{fitted.aic:.1f}", "χ²": chi.statistic, "χ² df": chi.degrees_of_freedom}
            row |= {"χ² p": _p_text(chi.p_value), "KS": ks.statistic, "KS p": _p_text(ks.p_value)}
            row |= {"AD": ad.statistic, "AD p": _p_text(ad.p_value)}
        rows.append(row)
    return _table(rows, "Over the limit")


def _p_text(p_value: float | None) -> str:
    """The simulated p-values go no lower than 0.002."""
    return "too few bins" if p_value is None else "≤ 0.002" if p_value <= 0.002 else f"{p_value:.3f}"


def correlations(risks: Sequence[SoilRisk]) -> pd.DataFrame:
    return _table(
        {"Soil": r.soil.name, "Pearson's": r.soil.pearson, "Of the copula": r.soil.correlation} for r in risks
    )
