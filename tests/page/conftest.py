import pytest

from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace.workspace import Workspace
from tests.page.driver import Driver


@pytest.fixture
def visit():
    drivers = []

    def opened(*arguments, **options):
        drivers.append(Driver(*arguments, **options))
        return drivers[-1]

    yield opened
    for driver in drivers:
        driver.explorer.close()


@pytest.fixture
def on_disk(tmp_path):
    """Each call gives a workspace that knows only what is in the folder, as after a restart of the server."""
    made = []

    def opened(key="a" * 32, **options):
        for workspace in made:
            workspace.wait_until_written()
        made.append(Workspace(WorkspaceOptions(workspaces=str(tmp_path / "kept"), **options), key))
        made[-1].refresh()
        return made[-1]

    return opened
