"""This module holds stress-strain curves, as manufacturers publish them for the Aluminum Association's method."""

from typing import Literal, Self

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval
from pydantic import model_validator
from scipy.constants import psi

from analysis.arrays import Array
from analysis.conductors.conductor import Construction
from analysis.errors import InputError
from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.tables.text import plain

FITTED_TO = 0.005  # The strain up to which the polynomials hold. Beyond it they go on straight.
CHART_C = (70 - 32) / 1.8
_STIFFNESS_PA = (2e9, 1.5e11)  # On the whole area, from a thin core to a conductor that is mostly steel.
Metal = Literal["aluminium", "core"]
METALS: dict[Metal, str] = {"aluminium": "Aluminium", "core": "Core"}
Loading = Literal["initial", "creep"]
LOADINGS: dict[Loading, str] = {"initial": "Initial", "creep": "Creep"}
_TERM = "Stress on the whole conductor's area is A0 + A1 ε + A2 ε² + A3 ε³ + A4 ε⁴, with the strain ε in %."


class StressStrainCurve(Inputs):
    """The initial or creep curve of one metal of a conductor, as a polynomial of strain in percent."""

    conductor: str = option(
        REQUIRED,
        "Conductor",
        max_length=60,
        aliases=("cabo", "condutor"),
        help="The name of the conductor that this curve describes.",
    )
    metal: Metal = option(
        REQUIRED,
        "Metal",
        choices=METALS,
        synonyms={"steel": "core", "aco": "core", "aluminum": "aluminium", "aluminio": "aluminium"},
        help="A conductor with a steel core needs curves for both the aluminium and the core.",
    )
    loading: Loading = option(
        REQUIRED,
        "Curve",
        choices=LOADINGS,
        aliases=("curva",),
        synonyms={"inicial": "initial", "fluencia": "creep"},
        help=(
            "The initial curve is for first loading, and the creep curve for ten years under load. Each metal needs "
            "both."
        ),
    )
    unit: Literal["psi", "MPa"] = option(
        REQUIRED,
        "Stress in",
        choices={"psi": "psi", "MPa": "MPa"},
        help="The unit of the coefficients A0 to A4 and of the final modulus.",
    )
    a0: float = quantity(REQUIRED, "A0", ge=-1e7, le=1e7, help=_TERM)
    a1: float = quantity(REQUIRED, "A1", ge=-1e7, le=1e7, help=_TERM)
    a2: float = quantity(REQUIRED, "A2", ge=-1e7, le=1e7, help=_TERM)
    a3: float = quantity(REQUIRED, "A3", ge=-1e7, le=1e7, help=_TERM)
    a4: float = quantity(REQUIRED, "A4", ge=-1e7, le=1e7, help=_TERM)
    modulus: float = quantity(
        REQUIRED,
        "Final modulus",
        gt=0,
        le=1e7,
        help="The final modulus of this metal, as the stress on the whole conductor's area at 1 % strain.",
    )
    temperature_c: float = quantity(
        round(CHART_C, 2),
        "Test temperature",
        "°C",
        ge=-20,
        le=60,
        help="The temperature at which the curve was measured.",
    )

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        if not _STIFFNESS_PA[0] <= self.modulus_pa <= _STIFFNESS_PA[1]:
            raise InputError(
                f"A final modulus of {self.modulus:g} {self.unit} for 1 % of strain is {self.modulus_pa / 1e9:.3g} "
                "GPa, which is not plausible for a conductor. Check the unit of stress."
            )
        slopes_pa = polyval(np.linspace(0, FITTED_TO, 51), polyder(self.coefficients_pa))
        if slopes_pa.min() <= 0 or slopes_pa.max() > 2 * self.modulus_pa:
            raise InputError(
                "The stress-strain curve must rise all the way to 0.5 % of strain, and at most twice as steeply as "
                "the final modulus. Check the coefficients' order and signs."
            )
        return self

    @property
    def coefficients_pa(self) -> Array:
        """The polynomial's coefficients in Pa, for strain as a fraction instead of a percentage."""
        coefficients: Array = np.array([self.a0, self.a1, self.a2, self.a3, self.a4]) * 100.0 ** np.arange(5)
        return self._unit_pa * coefficients

    @property
    def modulus_pa(self) -> float:
        """The metal's final modulus in Pa, referred to the whole conductor's area."""
        return 100 * self._unit_pa * self.modulus

    @property
    def _unit_pa(self) -> float:
        return float(psi) if self.unit == "psi" else 1e6


# Alcoa's chart 1-537, as Overhead Transmission Line Software publishes it: A0 to A4 and the modulus, in psi.
_CHART_1_537: dict[tuple[Metal, Loading], tuple[float, ...]] = {
    ("aluminium", "initial"): (-1213, 44308.1, -14004.4, -37618, 30676, 64000),
    ("aluminium", "creep"): (-544.8, 21426.8, -18842.2, 5495, 0, 64000),
    ("core", "initial"): (-69.3, 38629, 3998.1, -45713, 27892, 37000),
    ("core", "creep"): (47.1, 36211.3, 12201.4, -72392, 46338, 37000),
}
_FIGURES = "a0", "a1", "a2", "a3", "a4", "modulus"
ACSR_26_7 = tuple(
    StressStrainCurve(
        conductor="ACSR 26/7", metal=metal, loading=loading, unit="psi", **dict(zip(_FIGURES, row, strict=True))
    )
    for (metal, loading), row in _CHART_1_537.items()
)


def curves_for(conductor: Construction, makers: tuple[StressStrainCurve, ...] = ()) -> tuple[StressStrainCurve, ...]:
    """Return a conductor's curves: those in `makers` with its name, or else published ones, or else none.

    The aluminium comes before the core, and each initial curve before its creep curve.
    """
    entered = [curve for curve in makers if plain(curve.conductor) == plain(conductor.name)]
    if not entered:
        has_the_charts_steel = 0.135 < conductor.steel_area_m2 / conductor.area_m2 < 0.145
        return ACSR_26_7 if (conductor.family, conductor.stranding) == ("ACSR", "26/7") and has_the_charts_steel else ()
    present: list[Metal] = ["aluminium"]
    if conductor.steel_area_m2 > 0:
        present.append("core")
    needed = [(metal, loading) for metal in present for loading in LOADINGS]
    by_kind = {(curve.metal, curve.loading): curve for curve in entered}
    if len(entered) != len(needed) or by_kind.keys() != set(needed):
        metals = "its aluminium and for its core" if conductor.steel_area_m2 else "its aluminium, and none for a core"
        raise InputError(f"Stress-strain curves: {conductor.name} needs one initial and one creep curve for {metals}.")
    if len({(curve.metal, curve.modulus_pa, curve.temperature_c) for curve in entered}) > len(needed) / 2:
        raise InputError(
            f"Stress-strain curves: a metal of {conductor.name} has two final moduli or test temperatures. "
            "Enter the same values for that metal's initial and creep curves."
        )
    return tuple(by_kind[key] for key in needed)
