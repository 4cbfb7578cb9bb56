"""This module applies the quality rules in order, and reports what they changed."""

import numpy as np
import pandas as pd

from analysis.formatting import count, listing
from analysis.notes import Note, Severity
from analysis.stations.humidity import standard_pressure_hpa
from analysis.stations.inputs import ReadOptions
from analysis.stations.quality import gusts, sunlight
from analysis.stations.quality.findings import findings
from analysis.stations.quality.ledger import Ledger, rule_label
from analysis.stations.quality.stuck import remove_stuck
from analysis.stations.station import Station
from analysis.stations.variables import GUST, IRRADIANCE, PRESSURE, VARIABLES

STAMP_FORMAT = "%Y-%m-%d %H:%M"
_MIN_TESTABLE_ALTITUDE_M = 300  # Lower down, the two pressures differ by no more than the weather.
_WARNING_SHARE = 0.02
_VARIABLE_OF_RULE = {
    "above_sun": IRRADIANCE,
    "night_zero": IRRADIANCE,
    "sea_level_pressure": PRESSURE,
    "suspect_gust": GUST,
}

_REMOVAL_FINDINGS = {
    "physical_range": "Quality control removed {readings}, because the values are physically impossible.",
    "stuck_sensor": "Quality control removed {readings}, because a dead or stuck sensor kept repeating one value.",
    "above_sun": "Quality control removed {readings}, because the values are too high for the sun's elevation.",
    "sea_level_pressure": "Quality control removed {readings}, because the values refer to sea level, not the station.",
}


def check(station: Station, options: ReadOptions) -> Station:
    """Apply the enabled quality rules, and return the cleaned station with tables and notes on the changes."""
    rules = options.rules
    ledger = Ledger(station.records)
    elevation_deg = station.sun["elevation_deg"].to_numpy() if station.has_position else None
    if rules.physical_range:
        for name, variable in VARIABLES.items():
            values = ledger.values[name]
            ledger.reject("physical_range", name, (values < variable.low) | (values > variable.high))
    in_range = ledger.records()
    is_anemometer_dead = np.zeros(len(station.records), dtype=bool)
    if rules.stuck_sensor:
        is_anemometer_dead = remove_stuck(ledger, elevation_deg)
    if rules.above_sun and elevation_deg is not None:
        sunlight.remove_above_sun(ledger, elevation_deg)
    if rules.night_zero:
        sunlight.darken_nights(ledger, elevation_deg)
    if rules.sea_level_pressure and station.altitude_m is not None:
        _remove_sea_level_pressure(ledger, station.altitude_m)
    suspects = station.suspect_gusts
    if rules.suspect_gust:
        suspects = _exclude_suspect_gusts(
            ledger, gusts.suspects(in_range, is_anemometer_dead), {gust.time_utc for gust in options.kept_gusts}
        )
    checked = station.revised(
        records=ledger.records(), quality=ledger.quality(), rejected=ledger.rejected(), suspect_gusts=suspects
    )
    notes = [
        *station.findings,
        *sunlight.clock_notes(station),
        *_rule_notes(ledger, suspects, options),
        *findings(checked),
    ]
    return checked.revised(findings=tuple(notes))


def why_idle(rule: str, station: Station) -> str:
    """Return a sentence that says why a rule cannot be applied to the station, or an empty string if it can."""
    name = _VARIABLE_OF_RULE.get(rule)
    if name and not station.has(name):
        return f"The record has no {VARIABLES[name].label.lower()} readings to check."
    if name == IRRADIANCE and not station.has_position:
        return "Enter the station's latitude and longitude to check irradiance against the sun's position."
    if name == PRESSURE and station.altitude_m is None:
        return "Enter the station's altitude to check the pressure readings."
    return ""


def _remove_sea_level_pressure(ledger: Ledger, altitude_m: float) -> None:
    """Reject all pressure readings if their median is closer to sea-level pressure than to the station's.

    The pressure expected at the station is that of the standard atmosphere at `altitude_m`.
    """
    pressure = ledger.values[PRESSURE]
    if altitude_m >= _MIN_TESTABLE_ALTITUDE_M and not np.isnan(pressure).all():
        midway_hpa = (standard_pressure_hpa(altitude_m) + standard_pressure_hpa(0)) / 2
        if np.nanmedian(pressure) > midway_hpa:
            ledger.reject("sea_level_pressure", PRESSURE, np.full(len(pressure), True))


def _exclude_suspect_gusts(ledger: Ledger, suspects: pd.DataFrame, kept_stamps: set[str]) -> pd.DataFrame:
    """Reject the suspect gusts that the user has not kept, and return all suspects with a `kept` column."""
    kept = pd.DatetimeIndex(suspects.index).strftime(STAMP_FORMAT).isin(kept_stamps)
    rows = ledger.stamps.get_indexer(suspects.index)
    # A suspect that another rule has removed is counted here instead, since here it can be kept.
    if removed := int(np.isnan(ledger.values[GUST][rows]).sum()):
        ledger.counts["stuck_sensor", GUST] -= removed
    ledger.values[GUST][rows] = suspects["gust_ms"].to_numpy()
    ledger.reject("suspect_gust", GUST, ledger.stamps.isin(suspects.index[~kept]))
    return suspects.assign(kept=kept)


def _rule_notes(ledger: Ledger, suspects: pd.DataFrame, options: ReadOptions) -> list[Note]:
    """Return notes on the readings that were removed, the suspect gusts, and the rules that are switched off."""
    notes: list[Note] = []
    for rule, finding in _REMOVAL_FINDINGS.items():
        removed = {name: hours for (applied, name), hours in ledger.counts.items() if applied == rule and hours}
        if not removed:
            continue
        readings = listing(
            f"{count(hours, 'hour')} of {VARIABLES[name].label.lower()}" for name, hours in removed.items()
        )
        is_serious = max(removed.values()) > _WARNING_SHARE * len(ledger.stamps)
        remedy = ""
        if is_serious and rule == "physical_range":
            remedy = "Check the units of these variables in the station file."
        severity = Severity.WARNING if is_serious else Severity.INFO
        notes.append(Note(f"removed_by_{rule}", severity, finding.format(readings=readings), remedy))
    excluded_ms = suspects.loc[~suspects["kept"], "gust_ms"]
    if len(excluded_ms):
        notes.append(
            Note.warning(
                "suspect_gusts",
                f"Quality control excluded {count(len(excluded_ms), 'suspect gust')} of up to "
                f"{excluded_ms.max():.1f} m/s. Excluding a real gust can underestimate the extreme wind.",
                "Review the suspect gusts, and keep any that were real.",
            )
        )
    if kept := int(suspects["kept"].sum()):
        notes.append(
            Note.info(
                "suspect_gusts_kept",
                f"The record includes {count(kept, 'suspect gust')} that the user accepted as real.",
            )
        )
    if switched_off := [rule_label(rule).lower() for rule, is_on in vars(options.rules).items() if not is_on]:
        notes.append(
            Note.warning(
                "quality_rules_off",
                "Faulty weather readings may remain in the record, because these quality rules are switched off: "
                f"{listing(switched_off)}.",
                "Switch the rules on again unless you have checked the readings yourself.",
            )
        )
    return notes
