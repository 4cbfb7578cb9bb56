"""Fit the variation between years on half of INMET's stations, and measure the coverage on the other half."""

import numpy as np
from scipy import optimize, special, stats

from analysis.probability import year_effect
from analysis.rating.years import anemometer_cautions
from analysis.studies import capacity, rating, sag, surge
from benchmarks.measure import Row
from tests.support import coverage
from tests.support.app import evaluation_with
from tests.support.shared import shared_files

_BENDS = {"line.stretches": [{"azimuth_deg": bearing, "towers": 20} for bearing in (10, 55, 90, 140)]}
_DAYS_ALONE = {"rating.resampling.year_effect": False}
_FIGURES = {
    "surge risk": lambda year: surge.evaluate(year).summary.figure("flashover_risk").estimate,
    "clearance-limited current": lambda year: sag.evaluate(year).summary.figure("clearance_rating").estimate,
    "line rating": lambda year: capacity.long_duration(year).capacity().current_a,
}
_BLIND = {"Guarulhos airport": "isd_global_hourly/*", "Viçosa": "inmet_yearly/*A510*", "Aracaju": "inmet_yearly/*A409*"}


def run():
    fitted_on, others = coverage.network()
    yield from _fit(fitted_on)
    yield from _held_out(others)
    yield from _pairs(others)
    yield from _blind()
    yield from _anemometers([*fitted_on, *others])
    yield from _porto_alegre()
    yield from _missing_hours()


def _fit(paths):
    """Refit the constants of the year effect on these stations, and yield each against the value in use."""
    records = []
    scores = []
    needed = []
    for evaluation in map(coverage.network_station, paths):
        level_a = rating.rated_hours(evaluation)[2].point_quantile(year_effect.REFERENCE_SHARE)
        samples = rating.each_year(evaluation).samples
        shares = [(sample.point_shares(level_a) * len(sample) + 0.5) / (len(sample) + 1) for sample in samples.values()]
        records.append((np.array([int(name[:4]) for name in samples]), special.ndtri(shares)))
        scores.append(coverage.yearly_scores(evaluation))
        needed += _needed_shifts(evaluation)

    def misfit(spread, persistence):
        """Return the negative log-likelihood of the yearly steps, which do not depend on a station's mean."""
        total = 0.0
        for years, normal_scores in records:
            steps = np.diff(np.eye(len(years)), axis=0)
            shape = spread**2 * steps @ persistence ** np.abs(years[:, None] - years) @ steps.T
            total -= stats.multivariate_t.logpdf(steps @ normal_scores, shape=shape, df=year_effect.NETWORK_YEARS)
        return total

    spread = optimize.minimize_scalar(misfit, bounds=(0.01, 1), args=(0.0,)).x
    persistence = optimize.minimize(lambda trial: misfit(*trial), [spread, 0.5], bounds=[(0.01, 1), (0, 0.95)]).x[1]
    yield _fitted(f"spread of a year, {len(paths)} stations", spread, year_effect.NETWORK_SPREAD)
    yield _fitted("persistence from year to year", persistence, year_effect.PERSISTENCE)
    yield from _fit_calms(np.array(needed))
    yield from _ratings("Stations of the fit", scores)


def _needed_shifts(evaluation):
    """Return each year's share of calm hours, and the shifts in normal score that take it to the long-term risks."""
    _, selections, samples = zip(*map(rating.rated_hours, coverage.windows(evaluation)), strict=True)
    return [
        (hours.exposure.calm_share, *special.ndtri(sample.point_shares(truths_a)) - special.ndtri(coverage.RISKS))
        for hours, sample, truths_a in zip(selections, samples, coverage.long_run_ratings(samples), strict=True)
    ]


def _fit_calms(needed):
    """Fit how the spread of a year grows with its own share of calm hours, as for a record of one year."""

    def misfit(parameters):
        scale = year_effect.spread_with_calms(needed[:, :1], *parameters)
        return -stats.t.logpdf(needed[:, 1:], year_effect.NETWORK_YEARS, scale=scale).sum()

    without, growth = optimize.minimize(misfit, [0.1, 1], bounds=[(0.01, 1), (0, 10)]).x
    yield _fitted("spread of a year without calms", without, year_effect.WITHOUT_CALMS)
    yield _fitted("growth with calms", growth, year_effect.CALM_GROWTH, 0.01)


def _fitted(name, results, used, step=0.001):
    """Return a row whose goal is that the fitted constant is within one step of the constant in use."""
    return Row(f"Fitted {name}", results, "", round(used + step, 3), round(used - step, 3))


def _held_out(paths):
    """Yield the coverage on the stations that were left out of the fit."""
    cases = {
        "Other stations": {},
        "Other stations, a line that bends": _BENDS,
        "Other stations, days alone": _DAYS_ALONE,
    }
    scores = {name: [] for name in cases}
    figures = {name: [] for name in _FIGURES}
    for evaluation in map(coverage.network_station, paths):
        for name, changes in cases.items():
            scores[name].append(coverage.yearly_scores(coverage.changed(evaluation, changes)))
        for name, results in figures.items():
            results += _yearly_bands(evaluation, name)
    for name, changes in cases.items():
        yield from _ratings(name, scores[name], is_judged=changes is not _DAYS_ALONE)
    for name, results in figures.items():
        yield from _figure("Other stations", name, results)


def _yearly_bands(evaluation, figure):
    """Return, for each year, a figure's long-term value and the limits of that year's confidence interval."""
    results = [_FIGURES[figure](year) for year in coverage.windows(evaluation)]
    truths = coverage.long_run([estimate.value for estimate in results])
    return [(truth, estimate.low, estimate.high) for estimate, truth in zip(results, truths, strict=True)]


def _figure(name, figure, bands):
    """Yield the coverage and the median width of a figure's yearly confidence intervals."""
    held, width = coverage.held_and_width(*np.transpose(bands))
    yield Row(f"{name}: one year's CI includes the {figure}", 100 * held, f"% of {len(bands)} years")
    yield Row(f"{name}: upper limit of that CI over its lower limit, median", width, "times")


def _pairs(paths):
    """Yield the coverage on routes from each station to the next by code, where the two share three years."""
    pairs = filter(None, map(coverage.between_stations, paths[::2], paths[1::2]))
    scores = [coverage.yearly_scores(evaluation) for evaluation in pairs]
    yield from _ratings(f"{len(scores)} routes between two other stations", scores)


def _blind():
    """Yield the coverage on records that are in neither half of the network."""
    for name, pattern in _BLIND.items():
        evaluation = coverage.in_full_years(evaluation_with(station_files=shared_files(f"stations/{pattern}")))
        yield from _ratings(name, [coverage.yearly_scores(evaluation)])


def _anemometers(paths):
    """Count the anemometer warnings at stations whose yearly ratings do and do not differ by more than 8 %."""
    results = []
    for evaluation in map(coverage.network_station, paths):
        ratings_a = [sample.point_quantile(0.05) for sample in rating.each_year(evaluation).samples.values()]
        results.append((max(ratings_a) > 1.08 * min(ratings_a), bool(anemometer_cautions(evaluation.station()))))
    is_wide, is_warned = np.transpose(results)
    for name, chosen in (("over 8%", is_wide), ("less", ~is_wide)):
        yield Row(
            f"Anemometer warnings where the yearly rating ranges {name}",
            int(is_warned[chosen].sum()),
            f"of {chosen.sum()}",
        )


def _ratings(name, scores, *, is_judged=False):
    """Yield the coverage and width of the rating's confidence interval. With `is_judged`, the rows have goals."""
    rating_held, risk_held, half_width = np.concatenate(scores).T
    least = 92 if is_judged else None
    most = 5.5 if is_judged else None
    for risk, held in zip(coverage.RISKS, rating_held, strict=True):
        what = f"{name}: one year's CI includes the {risk:.0%} rating"
        yield Row(what, 100 * held.mean(), f"% of {len(held)} years", at_least=least)
    yield Row(f"{name}: median half-width at 5%", 100 * np.median(half_width[1]), "%", at_most=most)
    agreement = 100 * np.mean(rating_held == risk_held)
    yield Row(
        f"{name}: the risk's CI agrees with the rating's", agreement, "% of cases", at_least=99 if is_judged else None
    )


def _porto_alegre():
    """Yield the coverage of windows of one and three years against Porto Alegre's 17 years."""
    evaluation = coverage.porto_alegre()
    for length, least in ((1, None), (3, 12)):
        held, _, half_width = coverage.window_scores(evaluation, length).T
        name = f"Porto Alegre, {length}-year windows"
        yield Row(f"{name} whose CI includes the 17-year rating", int(held.sum()), f"of {len(held)}", at_least=least)
        yield Row(f"{name}: median half-width", 100 * np.median(half_width), "%")
    yield from _figure("Porto Alegre", "surge risk", _yearly_bands(evaluation, "surge risk"))


def _missing_hours():
    """Yield the effect of removing the same night hours from some or all of Viçosa's days."""
    whole, half, never = (rating.evaluate(coverage.vicosa(share)) for share in (0, 0.5, 1))
    moved = 100 * abs(half.risk.value - whole.risk.value)
    yield Row("Viçosa, 04 to 08 UTC blank in half the days: the risk moves", moved, "points", at_most=0.5)
    cautions = sum(note.code == "missing_hours_of_day" for note in never.notes)
    yield Row("Warnings when those hours are blank in every day", cautions, "", at_least=1)
