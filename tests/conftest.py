from pathlib import Path

import pytest
from hypothesis import settings

from sampler.precompile import compile_kernels
from scf_explorer.page.setup.workspace_options import FOLDER_VARIABLE

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def compiled():
    """So that no test's patience is spent on the compiler."""
    compile_kernels()


@pytest.fixture(scope="session", autouse=True)
def workspaces_apart(tmp_path_factory):
    """The servers that tests start must not write among the workspaces of whoever runs them."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(FOLDER_VARIABLE, str(tmp_path_factory.mktemp("workspaces")))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of real networks and files, which may not be redistributed with the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "networks").is_dir():
        pytest.skip("the real networks and files are not beside this checkout")
    return folder
