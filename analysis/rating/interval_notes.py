"""This module says how an hourly result's confidence interval was calculated, and when it cannot be trusted."""

import numpy as np

from analysis import formatting
from analysis.arrays import Indices
from analysis.notes import Note
from analysis.probability import resampling, year_effect
from analysis.stations import Station

FEW_BLOCKS = 10


def interval_sentence(plan: resampling.Plan, hours: Indices) -> str:
    """Return the sentences that say how the confidence interval over these hours was calculated."""
    start = (
        f"The 95 % confidence interval comes from resampling the weather record {formatting.count(plan.replicates)} "
        f"times, in {plan.description}"
    )
    if plan.calendar is None:
        return f"{start}."
    held = plan.calendar.table(plan.by_block(hours, np.ones(len(hours))))
    return f"{start}. {year_effect.description(held, plan.calendar.calm_share)}"


def interval_notes(plan: resampling.Plan, hours: Indices, station: Station) -> list[Note]:
    """Return notes on how the confidence interval was calculated, and warnings if it cannot be trusted."""
    if plan.block_of_hour is None:
        return [
            Note.warning(
                "hourly_resampling",
                "The 95 % confidence interval is far too narrow, because resampling single hours ignores that "
                "weather persists for days.",
                "Choose to resample blocks of days.",
            )
        ]
    freedom = plan.degrees_of_freedom(hours)
    if freedom < 1:
        return [
            Note.warning(
                "too_few_blocks",
                f"The chosen period has too few {plan.description} to resample, so the 95 % confidence interval "
                "covers every possible value.",
                "Upload a longer weather record, or choose a longer period.",
            )
        ]
    notes = [Note.info("interval_method", interval_sentence(plan, hours))]
    if freedom < FEW_BLOCKS:
        few = Note.warning(
            "few_blocks",
            f"The 95 % confidence interval is based on only a few {plan.description}, so it may be too narrow.",
            "Upload a longer weather record.",
        )
        notes.append(few)
    if station.is_typical_year:
        notes.append(
            Note.info(
                "typical_year_interval",
                "The weather record is a typical year, which leaves out unusual months. The 95 % confidence interval "
                "treats it as a single year.",
            )
        )
    return notes
