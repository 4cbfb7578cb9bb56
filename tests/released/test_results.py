"""Lines built with the released interface give the numbers and verdicts that the release gave."""

import pytest

from tests.released import projects
from tests.released.fixtures import differing_studies, recorded

RECORDED = recorded("release-0.2.0.json")
# The studies whose results docs/upgrading.md lists as corrected. These lines have no ground profile.
CORRECTED = {
    "no ground": {"capacity", "sag"},
    "tower list": {"sag"},
    "strung to limits": {"sag"},
    "guessed heights": {"capacity", "sag"},
    # Three conductors are wider than the example's live parts even at the least spacing.
    "triple on the twin's towers": {"surge"},
}
# The defaults that docs/upgrading.md lists as changed, at their released values. The release took a
# bundle to lie within the live parts, as twin conductors do at this spacing.
AS_RELEASED = {"rating.weather.min_attack_angle_deg": 0, "line.insulation.bundle_spacing_m": 0.1}


@pytest.mark.parametrize("name", projects.PROJECTS)
def test_a_line_gives_its_released_results(name):
    line = projects.PROJECTS[name]().updated(AS_RELEASED)
    assert differing_studies(projects.numbers(line), RECORDED[name]) == CORRECTED.get(name, set())
