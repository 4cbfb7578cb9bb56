"""Electrical losses. The existing line and all its alternatives are priced at the same load."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis import formatting
from analysis.capacity import load
from analysis.capacity.inputs import LoadRecord
from analysis.capacity.limits import mva_per_ampere
from analysis.conductors import Conductor
from analysis.cost.works import PHASES
from analysis.errors import InputError, stated
from analysis.line.section import HOTTEST_C
from analysis.scenario.scenario import Scenario
from analysis.stations import Station
from analysis.stations.variables import HOURS_A_YEAR
from analysis.studies.evaluation import Evaluation
from analysis.thermal.balance import temperature
from analysis.thermal.resistance import direct_current, resistance_ohm_m
from analysis.thermal.weather import Weather

_MILD_WEATHER = {"air_temperature_c": 20.0, "wind_speed_ms": 2.0, "irradiance_wm2": 200.0}
_SENTENCES = {
    "record": "Electrical losses are priced at the recorded load, whose root mean square is {current} A ({power} MVA).",
    "operating": "Electrical losses are priced at the power of the existing line's operating current, {power} MVA "
    "({current} A), with a loss factor of {factor:g}.",
    "required": "Electrical losses are priced at the required rating of {current} A ({power} MVA), with a loss factor "
    "of {factor:g}.",
}


@dataclass(frozen=True)
class PricedLoad:
    """The load of one circuit at which losses are priced. `current_a` is the phase current at `voltage_kv`."""

    source: Literal["record", "operating", "required"]
    current_a: float
    voltage_kv: float
    loss_factor: float

    @property
    def sentence(self) -> str:
        """The load and where it comes from."""
        power = formatting.number(self.current_a * mva_per_ampere(self.voltage_kv))
        return _SENTENCES[self.source].format(current=f"{self.current_a:.0f}", power=power, factor=self.loss_factor)

    def root_mean_square_a(self, voltage_kv: float) -> float:
        """Return the steady current that gives the mean losses, on a line that carries this power at `voltage_kv`."""
        return self.current_a * math.sqrt(self.loss_factor) * self.voltage_kv / voltage_kv


@dataclass(frozen=True, eq=False)
class ElectricalLoading:
    """The root mean square current of a phase, the mean weather, and the total length of all circuits."""

    current_a: float
    weather: Weather
    circuit_m: float

    def lost_mwh(self, conductor: Conductor, *bundles: int) -> list[float]:
        """Return the energy lost per year, in MWh, for each of these numbers of conductors per phase."""
        subconductor_a = self.current_a / np.array(bundles)
        mean_c = np.minimum(temperature(conductor, self.weather, current_a=subconductor_a), HOTTEST_C)
        lost_wm = (
            PHASES
            * np.array(bundles)
            * direct_current(conductor, subconductor_a) ** 2
            * resistance_ohm_m(conductor, mean_c)
        )
        return [float(loss_wm) * self.circuit_m * HOURS_A_YEAR / 1e6 for loss_wm in lost_wm]


def priced_load(evaluation: Evaluation, existing: Scenario | None) -> PricedLoad | None:
    """Return the existing line's recorded load, or else its operating current, or else the required rating."""
    scenario = existing or evaluation.scenario
    voltage_kv = stated(scenario.line.voltage_kv, "the voltage")
    record = scenario.capacity.load
    if record.readings:
        current_a = evaluation.step(_root_mean_square, record)
        if record.unit == "MVA":
            current_a /= mva_per_ampere(voltage_kv)
        return PricedLoad("record", current_a, voltage_kv, 1)
    loss_factor = scenario.cost.loss_factor
    if scenario.rating.current_a:
        return PricedLoad("operating", scenario.rating.current_a, voltage_kv, loss_factor)
    if scenario.capacity.needed_mva:
        current_a = scenario.capacity.needed_mva / mva_per_ampere(voltage_kv)
        return PricedLoad("required", current_a, voltage_kv, loss_factor)
    return None


def loading(evaluation: Evaluation, existing: Scenario | None) -> ElectricalLoading:
    """Return the loading of this line when it carries the existing line's load. Without a station, weather is mild.

    The line as a whole carries the same power, so a higher voltage or another circuit lowers the current.
    """
    line = evaluation.scenario.line
    means = _MILD_WEATHER
    with suppress(InputError):
        means = evaluation.step(_mean_weather, evaluation.station())
    current_a = 0.0
    if carried := priced_load(evaluation, existing):
        current_a = carried.root_mean_square_a(stated(line.voltage_kv, "the voltage"))
    if existing:
        current_a *= existing.line.circuits / line.circuits
    circuit_m = line.circuits * stated(line.length_m, "the line's length")
    return ElectricalLoading(current_a, Weather(**means, attack_angle_deg=45), circuit_m)


def lost_mwh(evaluation: Evaluation, existing: Scenario | None = None) -> float:
    """Return the energy that the line loses per year, in MWh, or 0 if its load is not known."""
    line = evaluation.scenario.line
    return loading(evaluation, existing).lost_mwh(line.conductor, line.bundle)[0]


def _root_mean_square(record: LoadRecord) -> float:
    """Return the root mean square of the recorded load, in the record's unit."""
    peak = float(np.nanmax(np.abs(load.readings(record))))
    if not peak:
        return 0
    return peak * math.sqrt(load.loss_factor(record))


def _mean_weather(station: Station) -> dict[str, float]:
    """Return the station's mean air temperature, wind speed and irradiance. A missing variable is taken as mild."""
    means = _MILD_WEATHER | {name: float(station.records[name].mean()) for name in _MILD_WEATHER if station.has(name)}
    means["irradiance_wm2"] = max(means["irradiance_wm2"], 0)
    return means
