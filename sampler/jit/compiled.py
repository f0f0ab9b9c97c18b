"""The decorators that compile the sampler.

Python calls an `entry` to run compiled code, and that code calls the compiled form of each `kernel`. Called
from Python, a kernel is the plain function that you read, so a debugger can step through it.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

from sampler.jit.cache_internals import cache_on_disk
from sampler.jit.numba_internals import IS_CHECKING_BOUNDS, LINK_ONLY, NO_REFERENCE_COUNTS, stand_for

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", **NO_REFERENCE_COUNTS}
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
# numba's cache notices neither a change to the kernels that an entry calls, nor that bounds are to be checked.
_CACHE_KEY = hashlib.sha256(_SOURCES).hexdigest()[:10] + "_checked" * IS_CHECKING_BOUNDS


def kernel(function: Function) -> Function:
    """Let compiled code call the function. It may allocate no array."""
    # Unless told otherwise, a kernel would take on the `forceinline` of whichever caller is compiled first.
    stand_for(function, njit(forceinline=False, **LINK_ONLY, **_OPTIONS)(function))
    return function


def inlined(function: Function) -> Function:
    """A `kernel` so short and so hot that a call would cost more than its work."""
    stand_for(function, njit(forceinline=True, **LINK_ONLY, **_OPTIONS)(function))
    return function


def entry(function: Function) -> Function:
    """Compile a function for Python to call. It releases the GIL and is cached on disk."""
    function.__qualname__ += f"_{_CACHE_KEY}"
    compiled = njit(**_OPTIONS)(function)
    cache_on_disk(compiled)
    return cast(Function, compiled)
