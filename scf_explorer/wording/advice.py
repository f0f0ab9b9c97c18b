"""The one command to try next, if any would help."""

from collections.abc import Callable
from typing import Any

from scf_explorer.fitting.automatic import showing_roles
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import SIMPLE, Settings
from scf_explorer.options import flags

Changes = dict[str, Any]
"""To the settings that were asked for."""

_DEFAULTS = Settings()


def _remedies(run: Result) -> Changes:
    """Back to its default goes each setting that may have held the run back."""
    settings = run.settings
    is_limiting = {
        "sweeps": settings.sweeps,
        "seconds": settings.seconds,
        "warmup": settings.warmup is not None,
        "chains": settings.chains < _DEFAULTS.chains,
        "algorithm": settings.algorithm == "published",
        "strategy": settings.strategy == SIMPLE and settings.algorithm != "published" and settings.start is None,
    }
    return {name: getattr(_DEFAULTS, name) for name, limits in is_limiting.items() if limits}


def advice_on(run: Result, spelled: Callable[[Changes], str]) -> str | None:
    """`spelled` gives the command, or the keywords, with those changes."""
    if not run.posterior.states or run.interrupted:
        return None
    remedies = {} if run.reliable else _remedies(run)
    is_empty_handed = (
        run.settings.model == "scf" and run.analysis.finding == "none" and run.model.prior.max_clusters > 1
    )
    if is_empty_handed and (free := showing_roles(run.network, run.settings)):
        plain: Changes = (
            {"degree_corrected": False} if run.settings.degree_corrected and not free.degree_corrected else {}
        )
        roles = "The SBM finds roles: groups that are tied alike to others, if not among themselves."
        return f"{roles} Try {spelled({'model': 'sbm'} | plain | remedies)}"
    return f"The run was held back by its settings. Try {spelled(remedies)}" if remedies else None


def as_flags(changes: Changes) -> str:
    """For a run whose own command is not known."""
    added = {name: value for name, value in changes.items() if value != getattr(_DEFAULTS, name)}
    dropped = [f"--{name}" for name in changes if name not in added]
    words = (" ".join(flags(Settings, {name: value})) for name, value in added.items())
    parts = [f"with {' and '.join(words)}"] * bool(added) + [f"without {' or '.join(dropped)}"] * bool(dropped)
    return f"the fit again {' and '.join(parts)}."
