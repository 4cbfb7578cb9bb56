import doctest

import pytest

from analysis import probability


@pytest.mark.parametrize("name", probability.__all__)
def test_the_example_in_each_public_docstring_runs(name):
    (example,) = doctest.DocTestFinder().find(getattr(probability, name))
    result = doctest.DocTestRunner().run(example)
    assert result.attempted
    assert not result.failed
