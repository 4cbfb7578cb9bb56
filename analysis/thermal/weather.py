"""This module describes the weather at a conductor."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError


@dataclass(frozen=True, kw_only=True, eq=False)
class Weather:
    """The weather at a conductor, as scalars or arrays that broadcast together. A NaN makes that hour's result NaN.

    The attack angle is between the wind and the line, in any quadrant; the irradiance is that on the conductor.
    """

    air_temperature_c: ArrayLike
    wind_speed_ms: ArrayLike
    attack_angle_deg: ArrayLike = 90.0
    irradiance_wm2: ArrayLike = 0.0
    altitude_m: ArrayLike = 0.0
    slope_deg: ArrayLike = 0.0

    def __post_init__(self) -> None:
        for name, lowest in (("air_temperature_c", -100), ("wind_speed_ms", 0), ("irradiance_wm2", 0)):
            values = np.asarray(getattr(self, name), dtype=float)
            if (impossible := (values < lowest) | np.isinf(values)).any():
                raise InputError(
                    f"{name} contains {values[impossible][0]:g}, which is physically impossible. Use NaN for a "
                    "missing value."
                )


class Conditions(NamedTuple):
    """The weather as flat arrays, for the equations. A value that is the same in every hour has length one."""

    air_temperature_c: Array
    wind_speed_ms: Array
    attack_angle_deg: Array
    irradiance_wm2: Array
    altitude_m: Array
    slope_deg: Array

    def at(self, hours: slice | Indices | Mask) -> "Conditions":
        """Return the conditions in the given hours."""
        return Conditions(*(pick(values, hours) for values in self))


def pick(values: Array, hours: slice | Indices | Mask) -> Array:
    """Return the values in the given hours. An array of length one stands for every hour and is returned whole."""
    return values if len(values) == 1 else values[hours]


def flatten(weather: Weather, other: ArrayLike) -> tuple[Conditions, Array, tuple[int, ...]]:
    """Return the weather and one more argument as flat arrays, with the shape that they broadcast to."""
    arrays = [
        np.asarray(values, dtype=float) for values in (*(getattr(weather, f.name) for f in fields(weather)), other)
    ]
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in arrays if array.ndim)
        raise InputError(f"The arrays have shapes {shapes}. Give each the same length, or a single value.") from None
    *columns, last = (array.ravel() if array.size == 1 else np.broadcast_to(array, shape).ravel() for array in arrays)
    return Conditions(*columns), last, shape


def folded(angle_deg: Array) -> Array:
    """Return an angle to the line reduced to the range from 0° (along the line) to 90° (perpendicular to it)."""
    from_axis_deg: Array = angle_deg - 180 * np.rint(angle_deg / 180)
    return np.abs(from_axis_deg)
