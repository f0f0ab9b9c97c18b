from pathlib import Path

import pytest
from hypothesis import settings

from sampler.jobs import compile_kernels

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    """Compile before the workers start, or each of them and each server would do it at once."""
    if not hasattr(session.config, "workerinput"):
        compile_kernels()


@pytest.fixture(scope="session")
def shared():
    """The folder of real networks and files, which may not be redistributed with the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "networks").is_dir():
        pytest.skip("the real networks and files are not beside this checkout")
    return folder
