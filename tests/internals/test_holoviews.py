"""If this fails, HoloViews has changed: mend scf_explorer/plots/holoviews_internals.py."""

import subprocess
import sys

import pytest

IN_IPYTHON = """
from IPython.core.interactiveshell import InteractiveShell
cell = "import holoviews as hv; before = hv.extension._loaded; hv.extension('bokeh'); (before, hv.extension._loaded)"
assert InteractiveShell.instance().run_cell(cell).result == (False, True)
"""
WITH_MATPLOTLIB = """
import holoviews as hv
from scf_explorer.plots.holoviews_internals import load_extension
hv.extension("matplotlib")
load_extension()
assert hv.Store.current_backend == "matplotlib" and "bokeh" in hv.Store.loaded_backends()
"""


@pytest.mark.long
def test_in_a_notebook_the_extension_says_whether_it_is_loaded():
    subprocess.run([sys.executable, "-c", IN_IPYTHON], check=True)


def test_the_users_backend_stays():
    subprocess.run([sys.executable, "-c", WITH_MATPLOTLIB], check=True)
