"""Which NumPy sampled a run. It does not promise that a seed gives the same random numbers in every version."""

from collections.abc import Sequence

import numpy as np

INSTALLED: str = np.__version__


def with_installed(versions: tuple[str, ...]) -> tuple[str, ...]:
    """After more sampling here. A run whose start is unknown stays so."""
    return (*versions, INSTALLED) if versions and INSTALLED not in versions else versions


def numpy_named(versions: Sequence[str]) -> str:
    """Such as "NumPy 2.1.0 and 2.2.1", or "" if none is known."""
    return f"NumPy {' and '.join(dict.fromkeys(versions))}" if versions else ""


def numpy_change(versions: tuple[str, ...]) -> str:
    """What to say on resuming, or "" if the version is the same or unknown."""
    if set(versions) <= {INSTALLED}:
        return ""
    return (
        f"This run was sampled with {numpy_named(versions)} and goes on with {INSTALLED}. It stays valid, but may "
        "differ from one that never stopped."
    )
