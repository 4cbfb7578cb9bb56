"""The table and notes that describe the stringing tension, the load cases and the elongation model."""

from collections import Counter

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.notes import Note
from analysis.results import labelled
from analysis.sag.change import Material
from analysis.sag.precision import to_the_centimetre
from analysis.sag.tensioning import TOWERS, Tensioned
from analysis.sag.weather import LoadingWeather


def sentence(tensioned: Tensioned) -> str:
    """Return the stringing tension in words and, if the conductor is strung to the limits, which limit governs."""
    stringing = tensioned.stringing
    follows_survey = not isinstance(stringing.knows_tension, bool)
    surveyed = stringing.terrain.surveyed
    originals = [named.construction for named in surveyed.survey.basis.conductor] if surveyed else []
    if follows_survey and stringing.conductor in originals:
        # Its tensions are worked back from the crept sags, span by span, so they are not those that it was strung at.
        return f"The tension of {stringing.conductor.name} in each tension section follows from the survey."
    tension_kn = _range_text(1e-3 * stringing.tension_n)
    percent = _range_text(100 / stringing.conductor.rated_strength_n * stringing.tension_n)
    sentences = [
        f"{stringing.conductor.name} is strung at {tension_kn} kN ({percent} % of rated strength) at "
        f"{stringing.temperature_c:g} °C."
    ]
    if follows_survey:
        sentences.append("Each tension section keeps its surveyed share of rated strength.")
    if tensioned.is_to_the_limits:
        counts = Counter(tensioned.governing())
        for name, count in counts.most_common():
            if len(counts) == 1:
                sentences.append(f"The tension limit of {name} governs.")
            else:
                sentences.append(
                    f"The tension limit of {name} governs in {count} of {counts.total()} tension sections."
                )
    return " ".join(sentences)


def _range_text(values: Array) -> str:
    """Return the lowest and highest values as "12.6 to 14.0", or as one number if they round to the same."""
    lowest = formatting.number(values.min())
    highest = formatting.number(values.max())
    if lowest == highest:
        return lowest
    return f"{lowest} to {highest}"


def table(tensioned: Tensioned) -> pd.DataFrame:
    """Return one row per load case, with the highest tension and the smallest clearance margin of any span."""
    cases = tensioned.cases
    strength_n = tensioned.stringing.conductor.rated_strength_n
    initial_n, final_n = (peak_n.max(axis=1) for peak_n in tensioned.peak_n.values())
    limits = np.array([case.limit_share or np.nan for case in cases])
    limited_n = np.where([case.stage == "final" for case in cases], final_n, initial_n)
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
            [limited_n > limits * strength_n, [case.name in governing for case in cases]],
            ["Over its limit", "Governs"],
            "",
        ),
    }
    labels = {
        "Peak (kN)": "Peak tension (kN)",
        "Limit": "Tension limit",
        "Least margin (m)": "Clearance margin (m)",
        "Over its limit": "Exceeds the limit",
    }
    return labelled(to_the_centimetre(pd.DataFrame(columns)), labels)


def towers_notes(tensioned: Tensioned) -> list[Note]:
    """Return a note on how the tension compares with the towers' design tension, unless it exceeds that."""
    if not tensioned.built_for_n or tensioned.overloads_towers:
        return []
    tension_kn = formatting.number(tensioned.phase_tension_n / 1e3)
    design_kn = formatting.number(tensioned.built_for_n / 1e3)
    finding = (
        f"The highest tension of one phase is {tension_kn} kN, within the towers' design tension of {design_kn} kN."
    )
    if tensioned.is_to_the_limits and TOWERS in tensioned.governing():
        finding = (
            "The stringing tension is reduced so that one phase does not exceed the towers' design tension of "
            f"{design_kn} kN."
        )
    return [Note.info("tension_on_towers", finding)]


def elongation_notes(material: Material, is_as_surveyed: bool) -> list[Note]:
    """Return a note on the elongation model, and a warning if the model may understate the final sag."""
    notes = [Note.info("elongation_model", _elongation_model(material, is_as_surveyed))]
    if material.has_curves:
        return notes
    name = material.conductor.name
    if material.conductor.metals.is_annealed:
        finding = (
            f"{name} is modelled as elastic, but annealed aluminium stretches permanently at low tension. The real "
            "final sag may be greater than shown."
        )
    elif any(case.ice_m for case in material.cases):
        finding = (
            f"{name} is modelled as elastic, but ice loads stretch a conductor permanently. The real final sag may be "
            "greater than shown."
        )
    else:
        return notes
    remedy = "Use plastic elongation with the manufacturer's stress-strain curves, or increase the creep."
    return [*notes, Note.warning("elastic_conductor", finding, remedy)]


def _elongation_model(material: Material, is_as_surveyed: bool) -> str:
    """Return a description of how the conductor's elongation and creep are modelled."""
    # A surveyed conductor's final sag is the measured one, whatever creep the model assumes.
    if is_as_surveyed and material.has_curves:
        return "The conductor's elongation follows its stress-strain curves, starting from the surveyed sag."
    if is_as_surveyed:
        return "The conductor's elongation is modelled as linear, starting from the surveyed sag."
    if material.has_curves and material.cases:
        return (
            "The conductor's elongation follows its stress-strain curves. The final sag is the greater of the sags "
            f"after ten years of creep at {material.everyday_c:g} °C and after the heaviest load case."
        )
    if material.has_curves:
        return (
            "The conductor's elongation follows its stress-strain curves. The final sag is the sag after ten years "
            f"of creep at {material.everyday_c:g} °C, with no stretch from wind or ice loads."
        )
    if material.metals:
        return (
            "Aluminium and steel are modelled as linear, and creep as an equivalent temperature rise of "
            f"{material.creep_k:g} °C."
        )
    return (
        "The conductor is modelled as linear elastic, and creep as an equivalent temperature rise of "
        f"{material.creep_k:g} °C."
    )
