"""Binned counts are fitted like individual tests, and reproduce the chi-square tests of Azevedo 2007."""

import numpy as np
import pytest
from scipy import stats

from analysis.errors import InputError
from analysis.foundations.inputs import BinnedCount, Evidence
from analysis.foundations.published import PUBLISHED_BINS, PUBLISHED_TESTS
from analysis.foundations.soils import fit_soils
from analysis.probability.binned import Histogram, fit_binned
from analysis.probability.distributions import distribution
from analysis.tables.rows import read_rows, to_frame

SOIL_I = tuple(row for row in PUBLISHED_BINS if row.soil == "I")
PEERS = {
    "normal": stats.norm,
    "lognormal": stats.lognorm,
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "exponential": stats.expon,
}


def fitted(rows):
    return fit_soils(Evidence(source="bins", bins=tuple(rows)), ())


@pytest.mark.parametrize("test", PUBLISHED_TESTS, ids=lambda test: test.table)
def test_the_printed_counts_give_the_printed_statistic(test):
    assert test.as_published.statistic == pytest.approx(test.statistic, abs=0.001)
    assert sum(test.observed) == {"I": 97, "II": 211, "III": 163}[test.soil]


@pytest.mark.parametrize("family", PEERS)
def test_the_fit_agrees_with_scipys_fit_to_censored_data(family):
    histogram = PUBLISHED_TESTS[2].histogram
    edges = np.r_[-np.inf, histogram.edges, np.inf]
    intervals = np.repeat(np.c_[edges[:-1], edges[1:]], histogram.counts.astype(int), axis=0)
    fixed = {} if family == "normal" else {"floc": 0}
    peer = PEERS[family](*PEERS[family].fit(stats.CensoredData(interval=intervals), **fixed))
    ours = fit_binned(histogram, family).distribution
    assert (ours.mean(), ours.std()) == pytest.approx((peer.mean(), peer.std()), rel=1e-3)


def test_the_bootstrap_has_the_scatter_of_repeated_samples():
    edges = np.arange(1.0, 30)
    counts = np.round(-400 * np.diff(distribution("exponential", mean=5).sf(edges), prepend=1, append=0))
    means = fit_binned(Histogram(edges, counts), "exponential").bootstrap(500).mean()
    assert means.std() == pytest.approx(5 / np.sqrt(400), rel=0.15)


def test_the_order_of_rows_and_rows_of_zero_change_nothing():
    whole = fitted(SOIL_I).soils[0].modes["residual"].distribution
    reduced = fitted(row for row in reversed(SOIL_I) if row.tests).soils[0].modes["residual"].distribution
    assert reduced.parameters == whole.parameters


def test_the_template_is_read_back():
    content = to_frame(SOIL_I, BinnedCount).to_csv(index=False).encode()
    assert tuple(read_rows("bins.csv", content, BinnedCount)) == SOIL_I


def test_unequal_totals_give_a_warning():
    assert [note.code for note in fitted(SOIL_I[:-1]).notes] == ["unequal_bin_totals"]


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ((*SOIL_I, SOIL_I[1]), "overlap at 5 mm"),
        (SOIL_I[:10], "residual displacement in soil I"),
        ([row.updated({"mode": "residual" if row.mode == "maximum" else "maximum"}) for row in SOIL_I], "swapped"),
    ],
)
def test_inconsistent_bins_are_refused(rows, problem):
    with pytest.raises(InputError, match=problem):
        fitted(rows)
