"""A synthetic section of the example line: ten spans over hills, tight where the sixth crosses a knoll."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.sag.rows import GroundPoint, Obstacle, Tower

# Distance, ground level and attachment height.
_TOWERS = (
    (0, 702, 17.0),
    (320, 708, 18.0),
    (700, 716, 21.0),
    (980, 724, 18.0),
    (1440, 719, 21.0),
    (1760, 716, 21.0),
    (2130, 713, 19.5),
    (2380, 708, 18.0),
    (2800, 703, 21.0),
    (3160, 706, 21.0),
    (3500, 711, 19.0),
)
_BETWEEN = (
    *((150, 701), (500, 705.5), (840, 719), (1130, 708), (1250, 703), (1600, 715), (1850, 712.2)),
    *((1950, 713.5), (2040, 711.2), (2260, 708), (2590, 694), (2980, 699), (3330, 704)),
)


def _ground() -> tuple[GroundPoint, ...]:
    known = np.array(sorted([*_BETWEEN, *(tower[:2] for tower in _TOWERS)]))
    distances_m = range(0, 3501, 50)
    levels_m = PchipInterpolator(known[:, 0], known[:, 1])(distances_m).round(1)
    return tuple(GroundPoint(distance_m=x, ground_m=z) for x, z in zip(distances_m, levels_m, strict=True))


TOWERS = tuple(
    Tower(
        distance_m=distance_m,
        ground_m=ground_m,
        attachment_m=attachment_m,
        string_length_m=1.7 if 0 < index < len(_TOWERS) - 1 else 0,
        string_mass_kg=45 if 0 < index < len(_TOWERS) - 1 else 0,
    )
    for index, (distance_m, ground_m, attachment_m) in enumerate(_TOWERS)
)
GROUND = _ground()
OBSTACLES = (
    Obstacle(distance_m=500, kind="road", width_m=40, height_m=0, clearance_m=8.5, name="Highway"),
    Obstacle(distance_m=1250, kind="crossing", width_m=10, height_m=11, clearance_m=2.5, name="13.8 kV line"),
    Obstacle(distance_m=2990, kind="building", width_m=40, height_m=6, clearance_m=4.5, name="Barn"),
)
