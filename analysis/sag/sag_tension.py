"""The sag-tension table: initial and final, in each load case and at each temperature."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.line.load_cases import LoadCase
from analysis.sag.assessment import SagResult
from analysis.sag.catenary import Catenary
from analysis.sag.elongation import Stage
from analysis.sag.precision import to_the_centimetre
from analysis.sag.weather import LoadingWeather

_STEP_K = 10


@dataclass(frozen=True, eq=False)
class SagTension:
    """The catenaries of every span, at each stage of the conductor's life and in each case.

    The first `load_cases` entries of `cases` are the line's load cases. The rest have no name, wind or ice, and are in
    order of temperature.
    """

    cases: tuple[LoadCase, ...]
    load_cases: int
    stages: dict[Stage, Catenary]
    span_m: Array
    strength_n: float

    def of_span(self, span: int) -> pd.DataFrame:
        """Return the sag-tension table of one span.

        Tensions in kN are horizontal. The share of rated strength is for the higher attachment point.
        """
        columns: dict[str, Any] = {
            "Case": [case.name for case in self.cases],
            "Temperature (°C)": [case.temperature_c for case in self.cases],
        }
        for stage, all_spans in self.stages.items():
            spans = all_spans.of_spans(np.array([span]))
            if stage in ("creep", "load"):
                columns[f"After {stage} (m)"] = spans.sag_m[:, 0]
                continue
            columns[f"{stage.title()} sag (m)"] = spans.sag_m[:, 0]
            columns[f"{stage.title()} (kN)"] = spans.horizontal_tension_n[:, 0] / 1e3
            columns[f"{stage.title()} (%)"] = 100 * spans.greatest_tension_n[:, 0] / self.strength_n
        table = pd.DataFrame(columns)
        return to_the_centimetre(table if self.load_cases else table.drop(columns="Case"))

    def of_all_spans(self) -> dict[str, pd.DataFrame]:
        """Return a table of sags and one of tensions for each stage, with a row per span and a column per case."""
        labels = {"Span": np.arange(len(self.span_m)) + 1, "Length (m)": self.span_m}
        names = [
            f"{row}. {case.name}" if case.name else f"{case.temperature_c:.10g} °C"
            for row, case in enumerate(self.cases, 1)
        ]
        tables = {}
        for stage, spans in self.stages.items():
            for quantity, unit, values in (
                ("sag", "m", spans.sag_m),
                ("tension", "kN", spans.horizontal_tension_n / 1e3),
            ):
                columns = {f"{name} ({unit})": row for name, row in zip(names, values.round(3), strict=True)}
                if stage in ("initial", "final"):
                    title = f"{stage.title()} {quantity}"
                else:
                    title = f"{quantity.title()} after {stage}"
                tables[title] = pd.DataFrame(labels | columns)
        return tables


def sag_tension(result: SagResult) -> SagTension:
    """Calculate the sag-tension table for the load cases, and every 10 °C over the study's temperatures."""
    inputs = result.inputs
    stringing = result.chosen.stringing
    material = stringing.material
    marked_c = inputs.cold_temperature_c, stringing.temperature_c, result.temperature_c, result.design_temperature_c
    round_c = np.arange(np.ceil(min(marked_c) / _STEP_K) * _STEP_K, max(marked_c), _STEP_K)
    bare = (
        LoadCase(name="", temperature_c=temperature_c, wind_pa=0)
        for temperature_c in np.unique([*marked_c, *round_c]) + 0.0
    )
    cases = *material.cases, *bare
    stages: list[Stage] = ["initial", "final"]
    if material.has_curves and material.cases:
        stages += ["creep", "load"]
    spans = {stage: stringing.under(LoadingWeather.of_cases(cases), inputs.model, stage).spans for stage in stages}
    return SagTension(cases, len(material.cases), spans, stringing.terrain.span_m, stringing.conductor.rated_strength_n)


def knee_c(result: SagResult, span: int) -> float | None:
    """Return the knee-point temperature of a span, above which the aluminium is slack, or None if it has none."""
    return result.chosen.stringing.knee_c(span, result.inputs.model)
