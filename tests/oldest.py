"""Run the tests that touch a library's interface, with every dependency at its lower bound, in a new environment.

python -m tests.oldest [OTHER TESTS AND ARGUMENTS FOR PYTEST]
"""

import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from tests.installed import environment_with

ROOT = Path(__file__).resolve().parents[1]
TESTS = {
    "the private names of numba, Panel and HoloViews": [
        f"internals/test_{library}.py" for library in ("numba", "numba_cache", "panel", "holoviews")
    ],
    "an exact posterior for each edge model": [
        "sampler/test_exact_posteriors.py::test_sampled_shares_match[undirected-scf-thorough]",
        "sampler/test_exact_posteriors.py::test_sampled_shares_match[degree-corrected-scf-threshold]",
        "sampler/test_extensions.py::test_sampled_shares_match[normal-scf-threshold]",
        "sampler/test_extensions.py::test_sampled_shares_match[lognormal-scf-threshold]",
    ],
    "NumPy and SciPy": ["sampler/test_special.py", "drawing", "released/test_saved_runs.py", "test_levels.py"],
    "networkx, pandas, python-calamine and charset-normalizer": [
        *(f"readers/test_{name}.py" for name in ("objects", "round_trips", "awkward_files", "tables")),
        "test_reading_back.py",
        "test_cluster_tables.py",
    ],
    "ArviZ": ["sampler/test_diagnostics.py", "python/test_draws.py"],
    "matplotlib and Pillow": ["figures/test_content.py"],
    "HoloViews, Bokeh and param": [
        "python/test_plots.py::test_every_view_renders_with_a_hover_whose_columns_exist[small]",
        "python/test_component.py",
    ],
    "rich": ["test_cli.py"],
    "Tornado, Jinja and platformdirs, and the page in a browser": [
        "browser/test_leaks.py::test_the_next_visitor_at_a_shared_computer_finds_no_uploads[serve]",
    ],
}


def main():
    if sys.version_info >= (3, 13):
        return "The oldest versions were built for Python 3.11 and 3.12, so run this with one of those."
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    oldest = [requirement.replace(">=", "==") for requirement in project["dependencies"]]
    assert all("==" in requirement for requirement in oldest), "every dependency needs a lower bound"
    with tempfile.TemporaryDirectory() as name:
        tools = [*project["optional-dependencies"]["test"], "ipython"]
        python = environment_with(Path(name) / "env", *oldest, *tools) / "python"
        # A cache of its own keeps the older numba from displacing the checkout's compiled sampler.
        environment = os.environ | {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": name}
        chosen = sys.argv[1:] or [f"tests/{test}" for tests in TESTS.values() for test in tests]
        tests = [python, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-m", "", *chosen]
        return subprocess.run(tests, cwd=ROOT, env=environment, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
