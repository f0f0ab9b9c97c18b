import pytest

import scf_explorer as scf
from tests.page.conftest import visit  # noqa: F401
from tests.released.observe import saved_path


@pytest.fixture(scope="session")
def saved():
    """Two chains on Sampson's monks, whose estimate is the three known factions."""
    return saved_path("version-1-scf")


@pytest.fixture(scope="session")
def run(saved):
    return scf.load(saved)
