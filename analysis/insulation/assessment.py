"""The insulation study: lightning outages, air gaps at power frequency, creepage distance and corona."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from analysis import formatting
from analysis.checks import Check
from analysis.errors import stated
from analysis.insulation import corona, layout, power_frequency
from analysis.insulation.findings import Corona, Creepage, SwingGaps
from analysis.insulation.inputs import RATE_UNIT, InsulationInputs
from analysis.insulation.layout import Layout
from analysis.insulation.lightning import Exposure
from analysis.insulation.outages import LightningOutages
from analysis.insulation.power_frequency import SwingingSpan
from analysis.insulation.swing_wind import SwingWind
from analysis.line import Line
from analysis.notes import Note
from analysis.results import Summary, Table
from analysis.surge import air

LEVEL_IS_UNCERTAIN = (
    "Use the lightning rate to rank alternatives. Its level is uncertain by a factor of 2 to 3, and has not been "
    "compared with the outage record of a real line."
)
_NOISY_KV_CM = 17
_LONGEST_SPAN_M = 800
_STRICTER_TARGET = 1.0
_STRICTER_ABOVE_KV = 230
_SAME_TOWER_COUNT = 0.1


@dataclass(frozen=True, eq=False)
class InsulationResult:
    """The four results. `swing` is None if the line has neither a wind climate nor a design wind."""

    layout: Layout
    lightning: LightningOutages
    swing: SwingGaps | None
    creepage: Creepage
    corona: Corona
    notes: tuple[Note, ...]

    @property
    def checks(self) -> list[Check]:
        """The air gap, creepage and corona checks, whether or not their data is the user's own."""
        return [part.check() for part in (self.swing, self.creepage, self.corona) if part]

    @cached_property
    def summary(self) -> Summary:
        """The answer in a sentence, with the figures, the curve and the tables."""
        figures = [part.figure() for part in (self.lightning, self.swing, self.creepage, self.corona) if part]
        tables = []
        if self.lightning.density:
            tables.append(Table("lightning_causes", "Lightning outages by cause", self.lightning.by_cause))
        if self.layout.facts.footings and self.layout.facts.shield_wires:
            tables.append(Table("footings", "Backflashovers by tower", self.lightning.by_tower))
        if self.swing:
            tables.append(Table("air_gaps", "Air gaps in high wind", self.swing.table))
        tables.append(Table("creepage", "Creepage by pollution class", self.creepage.table))
        tables.append(Table("gradients", "Surface gradients", self.corona.table))
        return Summary(self._sentence(), tuple(filter(None, figures)), self.lightning.curve, tuple(tables))

    def _sentence(self) -> str:
        """Return what the operating voltage does to the line, followed by the lightning outage rate."""
        voltage = f"{self.lightning.exposure.voltage_kv:g} kV"
        failures = {
            "swing_gap": "an air gap is too short in high wind",
            "creepage": "the strings have too little creepage distance",
            "corona": "the conductors are in corona",
        }
        failed = [failures[check.key] for check in self.checks if check.status == "fail"]
        if failed:
            first = f"The line is not fit for {voltage}: {formatting.listing(failed)}."
        else:
            first = (
                f"At {voltage}, the strings have {100 * self.creepage.length_mm / self.creepage.required_mm:.0f} % of "
                f"the required creepage distance, and the conductors reach {100 * self.corona.ratio:.0f} % of corona "
                "onset."
            )
        if self.lightning.rate is None:
            return f"{first} The lightning outage rate was not calculated, because no ground flash density is entered."
        return f"{first} Lightning causes about {float(f'{self.lightning.rate.value:.2g}'):g} outages {RATE_UNIT}."


def run(
    inputs: InsulationInputs, line: Line, altitude_m: float, wind: SwingWind | None, weight_span_ratio: float
) -> InsulationResult:
    """Assess a line that has at least a voltage and a conductor. Typical values stand in for its blank facts."""
    voltage_kv = stated(line.voltage_kv, "the voltage")
    highest_kv = power_frequency.highest_voltage_kv(voltage_kv)
    air_density = air.standard_pressure_hpa(altitude_m) / air.SEA_LEVEL_HPA
    tower = layout.of_line(line)
    lightning = LightningOutages(Exposure.of(tower.section, voltage_kv, air_density), tower.facts, inputs)
    swing = None
    if wind:
        height_m = line.conductor_height_m or float(tower.section.mean_phases.imag.mean())
        air_kg_m3 = air_density * power_frequency.STANDARD_AIR_KG_M3
        span = SwingingSpan(line.conductor.diameter_m, line.conductor.mass_kg_m, weight_span_ratio, air_kg_m3, height_m)
        swing_deg = 0.0
        if any(suspension.swings for suspension in tower.suspensions):
            swing_deg = float(span.swing_in_gust_deg(wind.gust_ms))
        gaps = power_frequency.gaps(tower.suspensions, swing_deg, highest_kv, air_density)
        swing = SwingGaps(wind, span, swing_deg, tuple(gaps))
    disc_mm = 1000 * stated(tower.facts.disc_creepage_m, "the creepage of one disc")
    creepage = Creepage(tower.fewest_discs, disc_mm, stated(tower.facts.pollution, "the pollution class"), highest_kv)
    gradients = Corona(
        corona.surface_gradients_kv_cm(tower.section, highest_kv / math.sqrt(3)),
        corona.onset_gradient_kv_cm(tower.section.radius_m, air_density, inputs.surface_factor),
        inputs.corona_margin,
    )
    notes = (*tower.notes, *_lightning_notes(lightning, line), *_corona_notes(gradients))
    return InsulationResult(tower, lightning, swing, creepage, gradients, notes)


def _lightning_notes(lightning: LightningOutages, line: Line) -> Iterator[Note]:
    """Yield the notes on the lightning rate, if there is one."""
    if lightning.rate is None:
        return
    yield Note.info("lightning_level", LEVEL_IS_UNCERTAIN)
    listed = len(lightning.facts.footings)
    if listed and line.towers and abs(listed / line.towers - 1) > _SAME_TOWER_COUNT:
        yield Note.warning(
            "footings_are_a_sample",
            f"The table lists {formatting.count(listed, 'footing')}, but the line has "
            f"{formatting.count(line.towers, 'tower')}. The listed footings are taken as typical of the whole line.",
            "Check that the table belongs to this line, and that it does not hold only the best or the worst footings.",
            "line.insulation.footings",
        )
    if lightning.exposure.section.span_m > _LONGEST_SPAN_M:
        yield Note.warning(
            "span_beyond_lightning_model",
            f"The lightning model is meant for spans under {_LONGEST_SPAN_M} m, and understates the outages of longer "
            "spans.",
        )
    is_stricter = lightning.exposure.voltage_kv > _STRICTER_ABOVE_KV
    if is_stricter and _STRICTER_TARGET < lightning.rate.value <= lightning.inputs.lightning_target:
        yield Note.warning(
            "lightning_target_for_voltage",
            f"The lightning rate is within your limit, but it exceeds the {_STRICTER_TARGET:g} outage {RATE_UNIT} that "
            f"is usual for new Brazilian lines above {_STRICTER_ABOVE_KV} kV.",
            "Check which limit applies to this line.",
            "insulation.lightning_target",
        )


def _corona_notes(gradients: Corona) -> Iterator[Note]:
    """Yield a warning if the line is free of corona in dry weather but may be noisy in rain."""
    if gradients.ratio <= 1 and gradients.greatest_kv_cm > _NOISY_KV_CM:
        yield Note.warning(
            "corona_noise",
            f"The surface gradient of {gradients.greatest_kv_cm:.1f} kV/cm is above {_NOISY_KV_CM} kV/cm, so audible "
            "noise and radio interference may exceed their limits. Neither is checked here.",
            "Have the noise studied separately.",
        )
