"""The table and the notes that say how well a survey describes each span."""

from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.constants import g
from scipy.interpolate import PchipInterpolator

from analysis import formatting
from analysis.notes import Note
from analysis.sag.coverage import named
from analysis.sag.limits import ClearanceLimits
from analysis.sag.stringing import Stringing
from analysis.sag.surveyed import CLEARANCE_INPUTS, SurveyedSpans
from analysis.sag.terrain import Terrain
from analysis.survey.points import Kind

_WELL_COVERED = 0.5
_FEWEST_FEET = 2
_PLURALS = {Kind.VEGETATION: "vegetation", Kind.BUILDING: "buildings", Kind.ROAD: "roads"}
_MOST_NAMED = 15


def span_table(stringing: Stringing) -> pd.DataFrame:
    """Return one row per surveyed span, with its fit and its coverage. The tension is that during the survey."""
    terrain = stringing.terrain
    assert terrain.surveyed is not None
    found = terrain.surveyed.as_built
    basis = terrain.surveyed.survey.basis
    names = [tower.name or f"T{number}" for number, tower in enumerate(basis.towers, 1)]
    conductor = basis.conductor[0].construction if basis.conductor else stringing.conductor
    constant_m = np.where(found.knows_tension, 1 / found.curvature, np.nan)
    middle_m = (found.tower_m[:-1] + found.tower_m[1:]) / 2
    now = (np.searchsorted(terrain.tower_distance_m, middle_m) - 1).clip(0, len(terrain.span_m) - 1)
    gaps = [terrain.coverage.gaps[span] for span in now]
    table = pd.DataFrame(
        {
            "Span": np.arange(len(middle_m)) + 1,
            "Towers": [f"{first}–{second}" for first, second in pairwise(names)],
            "Status": [gap.label if gap else "Checked" for gap in gaps],
            "Residual (m)": found.residual_m,
            "Conductor points": found.wire_points,
            "Ground covered (%)": 100 * found.covered_share,
            "Tension section": found.section + 1,
            "Catenary constant (m)": constant_m,
            "Surveyed tension (kN)": conductor.mass_kg_m * g * constant_m / 1e3,
        }
    )
    table.attrs["decimals"] = {
        "Residual (m)": 2,
        "Ground covered (%)": 0,
        "Catenary constant (m)": 0,
        "Surveyed tension (kN)": 2,
    }
    return table


def notes(terrain: Terrain) -> list[Note]:
    """Return the warnings about what the survey leaves open."""
    surveyed = terrain.surveyed
    if surveyed is None or not surveyed.has_points.any() or surveyed.datum_offset_m:
        return []
    found = surveyed.as_built
    result = [*_too_low_but_unchecked(terrain, surveyed), *_assumed_clearances(surveyed)]
    covered_share = float(np.median(found.covered_share[found.covered_share > 0].tolist() or [0]))
    if covered_share < _WELL_COVERED:
        finding = (
            f"Clearance is checked only at the surveyed points, which cover {100 * covered_share:.0f} % of a typical "
            "span. Higher ground between the points would be missed."
        )
        result.append(
            Note.warning("sparse_survey", finding, "Confirm that the survey has each span's critical points.")
        )
    if len(found.foot_offset_m) < _FEWEST_FEET and not found.has_conductor:
        finding = "The survey has no ground points at the towers, so its datum could not be compared with theirs."
        result.append(Note.warning("datum_not_compared", finding, "Check that both use the same elevation datum."))
    if not found.has_conductor:
        finding = "The survey has no conductor points, so the highest ground across the whole corridor is checked."
        result.append(Note.info("ground_only", finding, "Load it with a narrower corridor to leave out side slopes."))
    elif not found.knows_tension.all():
        numbers = (np.flatnonzero(~found.knows_tension) + 1).astype(str).tolist()
        spans = f"span {numbers[0]}"
        if len(numbers) > 1:
            spans = f"spans {_first_few(numbers)}"
        finding = (
            f"Tension is not checked in {spans}, where the survey does not determine it. The sag there assumes a "
            "tension no higher than is usual on this line."
        )
        result.append(Note.info("tension_assumed", finding))
    return result


def _first_few(numbers: list[str]) -> str:
    """Return these span numbers as a list in words, which ends in a count of the rest if it is long."""
    if len(numbers) > _MOST_NAMED:
        numbers = [*numbers[:_MOST_NAMED], f"{len(numbers) - _MOST_NAMED} more"]
    return formatting.listing(numbers)


def thin_margin_notes(terrain: Terrain, limits: ClearanceLimits, design_c: float) -> list[Note]:
    """Return a warning if spans keep their clearance at the design temperature by less than the fit's uncertainty."""
    if terrain.surveyed is None:
        return []
    found = terrain.surveyed.as_built
    is_measured = found.is_fitted & np.isfinite(found.residual_m)
    if not found.has_conductor or not is_measured.any():
        return []
    # A span with few points can fit them closely by chance, so no span is trusted more than the line as a whole.
    overall_m = np.sqrt(np.mean(found.residual_m[is_measured] ** 2))
    middle_m = terrain.tower_distance_m[:-1] + terrain.span_m / 2
    surveyed_span = (np.searchsorted(found.tower_m, middle_m) - 1).clip(0, len(found.residual_m) - 1)
    uncertainty_m = np.fmax(found.residual_m[surveyed_span], overall_m)
    margin_m = PchipInterpolator(limits.grid_c, limits.margin_m)(design_c)
    is_thin = limits.is_checked & (margin_m >= 0) & (margin_m < uncertainty_m)
    if not is_thin.any():
        return []
    worst = int(np.where(is_thin, margin_m, np.inf).argmin())
    finding = (
        f"At {design_c:g} °C, the clearance margin is smaller than the uncertainty of the fit to the survey in "
        f"{formatting.count(int(is_thin.sum()), 'span')}, so the real clearance there may be less than required. In "
        f"{terrain.span_name(worst)}, the margin is {margin_m[worst]:.2f} m and the uncertainty is "
        f"{uncertainty_m[worst]:.2f} m."
    )
    if 1 < is_thin.sum() <= _MOST_NAMED:
        finding += f" The spans are {formatting.listing(np.flatnonzero(is_thin) + 1)}."
    remedy = "Measure these spans again, or add the uncertainty to the required ground clearance."
    return [Note.warning("margin_within_survey_error", finding, remedy)]


def _too_low_but_unchecked(terrain: Terrain, surveyed: SurveyedSpans) -> list[Note]:
    """Return a warning if a span that is not checked has a conductor point that was surveyed too near the ground."""
    if not np.array_equal(terrain.tower_distance_m, surveyed.as_built.tower_m):
        return []
    _, required_m = terrain.below(terrain.tower_distance_m[:-1] + terrain.span_m / 2)
    is_low = np.full(len(required_m), False)
    for span in np.flatnonzero(~terrain.is_checked).tolist():
        is_low[span] = surveyed.as_built.measured_clearance_m(span) < required_m[span]
    if not is_low.any():
        return []
    finding = (
        f"The survey shows the conductor below the required clearance in {named(is_low, terrain.span_name)}, where "
        "clearance is not checked. The rating does not allow for this."
    )
    return [
        Note.warning("low_but_not_checked", finding, "Survey more points there, or assess the clearance separately.")
    ]


def _assumed_clearances(surveyed: SurveyedSpans) -> list[Note]:
    """Return a warning if the survey has obstacles whose required clearance has not been entered."""
    blank = {
        _PLURALS[kind]: name
        for kind, (name, _) in CLEARANCE_INPUTS.items()
        if surveyed.survey.get(name) is None and (surveyed.kind == kind).any()
    }
    if not blank:
        return []
    finding = (
        f"The required clearance to {formatting.listing(blank)} is a typical value, and may not be your standard's."
    )
    path = f"line.survey.{next(iter(blank.values()))}"
    return [Note.warning("typical_obstacle_clearance", finding, "Enter the required clearances.", path)]
