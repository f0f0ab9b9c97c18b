import gc
import os
import sys
from pathlib import Path

# BLAS's idle threads spin, on cores that other tests need. It reads this as NumPy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The tests start many processes, and each would otherwise compile every library again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

import pytest
from filelock import FileLock
from hypothesis import settings

from sampler.precompile import compile_kernels
from scf_explorer.page.setup.workspace_options import FOLDER_VARIABLE

HERE = Path(__file__).parent
# All of these are long, as is any other test with that mark. What is left takes about two minutes.
LONG = """
    browser python/test_plots.py python/test_recording.py python/test_two_runs.py
    accidents/test_signals.py accidents/test_streams.py readers/test_fuzz.py released/test_address.py
    comparing/test_choosing.py comparing/test_commands.py comparing/test_downloads.py
    figures/test_many_clusters.py figures/test_print_quality.py
    page/test_builder.py page/test_changes.py page/test_closer.py page/test_compare.py page/test_explorer.py
    page/test_keeping.py page/test_studies.py page/test_chosen_settings.py page/test_tour.py page/test_workers.py
    sampler/test_evidence.py sampler/test_extensions.py sampler/test_graded.py
    sampler/test_limits.py sampler/test_move_chances.py
    sampler/test_moves.py sampler/test_properties.py sampler/test_search.py sampler/test_tie_chances.py
    test_defaults.py test_docs.py test_doctests.py test_predictions.py test_real_networks.py test_recipe.py
    test_saving.py test_studies.py
""".split()  # noqa: SIM905

# With so many libraries loaded, Python's usual threshold has it walk them all again and again.
gc.set_threshold(50_000)
sys.dont_write_bytecode = False
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    long = {HERE / name for name in LONG}
    for item in items:
        if {item.path, item.path.parent} & long:
            item.add_marker("long")


@pytest.fixture(scope="session", autouse=True)
def compiled(tmp_path_factory):
    """So that no test's patience is spent on the compiler. One worker compiles, and the others read its cache."""
    with FileLock(tmp_path_factory.getbasetemp().parent / "compiling"):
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
