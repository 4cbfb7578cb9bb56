"""Ways to carry more: every conductor and bundle is screened, and the cheapest of each kind run through every study."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
import pandas as pd

from analysis import conductors, formatting
from analysis.cost import assessment, changes, losses, pricing, quantities
from analysis.errors import InputError, stated
from analysis.line.conductor_choice import CUSTOM, ConductorChoice
from analysis.notes import Note
from analysis.scenario.facts import require
from analysis.studies import capacity, members, outcomes, sag
from analysis.studies.evaluation import Evaluation
from analysis.uprating import options
from analysis.uprating.options import Option, OptionDesign, Verdict
from analysis.uprating.screening import Screen

Progress = Callable[[float, str], object]
_BUNDLES = (1, 2, 3, 4)
_CONDUCTORS_A_STEP = 40
_MOST_A = 20_000
_SCREEN_ERROR = 0.02
_PERSISTENCE = 3  # Times as many are tried, while none of a kind can be built.
_SAME_LOAD = 1.0005
_LACKS = {
    "Clearance unchecked": "its ground clearance was not checked",
    "Misses a target": "it fails a check that the line already fails",
}
_NOT_RUN = "This option was not studied in detail, because similar options have a lower life-cycle cost."
# For the line's own wires, other wires on its towers, and new towers: how many are wanted, and how many may be tried.
_EFFORT = {"own": (1, 1), "other": (2, 4), "new": (1, 2)}


@dataclass(frozen=True, eq=False)
class UpratingOptions:
    """`options` are ranked: by verdict, then by the price of their works."""

    needed_mva: float
    current_a: float
    present_mva: float
    currency: str
    options: list[Option]
    sentence: str
    notes: tuple[Note, ...]

    @property
    def shortlist(self) -> list[Option]:
        """Those that were worked out in detail, and the line's own wires whatever became of them."""
        return [each for each in self.options if each.scenario or not (each.is_rewired or each.on_new_towers)]

    def table(self, listed: list[Option]) -> pd.DataFrame:
        rows = [
            {
                "Option": each.name,
                "Verdict": each.verdict,
                "Rating (MVA)": each.capacity_mva,
                f"Works ({self.currency} million)": each.cost.initial / pricing.MILLION,
                f"Life-cycle cost ({self.currency} million)": each.cost.total / pricing.MILLION,
                "Figures": "From every study" if each.is_run else "Estimated",
                "Works needed": formatting.listing(each.works),
                "Reason": each.reason,
            }
            for each in listed
        ]
        return pd.DataFrame(rows)


def search(
    evaluation: Evaluation, start: OptionDesign, progress: Progress = lambda share, doing: None
) -> UpratingOptions:
    """Search for options that add to the works of `start`, whose line `evaluation` evaluates."""
    scenario = evaluation.scenario
    needed_mva = stated(scenario.capacity.needed_mva, "the required rating")
    require(scenario, (*quantities.FACTS, *capacity.STUDY.reads(scenario).required))
    progress(0, "Assessing the present line")
    present, today = capacity.STUDY.evaluate(evaluation), outcomes.of_all_studies(evaluation)
    per_ampere = present.limits.mva(1)
    current_a = float(np.ceil(10 * needed_mva / per_ampere / scenario.capacity.loading_limit) / 10)
    screened = sorted(_screened(evaluation, current_a, today, progress), key=lambda option: option.cost.total)
    found = [each for each in screened if each.verdict == "Fails"]
    done, steps = 0, sum(tries for _, tries in _EFFORT.values())
    for kind, (wanted, tries) in _EFFORT.items():
        waiting = [each for each in screened if each.verdict != "Fails" and _kind(each) == kind]
        designs: list[Option] = []
        for number, option in enumerate(waiting[: _PERSISTENCE * tries]):
            if number >= tries and any(each.verdict != "Fails" for each in designs):
                break
            progress(0.2 + 0.8 * (done + min(number, tries) / 2) / steps, f"Designing {option.conductor.name}")
            designs.append(_designed(option, evaluation, start, current_a))
        for number, option in enumerate(sorted(designs, key=lambda option: option.cost.total)):
            if wanted and option.verdict != "Fails":
                progress(0.2 + 0.8 * (done + (tries + min(number, tries)) / 2) / steps, f"Running {option.name}")
                option = _judged(option, evaluation, today)
                wanted -= option.is_offered
            found.append(option)
        found, done = found + waiting[len(designs) :], done + tries
    found = [replace(each, reason=_NOT_RUN, design=None) if each.verdict == "Not run" else each for each in found]
    found.sort(key=lambda option: (get_args(Verdict).index(option.verdict), option.cost.initial))
    present_mva, currency = per_ampere * present.capacity.current_a.value, scenario.cost.currency
    sentence = _sentence(found, needed_mva, currency)
    return UpratingOptions(
        needed_mva, current_a, present_mva, currency, found, sentence, _notes(evaluation, today, current_a)
    )


def _kind(option: Option) -> str:
    return "new" if option.on_new_towers else "other" if option.is_rewired else "own"


def _designed(option: Option, evaluation: Evaluation, start: OptionDesign, current_a: float) -> Option:
    """Its works are now known, and its failures are still today's."""
    try:
        option = options.designed(option, evaluation, start, current_a)
    except InputError as refusal:
        return option.failing(str(refusal))
    if option.scenario is None:
        return option
    before = quantities.works_of(start.existing_scenario)
    after = quantities.works_of(option.scenario)
    return replace(option, cost=replace(option.cost, works=changes.price(evaluation.scenario.cost, before, after)))


def _judged(option: Option, evaluation: Evaluation, today: options.Outcomes) -> Option:
    try:
        return options.judged(option, evaluation, today)
    except InputError as refusal:
        return option.failing(str(refusal))


def _choices(choice: ConductorChoice) -> Iterator[tuple[str | None, ConductorChoice]]:
    """The line's own conductor, then the catalogue's and the team's others."""
    own = choice.conductor.name
    yield None, choice
    for name in conductors.names():
        if name != own:
            yield name, choice.replace(name=name)
    for row in choice.team:
        if row.name != own:
            yield row.name, choice.replace(name=CUSTOM, custom=row.construction())


def _screened(
    evaluation: Evaluation, current_a: float, today: options.Outcomes, progress: Progress
) -> Iterator[Option]:
    """Each with estimates, and with the reason why it fails where that needs no study."""
    scenario, line, present = evaluation.scenario, evaluation.scenario.line, capacity.long_duration(evaluation)
    screen, before, hazards = Screen.of(present), quantities.works_of(scenario), pricing.hazards(evaluation)
    loading, renewed = losses.loading(evaluation, None), replace(before.towers, are_replaced=True)
    before = replace(before, towers=replace(before.towers, are_replaced=False))
    bundles, carried = sorted({*_BUNDLES, line.bundle}), line.duty
    has_steel = any(each.study is members.STUDY and each.status != "not_checked" for each in today)
    choices = list(_choices(line.conductor_choice))
    for number, (name, choice) in enumerate(choices):
        if not number % _CONDUCTORS_A_STEP:
            progress(0.05 + 0.15 * number / len(choices), "Screening the catalogue")
        conductor, named = choice.conductor, choice.named()
        ends_c = min(before.design_temperature_c, conductor.highest_c), conductor.highest_c
        ends_a = np.array([screen.rating_a(conductor, end_c) for end_c in ends_c])
        for bundle, lost_mwh in zip(bundles, loading.lost_mwh(conductor, *bundles), strict=True):
            cool_a, hot_a = (bundle * ends_a).clip(max=_MOST_A).tolist()
            temperature_c = float(np.ceil(np.interp(current_a**2, [cool_a**2, hot_a**2], ends_c)))
            capacity_mva = present.limits.mva(min(max(current_a, cool_a), hot_a))
            after = replace(before, conductor=conductor, bundle=bundle, design_temperature_c=temperature_c)
            duty = carried.replace(conductor=named, bundle=bundle)
            wind_load = duty.wind_ratio(line.tower.built_for, scenario.wind.storms.conductor_share)
            overload = _overload(wind_load, 1 if has_steel else duty.weight_ratio(line.tower.built_for))
            for is_new, built in ((False, after), (True, replace(after, towers=replace(renewed, built_for=duty)))):
                cost = assessment.run(scenario.cost, built, before, scenario.wind.life_years, hazards, lost_mwh)
                is_rewired = name is not None or bundle != line.bundle
                option = Option(name, conductor, bundle, is_new, is_rewired, temperature_c, capacity_mva, cost)
                if hot_a * (1 + _SCREEN_ERROR) < current_a:
                    most = (
                        f"{formatting.number(capacity_mva)} MVA at the {conductor.highest_c:g} °C that the conductor "
                        "withstands"
                    )
                    option = option.failing(f"This option reaches only about {most}.")
                yield option.failing(f"{option.reason} {overload}".strip()) if overload and not is_new else option


def _overload(wind: float, weight: float) -> str:
    """Where their steel is judged, that decides what weight the towers can take."""
    for cause, ratio in (("Wind on the conductors", wind), ("The conductors' weight", weight)):
        if ratio > _SAME_LOAD:
            return f"{cause} loads the towers to {100 * ratio:.1f} % of their design basis."
    return ""


def _sentence(ranked: list[Option], needed_mva: float, currency: str) -> str:
    offered = [each for each in ranked if each.is_offered]
    best = min(offered or ranked[:1], key=lambda option: (option.verdict != "Passes", option.cost.initial))
    if best.is_offered:
        price = f"{currency} {formatting.number(best.cost.initial / pricing.MILLION)} million in works"
        carries = f"{best.name} reaches {formatting.number(best.capacity_mva)} MVA for {price}"
        if best.verdict != "Passes":
            return f"No option is shown to pass. {carries}, but {_LACKS[best.verdict]}."
        if not best.cost.initial:
            return f"The line already reaches {needed_mva:g} MVA, and passes every check at that load."
        thrifty = min((each for each in ranked if each.verdict == "Passes"), key=lambda option: option.cost.total)
        return f"{carries}." + f" Including losses, {thrifty.name} has the lowest life-cycle cost." * (
            thrifty is not best
        )
    if tried := [each for each in ranked if each.is_run]:
        return f"No option that was studied in detail passes. The cheapest, {tried[0].name}, fails. {tried[0].reason}"
    nearest = max(ranked, key=lambda option: (option.capacity_mva, option.on_new_towers))
    if nearest.capacity_mva >= needed_mva:
        return f"None of the cheapest options can be built. {best.name}: {best.reason}"
    return (
        f"No option reaches {needed_mva:g} MVA. The nearest is {nearest.name}, whose thermal rating is about "
        f"{formatting.number(nearest.capacity_mva)} MVA, or {100 * nearest.capacity_mva / needed_mva:.0f} % of the "
        "required rating."
    )


def _notes(evaluation: Evaluation, today: options.Outcomes, current_a: float) -> tuple[Note, ...]:
    line, notes = (
        evaluation.scenario.line,
        [Note.info("option_current", f"Every uprating option is assessed and priced at {current_a:g} A.")],
    )
    if doubt := capacity.clearance(evaluation)[1]:
        notes.append(
            Note.warning(
                "options_without_clearance",
                f"No uprating option can pass until ground clearance is checked. {doubt.text}",
            )
        )
    elif len(line.section.towers) < (line.towers or 0):
        notes.append(
            Note.info(
                "partial_section_priced",
                "Spans to raise are found only in the tension section that was entered. Their cost is scaled up to "
                "the whole line.",
            )
        )
    if unjudged := [each for each in today if each.lacks_facts and each.study is not sag.STUDY]:
        notes.append(
            Note.warning(
                "options_not_checked",
                f"The uprating options were not checked for {outcomes.titles(unjudged)}, because data is missing.",
                "Enter the data that each of those studies asks for.",
            )
        )
    return tuple(notes)
