"""The ten level spans of Lapwing in Furtado 2008, Table 2.3.

The source gives the spans and the temperatures. The conductor's figures, its tension and the strings were fitted to the
ten tensions that it lists.
"""

from itertools import accumulate

from scipy.constants import g

from analysis.line.conductor_choice import CUSTOM, ConductorChoice, construction_of
from analysis.line.section import LineStringing, Section, SectionTower
from analysis.sag.inputs import SagInputs

SPANS_M = (213.4, 350.5, 228.6, 137.2, 274.3, 228.6, 289.6, 457.2, 259.1, 198.1)
_FITTED = {"name": "Lapwing (fitted)", "mass_kg_m": 2.667, "modulus_pa": 6570e6 * g, "expansion_per_k": 20.9e-6}
_AREAS = {"aluminium_area_m2": 805.6e-6, "steel_area_m2": 55.7e-6}
CONDUCTOR = ConductorChoice(name=CUSTOM, custom=construction_of("Lapwing").updated(_FITTED | _AREAS))
_TOWERS = tuple(
    SectionTower(distance_m=round(distance_m, 1), ground_m=0, attachment_m=30, string_length_m=1.474, string_mass_kg=24)
    for distance_m in accumulate(SPANS_M, initial=0.0)
)
# The source requires no clearance; 6 m is ours.
SECTION = Section(towers=_TOWERS, ground_clearance_m=6)
STRINGING = LineStringing(given_as="tension", tension_n=round(3831 * g, 1), temperature_c=10)
INPUTS = SagInputs(elongation="linear", temperature_c=100, creep_k=0)
