"""The stringing tension that reproduces the sags of a survey."""

from dataclasses import dataclass

import numpy as np
from scipy.constants import g

from analysis.arrays import Array, Indices, Mask
from analysis.conductors.conductor import Construction
from analysis.errors import InputError
from analysis.line.section import Section
from analysis.line.survey import Survey
from analysis.sag.change import Material
from analysis.sag.clearance import conductor_level_m
from analysis.sag.inputs import Model
from analysis.sag.stringing import Stringing, string_up
from analysis.sag.terrain import Terrain
from analysis.sag.terrain import survey as terrain_of
from analysis.survey import as_built

_MAX_TRIALS = 25
_SAG_TOLERANCE_M = 0.002


@dataclass(frozen=True, eq=False)
class SurveyedTension:
    """How the surveyed conductor was strung when it was new.

    `tension_n` is each span's horizontal tension before creep, at the survey's `temperature_c`. `strength_share` is the
    everyday tension of each span's tension section at `everyday_c`, as a share of rated strength.
    """

    conductor: Construction
    terrain: Terrain
    tension_n: Array
    temperature_c: float
    strength_share: Array
    everyday_c: float
    is_known: Mask

    def is_known_in(self, terrain: Terrain) -> Mask:
        """Return whether the survey determines the tension in each span of `terrain`."""
        return self.is_known[self._surveyed_span(terrain)]

    def _surveyed_span(self, terrain: Terrain) -> Indices:
        """Return the surveyed span that holds the middle of each span of `terrain`."""
        middle_m = terrain.tower_distance_m[:-1] + terrain.span_m / 2
        return (np.searchsorted(self.terrain.tower_distance_m, middle_m) - 1).clip(0, len(self.tension_n) - 1)

    def for_stringing(self, terrain: Terrain, conductor: Construction) -> tuple[Array, float]:
        """Return the tension of each span of `terrain`, and the temperature at which it applies.

        Another conductor, or the same one on other tower sites, gets the surveyed share of its rated strength.
        """
        surveyed_m = self.terrain.tower_distance_m
        if conductor == self.conductor and np.array_equal(terrain.tower_distance_m, surveyed_m):
            return self.tension_n, self.temperature_c
        share = _by_section(terrain, self.strength_share[self._surveyed_span(terrain)])
        return conductor.rated_strength_n * share, self.everyday_c


def matching(survey: Survey, material: Material, model: Model, survey_c: float, everyday_c: float) -> SurveyedTension:
    """Return the stringing whose final state at the survey's temperature has the surveyed sags.

    The surveyed conductor has already crept. Working back to the new conductor keeps that creep from being added twice.
    """
    found = as_built.of(survey)
    assert found is not None
    towers = tuple(
        tower.replace(attachment_m=level_m - tower.ground_m)
        for tower, level_m in zip(survey.basis.towers, found.attachment_level_m.tolist(), strict=True)
    )
    terrain = terrain_of(Section().replace(towers=towers, ground_clearance_m=0))
    conductor = material.conductor
    spans = np.arange(len(terrain.span_m))
    middle_m = terrain.tower_distance_m[:-1] + terrain.span_m / 2
    chord_m = (found.attachment_level_m[:-1] + found.attachment_level_m[1:]) / 2
    surveyed_sag_m = chord_m - found.conductor_level_m(spans, middle_m)
    # A ruling span gives a whole tension section one tension. In the other models each span has its own length.
    group = _section_of_span(terrain) if model == "ruling" else spans

    def strung(log_tension: Array) -> Stringing:
        """Return the conductor strung at this logarithm of each span's tension."""
        try:
            return string_up(terrain, material, survey.basis.bundle or 1, np.exp(log_tension), survey_c)
        except InputError as error:
            raise InputError(
                f"{conductor.name} cannot hang as the survey shows. Check that it is the line's conductor. {error}"
            ) from None

    trial = np.log(conductor.mass_kg_m * g / found.curvature)
    previous = None
    for _ in range(_MAX_TRIALS):
        stringing = strung(trial)
        shape = stringing.at(survey_c, model="ruling" if model == "ruling" else "single", stage="final")
        sag_m = chord_m - conductor_level_m(shape, spans, middle_m)[0]
        excess = np.log(np.bincount(group, sag_m) / np.bincount(group, surveyed_sag_m))[group]
        is_matched = np.abs(excess * surveyed_sag_m) < _SAG_TOLERANCE_M
        if is_matched.all():
            everyday_n = stringing.at(everyday_c, model=model).spans.horizontal_tension_n[0]
            share = _by_section(terrain, everyday_n) / conductor.rated_strength_n
            return SurveyedTension(
                conductor, terrain, stringing.tension_n, survey_c, share, everyday_c, found.knows_tension
            )
        slope = np.ones(len(spans))
        if previous:
            np.divide(previous[1] - excess, trial - previous[0], out=slope, where=trial != previous[0])
        previous = trial, excess
        trial = np.where(is_matched, trial, trial + (excess / slope.clip(0.1, 3)).clip(-0.3, 0.3))
    raise InputError(
        f"No tension gives {conductor.name} the surveyed sag in {terrain.span_name(int(is_matched.argmin()))}. Check "
        "the conductor, its creep, the load cases and the temperature during the survey."
    )


def _section_of_span(terrain: Terrain) -> Indices:
    """Return the index of each span's tension section."""
    return np.searchsorted(terrain.first_spans, np.arange(len(terrain.span_m)), side="right") - 1


def _by_section(terrain: Terrain, values: Array) -> Array:
    """Return, for each span, the mean of these values over the length of its tension section."""
    section = _section_of_span(terrain)
    means: Array = (np.bincount(section, values * terrain.span_m) / np.bincount(section, terrain.span_m))[section]
    return means
