"""The quality rules, in the order in which they apply."""

import numpy as np
import pandas as pd

from analysis.formatting import count, listing
from analysis.notes import Note, Severity
from analysis.stations.inputs import ReadOptions
from analysis.stations.quality import gusts, sunlight
from analysis.stations.quality.findings import findings
from analysis.stations.quality.ledger import Ledger, rule_label
from analysis.stations.quality.stuck import remove_stuck
from analysis.stations.station import Station
from analysis.stations.variables import GUST, IRRADIANCE, PRESSURE, VARIABLES

STAMP_FORMAT = "%Y-%m-%d %H:%M"
_SEA_LEVEL_HPA = 1013.25
_TELLING_ALTITUDE_M = 300  # Lower down, the two pressures differ by no more than the weather.
_WORTH_A_CAUTION = 0.02
_TESTED = {"above_sun": IRRADIANCE, "night_zero": IRRADIANCE, "sea_level_pressure": PRESSURE, "suspect_gust": GUST}


def check(station: Station, options: ReadOptions) -> Station:
    """The station after quality control, with an account of it."""
    rules, ledger = options.rules, Ledger(station.records)
    elevation_deg = station.sun["elevation_deg"].to_numpy() if station.has_position else None
    if rules.physical_range:
        for name, variable in VARIABLES.items():
            values = ledger.values[name]
            ledger.reject("physical_range", name, (values < variable.low) | (values > variable.high))
    possible, dead = ledger.records(), np.zeros(len(station.records), dtype=bool)
    if rules.stuck_sensor:
        dead = remove_stuck(ledger, elevation_deg)
    if rules.above_sun and elevation_deg is not None:
        sunlight.remove_above_sun(ledger, elevation_deg)
    if rules.night_zero:
        sunlight.darken_nights(ledger, elevation_deg)
    if rules.sea_level_pressure and station.altitude_m is not None:
        _remove_sea_level_pressure(ledger, station.altitude_m)
    suspects = station.suspect_gusts
    if rules.suspect_gust:
        suspects = _set_aside(ledger, gusts.suspects(possible, dead), {gust.time_utc for gust in options.kept_gusts})
    checked = station.revised(
        records=ledger.records(), quality=ledger.quality(), rejected=ledger.rejected(), suspect_gusts=suspects
    )
    notes = [
        *station.findings,
        *sunlight.clock_notes(station),
        *_account(ledger, suspects, options),
        *findings(checked),
    ]
    return checked.revised(findings=tuple(notes))


def why_idle(rule: str, station: Station) -> str:
    """Why a rule had nothing to test, if so."""
    name = _TESTED.get(rule)
    if name and not station.has(name):
        return f"There is no {VARIABLES[name].label.lower()} to test."
    if name == IRRADIANCE and not station.has_position:
        return "Not tested: it needs the latitude and longitude."
    return "Not tested: it needs the altitude." if name == PRESSURE and station.altitude_m is None else ""


def _remove_sea_level_pressure(ledger: Ledger, altitude_m: float) -> None:
    """Pressure that is nearer to sea level's than to the standard atmosphere's at the station."""
    pressure = ledger.values[PRESSURE]
    if altitude_m >= _TELLING_ALTITUDE_M and not np.isnan(pressure).all():
        expected_hpa = _SEA_LEVEL_HPA * (1 - 2.25577e-5 * altitude_m) ** 5.25588
        if np.nanmedian(pressure) > (expected_hpa + _SEA_LEVEL_HPA) / 2:
            ledger.reject("sea_level_pressure", PRESSURE, np.full(len(pressure), True))


def _set_aside(ledger: Ledger, suspects: pd.DataFrame, kept_stamps: set[str]) -> pd.DataFrame:
    kept = pd.DatetimeIndex(suspects.index).strftime(STAMP_FORMAT).isin(kept_stamps)
    rows = ledger.stamps.get_indexer(suspects.index)
    # A suspect that another rule has removed is counted here instead, since here it can be kept.
    if removed := int(np.isnan(ledger.values[GUST][rows]).sum()):
        ledger.counts["stuck_sensor", GUST] -= removed
    ledger.values[GUST][rows] = suspects["gust_ms"].to_numpy()
    ledger.reject("suspect_gust", GUST, ledger.stamps.isin(suspects.index[~kept]))
    return suspects.assign(kept=kept)


def _account(ledger: Ledger, suspects: pd.DataFrame, options: ReadOptions) -> list[Note]:
    notes: list[Note] = []
    for rule in ("physical_range", "stuck_sensor", "above_sun", "sea_level_pressure"):
        if removed := {name: hours for (applied, name), hours in ledger.counts.items() if applied == rule and hours}:
            parts = (f"{count(hours, 'hour')} of {VARIABLES[name].label.lower()}" for name, hours in removed.items())
            is_serious = max(removed.values()) > _WORTH_A_CAUTION * len(ledger.stamps)
            advice = "Check the column's unit." if is_serious and rule == "physical_range" else ""
            severity = Severity.WARNING if is_serious else Severity.INFO
            notes.append(Note(f"removed_by_{rule}", severity, f"{rule_label(rule)}: {listing(parts)} removed.", advice))
    if len(aside := suspects.loc[~suspects["kept"], "gust_ms"]):
        notes.append(
            Note.warning(
                "suspect_gusts",
                f"{count(len(aside), 'suspect gust')}, up to {aside.max():.1f} m/s, set aside for you to decide.",
            )
        )
    if kept := int(suspects["kept"].sum()):
        notes.append(Note.info("suspect_gusts_kept", f"{count(kept, 'suspect gust')} kept by choice."))
    if off := [rule_label(rule).lower() for rule, is_on in vars(options.rules).items() if not is_on]:
        notes.append(Note.warning("quality_rules_off", f"Quality rules switched off: {listing(off)}."))
    return notes
