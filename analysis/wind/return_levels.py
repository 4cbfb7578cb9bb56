"""Return levels of a wind, how well each distribution fits it, and the maxima behind it."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.probability.estimators import plotting_positions
from analysis.probability.fitting import fit
from analysis.results import Curve, labelled
from analysis.wind import reduced
from analysis.wind.averaging import TEN_MINUTES
from analysis.wind.climate import SECTORS, Gusts
from analysis.wind.inputs import ESTIMATORS, STORMS
from analysis.wind.maxima import StationGusts

PERIODS_YEARS = np.array([50, 150, 500])


def curve(gusts: Gusts) -> Curve:
    years = np.geomspace(1.05, 1000, 60)
    speeds_ms, low, high = _levels(gusts, years)
    return Curve(years, speeds_ms, "Return period (years)", "3-second gust (m/s)", low, high, is_probability=False)


def observed_points(sample: Array) -> tuple[Array, Array]:
    """Return periods and gusts, by Gringorten's plotting positions."""
    return 1 / (1 - plotting_positions(len(sample))), np.sort(sample)


def design_speeds(gusts: Gusts) -> pd.DataFrame:
    speeds_ms, low, high = _levels(gusts, PERIODS_YEARS)
    table = pd.DataFrame(
        {
            "Return period (years)": PERIODS_YEARS,
            "3-second gust (m/s)": speeds_ms,
            "Band, low": low,
            "Band, high": high,
            "10-minute mean (m/s)": TEN_MINUTES * speeds_ms,
        }
    )
    return labelled(table, {"Band, low": "95 % CI, low", "Band, high": "95 % CI, high"})


def compare_fits(sample: Array) -> pd.DataFrame:
    """A GEV that did not converge is listed without figures."""
    rows: list[dict[str, object]] = []
    for estimator, name in ESTIMATORS.items():
        found = fit(sample, *estimator.split("_"))
        if not found.converged:
            rows.append({"Distribution": f"{name}: too few years"})
            continue
        levels = {f"{years}-year gust (m/s)": float(found.distribution.isf(1 / years)) for years in PERIODS_YEARS}
        tests = {"AIC": found.aic, "K-S p": found.kolmogorov_smirnov.p_value, "A-D p": found.anderson_darling.p_value}
        parameters = {key.title(): value for key, value in found.parameters.items()}
        rows.append({"Distribution": name, **levels, **tests, **parameters})
    return labelled(pd.DataFrame(rows), {"K-S p": "Kolmogorov-Smirnov p", "A-D p": "Anderson-Darling p"})


def annual_maxima(gusts: StationGusts, azimuth_deg: float) -> pd.DataFrame:
    """3-second gusts in m/s, a row for each year and type of storm."""
    parts = []
    for storm in gusts.storms:
        columns = {"Any direction": gusts.any_direction(storm), "Across the line": gusts.across(storm, azimuth_deg)}
        columns |= {f"Sector {sector}": gusts.in_sector(storm, sector) for sector in SECTORS}
        parts.append(pd.DataFrame({"Year": gusts.years, "Storm": STORMS[storm], **columns}).replace(0.0, np.nan))
    return pd.concat(parts, ignore_index=True)


def _levels(gusts: Gusts, years: Array) -> tuple[Array, Array, Array]:
    """Each refit puts the fitted level at some rarity, and the fit's level for that rarity may be the true one."""
    speeds_ms = gusts.distribution.isf(1 / years)
    plausible_ms = reduced.gusts_ms(gusts.distribution, reduced.of(gusts.replicates, speeds_ms[:, None]))
    low, high = np.quantile(plausible_ms, [0.025, 0.975], axis=1, method="hazen")
    return speeds_ms, low, high
