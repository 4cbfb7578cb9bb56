import pytest
from hypothesis import settings

from linerisk.fleet.workers import limit_threads

limit_threads()

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _data_folder(tmp_path_factory):
    """No test touches the real store."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LINERISK_DATA", str(tmp_path_factory.mktemp("data")))
        yield
