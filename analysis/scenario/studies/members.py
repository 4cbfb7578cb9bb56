"""Tower members rest on the line's conductor and, for a yearly figure, on the climate of Extreme wind."""

from typing import Any

from analysis.members import assessment, demands, loads
from analysis.members.inputs import MembersInputs
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.studies.wind import wind_climate
from analysis.scenario.study import Study

_DEFAULT = MembersInputs()
PRESETS = {
    "Illustrative 138 kV tower": {"members": _DEFAULT},
    "Hatashita 2008, five bars": {
        "members": _DEFAULT.updated({"source": "forces", "basis": "design", "target_beta": 3.8})
    },
}


def evaluate(evaluation: Evaluation) -> assessment.MembersResult:
    inputs = evaluation.scenario.members
    if inputs.source == "forces":
        forces = evaluation.step(demands.from_table, inputs.forces)
    else:
        line = evaluation.scenario.line.only(*loads.LINE_FIELDS)
        forces = evaluation.step(demands.from_geometry, inputs.geometry, inputs.loading, line, inputs.design_speed_ms)
    return evaluation.step(
        assessment.run, inputs, forces, wind_climate(evaluation) if inputs.basis == "annual" else None
    )


def for_extreme_wind(result: assessment.MembersResult) -> dict[str, Any]:
    mean_ratio, variation = result.fragility.moments()
    return {
        "wind.design_speed_ms": result.inputs.design_speed_ms,
        "wind.design_basis": "ten_minutes",
        "wind.strength.mean_ratio": round(mean_ratio, 4),
        "wind.strength.variation": round(variation, 4),
    }


STUDY = Study("members", evaluate, target="members.target", judged="Tower failure")
