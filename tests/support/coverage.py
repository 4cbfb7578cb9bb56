"""How often a 95 % band holds the truth: on synthetic hours with lag-one correlation 0.97, and on real stations."""

import gzip
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

import linerisk
from analysis import stations
from analysis.probability import resampling
from analysis.probability.empirical import HourlySample
from analysis.studies import rating
from analysis.studies.evaluation import Evaluation
from tests.support import routes
from tests.support.app import evaluation_with
from tests.support.shared import shared_files, shared_paths
from tests.support.synthetic import persistent_noise

RISKS = (0.01, 0.05, 0.15)
_PORTO_ALEGRE = {"latitude_deg": -30.05, "longitude_deg": -51.17, "altitude_m": 41}


class Score(NamedTuple):
    """Whether the rating's band held, whether the risk's did, and the first's half-width as a share of the rating."""

    rating_held: bool
    risk_held: bool
    half_width: float


def band_coverage(scheme, trials, risk=0.05, years=5, *, year_effect=False, year_spread=0.0):
    """Each year moves by an independent normal amount, whose deviation is `year_spread`."""
    times = pd.date_range("2015-01-01", periods=8760 * years, freq="h")
    hours, rng, ends = np.arange(len(times)), np.random.default_rng(2015), []
    plan = resampling.plan(times, scheme, year_effect=year_effect)
    threshold = special.ndtri(risk) * np.hypot(1, year_spread)
    for _ in range(trials):
        values = persistent_noise(rng, len(times))
        if year_spread:
            values += np.repeat(rng.normal(0, year_spread, years), 8760)
        band = HourlySample.of(values, hours, plan).share_below(threshold)
        ends.append((band.low, band.high))
    return held_and_width(risk, *np.transpose(ends))


def held_and_width(truth, low, high):
    """The share of bands that hold the truth, and the median of their high end over their low."""
    return np.mean((low <= truth) & (truth <= high)), np.median(high / np.maximum(low, 1e-300))


def network():
    """The paths of the stations that the year effect is fitted on, and of the others: every second one, by code."""
    paths = shared_paths("stations/network/*.csv.gz")
    return paths[::2], paths[1::2]


def network_station(path, changes=None):
    return evaluation_with(changes, {path.stem: gzip.decompress(path.read_bytes())})


def porto_alegre():
    """2007 to 2023."""
    files = {
        name: content for name, content in shared_files("stations/inmet_yearly_edited/*").items() if "2024" not in name
    }
    return evaluation_with({f"station.options.{name}": value for name, value in _PORTO_ALEGRE.items()}, files)


def changed(evaluation, changes):
    return evaluation.of(evaluation.scenario.updated(changes))


def between_stations(*paths):
    """A straight route from one to the other, in the years that both have. None if those are under three."""
    first, second = ({path.stem: gzip.decompress(path.read_bytes())} for path in paths)
    read = [stations.read(files) for files in (first, second)]
    years, others = (set(resampling.calendar_years(station.local_times).tolist()) for station in read)
    if len(years & others) < 3:
        return None
    route = routes.kml([(station.longitude_deg, station.latitude_deg) for station in read])
    line = linerisk.example().with_station(first).with_station(second, add=True).with_route({"route.kml": route})
    project = line.updated({"rating.left_out_years": sorted(years ^ others)})._project
    return Evaluation(project.scenario, project.files)


def in_full_years(evaluation):
    """Without those that lack over a fifth of their hours."""
    hours = rating.selection(evaluation).hours
    year = resampling.calendar_years(evaluation.station().local_times)
    thin = [each for each in np.unique(year).tolist() if np.sum(year[hours] == each) < 0.8 * 8760]
    return changed(evaluation, {"rating.left_out_years": thin})


def windows(evaluation, length=1):
    """The evaluation on each run of so many of its years, with the others left out."""
    left_out = list(evaluation.scenario.rating.left_out_years)
    years = np.setdiff1d(resampling.calendar_years(evaluation.station().local_times), left_out).tolist()
    for start in range(len(years) - length + 1):
        yield changed(evaluation, {"rating.left_out_years": left_out + years[:start] + years[start + length :]})


def long_run(own):
    """What each year is scored against: the other years' mean, drawn in so that their own noise is taken out."""
    logs, count = np.log(own), len(own)
    others = (logs.sum() - logs) / (count - 1)
    return np.exp(logs + (others - logs) / np.sqrt(1 + 1 / (count - 1)))


def long_run_ratings(samples):
    """(years, RISKS)."""
    return np.transpose([long_run([sample.point_quantile(risk) for sample in samples]) for risk in RISKS])


def score(sample, risk, truth_a):
    rating_a, share = sample.quantile(risk), sample.share_below(truth_a)
    half_width = (rating_a.high - rating_a.low) / 2 / rating_a.value
    return Score(rating_a.low <= truth_a <= rating_a.high, share.low <= risk <= share.high, half_width)


def yearly_scores(evaluation):
    """(years, RISKS, Score) of one station."""
    samples = [rating.rated_hours(year)[2] for year in windows(evaluation)]
    return np.array(
        [
            [score(sample, *each) for each in zip(RISKS, row, strict=True)]
            for sample, row in zip(samples, long_run_ratings(samples), strict=True)
        ]
    )


def window_scores(evaluation, length):
    """Against the whole record's rating at 5 % risk."""
    truth_a = rating.rated_hours(evaluation)[2].point_quantile(0.05)
    return np.array([score(rating.rated_hours(window)[2], 0.05, truth_a) for window in windows(evaluation, length)])


def vicosa(blanked=0.0):
    """With 04 to 08 UTC blank in this share of its days."""
    rng, files = np.random.default_rng(4), {}
    for name, content in shared_files("stations/inmet_yearly/*VICOSA*").items():
        lines = content.splitlines()
        is_blank = {day: rng.random() < blanked for day in dict.fromkeys(line[:10] for line in lines)}
        for place, line in enumerate(lines):
            cells = line.split(b";")
            if is_blank[line[:10]] and line[:2] == b"20" and b"04" <= cells[1][:2] <= b"08":
                lines[place] = b";".join(cells[:2] + [b""] * (len(cells) - 2))
        files[name] = b"\n".join(lines)
    return evaluation_with(station_files=files)
