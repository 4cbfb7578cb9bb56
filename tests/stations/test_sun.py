import numpy as np
import pandas as pd
import pytest
from pvlib import solarposition

from analysis.stations.sun import sun_position

TIMES = pd.date_range("1995-01-01 00:30", "2030-01-01", freq="173h", tz="UTC")


@pytest.mark.parametrize(("peer", "tolerance_deg"), [(solarposition.ephemeris, 0.01), (solarposition.spa_python, 0.03)])
@pytest.mark.parametrize("place", [(-20.76, -42.86), (0, 179), (69.6, 18.9), (-77.8, -166)])
def test_the_sun_is_where_pvlib_puts_it(place, peer, tolerance_deg):
    ours, theirs = sun_position(TIMES, *place), peer(TIMES, *place)
    turn_deg = (ours["azimuth_deg"] - theirs["azimuth"] + 180) % 360 - 180
    apart_deg = np.hypot(
        ours["elevation_deg"] - theirs["elevation"], turn_deg * np.cos(np.radians(theirs["elevation"]))
    )
    assert apart_deg.max() < tolerance_deg
