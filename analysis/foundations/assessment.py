"""This module assesses the line's guy foundations against their acceptance limits."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from analysis.formatting import count, listing, probability
from analysis.foundations import cautions, tables
from analysis.foundations.curves import ModeCurves
from analysis.foundations.inputs import MODES, MOST_SOILS, FoundationsInputs
from analysis.foundations.risk import SoilRisk, assess, banded, unbanded
from analysis.foundations.soils import Soils, title
from analysis.line import StatedLine
from analysis.line.guys import Guys
from analysis.notes import Note
from analysis.probability.series import independent_union
from analysis.results import Estimate, KeyFigure, Summary, Table
from analysis.tables.text import plain

LINE_FIELDS = ("towers",)


@dataclass(frozen=True, eq=False)
class FoundationsResult:
    """This result holds the probabilities that foundations exceed a displacement limit in a pull-out test.

    `per_guy` and `per_tower` are means over the line's guyed towers. `per_line` is the probability that at least one
    foundation is rejected, and `to_redo` is the expected number rejected. `guys` is the number of guys per tower.
    """

    inputs: FoundationsInputs
    guys: int
    risks: tuple[SoilRisk, ...]
    curves: Mapping[str, ModeCurves]
    per_guy: Estimate
    per_tower: Estimate
    per_line: Estimate
    to_redo: Estimate
    notes: tuple[Note, ...]

    @property
    def towers(self) -> int:
        """Return the number of guyed towers that the result covers."""
        return sum(risk.towers for risk in self.risks)

    @property
    def dominant_mode(self) -> str:
        """Return the displacement, "maximum" or "residual", that rejects more of the line's foundations."""
        return max(MODES, key=lambda mode: sum(risk.towers * risk.per_mode[mode].value for risk in self.risks))

    @cached_property
    def summary(self) -> Summary:
        """Return the study's sentence, key figures, main curve and tables."""
        limits = self.inputs.limits
        figures = (
            KeyFigure("foundation_risk", "Foundation rejection risk", self.per_guy, "per guy", kind="probability"),
            KeyFigure("tower_risk", "Any rejection at a tower", self.per_tower, "per guyed tower", kind="probability"),
            KeyFigure(
                "line_risk",
                "Any rejection on the line",
                self.per_line,
                "per line",
                f"of {count(self.towers, 'guyed tower')}",
                kind="probability",
            ),
            KeyFigure(
                "foundations_to_redo",
                "Foundations to rebuild",
                self.to_redo,
                detail=f"expected, out of {count(self.towers * self.guys)}",
            ),
        )
        sentence = (
            f"{probability(self.per_guy.value)} of guy foundations are expected to fail a pull-out test (95 % "
            f"confidence interval {figures[0].band}), by moving more than {limits.mm('maximum'):g} mm under load or "
            f"{limits.mm('residual'):g} mm after unloading."
        )
        if self.per_guy.value:
            sentence += f" The {self.dominant_mode} displacement is the main cause."
        result_tables = (
            Table("by_soil", "Risk by soil", tables.by_soil(self.risks)),
            Table("by_mode", "Risk by displacement", partial(tables.by_mode, self.risks, limits)),
            Table("bounds", "Probability bounds", partial(tables.bounds, self.risks)),
        )
        curve = partial(self.curves["residual"].curve, {risk.soil.name: risk.towers for risk in self.risks})
        return Summary(sentence, figures, curve, result_tables)


def run(
    inputs: FoundationsInputs, guys: Guys, line: StatedLine, soils: Soils, curves: tuple[ModeCurves, ...]
) -> FoundationsResult:
    """Assess each fitted soil, and combine the soils by their numbers of guyed towers."""
    towers, tower_notes = _count_towers(guys, line, soils)
    risks = tuple(
        assess(soil, number, inputs.limits, guys.per_tower, inputs.guy_correlation)
        for soil, number in zip(soils.soils, towers, strict=True)
    )
    per_guy = np.average([unbanded(risk.per_guy) for risk in risks], axis=0, weights=towers)
    per_tower = np.array([unbanded(risk.per_tower) for risk in risks]).T
    return FoundationsResult(
        inputs,
        guys.per_tower,
        risks,
        {curve.mode: curve for curve in curves},
        per_guy=banded(per_guy, soils.draws),
        per_tower=banded(np.average(per_tower, axis=1, weights=towers), soils.draws),
        per_line=banded(independent_union(per_tower, towers), soils.draws),
        to_redo=banded(per_guy * sum(towers) * guys.per_tower, soils.draws),
        notes=(
            *soils.notes,
            *tower_notes,
            *cautions.doubts(inputs, risks, per_guy[0]),
            *cautions.assumptions(inputs, risks),
        ),
    )


def _count_towers(guys: Guys, line: StatedLine, soils: Soils) -> tuple[list[int], list[Note]]:
    """Return the number of guyed towers in each fitted soil, and notes on problems in the table of towers."""
    listed: Counter[str] = Counter()
    for row in guys.towers:
        listed[plain(row.soil)] += row.towers
    keys = [plain(soil.name) for soil in soils.soils]
    towers = [listed[key] for key in keys]
    notes = []
    if listed.total() > line.towers:
        notes.append(
            Note.warning(
                "too_many_guyed_towers",
                f"The table of guyed towers adds up to {count(listed.total(), 'tower')}, but the line has only "
                f"{count(line.towers, 'tower')}. The foundation results for the whole line may be too high.",
                "Correct the guyed towers by soil, or the line's number of towers.",
            )
        )
    names = {plain(row.soil): title(row.soil) for row in guys.towers if row.towers}
    untested = [name for key, name in names.items() if key not in keys][:MOST_SOILS]
    if not any(towers):
        return [1] * len(keys), [*notes, _no_tested_soil_note(untested, soils)]
    if left_out := listed.total() - sum(towers):
        notes.append(
            Note.warning(
                "untested_soils",
                f"The foundation results leave out {count(left_out, 'guyed tower')}, because there are too few "
                f"pull-out tests, or none, in {listing(untested)}. The risk for the whole line is therefore "
                "understated.",
                "Enter pull-out tests for every soil that has guyed towers, with the same soil names in both tables.",
            )
        )
    return towers, notes


def _no_tested_soil_note(untested: list[str], soils: Soils) -> Note:
    """Return the note for a line that has no guyed tower in any soil with pull-out tests."""
    tested = listing(soil.title for soil in soils.soils)
    if untested:
        finding = f"The line's guyed towers are in {listing(untested)}, but the pull-out tests are from {tested}."
    else:
        finding = f"No guyed towers are listed in any soil. The pull-out tests are from {tested}."
    return Note.preliminary(
        "no_tested_soil",
        f"{finding} The foundation results are for one tower in each tested soil, and not for this line.",
        "Enter the guyed towers by soil, with the same soil names as in the pull-out tests.",
        input_path="line.tower.guys.towers",
    )
