"""This module gives wind speeds by return period, compares fitted distributions and tabulates annual maxima."""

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
    """Return the gust speed against return period, with its 95 % confidence band."""
    years = np.geomspace(1.05, 1000, 60)
    speeds_ms, low, high = _levels(gusts, years)
    return Curve(years, speeds_ms, "Return period (years)", "3-second gust (m/s)", low, high, is_probability=False)


def observed_points(sample: Array) -> tuple[Array, Array]:
    """Return the return periods (by Gringorten's plotting positions) and speeds of the sorted annual maxima."""
    return 1 / (1 - plotting_positions(len(sample))), np.sort(sample)


def design_speeds(gusts: Gusts) -> pd.DataFrame:
    """Tabulate the 50-, 150- and 500-year winds, with their 95 % confidence intervals."""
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
    """Tabulate each distribution's fit to the annual maxima. A fit that did not converge is listed without figures."""
    rows: list[dict[str, object]] = []
    for estimator, name in ESTIMATORS.items():
        fitted = fit(sample, *estimator.split("_"))
        if not fitted.converged:
            rows.append({"Distribution": f"{name}: too few years"})
            continue
        levels = {f"{years}-year gust (m/s)": float(fitted.distribution.isf(1 / years)) for years in PERIODS_YEARS}
        tests = {
            "AIC": fitted.aic,
            "K-S p": fitted.kolmogorov_smirnov.p_value,
            "A-D p": fitted.anderson_darling.p_value,
        }
        parameters = {key.title(): value for key, value in fitted.parameters.items()}
        rows.append({"Distribution": name, **levels, **tests, **parameters})
    return labelled(pd.DataFrame(rows), {"K-S p": "Kolmogorov-Smirnov p", "A-D p": "Anderson-Darling p"})


def annual_maxima(gusts: StationGusts, azimuth_deg: float) -> pd.DataFrame:
    """Tabulate the highest 3-second gusts in m/s by direction, with a row for each year and storm type."""
    parts = []
    for storm in gusts.storms:
        columns = {"Any direction": gusts.any_direction(storm), "Across the line": gusts.across(storm, azimuth_deg)}
        columns |= {f"Sector {sector}": gusts.in_sector(storm, sector) for sector in SECTORS}
        parts.append(pd.DataFrame({"Year": gusts.years, "Storm": STORMS[storm], **columns}).replace(0.0, np.nan))
    return pd.concat(parts, ignore_index=True)


def _levels(gusts: Gusts, years: Array) -> tuple[Array, Array, Array]:
    """Return the gust for each return period, and its lower and upper 95 % confidence limits.

    Each refit assigns some return period to the fitted gust. The original fit's gust for that period is one plausible
    true value.
    """
    speeds_ms = gusts.distribution.isf(1 / years)
    plausible_ms = reduced.gusts_ms(gusts.distribution, reduced.of(gusts.replicates, speeds_ms[:, None]))
    low, high = np.quantile(plausible_ms, [0.025, 0.975], axis=1, method="hazen")
    return speeds_ms, low, high
