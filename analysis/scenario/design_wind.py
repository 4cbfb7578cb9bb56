"""The towers' design wind on one basis, whichever basis it was entered on."""

from analysis.errors import InputError, stated
from analysis.scenario.scenario import Scenario
from analysis.wind.averaging import TEN_MINUTES, as_gust
from analysis.wind.line_risk import TowerDesignWind

_SAME_WIND_MS = 0.05  # Design winds are stated to a tenth of a metre per second.


def design_wind_ms(scenario: Scenario) -> float:
    """Return the towers' design wind as a 10-minute mean, in m/s."""
    tower = scenario.line.tower
    if tower.design_basis == "acting":
        return TEN_MINUTES * TowerDesignWind.of(tower).gust_ms(scenario.wind.storms)
    return round(TEN_MINUTES * as_gust(stated(tower.design_speed_ms, "the design wind"), tower.design_basis), 9)


def design_wind_ratio(existing: Scenario, changed: Scenario) -> float:
    """Return the changed line's design wind over the existing line's.

    The ratio is exactly 1 if both state the same wind in different ways, or if either has no design wind.
    """
    before = existing.line.tower
    after = changed.line.tower
    if before.design_speed_ms is None or after.design_speed_ms is None:
        return 1.0
    # The averaging time depends on the size of the towers, so both winds are converted for the existing towers.
    restated = before.replace(design_speed_ms=after.design_speed_ms, design_basis=after.design_basis)
    try:
        before_ms = design_wind_ms(existing)
        after_ms = design_wind_ms(existing.replace(line=existing.line.replace(tower=restated)))
    except InputError:
        return after.design_speed_ms / before.design_speed_ms
    if abs(after_ms - before_ms) < _SAME_WIND_MS:
        return 1.0
    return after_ms / before_ms
