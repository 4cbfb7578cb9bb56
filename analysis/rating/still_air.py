"""This module warns about calm hours, and about their cooling at altitude, where either changes a rating."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analysis import formatting
from analysis.notes import Note
from analysis.rating.exposure import Selection
from analysis.thermal.convection import ELECTRA_IN_THIN_AIR, LOW_WIND_MS

# An error on the unsafe side is reported sooner than one that only costs rating.
_LEAST_GAIN = 0.03
_LEAST_LOSS = 0.01
_THIN_AIR_M = 500  # Below this altitude, even a rating in still air loses less than 1 %.
Rate = Callable[[Selection], float]


def notes(selection: Selection, rating_a: float, rate: Rate) -> list[Note]:
    """Return the warnings about calm hours that apply to the rating `rating_a`.

    `rate` calculates that rating again, in A, for the same hours with other weather or another heat balance.
    """
    loss = altitude_loss(selection, rating_a, rate)
    return [*calm_notes(selection, rating_a, rate), *altitude_notes(selection, loss)]


def calm_notes(selection: Selection, rating_a: float, rate: Rate) -> list[Note]:
    """Return a warning if the anemometer reads calms, and a minimum wind of 0.5 m/s would raise the rating."""
    exposure = selection.exposure
    if not rating_a or not exposure.calm_share or exposure.settings.min_wind_speed_ms:
        return []
    with_minimum = selection.with_conditions(
        lambda site: site.conditions._replace(wind_speed_ms=np.maximum(site.conditions.wind_speed_ms, LOW_WIND_MS))
    )
    gain = rate(with_minimum) / rating_a - 1
    if gain < _LEAST_GAIN:
        return []
    warning = Note.warning(
        "calms",
        f"The anemometer reads 0 m/s in {formatting.probability(exposure.calm_share)} of hours, and the rating would "
        f"be {100 * gain:.0f} % higher if the wind never fell below {LOW_WIND_MS:g} m/s.",
        "Check whether the anemometer is sheltered or stalls in light wind. Set a minimum wind speed only if it does.",
        input_path="rating.weather.min_wind_speed_ms",
    )
    return [warning]


def in_thin_air(selection: Selection) -> Selection:
    """Return these hours with Electra 144's natural convection corrected for altitude, where that matters."""
    exposure = selection.exposure
    if exposure.settings.model != "electra144" or exposure.altitude_m < _THIN_AIR_M:
        return selection
    corrected = replace(exposure, settings=exposure.settings.replace(model=ELECTRA_IN_THIN_AIR))
    return replace(selection, exposure=corrected)


def altitude_loss(selection: Selection, rating_a: float, rate: Rate) -> float:
    """Return the share by which the rating would fall if Electra 144's natural convection allowed for thin air."""
    corrected = in_thin_air(selection)
    if not rating_a or corrected is selection:
        return 0.0
    return 1 - rate(corrected) / rating_a


def altitude_notes(selection: Selection, loss: float) -> list[Note]:
    """Return a warning if thin air would lower the rating noticeably. `loss` is the result of `altitude_loss`."""
    if loss < _LEAST_LOSS:
        return []
    warning = Note.warning(
        "natural_convection_altitude",
        "The method of CIGRE (Electra 144) calculates cooling in still air as at sea level. In the thinner air at "
        f"{selection.exposure.altitude_m:.0f} m, the rating would be {100 * loss:.1f} % lower.",
        "Compare the result with CIGRE TB 601 or IEEE 738, which allow for altitude in still air.",
        input_path="rating.weather.model",
    )
    return [warning]
