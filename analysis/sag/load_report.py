"""What a planner reads of the stringing: the load cases against their limits, and how the conductor was modelled."""

from collections import Counter

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.notes import Note
from analysis.sag.change import Material
from analysis.sag.precision import to_the_centimetre
from analysis.sag.tensioning import TOWERS, Tensioned
from analysis.sag.weather import LoadingWeather


def sentence(tensioned: Tensioned) -> str:
    stringing = tensioned.stringing
    ends_n = stringing.tension_n.min(), stringing.tension_n.max()
    kn, share = (
        " to ".join(dict.fromkeys(formatting.number(scale * end_n) for end_n in ends_n))
        for scale in (1e-3, 100 / stringing.conductor.rated_strength_n)
    )
    strung = (
        f"{stringing.conductor.name} is strung at {kn} kN ({share} % of strength) and {stringing.temperature_c:g} °C."
    )
    if not tensioned.is_to_the_limits:
        return strung
    counts = Counter(tensioned.governing())
    limits = (
        f"the limit of {name}" + f" in {count} of {counts.total()} stretches" * (len(counts) > 1)
        for name, count in counts.most_common()
    )
    return f"{strung} What governs is {formatting.listing(limits)}."


def table(tensioned: Tensioned) -> pd.DataFrame:
    """A case a row, each at its worst span."""
    cases, strength_n = tensioned.cases, tensioned.stringing.conductor.rated_strength_n
    initial_n, final_n = (peak_n.max(axis=1) for peak_n in tensioned.peak_n.values())
    limits = np.array([case.limit_share or np.nan for case in cases])
    held_n = np.where([case.stage == "final" for case in cases], final_n, initial_n)
    governing = tensioned.governing() if tensioned.is_to_the_limits else []
    columns = {
        "Case": [case.name for case in cases],
        "Load (N/m)": LoadingWeather.of_cases(cases).cable(tensioned.stringing.conductor, 1).load_nm[:, 0],
        "Peak (kN)": initial_n / 1e3,
        "Initial (% of strength)": 100 * initial_n / strength_n,
        "Final (% of strength)": 100 * final_n / strength_n,
        "Limit": [f"{100 * case.limit_share:g} %, {case.stage}" if case.limit_share else "" for case in cases],
        "Least margin (m)": tensioned.final_margin_m,
        "Remark": np.select(
            [held_n > limits * strength_n, [case.name in governing for case in cases]],
            ["Over its limit", "Governs"],
            "",
        ),
    }
    return to_the_centimetre(pd.DataFrame(columns))


def towers_notes(tensioned: Tensioned) -> list[Note]:
    """Return a note on how the tension compares with the towers' design tension, unless it exceeds that."""
    if not tensioned.built_for_n or tensioned.overloads_towers:
        return []
    now = formatting.number(tensioned.phase_tension_n / 1e3)
    built = formatting.number(tensioned.built_for_n / 1e3)
    finding = f"A phase pulls with up to {now} kN, within the {built} kN that the towers were built for."
    if tensioned.is_to_the_limits and TOWERS in tensioned.governing():
        finding = f"The conductor is slackened to the {built} kN a phase that the towers were built for."
    return [Note.info("tension_on_towers", finding)]


def elongation_notes(material: Material) -> list[Note]:
    conductor, creep = material.conductor, f"creep as {material.creep_k:g} K"
    if material.has_curves:
        loads = "or after the heaviest load case" if material.cases else "and no load case has stretched it"
        return [
            Note.info(
                "elongation_model",
                f"Plastic elongation, by stress-strain curves: the final state is after ten years at "
                f"{material.everyday_c:g} °C, {loads}.",
            )
        ]
    notes = [
        Note.info("elongation_model", f"Two linear metals, with {creep}.")
        if material.metals
        else Note.info("elongation_model", f"Linear elastic, with {creep}.")
    ]
    if conductor.metals.is_annealed or any(case.ice_m for case in material.cases):
        cause = "Annealed aluminium yields early" if conductor.metals.is_annealed else "Ice stretches it for good"
        notes.append(
            Note.warning(
                "elastic_conductor",
                f"{conductor.name} is taken as elastic. {cause}, so the final sag may be greater.",
                "Use plastic elongation with its maker's curves, or raise the creep.",
            )
        )
    return notes
