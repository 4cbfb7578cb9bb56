"""The line's guy foundations against their acceptance limits."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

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
    """`per_guy` and `per_tower` are means over the line's guyed towers, and `per_line` the chance of one or more."""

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
        return sum(risk.towers for risk in self.risks)

    @property
    def dominant_mode(self) -> str:
        return max(MODES, key=lambda mode: sum(risk.towers * risk.per_mode[mode].value for risk in self.risks))

    @cached_property
    def summary(self) -> Summary:
        limits, foundations = self.inputs.limits, count(self.towers * self.guys, "foundation")
        figures = (
            KeyFigure("foundation_risk", "Foundation over a limit", self.per_guy, "per guy", kind="probability"),
            KeyFigure("tower_risk", "Tower affected", self.per_tower, "per guyed tower", kind="probability"),
            KeyFigure(
                "line_risk",
                "Line affected",
                self.per_line,
                "per line",
                f"of {count(self.towers, 'guyed tower')}",
                kind="probability",
            ),
            KeyFigure("foundations_to_redo", "Foundations to redo", self.to_redo, detail=f"expected, of {foundations}"),
        )
        cause = f"; {self.dominant_mode} displacement dominates" if self.per_guy.value else ""
        sentence = (
            f"{probability(self.per_guy.value)} of guy foundations move more than {limits.mm('maximum'):g} mm under "
            f"test or {limits.mm('residual'):g} mm after it (95 % band {figures[0].band}){cause}."
        )
        handed_over = (
            Table("by_soil", "By soil", tables.by_soil(self.risks)),
            Table("by_mode", "By mode", tables.by_mode(self.risks, limits)),
            Table("bounds", "Bounds", tables.bounds(self.risks)),
        )
        curve = self.curves["residual"].curve({risk.soil.name: risk.towers for risk in self.risks})
        return Summary(sentence, figures, curve, handed_over)


def run(
    inputs: FoundationsInputs, guys: Guys, line: StatedLine, soils: Soils, curves: tuple[ModeCurves, ...]
) -> FoundationsResult:
    towers, tower_notes = _count_towers(guys, line, soils)
    risks = tuple(
        assess(soil, number, inputs.limits, guys.per_tower, inputs.guy_correlation)
        for soil, number in zip(soils.soils, towers, strict=True)
    )
    guy = np.average([unbanded(risk.per_guy) for risk in risks], axis=0, weights=towers)
    tower = np.array([unbanded(risk.per_tower) for risk in risks]).T
    return FoundationsResult(
        inputs,
        guys.per_tower,
        risks,
        {each.mode: each for each in curves},
        per_guy=banded(guy, soils.draws),
        per_tower=banded(np.average(tower, axis=1, weights=towers), soils.draws),
        per_line=banded(independent_union(tower, towers), soils.draws),
        to_redo=banded(guy * sum(towers) * guys.per_tower, soils.draws),
        notes=(
            *soils.notes,
            *tower_notes,
            *cautions.doubts(inputs, risks, guy[0]),
            *cautions.assumptions(inputs, risks),
        ),
    )


def _count_towers(guys: Guys, line: StatedLine, soils: Soils) -> tuple[list[int], list[Note]]:
    """The guyed towers in each fitted soil, and what is amiss with their table."""
    listed: Counter[str] = Counter()
    for row in guys.towers:
        listed[plain(row.soil)] += row.towers
    keys = [plain(soil.name) for soil in soils.soils]
    towers, amiss = [listed[key] for key in keys], []
    if listed.total() > line.towers:
        amiss.append(
            Note.warning(
                "too_many_guyed_towers",
                f"{count(listed.total(), 'guyed tower')} are listed, but the line has only "
                f"{count(line.towers, 'tower')}.",
            )
        )
    names = {plain(row.soil): title(row.soil) for row in guys.towers if row.towers}
    untested = [name for key, name in names.items() if key not in keys][:MOST_SOILS]
    if not any(towers):
        found = f"are in {listing(untested)}" if untested else "are not listed"
        unmatched = Note.preliminary(
            "no_tested_soil",
            f"The line's guyed towers {found}, and the tests are of {listing(soil.title for soil in soils.soils)}. The "
            "figures are for one tower in each tested soil.",
            "Give both the same names.",
            input_path="line.tower.guys.towers",
        )
        return [1] * len(keys), [*amiss, unmatched]
    if left_out := listed.total() - sum(towers):
        amiss.append(
            Note.warning(
                "untested_soils",
                f"The figures leave out {count(left_out, 'guyed tower')}, for want of tests in {listing(untested)}.",
            )
        )
    return towers, amiss
