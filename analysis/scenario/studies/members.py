"""Tower members rest on the steel and what it carries and, for a yearly figure, on the storms of Extreme wind."""

from collections.abc import Iterator

from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.members import annual, assessment
from analysis.members.example import PAPER_FORCES
from analysis.members.inputs import MembersInputs
from analysis.members.variables import ModelError
from analysis.results import Caution, Indicative
from analysis.scenario import towers
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.studies.wind import climate_facts, wind_climate
from analysis.scenario.study import Criterion, Study, require
from analysis.wind.climate import Climate
from analysis.wind.inputs import StormModel, WindInputs
from analysis.wind.line_risk import LINE_FIELDS, Built, Design, FailureSpeed

PRESETS = {
    "Hatashita 2008, five bars": {
        "members": MembersInputs(basis="design", target_beta=3.8),
        "line.tower.steel.source": "forces",
        "line.tower.steel.forces": PAPER_FORCES,
    },
}
_HEIGHTS_AGREE = 0.1


def evaluate(evaluation: Evaluation) -> assessment.MembersResult:
    scenario, duty = evaluation.scenario, evaluation.scenario.line.duty
    forces, strength = towers.steel_demands(evaluation, duty), towers.steel_strength(evaluation, duty)
    wind: annual.AnnualWind | str = ""
    if scenario.members.basis == "annual":
        try:
            wind = _annual_wind(evaluation)
        except InputError as refusal:
            wind = str(refusal)
    return evaluation.step(assessment.run, scenario.members, forces, towers.steel_wind_ms(scenario), strength, wind)


def _annual_wind(evaluation: Evaluation) -> annual.AnnualWind:
    scenario = evaluation.scenario
    require(scenario, _wants(scenario))
    line, built = scenario.line.but(towers=1).only(*LINE_FIELDS), Built.of(scenario.line.tower)
    tower = built, towers.steel_over_design(scenario), towers.model_error(scenario)
    return evaluation.step(_one_tower, scenario.wind.storms, line, *tower, wind_climate(evaluation))


def _one_tower(
    storms: StormModel, line: StatedLine, built: Built, ratio: float, error: ModelError, climate: Climate
) -> annual.AnnualWind:
    return annual.AnnualWind(Design.of(WindInputs(storms=storms), line, built, FailureSpeed(ratio, 0), climate), error)


def _wants(scenario: Scenario) -> tuple[str, ...]:
    return (*towers.DESIGN_FACTS, *climate_facts(scenario)) if scenario.members.basis == "annual" else ()


def _remarks(evaluation: Evaluation) -> Iterator[str]:
    scenario, tower = evaluation.scenario, evaluation.scenario.line.tower
    if tower.is_resized:
        yield Indicative(
            f"The steel that was entered is that of towers for {tower.steel.drawn_for_ms:g} m/s and "
            f"{tower.steel.drawn_for.description or 'another load'}. Its bars are resized for the new ones. "
            "If it is already theirs, say so under Steel, on the Line page."
        )
    yield from towers.remarks(scenario)
    yield from towers.stated_twice(scenario, "earlier.steel_wind_ms")
    result, height_m = evaluate(evaluation), tower.steel.drawn_for.height_m
    if (structure := result.betas.demands.structure) and height_m:
        top_m = structure.points_m[:, 2].max()
        if abs(top_m / height_m - 1) > _HEIGHTS_AGREE:
            yield Caution(f"The steel is {top_m:g} m high, but the towers were built {height_m:g} m high. Check both.")
    if result.basis == "per year":
        climate = wind_climate(evaluation)
        if climate.storms in (("extratropical",), ("thunderstorm",)):
            yield Caution(f"The climate has {climate.storms[0]} winds only, so the whole risk is higher than this.")
        yield from (note for note in climate.notes if isinstance(note, Caution))


STUDY = Study(
    "members",
    evaluate,
    assessment.HEADLINE,
    Criterion(assessment.JUDGED, "members.utilisation_limit", scale=100),
    towers.steel_facts,
    _wants,
    _remarks,
)
