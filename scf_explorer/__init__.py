"""Bayesian clustering of networks: the stochastic block model and Stochastic Community Finding.

The names below are the public interface; the modules behind them are internal.
"""

# This must come before anything that imports `sampler`.
import scf_explorer.shadowing  # noqa: F401

# isort: split
from scf_explorer.api import compare, explore, fit, load, simulate
from scf_explorer.comparison import Comparison
from scf_explorer.errors import InputError
from scf_explorer.run import Run
from scf_explorer.version import VERSION as __version__  # noqa: N811

__all__ = ["Comparison", "InputError", "Run", "__version__", "compare", "explore", "fit", "load", "simulate"]
