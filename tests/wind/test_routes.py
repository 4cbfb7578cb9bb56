"""The laws of tests/line/test_laws.py, on routes of many pieces with fractions of towers."""

from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import storms
from tests.support.storms import by_sector, design_in, route

MEANS_MS = [20, 17, 16, 19, 23, 24, 21, 18]


@cache
def climates(stronger=1.0):
    means_ms = [*MEANS_MS[:2], stronger * MEANS_MS[2], *MEANS_MS[3:]]
    return (
        design_in({"climate.source": "published", "climate.site": "porto_alegre"}, ()),
        design_in(by_sector("extratropical", means_ms), ()),
        design_in(by_sector("thunderstorm", means_ms), ()),
        design_in({}, (), storms.gusty_station(stronger=stronger)),
    )


@pytest.mark.parametrize("kind", range(4), ids=["published", "extratropical", "thunderstorm", "station"])
@settings(max_examples=4)
@given(st.sampled_from([3, 1, 20, 120]), st.integers(0, 999), st.sampled_from([1, 0.5]))
def test_the_laws_hold_on_a_route(kind, pieces, seed, correlation):
    legs = (storms.leg(2, seed % 180), *route(pieces, seed))
    design = replace(climates()[kind], legs=legs).varied({"strength.correlation": correlation})
    risk = design.probability()

    def on(legs):
        return replace(design, legs=tuple(legs)).probability()

    def part(leg, share):
        return leg._replace(towers=share * leg.towers, length_m=share * leg.length_m)

    assert replace(design, strength=design.strength._replace(mean_ratio=0.96)).probability() > risk
    assert on((*legs, storms.leg(150, 0, "V"))) >= risk * (1 - 1e-6)
    assert on(legs[:-1]) <= risk * (1 + 1e-6)
    assert on(part(leg, share) for leg in legs for share in (0.3, 0.7)) == pytest.approx(risk)
    assert on(leg._replace(azimuth_deg=(leg.azimuth_deg + 180) % 360) for leg in legs[::-1]) == pytest.approx(risk)
    assert design.turned(0.2).probability() == pytest.approx(risk, rel=0.02)
    assert replace(design, climate=climates(1.1)[kind].climate).probability() >= risk
    assert on((legs[0]._replace(terrain="III"), *legs[1:])) <= risk


@pytest.mark.parametrize("kind", range(4))
def test_no_bearing_is_at_least_as_bad_as_any(kind):
    blank, *stated = (replace(climates()[kind], legs=(storms.leg(100, at),)) for at in (None, *range(0, 180, 13)))
    assert blank.probability() >= max(each.probability() for each in stated)
