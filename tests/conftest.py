from pathlib import Path

import pytest
from hypothesis import settings

from sampler.jobs import compile_kernels

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """One worker compiles its own copy while the other compiles the sampler, so neither waits or does it twice."""
    items.sort(key=lambda item: not item.get_closest_marker("own_sampler"))


@pytest.fixture(scope="session")
def compiled():
    compile_kernels()


@pytest.fixture(autouse=True)
def compiled_first(request):
    if not request.node.get_closest_marker("own_sampler"):
        request.getfixturevalue("compiled")


@pytest.fixture(scope="session")
def shared():
    """The folder of real networks and files, which may not be redistributed with the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "networks").is_dir():
        pytest.skip("the real networks and files are not beside this checkout")
    return folder
