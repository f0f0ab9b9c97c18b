import pytest


@pytest.fixture(scope="session")
def compiled():
    """Nothing is compiled first here, so these tests still speak when a new library breaks the sampler."""
