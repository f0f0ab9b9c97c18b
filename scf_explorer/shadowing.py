"""Name the cause when a user's own `sampler` hides ours, rather than fail at some import deep inside."""

import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from pathlib import Path

# Installed or in a checkout, our two packages lie side by side.
_HOME = Path(__file__).parents[1]


def _load_ours() -> None:
    if (spec := PathFinder.find_spec("sampler", [str(_HOME)])) and spec.loader:
        spec.loader.exec_module(sys.modules.setdefault("sampler", module_from_spec(spec)))


def require_own_sampler() -> None:
    """This looks without importing, since their file may be a script."""
    if "sampler" in sys.modules:
        found = getattr(sys.modules["sampler"], "__file__", None) or "A module named sampler"
    elif (spec := find_spec("sampler")) and spec.origin:
        found = spec.origin
    else:
        # A mere folder of that name, such as one of results, would hide an editable install.
        _load_ours()
        return
    if not (Path(found).parent / "jit" / "numba_internals.py").is_file():
        raise ImportError(
            f"{found} hides SCF Explorer's own package `sampler`, since Python finds it first. "
            "Rename it, or move it away from your script and your working folder."
        )


require_own_sampler()
