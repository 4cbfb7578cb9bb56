"""Lines built with the released interface give the numbers and verdicts that the release gave."""

import pytest

from tests.released import projects
from tests.released.fixtures import differing_studies, recorded

RECORDED = recorded("release-0.2.0.json")


@pytest.mark.parametrize("name", projects.PROJECTS)
def test_a_line_gives_its_released_results(name):
    assert differing_studies(projects.numbers(projects.PROJECTS[name]()), RECORDED[name]) == set()
